"""What generated tests use to find products, to see a layout, and to break a product one way."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from . import odl
from .codec import Codec
from .label import find_objects, parse_catalog
from .layout import Column, Layout, TableLayout
from .odl import edit_statement
from .product import BaseProduct
from .reader import find_products, read_product, validate_product
from .rows import split_fields

__all__ = ["Specimen", "list_facts", "list_facts_of_layout", "products_under"]

_SPARE_BLANK = re.compile(rb" (?= *= )")  # any of the blanks before an equals sign


def products_under(product: type[BaseProduct], folder: str) -> list[Path]:
    """Find the products under a folder. There are none if there is no such folder."""
    if not Path(folder).is_dir():
        return []
    return find_products(Codec(product).layouts, Path(folder)).products


def list_facts(
    product: type[BaseProduct], revision: str, names: Mapping[str, Sequence[str]]
) -> dict[str, Any]:
    """Return what `list_facts_of_layout` gives for one revision of a codec."""
    return list_facts_of_layout(Codec(product).layouts[revision], names)


def list_facts_of_layout(layout: Layout, names: Mapping[str, Sequence[str]]) -> dict[str, Any]:
    """Return some fields of the "tables", "columns", "keywords" and "marks", as JSON has them.

    `names` has the fields that are wanted of each. Those that are not set are left out. The result
    is like {"columns": {"TABLE/level": {"unit": "km"}}}.
    """
    members: dict[str, dict[str, Any]] = {"tables": {}, "columns": {}, "keywords": {}, "marks": {}}
    for table in layout.tables:
        members["tables"][table.name] = table
        for column in table.columns:
            members["columns"][f"{table.name}/{column.attribute}"] = column
    for section, keywords in layout.sections.items():
        for keyword in keywords:
            members["keywords"][f"{section}/{keyword.attribute}"] = keyword
    for mark in layout.marks:
        members["marks"][f"{mark.section}/{mark.attribute}"] = mark

    facts: dict[str, Any] = {}
    for kind, wanted in names.items():
        picked = {key: _pick_fields(member, wanted) for key, member in members[kind].items()}
        facts[kind] = {key: fields for key, fields in picked.items() if fields}
    return facts


def _pick_fields(member: Any, names: Sequence[str]) -> dict[str, Any]:
    fields = {}
    for name in names:
        value = json.loads(json.dumps(getattr(member, name), default=str))
        if value is not None and value is not False and value != []:
            fields[name] = value
    return fields


class Specimen:
    """A product's files in a folder of their own. Rows and bytes count from 1."""

    def __init__(self, product: BaseProduct, folder: Path) -> None:
        self._layouts = Codec(type(product)).layouts
        self._revision = product.revision
        self.label = product.write(folder)
        original = read_product(self._layouts, self.label, self._revision).baseline.original
        assert original is not None
        self._original = original

    def codes(self) -> set[str]:
        """Return the codes of what validation finds, notes aside."""
        report = validate_product(self._layouts, self.label, self._revision)
        return {finding.code for finding in report.findings if finding.severity != "note"}

    def set_label(self, name: str, raw: str | None) -> None:
        """Set, add, or with None remove a keyword. One within a block is BLOCK/NAME."""
        with self._edit_label() as document:
            _set_keyword(document, name, raw)

    def set_column(self, table: str, column: int | str, name: str, raw: str) -> None:
        """Set a keyword of a column's object, which is given by its number or its NAME."""
        with self._edit_label() as document:
            table_object = find_objects(document)[table].block
            _find_column_object(table_object, column).statements[name].respell(raw)

    def set_rows(self, table: str, count: int) -> None:
        """Set the ROWS, or the LINES, of a table's object."""
        self.set_table(table, self._original.layout.table(table).rows_keyword, str(count))

    def set_table(self, table: str, name: str, raw: str) -> None:
        """Set a keyword that a table's object has."""
        with self._edit_label() as document:
            table_object = find_objects(document)[table].block
            table_object.statements[name].respell(raw)

    def set_catalog(self, name: str, raw: str | None) -> None:
        """Set, add, or with None remove a keyword of the catalog."""
        path = self.label.with_name(str(self._original.catalog))
        document = parse_catalog(path.read_bytes(), path.name)
        _set_keyword(document, name, raw)
        path.write_bytes(bytes(document))

    def set_bytes(self, table: str, row: int, byte: int, text: str) -> None:
        start = byte - 1
        with self._edit_row(table, row) as content:
            content[start : start + len(text)] = text.encode("latin-1")

    def delete_bytes(self, table: str, row: int, byte: int, count: int) -> None:
        start = byte - 1
        with self._edit_row(table, row) as content:
            del content[start : start + count]

    def set_row(self, table: str, row: int, text: str) -> None:
        with self._edit_row(table, row) as content:
            content[:] = text.encode("latin-1")

    def set_cell(self, table: str, row: int, name: str, text: str) -> None:
        """Set the first cell of a delimited column or a bit column, which `set_bytes` cannot."""
        layout = self._original.layout.table(table)
        column = layout.by_name[name]
        cell = text.encode("latin-1")
        with self._edit_row(table, row) as content:
            if layout.encoding.has_fixed_places:
                _set_bits(content, column, cell)
            else:
                _set_field(content, layout, column, cell)

    def delete_file(self, suffix: str) -> None:
        self.label.with_name(self._original.stem + suffix).unlink()

    def rename(self, stem: str) -> None:
        """Give the files another stem, and change what they say of it to match."""
        old_stem = self._original.stem
        for name in self._original.files:
            path = self.label.with_name(name)
            if name in (self._original.label, self._original.catalog):
                path.write_bytes(path.read_bytes().replace(old_stem.encode(), stem.encode()))
            path.rename(path.with_name(name.replace(old_stem, stem, 1)))
        self.label = self.label.with_name(self.label.name.replace(old_stem, stem, 1))

    @contextmanager
    def _edit_label(self) -> Iterator[odl.Document]:
        """Give the parsed label, and write it back afterwards."""
        before = self.label.read_bytes()
        document = odl.parse(before)
        yield document
        after = bytes(document)
        is_attached = document.size < len(before)
        if is_attached:  # then it must keep its length, or its pointers would be broken too
            after = _restore_length(after, len(before))
        self.label.write_bytes(after)

    @contextmanager
    def _edit_row(self, table: str, row: int) -> Iterator[bytearray]:
        """Give a row's bytes without their line end, and write them back afterwards."""
        layout = self._original.layout.table(table)
        place = self._original.places[table]
        path = self.label.with_name(place.file)
        data = path.read_bytes()
        before_table = data[: place.start]
        from_table = bytearray(data[place.start :])
        span = _find_row(from_table, layout, row)
        content = from_table[span]
        yield content
        from_table[span] = content
        path.write_bytes(before_table + from_table)


