"""The fast way to write: a column's digits, by integer arithmetic on whole arrays.

A value is scaled by one exact power of ten, so the result is within half a unit in its last
place. Only a result that close to a tie could round the wrong way, and it is left to the plain
path. Each function fills `out`, and returns a mask of the cells that it is sure of.
"""

import re

import numpy as np

from ...base import DIGITS, Array, Bytes, Mask
from ...layout import Cell
from .planes import POWERS_OF_TEN, as_column

_MOST_DIGITS = 15
_ZERO, _BLANK, _MINUS, _PLUS = (np.uint8(ord(char)) for char in "0 -+")


def encode_all(cell: Cell, values: Array, out: Bytes) -> Mask:
    if cell.quoted:
        out[0] = out[-1] = ord('"')
        out = out[1:-1]
    with np.errstate(all="ignore"):  # what overflows is not among the sure cells
        if cell.kind == "text":
            return _text(values, out)
        if cell.kind == "time":
            return _times(cell, values, out)
        if cell.decimals >= _MOST_DIGITS:
            return np.zeros(len(values), bool)
        if cell.kind == "integer":
            return _integers(cell, values, out)
        return _fixed(cell, values, out) if cell.letter == "F" else _scientific(cell, values, out)


def _text(values: Array, out: Bytes) -> Mask:
    room = len(out)
    sure = (np.strings.str_len(values) <= room) & (np.strings.strip(values) == values)
    code_points = np.strings.ljust(values, room).astype(f"U{room}").view(np.uint32)
    out[:] = code_points.reshape(-1, room).T
    return np.asarray(sure & ((code_points.reshape(-1, room) - 32).max(axis=1) < 95))


def _digits(numbers: Array, out: Bytes) -> None:
    """Write the last `len(out)` digits of each number, with leading zeros."""
    for position in reversed(range(len(out))):
        if position in (1, 3, 8):  # narrower types divide faster
            numbers = numbers.astype({1: np.uint8, 3: np.uint16, 8: np.uint32}[position])
        higher = numbers // 10
        out[position] = numbers - higher * 10
        numbers = higher
    out += _ZERO


def _sign_and_pad(head: Bytes, negative: Mask, keep: int) -> Mask:
    """Blank the leading zeros, but for `keep` digits, and sign. Say where the sign had room."""
    leading = head[: len(head) - keep] == _ZERO
    if not len(leading):
        return ~negative
    for position in range(1, len(leading)):
        leading[position] &= leading[position - 1]
    head[: len(leading)] -= leading.view(np.uint8) * (_ZERO - _BLANK)
    fits: Mask = leading[0] | ~negative
    if negative.any():
        leading[:-1] &= ~leading[1:]
        leading &= negative
        head[: len(leading)] += leading.view(np.uint8) * (_MINUS - _BLANK)
    return fits


def _round(scaled: Array, limit: float) -> tuple[Array, Mask]:
    """Round to integers, and say which are below the limit and clear of a tie."""
    whole = np.rint(scaled)
    return whole, (np.abs(scaled - whole) + scaled * 2.0**-51 < 0.5) & (whole < limit)


def _unsigned(whole: Array, digits: int) -> Array:
    return whole.astype(np.int32).view(np.uint32) if digits <= 9 else whole.astype(np.uint64)


def _integers(cell: Cell, values: Array, out: Bytes) -> Mask:
    size = np.abs(values).view(np.uint64)
    _digits(size, out)
    fits = size < 10 ** min(len(out), 18)
    return np.asarray(fits & _sign_and_pad(out, values < 0, max(cell.decimals, 1)))


def _fixed(cell: Cell, values: Array, out: Bytes) -> Mask:
    point, size = len(out) - cell.decimals - 1, np.abs(values)
    if point < 1:
        return np.zeros(len(values), bool)
    scale = POWERS_OF_TEN[cell.decimals]
    whole, sure = _round(size * scale, 10.0 ** min(len(out) - 1, _MOST_DIGITS))
    if cell.loose:
        sure &= whole / scale == size
    _digits(_unsigned(whole, len(out) - 1), out[1:])
    out[:point] = out[1 : point + 1]
    out[point] = ord(".")
    return sure & _sign_and_pad(out[:point], np.signbit(values), 1)


def _scientific(cell: Cell, values: Array, out: Bytes) -> Mask:
    fortran = cell.exponent == "fortran"
    figures, size = cell.decimals + (not fortran), np.abs(values)
    point, zero = len(out) - cell.decimals - 5, size == 0
    power = np.floor(np.log10(size + zero)).astype(np.int32)
    shift = figures - 1 - power
    up, down = (POWERS_OF_TEN.take(each, mode="clip") for each in (shift, -shift))
    scaled = size * up / down
    whole, sure = _round(scaled, 10.0**figures)
    sure &= ((scaled >= 10.0 ** (figures - 1)) | zero) & (np.abs(shift) < len(POWERS_OF_TEN))
    if cell.loose:
        sure &= whole * down / up == size
    _digits(_unsigned(whole, point + cell.decimals), out[1:-4])
    out[:point] = out[1 : point + 1]
    out[point] = ord(".")
    out[-4] = ord("e" if cell.exponent == "c" else cell.letter)
    if fortran:
        power += ~zero
    out[-3] = _PLUS + (power < 0).view(np.uint8) * (_MINUS - _PLUS)
    _digits(np.abs(power), out[-2:])
    return sure & _sign_and_pad(out[:point], np.signbit(values), 1)


def _times(cell: Cell, values: Array, out: Bytes) -> Mask:
    pattern = cell.format
    out[:] = as_column(pattern.rjust(len(out)).encode())
    out = out[len(out) - len(pattern) :]

    # A unit no finer than the values' own, so that the conversion cannot overflow.
    if not np.can_cast(cell.dtype, values.dtype, "safe"):
        return np.zeros(len(values), bool)
    ticks = values.astype(cell.dtype, copy=False).view(np.int64)
    per_second = 10 ** DIGITS.get(cell.unit, 0)
    per_day = 1 if cell.unit == "D" else 86400 * per_second
    days = ticks // per_day

    # Each run of rows within one day consults the calendar once.
    starts = np.flatnonzero(np.concatenate([[True], days[1:] != days[:-1]]))
    dates = days[starts].view("M8[D]")
    years, months = dates.astype("M8[Y]"), dates.astype("M8[M]")
    date_width = 8 if "DDD" in pattern else 10
    date = out[:date_width, : len(starts)].copy()
    _digits(years.view(np.int64) + 1970, date[:4])
    if "DDD" in pattern:
        _digits((dates - years).view(np.int64) + 1, date[5:8])
    else:
        _digits((months - years).view(np.int64) + 1, date[5:7])
        _digits((dates - months).view(np.int64) + 1, date[8:10])
    runs = np.diff(starts, append=len(values))
    out[:date_width] = date if len(starts) == 1 else np.repeat(date, runs, axis=1)

    within_day = ticks - days * per_day
    seconds = (within_day // per_second).astype(np.int32)
    minutes = seconds // 60
    hours = minutes // 60
    fraction = (within_day - seconds.astype(np.int64) * per_second).astype(np.int32)
    fraction //= per_second // 10**cell.decimals
    parts = hours, minutes - hours * 60, seconds - minutes * 60, fraction
    for part, place in zip(parts, re.finditer("HH|MM|SS|s+", pattern[date_width:]), strict=False):
        _digits(part, out[date_width + place.start() : date_width + place.end()])
    return (days >= -719162) & (days <= 2932896)  # the years 1 to 9999
