"""Proposes the stored values of a column: ordinary ones, and those that a codec may get wrong.

Each kind of value has a subclass of `Chooser`. Whatever it proposes keeps the column's range,
fits its cell, and is no fill.
"""

import math
import string
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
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
from .plain_cells import OddCell, count_bits, round_real, spell_cell

_SURE_DIGITS = 15  # that a double always keeps
_SURE_INTEGER = LONG_INTEGER // 8  # scaling leaves it well short of losing a digit
_UNEVEN_SHARE = Fraction(0x6F5E4D3C2B1A0987, 2**63)
"""This share of the highest number is a long one whose digits and bytes differ from each other."""
_LONGEST_TEXT = 200
_ORDINARY_TEXT = 4


def compute_value(column: Column, stored: Any) -> Any:
    """Return what a stored value means, or None if it stands for a missing one."""
    if isinstance(stored, OddCell):
        return None if stored.stored is None else compute_value(column, stored.stored)
    if column.cell.kind == TEXT:
        return stored
    if isinstance(stored, str) or stored in column.fills:
        return None
    if not column.is_scaled:
        return stored
    if column.cell.kind == INTEGER and abs(stored) >= LONG_INTEGER:
        return float(stored * Fraction(column.scale) + Fraction(column.offset))
    return float(stored) * column.scale + column.offset


def list_missing_marks(column: Column) -> list[Any]:
    """List the fills and words that stand for a missing value. A write uses the first."""
    if column.cell.kind == TEXT:
        return []
    if column.is_binary:
        return list(column.fills)
    words = [word for word in column.missing if len(word) <= column.cell.room]
    return [*column.fills, *words]


def list_cells_only_read(column: Column) -> list[Any]:
    """List what is read but never written: further fills and words, and odd spellings."""
    cells = list_missing_marks(column)[1:]
    if column.impossible_times and "T" in column.format:
        midnight = cut_time(column, SAMPLE_TIME.astype("M8[D]"))
        text = spell_cell(column, midnight).decode().strip(' "').replace("T00", "T24")
        next_midnight = midnight + np.timedelta64(1, "D")
        cells.append(OddCell(text, next_midnight if column.impossible_times == "carry" else None))
    # Every delimited number is loose, so there it would tell nothing.
    is_loose_number = column.loose and column.cell.kind.is_number and not column.field
    if is_loose_number and not column.is_binary and "7" not in column.missing:
        cells.append(OddCell("7".ljust(column.cell.room), 7))
    return cells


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
        fitting = [self._make_fit(proposal) for proposal in self._propose_special()]
        return list(dict.fromkeys(stored for stored in fitting if stored is not None))

    @abstractmethod
    def _propose_special(self) -> Iterable[Any]: ...

    @abstractmethod
    def _round(self, proposal: Any) -> Any:
        """Return a value near the proposal that the format holds exactly."""

    def _make_fit(self, proposal: Any) -> Any:
        stored = self._round(proposal)
        return stored if self._is_allowed(stored) else None

    def _is_allowed(self, stored: Any) -> bool:
        cell = spell_cell(self.column, stored)
        is_word = cell.strip(b' "').decode("latin-1").upper() in self.column.missing
        return (
            len(cell) == self.column.cell.width and not is_word and stored not in self.column.fills
        )


