"""Finding two revisions that read the same files differently, and that nothing tells apart."""

from collections.abc import Iterable
from dataclasses import dataclass

from ..runtime import odl
from ..runtime.base import filter_by_severity
from ..runtime.label import check_table, find_objects, flatten_table, keywords
from ..runtime.layout import (
    ANY_BYTE,
    Keyword,
    Layout,
    RevisionMark,
    is_same_unit,
    list_differently_read,
    names,
)
from ..spec.model import Revision, Spec


@dataclass(frozen=True)
class Unmarked:
    revision: str
    like: tuple[str, ...]
    """The earlier revisions whose products can pass for its own, or the reverse."""
    names: tuple[str, ...]
    """The columns and keywords that would get other values."""

    def __str__(self) -> str:
        return (
            f"revision {self.revision} reads {', '.join(self.names)} differently from "
            f"{', '.join(self.like)}, and nothing in the label or the file names tells them apart"
        )


def unmarked(new: Revision, olds: Iterable[Revision]) -> Unmarked | None:
    found = {
        old.id: differing
        for old in olds
        if (differing := list_differently_read(old.layout, new.layout))
        and not (rules_out(old, new) and rules_out(new, old))
    }
    affected = dict.fromkeys(name for each in found.values() for name in each)
    return Unmarked(new.id, tuple(found), tuple(affected)) if found else None


def all_unmarked(spec: Spec) -> list[Unmarked]:
    found = (unmarked(each, spec.revisions[:index]) for index, each in enumerate(spec.revisions))
    return list(filter(None, found))


def rules_out(own: Revision, other: Revision) -> bool:
    """Whether every valid product of one revision shows that it is not of the other."""
    a, b = own.layout, other.layout
    # Line ends tell nothing, as the pds3 dialect gives every revision the same.
    files = (
        (
            each.naming.label,
            each.naming.catalog,
            [(t.name, t.file_suffix, t.delimiter or t.row_width) for t in each.tables],
        )
        for each in (a, b)
    )
    is_renamed = a.naming.pattern != b.naming.pattern or _widths(a) != _widths(b)
    return (
        next(files) != next(files)
        or (is_renamed and names.parse_stem(b.naming, own.sample.stem) is None)
        or any(_keywords_tell(a, b, section) for section in ("label", "catalog"))
        or _tables_tell(own, b)
    )


def _widths(layout: Layout) -> list[int]:
    return [len(part.format or "") for part in layout.naming.parts]


def _keywords_tell(own: Layout, other: Layout, section: str) -> bool:
    ours, theirs = ({k.key: k for k in each.sections[section]} for each in (own, other))
    # A keyword that the other revision does not know is noticed only at the top level.
    unknown = (k for key, k in ours.items() if key not in theirs and not k.within)
    unknown = (k for k in unknown if section != "label" or not other.has_more_keywords)
    lacking = (k for key, k in theirs.items() if key not in ours)
    if any(not (k.optional or k.name.startswith("^")) for k in (*unknown, *lacking)):
        return True
    for key in ours.keys() & theirs.keys():
        a, b = ours[key], theirs[key]
        mark, limit = _mark_of(own, section, a), _mark_of(other, section, b)
        values = mark.one_of or ((a.constant,) if a.constant is not None else a.one_of)
        if a.optional and not mark.one_of:
            values = (*values, None) if values else ()
        if values and not any(
            limit.allows(value) and (value is None or not keywords.find_fault(b, value))
            for value in values
        ):
            return True
        is_before = None not in (mark.before, limit.start) and mark.before <= limit.start
        is_after = None not in (mark.start, limit.before) and mark.start >= limit.before
        is_barred = limit.one_of and all(each in mark.none_of for each in limit.one_of)
        states_unit = a.show_unit and not is_same_unit(a.unit, b.unit)
        if is_barred or (not a.optional and (is_before or is_after or states_unit)):
            return True
    return any(
        mark.one_of and other.marked_keyword(mark).key not in ours
        for mark in other.marks
        if mark.section == section
    )


def _mark_of(layout: Layout, section: str, keyword: Keyword) -> RevisionMark:
    marks = (m for m in layout.marks if (m.section, m.attribute) == (section, keyword.attribute))
    return next(marks, RevisionMark(keyword.attribute))


def _tables_tell(own: Revision, other: Layout) -> bool:
    objects = find_objects(odl.parse(next(iter(own.sample.files.values()))))
    for table, theirs in zip(own.layout.tables, other.tables, strict=True):
        block = objects[table.name].block
        findings = check_table(theirs, block, flatten_table(block, lambda name: None))
        gaps = (
            byte
            for gap in theirs.gap_spans
            if not theirs.delimiter
            for byte in range(gap.start, gap.stop)
        )
        pairs = ({table.template[byte : byte + 1], theirs.template[byte]} for byte in gaps)
        if filter_by_severity(findings, "error", "warning") or any(
            len(p) > 1 and ANY_BYTE not in p for p in pairs
        ):
            return True
    return False
