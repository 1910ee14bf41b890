"""The files of a revision's varied product, spelled straight from the spec.

Generated tests hold the codec against these, so none of them may come from the codec's writer.
"""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

from ...runtime import odl
from ...runtime.label import (
    build_column_objects,
    build_keyword_nodes,
    keywords,
    list_stated_keywords,
    list_table_keywords,
)
from ...runtime.layout import Column, Layout, TableLayout
from ...runtime.odl import Node
from .plain_rows import spell_row
from .varied_product import VariedProduct

_Block = tuple[str, str]
"""The kind and the name of a label's GROUP or OBJECT, as in `Keyword.within`."""


def spell_files(product: VariedProduct) -> dict[str, bytes]:
    """Return the content of each file by its name."""
    layout = product.revision.layout
    files = _spell_table_files(product)
    label = _spell_label(product, _read_pointers(product.written_label))
    attached_tables = files.get(product.label_name, b"")
    if attached_tables:
        # An attached label fills the records that the counts and pointers give it.
        label = label.ljust(len(product.written_label) - len(attached_tables))
    files[product.label_name] = label + attached_tables

    catalog_values = product.contents.values["catalog"]
    if catalog_values:
        files[f"{product.stem}{layout.naming.catalog}"] = _spell_catalog(layout, catalog_values)
    return files


def _join_lines(lines: Iterable[str], line_ending: str) -> bytes:
    return "".join(line + line_ending for line in lines).encode("latin-1")


def _spell_table_files(product: VariedProduct) -> dict[str, bytes]:
    files: dict[str, bytes] = {}
    for table in product.revision.layout.tables:
        header = _join_lines(table.header, table.line_ending)
        rows = b"".join(spell_row(table, row) for row in product.rows[table.name])
        file_name = product.stem + table.file_suffix
        files[file_name] = files.get(file_name, b"") + header + rows  # Tables may share a file.
    return files


def _read_pointers(label: bytes) -> dict[str, str]:
    statements = odl.parse(label).statements
    return {name: statement.raw for name, statement in statements.items() if name.startswith("^")}


def _spell_label(product: VariedProduct, pointers: Mapping[str, str]) -> bytes:
    lines, blocks = _spell_keywords(product)
    lines += [f"{name} = {raw}" for name, raw in pointers.items()]
    for table in product.revision.layout.tables:
        row_count = len(product.rows[table.name])
        block = ("OBJECT", table.name)
        keyword_lines = blocks.get(block, [])
        blocks[block] = keyword_lines + _spell_table_object(table, row_count)
    for (block_kind, block_name), block_lines in blocks.items():
        lines += [f"{block_kind} = {block_name}", *block_lines, f"END_{block_kind}"]
    lines.append("END")

    main_table = product.revision.layout.tables[0]
    return _join_lines(lines, main_table.line_ending or "\r\n")


def _spell_keywords(product: VariedProduct) -> tuple[list[str], dict[_Block, list[str]]]:
    """Return the lines at the label's top level, and those of each block. Pointers are left out."""
    values = product.contents.values["label"] or {}
    top_lines = []
    blocks: dict[_Block, list[str]] = {}
    for keyword in product.revision.layout.label:
        value = values[keyword.attribute]
        if value is None or keyword.name.startswith("^"):
            continue
        line = f"{keyword.name} = {keywords.spell(keyword, value)}"
        if keyword.within:
            blocks.setdefault(keyword.within, []).append(line)
        else:
            top_lines.append(line)
    return top_lines, blocks


def _spell_table_object(table: TableLayout, row_count: int) -> list[str]:
    lines = _spell_nodes(build_keyword_nodes(list_table_keywords(table, row_count)))
    if table.is_listed:
        column_objects = build_column_objects(table, partial(_build_column_nodes, table))
        lines += _spell_nodes(column_objects)
    return lines


def _build_column_nodes(table: TableLayout, column: Column, number: int) -> list[Node]:
    return build_keyword_nodes(list_stated_keywords(table, column, number))


def _spell_nodes(nodes: Iterable[Node]) -> list[str]:
    lines = []
    for node in nodes:
        if node.name == "DESCRIPTION":
            continue
        lines.append(f"{node.name} = {node.raw}")
        if node.children is not None:
            lines += _spell_nodes(node.children)
            lines.append("END_OBJECT")
    return lines


def _spell_catalog(layout: Layout, values: Mapping[str, Any]) -> bytes:
    lines = []
    for keyword in layout.catalog:
        value = values[keyword.attribute]
        if value is not None:
            lines.append(f"{keyword.name} = {keywords.spell(keyword, value, in_catalog=True)}")
    return _join_lines(lines, "\n")
