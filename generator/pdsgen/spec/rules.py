"""Resolving the rules on a table's rows."""

from __future__ import annotations

from typing import Any

from ..runtime.layout import Rule, TableLayout
from .nodes import Node
from .scope import Scope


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
