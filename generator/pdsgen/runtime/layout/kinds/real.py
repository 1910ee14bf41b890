"""Reals, and their formats: F8.2 with a fixed point, and E10.3 or D23.16 with an exponent."""

import math
import re
from functools import cached_property
from typing import Any

import numpy as np

from ...base import Array, Mask, frozen
from ..cells import FormatSize, Kind, SpelledCell
from ..given import GivenValues, is_number
from ..long_integers import flag_long, survives_as_double

_FORMAT = re.compile(r"(?P<letter>[FED])(?P<width>[1-9]\d?)\.(?P<decimals>\d\d?)")
_ZERO = re.compile(rb" *[-+]?0+(?:\.0*)?")
_INFINITY = re.compile(rb" *[-+]?inf(?:inity)? *", re.IGNORECASE)
_WHOLE_NUMBER = re.compile(rb'[ "]*[-+]?0*(?P<digits>\d{1,309})(?:\.0*)?[ "]*')  # up to 1e308
_KEPT_BY_A_DOUBLE = "a number whose digits a double can hold"
# Fortran gives up the exponent's letter to make room for a third digit, as in 0.123+105.
_LETTERLESS_EXPONENT = rb"(?P<letterless>[-+]\d{3})"
_NEAR_THE_LARGEST = 1e307  # beyond it, a value may round to more than a double holds


class _Real(Kind):
    noun = "a number"
    is_number = True

    def convert(self, given: GivenValues, dtype: np.dtype[Any]) -> Array:
        if given.values.dtype == object:  # such as integers past 64 bits
            given.refuse_unless(is_number, self.noun)
            given.refuse_unless(_fits_a_double, _KEPT_BY_A_DOUBLE)
        elif given.values.dtype.kind in "iu":
            _refuse_rounded_integers(given)
        elif given.values.dtype.kind != "f":
            given.refuse(given.present, self.noun)
        return given.mark_missing(given.values.astype(dtype, copy=False))


def _fits_a_double(value: Any) -> bool:
    return isinstance(value, float | np.floating) or survives_as_double(int(value))


def _refuse_rounded_integers(given: GivenValues) -> None:
    is_long = flag_long(given.values) & given.present
    is_rounded = np.zeros(is_long.shape, bool)
    is_rounded[is_long] = [not _fits_a_double(value) for value in given.values[is_long]]
    given.refuse(is_rounded, _KEPT_BY_A_DOUBLE)


REAL = _Real("real")


