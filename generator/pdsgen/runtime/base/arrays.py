"""How an array shows that a value is missing, and how arrays with such values are compared.

Within the runtime no array is masked. A missing real is NaN, a missing time is NaT, and a missing
integer is one number that is set aside for it. Only users are given masked arrays.
"""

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
"""This lies under the mask of a missing integer, where zero would look like a measurement."""

NO_UNSIGNED = np.uint64(0xD1B7_5A0C_93E4_6F21)
"""This does the same for unsigned integers. It is random, as real data do hold round numbers."""

NO_TIME = np.datetime64("NaT", "D")
"""A missing time. It is in days, so that NumPy never makes an array's unit finer to hold it."""

# The keys are NumPy's letters for its families of types.
_MISSING_VALUES = {
    "f": np.nan,
    "i": NO_INTEGER,
    "u": NO_UNSIGNED,
    "M": NO_TIME,
    "U": "",  # text that is padded to one length
    "T": "",  # text of any length
}

CHARACTER_BYTES = 4
"""The size of a character in an array of NumPy's `U` type."""

ANY_LENGTH_TEXT = np.dtypes.StringDType()
"""The type of text that would waste much memory if it were padded to one length."""


def missing_value(values: Array) -> Any:
    """Return what stands for a missing value in an array of this type."""
    return _MISSING_VALUES[values.dtype.kind]


def unmask(values: Array) -> Array:
    """Return a plain array, which has its `missing_value` wherever this one is masked."""
    if type(values) is np.ndarray:
        return values
    return np.asarray(np.ma.filled(values, missing_value(values)))


def mask_missing(values: Array) -> Array:
    """Mask the missing values of an array of integers. This undoes `unmask`."""
    return np.ma.MaskedArray(values, is_missing(values), fill_value=missing_value(values))


def is_missing(values: Array) -> Mask:
    """Flag the missing values. Text is never missing, though it may be empty."""
    values = unmask(values)
    if values.dtype.kind in "UT":
        return np.zeros(values.shape, bool)
    if values.dtype.kind == "f":
        return np.isnan(values)
    if values.dtype.kind == "u":
        return np.asarray(values == NO_UNSIGNED)
    return np.asarray(values.view(np.int64) == NO_INTEGER)  # NaT has the same bits


def differs(new: Array, old: Array) -> Mask:
    """Flag the values that differ. Missing ones are alike; 0.0 and -0.0 are not."""
    new = unmask(new)
    old = unmask(old)
    unequal = new != old
    if new.dtype.kind == "f":
        unequal |= np.signbit(new) != np.signbit(old)
    return np.asarray(np.where(is_missing(new), ~is_missing(old), unequal))


def to_list(values: Array) -> list[Any]:
    """List the values as text formats need them: None where missing, and times as ISO text."""
    plain = unmask(values)
    if plain.dtype.kind == "M":
        objects = np.datetime_as_string(plain).astype(object)
    else:
        objects = plain.astype(object)
    objects[is_missing(plain)] = None
    return list(objects.tolist())
