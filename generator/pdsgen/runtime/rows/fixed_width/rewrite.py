"""The rows to write for a table that was read: each cell that is unchanged keeps its bytes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...base import Array, Bytes, Mask, Tally, differs, of_severity
from ...layout import ANY_BYTE, Column, TableData, TableLayout
from ..interface import Splice, TableBytes, whole_columns
from ..matching import NEW_ROW, match_rows, source_of
from .binary import cells_of, encode_binary
from .cut import Framing, RowBlock, framing_of
from .decode import decode_block, row_blocks
from .encode import blank_row, encode_cells
from .gaps import find_strays

_LAST_SECOND = re.compile(rb"23:59:(?:59|60)(?:\.(\d*))?")


@dataclass(frozen=True)
class _Former:
    """A table as it lies in the file that it was read from."""

    table: TableBytes
    framing: Framing
    stop: int
    rows: Bytes
    offsets: Array
    values: dict[str, Array]
    damaged: dict[str, Mask]
    leaps: dict[str, list[int]]
    is_whole: bool


def _former(table: TableBytes, raw: bool) -> _Former:
    framing = framing_of(table)
    *blocks, last = row_blocks(table, framing)
    chunks = [decode_block(table, block, raw, None, Tally()) for block in blocks]
    start = 0
    leaps: dict[str, list[int]] = {}
    for chunk in chunks:
        for name, rows in chunk.leaps.items():
            leaps.setdefault(name, []).extend(start + row for row in rows)
        start += len(chunk.numbers)
    return _Former(
        table,
        framing,
        last.stop,
        np.concatenate([last.rows, *(block.rows for block in blocks)]),
        np.concatenate([np.arange(0), *(block.offsets for block in blocks)]),
        *whole_columns(table.layout, chunks),
        leaps,
        not of_severity(last.findings, "error"),
    )


def rewrite_rows(
    layout: TableLayout, data: TableData, original: TableBytes, converting: bool
) -> tuple[Splice | None, bool]:
    (source, known), count = source_of(data, original), len(data)
    is_in_order = source is original and (
        known is None or (isinstance(known, range) and known == range(count))
    )
    if (
        is_in_order
        and _is_laid_out_alike(layout, original.layout)
        and (blocks := _if_unchanged(layout, data, original)) is not None
    ):
        if not converting:
            return None, False
        stop = blocks[-1].stop if layout.is_binary else original.place.end
        return Splice(
            original.place.start, stop, _joined([each.rows for each in blocks], layout.line_ending)
        ), False
    former = donor = _former(original, data.raw)
    if source is not original:
        donor = _former(source, data.raw)
    rows = _build(layout, data, donor, known, converting or donor is not former)
    start, stop = former.framing.start, former.stop
    if count == len(former.rows) and not converting:
        changed = np.flatnonzero((rows != former.rows).any(axis=1))
        if not len(changed):
            return None, False
        if former.is_whole and len(former.offsets) == count:
            content = np.frombuffer(original.window(start, stop - start), np.uint8).copy()
            starts = former.offsets[changed] - start
            for position in range(layout.row_width):
                content[starts + position] = rows[changed, position]
            return Splice(start, stop, content.data), False
    is_converted = converting or len(former.offsets) < len(former.rows)
    ending = layout.line_ending if is_converted else former.framing.ending
    splice = Splice(start, stop, _joined([rows], ending))
    if (converting and not layout.is_binary) or not former.is_whole:
        splice = replace(splice, start=original.place.start, stop=original.place.end)
    return splice, not former.is_whole


def carry_rows(layout: TableLayout, data: TableData) -> memoryview:
    """The rows of a new table whose values were read from another, with their line ends."""
    assert data.origin
    donor = _former(data.origin.stored, data.raw)
    return _joined([_build(layout, data, donor, data.origin.rows, True)], layout.line_ending)


def _is_laid_out_alike(new: TableLayout, old: TableLayout) -> bool:
    shapes = ([(c.attribute, c.spans, c.reading) for c in each.columns] for each in (new, old))
    return new is old or (new.template == old.template and next(shapes) == next(shapes))


def _if_unchanged(layout: TableLayout, data: TableData, table: TableBytes) -> list[RowBlock] | None:
    """The stored rows, if they are sound and hold just these values. That is the usual case."""
    blocks, start = [], 0
    for block in row_blocks(table, framing_of(table)):
        rows = slice(start, start + len(block.rows))
        chunk = decode_block(table, block, data.raw, None, Tally())
        if chunk.damaged or of_severity(block.findings, "error"):
            return None
        for name, stored in chunk.arrays.items():
            own = data.arrays[layout.by_attribute[table.layout.by_name[name].attribute].name][rows]
            if own.dtype != stored.dtype or own.tobytes() != stored.tobytes():
                return None
        blocks.append(block)
        start = rows.stop
    return blocks if start == len(data) else None


def _joined(blocks: Sequence[Bytes], ending: str) -> memoryview:
    width = blocks[0].shape[1]
    whole = np.empty((sum(map(len, blocks)), width + len(ending)), np.uint8)
    np.concatenate(blocks, out=whole[:, :width])
    for place, byte in enumerate(ending.encode(), width):
        whole[:, place] = byte
    return whole.reshape(-1).data


def _build(
    layout: TableLayout,
    data: TableData,
    former: _Former,
    known: Array | range | None,
    is_a_copy: bool,
) -> Bytes:
    """A copy is a new table, which must not inherit damage."""
    before, count = former.table.layout, len(data)
    olds = {
        column.name: old
        for column in layout.columns
        if (old := before.by_attribute.get(column.attribute)) and old.name in former.values
    }
    kept = {n: old for n, old in olds.items() if old.reading == layout.by_name[n].reading}
    sources = np.full(count, NEW_ROW) if known is None else np.array(known, np.int64)
    if kept:
        were = [former.values[old.name] for old in kept.values()]
        sources = match_rows([data.arrays[name] for name in kept], were, known)
    found = np.flatnonzero(sources != NEW_ROW)
    origins, stored = sources[found], former.rows[sources[found]]

    rows = np.tile(np.frombuffer(blank_row(layout), np.uint8), (count, 1))
    if not is_a_copy:
        rows[found] = stored
    for target, source in _undescribed_pairs(layout, before) if is_a_copy else ():
        is_stray = (stored[:, source] == ord("\n")) & (not layout.is_binary)
        rows[found, target] = np.where(is_stray, ord(" "), stored[:, source])
    stale: dict[str, Mask] = {}
    for column in layout.columns:
        values = data.arrays[column.name].reshape(count, len(column.spans))
        changed = np.ones(values.shape, bool)
        if old := kept.get(column.name):
            was = former.values[old.name].reshape(-1, len(old.spans))
            changed[found] = differs(values[found], was[origins])
            if is_a_copy:
                changed[found] |= former.damaged[old.name][origins, None]
                own = cells_of(column, rows)
                own[found] = cells_of(old, stored).reshape(len(found), *own.shape[1:])
        stale[column.name] = changed
    if not layout.is_binary and any(mask.any() for mask in former.damaged.values()):
        items = ((c.name, *pair) for c in layout.columns for pair in enumerate(c.spans))
        _mend_gaps(layout, rows, {span.start: stale[name][:, item] for name, item, span in items})
    for column in layout.columns:
        values = data.arrays[column.name].reshape(count, len(column.spans))
        if column.is_binary:
            encode_binary(column, values, rows, 0, data.raw, stale[column.name])
            continue
        for item, span in enumerate(column.spans):
            if len(indices := np.flatnonzero(stale[column.name][:, item])):
                numbers = (indices + 1).tolist()
                try:
                    cells = encode_cells(column, values[indices, item], numbers, data.raw)
                except ValueError as error:
                    raise _explained(error, former, olds.get(column.name)) from None
                rows[indices, span] = cells
        if (old := olds.get(column.name)) and old.name in former.leaps:
            _keep_leap_seconds(column, values, rows, old, former, sources)
    return rows


def _explained(error: ValueError, former: _Former, old: Column | None) -> ValueError:
    if old and former.damaged[old.name].any() and "is missing" in str(error):
        return ValueError(f"{error}; give the damaged cell a value, or drop its row")
    return error


def _undescribed_pairs(new: TableLayout, old: TableLayout) -> list[tuple[slice, slice]]:
    """Where each stretch of undescribed bytes goes: after the same column, or in the same order."""
    targets, sources = _undescribed(new), _undescribed(old)
    widths = ([span.stop - span.start for span in each.values()] for each in (targets, sources))
    if next(widths) == next(widths):
        return list(zip(targets.values(), sources.values(), strict=True))
    return [
        (slice(target.start, target.start + source.stop - source.start), source)
        for key, target in targets.items()
        if (source := sources.get(key)) and source.stop - source.start <= target.stop - target.start
    ]


def _undescribed(layout: TableLayout) -> dict[tuple[object, int], slice]:
    cells = {span.stop: (c.attribute, n) for c in layout.columns for n, span in enumerate(c.spans)}
    run = re.compile(re.escape(ANY_BYTE) + "+")
    return {
        (cells.get(gap.start), number): slice(*match.span())
        for gap in layout.gap_spans
        for number, match in enumerate(run.finditer(layout.template, gap.start, gap.stop))
    }


def _mend_gaps(layout: TableLayout, rows: Bytes, stale: dict[int, Mask]) -> None:
    """A cell beside a damaged gap reads as missing, so an edit of it must mend the gap.

    The cell on the other side is then written anew too, or its doubtful bytes would count.
    """
    cells = {span.stop: span.start for column in layout.columns for span in column.spans}
    blank = np.frombuffer(blank_row(layout), np.uint8)
    for gap in layout.gap_spans:
        sides = [stale[start] for start in (cells.get(gap.start), gap.stop) if start in stale]
        strays = find_strays(layout.template[gap].encode(), rows[:, gap])
        mended = strays.any(axis=1) & np.any(sides, axis=0)
        rows[:, gap] = np.where(strays & mended[:, None], blank[gap], rows[:, gap])
        for side in sides:
            side |= mended


def _keep_leap_seconds(
    column: Column, values: Array, rows: Bytes, old: Column, former: _Former, sources: Array
) -> None:
    """A time in second 60 reads as 59.999, so another format must take it from its cell."""
    unit = f"M8[{min(column.cell, old.cell, key=lambda cell: cell.decimals).unit}]"
    tick = np.timedelta64(10 ** (9 - min(column.cell.decimals, old.cell.decimals)), "ns")
    stored = former.values[old.name].reshape(-1, len(old.spans))
    for row in np.flatnonzero(np.isin(sources, former.leaps[old.name])).tolist():
        for item, (span, old_span) in enumerate(zip(column.spans, old.spans, strict=False)):
            was = _LAST_SECOND.search(former.rows[sources[row], old_span].tobytes())
            now = _LAST_SECOND.search(rows[row, span].tobytes())
            gap = values[row, item].astype(unit) - stored[sources[row], item].astype(unit)
            is_same = abs(gap) < tick
            if was and now and is_same and was[0][6:8] == b"60":
                size = len(now[0])
                text = (b"23:59:60." + (was[1] or b"")).ljust(size, b"0")[:size]
                rows[row, span][slice(*now.span())] = np.frombuffer(text, np.uint8)
