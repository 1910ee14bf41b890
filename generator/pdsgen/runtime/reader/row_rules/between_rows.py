"""The rules on a column's steps from one row to the next: its order and its cadence."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ...base import Array, Finding, Mask, make_finding
from ...layout import Column, Layout, Rule, Values, spelled_cell
from .breach import Breach, find_first

_DEFAULT_INTERVAL_FORMAT = "F20.6"
"""An interval whose keyword has no format is taken to be rounded to six decimals."""


class Series(NamedTuple):
    """A column's values in a chunk, led by its last value in earlier chunks. None is missing."""

    values: Array
    row_numbers: Array
    in_leap_second: Mask
    """All the times within a leap second read alike, so they say nothing of order or cadence."""


class SteadyRise(NamedTuple):
    """A summary of times that rise from each row to the next, with none missing."""

    step_count: int
    shortest_step: float
    """It is in seconds, as are the next two."""
    longest_step: float
    duration: float


class StepRule(ABC):
    """A rule on the steps of one column.

    Most chunks are a steady rise, which is quick to judge. One that every rule `allows` is given to
    `record`. Any other chunk is given to `check`.
    """

    @abstractmethod
    def check(self, series: Series) -> Breach | None: ...

    @abstractmethod
    def allows(self, rise: SteadyRise) -> bool: ...

    @abstractmethod
    def record(self, rise: SteadyRise) -> None:
        """Take note of rows that keep the rule, for `check_whole_table`."""

    def check_whole_table(self) -> Finding | None:
        """Report a fault that shows only in all the rows so far together."""
        return None


@dataclass
class IncreasingRule(StepRule):
    """Each value of a column is greater than the one before it."""

    column_name: str
    location: str

    def check(self, series: Series) -> Breach | None:
        values = series.values
        numbers = values.view(np.int64) if is_time_array(values) else values
        before = numbers[:-1]
        after = numbers[1:]
        may_repeat = series.in_leap_second[1:]
        is_wrong = np.where(may_repeat, after < before, after <= before)
        if not is_wrong.any():
            return None
        step = find_first(is_wrong)
        finding = make_finding(
            "not-increasing",
            self.location,
            column=self.column_name,
            found=values[step + 1],
            expected=f"more than the {values[step]} before it",
        )
        return Breach(finding, is_wrong, series.row_numbers[1:])

    def allows(self, rise: SteadyRise) -> bool:
        return True

    def record(self, rise: SteadyRise) -> None:
        """There is nothing to keep, as each step is judged by itself."""


class Interval(NamedTuple):
    """The time between rows, as the label states it."""

    keyword: str
    seconds: float
    rounding: float
    """How far the label's rounding may have moved it, in seconds."""


def read_interval(rule: Rule, layout: Layout, label: Values) -> Interval | None:
    """Return the interval that a cadence rule names, or None if the label states none."""
    keyword = layout.keyword(str(rule.keyword))
    if keyword is None:
        return None
    stated = label.get(keyword.attribute)
    if stated is None:
        return None
    cell = spelled_cell(keyword.format or _DEFAULT_INTERVAL_FORMAT)
    last_digit = 10.0**-cell.decimals
    rounding = last_digit / 2
    has_exponent = cell.letter not in "FI"
    if has_exponent:
        # The decimals are those of a mantissa, which may be as small as a tenth.
        rounding *= 10 * stated
    return Interval(str(rule.keyword), stated * rule.seconds, rounding * rule.seconds)


class CadenceRule(StepRule):
    """The times of a column step by the label's interval, as nearly as both are rounded.

    Steps that each pass may still add up to another interval. For an interval of 1.000 s and times
    in tenths, a step of 1.1 s passes, but a hundred of them in a row do not.
    """

    def __init__(self, column: Column, interval: Interval, location: str) -> None:
        self._column_name = column.name
        self._interval = interval
        self._location = location
        self._resolution: float = 10.0**-column.cell.decimals
        """The seconds that the last digit of a time stands for."""
        self._duration = 0.0
        """The sum of the steps that were judged."""
        self._step_count = 0
        self._run_count = 1
        """The number of unbroken runs of steps. Each may be off by the resolution."""

    def check(self, series: Series) -> Breach | None:
        steps = np.diff(series.values.view(np.int64)) * measure_tick(series.values.dtype)
        is_judged = _flag_steps_to_judge(series)
        self._duration += float(steps.sum(where=is_judged))
        self._step_count += int(np.count_nonzero(is_judged))
        self._run_count += int(np.count_nonzero(~is_judged))

        is_wrong = is_judged & self._is_off(steps)
        if not is_wrong.any():
            return None
        finding = self._report_step(steps[find_first(is_wrong)], "since the row before")
        return Breach(finding, is_wrong, series.row_numbers[1:])

    def allows(self, rise: SteadyRise) -> bool:
        return not self._is_off(rise.shortest_step) and not self._is_off(rise.longest_step)

    def record(self, rise: SteadyRise) -> None:
        self._duration += rise.duration
        self._step_count += rise.step_count

    def check_whole_table(self) -> Finding | None:
        drift = abs(self._duration - self._step_count * self._interval.seconds)
        tolerance = self._run_count * self._resolution + self._step_count * self._interval.rounding
        if drift > tolerance:
            return self._report_step(self._duration / self._step_count, "between rows on average")
        return None

    def _is_off(self, seconds: Any) -> Any:
        """Say whether a step is too far from the interval. It takes an array of steps too."""
        return abs(seconds - self._interval.seconds) > self._resolution + self._interval.rounding

    def _report_step(self, seconds: float, where: str) -> Finding:
        interval = self._interval
        return make_finding(
            "cadence",
            self._location,
            column=self._column_name,
            found=f"{seconds:.6g} s {where}",
            expected=f"the label's {interval.keyword} of {interval.seconds:.12g} s",
        )


def _flag_steps_to_judge(series: Series) -> Mask:
    """Flag the steps that join two neighbouring rows, of which neither is in a leap second."""
    is_judged = ~(series.in_leap_second[:-1] | series.in_leap_second[1:])
    rows = series.row_numbers
    rows_spanned = rows[-1] - rows[0] + 1
    skips_rows = rows_spanned > len(rows)
    if skips_rows:
        is_judged &= np.diff(rows) == 1
    return is_judged


def is_time_array(values: Array) -> bool:
    return values.dtype.type is np.datetime64


@cache
def measure_tick(dtype: np.dtype[Any]) -> float:
    """Return the seconds in a tick, which is the unit that an array of times counts in."""
    unit, count = np.datetime_data(dtype)
    tick = np.array(count, f"timedelta64[{unit}]")
    return float(tick / np.timedelta64(1, "s"))
