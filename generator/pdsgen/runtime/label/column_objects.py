"""Builds the objects within a new table's object: its columns, bit columns and containers."""

from collections.abc import Callable, Mapping
from itertools import groupby
from typing import Any, NamedTuple

from ..layout import Column, TableLayout
from ..odl import Node, spell_value
from .constants import BitPattern
from .places import list_byte_keywords, spell_mask

_SYMBOL_KEYWORDS = ("DATA_TYPE", "BIT_DATA_TYPE", "SAMPLE_TYPE", "INTERCHANGE_FORMAT")
"""Their values are written without quotation marks."""


class _NumberedColumn(NamedTuple):
    number: int
    column: Column


def build_keyword_nodes(keywords: Mapping[str, Any]) -> list[Node]:
    return [Node(name, _spell_keyword_value(name, value)) for name, value in keywords.items()]


def _spell_keyword_value(name: str, value: Any) -> str:
    if name in ("BIT_MASK", "SAMPLE_BIT_MASK") and isinstance(value, int):
        return spell_mask(value)
    if isinstance(value, BitPattern):
        return str(value)
    if name in _SYMBOL_KEYWORDS and value.isidentifier():
        return str(value)
    return spell_value(value)


def build_column_objects(
    table: TableLayout, build_statements: Callable[[Column, int], list[Node]]
) -> list[Node]:
    """Build the objects that go within a table's object.

    `build_statements` takes a column and its number, and returns the statements of its object.
    """
    if table.lines_of_samples:
        return []
    objects = []
    for members in _group_bit_columns(table):
        first_column = members[0].column
        object_name = "BIT_COLUMN" if first_column.bits else table.encoding.column_object
        nodes = []
        for number, column in members:
            nodes.append(Node("OBJECT", object_name, build_statements(column, number)))
        if first_column.bits:
            nodes = [_wrap_in_column(nodes, table, first_column)]
        if first_column.groups:
            nodes = [_wrap_in_container(nodes, table, first_column, first_column.groups)]
        objects += nodes
    return objects


def _group_bit_columns(table: TableLayout) -> list[list[_NumberedColumn]]:
    """Put together the bit columns that are parts of one COLUMN. Any other column is alone."""

    def identify_whole(member: _NumberedColumn) -> tuple[int, str | int]:
        # A column that is part of nothing goes by its number, which no other column shares.
        return member.column.start, member.column.part_of or member.number

    numbered = [_NumberedColumn(*pair) for pair in enumerate(table.columns, start=1)]
    return [list(members) for _, members in groupby(numbered, identify_whole)]


def _wrap_in_column(bit_columns: list[Node], table: TableLayout, column: Column) -> Node:
    """Build the COLUMN around some bit columns, of which `column` is the first."""
    byte_order, _, _ = column.format.partition("_")
    keywords = {
        "NAME": column.part_of,
        "DATA_TYPE": f"{byte_order}_BIT_STRING",
        **list_byte_keywords(table, column),
    }
    return Node("OBJECT", "COLUMN", [*build_keyword_nodes(keywords), *bit_columns])


def _wrap_in_container(
    members: list[Node], table: TableLayout, column: Column, groups: tuple[int, int]
) -> Node:
    """Build the CONTAINER that repeats a column whose items come in groups."""
    repetitions, size = groups
    keywords = {
        "NAME": f"{column.name} GROUP",
        "START_BYTE": column.start - table.prefix_bytes,
        "BYTES": size,
        "REPETITIONS": repetitions,
    }
    return Node("OBJECT", "CONTAINER", [*build_keyword_nodes(keywords), *members])
