"""Times, and their formats, such as YYYY-MM-DDTHH:MM:SS.sss or YYYY-DDD."""

import re
from functools import cached_property
from typing import Any

import numpy as np

from ...base import NO_TIME, Array, Mask, frozen, times
from ..cells import FormatSize, Kind, SpelledCell
from ..given import GivenValues

_FORMAT = re.compile(r"YYYY-(?:MM-DD|DDD)(?:THH:MM(?::SS(?:\.(?P<decimals>s{1,9}))?)?)?Z?")
_WITHIN_THE_UNIT = "a time that the column's unit can hold"

FIRST_DAY = np.datetime64("0001-01-01")
LAST_DAY = np.datetime64("9999-12-31")


class _Time(Kind):
    noun = "a time"

    def convert(self, given: GivenValues, dtype: np.dtype[Any]) -> Array:
        values = given.values
        if values.dtype.kind != "M":
            values = _in_one_unit(_parse_times(given), given, dtype)
        # A finer unit is kept, as the table may go into a revision that has more digits.
        if values.dtype != dtype and np.can_cast(values.dtype, dtype, "safe"):
            values = _in_finer_unit(values, dtype)
        return given.mark_missing(values)


def _parse_times(given: GivenValues) -> list[np.datetime64]:
    items = given.values.shape[1] if given.values.ndim > 1 else 1
    present = given.present.ravel()
    parsed = []
    for index, value in enumerate(given.values.ravel().tolist()):
        try:
            parsed.append(times.coerce(value) if present[index] else NO_TIME)
        except ValueError as error:
            raise ValueError(f"row {index // items + 1} holds {value!r}: {error}") from None
    return parsed


def _in_one_unit(parsed: list[np.datetime64], given: GivenValues, dtype: np.dtype[Any]) -> Array:
    """Make one array of the times, in the finest unit among them, or else in the column's own.

    NumPy silently wraps a time round if its unit cannot reach it, as nanoseconds cannot the year
    1500. Such a time no longer falls on its true day.
    """
    shape = given.values.shape
    true_days = np.array([time.astype("M8[s]") for time in parsed], "M8[s]").astype("M8[D]")
    for unit in ("M8", dtype):  # with a bare "M8", NumPy chooses the finest
        values = np.array(parsed, unit)
        is_wrapped = (values.astype("M8[D]") != true_days) & ~np.isnat(true_days)
        if not is_wrapped.any():
            break
    given.refuse(is_wrapped.reshape(shape), _WITHIN_THE_UNIT)
    return values.reshape(shape)


def _in_finer_unit(values: Array, dtype: np.dtype[Any]) -> Array:
    finer = values.astype(dtype)
    unit, _ = np.datetime_data(values.dtype)
    if unit != "generic":  # which only an array of NaT has
        is_wrapped = (finer.astype(values.dtype) != values) & ~np.isnat(values)
        GivenValues(values).refuse(is_wrapped, _WITHIN_THE_UNIT)
    return finer


TIME = _Time("time")


def time_unit_of(format: str) -> str:
    """Name the NumPy unit that holds a time in a format."""
    return times.unit_for(format.count("s")) if "T" in format else "D"


@frozen
class TimeCell(SpelledCell):
    kind = TIME

    @classmethod
    def measure_format(cls, format: str) -> FormatSize | None:
        match = _FORMAT.fullmatch(format)
        return FormatSize(len(format), len(match["decimals"] or "")) if match else None

    @cached_property
    def unit(self) -> str:
        return time_unit_of(self.format)

    @cached_property
    def dtype(self) -> np.dtype[Any]:
        return np.dtype(f"M8[{self.unit}]")

    @property
    def data_type(self) -> str:
        return "DATE" if self.unit == "D" else "TIME"

    @property
    def label_format(self) -> str:
        return f"A{self.width}"

    @property
    def expectation(self) -> str:
        return "a PDS time" if self.loose else f"a time as {self.format}"

    @cached_property
    def _grammar(self) -> re.Pattern[bytes]:
        if self.loose:
            return re.compile(rb" *[\dTZ:.-]+ *")
        with_digits = re.sub("[YMDHSs]", r"\\d", self.format.replace(".", r"\."))
        return re.compile(f" *{with_digits} *".encode())

    def _value_of(self, match: re.Match[bytes]) -> times.Instant:
        return times.parse(match[0].strip(b" ").decode(), self.unit)

    def decode_value(self, cell: bytes) -> Any:
        return self.decode(cell).value

    def spell(self, value: Any) -> str:
        """Spell a time in full, and cut it to the format. It is not rounded."""
        day = value.astype("M8[D]")
        if not FIRST_DAY <= day <= LAST_DAY:
            raise ValueError("is not within the years 1 to 9999")
        text = _spell_day_of_year(day) if "DDD" in self.format else str(day)
        if "T" in self.format:
            text += f"T{_spell_clock(value - day)}"
        zone = "Z" if self.format.endswith("Z") else ""
        return text[: len(self.format) - len(zone)] + zone

    def may_print_as(self, values: Array, fill: Any) -> Mask:
        return np.asarray(np.abs(values - fill) <= np.timedelta64(1, "D"))


def _spell_day_of_year(day: np.datetime64) -> str:
    year = day.astype("M8[Y]")
    days_since_new_year = int((day - year).astype(int))
    return f"{year}-{days_since_new_year + 1:03d}"


def _spell_clock(since_midnight: np.timedelta64) -> str:
    all_nanoseconds = int(since_midnight.astype("m8[ns]").astype(int))
    seconds, nanoseconds = divmod(all_nanoseconds, 10**9)
    minutes, second = divmod(seconds, 60)
    hour, minute = divmod(minutes, 60)
    return f"{hour:02d}:{minute:02d}:{second:02d}.{nanoseconds:09d}"
