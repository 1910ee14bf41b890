"""Integers, and their format: I6, or I6.3 for at least three digits."""

import re
from functools import cached_property
from typing import Any

import numpy as np

from ...base import Array, frozen
from ..cells import FormatSize, Kind, SpelledCell
from ..given import GivenValues, is_number

_FORMAT = re.compile(r"I(?P<width>[1-9]\d?)(?:\.(?P<digits>\d\d?))?")
_NOT_A_LONG_FLOAT = "an integer, since so large a float may have lost digits"


class _Integer(Kind):
    noun = "an integer"
    is_number = True

    def convert(self, given: GivenValues, dtype: np.dtype[Any]) -> Array:
        low = int(np.iinfo(dtype).min)
        high = int(np.iinfo(dtype).max)
        expected = "an unsigned integer of 64 bits" if low == 0 else "an integer of 64 bits"
        values = given.values

        def fits(value: Any) -> bool:
            return is_number(value) and low <= value <= high and value % 1 == 0

        if values.dtype == object:
            given.refuse_unless(fits, expected)
            given.refuse_unless(_has_sure_digits, _NOT_A_LONG_FLOAT)
        elif values.dtype.kind not in "fiu":
            given.refuse(given.present, expected)
        elif values.dtype.kind != dtype.kind:  # floats, or integers of the other signedness
            present = given.present & ~np.isnan(values)
            # As a float, `high` would round up, and `high + 1` is exact.
            wrong = (values < low) | (values >= high + 1)
            if values.dtype.kind == "f":
                wrong |= values != np.floor(values)
            given.refuse(present & wrong, expected)
            if values.dtype.kind == "f":
                given.refuse(present & _skips_integers(values), _NOT_A_LONG_FLOAT)
            given = GivenValues(np.where(present, values, 0), ~present)
        return given.mark_missing(given.values.astype(dtype, copy=False))


def _has_sure_digits(value: Any) -> bool:
    return isinstance(value, int | np.integer) or not _skips_integers(value)


def _skips_integers(floats: Any) -> Any:
    """Flag the floats that are so large that the next float is more than 1 away."""
    with np.errstate(all="ignore"):  # NaN has no next float
        return np.spacing(np.abs(floats)) > 1


INTEGER = _Integer("integer")


@frozen
class IntegerCell(SpelledCell):
    kind = INTEGER

    @classmethod
    def measure_format(cls, format: str) -> FormatSize | None:
        match = _FORMAT.fullmatch(format)
        if not match:
            return None
        width = int(match["width"])
        digits = int(match["digits"] or 0)
        if width < digits:
            raise ValueError(f"{format} has no room for {digits} digits")
        return FormatSize(width, digits)

    @property
    def dtype(self) -> np.dtype[Any]:
        return np.dtype(np.int64)

    @property
    def data_type(self) -> str:
        return "ASCII_INTEGER"

    @property
    def expectation(self) -> str:
        return self.kind.noun if self.loose else f"an {self.format} integer"

    @cached_property
    def _grammar(self) -> re.Pattern[bytes]:
        return re.compile(rb" *[-+]?\d+ *" if self.loose else rb" *[-+]?\d+")

    def _value_of(self, match: re.Match[bytes]) -> int:
        value = int(match[0])
        if abs(value) >= 2**63:  # which leaves out the lowest integer, as that marks a missing one
            raise ValueError("too large for 64 bits")
        return value

    def spell(self, value: Any) -> str:
        digits = str(abs(int(value))).zfill(self.decimals)
        return f"-{digits}" if value < 0 else digits
