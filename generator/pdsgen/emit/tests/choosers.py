"""Proposes the stored values of a column: ordinary ones, and those that a codec may get wrong.

Each kind of value has a subclass of `Chooser`. Whatever it proposes keeps the column's range,
fits its cell, and is no fill.
"""

import math
import string
from abc import ABC, abstractmethod
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from random import Random
from typing import Any

import numpy as np

from ...runtime.layout import (
    FIRST_DAY,
    INTEGER,
    LAST_DAY,
    LONG_INTEGER,
    REAL,
    TEXT,
    TIME,
    BinaryNumber,
    Column,
)
from ...spec.sample_values import SAMPLE_TIME
from .plain_cells import count_bits, round_real, spell_cell
from .stored_values import compute_value, cut_time

_SURE_DIGITS = 15
"""A double always keeps so many decimal digits."""
_SURE_INTEGER = LONG_INTEGER // 8
"""An integer up to this size is well short of losing a digit when it is scaled."""
_UNEVEN_SHARE = Fraction(0x6F5E4D3C2B1A0987, 2**63)
"""Times a format's highest number, this gives one whose digits and bytes are not all alike."""
_LONGEST_TEXT_LENGTH = 200
_ORDINARY_TEXT_LENGTH = 4
_NANOSECONDS_IN_A_DAY = 86_400e9


class Chooser(ABC):
    """Chooses for one column. Ordinary values are drawn from about `variety` small ones."""

    def __init__(self, column: Column, variety: int) -> None:
        self.column = column
        self.variety = variety

    @abstractmethod
    def draw_ordinary(self, random: Random) -> Any:
        """Return a value that most other formats would hold too, or None if this draw failed."""

    def list_special(self) -> list[Any]:
        """List the values that are most often read wrongly. The extremes come last."""
        special = []
        for proposal in self._propose_special():
            stored = self._round_if_allowed(proposal)
            if stored is not None and stored not in special:
                special.append(stored)
        return special

    @abstractmethod
    def _propose_special(self) -> Iterable[Any]:
        """Propose awkward values, which need not be allowed in this column."""

    @abstractmethod
    def _round(self, proposal: Any) -> Any:
        """Return a value near the proposal that the format holds exactly."""

    def _round_if_allowed(self, proposal: Any) -> Any:
        """Round a proposal to the format. Return None if the column does not allow the result."""
        stored = self._round(proposal)
        return stored if self._is_allowed(stored) else None

    def _is_allowed(self, stored: Any) -> bool:
        cell = spell_cell(self.column, stored)
        fits_cell = len(cell) == self.column.cell.width
        is_word = cell.strip(b' "').decode("latin-1").upper() in self.column.missing
        return fits_cell and not is_word and stored not in self.column.fills


