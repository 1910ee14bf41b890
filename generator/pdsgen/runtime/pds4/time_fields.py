"""Makes the fields of times. Those that PDS4's types would refuse, such as 24:14, become text."""

import re
from typing import NamedTuple

from ..base import times
from ..layout import Column
from .constants import Constant, find_role_of_fill, is_word_for_missing, make_word_constant
from .fields import Field, StoredCells

_PDS4_TIME = re.compile(
    r"\d{4}-(?:(?P<month_and_day>\d\d-\d\d)|\d{3})"
    r"(?P<clock>T\d\d:\d\d(?::\d\d(?:\.\d{1,6})?)?)?"
    r"(?P<zone>Z?)"
)


class _Time(NamedTuple):
    """What one stored time means for the type of its field."""

    calendar: str
    """YMD for a month and a day, or DOY for a day of the year."""
    has_clock: bool
    has_zone: bool
    is_fill: bool


def make_time_field(stored: StoredCells) -> Field:
    column = stored.column
    constants = []
    valid_times = set()
    has_other_text = False
    # Among fixed places a blank makes the field text, since not every reader takes it for a time.
    may_be_empty = bool(column.field) and stored.may_be_blank
    for cell in stored.list_texts():
        text = cell.decode("latin-1")
        if not text and may_be_empty:
            continue
        time = _read_time(column, text)
        if time is not None and time.is_fill:
            role = find_role_of_fill(column, times.parse(text).value)
            constants.append(Constant(text, role))
        elif is_word_for_missing(column, text.strip('"')):
            constants.append(make_word_constant(text))
        elif time is not None:
            valid_times.add(time)
        else:
            has_other_text = True

    data_type = "ASCII_String" if has_other_text else _choose_time_type(valid_times)
    return Field(column.name, data_type, stored.width, column, tuple(constants))


def _read_time(column: Column, text: str) -> _Time | None:
    """Return None for a text that is not a time as PDS4 spells them."""
    match = _PDS4_TIME.fullmatch(text)
    if not match:
        return None
    is_fill = False
    # Only in such a column can a time that is well spelled be missing or impossible.
    if column.fills or column.impossible_times:
        try:
            value = times.parse(text).value
        except ValueError:
            return None
        is_fill = value in column.fills
    return _Time(
        calendar="YMD" if match["month_and_day"] else "DOY",
        has_clock=bool(match["clock"]),
        has_zone=bool(match["zone"]),
        is_fill=is_fill,
    )


def _choose_time_type(valid_times: set[_Time]) -> str:
    calendars = {time.calendar for time in valid_times}
    if len(calendars) > 1:
        return "ASCII_String"
    calendar = calendars.pop() if calendars else "YMD"
    if not any(time.has_clock for time in valid_times):
        return f"ASCII_Date_{calendar}"
    if all(time.has_zone for time in valid_times):
        return f"ASCII_Date_Time_{calendar}_UTC"
    return f"ASCII_Date_Time_{calendar}"
