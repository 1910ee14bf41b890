"""The fast way to read: all the cells that are shaped like one sample, at once.

The sample has passed the plain path, so any cell of its shape passes too. Digits are gathered
as exact integers and then scaled by a power of ten, so as to round as `float()` does.
"""

import re
from typing import Any, Literal

import numpy as np

from ...base import DIGITS, PDS_TIME, Array, Bytes, Mask, times
from ...layout import Cell
from .planes import as_column, extremes
from .scaling import scale_exactly

_NUMBER = re.compile(rb"( *[-+]?\d*)(?:\.(\d*))?(?:[eEdD]?([-+])?(\d{1,3}))? *")
_TO_ZERO = bytes.maketrans(b"123456789", b"0" * 9)
_TO_NINE = bytes.maketrans(b"012345678", b"9" * 9)
_STEPS = ((10, "u1"), (100, "u2"), (10**4, "i4"), (10**8, "i8"), (10**16, "u8"))
_MOST_DIGITS = 19
_NANOSECOND_DAYS = 2**63 // (86400 * 10**9) - 1

Sure = Mask | Literal[True]
"""The cells that are certain. True stands for all, which is usual and needs no array."""


def decode_like(cell: Cell, planes: Bytes, sample: bytes) -> tuple[Array, Sure] | None:
    """Return None if the sample's spelling has no fast path."""
    if cell.kind == "time":
        return _times(cell, planes, sample)
    return _numbers(cell, planes, sample)


def _both(sure: Sure, also: Array) -> Sure:
    return sure if also.all() else also if sure is True else sure & also


def _like(planes: Bytes, sample: bytes, low: bytes, high: bytes) -> Sure:
    """Which cells have digits where the sample has, and its other bytes elsewhere."""
    least, most = sample.translate(_TO_ZERO), sample.translate(_TO_NINE)
    doubtful = [
        n
        for n, (a, b, c, d) in enumerate(zip(least, low, high, most, strict=True))
        if b < a or c > d
    ]
    if not doubtful:
        return True
    floor, ceiling = (as_column(each)[doubtful] for each in (least, most))
    return np.asarray(np.logical_and.reduce(planes[doubtful] - floor <= ceiling - floor, 0))


def _gather(digits: Array) -> Array:
    """Join planes of digits into numbers, two at a time, in the narrowest types and in place."""
    for base, dtype in _STEPS:
        if len(digits) == 1:
            break
        odd = len(digits) % 2
        wider = digits.astype(dtype, copy=False)
        higher, digits = wider[odd::2], wider[1 - odd :: 2]
        higher *= base
        digits[odd:] += higher
    result: Array = digits[0]
    return result


def _head(planes: Bytes, digits: Bytes, signs: bytes, fewest: int, most: int) -> tuple[Sure, Mask]:
    """Read blanks, a sign and so many digits, in that order. Say what is valid, and negative."""
    is_digit = planes - np.uint8(ord("0")) < 10
    digits *= is_digit.view(np.uint8)
    blank, minus = planes == ord(" "), planes == ord("-")
    valid = blank | minus
    if b"+" in signs:
        valid |= planes == ord("+")
    valid[1:] &= blank[:-1]
    if fewest:
        valid[-1] = False
    valid[-most:] |= is_digit[-most:]
    negative = np.logical_or.reduce(minus, 0)
    return True if valid.all() else np.logical_and.reduce(valid, 0), negative


