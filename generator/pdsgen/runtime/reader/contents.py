"""A product as plain values: what a read gives, and what a write or an export takes."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..base import Finding, narrow_text, open_window
from ..layout import ANY_BYTE, Layout, Origin, TableData, Values, names
from ..rows import Place, TableBytes


@dataclass(frozen=True)
class Original:
    """The files that a product was read from."""

    layout: Layout
    stem: str
    files: Mapping[str, bytes]
    label: str
    catalog: str | None
    thumbnail: str | None
    format_files: tuple[str, ...]
    places: Mapping[str, Place]
    values: Mapping[str, Values | None]
    """The label, name and catalog as these files have them."""
    packing: tuple[bytes | str, ...] = ()
    """The tar around the files, if they came in one."""
    fingerprint: bytes = b""
    """Tells this read from any other."""

    def content(self, file: str) -> bytes:
        """A data file as its tables' places count it."""
        tables = (each for each in self.layout.tables if self.places[each.name].file == file)
        is_binary = any(each.is_binary for each in tables)
        return self.files[file] if is_binary else narrow_text(self.files[file])

    def table(self, name: str) -> TableBytes:
        place = self.places[name]
        window = open_window(self.content(place.file))
        return TableBytes(
            self.layout.table(name),
            self.layout.revision,
            place,
            window,
            place.file,
            self.fingerprint,
        )

    def origin(self, name: str, rows: int, findings: Iterable[Finding]) -> Origin:
        """The rows of a table keep their file in memory only if it has more than their values."""
        table = self.layout.table(name)
        has_more = (
            ANY_BYTE in table.template
            or any(column.bits or column.mask for column in table.columns)
            or any(each.code in ("leap-second", "impossible-time") for each in findings)
        )
        return Origin(self.fingerprint, range(rows), self.table(name) if has_more else None)


@dataclass(frozen=True)
class Baseline:
    """A product as it was read, made or converted, so that a write can tell what was edited."""

    values: Mapping[str, Values | None] = field(default_factory=dict)
    expected: Mapping[tuple[str, str], Any] = field(default_factory=dict)
    """What the spec dictated for each of those values at that time."""
    original: Original | None = None
    layout: Layout | None = None
    unknown: Mapping[tuple[str, str], str] = field(default_factory=dict)
    """The word, such as N/A, that stands for each required value that is not known."""


@dataclass(frozen=True)
class Contents:
    layout: Layout
    tables: Mapping[str, TableData]
    """By the label's object name."""
    values: Mapping[str, Values | None]
    """Those of the label, the name and the catalog."""
    thumbnail: bytes | None = None
    findings: tuple[Finding, ...] = ()
    baseline: Baseline = field(default_factory=Baseline)

    def table(self, name: str | None) -> TableData:
        return self.tables[self.layout.table(name).name]

    @property
    def stem(self) -> str:
        naming, name, original = self.layout.naming, self.values["name"], self.baseline.original
        if name and all(name.get(part.attribute) is not None for part in naming.parts):
            return names.build_stem(naming, name)
        return original.stem if original else ""
