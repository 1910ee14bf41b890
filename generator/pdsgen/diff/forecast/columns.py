"""Foretells what becomes of the values of a column that both revisions have."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from ...runtime.base import Array, is_missing, quote
from ...runtime.layout import (
    Column,
    Layout,
    TableData,
    TableLayout,
    convert_table_data,
    differs_in_meaning,
)
from ...runtime.reader import RowRules
from ...runtime.rows import Chunk, encode_missing, encode_value
from ...spec.model import Member
from ...spec.row_text import read_cell
from . import outcomes
from .outcomes import Forecast, list_refusals
from .probes import propose_column_values

FIELDS_WITHOUT_BEARING = frozenset(
    {"name", "start", "field", "item_offset", "label_says", "label_said", "description"}
)
"""These fields of a column have no bearing on which values it takes, or on what they mean."""


@dataclass(frozen=True)
class TrialColumn:
    """A column of one revision, to which values are given one at a time."""

    layout: Layout
    table: TableLayout
    column: Column

    def make_row(self, value: Any) -> TableData:
        """Make a table of this column alone, with the value in each item of its one row."""
        row = [value] * self.column.items if self.column.items else value
        return TableData.of({self.column.name: self.column}, {self.column.name: [row]})

    def store(self, row: TableData) -> Any:
        """Return a row's value as it reads back. Raises ValueError if a write refuses it."""
        values: Array = row.arrays[self.column.name].ravel()
        if is_missing(values)[0]:
            if encode_missing(self.column) is None:
                raise ValueError("a value is missing, and the column has no fill")
            return None
        try:
            return read_cell(self.column, encode_value(self.column, values[0]))
        except ValueError as error:
            raise ValueError(f"the value {quote(values[0])} {error}") from None

    def write(self, value: Any) -> Any:
        return self.store(self.make_row(value))

    def validate(self, value: Any) -> None:
        """Raise ValueError for a value that `create` warns of, such as one out of range."""
        table = replace(self.table, columns=(self.column,), rules=())
        rules = RowRules(self.layout, table, {}, table.name)
        rules.check(Chunk(self.make_row(value).arrays, range(1, 2)))
        if findings := list(rules.findings()):
            raise ValueError(findings[0].message)


def forecast_column(old: TrialColumn, new: TrialColumn, sample: Any) -> Iterator[Forecast]:
    """Try a column that has the same items in both revisions. `sample` is one of its old values."""
    if _take_the_same_values(old.column, new.column):
        return
    subject = Member(new.table.name, new.column.name)
    with np.errstate(all="ignore"):  # the extremes of a format may overflow
        values = _list_valid_values(old, [sample, *propose_column_values(old.column, new.column)])
        forecasts = [
            *_forecast_programs(subject, old, new, values),
            *_forecast_convert(subject, old, new, [old.write(value) for value in values]),
        ]
    yield from forecasts


def _take_the_same_values(old: Column, new: Column) -> bool:
    names = [field.name for field in fields(Column) if field.name not in FIELDS_WITHOUT_BEARING]
    return all(getattr(old, name) == getattr(new, name) for name in names)


def _list_valid_values(column: TrialColumn, proposals: list[Any]) -> list[Any]:
    """Keep the proposals from which a program makes a valid product."""
    values = []
    for proposal in proposals:
        with suppress(ValueError):
            column.validate(proposal)
            column.validate(column.write(proposal))  # it may be rounded on the way
            values.append(proposal)
    return values


def _forecast_programs(
    subject: Member, old: TrialColumn, new: TrialColumn, values: list[Any]
) -> Iterator[Forecast]:
    refusals = list_refusals(new.write, values)
    present_values = [value for value in values if value is not None]
    if refusals and not _list_writable_values(new, present_values):
        yield Forecast(subject, outcomes.PROGRAMS_FAIL, refusals[0])
        return
    if differs_in_meaning(old.column, new.column):
        reason = _describe_new_meaning(old.column, new.column)
        yield Forecast(subject, outcomes.PROGRAMS_MEAN_OTHERWISE, reason)
    if refusals:
        yield Forecast(subject, outcomes.PROGRAMS_MAY_FAIL, refusals[0])
    if faults := list_refusals(new.validate, _list_writable_values(new, values)):
        yield Forecast(subject, outcomes.PROGRAMS_MAY_WARN, faults[0])


def _list_writable_values(column: TrialColumn, values: list[Any]) -> list[Any]:
    return [value for value in values if not list_refusals(column.write, [value])]


def _describe_new_meaning(old: Column, new: Column) -> str:
    old_names = dict(old.codes)
    for code, name in new.codes:
        is_renamed = old_names.get(code, name) != name
        if is_renamed and differs_in_meaning(old, replace(new, codes=((code, name),))):
            return f"{code} now stands for {name}, not {old_names[code]}"
    if new.unit and old.unit != new.unit:
        return f"values are taken to be in {new.unit}, not {old.unit or 'stored numbers'}"
    if old.is_scaled != new.is_scaled:
        return f"values are taken to be {'calibrated' if new.is_scaled else 'stored numbers'}"
    return "the same number now stands for another value"


def _forecast_convert(
    subject: Member, old: TrialColumn, new: TrialColumn, values: list[Any]
) -> Iterator[Forecast]:
    def convert(value: Any) -> None:
        new.store(convert_table_data(old.make_row(value), {new.column.name: new.column}))

    refusals = list_refusals(convert, values)
    if not refusals:
        return
    refuses_all = len(refusals) == len(values)
    outcome = outcomes.CONVERT_REFUSES if refuses_all else outcomes.CONVERT_MAY_REFUSE
    yield Forecast(subject, outcome, refusals[0])
