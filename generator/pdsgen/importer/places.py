"""Where each column's values really lie, which is not always where the label says."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ..runtime.base import Bytes, Mask
from .cell_kinds import count_of, kind_of, values_among
from .cells import Cells
from .fixed_rows import FixedRows

SEPARATORS = b" \t\r\n,;|\"'"
_IS_SEPARATOR = np.isin(np.arange(256), list(SEPARATORS))
"""For each value of a byte, whether it is one of `SEPARATORS`."""


@dataclass(frozen=True)
class Field:
    """A column's bytes, counted from 0 and with any row prefix."""

    name: str
    start: int
    width: int
    items: int
    step: int
    declared: str | None
    format: str
    groups: tuple[int, int] | None = None

    @property
    def starts(self) -> list[int]:
        count, stride = self.groups or (1, 0)
        items = range(self.items // count)
        return [
            self.start + group * stride + item * self.step
            for group in range(count)
            for item in items
        ]

    @property
    def end(self) -> int:
        return self.starts[-1] + self.width

    def cells(self, rows: FixedRows) -> Cells:
        """Those of all its items."""
        return rows.cells_at(self.starts, self.width)

    def first_cell(self, rows: FixedRows) -> Bytes:
        return rows.data[0, self.start : self.start + self.width]

    def find_constant_bytes(self, rows: FixedRows) -> Mask:
        """For each place in a cell, whether all rows and items have the same byte there."""
        places = np.add.outer(self.starts, np.arange(self.width))
        is_like_first = rows.is_constant[places] & (rows.data[0, places] == self.first_cell(rows))
        return np.asarray(is_like_first.all(axis=0))

    def grown(self, left: int, right: int) -> Field:
        return replace(self, start=self.start - left, width=self.width + left + right)


def settle_fields(fields: Sequence[Field], rows: FixedRows, body: slice) -> list[Field]:
    """`body` is a row without its prefix and suffix. Raises ValueError if columns collide."""
    settled = [_trimmed(_within_row(field, rows.width), rows) for field in fields]
    _part_neighbours(settled, rows)
    for index, field in enumerate(settled):
        owned = np.ones(rows.width, bool)
        owned[body] = owned_bytes(settled, rows.width)[body]
        settled[index] = _widened(field, rows, owned)
    return settled


def owned_bytes(fields: Sequence[Field], width: int) -> Mask:
    owned = np.zeros(width, bool)
    for field in fields:
        for start in field.starts:
            owned[start : start + field.width] = True
    return owned


def _within_row(field: Field, width: int) -> Field:
    """A last column may be said to take in the line end."""
    excess = max(field.end - width, 0)
    if excess >= field.width:
        raise ValueError(f"the column {field.name} ends at byte {field.end}, but a row has {width}")
    return field.grown(0, -excess)


def _trimmed(field: Field, rows: FixedRows) -> Field:
    """Leave out commas and quotation marks that every cell has at its edge."""
    if not len(rows):
        return field
    # An x stands for each byte that varies.
    is_constant = field.find_constant_bytes(rows)
    constant = np.where(is_constant, field.first_cell(rows), np.uint8(ord("x"))).tobytes()
    marks = rb",\t\r\n" if field.declared == "text" else rb',\t\r\n"'
    head = re.match(rb"(?: *[%s])*" % marks, constant)
    tail = re.match(rb"(?: *[%s])*" % marks, constant[::-1])
    left, right = head.end() if head else 0, tail.end() if tail else 0
    if ends := re.search(rb"[\r\n]+$", constant):
        # The blanks before a line end are still the column's.
        left, right = left * (left < field.width), len(ends[0])
    inner = constant[left : field.width - right]
    has_quote_at_edge = inner.startswith(b'"') or inner.endswith(b'"')
    if has_quote_at_edge and _has_one_quote_in_each_cell(field.grown(-left, -right), rows):
        # Its twin lies outside the column.
        left += inner.startswith(b'"')
        right += inner.endswith(b'"')
    return field.grown(-left, -right) if left + right < field.width else field


def _has_one_quote_in_each_cell(field: Field, rows: FixedRows) -> bool:
    for start in field.starts:
        is_quote = rows.data[:, start : start + field.width] == ord('"')
        if (is_quote.sum(axis=1) != 1).any():
            return False
    return True


def _part_neighbours(fields: list[Field], rows: FixedRows) -> None:
    """End a column where the next begins, if no value of it can reach that far."""
    cells = sorted((start, index) for index, each in enumerate(fields) for start in each.starts)
    for (start, one), (following, other) in pairwise(cells):
        if (excess := start + fields[one].width - following) <= 0:
            continue
        parted = _IS_SEPARATOR[rows.data[:, following - 1 : following + 1]].any(axis=1).all()
        if following == start or excess >= fields[other].width or not parted:
            raise ValueError(
                f"the columns {fields[one].name} and {fields[other].name} overlap at byte "
                f"{following + 1}"
            )
        fields[one] = _trimmed(fields[one].grown(0, -excess), rows)


def _widened(field: Field, rows: FixedRows, owned: Mask) -> Field:
    """Take in the bytes beside a column into which its values run on."""
    if not len(rows):
        return field
    sides = (
        [_beside(rows, owned, start, -1) for start in field.starts],
        [_beside(rows, owned, start + field.width - 1, 1) for start in field.starts],
    )
    left, right = (
        min(max(each.reach for each in side), *(each.room for each in side)) for side in sides
    )
    stated = re.match(r"[AIFED](\d+)", field.format)
    lacking = int(stated[1]) - field.width - left - right if stated else 0
    trials = [(left, right), (left, 0), (0, right)]
    if lacking > 0:  # then bytes that touch both neighbours are this one's, if they fit
        if all(each.is_bridged and each.room >= right + lacking for each in sides[1]):
            trials.insert(0, (left, right + lacking))
        if all(each.is_bridged and each.room >= left + lacking for each in sides[0]):
            trials.insert(0, (left + lacking, right))
    trials = _for_blank_cells(field, rows, sides, lacking + left + right) + trials
    if lacking > 0 and field.declared in ("integer", "real"):
        # Values of a sibling may fill the format, so take its width where the values lean.
        if right and all(each.room >= right + lacking for each in sides[1]):
            trials.insert(-3, (left, right + lacking))
        if left and not right and all(each.room >= left + lacking for each in sides[0]):
            trials.insert(-3, (left + lacking, right))
    for trial in trials:
        wider = field.grown(*trial)
        fits = field.items == 1 or wider.width <= field.step
        if any(trial) and fits and _is_no_worse(wider, field, rows):
            return wider
    return field


def _for_blank_cells(
    field: Field, rows: FixedRows, sides: tuple[list[_Side], list[_Side]], lacking: int
) -> list[tuple[int, int]]:
    """Where a number's cell is blank, its value may stand just beside it.

    `lacking` is by FORMAT.
    """
    if field.declared not in ("integer", "real") or field.items > 1:
        return []
    blank = _rows_with_blank_cell(field, rows)
    trials = []
    for direction, (side,) in ((1, sides[1]), (-1, sides[0])):
        edge = field.end - 1 if direction == 1 else field.start
        if not side.room:
            continue
        beside = FixedRows(np.ascontiguousarray(blank[:, edge::direction][:, 1 : side.room + 2]))
        gaps = beside.cells_at([0], beside.width).distinct_texts()
        # Only the first word counts, and only if it does not run on into the next column.
        words = [match for gap in gaps if (match := re.match(rb" *[-+.\deEdD]+", gap))]
        reach = max((each.end() for each in words), default=0)
        is_own = len(blank) == len(rows) or reach <= lacking or all(e[0][:1] != b" " for e in words)
        if 0 < reach <= side.room and is_own:
            reach = lacking if reach <= lacking <= side.room else reach
            other = sides[direction == -1][0].reach
            trials.append((other, reach) if direction == 1 else (reach, other))
    return trials


def _rows_with_blank_cell(field: Field, rows: FixedRows) -> Bytes:
    cells = rows.data[:, field.start : field.end]
    # A number stands at the right of its cell, so the last byte rules out nearly every row.
    doubtful = np.flatnonzero(cells[:, -1] == ord(" "))
    is_blank = (cells[doubtful] == ord(" ")).all(axis=1)
    return np.asarray(rows.data[doubtful[is_blank]])


@dataclass(frozen=True)
class _Side:
    room: int
    """The bytes up to the next cell, or the end of the row."""
    reach: int = 0
    """How far into them a value runs."""
    is_bridged: bool = False
    """Whether some row has no separator between this value and the next."""


def _beside(rows: FixedRows, owned: Mask, edge: int, direction: int) -> _Side:
    outward, taken = rows.data[:, edge::direction], owned[edge::direction][1:]
    room = int(np.argmax(taken)) if taken.any() else len(taken)
    if len(ends := np.flatnonzero(np.isin(outward[0, 1 : room + 1], (10, 13)))):
        room = int(ends[0])  # no value runs on across a line end
    if not room:
        return _Side(0)
    gap = outward[:, 1 : room + 1]
    is_gap_constant = rows.is_constant[edge::direction][1 : room + 1]
    if direction == 1 and (quoted := _up_to_quote(rows, edge, room)):
        return _Side(room, quoted)
    if is_gap_constant[0] and _IS_SEPARATOR[gap[0, 0]]:
        return _Side(room)  # as in most tables, every value is parted from what lies beside it
    joined = ~_IS_SEPARATOR[outward[:, : room + 2]]
    runs = np.logical_and.accumulate(joined, axis=1).sum(axis=1) - 1
    bridged = runs > room
    reach = int(runs[~bridged].max(initial=0))
    if direction == -1 and bridged.any() and not bridged.all():
        # A sign between two numbers can only be that of the second.
        signed = np.isin(gap[bridged, -1], (ord("-"), ord("+"))).all()
        reach = room if signed else reach
    is_constant = bridged.all() and is_gap_constant.all() and not gap[0].tobytes().isdigit()
    return _Side(room, reach, bool(bridged.any()) and not is_constant)


def _up_to_quote(rows: FixedRows, edge: int, room: int) -> int:
    """The bytes before the closing mark of quoted text, if the text reaches into them."""
    gap = slice(edge + 1, edge + 1 + room)
    is_mark = rows.is_constant[gap] & (rows.data[0, gap] == ord('"'))
    if not is_mark.any():
        return 0
    count = int(np.argmax(is_mark))
    if (rows.data[:, gap][:, :count] == ord(" ")).all():
        return 0
    up_to_edge = rows.data[:, : edge + 1]
    # The first row usually settles it, and spares a look at the others.
    is_open = _all_leave_quote_open(up_to_edge[:1]) and _all_leave_quote_open(up_to_edge)
    return count if is_open else 0


def _all_leave_quote_open(rows: Bytes) -> bool:
    quote_counts = (rows == ord('"')).sum(axis=1)
    return bool((quote_counts % 2 == 1).all())


def _is_no_worse(wider: Field, field: Field, rows: FixedRows) -> bool:
    """Whether the wider cells are still values, and not values with a unit or a mark."""
    if field.declared == "text":
        return _gains_text(wider, field, rows)
    before = values_among(field.cells(rows).shapes)
    after = values_among(wider.cells(rows).shapes)
    kind = kind_of(before, field.declared, field.format)
    wider_kind = kind_of(after, field.declared, field.format)
    if wider_kind == "text":
        return kind == "text" and _gains_text(wider, field, rows)
    return kind == "text" or count_of(wider_kind, after) >= count_of(kind, before)


def _gains_text(wider: Field, field: Field, rows: FixedRows) -> bool:
    """Whether the bytes that the wider cells gain are more than the same punctuation in each."""
    left = field.start - wider.start
    is_gained = np.ones(wider.width, bool)
    is_gained[left : left + field.width] = False
    if not wider.find_constant_bytes(rows)[is_gained].all():
        return True
    return any(chr(byte).isalnum() for byte in wider.first_cell(rows)[is_gained])
