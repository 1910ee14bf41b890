"""Finds the rules on a table's rows that one revision has, and another lacks."""

from typing import NamedTuple

from ..runtime.layout import Layout, Rule


class _RowRuleIdentity(NamedTuple):
    """It is made of attributes, so a rule stays the same when its subjects are renamed."""

    kind: str
    columns: tuple[str, ...]
    keyword: str | None


def list_added_rules(table_name: str, old: Layout, new: Layout) -> list[Rule]:
    old_rules = _index_row_rules(old, table_name)
    new_rules = _index_row_rules(new, table_name)
    return [rule for identity, rule in new_rules.items() if identity not in old_rules]


def _index_row_rules(layout: Layout, table_name: str) -> dict[_RowRuleIdentity, Rule]:
    table = layout.table(table_name)
    index = {}
    for rule in table.rules:
        columns = tuple(table.by_name[name].attribute for name in rule.columns)
        keyword = layout.keyword(rule.keyword) if rule.keyword else None
        keyword_attribute = keyword.attribute if keyword else None
        index[_RowRuleIdentity(rule.kind, columns, keyword_attribute)] = rule
    return index
