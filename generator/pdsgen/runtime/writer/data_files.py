"""Laying out the files that hold tables, with any label, header and other objects around them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from ..base import FILLER
from ..layout import Layout
from ..reader import Contents, Original
from ..rows import Rewrite, Splice, encode_rows, rewrite_rows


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


@dataclass(frozen=True)
class DataFiles:
    plans: dict[str, DataFilePlan]
    """By suffix if the files are new, and otherwise by their former names."""
    is_new: bool
    new_rows: Mapping[str, int]
    """The count of each table whose rows are written anew."""
    rewrites: Mapping[str, Rewrite]
    """What becomes of the stored rows of each table that was read."""

    @property
    def drops_damage(self) -> bool:
        return any(rewrite.drops_damage for rewrite in self.rewrites.values())


def plan_data_files(product: Contents, converting: bool, encode: bool) -> DataFiles:
    layout, original = product.layout, product.baseline.original
    if original is None or _table_files(original.layout) != _table_files(layout):
        return _plan_new_files(product, encode)
    rewrites = {
        table.name: rewrite_rows(
            table, product.tables[table.name], original.table(table.name), converting
        )
        for table in layout.tables
    }
    splices = {name: rewrite.splice for name, rewrite in rewrites.items()}
    counts = {name: len(product.tables[name]) for name, splice in splices.items() if splice}
    return DataFiles(_plan_edited(layout, original, splices, converting), False, counts, rewrites)


def _plan_new_files(product: Contents, encode: bool) -> DataFiles:
    layout, original = product.layout, product.baseline.original
    stored_tables = [table.name for table in original.layout.tables] if original else []
    rows: dict[str, bytes | memoryview] = {}
    rewrites = {}
    for table in layout.tables:
        data = product.tables[table.name]
        needs_bytes = encode or not table.encoding.has_fixed_places or layout.checksummed_tables()
        if not needs_bytes:
            rows[table.name] = np.empty(len(data) * table.row_bytes, np.uint8).data
        elif original and table.name in stored_tables:
            rewrite = rewrite_rows(table, data, original.table(table.name), converting=True)
            assert rewrite.splice  # a conversion always gives all the rows
            rows[table.name] = rewrite.splice.content
            rewrites[table.name] = rewrite
        else:
            rows[table.name] = encode_rows(table, data)
    counts = {table.name: len(product.tables[table.name]) for table in layout.tables}
    return DataFiles(_plan_new(layout, rows), True, counts, rewrites)


def _table_files(layout: Layout) -> list[object]:
    tables = ((table.name, table.file_suffix, len(table.header)) for table in layout.tables)
    return [layout.naming.label, *tables]


def _plan_new(layout: Layout, rows: Mapping[str, bytes | memoryview]) -> dict[str, DataFilePlan]:
    """The files of a new product, by suffix."""
    plans: dict[str, DataFilePlan] = {}
    for table in layout.tables:
        plan = plans.setdefault(table.file_suffix, DataFilePlan())
        header = "".join(line + table.line_ending for line in table.header).encode("ascii")
        plan.splices |= {f" {table.name}": Splice(0, 0, header)}
        plan.splices[table.name], plan.starts[table.name] = Splice(0, 0, rows[table.name]), 0
    return plans


def _plan_edited(
    layout: Layout, original: Original, splices: Mapping[str, Splice | None], converting: bool
) -> dict[str, DataFilePlan]:
    """The files of a product that was read, by their former names."""
    plans: dict[str, DataFilePlan] = {}
    for name, place in original.places.items():
        if place.file not in plans:
            plans[place.file] = DataFilePlan(original.content(place.file))
        plan = plans[place.file]
        plan.starts[name] = place.start
        if splice := splices.get(name):
            plan.splices[name] = splice
    for table in layout.tables:
        place = original.places[table.name]
        if converting and table.header and place.file != original.label and place.start:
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
