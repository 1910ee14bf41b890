"""netCDF files that follow the CF conventions. Each column becomes a variable."""

import json
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from ...base import NO_INTEGER, Array, is_missing, missing_value, require
from ...layout import INTEGER, REAL, TEXT, TIME, Column, Kind, TableData, spell_udunits
from ...reader import Contents
from ..metadata import drop_empty, identify_product, label_to_json
from .interface import ExportFormat, ExportOptions

_TIME_UNITS = {
    "D": "days",
    "s": "seconds",
    "ms": "milliseconds",
    "us": "microseconds",
    "ns": "nanoseconds",
}
_LARGEST_INTEGER = 2**63 - 1
_NOT_ALLOWED_IN_FLAG_MEANING = re.compile(r"[^\w.+@-]+", re.ASCII)


def _write_product(product: Contents, path: Path, options: ExportOptions) -> None:
    table = product.table(options.table)
    try:
        with require("netCDF4").Dataset(path, "w") as dataset:
            dataset.setncatts(_describe_product(product, options.title))
            _add_table(dataset, table)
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


def _add_table(dataset: Any, table: TableData) -> None:
    """Lay the rows along a time column if one will do, and otherwise along plain "row"."""
    times = {
        column.attribute: values
        for column, values in table.items()
        if column.kind == TIME and not column.items
    }
    rising_times = [name for name, values in times.items() if _can_be_dimension(values)]
    row_dimension = rising_times[0] if rising_times else "row"
    # Along "row", the other variables point to the first time as their auxiliary coordinate.
    auxiliary_time = None
    if times and row_dimension == "row":
        time_names = list(times)
        auxiliary_time = time_names[0]

    dataset.createDimension(row_dimension, len(table))
    for column, values in table.items():
        variable = _add_variable(dataset, column, values, row_dimension)
        if auxiliary_time and column.attribute != auxiliary_time:
            variable.coordinates = auxiliary_time


def _can_be_dimension(times: Array) -> bool:
    """Say whether the times rise and lack none, as CF wants of a coordinate."""
    if is_missing(times).any():
        return False
    return bool((times[1:] > times[:-1]).all())


def _add_variable(dataset: Any, column: Column, values: Array, row_dimension: str) -> Any:
    dimensions = [row_dimension]
    if column.items:
        item_dimension = f"{column.attribute}_item"
        dataset.createDimension(item_dimension, column.items)
        dimensions.append(item_dimension)

    content = _CONVERTERS[column.kind](column, values)
    if column.kind == TIME and column.attribute == row_dimension:
        content = replace(content, fill=None)  # in CF, a coordinate has no fill
    variable = dataset.createVariable(
        column.attribute, content.datatype, dimensions, fill_value=content.fill
    )
    variable.setncatts(drop_empty({"long_name": column.name, "description": column.description}))
    variable.setncatts(content.attributes)
    if len(values):
        variable[:] = content.values
    return variable


@dataclass(frozen=True)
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
    attributes = _describe_unit(column)
    if column.codes:
        codes = [code for code, _ in column.codes]
        meanings = [_NOT_ALLOWED_IN_FLAG_MEANING.sub("_", name) for _, name in column.codes]
        attributes["flag_values"] = np.array(codes, integers.dtype)
        attributes["flag_meanings"] = " ".join(meanings)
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
    write_product=_write_product,
)