@frozen
class RealCell(SpelledCell):
    kind = REAL

    @classmethod
    def measure_format(cls, format: str) -> FormatSize | None:
        match = _FORMAT.fullmatch(format)
        if not match:
            return None
        width = int(match["width"])
        decimals = int(match["decimals"])
        has_exponent = match["letter"] != "F"
        besides_decimals = "0.E+00" if has_exponent else "."
        if width < decimals + len(besides_decimals):
            raise ValueError(f"{format} has no room for {decimals} decimals")
        if has_exponent and not decimals:
            raise ValueError(f"{format} needs at least one decimal")
        return FormatSize(width, decimals)

    @property
    def has_exponent(self) -> bool:
        return self.letter != "F"

    @property
    def dtype(self) -> np.dtype[Any]:
        return np.dtype(np.float64)

    @property
    def data_type(self) -> str:
        return "ASCII_REAL"

    @property
    def expectation(self) -> str:
        if self.loose:
            return self.kind.noun
        article = "a" if self.letter == "D" else "an"
        return f"{article} {self.format} real"

    @cached_property
    def _grammar(self) -> re.Pattern[bytes]:
        if self.loose:  # such as 7, -.5 or 1.5D-3
            digits = rb"(?:\d+\.?\d*|\.\d+)"
            rest = rb"(?:[eEdD](?P<exponent>[-+]?\d+)|%s)? *" % _LETTERLESS_EXPONENT
        elif self.has_exponent:  # such as 1.234E+05
            digits = rb"\d?\.\d{%d}" % self.decimals
            letters = b"eE" if self.letter == "E" else b"dDeE"
            rest = rb"(?:[%s](?P<exponent>[-+]\d{2,3})|%s)" % (letters, _LETTERLESS_EXPONENT)
        else:
            # C leaves the point out of %6.0f, where Fortran writes it.
            digits = rb"\d*\.\d{%d}" % self.decimals if self.decimals else rb"\d+\.?"
            rest = b""
        return re.compile(rb" *(?P<mantissa>[-+]?%s)%s" % (digits, rest))

    def _value_of(self, match: re.Match[bytes]) -> float:
        parts = match.groupdict()
        exponent = parts.get("exponent") or parts.get("letterless") or b"0"
        value = float(match["mantissa"] + b"e" + exponent)
        if math.isinf(value):
            raise ValueError("too large for a double")
        return value

    def _decode_irregular(self, text: bytes) -> Any:
        if _ZERO.fullmatch(text):
            return float(text)  # the one number that means the same wherever its point is
        if self.loose and _INFINITY.fullmatch(text):
            return float(text)
        if text.strip(b" +-").isdigit():
            raise ValueError("without a decimal point the value is ambiguous")
        return super()._decode_irregular(text)

    def loses_digits(self, cell: bytes) -> bool:
        whole_number = _WHOLE_NUMBER.fullmatch(cell)
        return whole_number is not None and not survives_as_double(int(whole_number["digits"]))

    def spell(self, value: Any) -> str:
        if self.loose and math.isinf(value):
            return "Inf" if value > 0 else "-Inf"
        if not math.isfinite(value):
            raise ValueError("is not a finite number")
        number = float(value)
        text = self._spell_loosely(number) if self.loose else self._spell(number, self.decimals)
        if self.has_exponent and abs(number) > _NEAR_THE_LARGEST:
            try:
                self.decode(self.justify(text))
            except ValueError:
                raise ValueError("rounds to more than a double can hold") from None
        return text

    def _spell_loosely(self, value: float) -> str:
        """Keep every digit that there is room for, since any spelling is read."""
        text = self._spell(value, self.decimals)
        is_exact = len(text) <= self.room and self.decode(self.justify(text)) == value
        if not is_exact and len(repr(value)) <= self.room:
            return repr(value)
        decimals = self.decimals
        while len(text) > self.room and decimals > 0 and not self.has_exponent:
            decimals -= 1
            text = self._spell(value, decimals)
        return text

    def _spell(self, value: float, decimals: int) -> str:
        if not self.has_exponent:
            text = f"{value:#.{decimals}f}"
        elif self.exponent == "fortran":
            text = self._spell_as_fortran(value, decimals)
        elif self.exponent == "c-upper":
            text = f"{value:.{decimals}e}".replace("e", self.letter)
        else:
            text = f"{value:.{decimals}e}"
        if len(text) > self.room and decimals:
            text = re.sub(r"^(-?)0\.", r"\1.", text)  # 0.5 becomes .5, as in Fortran
        return text

    def _spell_as_fortran(self, value: float, decimals: int) -> str:
        """Put every digit after the point: 12.3 becomes 0.123E+02, where C has 1.23e+01."""
        mantissa, c_exponent = f"{abs(value):.{decimals - 1}e}".split("e")
        exponent = int(c_exponent) + 1 if value else 0
        letter = self.letter if abs(exponent) < 100 else ""
        sign = "-" if math.copysign(1, value) < 0 else ""
        return f"{sign}0.{mantissa.replace('.', '')}{letter}{exponent:+03d}"

    def may_print_as(self, values: Array, fill: Any) -> Mask:
        last_digit = 10.0**-self.decimals
        if self.has_exponent:
            # The digit's worth grows with the power of ten. In Fortran's 0.1E+03 for 100, that
            # power is ten times the value.
            last_digit *= 10 * abs(fill)
        return np.asarray((values >= fill - last_digit) & (values <= fill + last_digit))
