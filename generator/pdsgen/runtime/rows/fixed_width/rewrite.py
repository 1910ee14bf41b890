"""The rows to write for a table that was read: each cell that is unchanged keeps its bytes."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ...base import Array, Bytes, Mask, Tally, differs, of_severity
from ...layout import TableData, TableLayout
from ..interface import Splice, TableBytes
from .cut import Framing, cut_rows, framing_of
from .decode import decode_block
from .encode import blank_row, encode_cells


@dataclass(frozen=True)
class _Former:
    """A table as it lies in the original file."""

    layout: TableLayout
    framing: Framing
    stop: int
    rows: Bytes
    offsets: Array
    values: dict[str, Array]
    damaged: dict[str, Mask]
    is_whole: bool


def _former(table: TableBytes, raw: bool) -> _Former:
    """Decoding again costs less than keeping a copy of every table that is ever read."""
    framing = framing_of(table)
    *blocks, last = cut_rows(table, framing)
    chunks = [decode_block(table, block, raw, None, Tally()) for block in blocks]
    names = table.layout.by_name if chunks else ()
    return _Former(
        table.layout,
        framing,
        last.stop,
        np.concatenate([last.rows, *(block.rows for block in blocks)]),
        np.concatenate([np.arange(0), *(block.offsets for block in blocks)]),
        {name: np.concatenate([each.arrays[name] for each in chunks]) for name in names},
        {
            name: np.concatenate(
                [c.damaged.get(name, np.zeros(len(c.numbers), bool)) for c in chunks]
            )
            for name in names
        },
        not of_severity(last.findings, "error"),
    )


def rewrite_rows(
    layout: TableLayout, data: TableData, original: TableBytes, converting: bool
) -> tuple[Splice | None, bool]:
    """Return what to change in the table's file, if anything, and whether damage is left out."""
    former, new, count = _former(original, data.raw), data.arrays, len(data)
    start, stop = former.framing.start, former.stop
    kept = {
        column.name: former.values[old.name]
        for column in layout.columns
        if (old := former.layout.by_attribute.get(column.attribute))
        if old.name in former.values and old.reading == column.reading
    }
    in_place = count == len(former.rows)
    changed = np.ones(count, bool)
    if in_place:
        changed[:] = False
        for name, values in kept.items():
            changed |= differs(new[name], values).reshape(count, -1).any(axis=1)
        if not converting and not changed.any():
            return None, False

    sources = _match_rows(new, kept, changed, in_place)
    rows = _build(layout, former, new, kept, sources, data.raw, converting)
    if in_place and former.is_whole and not converting:
        content = np.frombuffer(original.window(start, stop - start), np.uint8).copy()
        starts = former.offsets[changed] - start
        for position in range(layout.row_width):
            content[starts + position] = rows[changed, position]
        return Splice(start, stop, content.data), False
    ending = np.frombuffer(
        (layout.line_ending if converting else former.framing.ending).encode(), np.uint8
    )
    content = np.hstack([rows, np.broadcast_to(ending, (count, len(ending)))]).reshape(-1)
    splice = Splice(start, stop, content.data)
    if converting or not former.is_whole:
        splice = replace(splice, start=original.place.start, stop=original.place.end)
    return splice, not former.is_whole


def _match_rows(
    new: Mapping[str, Array], old: dict[str, Array], changed: Mask, in_place: bool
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
    new: Mapping[str, Array],
    kept: dict[str, Array],
    sources: Array,
    raw: bool,
    converting: bool,
) -> Bytes:
    before, known = former.layout, sources >= 0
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
            was = before.by_attribute[column.attribute]
            old = kept[column.name].reshape(-1, len(column.spans))
            stale[known] = differs(values[known], old[origins])
            if converting:
                stale[known] |= former.damaged[was.name][origins, None]
            for span, old_span in zip(column.spans, was.spans, strict=True):
                rows[known, span] = former.rows[origins, old_span]
        for item, span in enumerate(column.spans):
            if len(indices := np.flatnonzero(stale[:, item])):
                planes = np.empty((column.cell.width, len(indices)), np.uint8)
                encode_cells(column, values[indices, item], planes, (indices + 1).tolist(), raw)
                rows[indices, span] = planes.T
    return rows
