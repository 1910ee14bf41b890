"""Deals with a column that has more items in one revision than in another."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ..base import Array, missing_value
from .columns import Column
from .given import gather_values
from .table_data import TableData
from .tables import TableLayout


def with_items(column: Column, items: int | None) -> Column:
    """Return the column with so many items. It then describes values, and no longer bytes."""
    if column.items == items:
        return column
    return replace(column, items=items, groups=None, bit_offset=None)


def match_items(column: Column, tables: Iterable[TableLayout], values: Any) -> Column:
    """Return the column as the first of these tables has it that holds values of such a shape.

    If there is no such table, the column stays as it is.
    """
    attribute = column.attribute
    versions = [
        table.by_attribute[attribute] for table in tables if attribute in table.by_attribute
    ]
    if all(version.items == column.items for version in versions):
        return column
    shape = gather_values(values).values.shape
    for version in versions:
        if shape and shape == version.shape_for(rows=shape[0]):
            return version
    return column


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
