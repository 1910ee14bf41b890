"""The label that a product was read with, taken apart so that a new label can draw on it."""

from collections.abc import Mapping
from dataclasses import dataclass

from .. import odl
from ..label import LabelObject, LabelTable, find_objects, flatten_table, gather_label_statements
from ..layout import Layout, Values
from ..odl import Document, Statement
from ..reader import Original


@dataclass(frozen=True)
class StoredLabel:
    layout: Layout
    """The layout that it was read by."""
    values: Values
    document: Document
    objects: Mapping[str, LabelObject]
    """Its tables and its other data objects, by name."""
    statements: Mapping[str, Statement]
    """The statements that may be keywords of the label, by `Keyword.key`."""
    tables: Mapping[str, LabelTable]
    """What it states of each table, together with any format file."""


def read_stored_label(document: Document, original: Original) -> StoredLabel:
    format_files = {name.upper(): original.files[name] for name in original.format_files}

    def parse_format_file(name: str) -> Document | None:
        content = format_files.get(name.upper())
        return None if content is None else odl.parse(content)

    layout = original.layout
    objects = find_objects(document, layout.tables)
    tables = {
        table.name: flatten_table(
            objects[table.name].block, parse_format_file, table.is_binary, table.lines_of_samples
        )
        for table in layout.tables
    }
    statements = gather_label_statements(document, objects, layout)
    values = original.values["label"] or {}
    return StoredLabel(layout, values, document, objects, statements, tables)
