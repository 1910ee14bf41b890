"""Delimited rows to arrays: lines are lined up in columns, and read as fixed-width rows."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from ...base import FILLER, FIRST_ROWS, Array, Bytes, Finding, Tally, finding, foreign_kind, limits
from ...layout import Column, TableLayout, cell_of
from ..fixed_width.cut import RowBlock
from ..fixed_width.decode import decode_block
from ..interface import Chunk, TableBytes
from .split import Fields, split_fields

_BLOCK_BYTES = 500_000
_MOST_MATRIX_BYTES = 16_000_000


@dataclass(frozen=True)
class Lines:
    """Some lines of a table's file, and the numbers of the whole rows among them."""

    offset: int
    content: bytes
    fields: Fields
    numbers: Array


def decode_rows(
    table: TableBytes, raw: bool, wanted: Collection[str] | None = None, size: int | None = None
) -> Iterator[Chunk]:
    tally, findings = Tally(), list[Finding]()
    for lines in split_lines(table, tally, findings):
        yield from decode_lines(table, lines, raw, wanted, size, tally)
    yield Chunk({}, (), [*findings, *_without_bytes(tally)])


def _without_bytes(tally: Tally) -> list[Finding]:
    """The bytes of the lined-up rows are not those of the file."""
    return [replace(each, byte_range=None) for each in tally.findings()]


def split_lines(table: TableBytes, tally: Tally, findings: list[Finding]) -> Iterator[Lines]:
    """`tally` gets the faults of single rows, and `findings` at last those of the whole table."""
    layout, place, count = table.layout, table.place, 0
    head = bytes(table.window(place.start, min(1024, place.end - place.start)))
    if kind := foreign_kind(head):
        findings.append(finding("row-length", table.location, f"not a table: this is {kind}"))
        return
    position, is_ended = place.start + 3 * head.startswith(b"\xef\xbb\xbf"), True
    while content := _whole_lines(table, position, findings):
        text = content.rstrip(b"\0\x1a") if position + len(content) == place.end else content
        fields = split_fields(text, layout.delimiter, layout.field_count)
        numbers = count + np.cumsum(fields.counts > 0)
        if len(misfits := np.flatnonzero((fields.counts > 0) & ~fields.is_whole)):
            found = f"{fields.counts[misfits[0]]} fields"
            fault = finding("row-length", table.location, found=found, expected=layout.field_count)
            tally.add(fault, numbers[misfits[:FIRST_ROWS]].tolist(), len(misfits))
        yield Lines(position, text, fields, numbers[fields.is_whole])
        if text.strip(FILLER):
            is_ended = text.rstrip(b" \t").endswith((b"\n", b"\r"))
        position, count = position + len(content), int(numbers[-1])
    if place.rows not in (None, count) and not findings:
        expected = f"the label's ROWS = {place.rows}"
        findings.append(
            finding("row-count", table.location, found=f"{count} rows", expected=expected)
        )
    if not is_ended:
        detail = "the last row has no line end; if the file was cut short, so is its last field"
        findings.append(finding("unended-row", table.location, detail, row=count))


def _whole_lines(table: TableBytes, position: int, findings: list[Finding]) -> bytes:
    end = table.place.end
    for size in (_BLOCK_BYTES, limits.ROW_BYTES + 2):
        content = bytes(table.window(position, min(size, end - position)))
        if position + size >= end:
            return content
        if stop := content.rfind(b"\n") + 1 or content.rfind(b"\r", 0, -2) + 1:
            return content[:stop]
    detail = f"the line at byte {position + 1} is longer than the limit of {limits.ROW_BYTES} bytes"
    findings.append(finding("limit", table.location, detail))
    return b""


def decode_lines(
    table: TableBytes,
    lines: Lines,
    raw: bool,
    wanted: Collection[str] | None,
    size: int | None,
    tally: Tally,
) -> Iterator[Chunk]:
    fields, data = lines.fields, np.frombuffer(lines.content + b" ", np.uint8)
    lengths = (fields.stops - fields.starts).max(axis=0, initial=0)
    layout, places = _lined_up(table.layout, lengths, wanted)
    size = min(size or len(data), _MOST_MATRIX_BYTES // max(layout.row_width, 1) + 1)
    for first in range(0, len(lines.numbers), size):
        rows = slice(first, first + size)
        starts, stops = fields.starts[rows], fields.stops[rows]
        matrix = np.empty((len(starts), layout.row_width), np.uint8)
        for column, own in zip(layout.columns, places, strict=True):
            cells = field_matrix(data, starts[:, own], stops[:, own], column.cell.width)
            matrix[:, column.start - 1 : column.end] = cells.reshape(len(starts), -1)
        block = RowBlock(matrix, lines.numbers[rows].tolist(), (), 0, [])
        chunk = decode_block(replace(table, layout=layout), block, raw, None, tally)
        arrays = dict(chunk.arrays)
        for column, own in zip(layout.columns, places, strict=True):
            if column.kind == "text" and (is_quoted := fields.is_quoted[rows, own]).any():
                text = arrays[column.name]
                np.copyto(
                    text, np.strings.replace(text, '""', '"'), where=is_quoted.reshape(text.shape)
                )
        yield replace(chunk, arrays=arrays, findings=_without_bytes(tally))


def _lined_up(
    layout: TableLayout, lengths: Array, wanted: Collection[str] | None
) -> tuple[TableLayout, list[slice]]:
    """A fixed-width layout with room for the longest of each field, and each column's fields."""
    columns: list[Column] = []
    places, field, end = [], 0, 0
    for column in layout.columns:
        own, field = slice(field, field + (column.items or 1)), field + (column.items or 1)
        if wanted is not None and column.name not in wanted:
            continue
        least = column.cell.width if column.kind == "text" else cell_of(column.format).width
        width = max(least, min(int(lengths[own].max()), max(2 * least, limits.FIELD_BYTES)))
        format = f"A{width}" if column.kind == "text" else column.format
        step = width if column.items else None
        columns.append(_placed(column, end + 1, format, width, step))
        places.append(own)
        end += width * (column.items or 1)
    return TableLayout(layout.name, "", "", "", tuple(columns), end), places


@lru_cache(maxsize=1024)
def _placed(column: Column, start: int, format: str, width: int, step: int | None) -> Column:
    """A column works out its cell when first asked, so the blocks of a table share theirs."""
    return replace(column, start=start, format=format, width=width, item_offset=step)


def field_matrix(data: Bytes, starts: Array, stops: Array, width: int) -> Bytes:
    """Each field at the right of `width` bytes.

    One that is longer begins with a control character.
    """
    padded = np.concatenate([np.zeros(width, np.uint8), data])
    windows = np.ndarray((len(data) + 1,), f"V{width}", padded, strides=(1,))
    cells = windows[stops][..., None].view(np.uint8)
    spare = width - (stops - starts)
    # Row n of `masks` keeps all but the first n bytes.
    masks = np.ndarray((width + 1,), f"V{width}", b"\0" * width + b"\xff" * width, strides=(1,))[
        ::-1
    ]
    kept = masks[np.maximum(spare, 0)][..., None].view(np.uint8)
    cells &= kept
    cells |= ~kept & np.uint8(ord(" "))
    cells[..., 0][spare < 0] = 0x7F
    return np.asarray(cells)
