"""The keywords by which a label describes the records of its files, where the spec lacks them.

Standard PDS3 requires them, and they follow from the files. So the `pds3` dialect adds them, and
any later write keeps them true. Like a spec's own, they count the first table's file.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from .. import odl
from ..label import find_objects, gather_label_statements
from ..layout import Layout, Values
from ..reader import Contents, Original
from .data_files import DataFiles
from .file_plan import LABEL, FilePlan

_FIXED_LENGTH = "FIXED_LENGTH"
_STREAM = "STREAM"
_UNDEFINED = "UNDEFINED"
_COUNTS_OF_RECORDS = ("records", "label_records")


class RecordFormat(NamedTuple):
    type: str | None
    size: int | None = None
    """The bytes of every record, if they all have one length."""


@dataclass(frozen=True)
class Records:
    """How the files are cut into records, and which keywords the writer gives for that."""

    format: RecordFormat
    names: tuple[str, ...] = ()

    def spell_keywords(self, plan: FilePlan) -> dict[str, str | None]:
        """Spell each for a file as it is planned now. None is for one that does not apply."""
        if not self.names:
            return {}
        values: dict[str, Any] = {"RECORD_TYPE": self.format.type}
        if size := self.format.size:
            values["RECORD_BYTES"] = size
            values["FILE_RECORDS"] = math.ceil(plan.size / size)
            values["LABEL_RECORDS"] = math.ceil(plan.find_first_start() / size)
        elif self.format.type == _STREAM:
            lines = bytes(plan.build_content()).splitlines(keepends=True)
            values["RECORD_BYTES"] = max(map(len, lines), default=None)
            values["FILE_RECORDS"] = len(lines)
        spellings = {}
        for name in self.names:
            value = values.get(name)
            spellings[name] = None if value is None else str(value)
        return spellings


def plan_records(
    product: Contents, label: Values, data_files: DataFiles, *, is_new_label: bool
) -> Records:
    """Choose the record format, and the keywords that the writer adds or brings up to date."""
    layout = product.layout
    names = ["RECORD_TYPE", "RECORD_BYTES", "FILE_RECORDS"]
    if data_files.attached is data_files.find_plan(layout.tables[0].name):
        names.append("LABEL_RECORDS")
    listed = {}  # the values of those that the spec lists
    for name in names:
        if keyword := layout.keyword(name):
            listed[name] = label.get(keyword.attribute)
    unlisted = tuple(name for name in names if name not in listed)

    original = product.baseline.original
    stored = _read_stored_values(original, unlisted) if original and unlisted else {}
    stated_format = _read_format(listed | stored)
    if not is_new_label:
        return Records(stated_format, tuple(stored))
    if layout.dialect != "pds3" and not stored:
        return Records(stated_format)
    if stated_format.size and "RECORD_TYPE" in stored and _keeps_its_rows(layout, data_files):
        return Records(stated_format, unlisted)
    return Records(_derive_format(layout, listed, data_files), unlisted)


def alters_records(plan: FilePlan) -> bool:
    """Say whether an edit may change the counts, as it rewrites rows or resizes the file."""
    rewrites_rows = any(part != LABEL for part in plan.splices)
    resizes_label = LABEL in plan.splices and plan.size != len(plan.stored)
    return rewrites_rows or resizes_label


def _read_stored_values(original: Original, names: tuple[str, ...]) -> dict[str, Any]:
    """Read those of these keywords that the stored label has beyond its own revision's."""
    layout = original.layout
    document = odl.parse(original.files[original.label], original.label)
    statements = gather_label_statements(document, find_objects(document, layout.tables), layout)
    return {
        name: statements[name].value
        for name in names
        if name in statements and not layout.keyword(name)
    }


def _read_format(values: Mapping[str, Any]) -> RecordFormat:
    """Read the format that a label states. RECORD_BYTES alone stands for records of one length."""
    stated_type = values.get("RECORD_TYPE")
    record_type = None if stated_type is None else str(stated_type).upper()
    size = values.get("RECORD_BYTES")
    if isinstance(size, odl.Quantity):
        size = size.value
    if record_type in (None, _FIXED_LENGTH) and isinstance(size, int) and size > 0:
        return RecordFormat(_FIXED_LENGTH, size)
    return RecordFormat(record_type)


def _keeps_its_rows(layout: Layout, data_files: DataFiles) -> bool:
    """Say whether the stored files are edited, and their rows stay as long as they were."""
    if data_files.original is None:
        return False
    pairs = zip(data_files.original.layout.tables, layout.tables, strict=True)
    return all((old.encoding, old.row_bytes) == (new.encoding, new.row_bytes) for old, new in pairs)


def _derive_format(
    layout: Layout, listed: Mapping[str, Any], data_files: DataFiles
) -> RecordFormat:
    """Work out from the files what the spec's keywords leave open."""
    stated = _read_format(listed)
    counts_records = any(relation.kind in _COUNTS_OF_RECORDS for relation in layout.relations)
    has_type = listed.get("RECORD_TYPE") is not None
    size_is_left_open = stated.type == _FIXED_LENGTH and "RECORD_BYTES" not in listed
    if has_type and not size_is_left_open:
        return stated
    if stated.size and counts_records:
        return stated

    size = stated.size or layout.tables[0].row_bytes
    label_can_state_size = bool(stated.size) or "RECORD_BYTES" not in listed
    if label_can_state_size and _has_records_of(size, layout, data_files):
        return RecordFormat(_FIXED_LENGTH, size)
    if has_type:
        return stated
    is_text = all(table.encoding.is_text for table in layout.tables)
    return RecordFormat(_STREAM if is_text else _UNDEFINED)


def _has_records_of(size: int, layout: Layout, data_files: DataFiles) -> bool:
    """Say whether each row, and all else but an attached label, is whole records of this size."""
    for table in layout.tables:
        if table.header or not table.encoding.has_fixed_places or table.row_bytes != size:
            return False
    for plan in data_files.plans.values():
        label_end = plan.find_first_start() if plan is data_files.attached else 0
        bounds = [*map(plan.find_start, plan.stored_starts), plan.size]
        if any((bound - label_end) % size for bound in bounds):
            return False
    return True
