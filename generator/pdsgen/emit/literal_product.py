"""The files of a revision's sample product, spelled straight from the spec.

Generated tests hold the codec against these, so none of them may come from the codec's writer.
"""

from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from typing import Any

from ..runtime import odl
from ..runtime.label import (
    build_column_objects,
    build_keyword_nodes,
    keywords,
    list_stated_keywords,
    list_table_keywords,
)
from ..runtime.layout import Column, TableLayout
from ..runtime.odl import Node
from ..runtime.rows import cell_as_field, make_blank_row, put_cell
from ..spec.model import Revision


def literal_files(revision: Revision) -> dict[str, str]:
    """By file name, the label first."""
    layout, sample = revision.layout, revision.sample
    label_name, written = next(iter(sample.files.items()))
    files = {label_name: ""}
    for table in layout.tables:
        lines = (*table.header, *_rows(table, sample.columns[table.name]))
        name = sample.stem + table.file_suffix
        files[name] = files.get(name, "") + "".join(line + table.line_ending for line in lines)
    # An attached label fills the records that the sample's counts and pointers give it.
    room = len(written) - len(files[label_name]) if files[label_name] else 0
    pointers = {n: s.raw for n, s in odl.parse(written).statements.items() if n.startswith("^")}
    ending = layout.tables[0].line_ending or "\r\n"
    label = "".join(line + ending for line in _label(revision, pointers))
    files[label_name] = label.ljust(room) + files[label_name]
    if catalog := sample.values["catalog"]:
        files[f"{sample.stem}{layout.naming.catalog}"] = "".join(
            f"{each.name} = {keywords.spell(each, catalog[each.attribute], in_catalog=True)}\n"
            for each in layout.catalog
            if catalog[each.attribute] is not None
        )
    return files


def _rows(table: TableLayout, values: Mapping[str, list[Any]]) -> Iterator[str]:
    for row in zip(*(values[column.attribute] for column in table.columns), strict=True):
        text = bytearray(make_blank_row(table))
        for column, value in zip(table.columns, row, strict=True):
            for item, each in enumerate(value if column.items else [value]):
                put_cell(text, column, item, each)
        if table.delimiter:
            fields = (
                cell_as_field(table, c, bytes(text[span]))
                for c in table.columns
                for span in c.spans
            )
            text[: table.columns[-1].end] = table.delimiter.encode().join(fields)
        yield text.decode("latin-1")


def _label(revision: Revision, pointers: Mapping[str, str]) -> Iterator[str]:
    layout, values = revision.layout, revision.sample.values["label"] or {}
    blocks: dict[tuple[str, str] | None, list[str]] = {None: []}
    for each in layout.label:
        if values[each.attribute] is not None and not each.name.startswith("^"):
            line = f"{each.name} = {keywords.spell(each, values[each.attribute])}"
            blocks.setdefault(each.within, []).append(line)
    yield from blocks.pop(None)
    yield from (f"{name} = {raw}" for name, raw in pointers.items())
    for table in layout.tables:
        lines = blocks.setdefault(("OBJECT", table.name), [])
        lines += _lines(
            build_keyword_nodes(list_table_keywords(table, len(revision.sample.rows[table.name])))
        )
        if table.is_listed:
            lines += _lines(build_column_objects(table, partial(_column_nodes, table)))
    for within, lines in blocks.items():
        if within:
            yield from (f"{within[0]} = {within[1]}", *lines, f"END_{within[0]}")
    yield "END"


def _column_nodes(table: TableLayout, column: Column, number: int) -> list[Node]:
    return build_keyword_nodes(list_stated_keywords(table, column, number))


def _lines(nodes: Iterable[Node]) -> Iterator[str]:
    for node in (each for each in nodes if each.name != "DESCRIPTION"):
        yield f"{node.name} = {node.raw}"
        if node.children is not None:
            yield from (*_lines(node.children), "END_OBJECT")
