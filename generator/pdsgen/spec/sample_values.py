"""Values to try in a sample where the spec gives no example. The plainest come first."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..runtime.layout import Range, RevisionMark

SAMPLE_TIME = np.datetime64("2000-01-02T03:04:05")

_PLAIN_NUMBERS = (1.5, 2.5, 3.5, 1, 2, 3, 4, 0.1, 0.2, 0.3, 0.4)
_FRACTIONS_OF_A_RANGE = (0.25, 0.5, 0.75)
_STEPS_FROM_AN_END = (0, 1, 2, -1, -2)
_ROOM_FOR_ROWS = np.timedelta64(7, "D")
"""A sample begins this long before its revision ends, so that all of its rows lie within that."""


def propose_numbers(bounds: Range | None) -> Iterator[float]:
    """Propose plain numbers, and then some from within a range and from near its ends."""
    yield from _PLAIN_NUMBERS
    low, high = bounds or (None, None)
    if low is not None and high is not None:
        for fraction in _FRACTIONS_OF_A_RANGE:
            yield low + (high - low) * fraction
    for end in (low, high):
        if end is not None:
            yield from (end + step for step in _STEPS_FROM_AN_END)
    yield 0


def propose_marked_values(mark: RevisionMark) -> list[Any]:
    """Propose values that a revision's mark allows."""
    values = list(mark.one_of)
    if mark.start is not None:
        values.append(mark.start)
    elif isinstance(mark.before, np.datetime64):
        values.append(mark.before - _ROOM_FOR_ROWS)
    elif mark.before is not None:
        values.append(mark.before - 1)
    return values
