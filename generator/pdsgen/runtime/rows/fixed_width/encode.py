"""Encodes arrays as fixed-width rows."""

from dataclasses import replace

import numpy as np

from ...base import Array, Bytes, Mask
from ...layout import ANY_BYTE, Column, SpelledCell, TableData, TableLayout
from ..interface import rows_per_block
from ..values import encode_cells
from .blocks import view_cells


def make_blank_row(layout: TableLayout) -> bytes:
    """Make a row with its gaps and no values, and without its line end."""
    return layout.template.replace(ANY_BYTE, layout.encoding.padding).encode()


def encode_rows(layout: TableLayout, data: TableData) -> memoryview:
    """Encode all the rows of a new table, with their line ends."""
    rows = np.empty((len(data), layout.row_bytes), np.uint8)
    size = rows_per_block(layout.row_bytes)
    for first in range(0, len(data), size):
        block = slice(first, first + size)
        _encode_block(layout, data.take(block), rows[block], first)
    return rows.reshape(-1).data


def _encode_block(layout: TableLayout, data: TableData, rows: Bytes, rows_before: int) -> None:
    """Fill some rows. `rows_before` lets a message give a row's number in the whole table."""
    blank = np.frombuffer(make_blank_row(layout) + layout.line_ending.encode(), np.uint8)
    numbers = range(rows_before + 1, rows_before + len(rows) + 1)
    # Spelled cells lie in memory column by column (NumPy's order "F"). Gathering them in that order
    # and then turning the whole block is quicker than turning each column.
    spelled_rows = np.empty(rows.shape, np.uint8, order="F")
    spelled_rows[:] = blank
    other_columns = []
    for column in layout.columns:
        if isinstance(column.cell, SpelledCell) and not column.items:
            cells = encode_cells(column, data.arrays[column.name], numbers, data.raw)
            spelled_rows[:, column.spans[0]] = cells
        else:
            other_columns.append(column)
    rows[:] = spelled_rows

    for column in other_columns:
        values = data.arrays[column.name].reshape(len(rows), -1)
        put_cells(column, values, np.ones(values.shape, bool), rows, data.raw, rows_before)


def put_cells(
    column: Column, values: Array, chosen: Mask, rows: Bytes, raw: bool, rows_before: int = 0
) -> None:
    """Write some of a column's cells. `values` and `chosen` are rows by items."""
    if column.bit_offset:  # then each item has other bits of the same bytes
        for item in range(len(column.spans)):
            item_column = _make_item_column(column, item)
            one_item = slice(item, item + 1)
            put_cells(item_column, values[:, one_item], chosen[:, one_item], rows, raw, rows_before)
        return
    if not chosen.any():
        return
    chosen_rows, _ = np.nonzero(chosen)
    numbers = chosen_rows + rows_before + 1
    cells = encode_cells(column, values[chosen], numbers, raw)
    target = view_cells(column, rows)
    places = chosen.reshape(target.shape[:-1])
    if column.bits or column.mask:  # then the other bits of its bytes must stay
        cells |= target[places] & ~column.cell.own_bits
    target[places] = cells


def _make_item_column(column: Column, item: int) -> Column:
    """Make a column of one item of a bit column."""
    assert column.bits and column.bit_offset
    first, last = column.bits
    shift = item * column.bit_offset
    return replace(column, bits=(first + shift, last + shift), items=None, bit_offset=None)
