"""Laying out the files that hold tables, with any label, header and other objects around them."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from .layout import Layout
from .origin import Stored
from .row_writer import Splice
from .text import FILLER, narrowed


@dataclass
class DataFilePlan:
    """A file as former bytes, and the stretches of them that are replaced."""

    former: bytes = b""
    splices: dict[str, Splice] = field(default_factory=dict)
    """By table name; other keys begin with a blank, as no object's name can."""
    starts: dict[str, int] = field(default_factory=dict)
    """Where each object lay among the former bytes."""

    def _ordered(self) -> list[tuple[str, Splice]]:
        return sorted(
            self.splices.items(), key=lambda pair: (pair[1].start, pair[0] != LABEL, pair[1].stop)
        )

    @property
    def size(self) -> int:
        return len(self.former) + sum(map(_growth, self.splices.values()))

    def start_of(self, name: str) -> int:
        """Where an object will lie."""
        start, shift = self.starts[name], 0
        for key, splice in self._ordered():
            if key == name or splice.stop > start:
                break
            shift += _growth(splice)
        return start + shift

    def content(self) -> bytes | memoryview:
        pieces: list[bytes | memoryview] = []
        former, position = memoryview(self.former), 0
        for _, splice in self._ordered():
            pieces += [former[position : splice.start], splice.content]
            position = splice.stop
        pieces = [piece for piece in (*pieces, former[position:]) if len(piece)]
        return pieces[0] if len(pieces) == 1 else b"".join(pieces)


LABEL = " label"


def _growth(splice: Splice) -> int:
    return len(splice.content) - (splice.stop - splice.start)


def plan_new(layout: Layout, rows: Mapping[str, bytes | memoryview]) -> dict[str, DataFilePlan]:
    """The files of a new product, by suffix."""
    plans: dict[str, DataFilePlan] = {}
    for table in layout.tables:
        plan = plans.setdefault(table.file_suffix, DataFilePlan())
        header = "".join(line + table.line_ending for line in table.header).encode("ascii")
        plan.splices |= {f" {table.name}": Splice(0, 0, header)}
        plan.splices[table.name], plan.starts[table.name] = Splice(0, 0, rows[table.name]), 0
    return plans


def plan_stored(
    layout: Layout, stored: Stored, splices: Mapping[str, Splice | None], converting: bool
) -> dict[str, DataFilePlan]:
    """The files of a product that was read, by their former names."""
    plans: dict[str, DataFilePlan] = {}
    for name, place in stored.places.items():
        if place.file not in plans:
            plans[place.file] = DataFilePlan(narrowed(stored.files[place.file]))
        plan = plans[place.file]
        plan.starts[name] = place.start
        if splice := splices.get(name):
            plan.splices[name] = splice
    for table in layout.tables:
        place = stored.places[table.name]
        if converting and table.header and place.file != stored.label and place.start:
            plan = plans[place.file]
            if all(splice.start >= place.start for splice in plan.splices.values()):
                header = re.sub(rb"\r*\n", table.line_ending.encode(), plan.former[: place.start])
                plan.splices[f" {table.name}"] = Splice(0, place.start, header)
    return plans


def label_room(plan: DataFilePlan, label_size: int) -> int:
    """The bytes that an attached label takes, with its padding."""
    after = plan.former[label_size : min(plan.starts.values())]
    return label_size + len(after) - len(after.lstrip(FILLER))


def padded(label: bytes, room: int, record: int | None, ending: bytes) -> bytes:
    """An attached label in the room that it had, or else in whole records."""
    if len(label) == room or not record:
        return label
    label = label.rstrip(FILLER) + ending
    return label.ljust(max(room, -(-len(label) // record) * record))
