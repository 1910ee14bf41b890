"""Arrays to rows. A value that would not read back as itself is refused, by row and column."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from .arrays import coerce, is_missing, unmasked
from .fast_encode import encode_all
from .findings import quote
from .layout import ANY_BYTE, Column, TableLayout
from .planes import WORD, Array, Bytes, Mask, as_column, block_rows, put_planes


def blank_row(layout: TableLayout) -> bytes:
    return layout.template.replace(ANY_BYTE, " ").encode()


def encode_value(column: Column, value: Any, raw: bool = False) -> bytes:
    """The plain path, for one value that is not missing. Raises ValueError with the cause."""
    cell = column.cell
    if column.is_scaled and not raw:
        value = (float(value) - column.offset) / column.scale
        if cell.kind == "integer":
            if not abs(value) < 2**63:
                raise ValueError(f"does not fit {column.format}")
            value = round(value)
    text = cell.encode(value)
    if column.fills and not raw:
        written = cell.decode(text)
        if (written.value if cell.kind == "time" else written) in column.fills:
            raise ValueError(f"would print as {text.decode().strip()}, which means missing")
    return text


def missing_cell(column: Column, raw: bool = False) -> bytes | None:
    """What is written for a missing value, if the column has a way to say so."""
    if column.fills and not (raw and column.missing):
        return column.cell.encode(column.fills[0])
    words = [word for word in column.missing if len(word) <= column.cell.room]
    return column.cell.justify(words[0]) if words else None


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
        try:
            if absent[index]:
                raise ValueError("is missing, and the column has no fill")
            out[:, index] = np.frombuffer(encode_value(column, values[index], raw), np.uint8)
        except ValueError as error:
            shown = "" if absent[index] else f" {quote(values[index])}"
            raise ValueError(
                f"row {numbers[index]}, {column.name}: the value{shown} {error}"
            ) from None


def _near(column: Column, values: Array, fill: Any) -> Mask:
    """Which values might print as the fill."""
    cell = column.cell
    if cell.kind == "integer":
        return np.asarray(values == fill)
    if cell.kind == "time":
        return np.asarray(np.abs(values - fill) <= np.timedelta64(1, "D"))
    step = 10.0**-cell.decimals * (1 if cell.letter == "F" else 10 * abs(fill))
    return np.asarray((values >= fill - step) & (values <= fill + step))


class Encoder:
    """Encodes one block of rows, a column at a time."""

    def __init__(self, layout: TableLayout, block: Bytes, first: int, raw: bool) -> None:
        """`first` is the index, within the table, of the block's first row."""
        self._layout, self._block, self._first, self._raw = layout, block, first, raw
        self._blank = blank_row(layout) + layout.line_ending.encode()
        self._gap_starts = {gap.stop: gap.start for gap in layout.gap_spans}
        self._gap_stops = {gap.start: gap.stop for gap in layout.gap_spans}
        block[:] = np.frombuffer(self._blank, np.uint8)

    def write(self, name: str, values: Any) -> None:
        """Encode the block's share of a column, unless this revision lacks it."""
        column = self._layout.by_name.get(name)
        if column is None:
            return
        first, count = self._first, len(self._block)
        part = unmasked(coerce(column, values[first : first + count], self._raw))
        numbers = range(first + 1, first + count + 1)
        for item, span in zip(part.reshape(count, -1).T, column.spans, strict=True):
            whole = self._in_words(span)
            planes = np.empty((whole.stop - whole.start, count), np.uint8)
            planes[:] = as_column(self._blank[whole])
            own = planes[span.start - whole.start : span.stop - whole.start]
            encode_cells(column, item, own, numbers, self._raw)
            put_planes(planes, self._block[:, whole])

    def _in_words(self, span: slice) -> slice:
        """A cell with as much of the gaps beside it as fills whole words, which move faster."""
        spare = (span.start - span.stop) % WORD
        start = max(self._gap_starts.get(span.start, span.start), span.start - spare)
        stop = span.stop + spare - (span.start - start)
        return slice(start, min(stop, self._gap_stops.get(span.stop, span.stop)))


def encode_rows(
    layout: TableLayout, count: int, encode: Callable[[Encoder], None], raw: bool = False
) -> Bytes:
    """Make a matrix of whole rows, calling `encode` for each block of them."""
    rows = np.empty((count, layout.row_bytes), np.uint8)
    step = block_rows(layout.row_bytes)
    for start in range(0, count, step):
        encode(Encoder(layout, rows[start : start + step], start, raw))
    return rows