def _set_keyword(document: odl.Document, key: str, raw: str | None) -> None:
    """Set a keyword. If the block that it belongs in is absent, add that as a GROUP."""
    block_name, _, name = key.rpartition("/")
    for block in document.walk():
        if block.name == block_name:
            edit_statement(block, block.statements.get(name.upper()), name, raw)
            return
    if raw is not None:
        edit_statement(document, None, "GROUP", f"{block_name}\n{name} = {raw}\nEND_GROUP")


def _find_column_object(table_object: odl.Block, column: int | str) -> odl.Block:
    if isinstance(column, int):
        return table_object.blocks[column - 1]
    namesakes = []
    for block in table_object.walk():
        name = block.statements.get("NAME")
        if block is not table_object and name is not None and name.text == column:
            namesakes.append(block)
    return namesakes[-1]  # a bit column may have the name of the column around it


def _restore_length(content: bytes, length: int) -> bytes:
    """Remove or add blanks beside equals signs, so that a label's file has this length again."""
    growth = len(content) - length
    if growth > 0:
        return _SPARE_BLANK.sub(b"", content, count=growth)
    padding = b" " * -growth
    return content.replace(b"= ", b"= " + padding, 1)


def _find_row(rows: bytearray, layout: TableLayout, row: int) -> slice:
    """Find a row, without its line end, among the bytes of its table."""
    index = row - 1
    if layout.encoding.has_fixed_places:
        start = index * layout.row_bytes
        return slice(start, start + layout.row_width)
    fields = split_fields(bytes(rows), layout.delimiter, layout.field_count)
    return slice(fields.line_starts[index], fields.line_stops[index])


def _set_bits(row: bytearray, column: Column, cell: bytes) -> None:
    """Put a cell into a binary row, and keep the bits of its bytes that are not the column's."""
    masks = column.cell.own_bits.tolist()
    first_offset = column.spans[0].start
    offsets = range(first_offset, first_offset + len(masks))
    for offset, mask, bits in zip(offsets, masks, cell, strict=True):
        other_bits = row[offset] & ~mask
        row[offset] = other_bits | bits


def _set_field(row: bytearray, layout: TableLayout, column: Column, cell: bytes) -> None:
    fields = split_fields(bytes(row), layout.delimiter, layout.field_count)
    (starts,) = fields.starts  # there is only one row
    (stops,) = fields.stops
    first_field = layout.field_indices[column.name][0]
    row[starts[first_field] : stops[first_field]] = cell.strip(b" ")