class _NumberChooser(Chooser):
    """Works in exact fractions. `low` and `high` bound the stored numbers that are allowed."""

    def __init__(self, column: Column, variety: int) -> None:
        super().__init__(column, variety)
        low, high = self._find_limits()
        least, greatest = column.range or (None, None)
        if column.scale < 0:
            least, greatest = greatest, least
        self.low = low if least is None else max(low, self._unscale(least))
        self.high = high if greatest is None else min(high, self._unscale(greatest))
        self._ordinary_low, self._ordinary_high = self._find_ordinary_span()
        self._ordinary_width = self._ordinary_high - self._ordinary_low
        self._step_count = math.floor(self._ordinary_width / self._step)
        self._stored_by_steps: dict[int, Any] = {}

    @abstractmethod
    def _find_limits(self) -> tuple[Fraction, Fraction]:
        """Return the lowest and the highest number that the format stores."""

    @property
    @abstractmethod
    def _step(self) -> Fraction:
        """The distance between two ordinary values."""

    def _unscale(self, value: float) -> Fraction:
        """Return the stored number that means a value. The largest double stands for infinity."""
        if math.isinf(value):
            value = math.nextafter(value, 0)
        return (Fraction(value) - Fraction(self.column.offset)) / Fraction(self.column.scale)

    def _find_ordinary_span(self) -> tuple[Fraction, Fraction]:
        """Span the allowed numbers that are nearest to zero, and positive if possible."""
        reach = self.variety * self._step
        start = max(self.low, min(self._step, self.high - reach))
        if start < 0 < self.high:
            start = Fraction(0)
        return start, min(self.high, start + reach)

    def draw_ordinary(self, random: Random) -> Any:
        if self._step_count < 1:  # the range is narrower than a step
            share = Fraction(random.random())
            return self._round_if_allowed(self._ordinary_low + self._ordinary_width * share)
        steps = math.floor(random.random() * (self._step_count + 1))
        # An array draws the same numbers again and again, and rounding one is slow.
        if steps not in self._stored_by_steps:
            proposal = self._ordinary_low + self._step * steps
            self._stored_by_steps[steps] = self._round_if_allowed(proposal)
        return self._stored_by_steps[steps]

    def _propose_special(self) -> Iterable[Fraction]:
        small_negative = -3 * self._step
        long_and_uneven = self.high * _UNEVEN_SHARE
        return [Fraction(0), small_negative, long_and_uneven, self.low, self.high]

    def _round_if_allowed(self, proposal: Fraction) -> Any:
        """If a number is not allowed, try its neighbours. An extreme is often a fill."""
        for nearby in (proposal, proposal - self._step, proposal + self._step):
            if self.low <= nearby <= self.high:
                stored = super()._round_if_allowed(nearby)
                if stored is not None:
                    return stored
        return None

    def _is_allowed(self, stored: Any) -> bool:
        if not super()._is_allowed(stored):
            return False
        value = compute_value(self.column, stored)
        least, greatest = self.column.range or (None, None)
        is_too_low = least is not None and value < least
        is_too_high = greatest is not None and value > greatest
        return math.isfinite(value) and not is_too_low and not is_too_high


class _IntegerChooser(_NumberChooser):
    def _find_limits(self) -> tuple[Fraction, Fraction]:
        column = self.column
        cell = column.cell
        if isinstance(cell, BinaryNumber):
            low, high = cell.limits
        else:
            has_room_for_sign = cell.room > max(cell.decimals, 1)
            low = 1 - 10 ** (cell.room - 1) if has_room_for_sign else 0
            high = min(10**cell.room - 1, 2**63 - 1)
        low = max(low, 1 - 2**63)  # the lowest integer of 64 bits reads as missing
        if column.is_scaled:
            # Both the stored number and the value must keep their last digit as doubles.
            # So stay near the number that means 0 and, if it is multiplied, near 0 as well.
            centres = [self._unscale(0)]
            if column.scale != 1:
                centres.append(Fraction(0))
            low = max(low, math.ceil(max(centres)) - _SURE_INTEGER)
            high = min(high, math.floor(min(centres)) + _SURE_INTEGER)
        return Fraction(low), Fraction(high)

    @cached_property
    def _step(self) -> Fraction:
        mask = self.column.mask or 1
        lowest_bit = mask & -mask
        return Fraction(lowest_bit)

    def _round(self, proposal: Fraction) -> int:
        number = round(proposal)
        if not self.column.mask:
            return number
        masked = number & self.column.mask
        if number < 0:
            return masked - (1 << count_bits(self.column))  # the mask has cleared the sign
        return masked


