"""Arranges the fields of a row with fixed places, and makes groups of array columns.

A PDS4 group is a stretch of bytes that repeats. So the items of a column become a group, with those
of any columns that lie between them: A1 B1 A2 B2 is the group (A, B), repeated twice.

PDS4 counts the gap after the last item too. Where the row has no room for that gap, either after
the items or before them, each item becomes a numbered field: A_1, B_1, A_2 and B_2.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..base import Array
from .elements import Element, make_byte_leaf, make_leaf, make_node
from .fields import Field, describe_field
from .tables import describe_counts


@dataclass(frozen=True, eq=False)
class PlacedField:
    field: Field
    starts: list[int]
    """The offset in a row of each of its items."""

    @cached_property
    def step(self) -> int | None:
        """The bytes from one item to the next, if it has several and they are evenly spaced."""
        steps = set(np.diff(self.starts).tolist())
        return steps.pop() if len(steps) == 1 else None

    @property
    def stop(self) -> int:
        """The offset just after its last item."""
        return self.starts[-1] + self.field.width

    def is_interleaved_with(self, first: "PlacedField") -> bool:
        """Say whether this field has one item after each item of an earlier field."""
        if first.step is None:
            return False
        repeats_alike = self.step == first.step and len(self.starts) == len(first.starts)
        return repeats_alike and self.starts[0] < first.starts[0] + first.step


class _Child(NamedTuple):
    """A field or a group of the record, and its offset in a row."""

    start: int
    element: Element


def describe_fields_and_groups(
    fields: list[PlacedField], table_type: str, row_width: int
) -> list[Element]:
    """Describe the fields of a row in their order. `table_type` is Character or Binary."""
    occupancy = _count_cells_at_each_byte(fields, row_width)
    children = []
    for group in _gather_interleaved(fields):
        room = _find_room(group, occupancy)
        if room is not None:
            children.append(_Child(room.start, _describe_group(group, room, table_type)))
            occupancy[room] = 1  # no other group may use the gaps of this one
        else:
            for placed in group:
                children += _describe_items(placed, table_type)
    children.sort(key=lambda child: child.start)
    return [child.element for child in children]


def _count_cells_at_each_byte(fields: list[PlacedField], row_width: int) -> Array:
    occupancy = np.zeros(row_width, int)
    for placed in fields:
        for start in placed.starts:
            occupancy[start : start + placed.field.width] += 1
    return occupancy


def _gather_interleaved(fields: list[PlacedField]) -> list[list[PlacedField]]:
    """Gather the fields whose items take turns. Any other field stands in a list by itself."""
    groups = []
    remaining = fields
    while remaining:
        first, *later = remaining
        partners = [placed for placed in later if placed.is_interleaved_with(first)]
        groups.append([first, *partners])
        remaining = [placed for placed in later if placed not in partners]
    return groups


def _find_room(group: list[PlacedField], occupancy: Array) -> slice | None:
    """Find bytes for a group that hold all of its cells and no others, as far right as may be.

    Two items of 3 bytes at offsets 1 and 5 need 8 bytes. Those are 1 to 8 if the byte after the
    last item is free, or else 0 to 7 if the byte before the first is.
    """
    first = group[0]
    if first.step is None:
        return None
    length = len(first.starts) * first.step
    cell_bytes = sum(len(placed.starts) * placed.field.width for placed in group)
    last_stop = max(placed.stop for placed in group)

    earliest_start = max(last_stop - length, 0)
    latest_start = min(first.starts[0], len(occupancy) - length)
    for start in reversed(range(earliest_start, latest_start + 1)):
        room = slice(start, start + length)
        holds_no_other_cells = occupancy[room].sum() == cell_bytes
        if holds_no_other_cells:
            return room
    return None


def _describe_group(group: list[PlacedField], room: slice, table_type: str) -> Element:
    repetitions = len(group[0].starts)
    fields = [
        describe_field(placed.field, table_type, offset=placed.starts[0] - room.start)
        for placed in group
    ]
    return make_node(
        f"Group_Field_{table_type}",
        make_leaf("repetitions", repetitions),
        *describe_counts(fields),
        make_byte_leaf("group_location", room.start + 1),
        make_byte_leaf("group_length", room.stop - room.start),
        *fields,
    )


def _describe_items(placed: PlacedField, table_type: str) -> list[_Child]:
    """Make a field of each item. They are numbered if there are several."""
    children = []
    for number, start in enumerate(placed.starts, start=1):
        field = placed.field
        if len(placed.starts) > 1:
            field = replace(field, name=f"{field.name}_{number}")
        children.append(_Child(start, describe_field(field, table_type, offset=start)))
    return children
