"""Laying out the files that hold tables, with any label, header and other objects around them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from ..base import FILLER
from ..layout import Layout, TableData, TableLayout
from ..reader import Contents, Original
from ..rows import Splice, encode_rows, rewrite_rows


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
    mended: tuple[str, ...] = ()
    """The tables that are written without their damaged rows."""


def plan_data_files(product: Contents, converting: bool, encode: bool) -> DataFiles:
    layout, tables, original = product.layout, product.tables, product.baseline.original
    mended: list[str] = []
    if original is None or _table_files(original.layout) != _table_files(layout):
        counts = {table.name: len(tables[table.name]) for table in layout.tables}
        rows = {
            table.name: _all_rows(table, tables[table.name], original, mended)
            if encode or table.delimiter or layout.checksummed_tables()
            else np.empty(counts[table.name] * table.row_bytes, np.uint8).data
            for table in layout.tables
        }
        return DataFiles(_plan_new(layout, rows), True, counts, tuple(mended))
    splices = {}
    for table in layout.tables:
        former = original.table(table.name)
        splices[table.name], is_mended = rewrite_rows(table, tables[table.name], former, converting)
        mended += [table.name] * is_mended
    counts = {name: len(tables[name]) for name, splice in splices.items() if splice}
    return DataFiles(
        _plan_edited(layout, original, splices, converting), False, counts, tuple(mended)
    )


def _all_rows(
    table: TableLayout, data: TableData, original: Original | None, mended: list[str]
) -> bytes | memoryview:
    if original and any(each.name == table.name for each in original.layout.tables):
        splice, is_mended = rewrite_rows(table, data, original.table(table.name), converting=True)
        assert splice  # a conversion always gives all the rows
        mended += [table.name] * is_mended
        return splice.content
    return encode_rows(table, data)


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
