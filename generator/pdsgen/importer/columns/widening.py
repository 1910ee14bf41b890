"""Widens columns whose values run on past the bytes that the label gives them.

Several wider places are proposed for a column, the likeliest first. The first whose cells are
still values is taken. So "242.0" grows to "242.05", but "12" does not grow to "12km".
"""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from ...runtime.base import Bytes, Mask
from ...runtime.layout import TEXT
from .fixed_rows import FixedRows
from .kinds import count_kind, judge_kind, keep_values
from .margins import Side, measure_margin
from .places import ColumnPlace, find_taken_bytes

_FORMAT_WIDTH = re.compile(r"[AIFED](?P<width>\d+)")
_LEADING_NUMBER = re.compile(rb" *[-+.\deEdD]+")


def widen_places(places: Sequence[ColumnPlace], rows: FixedRows, body: slice) -> list[ColumnPlace]:
    """Widen each place in turn, into bytes that no other column has.

    `body` is the part of a row between its prefix and its suffix. No column grows beyond it.
    """
    widened = list(places)
    if not len(rows):
        return widened
    for index, place in enumerate(places):
        is_taken = np.ones(rows.width, bool)
        is_taken[body] = find_taken_bytes(widened, rows.width)[body]
        widened[index] = _widen(place, rows, is_taken)
    return widened


def _widen(place: ColumnPlace, rows: FixedRows, is_taken: Mask) -> ColumnPlace:
    for wider in _Proposer(place, rows, is_taken).propose():
        items_overlap = place.items > 1 and wider.width > place.item_step
        if wider != place and not items_overlap and _is_no_worse(wider, place, rows):
            return wider
    return place


class _Proposer:
    """Proposes wider places for one column."""

    def __init__(self, place: ColumnPlace, rows: FixedRows, is_taken: Mask) -> None:
        self._place = place
        self._rows = rows
        self._left = measure_margin(place, Side.LEFT, rows, is_taken)
        self._right = measure_margin(place, Side.RIGHT, rows, is_taken)
        self._reached = place.grow(self._left.reach, self._right.reach)
        """The place that takes in all that is joined to the values."""
        stated = _FORMAT_WIDTH.match(place.stated_format)
        self._expected_width = int(stated["width"]) if stated else self._reached.width
        self._shortfall = self._expected_width - self._reached.width
        """How many bytes the column would still lack for its FORMAT."""

    def propose(self) -> Iterator[ColumnPlace]:
        place = self._place
        if place.is_stated_number and place.items == 1:
            yield from self._propose_for_blank_cells()
        if self._shortfall > 0:
            yield from self._propose_bridges()
        if self._shortfall > 0 and place.is_stated_number:
            yield from self._propose_format_width()
        yield self._reached
        yield place.grow(left=self._left.reach)
        yield place.grow(right=self._right.reach)

    def _propose_bridges(self) -> Iterator[ColumnPlace]:
        """Bytes that touch both neighbours are this column's, if its FORMAT needs them."""
        if self._left.is_bridged and self._left.has_spare(self._shortfall):
            yield self._reached.grow(left=self._shortfall)
        if self._right.is_bridged and self._right.has_spare(self._shortfall):
            yield self._reached.grow(right=self._shortfall)

    def _propose_format_width(self) -> Iterator[ColumnPlace]:
        """Another product's values may fill the FORMAT, so take its width where these spill."""
        if self._right.reach:
            if self._right.has_spare(self._shortfall):
                yield self._reached.grow(right=self._shortfall)
        elif self._left.reach and self._left.has_spare(self._shortfall):
            yield self._reached.grow(left=self._shortfall)

    def _propose_for_blank_cells(self) -> Iterator[ColumnPlace]:
        """Where a number's cell is blank, its value may stand just beside it."""
        blank_rows = _find_rows_with_blank_cell(self._place, self._rows)
        if right := self._measure_stray_numbers(blank_rows, Side.RIGHT, self._right.room):
            yield self._place.grow(self._left.reach, right)
        if left := self._measure_stray_numbers(blank_rows, Side.LEFT, self._left.room):
            yield self._place.grow(left, self._right.reach)

    def _measure_stray_numbers(self, blank_rows: Bytes, side: Side, room: int) -> int:
        """Count the bytes to add on one side for the numbers that stand beside blank cells."""
        if not room:
            return 0
        numbers = _find_numbers_beside(self._place, side, room, blank_rows)
        reach = max(map(len, numbers), default=0)
        if not reach or reach > room:
            return 0  # there is none, or it runs on into the next column

        lacking = self._expected_width - self._place.width
        if reach <= lacking:  # the numbers lie within the width that the FORMAT gives
            return lacking if lacking <= room else reach
        is_always_blank = len(blank_rows) == len(self._rows)
        all_touch_cell = not any(number.startswith(b" ") for number in numbers)
        return reach if is_always_blank or all_touch_cell else 0


def _find_rows_with_blank_cell(place: ColumnPlace, rows: FixedRows) -> Bytes:
    cells = rows.data[:, place.start : place.end]
    is_never_blank = place.find_constant_bytes(rows) & (cells[0] != ord(" "))
    if is_never_blank.any():  # such as a decimal point
        return rows.data[:0]
    # A number stands at the right of its cell, so the last byte rules out nearly every row.
    doubtful = np.flatnonzero(cells[:, -1] == ord(" "))
    is_blank = (cells[doubtful] == ord(" ")).all(axis=1)
    return np.asarray(rows.data[doubtful[is_blank]])


def _find_numbers_beside(place: ColumnPlace, side: Side, room: int, rows: Bytes) -> list[bytes]:
    """Find the nearest number beside each cell, read outward, with the blanks that lead to it."""
    edge = side.find_edge(place.start, place.width)
    beside_cell = rows[:, edge::side][:, 1:]
    # One byte more than the room shows whether a number runs on into the next column.
    gaps = FixedRows(np.ascontiguousarray(beside_cell[:, : room + 1]))
    texts = gaps.gather_cells([0], gaps.width).find_distinct_texts()
    matches = [_LEADING_NUMBER.match(text) for text in texts]
    return [match.group() for match in matches if match]


def _is_no_worse(wider: ColumnPlace, place: ColumnPlace, rows: FixedRows) -> bool:
    """Say whether the wider cells are still values, and not values with a unit or a flag."""
    if place.stated_kind == TEXT:
        return _gains_text(wider, place, rows)
    shapes = keep_values(place.gather_cells(rows).shapes)
    wider_shapes = keep_values(wider.gather_cells(rows).shapes)
    kind = judge_kind(shapes, place.stated_kind, place.stated_format)
    wider_kind = judge_kind(wider_shapes, place.stated_kind, place.stated_format)
    if wider_kind == TEXT:
        return kind == TEXT and _gains_text(wider, place, rows)
    if kind == TEXT:
        return True
    return count_kind(wider_shapes, wider_kind) >= count_kind(shapes, kind)


def _gains_text(wider: ColumnPlace, place: ColumnPlace, rows: FixedRows) -> bool:
    """Say whether the bytes that the wider cells gain are more than the same punctuation."""
    left = place.start - wider.start
    is_gained = np.ones(wider.width, bool)
    is_gained[left : left + place.width] = False
    if not wider.find_constant_bytes(rows)[is_gained].all():
        return True
    return any(chr(byte).isalnum() for byte in wider.view_first_cell(rows)[is_gained])
