"""The files of a revision's sample product, spelled straight from the spec.

Generated tests hold the codec against these, so none of them may come from the codec's writer.
In the texts here, each character stands for one byte.
"""

from collections.abc import Iterable, Mapping, Sequence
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
from ...runtime.rows import cell_as_field, make_blank_row, put_cell
from ...spec.model import Revision
from ..sample import get_label_name

_Block = tuple[str, str]
"""The kind and the name of a label's GROUP or OBJECT, as in `Keyword.within`."""


def spell_files(revision: Revision) -> dict[str, str]:
    """Return the text of each file by its name, with the label first."""
    layout = revision.layout
    sample = revision.sample
    label_name = get_label_name(revision)
    written_label = sample.files[label_name]

    table_files = _spell_table_files(revision)
    label = _spell_label(revision, _read_pointers(written_label))
    attached_tables = table_files.pop(label_name, "")
    if attached_tables:
        # An attached label fills the records that the sample's counts and pointers give it.
        label = label.ljust(len(written_label) - len(attached_tables))
    files = {label_name: label + attached_tables, **table_files}

    catalog_values = sample.values["catalog"]
    if catalog_values:
        files[f"{sample.stem}{layout.naming.catalog}"] = _spell_catalog(layout, catalog_values)
    return files


def _join_lines(lines: Iterable[str], line_ending: str) -> str:
    return "".join(line + line_ending for line in lines)


def _spell_table_files(revision: Revision) -> dict[str, str]:
    files: dict[str, str] = {}
    for table in revision.layout.tables:
        rows = _spell_rows(table, revision.sample.columns[table.name])
        text = _join_lines([*table.header, *rows], table.line_ending)
        file_name = revision.sample.stem + table.file_suffix
        files[file_name] = files.get(file_name, "") + text  # Tables may share a file.
    return files


def _spell_rows(table: TableLayout, values: Mapping[str, list[Any]]) -> list[str]:
    columns = [values[column.attribute] for column in table.columns]
    return [_spell_row(table, row_values) for row_values in zip(*columns, strict=True)]


def _spell_row(table: TableLayout, values: Sequence[Any]) -> str:
    row = bytearray(make_blank_row(table))
    for column, value in zip(table.columns, values, strict=True):
        item_values = value if column.items else [value]
        for item, item_value in enumerate(item_values):
            put_cell(row, column, item, item_value)
    if not table.encoding.has_fixed_places:
        cells_end = table.columns[-1].end
        # The cells were put side by side. They become fields, and what follows them stays.
        row[:cells_end] = _join_as_fields(table, bytes(row))
    return row.decode("latin-1")


def _join_as_fields(table: TableLayout, row: bytes) -> bytes:
    fields = []
    for column in table.columns:
        for span in column.spans:
            fields.append(cell_as_field(table, column, row[span]))
    return table.delimiter.encode().join(fields)


def _read_pointers(label: bytes) -> dict[str, str]:
    statements = odl.parse(label).statements
    return {name: statement.raw for name, statement in statements.items() if name.startswith("^")}


def _spell_label(revision: Revision, pointers: Mapping[str, str]) -> str:
    lines, blocks = _spell_keywords(revision)
    lines += [f"{name} = {raw}" for name, raw in pointers.items()]
    for table in revision.layout.tables:
        row_count = len(revision.sample.rows[table.name])
        block = ("OBJECT", table.name)
        keyword_lines = blocks.get(block, [])
        blocks[block] = keyword_lines + _spell_table_object(table, row_count)
    for (block_kind, block_name), block_lines in blocks.items():
        lines += [f"{block_kind} = {block_name}", *block_lines, f"END_{block_kind}"]
    lines.append("END")

    main_table = revision.layout.tables[0]
    return _join_lines(lines, main_table.line_ending or "\r\n")


def _spell_keywords(revision: Revision) -> tuple[list[str], dict[_Block, list[str]]]:
    """Return the lines at the label's top level, and those of each block. Pointers are left out."""
    values = revision.sample.values["label"] or {}
    top_lines = []
    blocks: dict[_Block, list[str]] = {}
    for keyword in revision.layout.label:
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


def _spell_catalog(layout: Layout, values: Mapping[str, Any]) -> str:
    lines = []
    for keyword in layout.catalog:
        value = values[keyword.attribute]
        if value is not None:
            lines.append(f"{keyword.name} = {keywords.spell(keyword, value, in_catalog=True)}")
    return _join_lines(lines, "\n")
