"""Lets one sample product stand for all the products of its revision.

Suppose that revision a allows MODE = X or Y, and b allows Y or Z. The sample of a says X, so the
reader tells it from b. But that is luck, as another product may say Y. So before the reader is
asked, b is made to agree with a wherever some product of a could agree with b.
"""

from dataclasses import dataclass, replace
from typing import Any

from ..runtime.label import keywords
from ..runtime.layout import Keyword, Layout, Naming, RevisionMark, TableLayout
from ..spec.model import Revision


def make_closest_rival(revision: Revision, rival: Revision) -> Layout:
    """Return the rival's layout, without the differences that only some products would show."""
    label = _match_section("label", revision, rival)
    catalog = _match_section("catalog", revision, rival)
    return replace(
        rival.layout,
        naming=_match_naming(revision.layout.naming, rival.layout.naming),
        tables=_match_line_ends(revision.layout, rival.layout),
        label=label.keywords,
        catalog=catalog.keywords,
        marks=label.marks + catalog.marks,
    )


def _match_naming(naming: Naming, rival: Naming) -> Naming:
    """Names of one pattern and with the same widths differ only in the values of their parts."""
    if naming.pattern == rival.pattern and _list_widths(naming) == _list_widths(rival):
        return replace(rival, parts=tuple(_drop_relation(part) for part in naming.parts))
    return rival


def _drop_relation(keyword: Keyword) -> Keyword:
    """Make a keyword fit for the rival's layout, which may lack what it derives from."""
    return replace(keyword, equals=None)


def _list_widths(naming: Naming) -> list[int]:
    return [len(part.format or "") for part in naming.parts]


def _match_line_ends(layout: Layout, rival: Layout) -> tuple[TableLayout, ...]:
    """Line ends tell nothing, because the pds3 dialect gives every revision the same."""
    line_ends = {(table.name, table.encoding): table.line_ending for table in layout.tables}
    tables = []
    for table in rival.tables:
        line_end = line_ends.get((table.name, table.encoding), table.line_ending)
        tables.append(replace(table, line_ending=line_end))
    return tuple(tables)


@dataclass(frozen=True)
class _Demands:
    """All that one revision demands of one keyword."""

    keyword: Keyword
    mark: RevisionMark | None
    sample_value: Any

    @property
    def allows_absence(self) -> bool:
        return self.keyword.optional and (self.mark is None or self.mark.allows(None))

    def allows(self, value: Any) -> bool:
        bears_mark = self.mark is None or self.mark.allows(value)
        return bears_mark and keywords.find_fault(self.keyword, value) is None

    def list_values_to_try(self) -> list[Any]:
        """List its choices and bounds. If two revisions share any value, they share one of these.

        The ranges 0 to 10 and 5 to 20 share the bound 5.
        """
        values = [self.sample_value, self.keyword.constant, *self.keyword.one_of]
        if self.keyword.range:
            values += self.keyword.range
        if self.mark:
            values += [*self.mark.one_of, self.mark.start]
        return [value for value in values if value is not None]


@dataclass(frozen=True)
class _Section:
    keywords: tuple[Keyword, ...]
    marks: tuple[RevisionMark, ...]


def _match_section(section: str, revision: Revision, rival: Revision) -> _Section:
    """Return the rival's keywords and marks, each as lenient as some product would find it."""
    our_demands = _gather_demands(revision, section)
    rival_demands = _gather_demands(rival, section)
    matched = []
    marks = []
    for key, theirs in rival_demands.items():
        ours = our_demands.get(key)
        if ours and ours.allows_absence and theirs.allows_absence:
            matched.append(_drop_relation(ours.keyword))
        elif ours and _share_a_value(ours, theirs):
            matched.append(_adopt_limits(theirs.keyword, ours.keyword))
        else:
            matched.append(theirs.keyword)
            if theirs.mark:
                marks.append(theirs.mark)

    # A keyword that the rival does not know tells nothing if a product may leave it out.
    for key, ours in our_demands.items():
        if key not in rival_demands and ours.allows_absence:
            matched.append(_drop_relation(ours.keyword))
    return _Section(tuple(matched), tuple(marks))


def _adopt_limits(theirs: Keyword, ours: Keyword) -> Keyword:
    """Return the rival's keyword, allowing just the values that ours does."""
    if theirs == ours:
        return theirs  # Most are the same, and a copy takes time.
    return replace(
        theirs,
        constant=ours.constant,
        one_of=ours.one_of,
        range=ours.range,
        max_length=ours.max_length,
        optional=ours.optional,
    )


def _gather_demands(revision: Revision, section: str) -> dict[str, _Demands]:
    """Gather the demands on each keyword of a section, by the keyword's key."""
    layout = revision.layout
    marks = {mark.attribute: mark for mark in layout.marks if mark.section == section}
    sample_values = revision.sample.values[section] or {}
    demands = {}
    for keyword in layout.sections[section]:
        attribute = keyword.attribute
        demands[keyword.key] = _Demands(keyword, marks.get(attribute), sample_values.get(attribute))
    return demands


def _share_a_value(ours: _Demands, theirs: _Demands) -> bool:
    if ours.keyword.type != theirs.keyword.type:
        return False
    values = ours.list_values_to_try() + theirs.list_values_to_try()
    return any(ours.allows(value) and theirs.allows(value) for value in values)
