"""Carries out a plan for rows with fixed places. Each cell that is unchanged keeps its bytes."""

import numpy as np

from ...base import Bytes, Mask
from ...layout import Column, TableLayout
from ..interface import Splice
from ..planning import RowPlan
from .blocks import view_cells
from .encode import make_blank_row, put_cells
from .gaps import find_strays
from .leap_seconds import keep_leap_seconds
from .stored import StoredMatrix
from .undescribed import pair_undescribed_bytes

Plan = RowPlan[StoredMatrix]


def copy_rows(plan: Plan) -> memoryview:
    """Make the rows of a new table, with their line ends."""
    return _add_line_ends(_build_rows(plan), plan.layout.line_ending)


def splice_rows(replaced: StoredMatrix, plan: Plan, converting: bool) -> Splice | None:
    """Put the plan's rows in place of the `replaced` ones, changing as few bytes as that allows."""
    layout = plan.layout
    place = replaced.table.place
    rows = _build_rows(plan)
    if len(rows) == replaced.count and not converting:
        if np.array_equal(rows, replaced.rows):
            return None
        if replaced.is_whole and replaced.has_offsets:
            return _overwrite_changed_rows(replaced, rows)

    keeps_line_ends = replaced.has_offsets and not converting
    ending = replaced.framing.ending if keeps_line_ends else layout.line_ending
    content = _add_line_ends(rows, ending)
    clears_stray_bytes = converting and layout.encoding.is_text  # those around the lines
    if clears_stray_bytes or not replaced.is_whole:
        return Splice(place.start, place.end, content)
    return Splice(replaced.framing.start, replaced.stop, content)


def _overwrite_changed_rows(replaced: StoredMatrix, rows: Bytes) -> Splice:
    """Change rows where they lie, so that all that is between them stays."""
    start, stop = replaced.framing.start, replaced.stop
    content = np.frombuffer(replaced.table.window(start, stop - start), np.uint8).copy()
    changed = np.flatnonzero((rows != replaced.rows).any(axis=1))
    row_starts = replaced.offsets[changed] - start
    for position in range(rows.shape[1]):
        content[row_starts + position] = rows[changed, position]
    return Splice(start, stop, content.data)


def _add_line_ends(rows: Bytes, ending: str) -> memoryview:
    count, width = rows.shape
    lines = np.empty((count, width + len(ending)), np.uint8)
    lines[:, :width] = rows
    for position, byte in enumerate(ending.encode(), width):
        lines[:, position] = byte
    return lines.reshape(-1).data


def _build_rows(plan: Plan) -> Bytes:
    """Start from the stored bytes of each row, or from a blank row, and write the stale cells."""
    layout = plan.layout
    stored = plan.stored
    if plan.changes_nothing and _has_the_same_places(layout, stored.layout):
        return stored.rows

    blank_row = np.frombuffer(make_blank_row(layout), np.uint8)
    rows = np.tile(blank_row, (len(plan.data), 1))
    stored_rows = stored.rows[plan.sources[plan.old_rows]]
    if plan.is_copy:
        _copy_undescribed_bytes(plan, stored_rows, rows)
        _copy_cells(plan, stored_rows, rows)
    else:
        rows[plan.old_rows] = stored_rows

    stale = {name: cells.copy() for name, cells in plan.stale.items()}
    if stored.damaged and layout.encoding.is_text:
        _mend_gaps(layout, rows, stale)
    for column in layout.columns:
        _put_stale_cells(plan, column, stale[column.name], rows)
    keep_leap_seconds(plan, rows)
    return rows


def _has_the_same_places(new: TableLayout, old: TableLayout) -> bool:
    old_places = [(column.attribute, column.spans) for column in old.columns]
    new_places = [(column.attribute, column.spans) for column in new.columns]
    return new.template == old.template and new_places == old_places


def _copy_undescribed_bytes(plan: Plan, stored_rows: Bytes, rows: Bytes) -> None:
    for target, source in pair_undescribed_bytes(plan.layout, plan.stored.layout):
        carried = stored_rows[:, source]
        if plan.layout.encoding.is_text:  # where a line end within a row is damage
            carried = np.where(carried == ord("\n"), np.uint8(ord(" ")), carried)
        rows[plan.old_rows, target] = carried


def _copy_cells(plan: Plan, stored_rows: Bytes, rows: Bytes) -> None:
    for name, old in plan.lenders.items():
        target = view_cells(plan.layout.by_name[name], rows)
        shape = (len(stored_rows), *target.shape[1:])  # as the items may be grouped otherwise
        target[plan.old_rows] = view_cells(old, stored_rows).reshape(shape)


def _mend_gaps(layout: TableLayout, rows: Bytes, stale: dict[str, Mask]) -> None:
    """Mend each damaged gap that lies beside a stale cell, and make the cell beyond it stale too.

    A cell beside a damaged gap reads as missing, so an edit of it would be lost if the gap stayed.
    Once the gap is sound, the doubtful bytes on its other side would count, so they must go.
    """
    blank = np.frombuffer(make_blank_row(layout), np.uint8)
    stale_by_edge: dict[int, list[Mask]] = {}
    for column in layout.columns:
        for item, span in enumerate(column.spans):
            for edge in (span.start, span.stop):
                stale_by_edge.setdefault(edge, []).append(stale[column.name][:, item])
    for gap in layout.gap_spans:
        sides = stale_by_edge.get(gap.start, []) + stale_by_edge.get(gap.stop, [])
        strays = find_strays(layout.template[gap].encode(), rows[:, gap])
        is_mended = strays.any(axis=1) & np.any(sides, axis=0)
        rows[:, gap] = np.where(strays & is_mended[:, None], blank[gap], rows[:, gap])
        for side in sides:
            side |= is_mended  # this changes `stale`, of which it is a view


def _put_stale_cells(plan: Plan, column: Column, stale: Mask, rows: Bytes) -> None:
    try:
        put_cells(column, plan.values_of(column), stale, rows, plan.data.raw)
    except ValueError as error:
        old = plan.stored.layout.by_attribute.get(column.attribute)
        if old and old.name in plan.stored.damaged and "is missing" in str(error):
            raise ValueError(f"{error}; give the damaged cell a value, or drop its row") from None
        raise
