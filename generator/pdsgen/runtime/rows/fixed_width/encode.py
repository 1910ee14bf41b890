"""Arrays to rows. A value that would not read back as itself is refused, by row and column."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...base import Array, Bytes, Mask, is_missing
from ...layout import ANY_BYTE, BinaryCell, Column, TableData, TableLayout
from ..bulk import spell_cells
from ..interface import block_rows
from ..values import cell_for, missing_cell
from .binary import encode_binary


def blank_row(layout: TableLayout) -> bytes:
    return layout.template.replace(ANY_BYTE, "\0" if layout.is_binary else " ").encode()


def put_cell(row: bytearray, column: Column, item: int, value: Any) -> None:
    """The plain way to put one value, or None, in a row. Raises ValueError if it does not fit."""
    own = (
        replace(column, bits=getattr(column.item_cell(item), "bits", None))
        if column.bit_offset
        else column
    )
    cell, span = cell_for(own, 1, value, value is None, raw=False), column.spans[item]
    if isinstance(own.cell, BinaryCell):
        others = np.frombuffer(bytes(row[span]), np.uint8) & ~own.cell.own_bits
        cell = (others | np.frombuffer(cell, np.uint8)).tobytes()
    row[span] = cell


def encode_cells(column: Column, values: Array, numbers: Sequence[int], raw: bool) -> Bytes:
    """Give each value of one item of a column its bytes. `numbers` are the rows, for messages."""
    stored, absent = values, is_missing(values)
    if column.is_scaled and not raw:
        with np.errstate(all="ignore"):
            stored = (values - column.offset) / column.scale
            if column.cell.kind == "integer":
                stored = np.rint(np.where(np.abs(stored) < 2**62, stored, 2**62)).astype(np.int64)
    cells, sure = spell_cells(column.cell, stored)
    sure &= ~absent
    if not raw:
        for fill in column.fills:
            sure &= ~_near(column, stored, fill)
    if absent.any() and (text := missing_cell(column, raw)) is not None:
        np.copyto(cells, np.frombuffer(text, np.uint8), where=absent[:, None])
        sure |= absent
    for index in np.flatnonzero(~sure).tolist():
        cell = cell_for(column, numbers[index], values[index], absent[index], raw)
        cells[index] = np.frombuffer(cell, np.uint8)
    return cells


def _near(column: Column, values: Array, fill: Any) -> Mask:
    """Which values might print as the fill."""
    cell = column.cell
    if cell.kind == "integer":
        return np.asarray(values == fill)
    if cell.kind == "time":
        return np.asarray(np.abs(values - fill) <= np.timedelta64(1, "D"))
    step = 10.0**-cell.decimals * (1 if cell.letter == "F" else 10 * abs(fill))
    return np.asarray((values >= fill - step) & (values <= fill + step))


def encode_rows(layout: TableLayout, data: TableData) -> memoryview:
    """Encode all the rows of a new table, with their line ends."""
    rows = np.empty((len(data), layout.row_bytes), np.uint8)
    blank = np.frombuffer(blank_row(layout) + layout.line_ending.encode(), np.uint8)
    step = block_rows(layout.row_bytes)
    for first in range(0, len(data), step):
        block = rows[first : first + step]
        block[:] = blank
        numbers = range(first + 1, first + len(block) + 1)
        for column in layout.columns:
            values = data.arrays[column.name][first : first + step]
            if column.is_binary:
                encode_binary(column, values, block, first, data.raw)
                continue
            items = values.reshape(len(block), -1).T
            for item, span in zip(items, column.spans, strict=True):
                _copy_cells(encode_cells(column, item, numbers, data.raw), block[:, span])
    return rows.reshape(-1).data


def _copy_cells(cells: Bytes, target: Bytes) -> None:
    """Copy one position at a time, or NumPy would run its inner loop across the few of them."""
    for position in range(cells.shape[1]):
        target[:, position] = cells[:, position]
