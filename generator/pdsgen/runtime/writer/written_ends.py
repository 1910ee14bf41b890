"""The first and last value of a column as its file will hold them, for keywords to derive from.

A write cuts a time to its format, and rounds a number to its digits, its scale or its binary type.
"""

from typing import Any

import numpy as np

from ..base import is_missing
from ..layout import Column, TableData, TableLayout, interpret
from ..rows import TableBytes, encode_value, rewrite_rows
from .rounding import read_back


def find_written_ends(
    table: TableLayout, column: Column, data: TableData, stored: TableBytes | None
) -> tuple[Any, Any] | None:
    """Return the first and last value that is not missing, or None if all are.

    `stored` is the table that was read, whose cells stay unless they were edited.
    """
    known_rows = np.flatnonzero(~is_missing(data.interpreted()[column.name]))
    if not len(known_rows):
        return None
    first_row = data.take(slice(known_rows[0], known_rows[0] + 1))
    last_row = data.take(slice(known_rows[-1], known_rows[-1] + 1))
    first = _find_written_value(table, column, first_row, stored)
    last = _find_written_value(table, column, last_row, stored)
    return first, last


def _find_written_value(
    table: TableLayout, column: Column, row: TableData, stored: TableBytes | None
) -> Any:
    [value] = row.interpreted()[column.name]
    try:
        in_new_cell = _read_back_from_new_cell(column, row)
        if stored is None or in_new_cell == value:
            return in_new_cell
        # A stored cell may have more digits than a new one, and keeps them unless it was edited.
        return _read_back_from_rewritten_row(table, column, row, stored)
    except ValueError:
        return value  # Either its stored cell stays, or the write refuses it by its row number.


def _read_back_from_new_cell(column: Column, row: TableData) -> Any:
    [value] = row.arrays[column.name]
    cell = encode_value(column, value, row.raw)
    stored_values = np.array([column.cell.decode_value(cell)], column.stored_dtype)
    return interpret(column, stored_values)[0]


def _read_back_from_rewritten_row(
    table: TableLayout, column: Column, row: TableData, stored: TableBytes
) -> Any:
    rewrite = rewrite_rows(table, row, stored, converting=True)
    assert rewrite.splice  # A conversion always gives all the rows.
    [values] = read_back(table, column, bytes(rewrite.splice.content), row_count=1)
    return values[0]
