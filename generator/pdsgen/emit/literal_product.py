"""The files of a revision's sample product, spelled straight from the spec.

Generated tests hold the codec against these, so none of them may come from the codec's writer.
"""

from collections.abc import Iterator, Mapping
from typing import Any

from ..runtime import odl
from ..runtime.label import keywords, stated_terms, table_terms
from ..runtime.layout import ANY_BYTE, TableLayout
from ..runtime.odl import spell_value
from ..runtime.rows import encode_value, missing_cell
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
        text = bytearray(table.template.replace(ANY_BYTE, " ").encode())
        for column, value in zip(table.columns, row, strict=True):
            for span, item in zip(column.spans, value if column.items else [value], strict=True):
                text[span] = (
                    missing_cell(column) if item is None else encode_value(column, item)
                ) or b""
        yield text.decode()


def _label(revision: Revision, pointers: Mapping[str, str]) -> Iterator[str]:
    layout, values = revision.layout, revision.sample.values["label"] or {}
    blocks: dict[tuple[str, str] | None, list[str]] = {None: []}
    for each in layout.label:
        if values[each.attribute] is not None and each.name not in pointers:
            line = f"{each.name} = {keywords.spell(each, values[each.attribute])}"
            blocks.setdefault(each.within, []).append(line)
    yield from blocks.pop(None)
    yield from (f"{name} = {raw}" for name, raw in pointers.items())
    for table in layout.tables:
        lines = blocks.setdefault(("OBJECT", table.name), [])
        lines += _terms(table_terms(table, len(revision.sample.rows[table.name])))
        for number, column in enumerate(table.columns, 1):
            lines += ["OBJECT = COLUMN", *_terms(stated_terms(table, column, number)), "END_OBJECT"]
    for within, lines in blocks.items():
        if within:
            yield from (f"{within[0]} = {within[1]}", *lines, f"END_{within[0]}")
    yield "END"


def _terms(terms: Mapping[str, Any]) -> list[str]:
    return [
        f"{name} = {spell_value(value)}" for name, value in terms.items() if name != "DESCRIPTION"
    ]
