"""An integer times a power of ten, rounded exactly as `float()` rounds it."""

from fractions import Fraction
from functools import cache

import numpy as np

from ...base import Array, Mask
from .planes import POWERS_OF_TEN

_MOST_POWER = 270  # beyond it, the halves of a product could overflow or lose bits
_SPLITTER = 2.0**27 + 1


def scale_exactly(whole: Array, power: Array | int) -> tuple[Array, Mask | None]:
    """Return the values, and which are certain. None stands for all."""
    low, high = (power, power) if isinstance(power, int) else (power.min(), power.max())
    values = whole.astype(np.float64)
    if max(-low, high) >= len(POWERS_OF_TEN) or (whole.itemsize == 8 and whole.max() > 2**53):
        return _in_two_parts(whole, values, np.broadcast_to(power, len(whole)))
    # Both factors are exact, so the one operation rounds rightly.
    if high > 0:
        values *= POWERS_OF_TEN.take(np.asarray(power, np.intp), mode="clip")
    if low < 0:
        values /= POWERS_OF_TEN.take(-np.asarray(power, np.intp), mode="clip")
    return values, None


@cache
def _powers() -> tuple[Array, Array]:
    """Each power of ten as a double, and what that double lacks."""
    exact = [Fraction(10) ** power for power in range(-_MOST_POWER, _MOST_POWER + 1)]
    return np.array(exact, float), np.array([each - Fraction(float(each)) for each in exact], float)


def _halves(values: Array) -> tuple[Array, Array]:
    """Two parts of 26 bits, whose products with others like them are exact (Dekker, 1971)."""
    spread = values * _SPLITTER
    high = spread - (spread - values)
    return high, values - high


def _in_two_parts(whole: Array, values: Array, power: Array) -> tuple[Array, Mask]:
    """Work to some 100 bits. Only a result that close to a tie is left uncertain."""
    rest = (whole.astype(np.uint64) - values.astype(np.uint64)).view(np.int64).astype(np.float64)
    index = power.astype(np.intp) + _MOST_POWER
    factor, lack = (each.take(index, mode="clip") for each in _powers())
    (a, b), (c, d), product = _halves(values), _halves(factor), values * factor
    error = ((a * c - product) + a * d + b * c) + b * d + (values * lack + rest * factor)
    result = product + error
    left = error - (result - product)
    is_clear = result + left * (1 + 2.0**-30) == result
    return result, (is_clear & (np.abs(power) <= _MOST_POWER)) | (whole == 0)
