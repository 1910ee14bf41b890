"""Resolving the rules on a table's rows."""

from typing import Any

from ..runtime.layout import NO_CHANGE, Keyword, Rule, TableLayout, UnitFactor
from .nodes import Node
from .scope import Scope
from .targets import Targets
from .units import derive_factor


def resolve_rules(targets: Targets, node: Node, table: TableLayout) -> tuple[Rule, ...]:
    """A rule is left out of the revisions that lack its columns or its keyword."""
    scope, rules = targets.scope, []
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
        named = scope.members(body, "column") if kind == "cadence" else scope.members(rule, kind)
        found = (
            _rule_column(scope, kind, each, table, targets.declared[table.name]) for each in named
        )
        columns = tuple(filter(None, found))
        at = scope.get(body, "keyword") if kind == "cadence" else None
        keyword = targets.keyword(at, quiet=True) if at else None
        if at and keyword and keyword.type not in ("real", "integer"):
            scope.problems.add(at, f"{keyword.name} must be a number of seconds")
        elif keyword and columns:
            rules.append(Rule(kind, columns, keyword.key, _seconds_in(keyword)))
        elif kind != "cadence" and len(columns) >= (2 if kind == "filled_together" else 1):
            rules.append(Rule(kind, columns))
    return tuple(rules)


def _seconds_in(keyword: Keyword) -> float:
    first = keyword.conversion or UnitFactor(keyword.unit or "s")
    factor, _ = derive_factor(first.unit or "s", "s") or NO_CHANGE
    return first.factor * (1 if factor == 1 else float(factor))


def _rule_column(
    scope: Scope, kind: str, at: Node, table: TableLayout, ever: dict[str, str | None]
) -> str | None:
    column = table.by_name.get(ever.get(at.text) or "")
    if column is None:
        if at.text not in ever:
            scope.unknown(at, "column", at.text, list(ever))
        return None
    fits, need = {
        "increasing": (column.kind != "text", "a number or a time"),
        "cadence": (column.kind == "time" and "SS" in column.format, "a time with seconds"),
        "filled_together": (column.can_be_missing, "able to be missing"),
    }[kind]
    if column.items or not fits:
        if not scope.problems.found:  # or it may follow from a fill that was refused
            scope.problems.add(at, f"for this rule, {column.name} must be one cell, and {need}")
        return None
    return column.name
