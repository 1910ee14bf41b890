"""The keywords, columns and tables that `convert --set` supplies."""

import csv
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import click
import numpy as np

from ..base import Array, detect_encoding, quote
from ..export import flat_names
from ..label import read_value
from ..layout import Column, Keyword, Layout, Layouts, TableData, TableLayout, find_table_revisions


def parse_settings(layouts: Layouts, layout: Layout, settings: Iterable[str]) -> dict[str, Any]:
    """The values by attribute. Only a column or table that some revision lacks can be given."""
    known: list[Keyword | Column | TableLayout] = [
        keyword for each in layout.sections.values() for keyword in each if keyword.is_free
    ]
    for table in layout.tables:
        forms = find_table_revisions([*layouts.values()], table.name)
        known += [table] * (len(forms) < len(layouts))
        known += (c for c in table.columns if any(c.attribute not in t.by_attribute for t in forms))
    values = {}
    for setting in settings:
        name, _, text = setting.partition("=")
        thing = next((k for k in known if name.lower() in (k.attribute, k.name.lower())), None)
        if thing is None or not text:
            listed = ", ".join(each.attribute for each in known)
            raise click.BadParameter(f"write NAME=VALUE, for one of {listed}", param_hint="--set")
        try:
            values[thing.attribute] = _value(thing, text)
        except ValueError as need:
            raise click.BadParameter(f"{name} takes {need}", param_hint="--set") from None
    return values


def _value(thing: Keyword | Column | TableLayout, text: str) -> Any:
    if isinstance(thing, Keyword):
        return read_value(thing, text)[0]
    if not text.startswith("@"):
        if isinstance(thing, Column):
            return _cell(thing, text)
        raise ValueError("a CSV file, as @FILE")
    path = Path(text[1:]).expanduser()
    content = path.read_bytes()
    mark, codec = detect_encoding(content[:16])
    lines = content[len(mark) :].decode(codec).rstrip("\r\n\x1a").splitlines()
    rows = [row or [""] for row in csv.reader(lines)]
    if isinstance(thing, Column):
        has_header = rows[:1] and [each.strip() for each in rows[0]] in (
            [thing.name],
            flat_names(thing),
        )
        return _column(thing, rows[bool(has_header) :], path, first=1 + bool(has_header))
    header = [each.strip() for each in rows[0]] if rows else []
    wanted = [name for column in thing.columns for name in flat_names(column)]
    if sorted(header) != sorted(wanted) or any(len(row) != len(header) for row in rows):
        raise ValueError(f"a CSV file with the columns {', '.join(wanted)}, which {path} is not")
    arrays = {
        column.name: _column(
            column,
            [[row[header.index(name)] for name in flat_names(column)] for row in rows[1:]],
            path,
            first=2,
        )
        for column in thing.columns
    }
    return TableData.of(thing.by_name, arrays)


def _column(column: Column, rows: list[list[str]], path: Path, first: int) -> Array:
    values = np.empty((len(rows), len(column.spans)), object)
    for index, row in enumerate(rows):
        try:
            if len(row) != len(column.spans):
                raise ValueError(f"{len(column.spans)} value(s) on each line")
            values[index] = [_cell(column, text) for text in row]
        except ValueError as need:
            raise ValueError(
                f"{need}, but {path}:{first + index} has {quote(','.join(row))}"
            ) from None
    return values if column.items else values[:, 0]


def _cell(column: Column, text: str) -> Any:
    """A value, the name of a code, or nothing for a missing value."""
    text, codes = text.strip(), {name: code for code, name in column.codes}
    if text in codes or column.kind == "text":
        return codes.get(text, text)
    return read_value(Keyword("", "", column.kind), text)[0] if text else None
