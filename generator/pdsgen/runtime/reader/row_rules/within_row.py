"""The rules that each row must keep by itself: ranges, codes, digits and joint fills."""

from dataclasses import dataclass

import numpy as np

from ...base import Array, is_missing, make_finding, quote
from ...label import describe_range
from ...layout import LONG_INTEGER, Column
from ...rows import Chunk
from .breach import Breach, find_first


@dataclass
class RangeRule:
    """Every value of a column lies within the column's range."""

    column: Column
    location: str

    def check(self, chunk: Chunk) -> Breach | None:
        assert self.column.range
        low, high = self.column.range
        low = -np.inf if low is None else low
        high = np.inf if high is None else high
        values = chunk.arrays[self.column.name]
        if not _may_lie_outside(values, low, high):
            return None

        items = values.reshape(len(values), -1)
        is_outside = ((items < low) | (items > high)) & ~is_missing(items)
        if not is_outside.any():
            return None
        finding = make_finding(
            "out-of-range",
            self.location,
            column=self.column.name,
            found=items[is_outside][0],
            expected=describe_range(self.column.range),
        )
        return Breach(finding, np.asarray(is_outside.any(axis=1)), chunk.numbers)


def _may_lie_outside(values: Array, low: float, high: float) -> bool:
    """Say quickly whether the smallest or the largest value is out of range.

    NaN is skipped, but a missing integer is not, and may raise a false alarm.
    """
    if not values.size:
        return False
    if np.fmin.reduce(values, axis=None) < low:
        return True
    return bool(np.fmax.reduce(values, axis=None) > high)


@dataclass
class CodesRule:
    """Every value of a column is one of the column's codes."""

    column: Column
    location: str

    def check(self, chunk: Chunk) -> Breach | None:
        codes = [code for code, _meaning in self.column.codes]
        items_in_a_row = len(self.column.spans)
        items = chunk.arrays[self.column.name].reshape(-1, items_in_a_row)
        is_unknown = ~np.isin(items, codes) & ~is_missing(items)
        if not is_unknown.any():
            return None
        finding = make_finding(
            "not-allowed",
            self.location,
            column=self.column.name,
            found=quote(items[is_unknown][0].item()),
            expected=" or ".join(quote(code) for code in codes),
        )
        return Breach(finding, np.asarray(is_unknown.any(axis=1)), chunk.numbers)


@dataclass
class ScaledDigitsRule:
    """No scaled integer is so long that its double could as well be that of the next integer."""

    column: Column
    location: str

    def check(self, chunk: Chunk) -> Breach | None:
        column = self.column
        items = chunk.arrays[column.name].reshape(-1, len(column.spans))
        magnitudes = np.abs(items)
        if column.scale != 1:  # then a value is also rounded before its offset is added
            magnitudes = np.maximum(magnitudes, np.abs(items - column.offset))
        is_rounded = magnitudes >= LONG_INTEGER * abs(column.scale)
        if not is_rounded.any():
            return None
        detail = "once scaled, these integers have more digits than a double; raw=True keeps them"
        finding = make_finding("digits-lost", self.location, detail, column=column.name)
        return Breach(finding, np.asarray(is_rounded.any(axis=1)), chunk.numbers)


@dataclass
class FilledTogetherRule:
    """In each row, either all of some columns are missing, or none of them is."""

    column_names: tuple[str, ...]
    location: str

    def check(self, chunk: Chunk) -> Breach | None:
        names = self.column_names
        if any(name not in chunk.arrays for name in names):
            return None
        missing_by_column = np.array([is_missing(chunk.arrays[name]) for name in names])
        is_partly_missing = np.asarray(
            missing_by_column.any(axis=0) & ~missing_by_column.all(axis=0)
        )
        # A damaged cell is missing too, but it has a finding already.
        for name in chunk.damaged.keys() & names:
            is_partly_missing &= ~chunk.damaged[name]
        if not is_partly_missing.any():
            return None

        row = find_first(is_partly_missing)
        missing_names = np.array(names)[missing_by_column[:, row]]
        finding = make_finding(
            "partly-filled",
            self.location,
            found=f"fills in {', '.join(missing_names)}",
            expected=f"fills in all or none of {', '.join(names)}",
        )
        return Breach(finding, is_partly_missing, chunk.numbers)
