"""One read of a product's tables, and the findings, facts and files that it yields."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

from .detection import Described
from .findings import Finding, finding, of_severity
from .folder import File, Folder
from .label_check import row_bytes_in
from .layout import TableLayout
from .origin import Stored
from .placement import place_tables
from .pointers import record_bytes
from .relation_check import check_relations
from .relations import Facts
from .row_rules import RowRules
from .rows import RowCutter
from .table_reader import TableReader


class Reading:
    """A product's tables, found and ready to be decoded."""

    def __init__(
        self,
        classes: Mapping[str, Any],
        described: Described,
        *,
        load: bool,
        raw: bool = False,
        columns: Iterable[str] | None = None,
        table: str | None = None,
    ) -> None:
        self.described, self.layout = described, described.fit.layout
        self.placement = place_tables(described, load)
        self.readers: dict[str, TableReader[Any]] = {}
        for layout in self.layout.tables:
            if table not in (None, layout.name):
                continue
            place = self.placement.places[layout.name]
            data = self.placement.files[place.file]
            location = data.file.location
            # Columns are chosen from the one table that is read, or else from the main one.
            wanted = None if self.readers else _chosen(layout, columns)
            self.readers[layout.name] = TableReader(
                classes[layout.attribute],
                RowCutter(layout, place, data.window, location),
                self.layout.revision,
                raw,
                wanted,
                RowRules(self.layout, layout, described.fit.label.values, location),
            )

    @cached_property
    def facts(self) -> Facts:
        """To be taken once the readers have run."""
        described = self.described
        scopes = described.objects[self.layout.tables[0].name].scopes
        facts = Facts(self.layout, described.fit.label.values, record_bytes=record_bytes(scopes))
        label = described.source.label.name
        starts = [place.start for place in self.placement.places.values() if place.file == label]
        facts.label_bytes = min(starts, default=None)
        for name, reader in self.readers.items():
            file = self.placement.files[reader.cutter.place.file].file
            facts.rows[name] = reader.rows
            facts.file_names[name], facts.file_sizes[name] = file.name, file.size
            ends = reader.rules.ends if reader.rules else {}
            facts.ends |= {(name, column): values for column, values in ends.items()}
        return facts

    def check(self) -> list[Finding]:
        """Decode every row, and keep only what was noticed."""
        for reader in self.readers.values():
            for _ in reader.blocks():
                pass
        return self.findings()

    def findings(self) -> list[Finding]:
        """All that was noticed, once the readers have run."""
        described = self.described
        findings = [*described.findings, *self.placement.findings]
        cut = of_severity(described.source.findings, "error")
        damaged, converted = set(), set()
        for name, reader in self.readers.items():
            found = reader.findings(row_bytes_in(described.tables[name].statements))
            codes = {each.code for each in found + self.placement.findings}
            if of_severity(found, "error"):
                damaged.add(name)
            if codes & {"row-bytes", "stray-bytes", "encoding"} or reader.layout.lost_returns:
                converted.add(name)
            findings += found
        findings += check_relations(described, self.facts, damaged, converted)
        home = described.source.home
        if not isinstance(home, Folder):
            own = {file.name for file in self.files()}
            extra = [file for file in home.members.values() if file.name not in own]
            findings += [
                finding("extra-member", file.location, "not part of the product") for file in extra
            ]
        return [each for each in findings if not (cut and each.code == "catalog-missing")]

    @cached_property
    def thumbnail(self) -> File | None:
        source, suffix = self.described.source, self.layout.naming.thumbnail
        if suffix is None:
            return None
        found = source.home.find(source.stem + suffix, thorough=False)
        if found or isinstance(source.home, Folder):
            return found
        images = [f for name, f in source.home.members.items() if name.endswith((".JPG", ".JPEG"))]
        return images[0] if len(images) == 1 else None

    def files(self) -> list[File]:
        source = self.described.source
        tables = [data.file for data in self.placement.files.values()]
        files = [source.label, *tables, self.described.catalog_file, self.thumbnail]
        return [*filter(None, files), *source.used.values()]

    def stored(self) -> Stored:
        described, home = self.described, self.described.source.home
        loaded = {name: data.content for name, data in self.placement.files.items()}
        loaded.setdefault(described.source.label.name, bytes(described.document))
        catalog, thumbnail = described.catalog_file, self.thumbnail
        if catalog and described.catalog:
            loaded[catalog.name] = bytes(described.catalog)
        files = self.files() if isinstance(home, Folder) else home.members.values()
        return Stored(
            self.layout,
            described.source.stem,
            {file.name: _whole(file, loaded.get(file.name)) for file in files},
            described.source.label.name,
            catalog.name if catalog else None,
            thumbnail.name if thumbnail else None,
            tuple(described.source.used),
            self.placement.places,
            described.fit.values,
            () if isinstance(home, Folder) else home.packing(),
        )


def _whole(file: File, loaded: bytes | None) -> bytes:
    return loaded if loaded is not None and len(loaded) == file.size else file.read()


def _chosen(layout: TableLayout, columns: Iterable[str] | None) -> set[str] | None:
    if columns is None:
        return None
    known = {
        key: column.name for column in layout.columns for key in (column.name, column.attribute)
    }
    asked = [columns] if isinstance(columns, str) else list(columns)
    unknown = [name for name in asked if name not in known]
    if unknown or not asked:
        wrong = f"no column {unknown[0]!r}" if unknown else "no column is asked for"
        raise ValueError(f"{wrong}; {layout.name} has {', '.join(layout.by_name)}")
    return {known[name] for name in asked}
