"""Putting the label and the tables together, so that the label is true of the files.

A label states the names, sizes and checksums of the files, and where each object starts. A detached
label is written once. An attached one moves the tables that it points to, so it is written again
until its size settles.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from .. import odl
from ..base import FILLER, open_window
from ..label import Measures, compute_checksum, spell_pointer
from ..layout import Layout
from ..reader import Original
from ..rows import Splice
from .data_files import DataFiles
from .edited_label import edit_label
from .file_plan import LABEL, FilePlan
from .label_content import LabelContent
from .lacking_objects import drop_objects, list_lacking_objects
from .naming import name_data_files
from .new_label import list_empty_objects, write_new_label
from .records import Records, alters_records, plan_records
from .stored_label import read_stored_label
from .updating import Updater
from .values import find_unknown_words


class ObjectStart(NamedTuple):
    file: str
    offset: int


@dataclass(frozen=True)
class Assembly:
    """The finished files of the label and the tables."""

    label_file: str
    files: Mapping[str, bytes | memoryview]
    """The content of each file, by its name. The label's file is the first."""
    starts: Mapping[str, ObjectStart]
    measures: Measures
    """The measures of these files, with all of the label's values."""


def assemble_label_and_tables(
    updater: Updater, measures: Measures, data_files: DataFiles, stem: str, converting: bool
) -> Assembly:
    """Name the files, measure them, and write the label that describes them."""
    layout = updater.product.layout
    file_names = name_data_files(layout, data_files, stem)
    file_names_by_table = {}
    for table in layout.tables:
        file_key = data_files.find_key(table.name)
        file_names_by_table[table.name] = file_names[file_key]
    is_from_layout = converting or data_files.original is None
    records = plan_records(updater.product, measures.label, data_files, is_new_label=is_from_layout)
    measures = replace(
        measures,
        file_names=file_names_by_table,
        checksums=_compute_checksums(layout, data_files),
        record_bytes=records.format.size,
    )

    drafter = _LabelDrafter(
        updater,
        data_files,
        file_names,
        stored_text=_find_stored_text(updater.product.baseline.original, data_files),
        is_from_layout=is_from_layout,
        records=records,
    )
    if data_files.attached:
        label = _settle_attached_label(drafter, measures, data_files.attached)
    else:
        label = drafter.draft(measures)

    files: dict[str, bytes | memoryview] = {}
    for key, file_name in file_names.items():
        if plan := data_files.plans.get(key):
            files[file_name] = plan.build_content()
        else:  # Only a detached label has no plan.
            files[file_name] = label.text
    starts = _find_starts(data_files, file_names)
    return Assembly(file_names[data_files.label_key], files, starts, label.measures)


def _compute_checksums(layout: Layout, data_files: DataFiles) -> dict[str, str]:
    """Return the checksum of each table's file that needs one. It leaves out an attached label."""
    checksums = {}
    for table_name in layout.checksummed_tables():
        plan = data_files.find_plan(table_name)
        content = plan.build_content()
        start = plan.find_first_start() if plan is data_files.attached else 0
        checksums[table_name] = compute_checksum(open_window(content), start, len(content))
    return checksums


def _find_stored_text(original: Original | None, data_files: DataFiles) -> bytes:
    """Return the label that was read, if any. One that is edited in place has its padding too."""
    if original is None:
        return b""
    attached = data_files.attached
    if attached is None or data_files.original is None:
        return original.files[original.label]

    label_end = odl.parse(attached.stored).size
    first_start = min(attached.stored_starts.values())
    gap = attached.stored[label_end:first_start]
    padding_size = len(gap) - len(gap.lstrip(FILLER))
    return attached.stored[: label_end + padding_size]


def _find_starts(data_files: DataFiles, file_names: Mapping[str, str]) -> dict[str, ObjectStart]:
    starts = {}
    for key, plan in data_files.plans.items():
        for object_name in plan.stored_starts:
            starts[object_name] = ObjectStart(file_names[key], plan.find_start(object_name))
    return starts


class _Draft(NamedTuple):
    text: bytes
    measures: Measures
    """The measures that the text was written from, with all of its values."""


