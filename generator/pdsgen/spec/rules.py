"""Resolves the rules on a table's rows.

A rule is left out of the revisions that lack its columns or its keyword.
"""

from collections.abc import Callable
from typing import Any

from ..runtime.base import frozen
from ..runtime.layout import TEXT, TIME, Column, Keyword, Rule, TableLayout, UnitFactor
from .nodes import Node
from .references import References
from .units import derive_conversion
from .values import NUMBERS


@frozen
class _Needs:
    """What a rule needs of its columns."""

    description: str
    is_met_by: Callable[[Column], bool]
    fewest_columns: int = 1


def _has_seconds(column: Column) -> bool:
    return column.kind == TIME and "SS" in column.format


_NEEDS_BY_RULE = {
    "increasing": _Needs("a number or a time", lambda column: column.kind != TEXT),
    "cadence": _Needs("a time with seconds", _has_seconds),
    "filled_together": _Needs(
        "able to be missing", lambda column: column.can_be_missing, fewest_columns=2
    ),
}


def resolve_rules(references: References, table_node: Node, table: TableLayout) -> tuple[Rule, ...]:
    rules = []
    for node in table_node.get_list("rules"):
        if not references.scope.includes(node) or node.is_damaged:
            continue
        if rule := _resolve_rule(references, node, table):
            rules.append(rule)
    return tuple(rules)


def _resolve_rule(references: References, node: Node, table: TableLayout) -> Rule | None:
    scope = references.scope
    given: list[Any] = [name for name in _NEEDS_BY_RULE if node.get(name)]
    if len(given) != 1:
        scope.problems.add(node, 'a rule is one of "increasing", "cadence" and "filled_together"')
        return None
    [rule_name] = given
    if rule_name == "cadence":
        return _resolve_cadence(references, node.value["cadence"], table)
    needs = _NEEDS_BY_RULE[rule_name]
    columns = _find_columns(references, scope.get_list(node, rule_name), table, needs)
    return Rule(rule_name, columns) if len(columns) >= needs.fewest_columns else None


def _resolve_cadence(references: References, node: Node, table: TableLayout) -> Rule | None:
    scope = references.scope
    column_names = scope.get_list(node, "column")
    columns = _find_columns(references, column_names, table, _NEEDS_BY_RULE["cadence"])
    keyword_name = scope.get(node, "keyword")
    if keyword_name is None:
        return None
    keyword = references.find_keyword(keyword_name, may_be_absent=True)
    if keyword is None:
        return None
    if keyword.type not in NUMBERS:
        scope.problems.add(keyword_name, f"{keyword.name} must be a number of seconds")
        return None
    if not columns:
        return None
    seconds = _count_seconds_in_unit(keyword)
    if seconds is None:
        message = f"{keyword.unit} is no known unit of time, so {keyword.name} is taken as seconds"
        scope.problems.warn(keyword_name, message)
        seconds = keyword.conversion.factor if keyword.conversion else 1
    return Rule("cadence", columns, keyword.key, seconds)


def _count_seconds_in_unit(keyword: Keyword) -> float | None:
    """Count the seconds in a keyword's unit: 60 for minutes, and None if the unit is not known."""
    to_first_unit = keyword.conversion or UnitFactor(keyword.unit or "s")
    to_seconds = derive_conversion(to_first_unit.unit or "s", "s")
    if to_seconds is None:
        return None
    if to_seconds.factor == 1:
        return to_first_unit.factor
    return to_first_unit.factor * float(to_seconds.factor)


def _find_columns(
    references: References, names: list[Node], table: TableLayout, needs: _Needs
) -> tuple[str, ...]:
    """Return the present names of those of a rule's columns that this revision has."""
    problems = references.scope.problems
    names_now = references.column_names[table.name]
    columns = []
    for name in names:
        if name.text not in names_now:
            problems.add_unknown(name, "column", name.text, names_now)
            continue
        name_now = names_now[name.text]
        if name_now is None or name_now not in table.by_name:
            continue
        column = table.by_name[name_now]
        if column.items or not needs.is_met_by(column):
            # The cause may be a fill that was refused.
            message = f"for this rule, {column.name} must be one cell, and {needs.description}"
            problems.add_if_first(name, message)
            continue
        columns.append(column.name)
    return tuple(columns)
