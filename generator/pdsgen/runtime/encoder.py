"""Arrays to rows. A value that would not read back as itself is refused, by row and column."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from .arrays import coerce, is_missing, unmasked
from .fast_encode import encode_all
from .findings import quote
from .layout import ANY_BYTE, Column, TableLayout
from .planes import Array, Bytes, Mask, as_column, block_rows, transpose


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

    def __init__(self, layout: TableLayout, rows: range, raw: bool) -> None:
        self._layout, self._rows, self._raw = layout, rows, raw
        self._planes = np.empty((layout.row_width, len(rows)), np.uint8)
        template = blank_row(layout)
        for gap in layout.gap_spans:
            self._planes[gap] = as_column(template[gap])

    def write(self, name: str, values: Any) -> None:
        """Encode the block's share of a column, unless this revision lacks it."""
        column = self._layout.by_name.get(name)
        if column is None:
            return
        rows = self._rows
        part = unmasked(coerce(column, values[rows.start : rows.stop], self._raw))
        numbers = range(rows.start + 1, rows.stop + 1)
        for item, span in zip(part.reshape(len(rows), -1).T, column.spans, strict=True):
            encode_cells(column, item, self._planes[span], numbers, self._raw)


def encode_rows(
    layout: TableLayout, count: int, encode: Callable[[Encoder], None], raw: bool = False
) -> Bytes:
    """Make a matrix of whole rows, calling `encode` for each block of them."""
    rows = np.empty((count, layout.row_bytes), np.uint8)
    step = block_rows(layout.row_bytes)
    for start in range(0, count, step):
        encoder = Encoder(layout, range(start, min(start + step, count)), raw)
        encode(encoder)
        block = rows[start : start + step]
        transpose(block[:, : layout.row_width], encoder._planes, back=True)
        block[:, layout.row_width :] = np.frombuffer(layout.line_ending.encode(), np.uint8)
    return rows
