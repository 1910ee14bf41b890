"""PDS times, one at a time: calendar or day-of-year, to any precision down to nanoseconds.

A *unit* here is NumPy's name for the precision of a time: "D", "s", "ms", "us" or "ns".
"""

import re
from datetime import UTC, date, datetime
from typing import NamedTuple

import numpy as np

# This is not a verbose pattern, so that its text can stand within other patterns.
PDS_TIME = re.compile(
    r"(?P<year>\d{4})-"
    r"(?:(?P<month>\d\d)-(?P<day>\d\d)|(?P<day_of_year>\d{3}))"
    r"(?:T(?P<hour>\d\d)"
    r"(?::(?P<minute>\d\d)"
    r"(?::(?P<second>\d\d)"
    r"(?:\.(?P<fraction>\d*)"
    r")?)?)?)?"  # the text may end before the fraction, the second, the minute or the hour
    r"Z?",
    re.ASCII,
)

UNIT_DECIMALS = {"s": 0, "ms": 3, "us": 6, "ns": 9}
"""The decimals of a second that each unit holds."""

TimeLike = np.datetime64 | date | str

_EPOCH_DAY = date(1970, 1, 1).toordinal()
_SECONDS_IN_A_DAY = 24 * 60 * 60
_MOST_TICKS = 2**63 - 1  # NumPy counts the units since 1970 in 64 bits
_LEAP_DAYS = ((6, 30), (12, 31))
"""The month and the day of each date that may end with a leap second."""


class Instant(NamedTuple):
    """A time that was read."""

    value: np.datetime64
    leap: bool
    """Whether it lies in a leap second. NumPy has none, so `value` is the last tick before it."""


def unit_for(decimals: int) -> str:
    """Name the coarsest unit that holds so many decimals of a second, or else the finest."""
    for unit, unit_decimals in UNIT_DECIMALS.items():
        if decimals <= unit_decimals:
            return unit
    return "ns"


def unit_of(value: np.datetime64) -> str:
    unit, _ = np.datetime_data(value.dtype)
    return unit


def from_ticks(ticks: int, unit: str) -> np.datetime64:
    """Return the time that lies so many units after the start of 1970."""
    value: np.datetime64 = np.datetime64(ticks, unit)  # type: ignore[call-overload]
    return value


def parse(text: str, unit: str | None = None) -> Instant:
    """Read a time in the unit given, or else in the one that its digits need.

    Raises ValueError rather than lose a digit to the unit given.
    """
    match = PDS_TIME.fullmatch(text)
    if not match:
        raise ValueError("not a PDS time")
    day = _read_date(match)
    hour, minute, second = _read_clock(match)
    is_leap = (hour, minute, second) == (23, 59, 60) and (day.month, day.day) in _LEAP_DAYS
    is_ordinary = hour < 24 and minute < 60 and second < 60
    if not (is_ordinary or is_leap):
        raise ValueError("no such time of day")

    fraction = match["fraction"] or ""
    if unit is None:
        unit = unit_for(len(fraction)) if match["hour"] else "D"
        fraction = fraction[: UNIT_DECIMALS["ns"]]

    days = day.toordinal() - _EPOCH_DAY
    seconds = _count_seconds(hour, minute, second)
    if unit == "D":
        if seconds or fraction.strip("0"):
            raise ValueError("more precise than its format")
        return Instant(from_ticks(days, unit), leap=False)
    ticks = _count_ticks(days * _SECONDS_IN_A_DAY + seconds, fraction, unit, is_leap)
    return Instant(from_ticks(ticks, unit), is_leap)


def parse_overflowing(text: str, unit: str) -> np.datetime64:
    """Read a time with hour 24, or minute or second 60, as running on into the next.

    Raises ValueError if it is no such time.
    """
    match = PDS_TIME.fullmatch(text)
    if not match or unit == "D":
        raise ValueError("not a PDS time")
    hour, minute, second = _read_clock(match)
    if hour > 24 or minute > 60 or second > 60:
        raise ValueError("not a PDS time")
    day, _, _ = text.partition("T")
    fraction = match["fraction"] or ""
    without_clock = parse(f"{day}T00:00:00.{fraction}", unit).value
    return without_clock + np.timedelta64(_count_seconds(hour, minute, second), "s")


def _read_date(match: re.Match[str]) -> date:
    year = int(match["year"])
    try:
        if match["month"]:
            return date(year, int(match["month"]), int(match["day"]))
        new_year = date(year, 1, 1)
        day = date.fromordinal(new_year.toordinal() + int(match["day_of_year"]) - 1)
    except ValueError:
        raise ValueError("no such date") from None
    if day.year != year:
        raise ValueError("no such date")
    return day


def _read_clock(match: re.Match[str]) -> tuple[int, int, int]:
    """Return the hour, the minute and the second. Any that is left out is zero."""
    hour = int(match["hour"] or 0)
    minute = int(match["minute"] or 0)
    second = int(match["second"] or 0)
    return hour, minute, second


def _count_seconds(hour: int, minute: int, second: int) -> int:
    return (hour * 60 + minute) * 60 + second


def _count_ticks(seconds: int, fraction: str, unit: str, is_leap: bool) -> int:
    """Count the units in some seconds and their decimals: 2 and "5" make 2500 of "ms"."""
    decimals = UNIT_DECIMALS.get(unit, 0)
    if fraction[decimals:].strip("0"):
        raise ValueError("more precise than its format")
    ticks: int = seconds * 10**decimals
    if is_leap:
        ticks -= 1  # the last tick of second 59
    elif decimals:
        ticks += int(fraction[:decimals].ljust(decimals, "0"))
    if abs(ticks) > _MOST_TICKS:
        raise ValueError("outside the years that nanoseconds can span")
    return ticks


def coerce(value: object) -> np.datetime64:
    """Take a time as users give it: NumPy, pandas, `datetime` or text. Zones become UTC."""
    if isinstance(value, str):
        return parse(value.strip().replace(" ", "T")).value
    if hasattr(value, "to_datetime64"):
        value = value.to_datetime64()
    if isinstance(value, datetime) and value.tzinfo:
        value = value.astimezone(UTC).replace(tzinfo=None)
    if isinstance(value, date):
        return np.datetime64(value)
    if isinstance(value, np.datetime64):
        return value
    raise ValueError("not a time")


def to_iso(value: np.datetime64) -> str:
    """Spell a time as PDS does, with no more precision than it has."""
    if unit_of(value) in ("h", "m"):
        value = value.astype("M8[s]")
    return str(value)
