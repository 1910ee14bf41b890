"""The relations that a spec can state. One definition serves the validator and the writer."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from . import names, times
from .cells import cell_of
from .label_terms import record_format
from .layout import Keyword, Layout, Relation
from .section import Values


@dataclass
class Facts:
    """What values derive from. What is not known is absent, and derives nothing."""

    layout: Layout
    label: Values = field(default_factory=dict)
    rows: dict[str, int] = field(default_factory=dict)
    ends: dict[tuple[str | None, str], tuple[Any, Any]] = field(default_factory=dict)
    """The first and last value that is not missing, by table and column."""
    file_names: dict[str, str] = field(default_factory=dict)
    """By table, as is the next."""
    file_sizes: dict[str, int] = field(default_factory=dict)
    record_bytes: int | None = None
    label_bytes: int | None = None


def _records(size: int | None, facts: Facts) -> int | None:
    return -(-size // facts.record_bytes) if size is not None and facts.record_bytes else None


def _end(relation: Relation, facts: Facts) -> Any:
    ends = facts.ends.get((relation.table, relation.target))
    return ends and ends[relation.kind == "last"]


def _label(relation: Relation, facts: Facts) -> Any:
    keyword = facts.layout.keyword(relation.target)
    return keyword and facts.label.get(keyword.attribute)


@dataclass(frozen=True)
class Kind:
    words: str
    """What the value is, with {} for the target."""
    type: str | None
    """The type of the value; None where it is the target's."""
    derive: Callable[[Relation, Facts], Any]
    of_files: bool = False
    """Whether it is known only once the files are laid out."""
    of_values: bool = False
    """Whether it describes the values, rather than how they are stored."""


KINDS: Mapping[str, Kind] = {
    "first": Kind("the first {}", None, _end, of_values=True),
    "last": Kind("the last {}", None, _end, of_values=True),
    "label": Kind("the label's {}", None, _label, of_values=True),
    "rows": Kind(
        "the number of rows in {}", "integer", lambda r, f: f.rows.get(r.target), of_values=True
    ),
    "row_bytes": Kind(
        "the length of a row of {}",
        "integer",
        lambda r, f: f.layout.table(r.target).stated_row_bytes,
    ),
    "record_format": Kind(
        "the formats in a row of {}", "text", lambda r, f: record_format(f.layout.table(r.target))
    ),
    "pointer": Kind("the file of {}", "text", lambda r, f: f.file_names.get(r.target), True),
    "file_name": Kind(
        "the name of the file of {}", "text", lambda r, f: f.file_names.get(r.target), True
    ),
    "file_size": Kind(
        "the size of the file of {}", "integer", lambda r, f: f.file_sizes.get(r.target), True
    ),
    "records": Kind(
        "the number of records in the file of {}",
        "integer",
        lambda r, f: _records(f.file_sizes.get(r.target), f),
        True,
    ),
    "label_records": Kind(
        "the number of label records in the file of {}",
        "integer",
        lambda r, f: _records(f.label_bytes, f),
        True,
    ),
}


def describe(relation: Relation) -> str:
    return KINDS[relation.kind].words.format(relation.target)


def truth_of(keyword: Keyword, facts: Facts) -> Any:
    """The value that the spec dictates, or None if it dictates none or the facts are lacking."""
    if keyword.equals is None:
        return keyword.constant
    value = KINDS[keyword.equals.kind].derive(keyword.equals, facts)
    return value.item() if isinstance(value, np.number | np.str_) else value


def truths_of(facts: Facts) -> dict[tuple[str, str], Any]:
    return {
        (section, keyword.attribute): truth_of(keyword, facts)
        for section, members in facts.layout.sections.items()
        for keyword in members
    }


def agrees(section: str, keyword: Keyword, value: Any, truth: Any) -> bool:
    """Whether a value is the true one, to the precision that each is written in."""
    if type(value) is type(truth) and value == truth:
        return True
    if section == "name":
        try:
            return (
                names.spell_part(keyword, value).upper() == names.spell_part(keyword, truth).upper()
            )
        except ValueError:
            return False
    if keyword.type == "time":
        unit = cell_of(keyword.format).unit if keyword.format else times.unit_of(value)
        tick = max(np.timedelta64(1, each) for each in (unit, times.unit_of(truth)))  # type: ignore[call-overload]
        gap = abs(value.astype("M8[us]") - truth.astype("M8[us]"))
        return bool(gap < tick or gap <= min(tick, np.timedelta64(1, "ms")))
    if keyword.type == "text":
        return "".join(value.upper().split()) == "".join(truth.upper().split())
    if keyword.type == "real" and keyword.format:
        cell = cell_of(keyword.format)
        return cell.spell(value) == cell.spell(truth)
    return bool(value == truth)
