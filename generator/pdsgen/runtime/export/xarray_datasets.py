"""Turns tables into an xarray dataset. Units and the label travel in its attributes."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Any

import numpy as np

from ..base import ANY_LENGTH_TEXT, Array, is_missing, require
from ..layout import LONG_INTEGER, TIME, TableData, needs_mask, spell_udunits
from ..reader import Contents
from .metadata import drop_empty, identify_product, label_to_json
from .variables import Variable, describe_codes, list_product_variables, list_table_variables

if TYPE_CHECKING:
    import xarray as xr


def to_xarray(table: TableData) -> xr.Dataset:
    return _make_dataset(list_table_variables(table, _lacks_no_time))


def product_to_xarray(product: Contents, table_name: str | None) -> xr.Dataset:
    """Make a dataset of one table, or for None of the main one and all that share dimensions."""
    variables = list_product_variables(product, table_name, _lacks_no_time)
    dataset = _make_dataset(variables)
    dataset.attrs = _describe_product(product)
    if product.layout.dimensions:
        for variable in variables:
            made = dataset.variables[variable.name]
            made.attrs |= describe_codes(variable.column, made.dtype)
    return dataset


def _make_dataset(variables: list[Variable]) -> xr.Dataset:
    xarray = require("xarray")
    by_name = {}
    for variable in variables:
        data = _to_xarray_data(variable)
        attributes = _describe_variable(variable)
        by_name[variable.name] = xarray.Variable(variable.dimensions, data, attributes)
    coordinates = [variable.name for variable in variables if variable.is_coordinate]
    dataset: xr.Dataset = xarray.Dataset(by_name).set_coords(coordinates)
    return dataset


def _lacks_no_time(times: Array) -> bool:
    return not is_missing(times).any()


def _describe_variable(variable: Variable) -> dict[str, Any]:
    column = variable.column
    attributes = {"long_name": column.name, "description": column.description}
    unit = variable.unit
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


def _to_xarray_data(variable: Variable) -> Array:
    """Copy the values into a type that xarray can hold."""
    values = variable.values
    if needs_mask(variable.column, values, variable.raw):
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
