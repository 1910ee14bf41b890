"""Carries out a plan for delimited rows. Each field that is unchanged keeps its text."""

from collections.abc import Sequence

import numpy as np

from ...base import FILLER, Array, find_line_ending
from ...layout import Column
from ..interface import Splice
from ..planning import RowPlan
from .encode import encode_fields, join_fields, join_lines
from .stored import StoredLines

Plan = RowPlan[StoredLines]

_LONGEST_LINE_END = len("\r\r\n")


def copy_rows(plan: Plan) -> bytes:
    """Make the rows of a new table, with their line ends."""
    return join_lines(_quote_blank_lines(_build_lines(plan)), plan.layout.line_ending)


def splice_rows(replaced: StoredLines, plan: Plan, converting: bool) -> Splice | None:
    """Put the plan's rows in place of the `replaced` ones, changing as few bytes as that allows."""
    place = replaced.table.place
    lines = _build_lines(plan)
    if len(lines) == replaced.count and not converting:
        if lines == replaced.texts():
            return None
        if _can_keep_other_lines(replaced, lines):
            offsets = replaced.offsets
            whole_table = slice(0, len(replaced.content))
            content = _replace_texts(
                replaced, whole_table, offsets.line_starts, offsets.line_stops, lines
            )
            return Splice(place.start, place.end, content)
    ending = plan.layout.line_ending if converting else _find_line_ending(replaced)
    return Splice(place.start, place.end, join_lines(_quote_blank_lines(lines), ending))


def _can_keep_other_lines(stored: StoredLines, lines: Sequence[bytes]) -> bool:
    """Say whether what lies between the rows can stay. Spare lines would hide an empty row."""
    if not stored.is_whole:
        return False
    if not stored.has_stray_bytes:
        return True
    not_text = FILLER + stored.layout.delimiter.encode()
    return all(line.strip(not_text) for line in lines)


def _quote_blank_lines(lines: Sequence[bytes]) -> list[bytes]:
    """Spell an empty lone field so that it is a row even without a label to count it."""
    return [line if line.strip(b" ") else b'""' for line in lines]


def _find_line_ending(stored: StoredLines) -> str:
    """Give the line end of the first stored row, or the layout's if there is none."""
    if stored.count:
        stop = stored.offsets.line_stops[0]
        if after_row := stored.content[stop : stop + _LONGEST_LINE_END]:
            return find_line_ending(after_row.decode("latin-1"))
    return stored.layout.line_ending


def _build_lines(plan: Plan) -> list[bytes]:
    """Make each row's line. Only a copy leaves out the blanks around the stored fields."""
    fields = []
    for column in plan.layout.columns:
        for item in range(len(column.spans)):
            fields.append(_build_fields(plan, column, item))
    rows = list(zip(*fields, strict=True))
    lines = join_fields(plan.layout, rows)
    if plan.is_copy:
        return lines

    stored_lines = plan.stored.texts()
    is_field_stale = np.hstack(list(plan.stale.values()))  # rows by fields
    is_edited = np.asarray(is_field_stale.any(axis=1))
    for row in plan.old_rows.tolist():
        source = plan.sources[row]
        if is_edited[row]:
            lines[row] = _edit_line(plan.stored, source, rows[row])
        else:
            lines[row] = stored_lines[source]
    return lines


def _build_fields(plan: Plan, column: Column, item: int) -> Array:
    """Give the text of one item of a column in every row: as it is stored, or encoded anew."""
    texts = np.empty(len(plan.data), object)
    is_stale = plan.stale[column.name][:, item]
    stale_rows = np.flatnonzero(is_stale)
    values = plan.values_of(column)[stale_rows, item]
    encoded = encode_fields(plan.layout, column, values, stale_rows, plan.data.raw)
    texts[stale_rows] = np.array(encoded, object)
    if old := plan.lenders.get(column.name):
        offsets = plan.stored.offsets
        kept_rows = plan.sources[~is_stale]
        field = plan.stored.layout.field_indices[old.name][item]
        starts = offsets.field_starts[kept_rows, field]
        stops = offsets.field_stops[kept_rows, field]
        texts[~is_stale] = np.array(plan.stored.slices(starts, stops), object)
    return texts


def _edit_line(stored: StoredLines, row: int, fields: Sequence[bytes]) -> bytes:
    """Give a stored line with these texts in place of its fields."""
    offsets = stored.offsets
    line = slice(offsets.line_starts[row], offsets.line_stops[row])
    return _replace_texts(stored, line, offsets.field_starts[row], offsets.field_stops[row], fields)


def _replace_texts(
    stored: StoredLines, span: slice, starts: Array, stops: Array, texts: Sequence[bytes]
) -> bytes:
    """Give a span of the stored table with new texts in place of those between some offsets."""
    pieces = []
    position = span.start
    for start, stop, text in zip(starts.tolist(), stops.tolist(), texts, strict=True):
        pieces += [stored.content[position:start], text]
        position = stop
    pieces.append(stored.content[position : span.stop])
    return b"".join(pieces)
