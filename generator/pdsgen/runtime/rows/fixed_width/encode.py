"""Arrays to rows. A value that would not read back as itself is refused, by row and column."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...base import Array, Bytes, Mask, is_missing
from ...layout import ANY_BYTE, BinaryCell, Column, TableData, TableLayout
from ..values import cell_for, missing_cell
from .binary import encode_binary
from .fast_encode import encode_all
from .planes import WORD, as_column, block_rows, put_planes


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


def encode_cells(
    column: Column, values: Array, out: Bytes, numbers: Sequence[int], raw: bool
) -> None:
    """Fill the planes of one item of a column. `numbers` are the rows, for messages."""
    stored, absent = values, is_missing(values)
    if column.is_scaled and not raw:
        with np.errstate(all="ignore"):
            stored = (values - column.offset) / column.scale
            if column.cell.kind == "integer":
                stored = np.rint(np.where(np.abs(stored) < 2**62, stored, 2**62)).astype(np.int64)
    sure = encode_all(column.cell, stored, out) & ~absent
    if not raw:
        for fill in column.fills:
            sure &= ~_near(column, stored, fill)
    if absent.any() and (text := missing_cell(column, raw)) is not None:
        np.copyto(out, as_column(text), where=absent)
        sure |= absent
    for index in np.flatnonzero(~sure).tolist():
        cell = cell_for(column, numbers[index], values[index], absent[index], raw)
        out[:, index] = np.frombuffer(cell, np.uint8)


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
    """All the rows of a new table, with their line ends."""
    rows = np.empty((len(data), layout.row_bytes), np.uint8)
    blank, step = blank_row(layout) + layout.line_ending.encode(), block_rows(layout.row_bytes)
    words = _in_words(layout)
    for first in range(0, len(data), step):
        block = rows[first : first + step]
        block[:] = np.frombuffer(blank, np.uint8)
        numbers = range(first + 1, first + len(block) + 1)
        for column in layout.columns:
            if column.is_binary:
                encode_binary(
                    column, data.arrays[column.name][first : first + step], block, first, data.raw
                )
                continue
            items = data.arrays[column.name][first : first + step].reshape(len(block), -1).T
            for item, span in zip(items, column.spans, strict=True):
                whole = words[span.start]
                planes = np.empty((whole.stop - whole.start, len(block)), np.uint8)
                planes[:] = as_column(blank[whole])
                own = planes[span.start - whole.start : span.stop - whole.start]
                encode_cells(column, item, own, numbers, data.raw)
                put_planes(planes, block[:, whole])
    return rows.reshape(-1).data


def _in_words(layout: TableLayout) -> dict[int, slice]:
    """Each cell with as much of the gaps beside it as fills whole words, which move faster."""
    starts = {gap.stop: gap.start for gap in layout.gap_spans}
    stops = {gap.start: gap.stop for gap in layout.gap_spans}
    words = {}
    for span in (span for c in layout.columns if not c.is_binary for span in c.spans):
        spare = (span.start - span.stop) % WORD
        start = max(starts.get(span.start, span.start), span.start - spare)
        stop = span.stop + spare - (span.start - start)
        words[span.start] = slice(start, min(stop, stops.get(span.stop, span.stop)))
    return words
