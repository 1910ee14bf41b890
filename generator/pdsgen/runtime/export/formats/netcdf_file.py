"""netCDF files that follow the CF conventions. Each column becomes a variable."""

import json
from collections.abc import Callable
from dataclasses import field, replace
from pathlib import Path
from typing import Any

import numpy as np

from ...base import NO_INTEGER, Array, frozen, is_missing, missing_value, require
from ...layout import INTEGER, REAL, TEXT, TIME, Column, Kind, spell_udunits
from ...reader import Contents
from ..metadata import drop_empty, identify_product, label_to_json
from ..variables import Variable, describe_codes, list_joined_tables, list_product_variables
from .interface import ExportFormat, ExportOptions

_TIME_UNITS = {
    "D": "days",
    "s": "seconds",
    "ms": "milliseconds",
    "us": "microseconds",
    "ns": "nanoseconds",
}
_LARGEST_INTEGER = 2**63 - 1


def _write_product(product: Contents, path: Path, options: ExportOptions) -> None:
    variables = list_product_variables(product, options.table, _can_be_dimension)
    variables = _rename_unsuitable_dimensions(variables)
    try:
        with require("netCDF4").Dataset(path, "w") as dataset:
            dataset.setncatts(_describe_product(product, options.title))
            _add_variables(dataset, variables)
    except RuntimeError as error:  # all that the netCDF library says of a failed write
        raise OSError(f"it could not be written; is the disk full? ({error})") from None


def _describe_product(product: Contents, title: str) -> dict[str, Any]:
    attributes: dict[str, Any] = {
        "Conventions": "CF-1.11",
        "title": title,
        "history": f"Exported from the PDS3 product {product.stem}",
    }
    label = label_to_json(product) or {}
    for key, value in label.items():
        is_huge_integer = isinstance(value, int) and abs(value) > _LARGEST_INTEGER
        if is_huge_integer or isinstance(value, list):
            attributes[key] = json.dumps(value)
        elif value not in (None, ""):
            attributes[key] = value
    return attributes | identify_product(product)


def _can_be_dimension(values: Array) -> bool:
    """Say whether the values rise and lack none, as CF wants of a dimension's own variable."""
    if is_missing(values).any():
        return False
    return bool((values[1:] > values[:-1]).all())


def _rename_unsuitable_dimensions(variables: list[Variable]) -> list[Variable]:
    """Add "_index" to a dimension that is named after a coordinate which cannot be its variable."""
    new_names = {}
    for variable in variables:
        if not _is_dimension(variable):
            continue
        values = variable.values
        is_ordered = _can_be_dimension(values) or _can_be_dimension(values[::-1])
        if variable.column.kind == TEXT or not is_ordered:
            new_names[variable.name] = f"{variable.name}_index"

    renamed = []
    for variable in variables:
        dimensions = tuple(new_names.get(name, name) for name in variable.dimensions)
        renamed.append(replace(variable, dimensions=dimensions))
    return renamed


def _is_dimension(variable: Variable) -> bool:
    return variable.dimensions == (variable.name,)


def _add_variables(dataset: Any, variables: list[Variable]) -> None:
    auxiliaries = _choose_auxiliary_coordinates(variables)
    for variable in variables:
        added = _add_variable(dataset, variable)
        coordinates = [name for axis, name in auxiliaries.items() if axis in variable.dimensions]
        if coordinates and variable.name not in auxiliaries.values():
            added.coordinates = " ".join(coordinates)


def _choose_auxiliary_coordinates(variables: list[Variable]) -> dict[str, str]:
    """Name for each dimension that is no variable the spec's coordinate, or else a time."""
    names = {variable.name for variable in variables if _is_dimension(variable)}
    coordinates = [variable for variable in variables if variable.is_coordinate]
    times = [variable for variable in variables if variable.column.kind == TIME]
    auxiliaries: dict[str, str] = {}
    for variable in coordinates + times:
        if len(variable.dimensions) == 1 and variable.dimensions[0] not in names:
            auxiliaries.setdefault(variable.dimensions[0], variable.name)
    return auxiliaries


def _add_variable(dataset: Any, variable: Variable) -> Any:
    for dimension, size in zip(variable.dimensions, variable.values.shape, strict=True):
        if dimension not in dataset.dimensions:
            dataset.createDimension(dimension, size)

    column = variable.column
    content = _CONVERTERS[column.kind](column, variable.values)
    if _is_dimension(variable):
        content = replace(content, fill=None)  # in CF, a dimension's own variable has no fill
    added = dataset.createVariable(
        variable.name, content.datatype, variable.dimensions, fill_value=content.fill
    )
    added.setncatts(drop_empty({"long_name": column.name, "description": column.description}))
    added.setncatts(content.attributes)
    if variable.values.size:
        added[...] = content.values
    return added


@frozen
class _VariableContent:
    """A column as netCDF holds it."""

    values: Array
    datatype: Any
    fill: Any = None
    attributes: dict[str, Any] = field(default_factory=dict)


def _convert_times(column: Column, times: Array) -> _VariableContent:
    unit, _ = np.datetime_data(times.dtype)
    attributes = {
        "standard_name": "time",
        "units": f"{_TIME_UNITS[unit]} since 1970-01-01 00:00:00",
        "calendar": "proleptic_gregorian",
        "units_metadata": "leap_seconds: none",
    }
    ticks = times.view(np.int64)
    return _VariableContent(ticks, ticks.dtype, NO_INTEGER, attributes)


def _convert_texts(column: Column, texts: Array) -> _VariableContent:
    return _VariableContent(texts.astype(object), datatype=str)


def _convert_reals(column: Column, reals: Array) -> _VariableContent:
    return _VariableContent(reals, reals.dtype, np.nan, _describe_unit(column))


def _convert_integers(column: Column, integers: Array) -> _VariableContent:
    fill = None
    if column.can_be_missing or is_missing(integers).any():
        fill = missing_value(integers)
    attributes = _describe_unit(column) | describe_codes(column, integers.dtype)
    return _VariableContent(integers, integers.dtype, fill, attributes)


def _describe_unit(column: Column) -> dict[str, Any]:
    if not column.unit:
        return {}
    return drop_empty({"units": spell_udunits(column.unit), "pds3_unit": column.unit})


_CONVERTERS: dict[Kind, Callable[[Column, Array], _VariableContent]] = {
    INTEGER: _convert_integers,
    REAL: _convert_reals,
    TEXT: _convert_texts,
    TIME: _convert_times,
}

NETCDF = ExportFormat(
    name="netcdf",
    title="netCDF",
    suffix=".nc",
    libraries=("netCDF4",),
    list_default_tables=list_joined_tables,
    write_product=_write_product,
)
