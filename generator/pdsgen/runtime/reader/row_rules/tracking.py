"""Following columns from chunk to chunk, so that the step between two chunks is judged too."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...base import NO_INTEGER, Array, Mask, is_missing
from ...rows import Chunk
from .between_rows import Series, SteadyRise, StepRule, is_time_array, measure_tick
from .breach import Breach

_NO_ROW = -1
_TICKS_OF_MISSING_TIME = NO_INTEGER
"""NumPy stores NaT as the smallest integer, so the minimum of some times shows if any is NaT."""


class Ends(NamedTuple):
    """The first and the last value of a column so far, of those that are not missing."""

    first: Any
    last: Any
    last_row: int


class ColumnTracker:
    """Keeps the ends of some columns, and holds their steps to their rules."""

    def __init__(self, rules_by_column: Mapping[str, Sequence[StepRule]]) -> None:
        self.rules_by_column = rules_by_column
        self.ends: dict[str, Ends] = {}
        self._last_leap_rows = dict.fromkeys(rules_by_column, _NO_ROW)
        """For each column, the number of the last row so far that lay in a leap second."""

    def check(self, chunk: Chunk) -> list[Breach]:
        breaches = []
        for name in self.rules_by_column:
            if name in chunk.arrays:
                breaches += self._check_column(name, chunk)
        return breaches

    def _check_column(self, name: str, chunk: Chunk) -> list[Breach]:
        rules = self.rules_by_column[name]
        rise = self._summarize_steady_rise(name, chunk)
        if rise and all(rule.allows(rise) for rule in rules):
            for rule in rules:
                rule.record(rise)
            self._extend_ends(name, chunk.arrays[name], last_row=chunk.numbers[-1])
            return []

        series = self._build_series(name, chunk)
        if series is None:
            return []
        self._extend_ends(name, series.values, last_row=series.row_numbers[-1])
        breaches = [rule.check(series) for rule in rules]
        return [breach for breach in breaches if breach]

    def _extend_ends(self, name: str, values: Array, last_row: int) -> None:
        first = self.ends[name].first if name in self.ends else values[0]
        self.ends[name] = Ends(first, values[-1], last_row)

    def _summarize_steady_rise(self, name: str, chunk: Chunk) -> SteadyRise | None:
        """Summarize the usual case: times that are all there and rise, with no leap second."""
        values = chunk.arrays[name]
        if not is_time_array(values) or len(values) <= 1:
            return None
        if chunk.leap_seconds.get(name):
            return None  # Some of these rows lie in a leap second.
        ends = self.ends.get(name)
        row_before = ends.last_row if ends else chunk.numbers[0] - 1
        skips_rows = chunk.numbers[-1] - row_before != len(values)
        follows_leap_second = row_before == self._last_leap_rows[name]
        if skips_rows or follows_leap_second:
            return None
        ticks = values.view(np.int64)
        if ticks.min() == _TICKS_OF_MISSING_TIME:
            return None

        steps = ticks[1:] - ticks[:-1]
        step_count = len(steps)
        extreme_steps = [int(steps.min()), int(steps.max())]
        start_tick = ticks[0]
        if ends:  # Count the step from the last chunk into this one too.
            start_tick = ends.last.astype(np.int64)
            extreme_steps.append(int(ticks[0] - start_tick))
            step_count += 1
        if min(extreme_steps) <= 0:
            return None
        tick_seconds = measure_tick(values.dtype)
        return SteadyRise(
            step_count,
            shortest_step=min(extreme_steps) * tick_seconds,
            longest_step=max(extreme_steps) * tick_seconds,
            duration=int(ticks[-1] - start_tick) * tick_seconds,
        )

    def _build_series(self, name: str, chunk: Chunk) -> Series | None:
        """Return a column's values after its last one so far, or None if all are missing."""
        values = chunk.arrays[name]
        rows = _convert_to_array(chunk.numbers)
        leap_rows = rows[chunk.leap_seconds.get(name, [])]
        is_absent = is_missing(values)
        if is_absent.any():
            values = values[~is_absent]
            rows = rows[~is_absent]
        if not len(values):
            return None
        if ends := self.ends.get(name):
            values = np.concatenate([[ends.last], values])
            rows = np.concatenate([[ends.last_row], rows])
        return Series(values, rows, self._track_leap_seconds(name, rows, leap_rows))

    def _track_leap_seconds(self, name: str, rows: Array, leap_rows: Array) -> Mask:
        """Flag the rows that lie in a leap second, and remember the last for the next chunk."""
        last_leap_row = self._last_leap_rows[name]
        if not len(leap_rows) and rows[0] != last_leap_row:
            return np.zeros(len(rows), bool)
        known_leap_rows = [last_leap_row, *leap_rows]
        self._last_leap_rows[name] = max(known_leap_rows)
        return np.isin(rows, known_leap_rows)


def _convert_to_array(row_numbers: Sequence[int]) -> Array:
    if isinstance(row_numbers, range) and row_numbers:
        return np.arange(row_numbers[0], row_numbers[-1] + 1)  # np.array is slow on a range.
    return np.array(row_numbers)
