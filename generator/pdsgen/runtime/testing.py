"""What generated tests use to find products, and to break one in just one way."""

import re
from collections.abc import Callable
from pathlib import Path

from . import odl
from .label import objects_in, parse_catalog
from .layout import TableLayout
from .odl import edit_statement
from .product import BaseProduct, Codec
from .reader import find_products, read_product, validate_product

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

    def set_column(self, table: str, number: int, name: str, raw: str) -> None:
        """Set a keyword of a table's nth COLUMN object."""
        self._edit_label(
            lambda doc: (
                objects_in(doc)[table].block.blocks[number - 1].statements[name].respell(raw)
            )
        )

    def set_catalog(self, name: str, raw: str | None) -> None:
        path = self.label.with_name(str(self._original.catalog))
        document = parse_catalog(path.read_bytes(), path.name)
        _set(document, name, raw)
        path.write_bytes(bytes(document))

    def _splice(self, table: str, row: int, byte: int, count: int, text: str) -> None:
        layout: TableLayout = self._original.layout.table(table)
        place = self._original.places[table]
        path, start = self.label.with_name(place.file), place.start + (row - 1) * layout.row_bytes
        data, start = path.read_bytes(), start + byte - 1
        path.write_bytes(data[:start] + text.encode() + data[start + count :])

    def set_bytes(self, table: str, row: int, byte: int, text: str) -> None:
        self._splice(table, row, byte, len(text), text)

    def delete_bytes(self, table: str, row: int, byte: int, count: int) -> None:
        self._splice(table, row, byte, count, "")

    def set_rows(self, table: str, count: int) -> None:
        """Set the ROWS of a table's object."""
        self._edit_label(
            lambda doc: objects_in(doc)[table].block.statements["ROWS"].respell(str(count))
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
