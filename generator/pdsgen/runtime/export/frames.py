"""Tables to pandas, Arrow and xarray, with units, descriptions and the label, and back."""

from __future__ import annotations

import json
from collections.abc import Collection, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from ..base import ANY_LENGTH_TEXT, Array, is_missing, require
from ..layout import Column, TableData, TableLayout, needs_mask, spell_udunits
from ..reader import Contents
from .arrow_text import arrow_strings
from .json_form import section_to_json

if TYPE_CHECKING:
    import pandas as pd
    import pyarrow as pa  # type: ignore[import-untyped]
    import xarray as xr


def flat_names(column: Column) -> list[str]:
    """A name for each item, for formats that have no arrays within a row."""
    items = range(column.items or 0)
    return [f"{column.attribute}[{item}]" for item in items] or [column.attribute]


def flat_columns(table: TableData) -> list[tuple[str, Column, Array]]:
    return [
        (name, column, values[:, item] if column.items else values)
        for column, values in table.items()
        for item, name in enumerate(flat_names(column))
    ]


def _unit(table: TableData, column: Column) -> str | None:
    return None if table.raw and column.is_scaled else column.unit


def about_product(product: Contents | None) -> dict[str, Any]:
    if product is None:
        return {}
    label = section_to_json(product.layout.label, product.values["label"])
    return {"product": product.stem, "revision": product.layout.revision, "label": label}


def to_pandas(table: TableData, product: Contents | None = None) -> pd.DataFrame:
    pandas = require("pandas")
    columns = flat_columns(table)
    data = {name: _for_pandas(column, values, table.raw) for name, column, values in columns}
    frame: pd.DataFrame = pandas.DataFrame(data, copy=True)
    about: dict[Any, Any] = {
        "units": {name: unit for name, column, _ in columns if (unit := _unit(table, column))},
        "descriptions": {name: c.description for name, c, _ in columns if c.description},
        **({"raw": True} if table.raw else {}),
    }
    if codes := {name: dict(column.codes) for name, column, _ in columns if column.codes}:
        about["codes"] = codes
    frame.attrs = about | about_product(product)
    return frame


def _for_pandas(column: Column, values: Array, raw: bool) -> Any:
    pandas = require("pandas")
    if column.kind == "text":
        return _text_for_pandas(values)
    if needs_mask(column, values, raw):
        return pandas.arrays.IntegerArray(values, is_missing(values))
    return values.astype("M8[s]") if values.dtype == "M8[D]" else values


def _text_for_pandas(texts: Array) -> Any:
    """Give text the type that pandas would: Arrow strings from pandas 3 on, if PyArrow is there."""
    pandas = require("pandas")
    dtype = pandas.Index([""]).dtype
    if getattr(dtype, "storage", None) != "pyarrow":
        return texts.astype(object) if texts.dtype == ANY_LENGTH_TEXT else texts
    return dtype.__from_arrow__(arrow_strings(texts, require("pyarrow").large_string()))


def from_pandas(
    frame: pd.DataFrame, forms: Mapping[str, TableLayout]
) -> tuple[dict[str, Array], str | None]:
    """`forms` are the table by revision, newest first. Return the revision too, if it matters."""
    if any(frame.index.names):
        frame = frame.reset_index()
    columns: dict[str, tuple[str, Array]] = {}
    unused = dict.fromkeys(frame.columns)
    if len(unused) < len(frame.columns):
        raise ValueError("the DataFrame has two columns of one name")
    for column in (column for table in forms.values() for column in table.columns):
        names = flat_names(column) if column.items or column.name not in unused else [column.name]
        if column.attribute not in columns and all(name in unused for name in names):
            items = [_array(frame[name]) for name in names]
            columns[column.attribute] = (
                column.name,
                np.stack(_of_one_type(items), axis=1) if column.items else items[0],
            )
            unused = {name: None for name in unused if name not in names}
    if unused:
        raise ValueError(f"the table has no column {', '.join(map(str, unused))}; drop it first")
    first, *others = forms.values()
    always = [name for name in first.by_attribute if all(name in t.by_attribute for t in others)]
    if lacking := [name for name in always if name not in columns]:
        raise ValueError(f"the DataFrame lacks the column {', '.join(lacking)}")
    return dict(columns.values()), _revision_of(frame, forms, columns.keys())