class _RealChooser(_NumberChooser):
    def _find_limits(self) -> tuple[Fraction, Fraction]:
        cell = self.column.cell
        if isinstance(cell, BinaryNumber):
            high = Fraction(cell.limits.high)
            return -high, high
        if cell.letter != "F":
            nines = min(cell.decimals, _SURE_DIGITS)
            high = (1 - Fraction(1, 10**nines)) * 10**99  # with an exponent of two digits
            return -high, high
        whole_digits = cell.room - cell.decimals - len(".")
        high = self._make_nines(whole_digits)
        if not whole_digits:  # and so no room for a sign
            return Fraction(0), high
        return -self._make_nines(whole_digits - len("-")), high

    def _make_nines(self, whole_digits: int) -> Fraction:
        """Return a number such as 999.99, with no more nines than a double keeps."""
        whole_digits = min(whole_digits, _SURE_DIGITS)
        decimals = min(self.column.cell.decimals, _SURE_DIGITS - whole_digits)
        return Fraction(10**whole_digits) - Fraction(1, 10**decimals)

    @cached_property
    def _step(self) -> Fraction:
        cell = self.column.cell
        if self.column.is_binary:
            return Fraction(1, 8)
        return Fraction(1, 10 ** min(cell.decimals, 2))

    def _propose_special(self) -> Iterable[Fraction]:
        cell = self.column.cell
        tiny = Fraction(1, 10**cell.decimals) if cell.letter == "F" else Fraction(1, 10**30)
        return [tiny, *super()._propose_special()]

    def _round(self, proposal: Fraction) -> float:
        rounded = round_real(self.column, float(proposal))
        return 0.0 if rounded == 0 else rounded  # never -0.0

    def _is_allowed(self, stored: float) -> bool:
        if not super()._is_allowed(stored):
            return False
        column = self.column
        if not column.is_scaled:
            return True
        # A write undoes the scaling, which must lead back to the same bytes.
        unscaled = (compute_value(column, stored) - column.offset) / column.scale
        low, high = self._find_limits()
        if not low <= unscaled <= high:
            return False
        return spell_cell(column, unscaled) == spell_cell(column, stored)


class _TimeChooser(Chooser):
    def draw_ordinary(self, random: Random) -> Any:
        days = np.timedelta64(math.floor(random.random() * self.variety), "D")
        part_of_day = np.timedelta64(math.floor(random.random() * _NANOSECONDS_IN_A_DAY), "ns")
        return self._round_if_allowed(SAMPLE_TIME + days + part_of_day)

    def _propose_special(self) -> Iterable[np.datetime64]:
        first_day, last_day = FIRST_DAY, LAST_DAY
        if self.column.cell.dtype == "M8[ns]":  # which reaches no further
            first_day, last_day = np.datetime64("1678-01-01"), np.datetime64("2261-12-31")
        leap_day = np.datetime64("2004-02-29")
        day_366 = np.datetime64("2004-12-31")
        end_of_leap_year = self._find_last_moment(day_366)
        return [leap_day, end_of_leap_year, first_day, self._find_last_moment(last_day)]

    def _find_last_moment(self, day: np.datetime64) -> Any:
        next_day = day + np.timedelta64(1, "D")
        unit, _ = np.datetime_data(self.column.cell.dtype)
        one_tick = np.ones((), f"m8[{unit}]")
        return next_day - one_tick

    def _round(self, proposal: np.datetime64) -> Any:
        return cut_time(self.column, proposal)


class _TextChooser(Chooser):
    def draw_ordinary(self, random: Random) -> Any:
        letters = string.ascii_uppercase
        text = ""
        for _ in range(_ORDINARY_TEXT_LENGTH):
            text += letters[math.floor(random.random() * len(letters))]
        return self._round_if_allowed(text)

    def _propose_special(self) -> Iterable[str]:
        longest = (string.ascii_letters + string.digits) * _LONGEST_TEXT_LENGTH
        # Only a delimited field has a way to hold a quotation mark for certain.
        with_delimiters = 'a,"b"; c|d' if self.column.field else "a, b;c|d"
        return ["", with_delimiters, longest[:_LONGEST_TEXT_LENGTH]]

    def _round(self, proposal: str) -> str:
        return proposal[: self.column.cell.room].strip()


_CHOOSERS: dict[str, type[Chooser]] = {
    INTEGER: _IntegerChooser,
    REAL: _RealChooser,
    TIME: _TimeChooser,
    TEXT: _TextChooser,
}


def make_chooser(column: Column, variety: int) -> Chooser:
    return _CHOOSERS[column.cell.kind](column, variety)
