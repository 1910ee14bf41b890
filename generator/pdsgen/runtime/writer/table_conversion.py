"""Moving a table's values to another revision, and finding the rows that lose digits by it."""

import copy
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ..base import FIRST_ROWS, Array, Finding, make_finding
from ..layout import (
    Column,
    TableData,
    TableLayout,
    convert_table_data,
    differs_in_meaning,
)
from .rounding import find_rounded_rows, write_and_read_back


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
            new_values = write_and_read_back(new, arrays[new.name])
            arrays[new.name] = new_values
            rounded_rows = find_rounded_rows(old, new, old_values, new_values)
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


def _report_rounded_rows(table: TableLayout, column: Column, row_indices: Array) -> Finding:
    count = len(row_indices)
    first_rows = tuple(int(index) + 1 for index in row_indices[:FIRST_ROWS])
    storage = f"{column.format} scaled by {column.scale}" if column.is_scaled else column.format
    return make_finding(
        "digits-lost",
        table.name,
        f"{storage} holds fewer digits, so {count} row(s) are rounded",
        column=column.name,
        row=first_rows[0],
        rows=first_rows,
        count=count,
    )
