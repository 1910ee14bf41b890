"""The spec's `examples`: a row of each table, with the values that it reads as."""

import math
from collections.abc import Sequence
from typing import Any

from ...runtime.label import to_json_value
from ...runtime.layout import TableLayout
from ...spec.row_text import read_row
from ..tables import ImportedTable
from .entry import Entry

_MOST_CELLS = 2000  # a longer row would swamp the spec
_BYTES_PER_HEX_GROUP = 4


def make_examples_entry(tables: Sequence[ImportedTable]) -> Entry | None:
    """Give an example row of each table that has one.

    The first of `tables` is the main one, which an example need not name.
    """
    rows = []
    for table in tables:
        example = _choose_example(table)
        if example is None:
            continue
        if table is not tables[0]:
            example = {"table": table.layout.name} | example
        rows.append(example)
    return {"rows": rows} if rows else None


def _choose_example(table: ImportedTable) -> Entry | None:
    """Choose the first row that reads whole."""
    if table.layout.field_count > _MOST_CELLS:
        return None
    for row in table.first_rows:
        if table.layout.encoding.is_text:
            row = row.replace(b"\0", b" ")  # padding, which a page could not show
        try:
            text = _spell_row(table.layout, row)
            values = _read_values(table.layout, row)
        except ValueError:
            continue
        return {"text": text, "values": values}
    return None


def _spell_row(layout: TableLayout, row: bytes) -> str:
    """Spell a row as text, or in hexadecimal if binary. Raises ValueError for text not in ASCII."""
    if layout.encoding.is_text:
        return row.decode("ascii")
    return row.hex(" ", -_BYTES_PER_HEX_GROUP)  # the sign makes the groups count from the left


def _read_values(layout: TableLayout, row: bytes) -> Entry:
    """Read a row's values, by attribute.

    Raises ValueError if a cell cannot be read, or its value is unfit for an example.
    """
    items_by_column = read_row(layout, row.decode("latin-1"))
    values = {}
    for column in layout.columns:
        items = items_by_column[column.name]
        if not all(_is_plain(item) for item in items):
            raise ValueError(f"{column.name} has a value that a spec cannot hold")
        json_items = [to_json_value(item) for item in items]
        values[column.attribute] = json_items if column.items else json_items[0]
    return values


def _is_plain(value: Any) -> bool:
    """Say whether a spec can hold a value, and a new product too."""
    if isinstance(value, str):
        return value.isascii() and value.isprintable()
    if isinstance(value, float):
        return math.isfinite(value)
    return True
