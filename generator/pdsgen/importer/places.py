"""Where each column's values really lie, which is not always where the label says."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ..runtime.base import Array, Bytes, Mask
from ..runtime.layout import Kind
from .cell_kinds import count_of, kind_of, shapes_of, values_among

SEPARATORS = b" \t\r\n,;|\"'"


@dataclass(frozen=True)
class Field:
    """A column's bytes, counted from 0 and with any row prefix."""

    name: str
    start: int
    width: int
    items: int
    step: int
    declared: Kind | None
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

    def cells(self, rows: Bytes) -> Bytes:
        """Those of all its items."""
        return np.concatenate([rows[:, start : start + self.width] for start in self.starts])

    def grown(self, left: int, right: int) -> Field:
        return replace(self, start=self.start - left, width=self.width + left + right)


def settle_fields(fields: Sequence[Field], rows: Bytes, body: slice) -> list[Field]:
    """`body` is a row without its prefix and suffix. Raises ValueError if columns collide."""
    settled = [_trimmed(_within_row(field, rows.shape[1]), rows) for field in fields]
    _part_neighbours(settled, rows)
    for index, field in enumerate(settled):
        owned = np.ones(rows.shape[1], bool)
        owned[body] = owned_bytes(settled, rows.shape[1])[body]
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


def _trimmed(field: Field, rows: Bytes) -> Field:
    """Leave out commas and quotation marks that every cell has at its edge."""
    cells = field.cells(rows)
    if not len(cells):
        return field
    same = (cells == cells[0]).all(axis=0)
    constant = np.where(same, cells[0], np.uint8(ord("x"))).tobytes()
    marks = rb",\t\r\n" if field.declared == "text" else rb',\t\r\n"'
    head = re.match(rb"(?: *[%s])*" % marks, constant)
    tail = re.match(rb"(?: *[%s])*" % marks, constant[::-1])
    left, right = head.end() if head else 0, tail.end() if tail else 0
    if ends := re.search(rb"[\r\n]+$", constant):
        # The blanks before a line end are still the column's.
        left, right = left * (left < field.width), len(ends[0])
    inner = cells[:, left : field.width - right]
    if inner.size and ((inner == ord('"')).sum(axis=1) == 1).all():  # its twin lies outside
        left += int((inner[:, 0] == ord('"')).all())
        right += int((inner[:, -1] == ord('"')).all())
    return field.grown(-left, -right) if left + right < field.width else field


def _part_neighbours(fields: list[Field], rows: Bytes) -> None:
    """End a column where the next begins, if no value of it can reach that far."""
    cells = sorted((start, index) for index, each in enumerate(fields) for start in each.starts)
    for (start, one), (following, other) in pairwise(cells):
        if (excess := start + fields[one].width - following) <= 0:
            continue
        parted = _is_separator(rows[:, following - 1 : following + 1]).any(axis=1).all()
        if following == start or excess >= fields[other].width or not parted:
            raise ValueError(
                f"the columns {fields[one].name} and {fields[other].name} overlap at byte "
                f"{following + 1}"
            )
        fields[one] = _trimmed(fields[one].grown(0, -excess), rows)


def _is_separator(data: Array) -> Mask:
    return np.isin(data, np.frombuffer(SEPARATORS, np.uint8))


def _widened(field: Field, rows: Bytes, owned: Mask) -> Field:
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
    field: Field, rows: Bytes, sides: tuple[list[_Side], list[_Side]], lacking: int
) -> list[tuple[int, int]]:
    """Where a number's cell is blank, its value may stand just beside it.

    `lacking` is by FORMAT.
    """
    if field.declared not in ("integer", "real") or field.items > 1:
        return []
    blank = rows[(field.cells(rows) == ord(" ")).all(axis=1)]
    trials = []
    for direction, (side,) in ((1, sides[1]), (-1, sides[0])):
        edge = field.end - 1 if direction == 1 else field.start
        gaps = {row.tobytes() for row in blank[:, edge::direction][:, 1 : side.room + 2]}
        # Only the first word counts, and only if it does not run on into the next column.
        words = [match for gap in gaps if (match := re.match(rb" *[-+.\deEdD]+", gap))]
        reach = max((each.end() for each in words), default=0)
        is_own = len(blank) == len(rows) or reach <= lacking or all(e[0][:1] != b" " for e in words)
        if 0 < reach <= side.room and is_own:
            reach = lacking if reach <= lacking <= side.room else reach
            other = sides[direction == -1][0].reach
            trials.append((other, reach) if direction == 1 else (reach, other))
    return trials


@dataclass(frozen=True)
class _Side:
    room: int
    """The bytes up to the next cell, or the end of the row."""
    reach: int = 0
    """How far into them a value runs."""
    is_bridged: bool = False
    """Whether some row has no separator between this value and the next."""


def _beside(rows: Bytes, owned: Mask, edge: int, direction: int) -> _Side:
    outward, taken = rows[:, edge::direction], owned[edge::direction][1:]
    room = int(np.argmax(taken)) if taken.any() else len(taken)
    if len(ends := np.flatnonzero(np.isin(outward[0, 1 : room + 1], (10, 13)))):
        room = int(ends[0])  # no value runs on across a line end
    if not room:
        return _Side(0)
    gap, joined = outward[:, 1 : room + 1], ~_is_separator(outward[:, : room + 2])
    if direction == 1 and (quoted := _up_to_quote(rows, edge, gap)):
        return _Side(room, quoted)
    runs = np.logical_and.accumulate(joined, axis=1).sum(axis=1) - 1
    bridged = runs > room
    reach = int(runs[~bridged].max(initial=0))
    if direction == -1 and bridged.any() and not bridged.all():
        # A sign between two numbers can only be that of the second.
        signed = np.isin(gap[bridged, -1], (ord("-"), ord("+"))).all()
        reach = room if signed else reach
    is_constant = bridged.all() and (gap == gap[0]).all() and not gap[0].tobytes().isdigit()
    return _Side(room, reach, bool(bridged.any()) and not is_constant)


def _up_to_quote(rows: Bytes, edge: int, gap: Bytes) -> int:
    """The bytes before the closing mark of quoted text, if the text reaches into them."""
    is_mark = (gap == ord('"')).all(axis=0)
    is_open = ((rows[:, : edge + 1] == ord('"')).sum(axis=1) % 2 == 1).all()
    if not (is_open and is_mark.any()):
        return 0
    count = int(np.argmax(is_mark))
    return count if (gap[:, :count] != ord(" ")).any() else 0


def _is_no_worse(wider: Field, field: Field, rows: Bytes) -> bool:
    """Whether the wider cells are still values, and not values with a unit or a mark."""
    before, after = (values_among(shapes_of(each.cells(rows))) for each in (field, wider))
    kind, wider_kind = (kind_of(each, field.declared, field.format) for each in (before, after))
    if wider_kind != "text":
        return count_of(wider_kind, after) >= (0 if kind == "text" else count_of(kind, before))
    gained = np.delete(wider.cells(rows), np.arange(field.width) + field.start - wider.start, 1)
    return kind == "text" and (
        bool((gained != gained[0]).any()) or any(map(str.isalnum, map(chr, gained[0])))
    )
