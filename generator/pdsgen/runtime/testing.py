"""What generated tests use to find products, and to break one in just one way."""

import re
from collections.abc import Callable
from pathlib import Path

from . import odl
from .label import find_objects, parse_catalog
from .layout import BinaryCell
from .odl import edit_statement
from .product import BaseProduct, Codec
from .reader import find_products, read_product, validate_product
from .rows import split_fields

__all__ = ["Specimen", "products_under"]


def products_under(product: type[BaseProduct], folder: str) -> list[Path]:
    return (
        find_products(Codec(product).layouts, Path(folder)).products
        if Path(folder).is_dir()
        else []
    )


class Specimen:
    """A product's files in a folder of their own. Rows and bytes count from 1."""

    def __init__(self, product: BaseProduct, folder: Path) -> None:
        self._layouts, self._revision = Codec(type(product)).layouts, product.revision
        self.label = product.write(folder)
        original = read_product(self._layouts, self.label, self._revision).baseline.original
        assert original is not None
        self._original = original

    def codes(self) -> set[str]:
        """The codes of what validation finds, notes aside."""
        findings = validate_product(self._layouts, self.label, self._revision).findings
        return {each.code for each in findings if each.severity != "note"}

    def _edit_label(self, change: Callable[[odl.Document], None]) -> None:
        before = self.label.read_bytes()
        document = odl.parse(before)
        change(document)
        after = bytes(document)
        # An attached label keeps its length, or its pointers would be broken too.
        if document.size < len(before) and (growth := len(after) - len(before)):
            if growth > 0:
                after = re.sub(rb" (?= *= )", b"", after, count=growth)
            else:
                after = after.replace(b"= ", b"= " + b" " * -growth, 1)
        self.label.write_bytes(after)

    def set_label(self, name: str, raw: str | None) -> None:
        """Set, add, or with None remove a keyword. One within a block is BLOCK/NAME."""
        self._edit_label(lambda document: _set(document, name, raw))

    def set_column(self, table: str, column: int | str, name: str, raw: str) -> None:
        """Set a keyword of a column's object, which is given by its number or its NAME."""

        def change(document: odl.Document) -> None:
            block = find_objects(document)[table].block
            named = (
                each
                for each in block.walk()
                if each is not block
                and "NAME" in each.statements
                and each.statements["NAME"].text == column
            )
            found = block.blocks[column - 1] if isinstance(column, int) else list(named)[-1]
            found.statements[name].respell(raw)

        self._edit_label(change)

    def set_catalog(self, name: str, raw: str | None) -> None:
        path = self.label.with_name(str(self._original.catalog))
        document = parse_catalog(path.read_bytes(), path.name)
        _set(document, name, raw)
        path.write_bytes(bytes(document))

    def _edit_row(self, table: str, row: int, change: Callable[[bytearray], object]) -> None:
        """`change` is given the row's bytes without their line end."""
        layout, place = self._original.layout.table(table), self._original.places[table]
        data = (path := self.label.with_name(place.file)).read_bytes()
        start = place.start + (row - 1) * layout.row_bytes
        stop = start + layout.row_width
        if layout.delimiter:
            fields = split_fields(data[place.start :], layout.delimiter, layout.field_count)
            start, stop = (
                place.start + each[row - 1] for each in (fields.line_starts, fields.line_stops)
            )
        change(text := bytearray(data[start:stop]))
        path.write_bytes(data[:start] + text + data[stop:])

    def set_bytes(self, table: str, row: int, byte: int, text: str) -> None:
        span = slice(byte - 1, byte - 1 + len(text))
        self._edit_row(table, row, lambda own: own.__setitem__(span, text.encode("latin-1")))

    def delete_bytes(self, table: str, row: int, byte: int, count: int) -> None:
        self._edit_row(table, row, lambda own: own.__delitem__(slice(byte - 1, byte - 1 + count)))

    def set_row(self, table: str, row: int, text: str) -> None:
        self._edit_row(table, row, lambda own: own.__setitem__(slice(None), text.encode("latin-1")))

    def set_cell(self, table: str, row: int, name: str, text: str) -> None:
        """Set a column's first cell, where that has no bytes of its own: a field, or some bits."""
        layout = self._original.layout.table(table)
        column, new = layout.by_name[name], text.encode("latin-1")

        def change(own: bytearray) -> None:
            if isinstance(cell := column.cell, BinaryCell):
                old = zip(own[column.spans[0]], cell.own_bits.tolist(), new, strict=True)
                own[column.spans[0]] = bytes(byte & ~mask | bits for byte, mask, bits in old)
            else:
                fields = split_fields(bytes(own), layout.delimiter, layout.field_count)
                at = 0, sum(c.items or 1 for c in layout.columns[: layout.columns.index(column)])
                own[fields.starts[at] : fields.stops[at]] = new.strip(b" ")

        self._edit_row(table, row, change)

    def set_rows(self, table: str, count: int) -> None:
        """Set the ROWS of a table's object."""
        self._edit_label(
            lambda doc: find_objects(doc)[table].block.statements["ROWS"].respell(str(count))
        )

    def delete_file(self, suffix: str) -> None:
        self.label.with_name(self._original.stem + suffix).unlink()

    def rename(self, stem: str) -> None:
        """Give the files another stem, and change what they say of it to match."""
        old = self._original.stem
        for name in self._original.files:
            path = self.label.with_name(name)
            if name in (self._original.label, self._original.catalog):
                path.write_bytes(path.read_bytes().replace(old.encode(), stem.encode()))
            path.rename(path.with_name(name.replace(old, stem, 1)))
        self.label = self.label.with_name(self.label.name.replace(old, stem, 1))


def _set(document: odl.Document, name: str, raw: str | None) -> None:
    within, _, name = name.rpartition("/")
    if block := next((each for each in document.walk() if each.name == within), None):
        edit_statement(block, block.statements.get(name.upper()), name, raw)
    elif raw is not None:
        edit_statement(document, None, "GROUP", f"{within}\n{name} = {raw}\nEND_GROUP")
