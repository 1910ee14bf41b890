"""The OBJECT of a table in a new label."""

from typing import Any

from ..label import (
    SAMPLE_KEYWORDS,
    STANDARD_FILL_KEYWORDS,
    TABLE_KEYWORDS,
    build_column_objects,
    build_keyword_nodes,
    index_columns_by_name,
    list_table_keywords,
    normalize_name,
)
from ..layout import Column, Dialect, TableLayout
from ..odl import Node, as_label_text, copy_as_node, spell_value
from .column_object import NO_DESCRIPTION, StoredColumn, build_column_statements, carry_samples
from .spec_keywords import SpecKeywords
from .stored_label import StoredLabel

_OBJECTS_THAT_NEED_A_DESCRIPTION = ("BIT_COLUMN", "CONTAINER")
_DERIVED_OF_SAMPLES = ("LINES", *SAMPLE_KEYWORDS, *STANDARD_FILL_KEYWORDS, *TABLE_KEYWORDS)


def build_table_object(
    table: TableLayout,
    row_count: int,
    dialect: Dialect,
    spec_keywords: SpecKeywords,
    stored: StoredLabel | None,
) -> Node:
    nodes = {node.name: node for node in build_keyword_nodes(_list_keywords(table, row_count))}
    stored_columns = {}
    if stored and table.name in stored.tables:
        nodes |= _carry_statements(stored, table.name, row_count, spec_keywords)
        stored_columns = _find_stored_columns(stored, table.name)
    if table.lines_of_samples and table.sample.attribute in stored_columns:
        nodes = carry_samples(nodes, table.sample, stored_columns[table.sample.attribute])

    def build_statements(column: Column, number: int) -> list[Node]:
        return build_column_statements(table, column, number, stored_columns.get(column.attribute))

    children = [*nodes.values(), *spec_keywords.take_for_block("OBJECT", table.name)]
    if table.is_listed or dialect == "pds3":
        children += build_column_objects(table, build_statements)
    if dialect == "pds3":
        children = [_add_required_description(child) for child in children]
    return Node("OBJECT", table.name, children)


def _add_required_description(node: Node) -> Node:
    """Give N/A as the DESCRIPTION of each object that must have one, and has none."""
    if not node.children:
        return node
    children = [_add_required_description(child) for child in node.children]
    is_described = any(child.name == "DESCRIPTION" for child in children)
    if node.raw in _OBJECTS_THAT_NEED_A_DESCRIPTION and not is_described:
        statements = [child for child in children if not child.children]
        objects = [child for child in children if child.children]
        children = [*statements, Node("DESCRIPTION", spell_value(NO_DESCRIPTION)), *objects]
    return node._replace(children=children)


def _list_keywords(table: TableLayout, row_count: int) -> dict[str, Any]:
    values = list_table_keywords(table, row_count)
    if table.description:
        return values | {"DESCRIPTION": as_label_text(table.description)}
    return values


def _carry_statements(
    stored: StoredLabel, table_name: str, row_count: int, spec_keywords: SpecKeywords
) -> dict[str, Node]:
    """Copy what the stored label said of a table beyond the spec, by keyword name."""
    values_in_spec = _list_keywords(stored.layout.table(table_name), row_count)
    stated = stored.tables[table_name]
    derived_names = _DERIVED_OF_SAMPLES if stated.lines_of_samples else TABLE_KEYWORDS
    nodes = {}
    for name, statement in stated.statements.items():
        if name != statement.name:
            continue  # It is there under its own name too.
        repeats_spec = statement.value == values_in_spec.get(name)
        is_written_elsewhere = name in derived_names or spec_keywords.covers(table_name, name)
        if not repeats_spec and not is_written_elsewhere:
            nodes[name] = copy_as_node(statement)
    return nodes


def _find_stored_columns(stored: StoredLabel, table_name: str) -> dict[str, StoredColumn]:
    """Find the columns of a table that the stored label lists, by attribute."""
    table = stored.layout.table(table_name)
    if table.lines_of_samples and stored.tables[table_name].lines_of_samples:
        [stated_sample] = stored.tables[table_name].columns
        return {table.sample.attribute: StoredColumn(table, table.sample, stated_sample)}
    stated_columns = index_columns_by_name(table, stored.tables[table_name])
    columns = {}
    for column in table.columns:
        stated = stated_columns.get(normalize_name(column.name))
        if stated is not None:
            columns[column.attribute] = StoredColumn(table, column, stated)
    return columns
