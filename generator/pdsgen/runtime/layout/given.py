"""A column's values as a user gives them: in a list, an array or a Series, with some missing."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ..base import Array, Mask, frozen, missing_value
from .long_integers import LONG_INTEGER, flag_long


@frozen
class GivenValues:
    """An array of whatever type the values have, and which of them are missing."""

    values: Array
    absent: Mask | None = None
    """None where the values have no mask. They may still hold NaN or NaT."""

    @property
    def present(self) -> Mask:
        return np.ones(self.values.shape, bool) if self.absent is None else ~self.absent

    def refuse(self, wrong: Mask, expected: str) -> None:
        """Raise ValueError for the first value that is flagged as wrong, if there is one."""
        if wrong.any():
            row_index, *_ = np.argwhere(wrong)[0]
            value = self.values[wrong].item(0)  # as a Python object, which prints plainly
            raise ValueError(f"row {row_index + 1} holds {value!r}, expected {expected}")

    def refuse_unless(self, is_right: Callable[[Any], bool], expected: str) -> None:
        """Raise ValueError for the first value that fails a test."""
        self.refuse(~_flag(self.values, is_right), expected)

    def mark_missing(self, converted: Array) -> Array:
        """Mark the missing values within an array that was converted from these."""
        if self.absent is None or not self.absent.any():
            return converted
        return np.where(self.absent, missing_value(converted), converted)


def is_number(value: Any) -> bool:
    return isinstance(value, int | float | np.integer | np.floating) and type(value) is not bool


def gather_values(given: Any) -> GivenValues:
    """Make an array of the values, without letting NumPy change any to suit the others."""
    if isinstance(given, np.ma.MaskedArray):
        return GivenValues(np.asarray(given.data), np.ma.getmaskarray(given))
    if _has_pandas_type(given):
        given = given.astype(object)  # or pandas would make floats of integers
    values = np.asarray(given)
    if values.dtype.kind == "f" and not isinstance(given, np.ndarray) and flag_long(values).any():
        given = _list_exactly(given)
    if isinstance(given, list | tuple):
        if values.dtype.kind == "M":
            return GivenValues(np.array(given, object))  # or all would get the finest unit
        if values.dtype.kind == "f":
            values = np.array(given, object)  # or a NaN among integers would make floats of them
    return _gather_objects(values) if values.dtype == object else GivenValues(values)


def _has_pandas_type(given: Any) -> bool:
    """Say whether it is a pandas column of a type that NumPy lacks, such as Int64."""
    return hasattr(given, "isna") and not isinstance(getattr(given, "dtype", None), np.dtype)


def _list_exactly(given: Any) -> Any:
    """List a column of Arrow or Polars, which give NumPy floats for integers beside a null."""
    if hasattr(given, "to_pylist"):
        return given.to_pylist()
    if hasattr(given, "to_list"):
        return given.to_list()
    return given


def _gather_objects(objects: Array) -> GivenValues:
    """Set the missing objects apart, and give the others the NumPy type that they share."""
    absent = _flag(objects, _is_nothing)
    present_values = objects[~absent].tolist()
    if any(isinstance(value, np.datetime64) for value in present_values):
        return GivenValues(objects, absent)
    typed = np.array(present_values)
    if typed.dtype.kind == "f" and any(map(_would_be_rounded, present_values)):
        typed = np.array(present_values, object)
    _refuse_mixed_types(objects, present_values, typed.dtype)
    values = np.zeros(objects.shape, typed.dtype)
    values[~absent] = typed
    return GivenValues(values, absent)


def _refuse_mixed_types(objects: Array, present_values: list[Any], shared: np.dtype[Any]) -> None:
    """Refuse True among numbers, and a number among texts, which NumPy would quietly convert."""
    if shared.kind in "fiu":
        refused_types: tuple[type, ...] = (bool,)
    elif shared.kind == "U":
        refused_types = (int, float)
    else:
        return
    present_types = set(map(type, present_values))
    if any(issubclass(present_type, refused_types) for present_type in present_types):
        expected = "a value of the same type as the others"
        given = GivenValues(objects)
        given.refuse_unless(lambda value: not isinstance(value, refused_types), expected)


def _flag(values: Array, test: Callable[[Any], bool]) -> Mask:
    return np.array([test(value) for value in values.flat], bool).reshape(values.shape)


def _is_nothing(value: Any) -> bool:
    is_nan = isinstance(value, float) and math.isnan(value)
    is_missing_in_pandas = type(value).__name__ in ("NAType", "NaTType")
    return value is None or value is np.ma.masked or is_nan or is_missing_in_pandas


def _would_be_rounded(value: Any) -> bool:
    return isinstance(value, int | np.integer) and abs(int(value)) >= LONG_INTEGER
