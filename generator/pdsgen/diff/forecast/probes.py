"""Proposes the values that another revision is most likely to refuse. The plainest come first.

A proposal need not suit its column or keyword, as the caller keeps only those that do.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from ...runtime.layout import (
    INTEGER,
    REAL,
    TEXT,
    TIME,
    BinaryNumber,
    Cell,
    Column,
    Keyword,
    Range,
    RevisionMark,
    convert_array,
    spelled_cell,
)

_PLAIN_NUMBERS = (1, 1.5, 0, -1, 100, 10**4, 10**9)
_SMALL_STEPS = (0.25, 0.01, 0.0001)
_PLAIN_LIST = (1, 2)
_LARGE_NUMBERS = (10**15, -(10**15))
_NUMBERS_WITH_LONG_EXPONENTS = (1e99, -1e99, 1e300, -1e300)
_EARLY_AND_LATE_TIMES = (np.datetime64("1900-01-01"), np.datetime64("2200-01-01"))
_LENGTH_OF_A_LONG_TEXT = 256


def propose_column_values(old: Column, new: Column) -> Iterator[Any]:
    """Propose values for a column of the old revision. None stands for a missing one."""
    yield from (code for code, _ in old.codes)
    if old.kind.is_number:
        yield from _PLAIN_NUMBERS
        yield from _list_ends(old.range)
    elif old.kind == TEXT:
        yield "X"
    yield from (_scale(old, stored) for stored in _propose_extremes(old.cell))
    yield None

    # A value may land on a fill, a code or an end of the new range, as it is or once converted.
    landmarks = [_scale(new, stored) for stored in (*new.fills, *dict(new.codes))]
    for value in (*landmarks, *_list_ends(new.range)):
        yield value
        yield from _propose_neighbours(new, value)
        with suppress(ValueError):
            yield convert_array(new, old, np.array([value]))[0]


def propose_keyword_values(keyword: Keyword, marks: Iterable[RevisionMark]) -> Iterator[Any]:
    """Propose values for a keyword. `marks` are those that either revision puts on it."""
    yield keyword.constant
    yield from keyword.one_of
    yield from (value for _, value in keyword.codes)
    yield from _list_ends(keyword.range)
    for mark in marks:
        yield from mark.one_of
        yield from mark.none_of
        yield from _list_ends((mark.start, mark.before))

    if keyword.type == TIME:
        yield from _EARLY_AND_LATE_TIMES
        return
    if keyword.format:
        yield from _propose_extremes(spelled_cell(keyword.format))
    if keyword.type == TEXT:
        yield "X"
        yield "A/B"  # which a file name cannot hold
        yield "X" * (keyword.max_length or _LENGTH_OF_A_LONG_TEXT)
    elif keyword.type in (INTEGER, REAL):
        yield from _PLAIN_NUMBERS
        yield from _LARGE_NUMBERS
    else:
        yield _PLAIN_LIST


def _propose_neighbours(column: Column, value: Any) -> Iterator[Any]:
    """Propose values so near to this one that a coarser format may round them to it."""
    if column.kind == TIME:
        yield from (value + np.timedelta64(1, unit) for unit in ("h", "s", "ms"))
    elif column.kind.is_number:
        yield from (value + step for step in _SMALL_STEPS)


def _list_ends(bounds: Range | None) -> list[Any]:
    return [end for end in bounds or () if end is not None]


def _scale(column: Column, stored: Any) -> Any:
    return stored * column.scale + column.offset if column.is_scaled else stored


def _propose_extremes(cell: Cell) -> Iterator[Any]:
    """Propose the most that a cell stores. A number has its neighbour too, in case it is a fill."""
    if cell.kind == TEXT:
        yield "X" * cell.room
    elif cell.kind == TIME:
        yield from _EARLY_AND_LATE_TIMES
    elif isinstance(cell, BinaryNumber):
        low, high = cell.limits
        yield from (high, low, high - 1, low + 1)
    else:
        yield from _propose_spelled_extremes(cell)


def _propose_spelled_extremes(cell: Cell) -> Iterator[float]:
    """Propose rows of nines: 999.99 and -99.99 for F6.2, and 998.99 and -98.99 beside them."""
    if cell.kind == INTEGER:
        digits = min(cell.room, len(str(2**63)) - 1)  # more would not fit in 64 bits
        digits_after_a_sign = min(cell.room - 1, digits)
        last_digit: float = 1
    else:
        digits = cell.room - cell.decimals - len(".")
        digits_after_a_sign = digits - 1
        last_digit = 10.0**-cell.decimals
    high = 10**digits - last_digit
    low = -(10**digits_after_a_sign - last_digit)
    yield from (high, low, high - 1, low + 1)
    if cell.kind == REAL:
        yield from (high / 2, low / 2)  # a double may round a long row of nines up, and out
        yield from _NUMBERS_WITH_LONG_EXPONENTS
