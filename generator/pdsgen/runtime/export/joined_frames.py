"""Joins the DataFrames of many products into one."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ..base import require
from ..layout import flag_long
from .frame_notes import NOTES_BY_COLUMN
from .pandas_frames import without_notes

if TYPE_CHECKING:
    import pandas as pd


def join_frames(frames: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Join frames end to end, with a first column that names the product of each row."""
    pandas = require("pandas")
    joined: pd.DataFrame = pandas.DataFrame()
    if frames:
        bare_frames = [without_notes(frame) for frame in frames.values()]
        _protect_long_integers(bare_frames)
        joined = pandas.concat(bare_frames, ignore_index=True)
    row_counts = [len(frame) for frame in frames.values()]
    product_indices = np.repeat(np.arange(len(frames)), row_counts)
    joined.insert(0, "product", pandas.Categorical.from_codes(product_indices, list(frames)))
    joined.attrs = _merge_notes(list(frames.values()))
    return joined


def _merge_notes(frames: Sequence[pd.DataFrame]) -> dict[Any, Any]:
    """Gather the notes on every column, whichever frames have it."""
    attrs: dict[Any, Any] = {}
    for frame in frames:
        for entry in NOTES_BY_COLUMN:
            if entry in frame.attrs:
                attrs.setdefault(entry, {}).update(frame.attrs[entry])
    return attrs


def _protect_long_integers(frames: Sequence[pd.DataFrame]) -> None:
    """Make nullable each column of long integers that some of the frames lack.

    pandas would otherwise make floats of it, to put NaN in the rows of those frames.
    """
    shared_names = set.intersection(*(set(frame.columns) for frame in frames))
    long_names = set()
    for frame in frames:
        for name in set(frame.columns) - shared_names:
            if frame[name].dtype.kind in "iu" and flag_long(frame[name].dropna().to_numpy()).any():
                long_names.add(name)
    for frame in frames:
        for name in long_names.intersection(frame.columns):
            frame[name] = frame[name].convert_dtypes()
