"""The statements of one column in a new label, with what the stored label said beyond the spec."""

import re
from dataclasses import dataclass, replace
from typing import Any

from ..base import quote
from ..label import (
    COLUMN_KEYWORDS,
    STANDARD_FILL_KEYWORDS,
    LabelColumn,
    build_keyword_nodes,
    describe_fills,
    find_departures,
    is_same_value,
    list_stated_keywords,
    read_bare_value,
)
from ..layout import FILL_KEYWORDS, NO_CHANGE, Column, TableLayout, convert_number, find_conversion
from ..odl import Block, Node, Statement, as_label_text, copy_as_node, spell_value, unquote

NO_DESCRIPTION = "N/A"
"""Stands where standard PDS3 requires a description, and the spec has none."""

_LIMIT_KEYWORD = re.compile(r"(?:VALID_|DERIVED_)?(?:MINIMUM|MAXIMUM)")
"""The values of these keywords are in the column's unit, and so change with it."""


@dataclass(frozen=True)
class StoredColumn:
    """A column in the revision that was read, and what the stored label states of it."""

    table: TableLayout
    column: Column
    stated: LabelColumn


def build_column_statements(
    table: TableLayout, column: Column, number: int, stored: StoredColumn | None
) -> list[Node]:
    nodes_of_spec = build_keyword_nodes(list_stated_keywords(table, column, number))
    nodes = {node.name: node for node in nodes_of_spec}
    if stored is None:
        return list(nodes.values())
    if stored.stated.is_sample:
        return list(carry_samples(nodes, column, stored).values())

    nodes = _carry_unit_and_fills(nodes, column, stored)

    description = _carry_description(column, stored)
    if description is not None:
        nodes["DESCRIPTION"] = Node("DESCRIPTION", spell_value(description))

    # The FORMAT of a binary column says only how to show the values.
    stated_format = stored.stated.block.statements.get("FORMAT")
    if stated_format and column.is_binary and stored.column.reads_like(column):
        nodes["FORMAT"] = copy_as_node(stated_format)

    others = [
        _carry_other(child, stored.column, column)
        for child in stored.stated.block.items
        if child.name not in COLUMN_KEYWORDS and child.name not in STANDARD_FILL_KEYWORDS
    ]
    return [*nodes.values(), *others]


def carry_samples(nodes: dict[str, Node], sample: Column, stored: StoredColumn) -> dict[str, Node]:
    """Carry what was said of the values alone, as an object of LINES also describes a table."""
    nodes = _carry_unit_and_fills(nodes, sample, stored)
    for name, statement in stored.stated.block.statements.items():
        if _LIMIT_KEYWORD.fullmatch(name):
            limit = _carry_other(statement, stored.column, sample)
            nodes[limit.name] = limit
    return nodes


def _carry_unit_and_fills(
    nodes: dict[str, Node], new: Column, stored: StoredColumn
) -> dict[str, Node]:
    """Return the nodes with any unit or fill that the stored label states unlike the spec."""
    old = stored.column
    statements = stored.stated.block.statements
    nodes = dict(nodes)
    for name, stated_value in _find_unit_and_fill_departures(stored).items():
        departure = f"{old.name}: the label says {name} = {quote(stated_value)}, unlike the spec"
        is_rescaled = old.scale != new.scale or old.offset != new.offset
        if is_rescaled or find_conversion(old, new) != NO_CHANGE:
            raise ValueError(
                f"{departure}, so its values cannot be converted; correct the spec or label"
            )
        if name in FILL_KEYWORDS and name in nodes:
            # Both fills are kept. The label's stays as MISSING_CONSTANT, say, and the spec's moves
            # to a keyword that is not in use, such as INVALID_CONSTANT.
            used_names = {*nodes, *statements}
            spare_names = [spare for spare in FILL_KEYWORDS if spare not in used_names]
            if not spare_names:
                raise ValueError(f"{departure}, and a label has no room for both")
            spare_name = spare_names[0]
            nodes[spare_name] = Node(spare_name, nodes[name].raw)
        nodes[name] = Node(name, copy_as_node(_find_statement(stored.stated, name)).raw)
    return nodes


def _find_statement(stated: LabelColumn, name: str) -> Statement:
    """Find a keyword's statement, or else a synonym's, such as MISSING for MISSING_CONSTANT."""
    statements = stated.block.statements
    if name in statements:
        return statements[name]
    synonyms = [keyword for keyword in statements if STANDARD_FILL_KEYWORDS.get(keyword) == name]
    return statements[synonyms[0]]


def _find_unit_and_fill_departures(stored: StoredColumn) -> dict[str, Any]:
    """Return each stated unit or fill that is neither the spec's nor a known error, by keyword."""
    table = stored.table
    errata = dict(stored.column.label_said + stored.column.label_says)
    departures = find_departures(table, stored.column, stored.stated, table.prefix_bytes)
    stated_values = {}
    for name, (stated_value, _true_value) in departures.items():
        if name != "UNIT" and name not in STANDARD_FILL_KEYWORDS:
            continue
        is_erratum = name in errata and is_same_value(name, stated_value, errata[name])
        if not is_erratum:
            stated_values[name] = stated_value
    return stated_values


def _carry_description(new: Column, stored: StoredColumn) -> str | None:
    """Return the stored description, or None if there is none or it came from the spec."""
    statement = stored.stated.block.statements.get("DESCRIPTION")
    if statement is None:
        return None
    text = as_label_text(unquote(copy_as_node(statement).raw))
    is_stand_in = stored.column.bits and text == NO_DESCRIPTION
    if is_stand_in or text in _list_descriptions_of_spec(stored.table, stored.column):
        return None
    if new.fills and new.fills != stored.column.fills:
        text += f" {describe_fills(new)}"
    return text.strip()


def _list_descriptions_of_spec(table: TableLayout, column: Column) -> list[str | None]:
    """List the descriptions that the spec may give a column.

    A description tells of the fills in words unless the column has a MISSING_CONSTANT. So it is
    made with the spec's choice of keywords, with all keywords, and with no other keyword.
    """
    all_keywords = ()  # An empty choice means all.
    descriptions = []
    for column_keywords in (table.column_keywords, all_keywords, ("DESCRIPTION",)):
        variant = replace(table, column_keywords=column_keywords)
        stated = list_stated_keywords(variant, column, number=1)
        descriptions.append(stated.get("DESCRIPTION"))
    return descriptions


def _carry_other(child: Statement | Block, old: Column, new: Column) -> Node:
    """Copy something that the spec knows nothing of. A minimum or maximum takes the new unit."""
    if isinstance(child, Statement) and _LIMIT_KEYWORD.fullmatch(child.name):
        limit = read_bare_value(child)
        conversion = find_conversion(old, new)
        if conversion and conversion != NO_CHANGE and isinstance(limit, int | float):
            name = child.name if conversion.factor > 0 else _name_opposite_limit(child.name)
            return Node(name, spell_value(convert_number(old, new, limit)))
    return copy_as_node(child)


def _name_opposite_limit(keyword: str) -> str:
    """Under a negative factor, as from height to depth, a minimum becomes the maximum."""
    if keyword.endswith("MINIMUM"):
        return keyword.replace("MINIMUM", "MAXIMUM")
    return keyword.replace("MAXIMUM", "MINIMUM")
