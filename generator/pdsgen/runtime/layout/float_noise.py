"""Tells a value that was rounded from one that floating-point arithmetic has merely blurred."""

from typing import Any

import numpy as np

from ..base import Array
from .columns import Column
from .unit_conversion import UnitConversion, require_conversion

_DOUBLE_NOISE = 4e-15
"""The relative error of a few sums and products of doubles, with some room to spare."""

SINGLE_NOISE = 2.0**-23
"""The relative step between two reals of four bytes, where it is largest."""


def estimate_noise(conversion: UnitConversion, converted: Any) -> Any:
    """Bound the error that arithmetic leaves in a converted value, or in an array of them.

    The error follows the largest term, and not the result. 273.16 K is 0.01 degC, but with the
    error of a number near 273.
    """
    return _DOUBLE_NOISE * (np.abs(converted) + abs(float(conversion.offset)))


def estimate_column_noise(old: Column, new: Column, converted: Array) -> Array:
    """Bound the error in a column's converted values, with that of both revisions' scaling."""
    conversion = require_conversion(old, new)
    scaling_offsets = abs(old.offset * float(conversion.factor)) + abs(new.offset)
    noise: Array = estimate_noise(conversion, converted) + _DOUBLE_NOISE * scaling_offsets
    return noise
