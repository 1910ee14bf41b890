"""Holding a product's label, name and catalog against one revision."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from ..base import Finding, make_finding, quote
from ..label import (
    NO_VALUE,
    Section,
    check_table,
    find_nearest,
    gather_label_statements,
    keywords,
    make_finding_at,
    normalize_type,
    read_pointer,
    read_row_bytes,
    read_section,
    report_repeats,
)
from ..layout import Keyword, Layout, Values, find_stem, names
from .source import ParsedLabel, find_thumbnail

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
    conflicts: tuple[int, int, int]
    """How often the files plainly contradict the revision: in errors, marks and columns."""
    oddities: int
    """The count of all else that speaks against the revision."""

    @property
    def values(self) -> dict[str, Values | None]:
        catalog = self.catalog.values if self.catalog else None
        return {"label": self.label.values, "name": self.name, "catalog": catalog}

    @property
    def unknown(self) -> dict[tuple[str, str], str]:
        """The word, such as N/A, that stands for each required value that is not known."""
        words = {}
        for name, section in (("label", self.label), ("catalog", self.catalog)):
            if section is None:
                continue
            for keyword in self.layout.sections[name]:
                if word := _word_for_unknown(keyword, section):
                    words[name, keyword.attribute] = word
        return words


def _word_for_unknown(keyword: Keyword, section: Section) -> str | None:
    if section.values[keyword.attribute] is not None or not keywords.may_be_unknown(keyword):
        return None
    statement = section.statements.get(keyword.key)
    if statement is None:
        return None
    without_unit = statement.text.partition("<")[0]
    word = without_unit.strip(' "').upper()
    return word if word in NO_VALUE else None


def fit_layout(label: ParsedLabel, layout: Layout, others: Sequence[Layout]) -> Fit:
    """`others` are all the revisions that the product may be in."""
    source, file = label.source, label.document.file
    findings: list[Finding] = []
    stated = {}
    for table in layout.tables:
        if not (found := label.objects.get(table.name)):
            cause = "" if label.document.has_end else "; it has no END, so is it cut short?"
            detail = f"the label has no OBJECT = {table.name}{cause}"
            findings.append(make_finding("table-undescribed", file, detail))
            continue
        kind = find_nearest(found.scopes, "RECORD_TYPE")
        if table.is_binary and kind and normalize_type(kind.text) == "VARIABLE_LENGTH":
            findings.append(make_finding_at(kind, "variable-length", "such records cannot be read"))
        findings += check_table(table, found.block, label.tables[table.name])
        stated[table.name] = read_row_bytes(label.tables[table.name].statements)
    odd = _odd_row_lengths(layout, stated)
    if odd and not _has_errata(findings) and not _odd_row_lengths(layout.standard, stated):
        layout, odd = layout.standard, 0

    statements = gather_label_statements(label.document, label.objects, layout)
    structural = [name for name in statements if name.startswith(_STRUCTURAL)]
    section = read_section(layout.label, statements, file, structural, layout.has_more_keywords)
    findings = section.findings + findings
    if (name := names.parse_stem(layout.naming, source.stem)) is None:
        expected = names.describe(layout.naming)
        findings.append(make_finding("bad-name", file, found=quote(source.stem), expected=expected))
    catalog, noticed = _read_catalog(label, layout)
    findings += noticed
    unmarked = list(_check_marks(layout, {"label": section, "catalog": catalog}))
    errors = warnings = differing_columns = 0
    for fault in findings:
        if fault.severity == "error":
            errors += fault.count
        elif fault.severity == "warning":
            warnings += fault.count
            if fault.code == "column-differs":
                differing_columns += fault.count
    conflicts = errors, len(unmarked), differing_columns
    oddities = warnings + odd + _odd_files(label, layout, others)
    return Fit(layout, section, name, catalog, findings + unmarked, conflicts, oddities)


def _has_errata(findings: Iterable[Finding]) -> bool:
    return any(noticed.code == "erratum" for noticed in findings)


def _read_catalog(label: ParsedLabel, layout: Layout) -> tuple[Section | None, list[Finding]]:
    if not layout.catalog:
        return None, []
    if layout.naming.catalog not in label.catalogs:
        home, sought = label.source.home, f"{label.source.stem}{layout.naming.catalog}"
        detail = f"no such file{home.hint_for(sought)}"
        return None, [make_finding("catalog-missing", home.locate(sought), detail)]
    _, document = label.catalogs[layout.naming.catalog]
    findings = [*document.findings, *report_repeats([document])]
    if findings and not document.statements:
        return None, findings  # it is no catalog at all
    section = read_section(layout.catalog, document.statements, document.file)
    return section, findings + section.findings


def _check_marks(layout: Layout, sections: Mapping[str, Section | None]) -> Iterator[Finding]:
    for mark in layout.marks:
        section = sections[mark.section]
        if section and not mark.allows(value := section.values[mark.attribute]):
            name, expected = (
                layout.marked_keyword(mark).name,
                f"{mark} in revision {layout.revision}",
            )
            found = "no value" if value is None else quote(value)
            yield make_finding(
                "mismatch", section.file, column=name, found=found, expected=expected
            )


def _odd_files(label: ParsedLabel, layout: Layout, others: Sequence[Layout]) -> int:
    """Count the files and tables that are there, and that only other revisions have."""
    if len(others) == 1:
        return 0
    source, own = label.source, {table.name: table.file_suffix for table in layout.tables}
    foreign = {(t.name, t.file_suffix) for each in others for t in each.tables} - own.items()
    odd = {name for name, _ in foreign if name in label.objects and name not in own}
    for name in {name for name, _ in foreign} & own.keys() & label.objects.keys():
        pointer = (statement := label.objects[name].pointer) and read_pointer(statement)
        file = pointer.file if pointer and pointer.file else source.label.name
        if file.upper() != (source.stem + own[name]).upper():
            odd.add(name)
    naming, namings = layout.naming, [each.naming for each in others]
    odd |= set(map(str, label.catalogs.keys() - {naming.catalog}))
    thumbnails = {each.thumbnail for each in namings} - {naming.thumbnail}
    odd |= {str(suffix) for suffix in thumbnails if find_thumbnail(source, suffix)}
    labels = {each.label for each in namings} - {naming.label}
    packed = {each.data_set for each in namings} - {naming.data_set}
    return len(odd) + bool(
        find_stem(source.label.name, labels) or find_stem(source.opened.name, packed)
    )


def _odd_row_lengths(layout: Layout, stated: Mapping[str, int | None]) -> int:
    """Count the fixed-width tables whose rows have another length in the label."""
    count = 0
    for table in layout.tables:
        length = stated.get(table.name)
        if table.delimiter or length is None or length == table.row_bytes:
            continue
        if length != table.stated_row_bytes:
            count += 1
    return count
