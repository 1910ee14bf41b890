"""Deals with a column that has other items or another type in one revision than in another."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..base import Array, missing_value
from .arrays import as_array
from .columns import Column
from .differences import differs_in_meaning
from .given import gather_values
from .table_data import TableData
from .tables import TableLayout


def with_items(column: Column, items: int | None) -> Column:
    """Return the column with so many items. It then describes values, and no longer bytes."""
    if column.items == items:
        return column
    return replace(column, items=items, groups=None, bit_offset=None)


def match_version(column: Column, tables: Iterable[TableLayout], values: Any, raw: bool) -> Column:
    """Return the column as the first of these tables has it that holds such values.

    Their shape decides first, and then their type. If nothing suits, the column stays as it is.
    """
    attribute = column.attribute
    versions = [
        table.by_attribute[attribute] for table in tables if attribute in table.by_attribute
    ]
    column = _match_items(column, versions, values)
    return _match_type(column, versions, values, raw)


def _match_items(column: Column, versions: Sequence[Column], values: Any) -> Column:
    if all(version.items == column.items for version in versions):
        return column
    shape = gather_values(values).values.shape
    for version in versions:
        if shape and shape == version.shape_for(rows=shape[0]):
            return version
    return column


def _match_type(column: Column, versions: Sequence[Column], values: Any, raw: bool) -> Column:
    """Find a version that takes the values. One with another unit would give them that unit."""
    if all(_has_type_of(column, version, raw) for version in versions):
        return column
    for version in (column, *versions):
        if _takes_values(version, values, raw) and not differs_in_meaning(version, column):
            return version
    return column


def _has_type_of(column: Column, other: Column, raw: bool) -> bool:
    if raw:
        return column.stored_dtype == other.stored_dtype
    return column.dtype == other.dtype


def _takes_values(column: Column, values: Any, raw: bool) -> bool:
    try:
        as_array(column, values, raw)
    except ValueError:
        return False
    return True


def find_suitable_revision(
    attribute: str, tables: Mapping[str, TableLayout], values: Any, raw: bool
) -> str | None:
    """Find the last of these revisions whose column takes the values."""
    for revision, table in reversed(list(tables.items())):
        column = table.by_attribute.get(attribute)
        if column and _takes_values(column, values, raw):
            return revision
    return None


def add_missing_items(data: TableData, common_columns: Mapping[str, Column]) -> TableData:
    """Give each array as many items as its common column has. A single value is the first item."""
    item_counts = {column.attribute: column.items for column in common_columns.values()}
    short_columns = {}
    for name in data.arrays:
        column = data.columns[name]
        items = item_counts.get(column.attribute, column.items)
        if items != column.items:
            short_columns[name] = with_items(column, items)
    if not short_columns:
        return data

    arrays = dict(data.interpreted())
    for name, column in short_columns.items():
        arrays[name] = _pad_rows(arrays[name], column)
    return TableData({**data.columns, **short_columns}, arrays)


def _pad_rows(values: Array, column: Column) -> Array:
    if values.ndim == 1:
        values = values[:, np.newaxis]
    padded = np.full(column.shape_for(len(values)), missing_value(values), values.dtype)
    padded[:, : values.shape[1]] = values
    return padded
