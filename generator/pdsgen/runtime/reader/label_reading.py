"""Reading a product's label, name and catalog as one revision would have them."""

from collections.abc import Iterable, Sequence

from ..base import Finding, frozen, make_finding, quote
from ..label import (
    NO_VALUE,
    Section,
    check_table,
    check_unheeded,
    find_nearest,
    gather_label_statements,
    keywords,
    make_finding_at,
    normalize_type,
    read_section,
    report_repeats,
)
from ..layout import Keyword, Layout, TableLayout, Values, names
from .evidence import Conflicts, count_conflicts, count_odd_row_lengths, count_oddities
from .parsing import ParsedLabel

_STRUCTURAL_PREFIXES = (
    "^",
    "CCSD",
    "NJPL",
    "PDS_VERSION_ID",
    "RECORD_TYPE",
    "RECORD_BYTES",
    "FILE_RECORDS",
    "LABEL_RECORDS",
)
"""Any label may have keywords that begin like this, whatever its spec lists."""


@frozen
class LabelReading:
    """What a product's label, name and catalog give when they are read in one revision."""

    layout: Layout
    label: Section
    name: Values | None
    """It is None if the file name does not follow the revision's rule."""
    catalog: Section | None
    findings: list[Finding]
    conflicts: Conflicts
    oddities: int
    """It counts all that speaks against the revision without plainly contradicting it."""

    @property
    def is_flawless(self) -> bool:
        """Whether nothing speaks against the revision."""
        return not any(self.conflicts) and not self.oddities

    @property
    def values(self) -> dict[str, Values | None]:
        """The values of each section."""
        catalog = self.catalog.values if self.catalog else None
        return {"label": self.label.values, "name": self.name, "catalog": catalog}

    @property
    def parsed_sections(self) -> dict[str, Section]:
        """The sections that were read from statements: the label, and any catalog."""
        sections = {"label": self.label}
        if self.catalog:
            sections["catalog"] = self.catalog
        return sections

    def find_unknown_words(self) -> dict[tuple[str, str], str]:
        """Find the word, such as N/A, that stands for each required value that is not known."""
        words = {}
        for section_name, section in self.parsed_sections.items():
            for keyword in self.layout.sections[section_name]:
                if word := _find_unknown_word(keyword, section):
                    words[section_name, keyword.attribute] = word
        return words


def _find_unknown_word(keyword: Keyword, section: Section) -> str | None:
    if section.values[keyword.attribute] is not None or not keywords.may_be_unknown(keyword):
        return None
    statement = section.statements.get(keyword.key)
    if statement is None:
        return None
    without_unit, _, _ = statement.text.partition("<")
    word = without_unit.strip(' "').upper()
    return word if word in NO_VALUE else None


def read_label_as(label: ParsedLabel, layout: Layout, candidates: Sequence[Layout]) -> LabelReading:
    """Read a label in one revision. `candidates` are all those that the product may be in."""
    table_findings = []
    for table in layout.tables:
        table_findings += _check_table_object(label, table)
        if described := label.tables.get(table.name):
            table_findings += check_unheeded(table, described, layout.keys_by_block)
    layout = _choose_dialect(label, layout, table_findings)

    label_section = _read_label_section(label, layout)
    name, name_findings = _read_name(label, layout)
    catalog, catalog_findings = _read_catalog(label, layout)
    findings = label_section.findings + table_findings + name_findings + catalog_findings

    failed_marks = _check_marks(layout, label_section, catalog)
    return LabelReading(
        layout,
        label_section,
        name,
        catalog,
        findings=findings + failed_marks,
        conflicts=count_conflicts(findings, failed_marks),
        oddities=count_oddities(label, layout, candidates, findings),
    )


def _check_table_object(label: ParsedLabel, table: TableLayout) -> list[Finding]:
    """Compare what the label says of a table with what the spec says."""
    label_object = label.objects.get(table.name)
    if label_object is None:
        detail = f"the label has no OBJECT = {table.name}"
        if not label.document.has_end:
            detail += "; it has no END, so is it cut short?"
        return [make_finding("table-undescribed", label.document.file, detail)]

    findings = []
    if not table.encoding.is_text:
        record_type = find_nearest(label_object.scopes, "RECORD_TYPE")
        if record_type and normalize_type(record_type.text) == "VARIABLE_LENGTH":
            detail = "such records cannot be read"
            findings.append(make_finding_at(record_type, "variable-length", detail))
    findings += check_table(table, label_object.block, label.tables[table.name])
    return findings


def _choose_dialect(
    label: ParsedLabel, layout: Layout, table_findings: Iterable[Finding]
) -> Layout:
    """Return the layout as it is, unless the stated row lengths fit only its standard PDS3 form."""
    if count_odd_row_lengths(label, layout) == 0:
        return layout
    has_errata = any(finding.code == "erratum" for finding in table_findings)
    if has_errata or count_odd_row_lengths(label, layout.standard) > 0:
        return layout
    return layout.standard


def _read_label_section(label: ParsedLabel, layout: Layout) -> Section:
    statements = gather_label_statements(label.document, label.objects, layout)
    structural = [name for name in statements if name.startswith(_STRUCTURAL_PREFIXES)]
    file = label.document.file
    return read_section(layout.label, statements, file, structural, layout.has_more_keywords)


def _read_name(label: ParsedLabel, layout: Layout) -> tuple[Values | None, list[Finding]]:
    stem = label.source.stem
    values = names.parse_stem(layout.naming, stem)
    if values is not None:
        return values, []
    expected = names.describe(layout.naming)
    bad_name = make_finding("bad-name", label.document.file, found=quote(stem), expected=expected)
    return None, [bad_name]


def _read_catalog(label: ParsedLabel, layout: Layout) -> tuple[Section | None, list[Finding]]:
    if not layout.catalog:
        return None, []
    catalog = label.catalogs.get(layout.naming.catalog)
    if catalog is None:
        home = label.source.home
        file_name = f"{label.source.stem}{layout.naming.catalog}"
        detail = f"no such file{home.suggest_renamed(file_name)}"
        return None, [make_finding("catalog-missing", home.locate(file_name), detail)]

    document = catalog.document
    findings = [*document.findings, *report_repeats([document])]
    if findings and not document.statements:
        return None, findings  # It is no catalog at all.
    section = read_section(layout.catalog, document.statements, document.file)
    return section, findings + section.findings


def _check_marks(layout: Layout, label: Section, catalog: Section | None) -> list[Finding]:
    """Return a finding for each of the revision's marks that the product does not bear."""
    sections = {"label": label, "catalog": catalog}
    findings = []
    for mark in layout.marks:
        section = sections[mark.section]
        if section is None:
            continue
        value = section.values[mark.attribute]
        if mark.allows(value):
            continue
        mismatch = make_finding(
            "mismatch",
            section.file,
            column=layout.marked_keyword(mark).name,
            found="no value" if value is None else quote(value),
            expected=f"{mark} in revision {layout.revision}",
        )
        findings.append(mismatch)
    return findings