@dataclass(frozen=True)
class _LabelDrafter:
    """Writes the label for the files as they are planned at that moment."""

    updater: Updater
    data_files: DataFiles
    file_names: Mapping[str, str]
    """The name of each file, by its key."""
    stored_text: bytes
    is_from_layout: bool
    """Whether the label is written from the layout, and not as an edit of the stored text."""
    records: Records

    def draft(self, measures: Measures) -> _Draft:
        measures = self.updater.update_label(self._measure_files(measures), of_files=True)
        content = LabelContent(
            values=measures.label,
            pointers=self._spell_pointers(measures.record_bytes),
            row_counts=self.data_files.new_row_counts,
            unknown_words=find_unknown_words(self.updater.product, "label"),
            record_keywords=self._spell_record_keywords(),
        )
        return _Draft(self._write_text(content), measures)

    def _spell_record_keywords(self) -> dict[str, str | None]:
        main_table = self.updater.product.layout.tables[0]
        plan = self.data_files.find_plan(main_table.name)
        if self.is_from_layout or alters_records(plan):
            return self.records.spell_keywords(plan)
        return {}

    def _measure_files(self, measures: Measures) -> Measures:
        tables = self.updater.product.layout.tables
        file_sizes = {table.name: self.data_files.find_plan(table.name).size for table in tables}
        attached = self.data_files.attached
        label_bytes = attached.find_first_start() if attached else None
        return replace(measures, file_sizes=file_sizes, label_bytes=label_bytes)

    def _spell_pointers(self, record_bytes: int | None) -> dict[str, str]:
        """Spell every pointer for a new label, or else those that have changed."""
        pointers = {}
        for key, plan in self.data_files.plans.items():
            file_name = self._name_in_pointer(key)
            is_renamed = file_name is not None and file_name != key  # The key is its stored name.
            for object_name, stored_start in plan.stored_starts.items():
                start = plan.find_start(object_name)
                if self.is_from_layout or is_renamed or start != stored_start:
                    pointers[object_name] = self._point_to(object_name, key, start, record_bytes)
        if self.is_from_layout:
            return self._point_to_empty_objects(record_bytes) | pointers
        return pointers

    def _point_to_empty_objects(self, record_bytes: int | None) -> dict[str, str]:
        """Point to the end of the main table's file, for each object that has no bytes."""
        layout = self.updater.product.layout
        key = self.data_files.find_key(layout.tables[0].name)
        end = self.data_files.plans[key].size
        return {
            name: self._point_to(name, key, end, record_bytes)
            for name in list_empty_objects(layout)
        }

    def _point_to(self, object_name: str, key: str, start: int, record_bytes: int | None) -> str:
        keyword = self.updater.product.layout.keyword(f"^{object_name}")
        shows_unit = keyword is not None and keyword.show_unit
        file_name = self._name_in_pointer(key)
        return spell_pointer(file_name, start, record_bytes, always_in_bytes=shows_unit)

    def _name_in_pointer(self, key: str) -> str | None:
        """Return a file's name, or None for the label's own file, which a pointer does not name."""
        return None if key == self.data_files.label_key else self.file_names[key]

    def _write_text(self, content: LabelContent) -> bytes:
        layout = self.updater.product.layout
        original = self.updater.product.baseline.original
        if original is None or not self.stored_text:
            return write_new_label(layout, content, stored=None)
        document = odl.parse(self.stored_text, original.label)
        if not self.is_from_layout:
            return edit_label(document, layout, original, content)

        lacking = list_lacking_objects(original)
        pointers = {name: text for name, text in content.pointers.items() if name not in lacking}
        stored = drop_objects(read_stored_label(document, original), lacking)
        return write_new_label(layout, replace(content, pointers=pointers), stored)


def _settle_attached_label(drafter: _LabelDrafter, measures: Measures, plan: FilePlan) -> _Draft:
    """Put the label at the head of its file, and write it again until its size stays the same.

    A label of 9 records that grows to 10 must point to record 11, which may make it longer still.
    """
    is_edited = drafter.data_files.original is not None
    stored_size = len(drafter.stored_text) if is_edited else 0
    assumed_size = stored_size
    padded_size = stored_size
    if drafter.is_from_layout and measures.record_bytes:
        padded_size = _round_up(stored_size, measures.record_bytes)
    least_size = 0
    while True:
        text, measures = drafter.draft(measures)
        text = _pad_label(text, padded_size, measures.record_bytes)
        text = text.ljust(least_size)
        if is_edited and text == drafter.stored_text:
            plan.restore_part(LABEL)
        else:
            plan.replace_part(LABEL, Splice(start=0, stop=stored_size, content=text))
        if len(text) == assumed_size:
            return _Draft(text, measures)
        assumed_size = len(text)
        # After the first pass it may only grow, or it could swing between two sizes for ever.
        least_size = len(text)


def _pad_label(text: bytes, stored_size: int, record_bytes: int | None) -> bytes:
    """Pad an attached label to the size that it had, or if it is longer, to whole records."""
    if len(text) == stored_size or not record_bytes:
        return text
    line_end = b"\r\n" if b"\r\n" in text else b"\n"
    text = text.rstrip(FILLER) + line_end
    return text.ljust(max(stored_size, _round_up(len(text), record_bytes)))


def _round_up(size: int, record_bytes: int) -> int:
    return math.ceil(size / record_bytes) * record_bytes
