"""A small synthetic product for each revision, from the spec's examples as far as they go."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..runtime.label import keywords
from ..runtime.layout import (
    Column,
    Keyword,
    Layout,
    Range,
    RevisionMark,
    TableData,
    TableLayout,
    names,
)
from ..runtime.reader import Contents
from ..runtime.rows import encode_rows, encode_value
from ..runtime.writer import write_product
from .examples import value_of
from .model import Example, Sample

_ROWS = 3
_EPOCH = np.datetime64("2000-01-02T03:04:05")


def make_sample(
    layout: Layout, given: Mapping[tuple[str, str], Any], examples: Sequence[Example]
) -> Sample:
    """Raises ValueError if the spec leaves no product that keeps all its rules."""
    values = {
        section: {
            each.attribute: value
            for each in members
            if (value := _argument(layout, section, each, given.get((section, each.attribute))))
            is not None
        }
        for section, members in layout.sections.items()
    }
    columns = {
        table.name: _columns(layout, table, values["label"], examples) for table in layout.tables
    }
    tables = {
        table.name: TableData.of(
            table.by_name, {c.name: columns[table.name][c.attribute] for c in table.columns}
        )
        for table in layout.tables
    }
    contents = Contents(
        layout, tables, {**values, "catalog": values["catalog"] if layout.catalog else None}
    )
    written = write_product(contents)
    contents = replace(contents, values=written.baseline.values, baseline=written.baseline)
    rows = {each.name: _row_texts(each, tables[each.name]) for each in layout.tables}
    arguments = {name: value for each in values.values() for name, value in each.items()}
    files = {name: bytes(content) for name, content in written.files.items()}
    return Sample(arguments, columns, written.baseline.values, written.stem, files, rows, contents)


def _row_texts(table: TableLayout, data: TableData) -> list[str]:
    """A character for each byte."""
    text = bytes(encode_rows(table, data)).decode("latin-1")
    if table.delimiter:
        return text.splitlines()
    return [text[row * table.row_bytes :][: table.row_width] for row in range(_ROWS)]


def _numbers(bounds: Range | None) -> Iterator[float]:
    yield from (1.5, 2.5, 3.5, 1, 2, 3, 4, 0.1, 0.2, 0.3, 0.4)
    low, high = bounds or (None, None)
    if low is not None and high is not None:
        yield from (low + (high - low) * part for part in (0.25, 0.5, 0.75))
    yield from (end + step for end in (low, high) if end is not None for step in (0, 1, 2, -1, -2))
    yield 0


def _argument(layout: Layout, section: str, keyword: Keyword, example: Any) -> Any:
    if not keyword.is_free:
        return None
    marks = [m for m in layout.marks if (m.section, m.attribute) == (section, keyword.attribute)]
    # An interval must be long enough for the rows' times to differ.
    shortest = max(
        (
            10.0 ** -table.by_name[rule.columns[0]].cell.decimals / rule.seconds
            for table in layout.tables
            for rule in table.rules
            if section == "label" and rule.keyword == keyword.key
        ),
        default=None,
    )

    def suits(value: Any) -> bool:
        return all(mark.allows(value) for mark in marks) and (not shortest or value >= shortest)

    if example is not None and suits(example):
        return example
    sources = {rule.keyword for table in layout.tables for rule in table.rules}
    sources |= {k.equals.target for each in layout.sections.values() for k in each if k.equals}
    is_now = keyword.type == "time" and isinstance(keyword.default, str)
    if not (
        keyword.is_required
        or is_now
        or (keyword.default is None and keyword.key in sources)
        or marks
    ):
        return None
    parts = [
        p
        for p in layout.naming.parts
        if p is keyword or (section == "label" and p.equals and p.equals.target == keyword.key)
    ]
    own = [] if is_now or keyword.default is None else [keyword.default]
    longer = [shortest * 2] if shortest else []
    for value in (*own, *_marked(marks), *_candidates(keyword, parts), *longer):
        try:
            fitted = value if section == "name" else keywords.coerce(keyword, value)
            if (
                not keywords.find_fault(keyword, fitted)
                and suits(fitted)
                and all(names.spell_part(part, fitted) for part in parts)
            ):
                return fitted
        except ValueError:
            continue
    raise ValueError(f'{keyword.name} needs an "example"')


def _marked(marks: Iterable[RevisionMark]) -> Iterator[Any]:
    for mark in marks:
        yield from mark.one_of
        if mark.start is not None:
            yield mark.start
        elif mark.before is not None:
            yield mark.before - (
                np.timedelta64(7, "D") if isinstance(mark.before, np.datetime64) else 1
            )


def _candidates(keyword: Keyword, parts: Iterable[Keyword]) -> Iterator[Any]:
    yield from keyword.one_of
    for part in parts:
        yield from (value for _, value in part.codes)
    if keyword.type == "text":
        yield from ("EXAMPLE", *("X" * length for length in range(1, 100)))
    elif keyword.type in ("time", "list"):
        yield _EPOCH if keyword.type == "time" else (1, 2)
    else:
        numbers = _numbers(keyword.range)
        yield from (
            number for number in numbers if keyword.type == "real" or isinstance(number, int)
        )


def as_stored(column: Column, value: Any) -> Any:
    """The value as it reads back, or None if the column cannot hold it within its range."""
    try:
        stored = value_of(column, encode_value(column, value))
    except ValueError:
        return None
    bounded = Keyword("", "", range=column.range, one_of=tuple(code for code, _ in column.codes))
    return None if stored is None or keywords.find_fault(bounded, stored) else stored


def _invented(column: Column) -> list[Any]:
    """Values that rise, and are distinct where the column has room for that."""
    candidates: Iterable[Any]
    if column.codes:
        candidates = [code for code, _ in column.codes]
    elif column.kind == "text":
        candidates = ["ABC"[row] * min(column.cell.room, 3) for row in range(_ROWS)]
    elif column.kind == "time":
        candidates = [_EPOCH + np.timedelta64(day, "D") for day in range(2 * _ROWS)]
    else:
        scaled = [
            stored * column.scale + column.offset for stored in range(1, 5) if column.is_scaled
        ]
        numbers = [*scaled, *_numbers(column.range), column.mask or 0, -1]
        candidates = [round(number) if column.kind == "integer" else number for number in numbers]
    stored = (as_stored(column, each) for each in candidates)
    usable = list(dict.fromkeys(each for each in stored if each is not None))[:_ROWS]
    if not usable:
        raise ValueError(f"no value both fits the format of {column.name} and lies in its range")
    return sorted(usable + usable[-1:] * (_ROWS - len(usable)))


def _exemplified(column: Column, rows: Sequence[Example]) -> list[Any] | None:
    given = [row.values[column.attribute] for row in rows if column.attribute in row.values]
    cycled = [each if column.items else [each] for each in (given * _ROWS)[:_ROWS]]
    stored = []
    for items in cycled:
        kept = [None if item is None else as_stored(column, item) for item in items]
        lost = any(
            k is None and (i is not None or not column.can_be_missing)
            for k, i in zip(kept, items, strict=True)
        )
        if lost or len(items) != len(column.spans):
            return None
        stored.append(kept if column.items else kept[0])
    return stored if any(each is not None for each in stored) else None


def _columns(
    layout: Layout, table: TableLayout, label: Mapping[str, Any], examples: Sequence[Example]
) -> dict[str, list[Any]]:
    rows = [each for each in examples if each.table == table.name]
    rows = [each for each in rows if each.revision == layout.revision] or rows
    values = {
        column.name: _exemplified(column, rows)
        or [[each] * column.items if column.items else each for each in _invented(column)]
        for column in table.columns
    }
    # The examples need not follow one another, so they are bent to the rules.
    for rule in sorted(table.rules, key=lambda each: each.kind == "cadence"):
        column = table.by_name[rule.columns[0]]
        own = values[column.name]
        if rule.kind == "filled_together":
            if len({tuple(each is None for each in values[name]) for name in rule.columns}) > 1:
                values |= {name: _invented(table.by_name[name]) for name in rule.columns}
        elif any(each is None for each in own) or own != sorted(set(own)):
            values[column.name] = _invented(column)
        if rule.kind == "cadence" and (keyword := layout.keyword(str(rule.keyword))):
            interval, start = (
                label.get(keyword.attribute, keyword.default or keyword.constant),
                values[column.name][0],
            )
            steps = (
                np.timedelta64(round(row * interval * rule.seconds * 1e6), "us")
                for row in range(_ROWS)
            )
            values[column.name] = [as_stored(column, start + step) for step in steps]
    for mark in layout.marks:  # a span of time that marks the revision may be that of its rows
        relation = layout.marked_keyword(mark).equals
        if (
            relation
            and relation.table == table.name
            and not mark.allows(values[relation.target][0])
        ):
            column, own = table.by_name[relation.target], values[relation.target]
            values[column.name] = [each + (next(_marked([mark])) - own[0]) for each in own]
    return {column.attribute: values[column.name] for column in table.columns}
