"""The fast way to read: all the cells that are shaped like one sample, at once.

The sample has passed the plain path, so any cell of its shape passes too. Digits are gathered
as exact integers and scaled once by an exact power of ten, which rounds as `float()` does.
Each function returns values and a mask of the cells that it is sure of.
"""

from __future__ import annotations

import re

import numpy as np

from .cells import Cell
from .planes import POWERS_OF_TEN, Array, Bytes, Mask, as_column
from .times import DIGITS, PDS_TIME

_NUMBER = re.compile(rb"( *[-+]?\d*)(?:\.(\d*))?(?:[eEdD]([-+])(\d{1,3}))? *")
_TO_ZERO = bytes.maketrans(b"123456789", b"0" * 9)
_STEPS = ((10, "u1"), (100, "u2"), (10**4, "u4"), (10**8, "i8"), (10**16, "i8"))
_MOST_DIGITS = 18


def decode_like(cell: Cell, planes: Bytes, sample: bytes) -> tuple[Array, Mask] | None:
    """Return None if the sample's spelling has no fast path."""
    if cell.kind == "text":
        return _text(cell, planes)
    if cell.kind == "time":
        return _times(cell, planes, sample)
    return _numbers(cell, planes, sample)


def _text(cell: Cell, planes: Bytes) -> tuple[Array, Mask]:
    sure = np.asarray((planes - np.uint8(32)).max(axis=0) < 95)
    if cell.quoted:
        sure &= (planes[0] == ord('"')) & (planes[-1] == ord('"'))
        planes = planes[1:-1]
    code_points = np.ascontiguousarray(planes.T, np.uint32)
    return np.strings.strip(code_points.view(cell.dtype)[:, 0], " "), sure


def _digits_like(planes: Bytes, sample: bytes, out: Bytes, free: int = -1) -> Mask:
    """Put digit values in `out`, and say which cells have digits and other bytes as the sample."""
    zeros = as_column(sample.translate(_TO_ZERO))
    np.subtract(planes, zeros, out=out)
    most = np.where(zeros == ord("0"), np.uint8(9), np.uint8(0))
    if free >= 0:
        most[free] = 255
    if (out.max(axis=1, keepdims=True) <= most).all():
        return np.ones(planes.shape[1], bool)
    return np.asarray((out <= most).all(axis=0))


