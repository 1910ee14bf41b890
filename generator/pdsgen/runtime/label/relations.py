"""The relations that a spec can state. One definition serves the validator and the writer."""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

import numpy as np

from ..base import Window, limits, times
from ..layout import Keyword, Layout, Relation, Values, names, spelled_cell, time_unit_of
from .terms import spell_record_format


@dataclass(frozen=True)
class Measures:
    """The counts, sizes and end values that keywords derive from. What is not known is absent."""

    layout: Layout
    label: Values = field(default_factory=dict)
    rows: Mapping[str, int] = field(default_factory=dict)
    ends: Mapping[tuple[str | None, str], tuple[Any, Any]] = field(default_factory=dict)
    """The first and last value that is not missing, by table and column."""
    file_names: Mapping[str, str] = field(default_factory=dict)
    """By table, as are the next two."""
    file_sizes: Mapping[str, int] = field(default_factory=dict)
    checksums: Mapping[str, str] = field(default_factory=dict)
    record_bytes: int | None = None
    label_bytes: int | None = None


def _records(size: int | None, measures: Measures) -> int | None:
    return -(-size // measures.record_bytes) if size is not None and measures.record_bytes else None


def _end(relation: Relation, measures: Measures) -> Any:
    ends = measures.ends.get((relation.table, relation.target))
    return ends and ends[relation.kind == "last"]


def _lines(relation: Relation, measures: Measures) -> int | None:
    table, rows = measures.layout.table(relation.target), measures.rows.get(relation.target)
    return None if rows is None else rows * (table.template.count("\n") + 1) + len(table.header)


def _label(relation: Relation, measures: Measures) -> Any:
    keyword = measures.layout.keyword(relation.target)
    return keyword and measures.label.get(keyword.attribute)


@dataclass(frozen=True)
class RelationKind:
    words: str
    """What the value is, with {} for the target."""
    type: str | None
    """The type of the value; None where it is the target's."""
    derive: Callable[[Relation, Measures], Any]
    of_files: bool = False
    """Whether it is known only once the files are laid out."""
    of_values: bool = False
    """Whether it describes the values, rather than how they are stored."""


RELATIONS: Mapping[str, RelationKind] = {
    "first": RelationKind("the first {}", None, _end, of_values=True),
    "last": RelationKind("the last {}", None, _end, of_values=True),
    "label": RelationKind("the label's {}", None, _label, of_values=True),
    "rows": RelationKind(
        "the number of rows in {}", "integer", lambda r, f: f.rows.get(r.target), of_values=True
    ),
    "lines": RelationKind(
        "the number of lines in {}, with its header", "integer", _lines, of_values=True
    ),
    "row_bytes": RelationKind(
        "the length of a row of {}",
        "integer",
        lambda r, f: f.layout.table(r.target).stated_row_bytes,
    ),
    "record_format": RelationKind(
        "the list of the column formats of {}",
        "text",
        lambda r, f: spell_record_format(f.layout.table(r.target), f.layout.dialect),
    ),
    "pointer": RelationKind(
        "the file of {}", "text", lambda r, f: f.file_names.get(r.target), True
    ),
    "file_name": RelationKind(
        "the name of the file of {}", "text", lambda r, f: f.file_names.get(r.target), True
    ),
    "file_size": RelationKind(
        "the size of the file of {}", "integer", lambda r, f: f.file_sizes.get(r.target), True
    ),
    "md5": RelationKind(
        "the MD5 checksum of the file of {}", "text", lambda r, f: f.checksums.get(r.target), True
    ),
    "records": RelationKind(
        "the number of records in the file of {}",
        "integer",
        lambda r, f: _records(f.file_sizes.get(r.target), f),
        True,
    ),
    "label_records": RelationKind(
        "the number of label records in the file of {}",
        "integer",
        lambda r, f: _records(f.label_bytes, f),
        True,
    ),
}


def describe_relation(relation: Relation) -> str:
    return RELATIONS[relation.kind].words.format(relation.target)


def derive_value(keyword: Keyword, measures: Measures) -> Any:
    """The value that the spec dictates, or None if it dictates none or the measures are lacking."""
    if keyword.equals is None:
        return keyword.constant
    value = RELATIONS[keyword.equals.kind].derive(keyword.equals, measures)
    value = value.item() if isinstance(value, np.number | np.str_) else value
    if value is not None and (unit := keyword.equals.conversion):
        return float(Decimal(repr(value)) * Decimal(repr(unit.factor)) + Decimal(repr(unit.offset)))
    return value


def compute_checksum(window: Window, start: int, stop: int) -> str:
    digest = hashlib.md5(usedforsecurity=False)
    for offset in range(start, stop, limits.MIB):
        digest.update(window(offset, min(limits.MIB, stop - offset)))
    return digest.hexdigest()


def derive_values(measures: Measures) -> dict[tuple[str, str], Any]:
    return {
        (section, keyword.attribute): derive_value(keyword, measures)
        for section, members in measures.layout.sections.items()
        for keyword in members
    }


def agrees(section: str, keyword: Keyword, value: Any, expected: Any) -> bool:
    """Whether a value is the true one, to the precision that each is written in."""
    if type(value) is type(expected) and value == expected:
        return True
    if section == "name":
        try:
            return (
                names.spell_part(keyword, value).upper()
                == names.spell_part(keyword, expected).upper()
            )
        except ValueError:
            return False
    if keyword.type == "time":
        unit = time_unit_of(keyword.format) if keyword.format else times.unit_of(value)
        tick = max(np.timedelta64(1, each) for each in (unit, times.unit_of(expected)))  # type: ignore[call-overload]
        gap = abs(value.astype("M8[us]") - expected.astype("M8[us]"))
        return bool(gap < tick or gap <= min(tick, np.timedelta64(1, "ms")))
    if keyword.type == "text":
        return "".join(value.upper().split()) == "".join(expected.upper().split())
    if keyword.type == "real" and keyword.format:
        cell = spelled_cell(keyword.format)
        return cell.spell(value) == cell.spell(expected)
    return bool(value == expected)
