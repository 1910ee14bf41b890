"""Chooses the values of a sample product's rows.

A column takes the spec's example rows if it can hold them, and otherwise gets invented values.
Example rows need not follow one another, so the columns are then bent to the table's rules.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..runtime.label import keywords
from ..runtime.layout import (
    INTEGER,
    LONG_INTEGER,
    TEXT,
    TIME,
    Column,
    Keyword,
    Layout,
    Rule,
    TableLayout,
)
from ..runtime.rows import encode_value
from .model import Example
from .row_text import read_cell
from .sample_values import SAMPLE_TIME, propose_marked_values, propose_numbers

_ROW_COUNT = 3
_LETTER_OF_EACH_ROW = "ABC"
_LONGEST_TEXT = 3
_SMALL_STORED_NUMBERS = (1, 2, 3, 4)
_MICROSECONDS_IN_A_SECOND = 1e6

_Columns = dict[str, list[Any]]
"""The value in each row, by the column's name. A missing value is None."""


def choose_columns(
    layout: Layout, table: TableLayout, label: Mapping[str, Any], examples: Sequence[Example]
) -> _Columns:
    """Choose the rows of one table. `label` has the keyword values that the sample gives."""
    of_table = [example for example in examples if example.table == table.name]
    of_revision = [example for example in of_table if example.revision == layout.revision]
    best_examples = of_revision if of_revision else of_table
    columns = {}
    for column in table.columns:
        values = _take_examples(column, best_examples)
        if values is None:
            values = _invent(column)
        columns[column.name] = values

    # A cadence sets the times that follow the first, so it has the last word.
    cadences = [rule for rule in table.rules if rule.kind == "cadence"]
    other_rules = [rule for rule in table.rules if rule.kind != "cadence"]
    for rule in other_rules + cadences:
        if _is_broken(rule, columns):
            columns |= {name: _invent(table.by_name[name]) for name in _list_ruled_columns(rule)}
        if rule.kind == "cadence":
            columns |= _space_times(layout, table, rule, label, columns)
    return _move_into_revision(layout, table, columns)


def as_stored(column: Column, value: Any) -> Any:
    """Return a value as it reads back, or None if the column cannot hold or forbids it."""
    try:
        stored = read_cell(column, encode_value(column, value))
    except ValueError:
        return None
    codes = tuple(code for code, _ in column.codes)
    # A keyword with the column's range and codes lets the check of keywords judge the value.
    with_same_rules = Keyword(column.name, column.attribute, range=column.range, one_of=codes)
    if stored is None or keywords.find_fault(with_same_rules, stored):
        return None
    return stored


def _take_examples(column: Column, examples: Sequence[Example]) -> list[Any] | None:
    """Repeat the examples to fill the rows. Return None if they have nothing that can be used."""
    given = [row.values[column.attribute] for row in examples if column.attribute in row.values]
    repeated = (given * _ROW_COUNT)[:_ROW_COUNT]
    values = []
    for value in repeated:
        items = _store_items(column, value if column.items else [value])
        if items is None:
            return None
        values.append(items if column.items else items[0])
    if all(value is None for value in values):
        return None
    return values


def _store_items(column: Column, items: list[Any]) -> list[Any] | None:
    """Return one row's items as they read back, or None if the column cannot hold them all."""
    if len(items) != len(column.spans):
        return None
    stored_items: list[Any] = []
    for item in items:
        if item is None and column.can_be_missing:
            stored_items.append(None)
            continue
        stored = None if item is None else as_stored(column, item)
        if stored is None:
            return None
        stored_items.append(stored)
    return stored_items


def _invent(column: Column) -> list[Any]:
    """Invent values that rise, and that differ where the column has room for that."""
    values = []
    for candidate in _propose_values(column):
        stored = as_stored(column, candidate)
        if stored is not None and stored not in values:
            values.append(stored)
        if len(values) == _ROW_COUNT:
            break
    if not values:
        raise ValueError(f"no value both fits the format of {column.name} and lies in its range")
    while len(values) < _ROW_COUNT:
        values.append(values[-1])
    values.sort()
    if column.items:
        return [[value] * column.items for value in values]
    return values


def _propose_values(column: Column) -> list[Any]:
    if column.codes:
        return [code for code, _ in column.codes]
    if column.kind == TEXT:
        length = min(column.cell.room, _LONGEST_TEXT)
        return [letter * length for letter in _LETTER_OF_EACH_ROW]
    if column.kind == TIME:
        # There are days to spare, because a fill may take one.
        return [SAMPLE_TIME + np.timedelta64(day, "D") for day in range(2 * _ROW_COUNT)]

    numbers = []
    has_long_offset = abs(column.offset) >= LONG_INTEGER * abs(column.scale)
    if column.is_scaled and not has_long_offset:  # beside which small numbers would lose digits
        numbers += [stored * column.scale + column.offset for stored in _SMALL_STORED_NUMBERS]
    numbers += propose_numbers(column.range)
    numbers += [column.mask or 0, -1]  # a masked column, or one signed bit, may hold nothing else
    if column.kind == INTEGER:
        return [round(number) for number in numbers]
    return numbers


def _list_ruled_columns(rule: Rule) -> tuple[str, ...]:
    """List the columns that are bent to a rule: all that are filled together, or else the first."""
    return rule.columns if rule.kind == "filled_together" else rule.columns[:1]


def _is_broken(rule: Rule, columns: _Columns) -> bool:
    first = columns[rule.columns[0]]
    if rule.kind == "filled_together":
        return any(_find_missing(columns[name]) != _find_missing(first) for name in rule.columns)
    if any(_find_missing(first)):
        return True
    rises_in_every_row = first == sorted(set(first))
    return not rises_in_every_row


def _find_missing(values: list[Any]) -> list[bool]:
    return [value is None for value in values]


def _space_times(
    layout: Layout, table: TableLayout, cadence: Rule, label: Mapping[str, Any], columns: _Columns
) -> _Columns:
    """Return the column of a cadence, with its times one interval apart."""
    keyword = layout.keyword(str(cadence.keyword))
    if keyword is None:
        return {}
    interval = label.get(keyword.attribute, keyword.default or keyword.constant)
    if interval is None:
        raise ValueError(f"{keyword.name} is the interval of a cadence, so it cannot be derived")
    column = table.by_name[cadence.columns[0]]
    first_time = columns[column.name][0]
    times = []
    for row in range(_ROW_COUNT):
        microseconds = round(row * interval * cadence.seconds * _MICROSECONDS_IN_A_SECOND)
        times.append(as_stored(column, first_time + np.timedelta64(microseconds, "us")))
    return {column.name: times}


def _move_into_revision(layout: Layout, table: TableLayout, columns: _Columns) -> _Columns:
    """Shift any column from which a marked keyword derives, such as a start time, into its span."""
    moved = dict(columns)
    for mark in layout.marks:
        relation = layout.marked_keyword(mark).equals
        if relation is None or relation.table != table.name:
            continue
        values = moved[relation.target]
        if mark.allows(values[0]):
            continue
        allowed = propose_marked_values(mark)
        if not allowed or table.by_name[relation.target].kind == TEXT:
            raise ValueError(f"give an example row whose {relation.target} suits the marks")
        shift = allowed[0] - values[0]
        moved[relation.target] = [value + shift for value in values]
    return moved
