"""Spells many values at once, by integer arithmetic on whole arrays.

Each function fills a matrix with a row of bytes for each value, and says which cells it is sure
of. The caller gives the others to `layout/cells.py`, which spells or refuses them.

A real is scaled by one exact power of ten, so the result is within half a unit in its last place.
Only a result that close to a tie could round the wrong way, and that is not counted as sure.
"""

import re

import numpy as np

from ...base import UNIT_DECIMALS, Array, Bytes, Mask
from ...layout import FIRST_DAY, LAST_DAY, Cell, time_unit_of

_POWERS_OF_TEN = np.array([float(10**power) for power in range(23)])
"""All the powers that a double holds exactly."""
_MOST_DIGITS = 15  # a double holds any integer of so many digits
_MOST_INTEGER_DIGITS = 18  # so many always fit in 64 bits
_ROUNDING_ERROR = 2.0**-51  # a bound on the relative error of a scaled value
_EXPONENT_BYTES = len("e+00")
_SECONDS_IN_A_DAY = 24 * 60 * 60
_ZERO, _BLANK, _MINUS, _PLUS = (np.uint8(ord(char)) for char in "0 -+")


def spell_cells(cell: Cell, values: Array) -> tuple[Bytes, Mask]:
    """Return a row of bytes for each value, and which of those rows are sure."""
    # The digits are worked out one position at a time, so the bytes of a position lie together.
    cells = np.empty((len(values), cell.width), np.uint8, order="F")
    inner = cells
    if cell.quoted:
        cells[:, [0, -1]] = ord('"')
        inner = cells[:, 1:-1]
    if cell.decimals >= _MOST_DIGITS or not len(values):
        return cells, np.zeros(len(values), bool)
    with np.errstate(all="ignore"):  # what overflows is not among the sure cells
        return cells, _SPELLERS[cell.letter](cell, values, inner)


def _spell_text(cell: Cell, values: Array, cells: Bytes) -> Mask:
    room = cells.shape[1]
    padded = np.strings.ljust(values, room).astype(f"U{room}")
    characters = padded.view(np.uint32).reshape(-1, room)
    cells[:] = characters
    is_printable = ((characters >= ord(" ")) & (characters <= ord("~"))).all(axis=1)
    fits = np.strings.str_len(values) <= room
    return np.asarray(is_printable & fits & (np.strings.strip(values) == values))


def _spell_integers(cell: Cell, values: Array, cells: Bytes) -> Mask:
    magnitudes = np.abs(values).view(np.uint64)
    _put_digits(magnitudes, cells)
    fits = magnitudes < 10 ** min(cells.shape[1], _MOST_INTEGER_DIGITS)
    sign_fits = _put_blanks_and_signs(cells, values < 0, fewest_digits=max(cell.decimals, 1))
    return np.asarray(fits & sign_fits)


def _spell_fixed(cell: Cell, values: Array, cells: Bytes) -> Mask:
    digits = cells.shape[1] - len(".")
    if digits <= cell.decimals:  # then there is no room for a digit before the point
        return np.zeros(len(values), bool)
    magnitudes = np.abs(values)
    scale = _POWERS_OF_TEN[cell.decimals]
    mantissas, sure = _round_surely(magnitudes * scale, min(digits, _MOST_DIGITS))
    if cell.loose:  # a value with more decimals gets them, if there is room
        sure &= mantissas / scale == magnitudes
    sign_fits = _put_mantissas(mantissas, np.signbit(values), cell.decimals, cells)
    return sure & sign_fits


def _spell_scientific(cell: Cell, values: Array, cells: Bytes) -> Mask:
    is_fortran = cell.exponent == "fortran"  # 0.123E+02, where C has 1.234e+01
    figures = cell.decimals if is_fortran else cell.decimals + 1
    magnitudes = np.abs(values)
    is_zero = magnitudes == 0
    exponents = np.floor(np.log10(np.where(is_zero, 1, magnitudes))).astype(np.int32)

    # Move the point behind the last figure: for 4 figures, 12.34 becomes 1234. A negative shift is
    # clipped to 0, so either the multiplier or the divisor is 1.
    shifts = figures - 1 - exponents
    multipliers = _POWERS_OF_TEN.take(shifts, mode="clip")
    divisors = _POWERS_OF_TEN.take(-shifts, mode="clip")
    scaled = magnitudes * multipliers / divisors
    mantissas, sure = _round_surely(scaled, figures)
    sure &= np.abs(shifts) < len(_POWERS_OF_TEN)
    sure &= (scaled >= 10.0 ** (figures - 1)) | is_zero  # or the logarithm was rounded up
    if cell.loose:
        sure &= mantissas * divisors / multipliers == magnitudes

    if is_fortran:
        exponents[~is_zero] += 1
    letter = "e" if cell.exponent == "c" else cell.letter
    _put_exponents(exponents, letter, cells[:, -_EXPONENT_BYTES:])
    before_exponent = cells[:, :-_EXPONENT_BYTES]
    sign_fits = _put_mantissas(mantissas, np.signbit(values), cell.decimals, before_exponent)
    return sure & sign_fits


def _round_surely(scaled: Array, digits: int) -> tuple[Array, Mask]:
    """Round to integers, and say which are clear of a tie and have at most so many digits."""
    rounded = np.rint(scaled)
    is_clear = np.abs(scaled - rounded) + scaled * _ROUNDING_ERROR < 0.5
    return rounded, is_clear & (rounded < 10.0**digits)


