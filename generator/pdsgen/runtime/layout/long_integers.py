"""Integers with more digits than a double holds, and how to keep those digits."""

from fractions import Fraction

import numpy as np

from ..base import Array, Mask

LONG_INTEGER = 2**53
"""From this magnitude on, one double stands for several integers."""

_LOW_PART = 2**11  # without these lowest bits, an integer of 64 bits fits a double's 53


def flag_long(numbers: Array) -> Mask:
    return np.asarray(np.abs(numbers, dtype=np.float64) >= LONG_INTEGER)


def survives_as_double(integer: int) -> bool:
    """Say whether the nearest double is this integer, or at least prints as it, as 1e23 does."""
    try:
        double = float(integer)
    except OverflowError:
        return False
    return double == integer or Fraction(repr(double)) == integer


def scale_long_integers(integers: Array, scale: float, offset: float) -> Array:
    """Scale integers in two parts, so that their last digits survive an offset that cancels.

    With the offset 2**63, the integer 5 - 2**63 has the parts -2**63 and 5, which give 0 + 5.
    """
    low_parts = integers % _LOW_PART
    high_parts = (integers - low_parts).astype(np.float64)
    rounded_off_offset = float(Fraction(offset) - Fraction(float(offset)))
    scaled_high_parts = high_parts * scale + float(offset)
    scaled_low_parts = low_parts * float(scale) + rounded_off_offset
    return np.asarray(scaled_high_parts + scaled_low_parts)
