"""Makes a column of each item of an array column, for forms that have no arrays within a row."""

from typing import NamedTuple

from ..base import Array
from ..layout import Column, TableData


class FlatColumn(NamedTuple):
    """One value for each row: a plain column, or one item of an array column."""

    name: str
    column: Column
    values: Array


def flat_names(column: Column) -> list[str]:
    """Name a column's items, as in `counts[0]` and `counts[1]`. A plain column has one name."""
    if not column.items:
        return [column.attribute]
    return [f"{column.attribute}[{item}]" for item in range(column.items)]


def flatten_columns(table: TableData) -> list[FlatColumn]:
    flat_columns = []
    for column, values in table.items():
        for item, name in enumerate(flat_names(column)):
            item_values = values[:, item] if column.items else values
            flat_columns.append(FlatColumn(name, column, item_values))
    return flat_columns