def _put_mantissas(mantissas: Array, is_negative: Mask, decimals: int, cells: Bytes) -> Mask:
    """Write 1250 with 2 decimals as 12.50, with its sign. Say where the sign had room."""
    point = cells.shape[1] - decimals - 1
    # Write the digits at the right, and move those before the point one byte left: _1250, 12_50.
    _put_digits(mantissas.astype(np.int64).view(np.uint64), cells[:, 1:])
    cells[:, :point] = cells[:, 1 : point + 1]
    cells[:, point] = ord(".")
    return _put_blanks_and_signs(cells[:, :point], is_negative, fewest_digits=1)


def _put_exponents(exponents: Array, letter: str, cells: Bytes) -> None:
    cells[:, 0] = ord(letter)
    cells[:, 1] = np.where(exponents < 0, _MINUS, _PLUS)
    _put_digits(np.abs(exponents), cells[:, 2:])


def _put_digits(numbers: Array, cells: Bytes) -> None:
    """Write the last digits of each number, with leading zeros."""
    for digits_left in range(cells.shape[1], 0, -1):
        # A narrower type divides faster.
        largest = 10 ** min(digits_left, _MOST_INTEGER_DIGITS) - 1
        numbers = numbers.astype(np.min_scalar_type(largest), copy=False)
        tens = numbers // 10
        cells[:, digits_left - 1] = numbers - tens * 10
        numbers = tens
    cells += _ZERO


def _put_blanks_and_signs(cells: Bytes, is_negative: Mask, fewest_digits: int) -> Mask:
    """Turn 00012 into "   12" or "  -12". Say where the sign had room."""
    spare = cells[:, : max(cells.shape[1] - fewest_digits, 0)]
    if not spare.size:
        return ~is_negative
    is_leading_zero = spare == _ZERO
    for position in range(1, spare.shape[1]):
        is_leading_zero[:, position] &= is_leading_zero[:, position - 1]
    _replace_where(spare, is_leading_zero, _ZERO, _BLANK)
    if is_negative.any():
        is_sign = is_leading_zero & is_negative[:, None]
        is_sign[:, :-1] &= ~is_leading_zero[:, 1:]  # only the last of the blanks takes the sign
        _replace_where(spare, is_sign, _BLANK, _MINUS)
    return np.asarray(is_leading_zero[:, 0] | ~is_negative)


def _replace_where(cells: Bytes, chosen: Mask, old: np.uint8, new: np.uint8) -> None:
    """Do `cells[chosen] = new` where those bytes are `old`. Flipping bits is far faster."""
    cells ^= chosen.view(np.uint8) * (old ^ new)


def _spell_times(cell: Cell, values: Array, cells: Bytes) -> Mask:
    if not np.can_cast(cell.dtype, values.dtype, "safe"):  # a finer unit could overflow
        return np.zeros(len(values), bool)
    # The format gives the punctuation, and digits then replace its letters.
    cells[:] = np.frombuffer(cell.format.rjust(cells.shape[1]).encode(), np.uint8)
    cells = cells[:, -len(cell.format) :]
    date_format, _, clock_format = cell.format.removesuffix("Z").partition("T")

    ticks_in_a_day = 1
    if clock_format:
        ticks_in_a_day = _SECONDS_IN_A_DAY * _count_ticks_in_a_second(cell)
    ticks = values.astype(cell.dtype, copy=False).view(np.int64)
    days = ticks // ticks_in_a_day
    dates = days.view("M8[D]")
    _put_dates(dates, date_format, cells[:, : len(date_format)])
    if clock_format:
        clocks = cells[:, len(date_format) + len("T") :]
        _put_clocks(ticks - days * ticks_in_a_day, cell, clock_format, clocks)
    return np.asarray((dates >= FIRST_DAY) & (dates <= LAST_DAY))


def _put_dates(dates: Array, format: str, cells: Bytes) -> None:
    if (dates == dates[0]).all():  # as in most tables; the calendar is slow
        dates = dates[:1]
    years = dates.astype("M8[Y]")
    months = dates.astype("M8[M]")
    numbers = {
        "YYYY": years.view(np.int64) + 1970,
        "MM": (months - years).view(np.int64) + 1,
        "DD": (dates - months).view(np.int64) + 1,
        "DDD": (dates - years).view(np.int64) + 1,
    }
    for part in re.finditer("[A-Z]+", format):
        _put_digits(numbers[part[0]], cells[:, part.start() : part.end()])


def _count_ticks_in_a_second(cell: Cell) -> int:
    """Count the units of a time's array in a second: 1000 if it holds milliseconds."""
    return int(10 ** UNIT_DECIMALS[time_unit_of(cell.format)])


def _put_clocks(ticks: Array, cell: Cell, format: str, cells: Bytes) -> None:
    """Write the times of day. `ticks` count the cell's units since midnight."""
    ticks_in_a_second = _count_ticks_in_a_second(cell)
    seconds = ticks // ticks_in_a_second
    fractions = ticks - seconds * ticks_in_a_second
    minutes = seconds // 60
    hours = minutes // 60
    numbers = {
        "H": hours,
        "M": minutes - hours * 60,
        "S": seconds - minutes * 60,
        "s": fractions // (ticks_in_a_second // 10**cell.decimals),
    }
    for part in re.finditer("(?P<letter>[HMSs])+", format):
        _put_digits(numbers[part["letter"]], cells[:, part.start() : part.end()])


_SPELLERS = {
    "A": _spell_text,
    "I": _spell_integers,
    "F": _spell_fixed,
    "E": _spell_scientific,
    "D": _spell_scientific,
    "Y": _spell_times,
}
"""By the first letter of a format."""
