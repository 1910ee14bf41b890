"""Reads the keywords, columns and tables that `convert --set` supplies.

A function here that meets a wrong value raises ValueError with what was expected, such as
"a number". `parse_settings` makes a sentence of that: "altitude takes a number".
"""

import csv
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import click
import numpy as np

from ..base import Array, detect_charset, quote
from ..export import flat_names
from ..label import read_value
from ..layout import (
    TEXT,
    Column,
    Keyword,
    Layout,
    Layouts,
    TableData,
    TableLayout,
    find_table_revisions,
)

Settable = Keyword | Column | TableLayout

_BYTES_THAT_SHOW_CHARSET = 16
_DOS_END_OF_FILE = "\x1a"
_LINE_AFTER_HEADER = 2


def parse_settings(layouts: Layouts, layout: Layout, settings: Iterable[str]) -> dict[str, Any]:
    """Read each NAME=VALUE, and return the values by attribute."""
    settables = _list_settables(layouts, layout)
    values = {}
    for setting in settings:
        name, _, text = setting.partition("=")
        target = _find_settable(settables, name)
        if target is None or not text:
            listed = ", ".join(settable.attribute for settable in settables)
            raise click.BadParameter(f"write NAME=VALUE, for one of {listed}", param_hint="--set")
        try:
            values[target.attribute] = _parse_value(target, text)
        except ValueError as expected:
            raise click.BadParameter(f"{name} takes {expected}", param_hint="--set") from None
    return values


def list_keywords(layout: Layout) -> list[Keyword]:
    """List the keywords of all sections."""
    keywords: list[Keyword] = []
    for section_keywords in layout.sections.values():
        keywords += section_keywords
    return keywords


def _list_settables(layouts: Layouts, layout: Layout) -> list[Settable]:
    """List the free keywords, and the tables and columns that some revision cannot supply."""
    settables: list[Settable] = [keyword for keyword in list_keywords(layout) if keyword.is_free]
    for table in layout.tables:
        table_revisions = find_table_revisions(list(layouts.values()), table.name)
        if len(table_revisions) < len(layouts):
            settables.append(table)
        for column in table.columns:
            if not all(other.supplies(column) for other in table_revisions):
                settables.append(column)
    return settables


def _find_settable(settables: list[Settable], name: str) -> Settable | None:
    for settable in settables:
        if name.lower() in (settable.attribute, settable.name.lower()):
            return settable
    return None


def _parse_value(target: Settable, text: str) -> Any:
    if isinstance(target, Keyword):
        return _parse_keyword_value(target, text)
    if text.startswith("@"):
        path = Path(text.removeprefix("@")).expanduser()
        if isinstance(target, Column):
            return _read_column_file(target, path)
        return _read_table_file(target, path)
    if isinstance(target, Column):
        return _parse_field(target, text)
    raise ValueError("a CSV file, as @FILE")


def _parse_keyword_value(keyword: Keyword, text: str) -> Any:
    value, _is_leap_second = read_value(keyword, text)
    return value


def _parse_field(column: Column, text: str) -> Any:
    """Read a value, the name of a code, or nothing for a missing value."""
    text = text.strip()
    codes_by_name = {name: code for code, name in column.codes}
    if text in codes_by_name:
        return codes_by_name[text]
    if column.kind == TEXT:
        return text
    if not text:
        return None
    # A number or a time is spelled as it would be in a label.
    return _parse_keyword_value(Keyword(name="", attribute="", type=column.kind), text)


def _read_column_file(column: Column, path: Path) -> Array:
    """Read a file with a line for each row, which may begin with the column's name."""
    rows = _read_csv(path)
    possible_headers = ([column.name], flat_names(column))
    if _get_header(rows) in possible_headers:
        return _parse_column(column, rows[1:], path, first_line=_LINE_AFTER_HEADER)
    return _parse_column(column, rows, path, first_line=1)


def _read_table_file(table: TableLayout, path: Path) -> TableData:
    """Read a CSV file whose header names all the table's columns, in any order."""
    rows = _read_csv(path)
    header = _get_header(rows)
    expected_names = []
    for column in table.columns:
        expected_names += flat_names(column)
    is_ragged = any(len(row) != len(header) for row in rows)
    if is_ragged or sorted(header) != sorted(expected_names):
        listed = ", ".join(expected_names)
        raise ValueError(f"a CSV file with the columns {listed}, which {path} is not")

    arrays = {}
    for column in table.columns:
        places = [header.index(name) for name in flat_names(column)]
        column_rows = []
        for row in rows[1:]:
            column_rows.append([row[place] for place in places])
        arrays[column.name] = _parse_column(column, column_rows, path, _LINE_AFTER_HEADER)
    return TableData.of(table.by_name, arrays)


def _read_csv(path: Path) -> list[list[str]]:
    """Read a file's rows. An empty line counts as a row of one empty field."""
    content = path.read_bytes()
    byte_order_mark, charset = detect_charset(content[:_BYTES_THAT_SHOW_CHARSET])
    text = content.removeprefix(byte_order_mark).decode(charset)
    lines = text.rstrip("\r\n" + _DOS_END_OF_FILE).splitlines()
    return [row or [""] for row in csv.reader(lines)]


def _get_header(rows: list[list[str]]) -> list[str]:
    if not rows:
        return []
    return [name.strip() for name in rows[0]]


def _parse_column(column: Column, rows: list[list[str]], path: Path, first_line: int) -> Array:
    """Read rows that have a field for each item. `path` and `first_line` are for messages."""
    item_count = len(column.spans)
    values = np.empty((len(rows), item_count), object)
    for index, row in enumerate(rows):
        try:
            if len(row) != item_count:
                raise ValueError(f"{item_count} value(s) on each line")
            values[index] = [_parse_field(column, text) for text in row]
        except ValueError as expected:
            place = f"{path}:{first_line + index}"
            raise ValueError(f"{expected}, but {place} has {quote(','.join(row))}") from None
    return values if column.items else values[:, 0]
