"""Puts the cells that `plain_cells.py` spells into rows, without the runtime's encoders."""

from collections.abc import Mapping
from typing import Any

from ...runtime.layout import ANY_BYTE, INTEGER, TEXT, Column, TableLayout
from .plain_cells import spell_cell

StoredRow = Mapping[str, list[Any]]
"""The stored items of each column, by its attribute. A column that is no array has one."""


def spell_row(table: TableLayout, row: StoredRow) -> bytes:
    """Return the bytes of a row, with its line end."""
    line_ending = table.line_ending.encode()
    if table.delimiter:
        return _spell_fields(table, row) + line_ending
    return _spell_in_fixed_places(table, row) + line_ending


def _spell_in_fixed_places(table: TableLayout, row: StoredRow) -> bytes:
    padding = "\0" if table.is_binary else " "
    content = bytearray(table.template.replace(ANY_BYTE, padding).encode())
    for column in table.columns:
        may_share_bytes = column.is_binary and column.cell.kind == INTEGER
        for item, span in enumerate(column.spans):
            cell = spell_cell(column, row[column.attribute][item], item)
            if may_share_bytes:
                cell = _merge_bits(content[span], cell)
            content[span] = cell
    return bytes(content)


def _merge_bits(old: bytearray, new: bytes) -> bytes:
    return (int.from_bytes(old) | int.from_bytes(new)).to_bytes(len(old))


def _spell_fields(table: TableLayout, row: StoredRow) -> bytes:
    fields = []
    for column in table.columns:
        fields += [_spell_field(table, column, stored) for stored in row[column.attribute]]
    after_last_field = table.template[table.columns[-1].end :]
    return table.delimiter.encode().join(fields) + after_last_field.encode()


def _spell_field(table: TableLayout, column: Column, stored: Any) -> bytes:
    text = spell_cell(column, stored).strip(b" ")
    would_vanish = not text and (table.delimiter == " " or table.field_count == 1)
    if column.kind == TEXT or would_vanish:
        return b'"' + text.replace(b'"', b'""') + b'"'
    return text
