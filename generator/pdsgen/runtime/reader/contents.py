"""A product as plain values: what a read gives, and what a write or an export takes."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import field
from functools import cached_property
from typing import Any

from ..base import Finding, frozen, narrow_text, open_window
from ..label import Measures, derive_values
from ..layout import ANY_BYTE, Layout, Origin, TableData, TableLayout, Values, names
from ..rows import Place, TableBytes

_CODES_OF_ALTERED_TIMES = ("leap-second", "impossible-time")
"""These findings show that a table has times which an array cannot hold as they are stored."""


@frozen
class Original:
    """The files that a product was read from."""

    layout: Layout
    stem: str
    files: Mapping[str, bytes]
    """The bytes of each file, by its name. The next four fields hold such names."""
    label: str
    catalog: str | None
    thumbnail: str | None
    format_files: tuple[str, ...]
    places: Mapping[str, Place]
    """Where each table lies, and each other object that shares a file with one, by name."""
    values: Mapping[str, Values | None]
    """The label, name and catalog as these files have them."""
    packing: tuple[bytes | str, ...] = ()
    """The tar that the files came in, if any, in pieces. A file's name stands for its content."""
    fingerprint: bytes = b""
    """It tells this read from any other."""

    def content(self, file: str) -> bytes:
        """Return the bytes that the offsets in `places` refer to.

        Text that was saved as UTF-16 or UTF-32 is narrowed to one byte for each character.
        """
        for table in self.layout.tables:
            if self.places[table.name].file == file and not table.encoding.is_text:
                return self.files[file]
        return narrow_text(self.files[file])

    def table(self, name: str) -> TableBytes:
        place = self.places[name]
        return TableBytes(
            self.layout.table(name),
            self.layout.revision,
            place,
            open_window(self.content(place.file)),
            location=place.file,
            fingerprint=self.fingerprint,
        )

    def make_origin(self, table_name: str, rows: int, findings: Iterable[Finding]) -> Origin:
        """Tie a table's rows to this read. They keep the file in memory only if they need it."""
        stored = None
        if _stores_more_than_values(self.layout.table(table_name), findings):
            stored = self.table(table_name)
        return Origin(self.fingerprint, range(rows), stored)


def _stores_more_than_values(table: TableLayout, findings: Iterable[Finding]) -> bool:
    """Say whether a table's rows have bytes or bits that could not be made anew from its arrays."""
    if ANY_BYTE in table.template:
        return True
    if any(column.bits or column.mask for column in table.columns):
        return True
    return any(finding.code in _CODES_OF_ALTERED_TIMES for finding in findings)


class ExpectedValues(Mapping[tuple[str, str], Any]):
    """What the spec dictates for each keyword. Only a write asks, so it is derived on first use."""

    def __init__(self, measures: Measures) -> None:
        self._measures = measures

    @cached_property
    def _values(self) -> dict[tuple[str, str], Any]:
        return derive_values(self._measures)

    def __getitem__(self, key: tuple[str, str]) -> Any:
        return self._values[key]

    def __iter__(self) -> Iterator[tuple[str, str]]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)


@frozen
class Baseline:
    """A product as it was read, made or converted, so that a write can tell what was edited."""

    values: Mapping[str, Values | None] = field(default_factory=dict)
    expected: Mapping[tuple[str, str], Any] = field(default_factory=dict)
    """What the spec dictated for each of those values at that time, by section and attribute."""
    original: Original | None = None
    layout: Layout | None = None
    unknown: Mapping[tuple[str, str], str] = field(default_factory=dict)
    """The word, such as N/A, that stands for each required value that is not known."""


@frozen
class Contents:
    """One product in one revision."""

    layout: Layout
    tables: Mapping[str, TableData]
    """The tables, by the names of their objects in the label."""
    values: Mapping[str, Values | None]
    """The values of each section: the label, the name and the catalog."""
    thumbnail: bytes | None = None
    findings: tuple[Finding, ...] = ()
    baseline: Baseline = field(default_factory=Baseline)

    def table(self, name: str | None) -> TableData:
        """Return a table by its name, or the main table for None."""
        return self.tables[self.layout.table(name).name]

    @property
    def stem(self) -> str:
        """The file name without a suffix. If a part of the name is lacking, the stored stem."""
        naming = self.layout.naming
        name = self.values["name"]
        if name and all(name.get(part.attribute) is not None for part in naming.parts):
            return names.build_stem(naming, name)
        original = self.baseline.original
        return original.stem if original else ""
