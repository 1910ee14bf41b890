"""Arrays to delimited rows.

In a table that was read, each field that is unchanged keeps its text.
"""

from dataclasses import dataclass

import numpy as np

from ...base import Array, Mask, differs, line_ending_of
from ...layout import Column, TableData, TableLayout
from ..bulk import row_parts, split_fields
from ..fixed_width.encode import encode_cells
from ..interface import ALL_ROWS, Splice, TableBytes, whole_columns
from ..matching import NEW_ROW, match_rows, source_of
from .decode import decode_rows
from .lines import LineCutter


@dataclass(frozen=True)
class _Former:
    """A table as it lies in the file that it was read from. Offsets count from its start."""

    layout: TableLayout
    content: bytes
    lines: Array
    """Where each whole row begins and, before its line end, stops."""
    starts: Array
    """Of each field, with any quotation marks."""
    stops: Array
    values: dict[str, Array]
    damaged: dict[str, Mask]
    is_whole: bool


def _former(table: TableBytes, raw: bool) -> _Former:
    layout, base = table.layout, table.place.start
    lines, starts, stops = ([np.empty((0, n), int)] for n in (2, *[layout.field_count] * 2))
    for stretch in LineCutter(table).stretches():
        fields = split_fields(stretch.content, layout.delimiter, layout.field_count)
        shift = stretch.offset - base
        bounds = np.stack([fields.line_starts, fields.line_stops], axis=1)
        lines.append(bounds[fields.is_whole] + shift)
        starts.append(fields.starts - fields.is_quoted + shift)
        stops.append(fields.stops + fields.is_quoted + shift)
    *chunks, last = decode_rows(table, raw, size=ALL_ROWS)
    return _Former(
        layout,
        bytes(table.window(base, table.place.end - base)),
        np.concatenate(lines),
        np.concatenate(starts),
        np.concatenate(stops),
        *whole_columns(layout, chunks),
        not any(each.code in ("row-length", "row-count", "limit") for each in last.findings),
    )


def field_text(layout: TableLayout, column: Column, cell: bytes) -> bytes:
    """A fixed-width cell as a field. PDS3 puts all text in quotation marks."""
    text = cell.strip(b" ")
    is_lost = not text and (layout.delimiter == " " or layout.field_count == 1)
    return b'"%s"' % text.replace(b'"', b'""') if column.kind == "text" or is_lost else text


def encode_rows(layout: TableLayout, data: TableData, stored: TableBytes | None = None) -> bytes:
    """`stored` is the table that the rows were read from, if they were."""
    former = _former(stored, data.raw) if stored else None
    known = data.origin.rows if data.origin else None
    ending = layout.line_ending.encode()
    return b"".join(row + ending for row in _rows(layout, data, former, known, is_a_copy=True))


def rewrite_rows(
    layout: TableLayout, data: TableData, original: TableBytes, converting: bool
) -> tuple[Splice | None, bool]:
    former, (source, known) = _former(original, data.raw), source_of(data, original)
    donor = former if source is original else _former(source, data.raw)
    rows = _rows(layout, data, donor, known, converting or donor is not former)
    place, content, bounds = original.place, former.content, former.lines.tolist()
    if len(rows) == len(bounds) and not converting:
        if all(row == content[start:stop] for row, (start, stop) in zip(rows, bounds, strict=True)):
            return None, False
        if former.is_whole:  # then what lies between the rows stays too
            edges = [0, *(edge for pair in bounds for edge in pair), len(content)]
            gaps = [content[a:b] for a, b in zip(edges[::2], edges[1::2], strict=True)]
            pieces = (piece for pair in zip(gaps, [*rows, b""], strict=True) for piece in pair)
            return Splice(place.start, place.end, b"".join(pieces)), False
    is_new = converting or not bounds
    ending = (
        layout.line_ending
        if is_new
        else line_ending_of(content[bounds[0][1] :][:4].decode("latin-1") or layout.line_ending)
    )
    joined = b"".join(row + ending.encode() for row in rows)
    return Splice(place.start, place.end, joined), not former.is_whole


