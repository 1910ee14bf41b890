"""Resolving the whole layout of one revision."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ..runtime.layout import Layout, Naming, Panel
from .identifiers import class_name
from .keywords import resolve_section
from .marks import with_marks
from .naming import resolve_name
from .nodes import Node
from .pds4 import resolve_pds4
from .rules import resolve_rules
from .scope import Scope
from .tables import resolve_table
from .targets import Targets


def resolve_layout(scope: Scope, root: Node) -> Layout:
    files = root.get("files") or Node(root.line, root.column, {})
    suffix, entries = scope.text(files, "table") or ".TAB", root.items("tables")
    present = [(key, node) for key, node in entries if scope.has(node)]
    if entries and (not present or present[0] != entries[0]):
        scope.problems.add(
            entries[0][0], "the first table is the main one, and every revision has it"
        )
    tables = [
        resolve_table(scope, key, node, key is entries[0][0], suffix) for key, node in present
    ]
    classes = {class_name(table.attribute) for table in tables}
    if min(len(classes), len({table.name for table in tables})) < len(tables):
        scope.problems.add(
            root.value["tables"], "two tables have the same name, or would in Python"
        )
    columns = {key.text.upper(): _column_names(scope, node) for key, node in entries}
    targets = Targets(scope, {table.name: table for table in tables}, columns)
    targets.declared_label = [key.upper() for key in (root.get("label") or Node(0, 0, {})).value]
    targets.declared_label += [
        name.upper() for _, node in root.items("label") for name in scope.names(node) if name
    ]
    others: dict[str, Any] = {
        kind: scope.text(files, kind) or None for kind in ("catalog", "data_set", "thumbnail")
    }
    label = resolve_section(targets, root, "label")
    # A revision has no catalog if either its suffix or all of its fields have gone.
    has_gone = files.get("catalog") and not others["catalog"]
    catalog = () if has_gone else resolve_section(targets, root, "catalog")
    others["catalog"] = others["catalog"] if catalog else None
    tables = [
        replace(table, rules=resolve_rules(targets, node, table))
        for table, (_, node) in zip(tables, present, strict=True)
    ]
    attached = scope.text(root.get("product") or files, "format") == "attached"
    label_suffix = suffix if attached else scope.text(files, "label") or ".LBL"
    naming = Naming(*resolve_name(targets, root), label_suffix, **others)
    _check_files(scope, root, files, naming, [table.file_suffix for table in tables], attached)
    layout = Layout(
        scope.revision,
        naming,
        label,
        tuple(tables),
        catalog,
        tuple(_panels(targets, root)),
        has_more_keywords=scope.value(root.get("product") or files, "more_keywords", False),
        pds4=resolve_pds4(scope, root),
    )
    return with_marks(targets, root, layout)


def _column_names(scope: Scope, table: Node) -> dict[str, str | None]:
    known: dict[str, str | None] = {}
    for column in table.members("columns"):
        for name in scope.names(column):
            known[name] = scope.prose(column, "name") if scope.has(column) else known.get(name)
    return known


def _check_files(
    scope: Scope, root: Node, files: Node, naming: Naming, tables: list[str], attached: bool
) -> None:
    if bool(root.items("catalog")) != bool(files.get("catalog")) and not root.is_damaged:
        scope.problems.add(
            files, 'a catalog needs both its fields, under "catalog", and its suffix, under "files"'
        )
    own = [naming.catalog, naming.data_set, naming.thumbnail, None if attached else naming.label]
    suffixes = [suffix.upper() for suffix in (*own, *set(tables)) if suffix]
    if len(set(suffixes)) < len(suffixes):
        scope.problems.add(files, "two kinds of file have the same suffix")


def _panels(targets: Targets, root: Node) -> Iterator[Panel]:
    """A panel is left out of the revisions that lack its columns."""
    for node in root.members("plot"):
        if node.is_damaged:
            continue
        named = [targets.scope.get(node, key) for key in ("y", "x", "mark")]
        axes = [targets.column(at, quiet=True) for at in named[:2] if at]
        mark = targets.keyword(named[2], quiet=True) if named[2] else None
        if len(found := [each for each in axes if each]) < len(axes) or not named[0]:
            continue
        (table, y), x = found[0], found[1][1] if len(found) > 1 else None
        if (
            found[-1][0] is not table
            or y.kind not in ("integer", "real")
            or (x and x.kind == "text")
        ):
            targets.scope.problems.add(
                node, "a panel draws a number against a number or time of the same table"
            )
        elif mark and (
            mark.type in ("text", "list") or (mark.type == "time") != bool(x and x.kind == "time")
        ):
            targets.scope.problems.add(
                node.value["mark"], f"{mark.name} cannot be placed on the x axis"
            )
        yield Panel(table.name, y.name, x.name if x else None, mark.key if mark else None)
