"""Chooses the rows of a table so that a codec cannot mistake one value for another unseen.

A column begins with ordinary values, goes on with each code or special value, and ends with an
ordinary one. The third row is missing wherever it can be. The mildest rows come first, so that a
conversion to narrower formats can be tested on those.

The draws are seeded by names, so a change to one column leaves most others as they were.
"""

import math
from collections.abc import Iterable, Mapping
from itertools import pairwise
from random import Random
from typing import Any

import numpy as np

from ...runtime.layout import TIME, Column, Rule, TableLayout
from ...runtime.rows import encode_value
from ...spec.model import Revision
from ...spec.sample_rows import as_stored
from .choosers import make_chooser
from .plain_rows import StoredRow
from .stored_values import compute_value, cut_time, list_cells_only_read, list_missing_marks

_MISSING_ROW = 2
_FIRST_SPECIAL_ROW = 3
_LEAST_VARIETY = 90  # so that a small table's ordinary values have two digits
_TRIES = 8
_FEW_VALUES = 4
_MOST_VALUES_TO_AVOID = 10_000
"""Beyond so many, a search for an unused value is slow and often in vain. Series still differ."""


def choose_rows(revision: Revision) -> dict[str, list[StoredRow]]:
    """Choose each table's stored rows. Raises ValueError if a rule leaves no room for so many."""
    layout = revision.layout
    choosers = {table.name: _Rows(revision, table) for table in layout.tables}
    for dimension in layout.dimensions:
        sharing = [choosers[name] for name in dimension.rows]
        for chooser in sharing:
            chooser.row_count = max(other.row_count for other in sharing)
    rows = {name: chooser.choose() for name, chooser in choosers.items()}
    for name in layout.one_row_tables:
        rows[name] = rows[name][:1]
    return rows


def store_sample_rows(revision: Revision, table: TableLayout) -> list[StoredRow]:
    """Return the rows of the revision's sample as they are stored."""
    rows: list[dict[str, list[Any]]] = [{} for _ in revision.sample.rows[table.name]]
    for column in table.columns:
        values = revision.sample.columns[table.name][column.attribute]
        for row, value in zip(rows, values, strict=True):
            items = value if column.items else [value]
            row[column.attribute] = [_store(column, item) for item in items]
    return list(rows)


def list_rows_only_read(table: TableLayout, first_row: StoredRow) -> list[StoredRow]:
    """Make copies of the first row that hold the cells which are read, but never written."""
    rows: list[dict[str, list[Any]]] = []
    for column in table.columns:
        _, *other_items = first_row[column.attribute]
        for index, cell in enumerate(list_cells_only_read(column)):
            if index == len(rows):
                rows.append(dict(first_row))
            rows[index][column.attribute] = [cell, *other_items]
    return list(rows)


def _store_first_items(revision: Revision, table: TableLayout, column: Column) -> list[Any]:
    """Return a column's stored value in each row of the sample. Of an array, that is its first."""
    values = revision.sample.columns[table.name][column.attribute]
    return [_store(column, value[0] if column.items else value) for value in values]


def _store(column: Column, value: Any) -> Any:
    """Return the stored value for one that the spec gives, such as an example or a code."""
    if value is None:
        marks = list_missing_marks(column)
        if not marks:
            raise ValueError(f"{column.name} has no way to write a missing value")
        return marks[0]
    return column.cell.decode_value(encode_value(column, value))


class _Source:
    """The stored values that one column can have."""

    def __init__(self, column: Column, sample: list[Any], variety: int) -> None:
        self.column = column
        self.random = Random(column.attribute)
        self.chooser = make_chooser(column, variety)
        self.codes = [
            _store(column, code) for code, _ in column.codes if as_stored(column, code) is not None
        ]
        self.special = self.codes or self.chooser.list_special()
        self.sample = [stored for stored in sample if compute_value(column, stored) is not None]
        self.few_values = self._find_few_values()

    def draw(self, count: int, used: set[Any]) -> list[Any]:
        """Draw ordinary values, if possible such as are not yet used, and add them to those."""
        if self.few_values and used.issuperset(self.few_values):  # a search would be in vain
            return [self._pick(self.few_values) for _ in range(count)]
        avoid = used if len(used) < _MOST_VALUES_TO_AVOID else set()
        series = []
        for _ in range(count):
            stored = self._draw_one(avoid)
            used.add(stored)
            series.append(stored)
        return series

    def _draw_one(self, avoid: set[Any]) -> Any:
        drawn = None
        for _ in range(_TRIES):
            stored = (
                self._pick(self.codes) if self.codes else self.chooser.draw_ordinary(self.random)
            )
            if stored is not None:
                drawn = stored
                if stored not in avoid:
                    break
        return self._pick(self.sample or self.special) if drawn is None else drawn

    def _find_few_values(self) -> list[Any]:
        """List the values of a column like a flag, which only many rows can tell from others.

        The list is empty for any other column.
        """
        drawn: list[Any] = []
        for _ in range(4 * _FEW_VALUES):
            stored = self._draw_one(avoid=set(drawn))
            if stored not in drawn:
                drawn.append(stored)
            if len(drawn) > _FEW_VALUES:
                return []
        return drawn

    def _pick(self, values: list[Any]) -> Any:
        if not values:
            raise ValueError(f"no value suits {self.column.name}")
        return values[math.floor(self.random.random() * len(values))]


