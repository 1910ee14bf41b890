"""The rows to write for a table that was read: each cell that is unchanged keeps its bytes."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from .arrays import coerce, differs, unmasked
from .encoder import blank_row, encode_cells
from .findings import of_severity
from .layout import TableLayout
from .origin import Stored
from .planes import Array, Bytes, Mask
from .rows import RowCutter, window_on
from .table import BaseTable
from .table_reader import TableReader, plain_columns
from .text import narrowed


@dataclass(frozen=True)
class Splice:
    """New bytes for a stretch of a file."""

    start: int
    stop: int
    content: bytes | memoryview


@dataclass(frozen=True)
class _Former:
    """A table as it lies in the stored file."""

    cutter: RowCutter
    rows: Bytes
    offsets: Array
    values: dict[str, Array]
    damaged: dict[str, Mask]
    is_whole: bool


def _former(stored: Stored, name: str, like: BaseTable) -> _Former:
    """Decoding again costs less than keeping a copy of every table that is ever read."""
    layout, place = stored.layout.table(name), stored.places[name]
    cutter = RowCutter(layout, place, window_on(narrowed(stored.files[place.file])), place.file)
    reader = TableReader(type(like), cutter, stored.layout.revision, like.raw)
    rows, offsets = [np.empty((0, layout.row_width), np.uint8)], [np.arange(0)]
    values: dict[str, list[Array]] = {}
    damaged: dict[str, list[Mask]] = {}
    for block in cutter.blocks():
        table, decoder = reader.decode(block)
        rows.append(block.rows)
        offsets.append(np.array(block.offsets))
        for column, array in plain_columns(table).items():
            values.setdefault(column, []).append(array)
            damaged.setdefault(column, []).append(decoder.damaged(column))
    return _Former(
        cutter,
        np.concatenate(rows),
        np.concatenate(offsets),
        {column: np.concatenate(parts) for column, parts in values.items()},
        {column: np.concatenate(parts) for column, parts in damaged.items()},
        not of_severity(cutter.findings(), "error"),
    )


def rewrite_rows(
    table: BaseTable, layout: TableLayout, stored: Stored, converting: bool
) -> tuple[Splice | None, bool]:
    """Return what to change in the table's file, if anything, and whether damage is left out."""
    former = _former(stored, layout.name, table)
    cutter, count = former.cutter, len(table)
    new = {c.name: unmasked(coerce(c, table[c.name], table.raw)) for c in layout.columns}
    kept = {
        column.name: former.values[column.name]
        for column in layout.columns
        if column.name in former.values
        and cutter.layout.by_name[column.name].reading == column.reading
    }
    in_place = count == len(former.rows)
    changed = np.ones(count, bool)
    if in_place:
        changed[:] = False
        for name, old in kept.items():
            changed |= differs(new[name], old).reshape(count, -1).any(axis=1)
        if not converting and not changed.any():
            return None, False

    sources = _match_rows(new, kept, changed, in_place)
    rows = _build(layout, former, new, kept, sources, table.raw, converting)
    if in_place and former.is_whole and not converting:
        content = np.frombuffer(
            cutter.window(cutter.start, cutter.stop - cutter.start), np.uint8
        ).copy()
        starts = former.offsets[changed] - cutter.start
        for position in range(layout.row_width):
            content[starts + position] = rows[changed, position]
        return Splice(cutter.start, cutter.stop, content.data), False
    ending = np.frombuffer((layout.line_ending if converting else cutter.ending).encode(), np.uint8)
    content = np.hstack([rows, np.broadcast_to(ending, (count, len(ending)))]).reshape(-1)
    splice = Splice(cutter.start, cutter.stop, content.data)
    if converting or not former.is_whole:
        splice = replace(splice, start=cutter.place.start, stop=cutter.place.end)
    return splice, not former.is_whole


def _match_rows(
    new: dict[str, Array], old: dict[str, Array], changed: Mask, in_place: bool
) -> Array:
    """For each row, the former row that it comes from, or -1. Rows may have moved or gone."""
    sources = np.arange(len(changed)) if in_place else np.full(len(changed), -1)
    if not old or not changed.any():
        return sources
    former: dict[bytes, int] = {}
    for index, key in enumerate(_keys(list(old.values()))):
        former.setdefault(key, index)
    moved = np.flatnonzero(changed)
    keys = _keys([new[name][moved].astype(values.dtype) for name, values in old.items()])
    sources[moved] = [former.get(key, sources[row]) for row, key in zip(moved, keys, strict=True)]
    return sources


def _keys(columns: list[Array]) -> list[bytes]:
    count = len(columns[0])
    joined = np.hstack(
        [np.ascontiguousarray(each).reshape(count, -1).view(np.uint8) for each in columns]
    )
    return list(joined.view(f"V{joined.shape[1]}")[:, 0].tolist())


def _build(
    layout: TableLayout,
    former: _Former,
    new: dict[str, Array],
    kept: dict[str, Array],
    sources: Array,
    raw: bool,
    converting: bool,
) -> Bytes:
    before, known = former.cutter.layout, sources >= 0
    origins = sources[known]
    rows = np.tile(np.frombuffer(blank_row(layout), np.uint8), (len(sources), 1))
    if (layout.template, layout.gap_spans) == (before.template, before.gap_spans) and kept:
        whole = known.copy()
        if converting:  # a new copy must not inherit damage
            whole[known] = ~np.any(list(former.damaged.values()), axis=0)[origins]
        rows[whole] = former.rows[sources[whole]]
    for column in layout.columns:
        values = new[column.name].reshape(len(sources), len(column.spans))
        stale = np.ones(values.shape, bool)
        if column.name in kept:
            old = kept[column.name].reshape(-1, len(column.spans))
            stale[known] = differs(values[known], old[origins])
            if converting:
                stale[known] |= former.damaged[column.name][origins, None]
            for span, old_span in zip(column.spans, before.by_name[column.name].spans, strict=True):
                rows[known, span] = former.rows[origins, old_span]
        for item, span in enumerate(column.spans):
            if len(indices := np.flatnonzero(stale[:, item])):
                planes = np.empty((column.cell.width, len(indices)), np.uint8)
                encode_cells(column, values[indices, item], planes, (indices + 1).tolist(), raw)
                rows[indices, span] = planes.T
    return rows