def _rows(
    layout: TableLayout,
    data: TableData,
    former: _Former | None,
    known: Array | range | None,
    is_a_copy: bool,
) -> list[bytes]:
    """A copy is a new table, which takes from the former one only the text of its sound fields."""
    count, kept = len(data), _kept_columns(layout, former)
    sources = np.full(count, NEW_ROW)
    if former and kept:
        were = [former.values[old.name] for old, _ in kept.values()]
        sources = match_rows([data.arrays[name] for name in kept], were, known)
    found = np.flatnonzero(sources != NEW_ROW)
    origins, is_edited = sources[found], np.zeros(count, bool)
    texts: list[Array] = []
    for column in layout.columns:
        values = data.arrays[column.name].reshape(count, column.items or 1)
        stale = np.ones(values.shape, bool)
        if former and column.name in kept:
            old = kept[column.name][0]
            stale[found] = differs(
                values[found], former.values[old.name][origins].reshape(-1, values.shape[1])
            )
            stale[found] |= former.damaged[old.name][origins, None] & is_a_copy
        is_edited |= stale.any(axis=1)
        for item in range(values.shape[1]):
            own, fresh = np.empty(count, object), np.flatnonzero(stale[:, item])
            own[fresh] = _new_fields(layout, column, values[fresh, item], fresh, data.raw)
            if former and column.name in kept:
                same, field = np.flatnonzero(~stale[:, item]), kept[column.name][1] + item
                spans = (
                    each[sources[same], field].tolist() for each in (former.starts, former.stops)
                )
                own[same] = np.array(
                    [former.content[a:b] for a, b in zip(*spans, strict=True)], object
                )
            texts.append(own)
    tail, rows = layout.template[layout.columns[-1].end :].encode(), []
    for cells, source, edited in zip(
        zip(*texts, strict=True), sources.tolist(), is_edited.tolist(), strict=True
    ):
        if former is None or is_a_copy or source == NEW_ROW:
            rows.append(layout.delimiter.encode().join(cells) + tail)
        else:
            rows.append(_in_line(former, source, cells if edited else ()))
    return rows


def _kept_columns(layout: TableLayout, former: _Former | None) -> dict[str, tuple[Column, int]]:
    """By name, each column whose text keeps its meaning: as it was, and its first field then."""
    kept, field = {}, 0
    for old in former.layout.columns if former and former.values else ():
        new = layout.by_attribute.get(old.attribute)
        is_alike = new and (new.kind, new.reading[1:]) == (old.kind, old.reading[1:])
        # Under another delimiter, text or an empty field may need quotation marks.
        is_parted_alike = former and former.layout.delimiter == layout.delimiter
        if (
            new
            and is_alike
            and is_parted_alike
            and (new.kind != "time" or new.format == old.format)
        ):
            kept[new.name] = old, field
        field += old.items or 1
    return kept


def _new_fields(
    layout: TableLayout, column: Column, values: Array, rows: Array, raw: bool
) -> Array:
    fields = []
    for part in row_parts(len(values), column.cell.width):
        cells = encode_cells(column, values[part], (rows[part] + 1).tolist(), raw)
        texts = np.ascontiguousarray(cells).view(f"S{column.cell.width}")[:, 0].tolist()
        fields += [field_text(layout, column, text) for text in texts]
    return np.array(fields, object)


def _in_line(former: _Former, row: int, cells: tuple[bytes, ...]) -> bytes:
    """A stored line, with these texts in place of its fields, if there are any."""
    (position, stop), pieces = former.lines[row].tolist(), []
    for field, text in enumerate(cells):
        pieces += [former.content[position : former.starts[row, field]], text]
        position = former.stops[row, field]
    return b"".join([*pieces, former.content[position:stop]])
