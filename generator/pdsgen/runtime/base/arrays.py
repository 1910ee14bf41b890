"""What marks a missing value in an array, and comparing arrays that have such values."""

from collections.abc import Sequence
from typing import Any, Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Bytes = NDArray[np.uint8]
Mask = NDArray[np.bool_]
T = TypeVar("T")


class SupportsArray(Protocol):
    def __array__(self) -> Array: ...


ColumnLike = SupportsArray | Sequence[T] | Sequence[Sequence[T]]
"""What a table takes for a column: an array, a pandas Series, or a list of values or of rows."""

NO_INTEGER = np.iinfo(np.int64).min
"""Lies under the mask of a missing integer, where zero would look like a measurement."""

NO_UNSIGNED = np.uint64(0xD1B7_5A0C_93E4_6F21)
"""The same for unsigned 64 bits. It is a random number, since real data do hold the round ones."""

NO_TIME = np.datetime64("NaT", "D")  # the coarsest unit of a column, so it changes none
_MISSING = {"f": np.nan, "i": NO_INTEGER, "u": NO_UNSIGNED, "M": NO_TIME, "U": "", "T": ""}

CHARACTER_BYTES = 4
"""The size of a character in an array of NumPy's `U` type."""

ANY_LENGTH_TEXT = np.dtypes.StringDType()
"""The type of text that would waste much memory if it were padded to one length."""


def missing_value(values: Array) -> Any:
    return _MISSING[values.dtype.kind]


def unmask(values: Array) -> Array:
    """The plain array, with missing values marked within it."""
    if type(values) is np.ndarray:
        return values
    return np.asarray(np.ma.filled(values, missing_value(values)))


def mask_missing(values: Array) -> Array:
    """The reverse of `unmasked`, for integers."""
    return np.ma.MaskedArray(values, is_missing(values), fill_value=missing_value(values))


def is_missing(values: Array) -> Mask:
    values = unmask(values)
    if values.dtype.kind in "UT":
        return np.zeros(values.shape, bool)
    if values.dtype.kind == "f":
        return np.isnan(values)
    if values.dtype.kind == "u":
        return np.asarray(values == NO_UNSIGNED)
    return np.asarray(values.view(np.int64) == NO_INTEGER)  # NaT has the same bits


def differs(new: Array, old: Array) -> Mask:
    """Which values differ. Missing ones are alike; 0.0 and -0.0 are not."""
    new, old = unmask(new), unmask(old)
    unequal = new != old
    if new.dtype.kind == "f":
        unequal |= np.signbit(new) != np.signbit(old)
    return np.asarray(np.where(is_missing(new), ~is_missing(old), unequal))


def to_list(values: Array) -> list[Any]:
    """Python values for text formats: None where missing, and times as ISO text."""
    plain = unmask(values)
    objects = (np.datetime_as_string(plain) if plain.dtype.kind == "M" else plain).astype(object)
    objects[is_missing(plain)] = None
    return list(objects.tolist())
