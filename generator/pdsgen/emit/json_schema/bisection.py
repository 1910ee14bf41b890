"""Finding the very last double for which a condition holds."""

import math
import struct
from collections.abc import Callable


def find_edge(holds: Callable[[float], bool], inside: float, toward: float) -> float:
    """Find the last double for which the condition holds, on the way from `inside` to `toward`.

    If the condition is "fits the format F4.1", the edge from 1 toward 1000 is the double just
    below 99.95. The search halves the count of doubles between, so it takes 64 steps at most.
    """
    if holds(toward):
        return toward
    good = _to_ordinal(inside)
    bad = _to_ordinal(toward)
    while abs(good - bad) > 1:
        middle = (good + bad) // 2
        if holds(_from_ordinal(middle)):
            good = middle
        else:
            bad = middle
    return _from_ordinal(good)


def _to_ordinal(value: float) -> int:
    """Return a double's place among all doubles, counted from zero.

    The bits of a positive double, read as an integer, are that place: the next double has 1 more.
    """
    magnitude = int.from_bytes(struct.pack("<d", abs(value)), "little")
    return -magnitude if value < 0 else magnitude


def _from_ordinal(ordinal: int) -> float:
    (magnitude,) = struct.unpack("<d", struct.pack("<q", abs(ordinal)))
    return math.copysign(magnitude, ordinal)
