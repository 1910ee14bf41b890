"""Which revision and dialect a product is in: the one that its label, name and catalog fit best."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from pathlib import Path

from . import limits, names
from .catalog import parse_catalog
from .findings import Finding, finding, of_severity, quote
from .folder import File
from .label_check import check_table, row_bytes_in
from .label_objects import LabelObject, LabelTable, objects_in, statements_around, table_in
from .layout import Layout
from .odl import Document
from .section import Section, Values, read_section, repeats
from .sources import Source, open_source

_STRUCTURAL = ("^", "CCSD", "NJPL", "PDS_VERSION_ID")
"""How the keywords begin that any label may have, whatever its spec lists."""


@dataclass(frozen=True)
class Fit:
    """What a product's label, name and catalog give when they are read in one layout."""

    layout: Layout
    label: Section
    name: Values | None
    catalog: Section | None
    findings: list[Finding]
    odd_row_lengths: int

    @property
    def misfit(self) -> tuple[int, int]:
        errors, warnings = (
            sum(each.count for each in of_severity(self.findings, severity))
            for severity in ("error", "warning")
        )
        return errors, warnings + self.odd_row_lengths

    @property
    def values(self) -> dict[str, Values | None]:
        catalog = self.catalog.values if self.catalog else None
        return {"label": self.label.values, "name": self.name, "catalog": catalog}


class Described:
    """All that can be known of a product without reading its tables."""

    def __init__(self, path: Path, layouts: Sequence[Layout], stack: ExitStack) -> None:
        """`layouts` are the revisions that it may be in, newest first."""
        self.source: Source = open_source(path, list(layouts), stack)
        self.document = self.source.read_label()
        self.objects: Mapping[str, LabelObject] = objects_in(self.document)
        self.tables: dict[str, LabelTable] = {}
        self.catalog_file: File | None = None
        self.catalog: Document | None = None
        findings = repeats(self.document.walk())
        if suffix := layouts[0].naming.catalog:
            findings += self._read_catalog(suffix)
        self.fit, doubts = self._choose(layouts)
        self.findings = [*self.source.findings, *findings, *self.fit.findings, *doubts]

    def _read_catalog(self, suffix: str) -> list[Finding]:
        self.catalog_file = file = self.source.home.find(self.source.stem + suffix)
        if file is None:
            return []
        self.catalog = parse_catalog(file.read(limits.CATALOG_BYTES, "catalog"), file.location)
        return [*self.catalog.findings, *repeats([self.catalog])]

    def _choose(self, layouts: Sequence[Layout]) -> tuple[Fit, list[Finding]]:
        best, rival = self._fit(layouts[0]), None
        for layout in layouts[1:]:
            alike = _readings(layout) == _readings(best.layout)
            if alike and best.misfit == (0, 0):
                continue
            fit = self._fit(layout)
            if fit.misfit < best.misfit:
                best, rival = fit, None
            elif fit.misfit == best.misfit and not alike and not best.misfit[0]:
                rival = rival or layout
        if rival is None:
            return best, []
        detail = (
            f"it is read as revision {best.layout.revision}, but fits {rival.revision} as well, "
            "which gives other values; say which revision it is"
        )
        return best, [finding("revision-ambiguous", self.source.label.location, detail)]

    def _fit(self, layout: Layout) -> Fit:
        source, file = self.source, self.source.label.location
        findings: list[Finding] = []
        stated = {}
        for table in layout.tables:
            if not (found := self.objects.get(table.name)):
                cause = "" if self.document.has_end else "; it has no END, so is it cut short?"
                detail = f"the label has no OBJECT = {table.name}{cause}"
                findings.append(finding("table-undescribed", file, detail))
                continue
            if table.name not in self.tables:
                self.tables[table.name] = table_in(found.block, source.include)
            findings += check_table(table, found.block, self.tables[table.name])
            stated[table.name] = row_bytes_in(self.tables[table.name].statements)
        odd = _odd_row_lengths(layout, stated)
        corrected = not any(each.code == "erratum" for each in findings)
        if odd and corrected and not _odd_row_lengths(layout.standard, stated):
            layout, odd = layout.standard, 0

        around = statements_around(self.objects.get(layout.tables[0].name), self.document)
        structural = [name for name in around if name.startswith(_STRUCTURAL)]
        label = read_section(layout.label, around, file, structural)
        name = names.parse_stem(layout.naming, source.stem)
        if name is None:
            expected = names.describe(layout.naming)
            findings.append(finding("bad-name", file, found=quote(source.stem), expected=expected))
        fit = Fit(layout, label, name, None, label.findings + findings, odd)
        return self._with_catalog(fit) if layout.catalog else fit

    def _with_catalog(self, fit: Fit) -> Fit:
        if self.catalog is None:
            sought = self.source.home.locate(f"{self.source.stem}{fit.layout.naming.catalog}")
            absent = finding("catalog-missing", sought, "no such file")
            return replace(fit, findings=[*fit.findings, absent])
        if not self.catalog.statements and self.catalog.findings:
            return fit  # it is no catalog at all, and that has been said
        section = read_section(fit.layout.catalog, self.catalog.statements, self.catalog.file)
        return replace(fit, catalog=section, findings=fit.findings + section.findings)


def _odd_row_lengths(layout: Layout, stated: Mapping[str, int | None]) -> int:
    return sum(
        stated.get(table.name) not in (None, table.row_bytes, table.stated_row_bytes)
        for table in layout.tables
    )


def _readings(layout: Layout) -> list[object]:
    return [
        (table.name, column.name, column.start, column.reading)
        for table in layout.tables
        for column in table.columns
    ]
