"""Resolving the whole layout of one revision."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ..runtime.layout import Layout, Naming, Panel, Rule, TableLayout
from .identifiers import class_name
from .keywords import resolve_section
from .naming import resolve_name
from .nodes import Node
from .scope import Scope, Targets
from .tables import resolve_table


def resolve_layout(scope: Scope, root: Node) -> Layout:
    files = root.get("files") or Node(root.line, root.column, {})
    suffix, entries = files.word("table", ".TAB"), root.items("tables")
    present = [(key, node) for key, node in entries if scope.has(node)]
    if entries and (not present or present[0] != entries[0]):
        scope.problems.add(
            entries[0][0], "the first table is the main one, and every revision has it"
        )
    tables = [
        resolve_table(scope, key, node, key is entries[0][0], suffix) for key, node in present
    ]
    if len({class_name(table.attribute) for table in tables}) < len(tables) or len(
        {t.name for t in tables}
    ) < len(tables):
        scope.problems.add(
            root.value["tables"], "two tables have the same name, or would in Python"
        )
    columns = {
        key.text.upper(): [" ".join(each.word("name").split()) for each in node.members("columns")]
        for key, node in entries
    }
    targets = Targets(scope, {table.name: table for table in tables}, columns)
    targets.declared_label = [key.upper() for key in (root.get("label") or Node(0, 0, {})).value]
    label, catalog = (resolve_section(targets, root, section) for section in ("label", "catalog"))
    types: dict[str, str | None] = dict.fromkeys(targets.declared_label)
    types |= {keyword.name: keyword.type for keyword in label}
    tables = [
        replace(table, rules=resolve_rules(scope, node, table, types))
        for table, (_, node) in zip(tables, present, strict=True)
    ]
    attached = (root.get("product") or files).word("format") == "attached"
    others: dict[str, Any] = {
        kind: files.word(kind) or None for kind in ("catalog", "data_set", "thumbnail")
    }
    naming = Naming(
        *resolve_name(targets, root), suffix if attached else files.word("label", ".LBL"), **others
    )
    _check_files(scope, root, files, naming, [table.file_suffix for table in tables], attached)
    return Layout(
        scope.revision, naming, label, tuple(tables), catalog, tuple(_panels(targets, root))
    )


def _check_files(
    scope: Scope, root: Node, files: Node, naming: Naming, tables: list[str], attached: bool
) -> None:
    if bool(root.items("catalog")) != bool(naming.catalog) and not root.is_damaged:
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
        axes = [targets.column(at, quiet=True) for at in map(node.get, "yx") if at]
        mark = (at := node.get("mark")) and targets.keyword(at, quiet=True)
        if len(found := [each for each in axes if each]) < len(axes):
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
        yield Panel(table.name, y.name, x.name if x else None, mark.name if mark else None)


def resolve_rules(
    scope: Scope, node: Node, table: TableLayout, label: dict[str, str | None]
) -> tuple[Rule, ...]:
    """`label` has the type of every keyword of the spec, or None where this revision lacks it."""
    ever = [" ".join(column.word("name").split()) for column in node.members("columns")]
    rules = []
    for rule in filter(scope.has, node.members("rules")):
        kinds = [kind for kind in ("increasing", "cadence", "filled_together") if rule.get(kind)]
        if rule.is_damaged:
            continue
        if len(kinds) != 1:
            scope.problems.add(
                rule, 'a rule is one of "increasing", "cadence" and "filled_together"'
            )
            continue
        kind: Any = kinds[0]
        body = rule.value[kind]
        named = [body.value["column"]] if kind == "cadence" else body.as_list()
        columns = [each for each in named if _rule_column(scope, kind, each, table, ever)]
        keyword = body.word("keyword").upper() or None
        if keyword and keyword not in label:
            scope.unknown(body.value["keyword"], "keyword", keyword, list(label))
        elif keyword and label[keyword] not in (None, "real", "integer"):
            scope.problems.add(body.value["keyword"], f"{keyword} must be a number of seconds")
        elif len(columns) >= min(len(named), 2) and (keyword is None or label[keyword]):
            rules.append(Rule(kind, tuple(each.text for each in columns), keyword))
    return tuple(rules)


def _rule_column(scope: Scope, kind: str, at: Node, table: TableLayout, ever: list[str]) -> bool:
    column = table.by_name.get(at.text)
    if column is None:
        if at.text not in ever:
            scope.unknown(at, "column", at.text, ever)
        return False
    fits, need = {
        "increasing": (column.kind != "text", "a number or a time"),
        "cadence": (column.kind == "time" and "SS" in column.format, "a time with seconds"),
        "filled_together": (column.can_be_missing, "able to be missing"),
    }[kind]
    if column.items or not fits:
        if not scope.problems.found:  # or it may follow from a fill that was refused
            scope.problems.add(at, f"for this rule, {column.name} must be one cell, and {need}")
        return False
    return True
