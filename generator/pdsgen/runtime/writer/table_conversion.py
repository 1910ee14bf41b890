"""Moving a table's values to another revision, and finding the rows that lose digits by it."""

import copy
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..base import FIRST_ROWS, Array, Finding, is_missing, make_finding, open_window
from ..layout import (
    Column,
    TableData,
    TableLayout,
    convert_array,
    convert_table_data,
    differs_in_meaning,
)
from ..rows import Place, TableBytes, decode_rows, encode_rows


class ConvertedTable(NamedTuple):
    data: TableData
    losses: list[Finding]


def list_new_attributes(source: TableData, table: TableLayout) -> list[str]:
    """List the attributes of the table's columns that the source lacks, or has with other items."""
    old_shapes = {(column.attribute, column.items) for column, _ in source.items()}
    return [
        column.attribute
        for column in table.columns
        if (column.attribute, column.items) not in old_shapes
    ]


def convert_table(
    source: TableData, table: TableLayout, given_columns: Mapping[str, Any]
) -> ConvertedTable:
    """Return the source's values in the table's units and formats, with the given new columns."""
    carried_columns = {
        name: column
        for name, column in table.by_name.items()
        if column.attribute not in given_columns
    }
    data = convert_table_data(source, carried_columns)
    arrays = dict(data.arrays)
    old_columns = {column.attribute: column for column, _ in source.items()}
    losses = []
    for new in table.columns:
        old = old_columns.get(new.attribute)
        if new.attribute in given_columns:
            arrays[new.name] = _build_given_array(new, given_columns[new.attribute], len(source))
        elif old and not data.raw and _may_lose_digits(old, new):
            old_values = source.interpreted()[old.name]
            new_values = _write_and_read_back(new, arrays[new.name])
            arrays[new.name] = new_values
            rounded_rows = _find_rounded_rows(old, new, old_values, new_values)
            if len(rounded_rows):
                losses.append(_report_rounded_rows(table, new, rounded_rows))
    return ConvertedTable(TableData.of(table.by_name, arrays, data.raw, data.origin), losses)


def _build_given_array(column: Column, given: Any, row_count: int) -> Any:
    """Copy the values that are given for a column. A single value stands for every row."""
    if np.ndim(given) > 0:
        return copy.copy(given)
    shape = (row_count, column.items) if column.items else (row_count,)
    return np.full(shape, given)


def _may_lose_digits(old: Column, new: Column) -> bool:
    return not old.reads_like(new) or differs_in_meaning(old, new)


def _write_and_read_back(column: Column, values: Any) -> Array:
    """Return the values as they will read back. Raises ValueError for one that does not fit."""
    layout = _lay_out_alone(column)
    data = TableData.of(layout.by_name, {column.name: values})
    content = encode_rows(layout, data)

    place = Place(file="", start=0, end=len(content), rows=len(data), row_bytes=None)
    written = TableBytes(layout, revision="", place=place, window=open_window(content), location="")
    chunks = decode_rows(written, raw=False)
    arrays = [chunk.arrays[column.name] for chunk in chunks if chunk.arrays]
    if not arrays:
        return data.arrays[column.name]
    return np.concatenate(arrays)


def _lay_out_alone(column: Column) -> TableLayout:
    """Return a nameless table that has just this column."""
    column = replace(column, start=1, adjoins=True)
    return TableLayout(
        name="",
        attribute="",
        file_suffix="",
        line_ending="" if column.is_binary else "\n",
        columns=(column,),
        row_width=column.end,
        is_binary=column.is_binary,
    )


def _find_rounded_rows(old: Column, new: Column, old_values: Array, new_values: Array) -> Array:
    """Find the indices of the rows that would differ if they were converted back."""
    converted_back = convert_array(new, old, new_values)
    in_old_type = TableData.of({old.name: old}, {old.name: converted_back})
    restored = in_old_type.arrays[old.name]
    # Compare the two as the old format holds them, unless a value was rounded beyond that format.
    with suppress(ValueError):
        rounded_restored = _write_and_read_back(old, restored)
        rounded_old_values = _write_and_read_back(old, old_values)
        restored = rounded_restored
        old_values = rounded_old_values
    is_changed = (restored != old_values) & ~is_missing(old_values)
    cells_in_a_row = len(old.spans)
    return np.flatnonzero(is_changed.reshape(-1, cells_in_a_row).any(axis=1))


def _report_rounded_rows(table: TableLayout, column: Column, row_indices: Array) -> Finding:
    count = len(row_indices)
    first_rows = tuple(int(index) + 1 for index in row_indices[:FIRST_ROWS])
    return make_finding(
        "digits-lost",
        table.name,
        f"{column.format} holds fewer digits, so {count} row(s) are rounded",
        column=column.name,
        row=first_rows[0],
        rows=first_rows,
        count=count,
    )