def _numbers(cell: Cell, planes: Bytes, sample: bytes) -> tuple[Array, Sure] | None:
    shape = _NUMBER.fullmatch(sample)
    if not shape or not (shape[1] or shape[2]):
        return None
    point, decimals = shape.end(1), len(shape[2] or b"")
    low, high = extremes(planes)
    if shape[3]:  # the exponent's sign is judged with its value
        at = shape.start(3)
        low, high = (each[:at] + shape[3] + each[at + 1 :] for each in (low, high))
    sure = _like(planes[point:], sample[point:], low[point:], high[point:])
    digits = np.empty((point + decimals, planes.shape[1]), np.uint8)
    np.bitwise_and(planes[:point], 15, out=digits[:point])
    np.bitwise_and(planes[point + 1 : point + 1 + decimals], 15, out=digits[point:])

    most = 1 if shape[3] and not cell.loose else point
    negative = None
    if point and (most < point or not (low[:point] + high[:point]).isdigit()):
        valid, negative = _head(planes[:point], digits[:point], shape[1], not decimals, most)
        sure = sure if valid is True else _both(sure, valid)
    # Leading planes that hold no digit in any row add nothing.
    first = next((n for n in range(point) if high[n] > ord("0")), min(point, len(digits) - 1))
    if len(digits) - first > _MOST_DIGITS:
        sure = _both(sure, digits[:-_MOST_DIGITS].max(axis=0) == 0)
    whole = _gather(digits[first:][-_MOST_DIGITS:])
    if cell.kind == "integer":
        values = whole.astype(np.int64)
        sure = _both(sure, values >= 0) if len(digits) - first >= _MOST_DIGITS else sure
    else:
        power: Array | int = -decimals
        if shape[3]:
            sign, exponent = planes[shape.start(3)], planes[slice(*shape.span(4))] & 15
            minus = sign == ord("-")
            sure = _both(sure, minus | (sign == ord("+")))
            power = _gather(exponent).astype(np.int16) * (1 - 2 * minus.view(np.int8)) - decimals
        elif shape[4]:
            power = _gather(planes[slice(*shape.span(4))] & 15).astype(np.int16) - decimals
        values, certain = scale_exactly(whole, power)
        sure = sure if certain is None else _both(sure, certain)
    if negative is not None and negative.any():
        values *= 1 - 2 * negative.view(np.int8)
    return values, sure


def _times(cell: Cell, planes: Bytes, sample: bytes) -> tuple[Array, Sure] | None:
    shape = PDS_TIME.search(sample.decode("latin-1"))
    if not shape or len(shape[8] or "") > DIGITS.get(cell.unit, 0):
        return None
    if shape[5] and cell.unit == "D":
        return None
    low, high = extremes(planes)
    sure = _like(planes, sample, low, high)

    digits = planes & 15

    def field(group: int) -> Array:
        return _gather(digits[slice(*shape.span(group))])

    date = slice(shape.start(), shape.end(4 if shape[4] else 3))
    days: Any
    if low[date] == high[date]:  # most tables stay within a day
        days = times.parse(sample[date].decode()).value.astype(np.int64)
    else:
        days, valid = _days(*(field(group) for group in ((1, 4) if shape[4] else (1, 3, 2))))
        sure = _both(sure, valid)
    if cell.unit == "D":
        return np.broadcast_to(days, planes.shape[1]).astype(cell.dtype), sure
    if cell.unit == "ns":
        sure = _both(sure, np.broadcast_to(np.abs(days) < _NANOSECOND_DAYS, planes.shape[1]))

    seconds = np.zeros(planes.shape[1], np.int32)
    for group, most in ((5, 23), (6, 59), (7, 59)):  # a leap second takes the plain path
        seconds *= 60
        if shape[group]:
            part = field(group)
            sure = _both(sure, part <= most)
            seconds += part
    ticks = seconds.astype(np.int64)
    ticks += days * 86400
    ticks *= 10 ** DIGITS[cell.unit]
    if shape[8]:
        fraction = field(8).astype(np.int64)
        if spare := DIGITS[cell.unit] - len(shape[8]):
            fraction *= 10**spare
        ticks += fraction
    return ticks.view(cell.dtype), sure


def _days(year: Array, day: Array, month: Array | None = None) -> tuple[Array, Mask]:
    """The days since 1970, and which dates exist."""
    year = year.astype(np.int64)
    if month is None:
        period, valid = (year - 1970).view("M8[Y]"), year > 0
    else:
        period = ((year - 1970) * 12 + month - 1).view("M8[M]")
        valid = (year > 0) & (month >= 1) & (month <= 12)
    days = period.astype("M8[D]").view(np.int64) + day - 1
    following = (period.view(np.int64) + 1).view(period.dtype)
    return days, valid & (day >= 1) & (days < following.astype("M8[D]").view(np.int64))
