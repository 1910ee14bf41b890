"""Decodes, encodes and rewrites a table's rows, each by the table's own encoding."""

from collections.abc import Callable, Collection, Iterator
from functools import partial
from typing import Any, Generic

from ..base import Array, frozen
from ..layout import BINARY, DELIMITED, FIXED_WIDTH, Encoding, TableData, TableLayout
from . import delimited, fixed_width
from .interface import Chunk, Rewrite, Splice, TableBytes
from .planning import RowPlan, Stored, find_unrecognised_rows, plan_rows


@frozen
class _RowEncoding(Generic[Stored]):
    """What an encoding does with rows."""

    decode: Callable[[TableBytes, bool, Collection[str] | None, int | None], Iterator[Chunk]]
    """`decode(table, raw, wanted, size)` does what `decode_rows` says."""
    encode: Callable[[TableLayout, TableData], bytes | memoryview]
    """`encode(layout, data)` makes rows that are all new."""
    load: Callable[[TableBytes, bool], Stored]
    """`load(table, raw)` reads the stored rows again, for a plan."""
    copy: Callable[[RowPlan[Stored]], bytes | memoryview]
    """`copy(plan)` makes the rows of a new table."""
    splice: Callable[[Stored, RowPlan[Stored], bool], Splice | None]
    """`splice(replaced, plan, converting)` puts the plan's rows in place of the stored ones."""


def _with_fixed_places(cut: fixed_width.Cutter) -> _RowEncoding[fixed_width.StoredMatrix]:
    return _RowEncoding(
        decode=partial(fixed_width.decode_rows, cut),
        encode=fixed_width.encode_rows,
        load=partial(fixed_width.StoredMatrix, cut),
        copy=fixed_width.copy_rows,
        splice=fixed_width.splice_rows,
    )


_ROW_ENCODINGS: dict[Encoding, _RowEncoding[Any]] = {
    FIXED_WIDTH: _with_fixed_places(fixed_width.cut_lines),
    BINARY: _with_fixed_places(fixed_width.cut_records),
    DELIMITED: _RowEncoding(
        decode=delimited.decode_rows,
        encode=delimited.encode_rows,
        load=delimited.StoredLines,
        copy=delimited.copy_rows,
        splice=delimited.splice_rows,
    ),
}


def decode_rows(
    table: TableBytes, raw: bool, wanted: Collection[str] | None = None, size: int | None = None
) -> Iterator[Chunk]:
    """Yield the `wanted` columns, at most `size` rows at a time. A bad cell is left missing."""
    return _ROW_ENCODINGS[table.layout.encoding].decode(table, raw, wanted, size)


def encode_rows(layout: TableLayout, data: TableData) -> bytes | memoryview:
    """Make all the rows of a new table. Those read from another keep what they held there."""
    encoding = _ROW_ENCODINGS[layout.encoding]
    origin = data.origin
    if origin and origin.stored and origin.stored.layout.encoding == layout.encoding:
        stored = encoding.load(origin.stored, data.raw)
        return encoding.copy(plan_rows(layout, data, stored, origin.rows, is_copy=True))
    return encoding.encode(layout, data)


def rewrite_rows(
    layout: TableLayout, data: TableData, original: TableBytes, converting: bool
) -> Rewrite:
    """Work out what to change in the file that a table was read from.

    With `converting`, all the rows are written, in the layout's own line ends.
    """
    encoding = _ROW_ENCODINGS[original.layout.encoding]
    replaced = encoding.load(original, data.raw)
    if layout.encoding != original.layout.encoding:
        everything = Splice(original.place.start, original.place.end, encode_rows(layout, data))
        return Rewrite(everything, drops_damage=not replaced.is_whole)

    source, remembered = _find_source(data, original)
    is_from_other_table = source is not original
    stored = encoding.load(source, data.raw) if is_from_other_table else replaced
    plan = plan_rows(layout, data, stored, remembered, is_copy=converting or is_from_other_table)
    if plan.changes_nothing and not plan.is_copy:
        return Rewrite(None)
    splice = encoding.splice(replaced, plan, converting)
    if splice is None:
        return Rewrite(None)
    return Rewrite(
        splice, drops_damage=not replaced.is_whole, unrecognised=find_unrecognised_rows(plan)
    )


def _find_source(data: TableData, original: TableBytes) -> tuple[TableBytes, Array | range | None]:
    """Find the stored table that some rows come from and, if known, which rows they are."""
    origin = data.origin
    if origin and origin.fingerprint == original.fingerprint:
        return original, origin.rows
    if origin and origin.stored and origin.stored.layout.encoding == original.layout.encoding:
        return origin.stored, origin.rows  # they are another product's
    return original, None
