"""Resolving the marks that tell a revision's products from those of the others."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from ..runtime.layout import Keyword, Layout, RevisionMark
from .nodes import Node
from .targets import Targets
from .values import typed


def with_marks(targets: Targets, root: Node, layout: Layout) -> Layout:
    """A mark binds its own revision, and shuts the other revisions out of its values."""
    scope, stated = targets.scope, dict[tuple[str, Keyword], dict[int, Node]]()
    fields = {key.text.upper(): node for key, node in root.items("catalog")}
    for node in root.members("revisions"):
        if (at := node.get("id")) is None or (index := scope.index(at)) is None:
            continue
        for key, mark in node.items("marks"):
            is_other = at.text != scope.revision
            if key.text.upper() in fields and key.text.upper() not in targets.declared_label:
                name = (scope.text(fields[key.text.upper()], "name") or key.text).upper()
                section, keyword = (
                    "catalog",
                    next((k for k in layout.catalog if k.key == name), None),
                )
                if not (keyword or is_other):
                    scope.problems.add(key, f"revision {scope.revision} has no field {key.text}")
            else:
                section, keyword = "label", targets.keyword(key, quiet=is_other)
            if keyword and not mark.is_damaged:
                stated.setdefault((section, keyword), {})[index] = mark
    marks = tuple(_mark(targets, *subject, nodes) for subject, nodes in stated.items())
    # New products get the mark of their revision without being told.
    defaults = {
        keyword: replace(keyword, default=mark.one_of[0])
        for (_, keyword), mark in zip(stated, marks, strict=True)
        if keyword.is_free and mark.one_of and keyword.default not in mark.one_of
        if len(mark.one_of) == 1 or keyword.default is not None
    }
    label, catalog = (
        tuple(defaults.get(k, k) for k in each) for each in (layout.label, layout.catalog)
    )
    return replace(layout, label=label, catalog=catalog, marks=marks)


def _mark(targets: Targets, section: str, keyword: Keyword, nodes: dict[int, Node]) -> RevisionMark:
    scope = targets.scope
    here = scope.revisions.index(scope.revision)

    def values(ats: Iterable[Node | None]) -> list[Any]:
        found = []
        for at in filter(None, ats):
            try:
                found.append(typed(at, keyword.type))
            except ValueError as error:
                scope.problems.add(at, f'the mark "{at.text}" of {keyword.name} {error}')
        return found

    one_of, none_of, starts, ends = (list[Any]() for _ in range(4))
    for index, node in nodes.items():
        if not isinstance(node.value, dict):
            (one_of if index == here else none_of).extend(values(node.as_list()))
            continue
        if keyword.type in ("text", "list"):
            scope.problems.add(node, f"{keyword.name} is no time or number, so it has no span")
            continue
        start, before = (values([node.get(key)]) for key in ("from", "before"))
        if index == here:
            starts, ends = starts + start, ends + before
        elif here not in nodes or not nodes[here].get("from" if index < here else "before"):
            # Revisions follow one another, so each begins where the one before it ends.
            starts += (before or start) * (index < here)
            ends += (start or before) * (index > here)
    return RevisionMark(
        keyword.attribute,
        section,
        tuple(one_of),
        () if one_of else tuple(dict.fromkeys(none_of)),
        max(starts, default=None),
        min(ends, default=None),
    )
