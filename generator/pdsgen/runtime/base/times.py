"""PDS times, one at a time: calendar or day-of-year, to any precision down to nanoseconds."""

import re
from datetime import UTC, date, datetime
from typing import NamedTuple

import numpy as np

PDS_TIME = re.compile(
    r"(\d{4})-(?:(\d\d)-(\d\d)|(\d{3}))(?:T(\d\d)(?::(\d\d)(?::(\d\d)(?:\.(\d*))?)?)?)?Z?", re.ASCII
)
_EPOCH = date(1970, 1, 1).toordinal()
_LEAP_DAYS = ((6, 30), (12, 31))
"""The month and the day of each date that may end with a leap second."""
UNIT_DECIMALS = {"s": 0, "ms": 3, "us": 6, "ns": 9}
"""The decimals of a second that each unit holds."""
TimeLike = np.datetime64 | date | str


class Instant(NamedTuple):
    value: np.datetime64
    leap: bool


def unit_for(decimals: int) -> str:
    for unit, digits in UNIT_DECIMALS.items():
        if decimals <= digits:
            return unit
    return "ns"


def unit_of(value: np.datetime64) -> str:
    return np.datetime_data(value.dtype)[0]


def from_ticks(ticks: int, unit: str) -> np.datetime64:
    value: np.datetime64 = np.datetime64(ticks, unit)  # type: ignore[call-overload]
    return value


def parse(text: str, unit: str | None = None) -> Instant:
    """Read a time, in the unit given or else its own. Raises ValueError rather than lose digits."""
    match = PDS_TIME.fullmatch(text)
    if not match:
        raise ValueError("not a PDS time")
    year, month, day, day_of_year, hours, minutes, seconds, fraction = match.groups()
    calendar = _date(int(year), month, day, day_of_year)
    hour, minute, second = int(hours or 0), int(minutes or 0), int(seconds or 0)
    is_second_60 = (hour, minute, second) == (23, 59, 60)
    leap = is_second_60 and (calendar.month, calendar.day) in _LEAP_DAYS
    if hour > 23 or minute > 59 or (second > 59 and not leap):
        raise ValueError("no such time of day")
    days = calendar.toordinal() - _EPOCH
    if unit is None:
        unit = "D" if hours is None else unit_for(len(fraction or ""))
        fraction = (fraction or "")[:9]
    digits, fraction = UNIT_DECIMALS.get(unit, 0), fraction or ""
    if fraction[digits:].strip("0") or (unit == "D" and (hour or minute or second)):
        raise ValueError("more precise than its format")
    if unit == "D":
        return Instant(from_ticks(days, unit), leap=False)
    ticks = (days * 86400 + hour * 3600 + minute * 60 + second) * 10**digits
    ticks += -1 if leap else int(fraction[:digits].ljust(digits, "0") or 0)
    if abs(ticks) >= 2**63:
        raise ValueError("outside the years that nanoseconds can span")
    return Instant(from_ticks(ticks, unit), leap)


def parse_overflowing(text: str, unit: str) -> np.datetime64:
    """Read a time with hour 24, or minute or second 60, as running on into the next.

    Raises ValueError if it is no such time.
    """
    match = PDS_TIME.fullmatch(text)
    clock = [int(part or 0) for part in match.groups()[4:7]] if match else []
    if not (match and clock[0] <= 24 and max(clock[1:]) <= 60 and unit != "D"):
        raise ValueError("not a PDS time")
    start = parse(f"{text.partition('T')[0]}T00:00:00.{match[8] or ''}", unit).value
    return start + np.timedelta64(clock[0] * 3600 + clock[1] * 60 + clock[2], "s")


def _date(year: int, month: str, day: str, day_of_year: str | None) -> date:
    try:
        if day_of_year is None:
            return date(year, int(month), int(day))
        found = date.fromordinal(date(year, 1, 1).toordinal() + int(day_of_year) - 1)
        if found.year == year:
            return found
    except ValueError:
        pass
    raise ValueError("no such date")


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
    coarse = unit_of(value) in ("h", "m")
    return str(value.astype("M8[s]") if coarse else value)
