"""Turns a table into an xarray dataset. Units and the label travel in its attributes."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Any

import numpy as np

from ..base import ANY_LENGTH_TEXT, Array, is_missing, require
from ..layout import LONG_INTEGER, TIME, Column, TableData, needs_mask, spell_udunits
from ..reader import Contents
from .metadata import drop_empty, find_unit, identify_product, label_to_json

if TYPE_CHECKING:
    import xarray as xr


def product_to_xarray(product: Contents, table_name: str | None) -> xr.Dataset:
    return to_xarray(product.table(table_name), product)


def to_xarray(table: TableData, product: Contents | None = None) -> xr.Dataset:
    xarray = require("xarray")
    row_dimension = _choose_row_dimension(table)
    variables = {}
    for column, values in table.items():
        dimensions = [row_dimension]
        if column.items:
            dimensions.append(f"{column.attribute}_item")
        data = _to_xarray_data(column, values, table.raw)
        attributes = _describe_column(table, column)
        variables[column.attribute] = xarray.Variable(dimensions, data, attributes)

    attrs = {} if product is None else _describe_product(product)
    dataset: xr.Dataset = xarray.Dataset(variables, attrs=attrs)
    return dataset


def _choose_row_dimension(table: TableData) -> str:
    """Choose the first time column that has no items and no missing value, or else "row"."""
    for column, values in table.items():
        if column.kind == TIME and not column.items and not is_missing(values).any():
            return column.attribute
    return "row"


def _describe_column(table: TableData, column: Column) -> dict[str, Any]:
    attributes = {"long_name": column.name, "description": column.description}
    unit = find_unit(table, column)
    if unit and column.kind != TIME:
        if udunits := spell_udunits(unit):
            attributes["units"] = udunits
        elif "since" not in unit:  # xarray would try to decode "seconds since J2000" as a time
            attributes["units"] = unit
        attributes["pds3_unit"] = unit
    return drop_empty(attributes)


def _describe_product(product: Contents) -> dict[str, Any]:
    label = label_to_json(product) or {}
    attributes = {}
    for key, value in label.items():
        if isinstance(value, list):
            attributes[key] = json.dumps(value)
        elif value is not None:
            attributes[key] = value
    return attributes | identify_product(product)


def _to_xarray_data(column: Column, values: Array, raw: bool) -> Array:
    """Copy the values into a type that xarray can hold."""
    if needs_mask(column, values, raw):
        return _mark_missing_with_nan(values)
    if values.dtype == "datetime64[D]":
        return values.astype("datetime64[s]")
    if values.dtype == ANY_LENGTH_TEXT:
        return values.astype(object)
    return values.copy()


def _mark_missing_with_nan(integers: Array) -> Array:
    """Make doubles, as xarray has no missing integer. Keep as integers any that would round."""
    missing = is_missing(integers)
    doubles_are_exact = (np.abs(integers[~missing]) <= LONG_INTEGER).all()
    if doubles_are_exact:
        return np.where(missing, np.nan, integers)
    if missing.any():
        return np.where(missing, np.nan, integers.astype(object))
    return integers.copy()