class _NumberChooser(Chooser):
    def __init__(self, column: Column, variety: int) -> None:
        super().__init__(column, variety)
        low, high = self._find_limits()
        least, greatest = column.range or (None, None)
        if column.scale < 0:
            least, greatest = greatest, least
        self.low = low if least is None else max(low, self._unscale(least))
        self.high = high if greatest is None else min(high, self._unscale(greatest))
        self._start, self._stop = self._find_ordinary_span()
        self._step_count = math.floor((self._stop - self._start) / self._step)
        self._stored_by_steps: dict[int, Any] = {}

    @abstractmethod
    def _find_limits(self) -> tuple[Fraction, Fraction]:
        """Return the lowest and the highest number that the format stores."""

    @property
    @abstractmethod
    def _step(self) -> Fraction:
        """The distance between two ordinary values."""

    def _unscale(self, value: float) -> Fraction:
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
            return self._make_fit(self._start + (self._stop - self._start) * share)
        steps = math.floor(random.random() * (self._step_count + 1))
        # An array draws the same numbers again and again, and fitting one is slow.
        if steps not in self._stored_by_steps:
            self._stored_by_steps[steps] = self._make_fit(self._start + self._step * steps)
        return self._stored_by_steps[steps]

    def _propose_special(self) -> Iterable[Fraction]:
        return [Fraction(0), -3 * self._step, self.high * _UNEVEN_SHARE, self.low, self.high]

    def _make_fit(self, proposal: Fraction) -> Any:
        """If a number is not allowed, try its neighbours. An extreme is often a fill."""
        for nearby in self._propose_nearby(proposal):
            if self.low <= nearby <= self.high:
                stored = super()._make_fit(nearby)
                if stored is not None:
                    return stored
        return None

    def _propose_nearby(self, number: Fraction) -> Iterator[Fraction]:
        yield number
        yield number - self._step
        yield number + self._step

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
            centres = [self._unscale(0)] if column.scale == 1 else [self._unscale(0), Fraction(0)]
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
        return masked - (1 << count_bits(self.column)) if number < 0 else masked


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
        low = -self._make_nines(whole_digits - len("-")) if whole_digits else Fraction(0)
        return low, self._make_nines(whole_digits)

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
        return round_real(self.column, float(proposal)) or 0.0  # and never -0.0

    def _is_allowed(self, stored: float) -> bool:
        if not super()._is_allowed(stored):
            return False
        column = self.column
        if not column.is_scaled:
            return True
        # A write undoes the scaling, which must lead back to the same bytes.
        unscaled = (compute_value(column, stored) - column.offset) / column.scale
        low, high = self._find_limits()
        return low <= unscaled <= high and spell_cell(column, unscaled) == spell_cell(
            column, stored
        )


class _TimeChooser(Chooser):
    def draw_ordinary(self, random: Random) -> Any:
        days = np.timedelta64(math.floor(random.random() * self.variety), "D")
        part_of_day = np.timedelta64(math.floor(random.random() * 86_400e9), "ns")
        return self._make_fit(SAMPLE_TIME + days + part_of_day)

    def _propose_special(self) -> Iterable[np.datetime64]:
        first_day, last_day = FIRST_DAY, LAST_DAY
        if self.column.cell.dtype == "M8[ns]":  # which reaches no further
            first_day, last_day = np.datetime64("1678-01-01"), np.datetime64("2261-12-31")
        leap_day = np.datetime64("2004-02-29")
        day_366 = np.datetime64("2004-12-31")
        return [leap_day, self._find_end(day_366), first_day, self._find_end(last_day)]

    def _find_end(self, day: np.datetime64) -> Any:
        """Return the last moment of a day."""
        next_day = day + np.timedelta64(1, "D")
        unit, _ = np.datetime_data(self.column.cell.dtype)
        return next_day - np.ones((), f"m8[{unit}]")

    def _round(self, proposal: np.datetime64) -> Any:
        return cut_time(self.column, proposal)


def cut_time(column: Column, time: Any) -> Any:
    """Drop the digits of a time that the column's format lacks."""
    cell = column.cell
    if "SS" not in column.format:
        return time.astype("M8[m]").astype(cell.dtype)
    time = time.astype(cell.dtype)
    fraction = time - time.astype("M8[s]")
    last_digit = np.timedelta64(10 ** (9 - cell.decimals), "ns")
    return time - (fraction % last_digit).astype(fraction.dtype)


class _TextChooser(Chooser):
    def draw_ordinary(self, random: Random) -> Any:
        letters = string.ascii_uppercase
        picks = [math.floor(random.random() * len(letters)) for _ in range(_ORDINARY_TEXT)]
        return self._make_fit("".join(letters[pick] for pick in picks))

    def _propose_special(self) -> Iterable[str]:
        longest = (string.ascii_letters + string.digits) * _LONGEST_TEXT
        # Only a delimited field has a way to hold a quotation mark for certain.
        with_delimiters = 'a,"b"; c|d' if self.column.field else "a, b;c|d"
        return ["", with_delimiters, longest[:_LONGEST_TEXT]]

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