def _revision_of(
    frame: pd.DataFrame, forms: Mapping[str, TableLayout], attributes: Collection[str]
) -> str | None:
    """The newest revision with the frame's units and codes, unless all revisions have them."""
    units, codes = (frame.attrs.get(key, {}) for key in ("units", "codes"))
    fitting = [
        revision
        for revision, table in forms.items()
        if all(
            units.get(name, column.unit) == column.unit
            and codes.get(name, dict(column.codes)) == dict(column.codes)
            for column in table.columns
            for name in flat_names(column)[:1]
        )
    ]
    whole = (each for each in fitting if forms[each].by_attribute.keys() == set(attributes))
    return next(whole, None) if len(fitting) < len(forms) else None


def _of_one_type(items: list[Array]) -> list[Array]:
    """NumPy would make floats of integers that stand beside floats."""
    is_mixed = len({each.dtype for each in items}) > 1 and items[0].dtype.kind != "M"
    return [each.astype(object) for each in items] if is_mixed else items


def _array(series: Any) -> Array:
    if getattr(series.dtype, "tz", None):
        series = series.dt.tz_convert(None)
    plain = isinstance(series.dtype, np.dtype) and series.dtype.kind != "O"
    values: Array = series.to_numpy(copy=True) if plain else series.to_numpy(object, na_value=None)
    return values


def to_arrow(table: TableData, product: Contents | None = None) -> pa.Table:
    pyarrow = require("pyarrow")
    fields, arrays = [], []
    for column, values in table.items():
        array = _for_arrow(column, values)
        about = {
            "name": column.name,
            "unit": _unit(table, column),
            "description": column.description,
            "codes": column.codes and json.dumps(dict(column.codes)),
        }
        metadata = {key: value for key, value in about.items() if value}
        fields.append(pyarrow.field(column.attribute, array.type, metadata=metadata))
        arrays.append(array)
    metadata = {
        k: v if isinstance(v, str) else json.dumps(v) for k, v in about_product(product).items()
    }
    return pyarrow.Table.from_arrays(arrays, schema=pyarrow.schema(fields, metadata))


def _for_arrow(column: Column, values: Array) -> pa.Array | pa.ChunkedArray:
    pyarrow = require("pyarrow")
    if column.kind == "text":
        strings = arrow_strings(values.reshape(-1), pyarrow.string())
        if not column.items:
            return strings
        cells = strings.combine_chunks()
    else:
        copied = values.flatten()  # or an edit in place would reach the Arrow table
        absent = is_missing(copied)
        cells = pyarrow.array(copied, mask=absent if absent.any() else None)
    return pyarrow.FixedSizeListArray.from_arrays(cells, column.items) if column.items else cells


def to_xarray(table: TableData, product: Contents | None = None) -> xr.Dataset:
    xarray = require("xarray")
    present = table.items()
    axes = (
        c.attribute
        for c, v in present
        if v.dtype.kind == "M" and not c.items and not is_missing(v).any()
    )
    axis = next(axes, "row")
    variables = {}
    for column, values in present:
        about = {"long_name": column.name, "description": column.description}
        if values.dtype.kind != "M" and (unit := _unit(table, column)):
            # xarray would take "seconds since J2000" for a time that it must decode.
            plain = "" if "since" in unit else unit
            about |= {"units": spell_udunits(unit) or plain, "pds3_unit": unit}
        data = values.copy()
        if needs_mask(column, values, table.raw):
            # xarray has no missing integer. Where a double would round one, they are Python's.
            absent = is_missing(values)
            if (np.abs(data[~absent]) <= 2**53).all():
                data = np.where(absent, np.nan, data)
            elif absent.any():
                data = np.where(absent, np.nan, data.astype(object))
        elif data.dtype == "M8[D]":
            data = data.astype("M8[s]")
        elif data.dtype == ANY_LENGTH_TEXT:
            data = data.astype(object)
        dimensions = (axis, f"{column.attribute}_item")[: values.ndim]
        attributes = {key: value for key, value in about.items() if value}
        variables[column.attribute] = xarray.Variable(dimensions, data, attributes)
    whole = about_product(product)
    label = {
        key: json.dumps(value) if isinstance(value, list) else value
        for key, value in whole.pop("label", {}).items()
        if value is not None
    }
    dataset: xr.Dataset = xarray.Dataset(variables, attrs=label | whole)
    return dataset
