"""Resolves the marks that tell a revision's products from those of the others.

A mark gives the values, or the span, that a keyword has in one revision. It binds that revision,
and shuts the others out: if VERSION 2 marks revision 2, no product of revision 1 has that value.
"""

from dataclasses import replace
from typing import Any, NamedTuple

from ..runtime.layout import TEXT, Keyword, Layout, RevisionMark
from .nodes import Node
from .references import References
from .scope import Scope
from .values import LIST, read_as


class _Subject(NamedTuple):
    """The keyword that a mark is about."""

    section: str
    keyword: Keyword


class _Span(NamedTuple):
    """The values from `start` up to, but without, `before`. An open end is None."""

    start: Any
    before: Any


def add_marks(references: References, root: Node, layout: Layout) -> Layout:
    """Return the layout with its marks, and with defaults that give them to new products."""
    marks = []
    with_new_default = {}
    for subject, nodes in _gather_marks(references, root, layout).items():
        mark = _resolve_mark(references.scope, subject, nodes)
        marks.append(mark)
        if _needs_new_default(subject.keyword, mark):
            with_new_default[subject.keyword] = replace(subject.keyword, default=mark.one_of[0])
    return replace(
        layout,
        label=tuple(with_new_default.get(keyword, keyword) for keyword in layout.label),
        catalog=tuple(with_new_default.get(keyword, keyword) for keyword in layout.catalog),
        marks=tuple(marks),
    )


def _needs_new_default(keyword: Keyword, mark: RevisionMark) -> bool:
    if not keyword.is_free or not mark.one_of or keyword.default in mark.one_of:
        return False
    # Among several values the maker must choose, unless the keyword had a default before.
    return len(mark.one_of) == 1 or keyword.default is not None


def _gather_marks(
    references: References, root: Node, layout: Layout
) -> dict[_Subject, dict[int, Node]]:
    """Gather the marks of all revisions, by their keyword and then by their revision's index."""
    scope = references.scope
    marks: dict[_Subject, dict[int, Node]] = {}
    for revision in root.get_list("revisions"):
        id = revision.get("id")
        index = scope.find_revision(id) if id else None
        if index is None:
            continue
        may_be_absent = index != scope.index
        for name, mark in revision.get_pairs("marks"):
            subject = _find_subject(references, root, layout, name, may_be_absent)
            if subject and not mark.is_damaged:
                marks.setdefault(subject, {})[index] = mark
    return marks


def _find_subject(
    references: References, root: Node, layout: Layout, name: Node, may_be_absent: bool
) -> _Subject | None:
    """Find the label keyword with a name, or else the catalog field."""
    scope = references.scope
    fields = {key.text.upper(): node for key, node in root.get_pairs("catalog")}
    field_node = fields.get(name.text.upper())
    if field_node is None or name.text.upper() in references.keyword_names:
        keyword = references.find_keyword(name, may_be_absent=may_be_absent)
        return _Subject("label", keyword) if keyword else None

    name_now = scope.get_text(field_node, "name") or name.text
    for field in layout.catalog:
        if field.key == name_now.upper():
            return _Subject("catalog", field)
    if not may_be_absent:
        scope.problems.add(name, f"revision {scope.revision} has no field {name.text}")
    return None


def _resolve_mark(scope: Scope, subject: _Subject, nodes: dict[int, Node]) -> RevisionMark:
    """Work out which values a keyword may have in this revision, from the marks of them all."""
    keyword = subject.keyword
    values_here = []
    values_elsewhere = []
    spans = {}
    for index, node in nodes.items():
        is_span = node.is_mapping  # such as {from: 2009-01-01}
        if not is_span:
            values = _read_values(scope, keyword, node)
            if index == scope.index:
                values_here += values
            else:
                values_elsewhere += values
        elif keyword.type in (TEXT, LIST):
            scope.problems.add(node, f"{keyword.name} is no time or number, so it has no span")
        else:
            start = _read_value(scope, keyword, node.get("from"))
            before = _read_value(scope, keyword, node.get("before"))
            spans[index] = _Span(start, before)

    span = _close_span(spans, scope.index)
    return RevisionMark(
        attribute=keyword.attribute,
        section=subject.section,
        one_of=tuple(values_here),
        none_of=() if values_here else tuple(dict.fromkeys(values_elsewhere)),
        start=span.start,
        before=span.before,
    )


def _close_span(spans: dict[int, _Span], index: int) -> _Span:
    """Return one revision's span, with its open ends closed by the spans of the others.

    Revisions follow one another. So if revision 2 is from 2009, revision 1 is before 2009.
    """
    start, before = spans.get(index, _Span(None, None))
    earlier_bounds = []
    later_bounds = []
    for other_index, other in spans.items():
        bounds = [bound for bound in (other.start, other.before) if bound is not None]
        if bounds and other_index < index:
            earlier_bounds.append(bounds[-1])
        elif bounds and other_index > index:
            later_bounds.append(bounds[0])
    if start is None:
        start = max(earlier_bounds, default=None)
    if before is None:
        before = min(later_bounds, default=None)
    return _Span(start, before)


def _read_values(scope: Scope, keyword: Keyword, node: Node) -> list[Any]:
    values = [_read_value(scope, keyword, member) for member in node.as_list()]
    return [value for value in values if value is not None]


def _read_value(scope: Scope, keyword: Keyword, node: Node | None) -> Any:
    if node is None:
        return None
    try:
        return read_as(node, keyword.type)
    except ValueError as error:
        scope.problems.add(node, f'the mark "{node.text}" of {keyword.name} {error}')
        return None
