"""Turns a table into a pandas DataFrame, and back. Units and the label travel in `attrs`."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from ..base import ANY_LENGTH_TEXT, Array, is_missing, require
from ..layout import TEXT, Column, TableData, TableLayout, needs_mask
from ..reader import Contents
from .arrow_text import to_arrow_strings
from .flattening import FlatColumn, flat_names, flatten_columns
from .metadata import find_unit, identify_product, label_to_json

if TYPE_CHECKING:
    import pandas as pd


def to_pandas(table: TableData, product: Contents | None = None) -> pd.DataFrame:
    pandas = require("pandas")
    flat_columns = flatten_columns(table)
    arrays = {
        name: _to_pandas_array(column, values, table.raw) for name, column, values in flat_columns
    }
    frame: pd.DataFrame = pandas.DataFrame(arrays, copy=True)

    attrs = _describe_columns(table, flat_columns)
    if product is not None:
        attrs |= identify_product(product)
        attrs["label"] = label_to_json(product)
    frame.attrs = attrs
    return frame


def _describe_columns(table: TableData, flat_columns: list[FlatColumn]) -> dict[Any, Any]:
    units = {}
    descriptions = {}
    codes = {}
    for name, column, _ in flat_columns:
        if unit := find_unit(table, column):
            units[name] = unit
        if column.description:
            descriptions[name] = column.description
        if column.codes:
            codes[name] = dict(column.codes)

    attrs: dict[str, Any] = {"units": units, "descriptions": descriptions}
    if table.raw:
        attrs["raw"] = True
    if codes:
        attrs["codes"] = codes
    return attrs


def _to_pandas_array(column: Column, values: Array, raw: bool) -> Any:
    if column.kind == TEXT:
        return _to_pandas_text(values)
    if needs_mask(column, values, raw):
        return require("pandas").arrays.IntegerArray(values, is_missing(values))
    if values.dtype == "datetime64[D]":
        return values.astype("datetime64[s]")  # pandas has no coarser unit
    return values


def _to_pandas_text(texts: Array) -> Any:
    """Give text the type that pandas would: Arrow strings from pandas 3 on, if PyArrow is there."""
    sample = require("pandas").Index([""])  # shows which type this pandas gives to text
    text_dtype = sample.dtype
    if getattr(text_dtype, "storage", None) == "pyarrow":
        strings = to_arrow_strings(texts, require("pyarrow").large_string())
        return text_dtype.__from_arrow__(strings)
    if texts.dtype == ANY_LENGTH_TEXT:
        return texts.astype(object)
    return texts


def from_pandas(
    frame: pd.DataFrame, layouts: Mapping[str, TableLayout]
) -> tuple[dict[str, Array], str | None]:
    """Return a frame's arrays by column name, and the revision that its units and codes point to.

    The revision is None if they suit every revision, or none.
    `layouts` has the table's layout in each revision, newest first.
    """
    has_named_index = any(frame.index.names)
    if has_named_index:
        frame = frame.reset_index()
    if len(set(frame.columns)) < len(frame.columns):
        raise ValueError("the DataFrame has two columns of one name")

    arrays = {}
    attributes = set()
    for column, frame_names in _match_columns(frame, layouts.values()):
        arrays[column.name] = _gather_items(frame, column, frame_names)
        attributes.add(column.attribute)
    _check_nothing_lacks(attributes, layouts.values())
    return arrays, _find_revision(frame, layouts, attributes)


def _match_columns(
    frame: pd.DataFrame, layouts: Collection[TableLayout]
) -> list[tuple[Column, list[str]]]:
    """Pair columns with their names in the frame. Raises ValueError if the frame has others."""
    matches = {}
    unmatched = dict.fromkeys(frame.columns)  # a set that keeps its order
    for layout in layouts:
        for column in layout.columns:
            goes_by_label_name = not column.items and column.name in unmatched
            names = [column.name] if goes_by_label_name else flat_names(column)
            if column.attribute not in matches and all(name in unmatched for name in names):
                matches[column.attribute] = (column, names)
                for name in names:
                    del unmatched[name]
    if unmatched:
        listed = ", ".join(map(str, unmatched))
        raise ValueError(f"the table has no column {listed}; drop it first")
    return list(matches.values())


def _check_nothing_lacks(attributes: set[str], layouts: Collection[TableLayout]) -> None:
    """Refuse a frame without some column that every revision has."""
    newest, *older = layouts
    lacking = []
    for attribute in newest.by_attribute:
        is_in_every_revision = all(attribute in layout.by_attribute for layout in older)
        if is_in_every_revision and attribute not in attributes:
            lacking.append(attribute)
    if lacking:
        raise ValueError(f"the DataFrame lacks the column {', '.join(lacking)}")


def _gather_items(frame: pd.DataFrame, column: Column, frame_names: list[str]) -> Array:
    items = [_to_numpy(frame[name]) for name in frame_names]
    if not column.items:
        return items[0]
    has_mixed_types = len({item.dtype for item in items}) > 1
    if has_mixed_types and not np.issubdtype(items[0].dtype, np.datetime64):
        # NumPy would make floats of integers that stand beside floats.
        items = [item.astype(object) for item in items]
    return np.stack(items, axis=1)


def _to_numpy(series: Any) -> Array:
    """Copy a Series. Zoned times become UTC, and pandas' own types become objects or None."""
    if getattr(series.dtype, "tz", None):
        series = series.dt.tz_convert(None)
    if isinstance(series.dtype, np.dtype) and series.dtype != object:
        return np.asarray(series.to_numpy(copy=True))
    # Without `astype`, a categorical would make floats of integers that stand beside a NaN.
    return np.asarray(series.astype(object).to_numpy(object, na_value=None))


def _find_revision(
    frame: pd.DataFrame, layouts: Mapping[str, TableLayout], attributes: set[str]
) -> str | None:
    """Find the newest revision with the frame's columns, units and codes."""
    agreeing = [revision for revision, layout in layouts.items() if _agrees_with(frame, layout)]
    if len(agreeing) == len(layouts):
        return None  # the values mean the same in every revision
    for revision in agreeing:
        if layouts[revision].by_attribute.keys() == attributes:
            return revision
    return None


def _agrees_with(frame: pd.DataFrame, layout: TableLayout) -> bool:
    """Say whether the units and codes that the frame gives, if any, are those of the layout."""
    frame_units = frame.attrs.get("units", {})
    frame_codes = frame.attrs.get("codes", {})
    for column in layout.columns:
        name = flat_names(column)[0]  # the first item speaks for all
        if name in frame_units and frame_units[name] != column.unit:
            return False
        if name in frame_codes and frame_codes[name] != dict(column.codes):
            return False
    return True
