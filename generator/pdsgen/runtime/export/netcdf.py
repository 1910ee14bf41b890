"""A table as a netCDF file that follows the CF conventions."""

import json
import re
from pathlib import Path
from typing import Any

import numpy as np

from ..base import NO_INTEGER, Array, is_missing, missing_value, require
from ..layout import Column, TableData, spell_udunits
from ..reader import Contents
from .frames import about_product

_TIME_UNITS = {
    "D": "days",
    "s": "seconds",
    "ms": "milliseconds",
    "us": "microseconds",
    "ns": "nanoseconds",
}


def write_netcdf(product: Contents, table: TableData, path: Path, title: str) -> None:
    times = [(c, v) for c, v in table.items() if c.kind == "time" and not c.items]
    # CF wants a coordinate to rise, and to have no gaps.
    rising = (c for c, v in times if not is_missing(v).any() and (v[1:] > v[:-1]).all())
    axis = next((column.attribute for column in rising), "row")
    try:
        with require("netCDF4").Dataset(path, "w") as dataset:
            dataset.setncatts(_global_attributes(product, title))
            dataset.createDimension(axis, len(table))
            for column, values in table.items():
                variable = _add_variable(dataset, column, values, axis)
                if axis == "row" and times and column is not times[0][0]:
                    variable.coordinates = times[0][0].attribute
    except RuntimeError as error:  # all that the netCDF library says of a failed write
        raise OSError(f"it could not be written; is the disk full? ({error})") from None


def _global_attributes(product: Contents, title: str) -> dict[str, Any]:
    about = about_product(product)
    label = {
        key: json.dumps(value) if isinstance(value, list) or _is_huge(value) else value
        for key, value in about.pop("label").items()
        if value not in (None, "")
    }
    history = f"Exported from the PDS3 product {product.stem}"
    return {"Conventions": "CF-1.11", "title": title, "history": history} | label | about


def _is_huge(value: Any) -> bool:
    return isinstance(value, int) and abs(value) >= 2**63


def _add_variable(dataset: Any, column: Column, values: Array, axis: str) -> Any:
    dimensions = (axis, f"{column.attribute}_item")[: values.ndim]
    if column.items:
        dataset.createDimension(dimensions[1], column.items)
    about: dict[str, Any] = {"long_name": column.name, "description": column.description}
    fill: Any = None
    if column.kind == "time":
        about |= {
            "standard_name": "time",
            "units": f"{_TIME_UNITS[np.datetime_data(values.dtype)[0]]} since 1970-01-01 00:00:00",
            "calendar": "proleptic_gregorian",
            "units_metadata": "leap_seconds: none",
        }
        values, fill = values.view(np.int64), None if column.attribute == axis else NO_INTEGER
    elif column.kind == "text":
        values = values.astype(object)
    else:
        about |= {"units": column.unit and spell_udunits(column.unit), "pds3_unit": column.unit}
        if column.kind == "real":
            fill = np.nan
        elif column.can_be_missing or is_missing(values).any():
            fill = missing_value(values)
    kind = str if column.kind == "text" else values.dtype
    variable = dataset.createVariable(column.attribute, kind, dimensions, fill_value=fill)
    variable.setncatts({key: value for key, value in about.items() if value})
    if column.codes and column.kind == "integer":
        variable.flag_values = np.array([code for code, _ in column.codes], values.dtype)
        variable.flag_meanings = " ".join(
            re.sub(r"[^\w.+@-]+", "_", n, flags=re.ASCII) for _, n in column.codes
        )
    if len(values):
        variable[:] = values
    return variable
