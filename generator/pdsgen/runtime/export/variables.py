"""Lays a product's columns along dimensions, as the variables of an xarray or a netCDF dataset.

The spec's shared dimensions come first. Rows that have none lie along a time column or "row", and
the items of an array that has none along a dimension of their own, such as `counts_item`.
"""

import re
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ..base import Array, frozen
from ..layout import INTEGER, TIME, Column, Layout, TableData
from ..reader import Contents
from .metadata import find_unit

_NOT_ALLOWED_IN_FLAG_MEANING = re.compile(r"[^\w.+@-]+", re.ASCII)

TimeTest = Callable[[Array], bool]
"""Says whether a column of times can be the dimension of its table's rows."""


@frozen
class Variable:
    """A column, with the name of a dimension for each axis of its values."""

    column: Column
    values: Array
    dimensions: tuple[str, ...]
    unit: str | None
    raw: bool
    is_coordinate: bool = False
    """Whether the spec names it as the coordinate of a shared dimension."""

    @property
    def name(self) -> str:
        return self.column.attribute


def list_table_variables(table: TableData, can_be_dimension: TimeTest) -> list[Variable]:
    """List the variables of a table that comes without its product."""
    row_dimension = _choose_time_dimension(table, can_be_dimension) or "row"
    variables = []
    for column, values in table.items():
        dimensions = (row_dimension, *_name_item_dimension(column))
        variables.append(Variable(column, values, dimensions, find_unit(table, column), table.raw))
    return variables


def list_product_variables(
    product: Contents, table_name: str | None, can_be_dimension: TimeTest
) -> list[Variable]:
    """List the variables of a table with its coordinates, or for None those of all joined tables.

    Raises ValueError if the tables do not fit together.
    """
    layout = product.layout
    first_name = layout.table(table_name).name
    names = [first_name] if table_name else list_joined_tables(layout)
    tables = {name: product.tables[name] for name in names if name in product.tables}
    tables |= _pick_coordinates(product, tables)
    check_tables_fit(product, tables)

    variables = []
    for name, table in tables.items():
        plain_dimension = "row" if name == first_name else f"{layout.table(name).attribute}_row"
        row_dimension = _choose_time_dimension(table, can_be_dimension) or plain_dimension
        variables += _lay_out_table(layout, name, table, row_dimension)
    return variables


def list_joined_tables(layout: Layout) -> list[str]:
    """Name the main table, and those that have a shared dimension."""
    main_table, *others = layout.tables
    sharing = {name for dimension in layout.dimensions for name in dimension.tables}
    return [main_table.name, *(table.name for table in others if table.name in sharing)]


def _pick_coordinates(product: Contents, tables: Mapping[str, TableData]) -> dict[str, TableData]:
    """Take from the product's other tables the columns that are coordinates of these."""
    wanted = set()
    for dimension in product.layout.dimensions:
        if tables.keys() & {*dimension.rows, *dimension.items}:
            wanted.add(dimension.coordinate)

    picked = {}
    for table_name, table in product.tables.items():
        arrays = {
            name: values for name, values in table.arrays.items() if (table_name, name) in wanted
        }
        if arrays and table_name not in tables:
            picked[table_name] = TableData(table.columns, arrays, table.raw)
    return picked


def check_tables_fit(product: Contents, tables: Mapping[str, TableData]) -> None:
    """Raise ValueError unless these tables of a product have the rows that their dimensions ask."""
    row_counts = {name: len(table) for name, table in tables.items()}
    has_dropped_rows = any(finding.code == "row-length" for finding in product.findings)
    advice = "correct the tables, or take one by itself, as with --table or product.tables[NAME]"
    for dimension in product.layout.dimensions:
        if faults := list(dimension.find_size_faults(row_counts)):
            raise ValueError(f"{faults[0].message}; {advice}")
        joined = [name for name in dimension.rows if name in tables]
        if has_dropped_rows and len(joined) > 1:
            raise ValueError(
                f"damaged rows were dropped, so those of {', '.join(joined)} may no longer "
                f"belong to the same {dimension.name}; {advice}"
            )


def _lay_out_table(
    layout: Layout, name: str, table: TableData, row_dimension: str
) -> list[Variable]:
    """`row_dimension` names the dimension of the rows, unless they have a shared one."""
    if shared_rows := layout.find_row_dimension(name):
        row_dimension = shared_rows.name
    coordinates = [dimension.coordinate for dimension in layout.dimensions]
    variables = []
    for column, values in table.items():
        dimensions = _name_item_dimension(column)
        if shared_items := layout.find_item_dimension(name, column):
            dimensions = (shared_items.name,)
        if name in layout.one_row_tables:
            values = values[0, ...]  # what it holds is true of every row of the other tables
        else:
            dimensions = (row_dimension, *dimensions)
        is_coordinate = (name, column.name) in coordinates
        unit = find_unit(table, column)
        variables.append(Variable(column, values, dimensions, unit, table.raw, is_coordinate))
    return variables


def _choose_time_dimension(table: TableData, can_be_dimension: TimeTest) -> str | None:
    for column, values in table.items():
        if column.kind == TIME and not column.items and can_be_dimension(values):
            return column.attribute
    return None


def _name_item_dimension(column: Column) -> tuple[str, ...]:
    return (f"{column.attribute}_item",) if column.items else ()


def describe_codes(column: Column, dtype: np.dtype[Any]) -> dict[str, Any]:
    """Give the attributes by which the CF conventions name the values of a flag."""
    if not column.codes or column.kind != INTEGER:
        return {}
    codes = [code for code, _ in column.codes]
    meanings = [_NOT_ALLOWED_IN_FLAG_MEANING.sub("_", name) for _, name in column.codes]
    return {"flag_values": np.array(codes, dtype), "flag_meanings": " ".join(meanings)}
