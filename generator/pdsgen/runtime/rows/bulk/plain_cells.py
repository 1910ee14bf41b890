"""Decodes an array of cells with NumPy, as `cells.c` does one cell.

Each distinct shape of cell is judged once, by the grammar in `layout/cells.py`. The cells whose
shape is right are then converted together.
"""

import re

import numpy as np

from ...base import PDS_TIME, UNIT_DECIMALS, Array, Bytes, Mask
from ...layout import INTEGER, REAL, TEXT, TIME, Cell, SpelledCell, time_unit_of

TO_SHAPE = bytes.maketrans(b"0123456789", b"1111111111")
"""Gives a cell's shape, which is its text with every digit made 1: -12.50 becomes -11.11."""

_TO_PYTHON_EXPONENT = bytes.maketrans(b"dD", b"ee")
_MOST_INTEGER_DIGITS = 18  # so many always fit in 64 bits
_LETTERLESS_EXPONENT = re.compile(rb"[\d.][-+]")  # as in Fortran's 0.123+105
_LONG_WHOLE_PART = re.compile(rb" *[-+]?1{16}")  # of which a double may lose digits
_MOST_NANOSECOND_DAYS = 106_750  # so far do 64 bits of nanoseconds reach from 1970


def decode_texts(cell: Cell, texts: Array, values: Array) -> Mask:
    """Fill `values` from an array of byte strings, and say which cells are sure."""
    if not len(texts):
        return np.zeros(0, bool)
    assert isinstance(cell, SpelledCell)
    decode = _DECODERS[cell.kind]
    if not cell.quoted:
        return decode(cell, texts, values)
    texts = np.strings.strip(texts, b" ")
    is_quoted = np.strings.startswith(texts, b'"') & np.strings.endswith(texts, b'"')
    is_quoted &= np.strings.count(texts, b'"') == 2
    return np.asarray(decode(cell, np.strings.strip(texts, b'"'), values) & is_quoted)


def _translated(texts: Array, table: bytes) -> Array:
    return np.frombuffer(texts.tobytes().translate(table), texts.dtype)


def _as_matrix(texts: Array) -> Bytes:
    """Give each text a row of bytes, which is padded with zeros."""
    return texts.view(np.uint8).reshape(len(texts), texts.itemsize)


def _decode_text(cell: SpelledCell, texts: Array, values: Array) -> Mask:
    texts = np.strings.strip(texts, b" ")
    letters = _as_matrix(texts)
    # NumPy holds each character of a text as a number of 32 bits.
    characters = values.view(np.uint32).reshape(len(values), -1)
    room = min(letters.shape[1], characters.shape[1])
    characters[:, :room] = letters[:, :room]
    characters[:, room:] = 0
    is_printable = (letters >= ord(" ")) & (letters <= ord("~"))
    is_plain = (is_printable & (letters != ord('"'))) | (letters == 0)
    return np.asarray(is_plain.all(axis=1) & (np.strings.str_len(texts) <= room))


def _decode_numbers(cell: SpelledCell, texts: Array, values: Array) -> Mask:
    shapes = _translated(texts, TO_SHAPE)
    odd_shapes = [shape for shape in set(shapes.tolist()) if not _is_usual_number(cell, shape)]
    sure = ~np.isin(shapes, np.array(odd_shapes, shapes.dtype))
    numbers = _translated(texts, _TO_PYTHON_EXPONENT)[sure].tolist()
    convert = int if cell.kind == INTEGER else float
    values[sure] = np.fromiter(map(convert, numbers), values.dtype, len(numbers))
    return np.asarray(sure & np.isfinite(values))


def _is_usual_number(cell: SpelledCell, shape: bytes) -> bool:
    """Say whether the format allows a shape, and `int` or `float` reads it rightly."""
    if not cell.follows_format(shape):
        return False
    if cell.kind == INTEGER:
        return shape.count(b"1") <= _MOST_INTEGER_DIGITS
    return not _LETTERLESS_EXPONENT.search(shape) and not _LONG_WHOLE_PART.match(shape)


def _decode_times(cell: SpelledCell, texts: Array, values: Array) -> Mask:
    texts = np.strings.strip(texts, b" ")
    shapes = _translated(texts, TO_SHAPE)
    sure = np.zeros(len(texts), bool)
    for shape in set(shapes.tolist()):
        parts = PDS_TIME.fullmatch(shape.decode("latin-1"))
        if parts and cell.follows_format(shape):
            alike = shapes == shape
            values[alike], sure[alike] = _decode_alike_times(cell, _as_matrix(texts[alike]), parts)
    return sure


def _decode_alike_times(
    cell: SpelledCell, times: Bytes, parts: re.Match[str]
) -> tuple[Array, Mask]:
    """Return times of one shape, and which are sure. `parts` shows where their numbers lie."""
    unit = time_unit_of(cell.format)

    def read_numbers(group: str) -> Array:
        start, stop = parts.span(group)
        return _number_at(times, slice(start, stop))

    year = read_numbers("year")
    years_since_1970 = year - 1970
    if parts["day_of_year"]:
        dates, sure = _day_within(years_since_1970.view("M8[Y]"), read_numbers("day_of_year"))
    else:
        month = read_numbers("month")
        months_since_1970 = years_since_1970 * 12 + month - 1
        dates, sure = _day_within(months_since_1970.view("M8[M]"), read_numbers("day"))
        sure &= (month >= 1) & (month <= 12)
    sure &= year >= 1
    if unit == "D":
        is_date_alone = parts["hour"] is None
        return dates, sure & is_date_alone

    hour = read_numbers("hour")
    minute = read_numbers("minute")
    second = read_numbers("second")
    fraction = read_numbers("fraction")
    spare_decimals = UNIT_DECIMALS[unit] - len(parts["fraction"] or "")
    sure &= (hour < 24) & (minute < 60) & (second < 60) & (spare_decimals >= 0)
    days = dates.view(np.int64)
    if unit == "ns":
        sure &= np.abs(days) <= _MOST_NANOSECOND_DAYS
    seconds = ((days * 24 + hour) * 60 + minute) * 60 + second
    ticks = seconds * 10 ** UNIT_DECIMALS[unit] + fraction * 10 ** max(spare_decimals, 0)
    return ticks.view(cell.dtype), sure


def _number_at(times: Bytes, digits: slice) -> Array:
    """Read the digits at one place of every time. Where there are none, the number is 0."""
    number = np.zeros(len(times), np.int64)
    for digit in times[:, digits].T:
        number = number * 10 + (digit - ord("0"))
    return number


def _day_within(periods: Array, day: Array) -> tuple[Array, Mask]:
    """Find a day, counted from 1, of each month or year, and say which of those days exist."""
    dates = periods.astype("M8[D]") + (day - 1).view("m8[D]")
    return dates, dates.astype(periods.dtype) == periods


_DECODERS = {
    INTEGER: _decode_numbers,
    REAL: _decode_numbers,
    TIME: _decode_times,
    TEXT: _decode_text,
}
