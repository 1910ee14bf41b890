"""Decoding, encoding and rewriting a table's rows, each by the table's own encoding."""

from collections.abc import Collection, Iterator

from ..base import of_severity
from ..layout import TableData, TableLayout
from .delimited import decode as delimited_decode
from .delimited import encode as delimited_encode
from .fixed_width import decode, encode, rewrite
from .interface import Chunk, Splice, TableBytes


def decode_rows(
    table: TableBytes, raw: bool, wanted: Collection[str] | None = None, size: int | None = None
) -> Iterator[Chunk]:
    """Yield the `wanted` columns, at most `size` rows at a time. A bad cell is left missing."""
    work = delimited_decode.decode_rows if table.layout.delimiter else decode.decode_rows
    return work(table, raw, wanted, size)


def encode_rows(layout: TableLayout, data: TableData) -> bytes | memoryview:
    """All the rows of a new table. Those that were read from another keep what they held there."""
    stored = data.origin.stored if data.origin else None
    is_carried = stored and stored.layout.encoding == layout.encoding
    if layout.delimiter:
        return delimited_encode.encode_rows(layout, data, stored if is_carried else None)
    return (rewrite.carry_rows if is_carried else encode.encode_rows)(layout, data)


def rewrite_rows(
    layout: TableLayout, data: TableData, original: TableBytes, converting: bool
) -> tuple[Splice | None, bool]:
    """Return what to change in the table's file, if anything, and whether damage is left out."""
    if layout.encoding != original.layout.encoding:
        *_, last = decode_rows(original, data.raw, wanted=())
        splice = Splice(original.place.start, original.place.end, encode_rows(layout, data))
        return splice, any(e.code.startswith("row-") for e in of_severity(last.findings, "error"))
    work = delimited_encode.rewrite_rows if layout.delimiter else rewrite.rewrite_rows
    return work(layout, data, original, converting)
