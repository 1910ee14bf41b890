"""Choosing values that break a rule, or that only just keep it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...runtime.layout import INTEGER, REAL, TIME, Column, Keyword, Range
from ...spec.sample_rows import as_stored

_OVER_A_YEAR = np.timedelta64(400, "D")
"""A step that changes a time even where only its year is written."""

_SMALL_FRACTION = 1e-6
"""A real keyword is set past the end of its range by this fraction of the end, or of 1."""

_STEPS_IN_A_DECADE = (1, 2, 5)

_LARGEST_POWER_OF_A_STEP = 2
"""The search for a value beside the end of a column's range goes up to steps of some hundreds."""


@dataclass(frozen=True)
class RangeEnd:
    side: str
    """Either "lowest" or "highest"."""
    value: float
    outward: int
    """The sign of a step out of the range."""

    def excludes(self, value: float) -> bool:
        """Say whether a value lies beyond this end."""
        return value > self.value if self.outward > 0 else value < self.value


def list_ends(bounds: Range) -> list[RangeEnd]:
    lowest, highest = bounds
    ends = []
    if lowest is not None:
        ends.append(RangeEnd("lowest", lowest, outward=-1))
    if highest is not None:
        ends.append(RangeEnd("highest", highest, outward=1))
    return ends


def choose_other_value(keyword: Keyword, avoided: Sequence[Any]) -> Any:
    """Return a value of the keyword's type that is clearly none of the avoided ones."""
    if keyword.type == TIME:
        return max(avoided) + _OVER_A_YEAR
    if keyword.type in (INTEGER, REAL):
        greatest = max(avoided)
        step = max(1, abs(greatest))  # A large value needs a large step to differ clearly.
        return greatest + step
    avoided_texts = {str(value).upper() for value in avoided}
    text = "X"
    while text in avoided_texts:
        text += "X"
    return text


def choose_keyword_value_at(keyword: Keyword, end: RangeEnd) -> float:
    """Return the last value that a keyword may have at one end of its range."""
    if keyword.type != INTEGER:
        return end.value
    return math.floor(end.value) if end.outward > 0 else math.ceil(end.value)


def choose_keyword_value_past(keyword: Keyword, end: RangeEnd) -> float:
    """Return a value that is just beyond one end of a keyword's range."""
    if keyword.type == INTEGER:
        return choose_keyword_value_at(keyword, end) + end.outward
    step = max(abs(end.value), 1) * _SMALL_FRACTION
    value = end.value + end.outward * step
    return float(f"{value:.9g}")  # This drops the stray digits of binary arithmetic.


def find_column_value_at(column: Column, end: RangeEnd) -> Any:
    """Find the value nearest to the end that the column can hold within its range, or None."""
    for value in _walk_away_from(column, end):
        stored = as_stored(column, value)
        if stored is not None:
            return stored
    return None


def find_column_value_past(column: Column, end: RangeEnd) -> Any:
    """Find the value nearest to the end that the column's cells can hold beyond it, or None."""
    unbounded = replace(column, range=None, codes=())
    for value in _walk_away_from(column, end):
        stored = as_stored(unbounded, value)
        if stored is not None and end.excludes(stored):
            return stored
    return None


def _walk_away_from(column: Column, end: RangeEnd) -> Iterator[float]:
    """Yield values on both sides of the end, the nearest first.

    For an end of 90 in the format F6.2, they are 90, 90.01, 89.99, 90.02, 89.98, 90.05 and so on.
    """
    for step in _list_steps(column, end):
        for value in (end.value + step, end.value - step):
            yield round(value) if column.kind == INTEGER else value


def _list_steps(column: Column, end: RangeEnd) -> list[float]:
    """List ever larger steps. For the format F6.2 they are 0, 0.01, 0.02, 0.05, 0.1 ... 500."""
    cell = column.cell
    scale = abs(column.scale)
    if cell.letter in "ED":  # With an exponent, a digit's worth grows with the value.
        scale = abs(end.value) or 1
    decimals = 0 if cell.kind == INTEGER else cell.decimals

    steps: list[float] = [0]
    for power in range(-decimals, _LARGEST_POWER_OF_A_STEP + 1):
        steps += [scale * multiple * 10.0**power for multiple in _STEPS_IN_A_DECADE]
    return steps