def _gather(digits: Array) -> Array:
    """Join planes of digits into numbers, two at a time, each step in the narrowest type."""
    for base, dtype in _STEPS:
        if len(digits) == 1:
            break
        odd = len(digits) % 2
        joined = np.empty((len(digits) // 2 + odd, digits.shape[1]), dtype)
        joined[odd:] = digits[odd::2]
        joined[odd:] *= base
        joined[odd:] += digits[odd + 1 :: 2]
        if odd:
            joined[0] = digits[0]
        digits = joined
    result: Array = digits[0]
    return result


def _head(planes: Bytes, out: Bytes, needs_digit: bool, one_digit: bool) -> tuple[Mask, Mask]:
    """Read blanks, a sign and digits, in that order. Return what is valid, and what negative."""
    np.subtract(planes, ord("0"), out=out)
    digit = out < 10
    out *= digit.view(np.uint8)
    blank, minus = planes == ord(" "), planes == ord("-")
    valid = blank | minus | (planes == ord("+"))
    valid[1:] &= blank[:-1]
    if needs_digit:
        valid[-1] = False
    if one_digit:
        digit[:-1] = False
    valid |= digit
    return np.asarray(valid.all(axis=0)), np.asarray(minus.any(axis=0))


def _numbers(cell: Cell, planes: Bytes, sample: bytes) -> tuple[Array, Mask] | None:
    shape = _NUMBER.fullmatch(sample)
    if not shape or not shape[1]:
        return None
    point, decimals = shape.end(1), len(shape[2] or b"")
    digits = np.empty(planes.shape, np.uint8)
    one_digit = bool(shape[3]) and not cell.loose
    sure, negative = _head(planes[:point], digits[:point], not decimals, one_digit)
    if point < len(planes):
        sign = shape.start(3) - point if shape[3] else -1
        sure &= _digits_like(planes[point:], sample[point:], digits[point:], sign)
    if decimals:
        digits[point : point + decimals] = digits[point + 1 : point + 1 + decimals]
    mantissa = digits[: point + decimals]
    if len(mantissa) > _MOST_DIGITS:
        sure &= ~mantissa[:-_MOST_DIGITS].any(axis=0)
    whole = _gather(mantissa[-_MOST_DIGITS:])
    values = whole.astype(cell.dtype)
    if cell.kind == "real":
        if len(mantissa) > 15:
            sure &= whole <= 2**53
        if shape[3]:
            _scale(values, planes[shape.start(3)], digits[slice(*shape.span(4))], decimals, sure)
        elif decimals < len(POWERS_OF_TEN):
            values /= POWERS_OF_TEN[decimals]
        else:
            return None
    if negative.any():
        values *= 1 - 2 * negative.view(np.int8)
    return values, sure


def _scale(values: Array, sign: Bytes, exponent: Bytes, decimals: int, sure: Mask) -> None:
    minus = sign == ord("-")
    power = _gather(exponent).astype(np.int16) * (1 - 2 * minus.view(np.int8)) - decimals
    sure &= (minus | (sign == ord("+"))) & (np.abs(power) < len(POWERS_OF_TEN))
    if power.max() > 0:
        values *= POWERS_OF_TEN.take(power, mode="clip")
    if power.min() < 0:
        values /= POWERS_OF_TEN.take(-power, mode="clip")


def _times(cell: Cell, planes: Bytes, sample: bytes) -> tuple[Array, Mask] | None:
    shape = PDS_TIME.search(sample.decode("latin-1"))
    if not shape or len(shape[8] or "") > DIGITS.get(cell.unit, 0):
        return None
    if shape[5] and cell.unit == "D":
        return None
    digits = np.empty(planes.shape, np.uint8)
    sure = _digits_like(planes, sample, digits)

    def field(group: int, rows: slice = slice(None)) -> Array:
        return _gather(digits[slice(*shape.span(group)), rows])

    # Most tables stay within a day, and then the calendar is consulted once.
    date = digits[shape.start() : shape.end(4 if shape[4] else 3)]
    rows = slice(0, 1) if (date.min(axis=1) == date.max(axis=1)).all() else slice(None)
    year = field(1, rows).astype(np.int64)
    if shape[4]:
        period, day, valid = (year - 1970).view("M8[Y]"), field(4, rows), year > 0
    else:
        month, day = field(2, rows), field(3, rows)
        period = ((year - 1970) * 12 + month - 1).view("M8[M]")
        valid = (year > 0) & (month >= 1) & (month <= 12)
    days = period.astype("M8[D]").view(np.int64) + day - 1
    valid &= (day >= 1) & (days < (period + 1).astype("M8[D]").view(np.int64))
    if cell.unit == "ns":
        valid &= (year > 1677) & (year < 2262)
    if not valid.all():
        sure &= valid
    if cell.unit == "D":
        return np.broadcast_to(days, sure.shape).astype(cell.dtype), sure

    seconds = np.zeros(len(sure), np.int32)
    for group, most in ((5, 23), (6, 59), (7, 59)):  # a leap second takes the plain path
        seconds *= 60
        if shape[group]:
            part = field(group)
            sure &= part <= most
            seconds += part
    ticks = seconds.astype(np.int64)
    ticks += days * 86400
    ticks *= 10 ** DIGITS[cell.unit]
    if shape[8]:
        ticks += field(8).astype(np.int64) * 10 ** (DIGITS[cell.unit] - len(shape[8]))
    return ticks.view(cell.dtype), sure
