"""Planning the files that hold tables: as edits of the stored files, or else as new ones."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..layout import Layout, TableLayout
from ..reader import Contents, Original
from ..rows import Rewrite, Splice, encode_rows, rewrite_rows
from .file_plan import FilePlan, Part

_LINE_END = re.compile(rb"\r*\n|\r")


@dataclass(frozen=True)
class DataFiles:
    """The files that hold a product's tables.

    Their names are not settled yet, so each goes by a *key*: its stored name if it is edited, or
    its suffix if it is new.
    """

    plans: dict[str, FilePlan]
    """The plan of each file, by its key."""
    label_key: str
    """The key of the label's file, which has a plan only if it holds a table too."""
    original: Original | None
    """The stored files that the plans edit, or None if the files are new."""
    new_row_counts: Mapping[str, int]
    """The number of rows of each table whose rows are written anew."""
    rewrites: Mapping[str, Rewrite]
    """What becomes of the stored rows of each table that was read."""

    @property
    def drops_damage(self) -> bool:
        return any(rewrite.drops_damage for rewrite in self.rewrites.values())

    @property
    def attached(self) -> FilePlan | None:
        """The file that begins with the label, or None if the label is detached."""
        return self.plans.get(self.label_key)

    def find_key(self, table_name: str) -> str:
        """Find the key of the file that holds a table."""
        for key, plan in self.plans.items():
            if table_name in plan.stored_starts:
                return key
        raise KeyError(table_name)

    def find_plan(self, table_name: str) -> FilePlan:
        return self.plans[self.find_key(table_name)]


def plan_data_files(product: Contents, *, converting: bool, encode: bool) -> DataFiles:
    """Edit the stored files if the revision arranges its tables as they do, or plan new ones."""
    original = product.baseline.original
    if original and _have_same_files(original.layout, product.layout):
        return _plan_edited_files(product, original, converting)
    return _plan_new_files(product, encode)


def _have_same_files(old: Layout, new: Layout) -> bool:
    def list_arrangement(layout: Layout) -> list[tuple[str, str, int]]:
        return [(table.name, table.file_suffix, len(table.header)) for table in layout.tables]

    return old.naming.label == new.naming.label and list_arrangement(old) == list_arrangement(new)


def _plan_edited_files(product: Contents, original: Original, converting: bool) -> DataFiles:
    rewrites = {}
    new_row_counts = {}
    for table in product.layout.tables:
        data = product.tables[table.name]
        rewrite = rewrite_rows(table, data, original.table(table.name), converting)
        rewrites[table.name] = rewrite
        if rewrite.splice:
            new_row_counts[table.name] = len(data)

    plans = _splice_stored_files(original, rewrites)
    if converting:
        for table in product.layout.tables:
            place = original.places[table.name]
            if table.header and place.file != original.label:
                old_header = original.layout.table(table.name).header
                _convert_header(plans[place.file], table, old_header, place.start)
    return DataFiles(plans, original.label, original, new_row_counts, rewrites)


def _splice_stored_files(
    original: Original, rewrites: Mapping[str, Rewrite]
) -> dict[str, FilePlan]:
    plans: dict[str, FilePlan] = {}
    for object_name, place in original.places.items():
        if place.file not in plans:
            plans[place.file] = FilePlan(
                stored=original.content(place.file), untouched=original.files[place.file]
            )
        plan = plans[place.file]
        plan.stored_starts[object_name] = place.start
        rewrite = rewrites.get(object_name)
        if rewrite and rewrite.splice:
            plan.replace_part(Part("rows", object_name), rewrite.splice)
    return plans


def _convert_header(
    plan: FilePlan, table: TableLayout, old_header: Sequence[str], table_start: int
) -> None:
    """Convert the lines before a table, unless some are replaced already.

    They get the line end of the rows. A line that the new revision words otherwise gets its words,
    because the columns that it names may have moved.
    """
    is_replaced = any(splice.start < table_start for splice in plan.splices.values())
    if table_start == 0 or is_replaced:
        return
    *lines, rest = _LINE_END.split(plan.stored[:table_start])
    if len(lines) == len(old_header):
        for index, (old, new) in enumerate(zip(old_header, table.header, strict=True)):
            if old != new:
                lines[index] = new.encode("ascii")
    header = table.line_ending.encode().join([*lines, rest])
    plan.replace_part(Part("header", table.name), Splice(0, table_start, header))


def _plan_new_files(product: Contents, encode: bool) -> DataFiles:
    layout = product.layout
    original = product.baseline.original
    stored_tables = [table.name for table in original.layout.tables] if original else []
    plans: dict[str, FilePlan] = {}
    rewrites = {}
    for table in layout.tables:
        data = product.tables[table.name]
        rows: bytes | memoryview
        if not encode and _can_measure_blank_rows(layout, table):
            # Only the size of these rows is used, so their bytes are never set.
            rows = np.empty(len(data) * table.row_bytes, np.uint8).data
        elif original and table.name in stored_tables:
            rewrite = rewrite_rows(table, data, original.table(table.name), converting=True)
            assert rewrite.splice  # A conversion always gives all the rows.
            rows = rewrite.splice.content
            rewrites[table.name] = rewrite
        else:
            rows = encode_rows(table, data)
        plan = plans.setdefault(table.file_suffix, FilePlan())
        _append_table(plan, table, rows)

    row_counts = {table.name: len(product.tables[table.name]) for table in layout.tables}
    return DataFiles(
        plans, layout.naming.label, original=None, new_row_counts=row_counts, rewrites=rewrites
    )


def _can_measure_blank_rows(layout: Layout, table: TableLayout) -> bool:
    """Whether the number of rows is enough to derive all that a label says of their file."""
    return table.encoding.has_fixed_places and not layout.checksummed_tables()


def _append_table(plan: FilePlan, table: TableLayout, rows: bytes | memoryview) -> None:
    """Add a table to a new file. Its parts all replace nothing at 0, and so stay in this order."""
    header = "".join(line + table.line_ending for line in table.header).encode("ascii")
    plan.stored_starts[table.name] = 0
    plan.replace_part(Part("header", table.name), Splice(start=0, stop=0, content=header))
    plan.replace_part(Part("rows", table.name), Splice(start=0, stop=0, content=rows))