class _Rows:
    """Chooses a series, which is one item of a column in all the rows, at a time."""

    def __init__(self, revision: Revision, table: TableLayout) -> None:
        self.revision = revision
        self.table = table
        variety = max(_LEAST_VARIETY, 16 * table.field_count)
        self.sources = [
            _Source(column, _store_first_items(revision, table, column), variety)
            for column in table.columns
        ]
        self.row_count = self._count_rows()
        self.quoted_columns = revision.layout.related_columns(table.name)
        self.used_values: set[Any] = set()
        self.used_series: set[tuple[Any, ...]] = set()

    def choose(self) -> list[StoredRow]:
        rows: list[dict[str, list[Any]]] = [{} for _ in range(self.row_count)]
        for source in self.sources:
            column = source.column
            for item in range(column.items or 1):
                for row, stored in zip(rows, self._choose_series(source, item), strict=True):
                    row.setdefault(column.attribute, []).append(stored)
        return list(rows)

    def _count_rows(self) -> int:
        """Count the rows that hold each special value, and let flags differ from one another."""
        special_rows = max(_count_special_rows(source) for source in self.sources)
        flags = [source for source in self.sources if source.few_values]
        flag_count = sum(source.column.items or 1 for source in flags)
        ordinary_rows = max(_FIRST_SPECIAL_ROW + 1, flag_count.bit_length() + 2)
        return ordinary_rows + special_rows

    def _choose_series(self, source: _Source, item: int) -> list[Any]:
        column = source.column
        for _ in range(_TRIES):
            series = self._propose_series(source, item)
            if item == 0 and self._may_be_missing(column):
                series[_MISSING_ROW] = list_missing_marks(column)[0]
            values = tuple(compute_value(column, stored) for stored in series)
            if values not in self.used_series:
                break
        self.used_series.add(values)
        return series

    def _propose_series(self, source: _Source, item: int) -> list[Any]:
        column = source.column
        for cadence in self._list_rules("cadence", column):
            if interval := self._find_interval(cadence):
                return self._space_times(source, interval)
        if self._list_rules("increasing", column):
            return self._make_rising_series(source)

        # The items of an array share the special values among them.
        special = source.special[item :: column.items or 1]
        series = source.draw(self.row_count - len(special), self.used_values)
        series[_FIRST_SPECIAL_ROW:_FIRST_SPECIAL_ROW] = special
        if column.name in self.quoted_columns and source.sample:
            # Keywords quote its ends, and the sample's are known to suit them.
            series[0] = source.sample[0]
            series[-1] = source.sample[-1]
        return series

    def _list_rules(self, kind: str, column: Column) -> list[Rule]:
        rules = self.table.rules
        return [rule for rule in rules if rule.kind == kind and column.name in rule.columns]

    def _may_be_missing(self, column: Column) -> bool:
        columns = [column]
        if self._list_rules("filled_together", column):  # then all such columns are, or none
            columns = [
                other for other in self.table.columns if self._list_rules("filled_together", other)
            ]
        return all(list_missing_marks(other) for other in columns)

    def _find_interval(self, cadence: Rule) -> float | None:
        """Return the seconds between two rows, if the sample's label gives them."""
        keyword = self.revision.layout.keyword(str(cadence.keyword))
        label: Mapping[str, Any] = self.revision.sample.values["label"] or {}
        if keyword is None or label[keyword.attribute] is None:
            return None
        return float(label[keyword.attribute] * cadence.seconds)

    def _space_times(self, source: _Source, interval: float) -> list[Any]:
        column = source.column
        unit = "ns" if column.cell.dtype == "M8[ns]" else "us"
        ticks_in_a_second = 10**9 if unit == "ns" else 10**6
        times = []
        for row in range(self.row_count):
            since_first = np.array(round(row * interval * ticks_in_a_second), f"m8[{unit}]")
            times.append(cut_time(column, source.sample[0] + since_first))
        return _check_rise(column, times)

    def _make_rising_series(self, source: _Source) -> list[Any]:
        column = source.column
        if column.name in self.quoted_columns:
            return self._continue_sample(source)
        drawn = _sort_by_value(column, source.draw(_TRIES * self.row_count, self.used_values))
        series = _sort_by_value(column, drawn[: self.row_count] + source.special)
        if len(series) < self.row_count:
            raise ValueError(f"{column.name} cannot rise through {self.row_count} rows")
        # It begins with the ordinary values if there are enough, and ends with the highest.
        start = min(series.index(drawn[0]), len(series) - self.row_count)
        return [*series[start : start + self.row_count - 1], series[-1]]

    def _continue_sample(self, source: _Source) -> list[Any]:
        """Go on from the sample's first value, which suits the keywords, by its first step."""
        column = source.column
        first, second, *_ = source.sample
        series = []
        for row in range(self.row_count):
            stored = first + row * (second - first)
            if column.cell.kind == TIME:
                stored = cut_time(column, stored)
            value = as_stored(column, compute_value(column, stored))
            if value is None:
                raise ValueError(f"{column.name} cannot rise through {self.row_count} rows")
            series.append(_store(column, value))
        return _check_rise(column, series)


def _count_special_rows(source: _Source) -> int:
    return math.ceil(len(source.special) / (source.column.items or 1))


def _sort_by_value(column: Column, series: Iterable[Any]) -> list[Any]:
    """Sort stored values by what they mean, and drop those that repeat."""
    by_value = {compute_value(column, stored): stored for stored in series}
    return [by_value[value] for value in sorted(by_value)]


def _check_rise(column: Column, series: list[Any]) -> list[Any]:
    values = [compute_value(column, stored) for stored in series]
    if None in values or any(later <= earlier for earlier, later in pairwise(values)):
        raise ValueError(f"{column.name} cannot rise through {len(series)} rows")
    return series
