"""Edits of a sample product. Each is the call of a method of the runtime's `Specimen`."""

from typing import Any

from ...runtime.layout import Column, TableLayout
from ...runtime.rows import encode_value
from ...spec.model import Revision
from ..literals import Call


def choose_edited_row(revision: Revision, table: TableLayout) -> int:
    """Choose the row that most edits change, from 1. If it can, it has a sound row on each side."""
    return 1 if table.name in revision.layout.one_row_tables else 2


def make_edit(method: str, *arguments: Any) -> Call:
    """Return the call of a method of `Specimen`, which a generated test will make."""
    return Call(method, arguments)


def make_bytes_edit(table: TableLayout, column: Column, cell: bytes, row: int) -> Call:
    text = cell.decode("latin-1")
    if column.field or column.bits:  # Such a cell has no bytes of the row to itself.
        return make_edit("set_cell", table.name, row, column.name, text)
    return make_edit("set_bytes", table.name, row, column.start, text)


def make_value_edit(table: TableLayout, column: Column, value: Any, row: int) -> Call | None:
    """Return the edit that writes a value, or None if the cell cannot hold it."""
    try:
        cell = encode_value(column, value)
    except ValueError:
        return None
    return make_bytes_edit(table, column, cell, row)
