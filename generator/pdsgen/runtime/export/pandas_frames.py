"""Turns a table into a pandas DataFrame, and back. Units and the label travel in `attrs`."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from ..base import ANY_LENGTH_TEXT, Array, is_missing, require
from ..layout import TEXT, Column, TableData, TableLayout, needs_mask
from ..reader import Contents
from .arrow_text import to_arrow_strings
from .flattening import flat_names, flatten_columns
from .frame_notes import list_suitable_revisions, write_notes

if TYPE_CHECKING:
    import pandas as pd


def to_pandas(
    table: TableData, product: Contents | None = None, revision: str | None = None
) -> pd.DataFrame:
    """Make a frame. `revision` is that of a table that comes without its product."""
    pandas = require("pandas")
    arrays = {
        name: _to_pandas_array(column, values, table.raw)
        for name, column, values in flatten_columns(table)
    }
    frame: pd.DataFrame = pandas.DataFrame(arrays, copy=True)
    frame.attrs = write_notes(table, product, revision, for_each_item=True)
    return frame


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
) -> tuple[dict[str, Array], list[str | None]]:
    """Return a frame's arrays by attribute, and the revisions that it suits, the likeliest first.

    `layouts` has the table's layout in each revision, newest first.
    """
    attrs = frame.attrs
    frame = without_notes(frame)
    has_named_index = any(frame.index.names)
    if has_named_index:
        frame = frame.reset_index()
    if len(set(frame.columns)) < len(frame.columns):
        raise ValueError("the DataFrame has two columns of one name")

    arrays = {}
    columns = []
    for column, frame_names in _match_columns(frame, layouts.values()):
        arrays[column.attribute] = _gather_values(frame, column, frame_names)
        columns.append(column)
    _check_nothing_lacks(set(arrays), layouts.values())
    return arrays, list_suitable_revisions(attrs, columns, layouts)


def without_notes(frame: pd.DataFrame) -> pd.DataFrame:
    """Return a frame of the same values that has no `attrs`.

    pandas copies all of `attrs` whenever a column is taken, and they have entries for each column.
    Going through the columns of a wide frame would take hours.
    """
    bare: pd.DataFrame = require("pandas").DataFrame(frame, copy=False)
    bare.attrs = {}
    return bare


def _match_columns(
    frame: pd.DataFrame, layouts: Collection[TableLayout]
) -> list[tuple[Column, list[str]]]:
    """Pair columns with their names in the frame. Raises ValueError if the frame has others."""
    columns = [column for layout in layouts for column in layout.columns]
    # The longest version of an array comes first, or a shorter one would leave items over.
    columns.sort(key=lambda column: column.items or 0, reverse=True)

    matches = {}
    unmatched = dict.fromkeys(frame.columns)  # a set that keeps its order
    for column in columns:
        for names in ([column.name], flat_names(column), [column.attribute]):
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


def _gather_values(frame: pd.DataFrame, column: Column, frame_names: list[str]) -> Array:
    if not column.items:
        return _to_numpy(frame[frame_names[0]])
    if frame_names == flat_names(column):
        return _stack_items([_to_numpy(frame[name]) for name in frame_names])
    return _stack_lists(column, _to_numpy(frame[frame_names[0]]))


def _stack_lists(column: Column, rows: Array) -> Array:
    """Make one array of a column that has a list in each row, as Arrow and Parquet give it."""
    shapes = {np.shape(row) for row in rows}
    if shapes <= {()}:
        return rows  # In another revision it may have one value in a row.
    if len(shapes) > 1:
        raise ValueError(f"{column.name}: its rows do not all have the same number of items")
    # As objects, integers stay whole beside a row in which a missing one has made floats.
    return np.array([list(row) for row in rows], object)


def _stack_items(items: list[Array]) -> Array:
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
