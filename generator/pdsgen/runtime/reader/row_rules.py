"""Ranges, order, cadence and shared fills, checked block by block as a table is decoded."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np

from ..base import (
    FIRST_ROWS,
    NO_INTEGER,
    Array,
    Finding,
    Mask,
    Tally,
    is_missing,
    make_finding,
    quote,
)
from ..label import describe_range
from ..layout import Column, Layout, Rule, TableLayout, Values, spelled_cell
from ..rows import Chunk


class RowRules:
    def __init__(self, layout: Layout, table: TableLayout, label: Values, location: str) -> None:
        self.layout, self.table, self.label, self.location = layout, table, label, location
        self.tally = Tally()
        self.ends: dict[str, tuple[Any, Any]] = {}
        """The first and last value so far of each column that a relation or a rule needs."""
        self._last_rows: dict[str, int] = {}
        self._last_leap = -1
        self._tracked = layout.related_columns(table.name)
        self._tracked |= {r.columns[0] for r in table.rules if r.kind != "filled_together"}
        self._drift: dict[Rule, list[float]] = {}

    def check(self, chunk: Chunk) -> None:
        """Take the next rows, which have their fills and scaling applied."""
        values, numbers = chunk.arrays, chunk.numbers
        for name, array in values.items():
            if (column := self.table.by_name[name]).range:
                self._check_range(column, array, numbers)
            if column.codes:
                self._check_codes(column, array, numbers)
        for rule in self.table.rules:
            if rule.kind == "filled_together" and all(name in values for name in rule.columns):
                self._check_fills(rule, chunk)
        for name in sorted(self._tracked & values.keys()):
            self._check_steps(name, values[name], numbers, chunk.leaps.get(name, []))

    def _count(self, wrong: Mask, numbers: Any, first: Callable[[int], Finding]) -> None:
        if wrong.any():
            indices = np.flatnonzero(wrong)
            rows = [int(numbers[index]) for index in indices[:FIRST_ROWS]]
            self.tally.add(first(int(indices[0])), rows, len(indices))

    def _check_range(self, column: Column, values: Array, numbers: Sequence[int]) -> None:
        assert column.range
        low, high = column.range
        low, high = -np.inf if low is None else low, np.inf if high is None else high
        if not values.size or not (
            np.fmin.reduce(values, None) < low or np.fmax.reduce(values, None) > high
        ):
            return
        outside = (((values < low) | (values > high)) & ~is_missing(values)).reshape(
            len(values), -1
        )
        cells, expected = values.reshape(outside.shape), describe_range(column.range)

        def first(row: int) -> Finding:
            found = cells[row][outside[row]][0]
            return make_finding(
                "out-of-range", self.location, column=column.name, found=found, expected=expected
            )

        self._count(np.asarray(outside.any(axis=1)), numbers, first)

    def _check_codes(self, column: Column, values: Array, numbers: Sequence[int]) -> None:
        codes, cells = [code for code, _ in column.codes], values.reshape(-1, len(column.spans))
        strange = ~np.isin(cells, codes) & ~is_missing(cells)

        def first(row: int) -> Finding:
            found, expected = (
                quote(cells[row][strange[row]][0].item()),
                " or ".join(map(quote, codes)),
            )
            return make_finding(
                "not-allowed", self.location, column=column.name, found=found, expected=expected
            )

        self._count(np.asarray(strange.any(axis=1)), numbers, first)

    def _check_fills(self, rule: Rule, chunk: Chunk) -> None:
        absent = np.array([is_missing(chunk.arrays[name]) for name in rule.columns])
        partly = np.asarray(absent.any(axis=0) & ~absent.all(axis=0))
        for name in chunk.damaged.keys() & rule.columns:
            partly &= ~chunk.damaged[name]

        def first(row: int) -> Finding:
            filled = ", ".join(np.array(rule.columns)[absent[:, row]])
            expected = f"fills in all or none of {', '.join(rule.columns)}"
            return make_finding(
                "partly-filled", self.location, found=f"fills in {filled}", expected=expected
            )

        self._count(partly, chunk.numbers, first)

    def _check_steps(
        self, name: str, values: Array, numbers: Sequence[int], leap_rows: list[int]
    ) -> None:
        if not leap_rows and self._take_steady(name, values, numbers):
            return
        is_range = isinstance(numbers, range) and len(numbers)
        rows = np.arange(numbers[0], numbers[-1] + 1) if is_range else np.array(numbers)
        leaps = rows[leap_rows]
        if (absent := is_missing(values)).any():
            values, rows = values[~absent], rows[~absent]
        if not len(values):
            return
        start = values[0]
        if name in self.ends:
            start, previous = self.ends[name]
            values = np.concatenate([[previous], values])
            rows = np.concatenate([[self._last_rows[name]], rows])
        self.ends[name], self._last_rows[name] = (start, values[-1]), rows[-1]

        # All the times within a leap second read alike, so they say nothing of order or cadence.
        in_leap = np.zeros(len(rows), bool)
        if len(leaps) or self._last_leap == rows[0]:
            in_leap = np.isin(rows, [self._last_leap, *leaps])
            self._last_leap = max([self._last_leap, *leaps])
        for rule in self.table.rules:
            if rule.columns == (name,) and rule.kind == "increasing":
                self._check_order(name, values, rows, in_leap)
            elif rule.columns == (name,) and rule.kind == "cadence":
                self._check_cadence(rule, values, rows, in_leap)

    def _take_steady(self, name: str, values: Array, numbers: Sequence[int]) -> bool:
        """The usual case, judged by its extreme steps alone: times that are all there and rise."""
        last = self._last_rows.get(name, numbers[0] - 1 if numbers else 0)
        if values.dtype.kind != "M" or len(values) < 2 or last == self._last_leap:
            return False
        start, previous = self.ends.get(name, (values[0], None))
        ticks = values.view(np.int64)
        if numbers[-1] - last != len(values) or ticks.min() == NO_INTEGER:  # which is NaT too
            return False
        steps = ticks[1:] - ticks[:-1]
        extremes = [int(steps.min()), int(steps.max())]
        origin = ticks[0] if previous is None else previous.astype(np.int64)
        extremes += [] if previous is None else [int(ticks[0] - origin)]
        rules = [r for r in self.table.rules if r.columns == (name,) and r.kind == "cadence"]
        seconds = np.array(extremes) * _tick_seconds(values)
        if min(extremes) <= 0 or any(self._is_off(rule, seconds).any() for rule in rules):
            return False
        for rule in filter(self._interval, rules):
            total = self._drift.setdefault(rule, [0, 0, 1])
            total[0] += int(ticks[-1] - origin) * _tick_seconds(values)
            total[1] += len(steps) + (previous is not None)
        self.ends[name], self._last_rows[name] = (start, values[-1]), numbers[-1]
        return True

    def _check_order(self, name: str, values: Array, rows: Array, in_leap: Mask) -> None:
        ticks = values.view(np.int64) if values.dtype.kind == "M" else values
        wrong = np.where(in_leap[1:], ticks[1:] < ticks[:-1], ticks[1:] <= ticks[:-1])

        def first(step: int) -> Finding:
            expected = f"more than the {values[step]} before it"
            found = values[step + 1]
            return make_finding(
                "not-increasing", self.location, column=name, found=found, expected=expected
            )

        self._count(wrong, rows[1:], first)

    def _interval(self, rule: Rule) -> tuple[float, float] | None:
        """The label's interval, and how far its own rounding may have moved it, in seconds."""
        keyword = self.layout.keyword(str(rule.keyword))
        if keyword is None or (interval := self.label.get(keyword.attribute)) is None:
            return None
        cell = spelled_cell(keyword.format or "F20.6")
        slack = 0.5 * 10.0**-cell.decimals * (1 if cell.letter in "FI" else 10 * interval)
        return interval * rule.seconds, slack * rule.seconds

    def _tick(self, rule: Rule) -> float:
        return 10.0 ** -self.table.by_name[rule.columns[0]].cell.decimals

    def _is_off(self, rule: Rule, steps: Array) -> Mask:
        interval, slack = self._interval(rule) or (0, np.inf)
        return np.asarray(np.abs(steps - interval) > self._tick(rule) + slack)

    def _check_cadence(self, rule: Rule, values: Array, rows: Array, in_leap: Mask) -> None:
        if not self._interval(rule):
            return
        steps = np.diff(values.view(np.int64)) * _tick_seconds(values)
        judged = ~(in_leap[1:] | in_leap[:-1])
        if rows[-1] - rows[0] >= len(rows):
            judged &= np.diff(rows) == 1
        wrong = judged & self._is_off(rule, steps)
        self._count(
            wrong, rows[1:], lambda step: self._cadence(rule, steps[step], "since the row before")
        )
        total = self._drift.setdefault(rule, [0, 0, 1])
        total[0] += float(steps.sum(where=judged))
        total[1] += int(np.count_nonzero(judged))
        total[2] += int(np.count_nonzero(~judged))

    def _cadence(self, rule: Rule, step: float, when: str) -> Finding:
        interval, _ = self._interval(rule) or (0, 0)
        expected = f"the label's {rule.keyword} of {interval:.12g} s"
        found = f"{step:.6g} s {when}"
        return make_finding(
            "cadence", self.location, column=rule.columns[0], found=found, expected=expected
        )

    def findings(self) -> list[Finding]:
        findings = self.tally.findings()
        codes = {each.code for each in findings}
        if "not-increasing" in codes:
            return [each for each in findings if each.code != "cadence"]
        # Steps that each pass may still add up to another interval.
        for rule, (span, steps, runs) in self._drift.items():
            interval, slack = self._interval(rule) or (0, 0)
            drifts = abs(span - steps * interval) > runs * self._tick(rule) + steps * slack
            if drifts and "cadence" not in codes:
                findings.append(self._cadence(rule, span / steps, "between rows on average"))
        return findings


def _tick_seconds(times: Array) -> float:
    return _seconds_in_a_tick(times.dtype)


@cache
def _seconds_in_a_tick(dtype: np.dtype[Any]) -> float:
    unit, count = np.datetime_data(dtype)
    tick = np.array(count, f"timedelta64[{unit}]")
    return float(tick / np.timedelta64(1, "s"))
