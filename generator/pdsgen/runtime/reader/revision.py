"""Which revision and dialect a product is in: the one that its label, name and catalog fit best."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ..base import Finding, finding, of_severity, quote
from ..label import Section, check_table, read_section, row_bytes_in, statements_around
from ..layout import Layout, Values, names
from .source import ParsedLabel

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


def choose_revision(label: ParsedLabel, layouts: Sequence[Layout]) -> Fit:
    """`layouts` are the revisions that the product may be in, newest first."""
    best, rival = _fit(label, layouts[0]), None
    for layout in layouts[1:]:
        alike = _readings(layout) == _readings(best.layout)
        if alike and best.misfit == (0, 0):
            continue
        fit = _fit(label, layout)
        if fit.misfit < best.misfit:
            best, rival = fit, None
        elif fit.misfit == best.misfit and not alike and not best.misfit[0]:
            rival = rival or layout
    findings = [*label.findings, *best.findings]
    if rival:
        detail = (
            f"it is read as revision {best.layout.revision}, but fits {rival.revision} as well, "
            "which gives other values; say which revision it is"
        )
        findings.append(finding("revision-ambiguous", label.document.file, detail))
    return replace(best, findings=findings)


def _fit(label: ParsedLabel, layout: Layout) -> Fit:
    source, file = label.source, label.document.file
    findings: list[Finding] = []
    stated = {}
    for table in layout.tables:
        if not (found := label.objects.get(table.name)):
            cause = "" if label.document.has_end else "; it has no END, so is it cut short?"
            detail = f"the label has no OBJECT = {table.name}{cause}"
            findings.append(finding("table-undescribed", file, detail))
            continue
        findings += check_table(table, found.block, label.tables[table.name])
        stated[table.name] = row_bytes_in(label.tables[table.name].statements)
    odd = _odd_row_lengths(layout, stated)
    corrected = not any(each.code == "erratum" for each in findings)
    if odd and corrected and not _odd_row_lengths(layout.standard, stated):
        layout, odd = layout.standard, 0

    around = statements_around(label.objects.get(layout.tables[0].name), label.document)
    structural = [name for name in around if name.startswith(_STRUCTURAL)]
    section = read_section(layout.label, around, file, structural)
    name = names.parse_stem(layout.naming, source.stem)
    if name is None:
        expected = names.describe(layout.naming)
        findings.append(finding("bad-name", file, found=quote(source.stem), expected=expected))
    catalog = None
    if layout.catalog and label.catalog is None:
        sought = source.home.locate(f"{source.stem}{layout.naming.catalog}")
        findings.append(finding("catalog-missing", sought, "no such file"))
    # A file with no field in it is no catalog at all, and that has been said.
    elif (
        layout.catalog
        and label.catalog
        and (label.catalog.statements or not label.catalog.findings)
    ):
        catalog = read_section(layout.catalog, label.catalog.statements, label.catalog.file)
        findings += catalog.findings
    return Fit(layout, section, name, catalog, section.findings + findings, odd)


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
