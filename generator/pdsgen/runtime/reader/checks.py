"""The checks on a whole product, once its tables are decoded: chiefly its derived values."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from ..base import Finding, filter_by_severity, make_finding, quote
from ..files import DataSet
from ..label import (
    Measures,
    agrees,
    compute_checksum,
    derive_value,
    describe_relation,
    is_erratum,
    make_finding_at,
    read_record_bytes,
    read_row_bytes,
    spell_record_format,
)
from ..layout import Keyword, Naming, Relation, names
from .fit import Fit
from .placement import Placement, own_files
from .source import ParsedLabel, Source, find_thumbnail
from .tables import Scan

_RELATIONS_TO_A_TABLE = ("first", "last", "rows", "lines", "file_size", "records", "md5")


def measure(
    label: ParsedLabel, fit: Fit, placement: Placement, scans: Mapping[str, Scan]
) -> Measures:
    files = {}
    ends: dict[tuple[str | None, str], tuple[Any, Any]] = {}
    for name, scan in scans.items():
        files[name] = placement.files[placement.places[name].file].file
        for column, first_and_last in scan.ends.items():
            ends[name, column] = first_and_last
    label_name = label.source.label.name
    attached_starts = [
        place.start for place in placement.places.values() if place.file == label_name
    ]
    label_bytes = min(attached_starts) if attached_starts else None
    checksums = {}
    for name in fit.layout.checksummed_tables() & files.keys():
        start = label_bytes if files[name].name == label_name else 0
        checksums[name] = compute_checksum(files[name].window, start or 0, files[name].size)
    return Measures(
        fit.layout,
        fit.label.values,
        rows={name: scan.rows for name, scan in scans.items()},
        ends=ends,
        file_names={name: file.name for name, file in files.items()},
        file_sizes={name: file.size for name, file in files.items()},
        record_bytes=read_record_bytes(label.objects[fit.layout.tables[0].name].scopes),
        checksums=checksums,
        label_bytes=label_bytes,
    )


def check_product(
    label: ParsedLabel,
    fit: Fit,
    placement: Placement,
    scans: Mapping[str, Scan],
    measures: Measures | None = None,
) -> list[Finding]:
    """All that was noticed in the steps so far, and what they show together."""
    findings = [*fit.findings, *placement.findings]
    damaged, converted = set(), set()
    for name, scan in scans.items():
        codes = {each.code for each in scan.findings + placement.findings}
        if filter_by_severity(scan.findings, "error"):
            damaged.add(name)
        if codes & {"row-bytes", "stray-bytes", "encoding"} or fit.layout.table(name).lost_returns:
            converted.add(name)
        findings += scan.findings
    measures = measures or measure(label, fit, placement, scans)
    findings += _check_relations(label, fit, measures, damaged, converted)
    if isinstance(home := label.source.home, DataSet):
        findings += _check_data_set_name(label.source, fit.layout.naming)
        thumbnail = find_thumbnail(label.source, fit.layout.naming.thumbnail)
        own = {file.name for file in own_files(label, fit.layout, placement, thumbnail)}
        extra = (file.location for file in home.members.values() if file.name not in own)
        findings += (
            make_finding("extra-member", file, "not part of the product") for file in extra
        )
    if filter_by_severity(label.source.findings, "error"):
        # The data set is cut short, and that is why it has no catalog.
        return [noticed for noticed in findings if noticed.code != "catalog-missing"]
    return findings


def _check_relations(
    label: ParsedLabel,
    fit: Fit,
    measures: Measures,
    damaged: Collection[str],
    converted: Collection[str],
) -> Iterator[Finding]:
    """`damaged` tables had errors; `converted` ones lie in files whose bytes were found altered."""
    values_by_section = fit.values
    for section, keywords in fit.layout.sections.items():
        values = values_by_section[section]
        if values is None:
            continue
        read = {"label": fit.label, "catalog": fit.catalog}.get(section)
        for keyword in keywords:
            relation = keyword.equals
            if relation is None or relation.kind == "pointer":
                continue
            value, expected = values[keyword.attribute], derive_value(keyword, measures)
            if value is None or expected is None or agrees(section, keyword, value, expected):
                continue
            # One cause gives one finding, so what follows from a fault already found is let be.
            if (
                _follows_from_a_fault(relation, fit, damaged)
                or is_erratum(keyword, value)
                or _is_explained(label, keyword, value, measures, converted)
            ):
                continue
            wanted = f"{quote(expected)}, {describe_relation(relation)}"
            if read:
                statement = read.statements[keyword.key]
                hint = _hint(keyword, value, measures)
                contrast = {"found": quote(value), "expected": wanted}
                yield make_finding_at(statement, "mismatch", hint, column=keyword.name, **contrast)
            else:
                found = quote(names.spell_part(keyword, value))
                found += f" ({value})" if keyword.codes else ""
                place = f"{keyword.name} in the file name"
                yield make_finding(
                    "mismatch", fit.label.file, column=place, found=found, expected=wanted
                )


def _follows_from_a_fault(relation: Relation, fit: Fit, damaged: Collection[str]) -> bool:
    """Whether a relation derives from a table or a keyword that is already reported as wrong."""
    if relation.kind in _RELATIONS_TO_A_TABLE:
        return (relation.table or relation.target) in damaged
    if relation.kind != "label":
        return False
    keyword_name = relation.target.rpartition("/")[2]
    faults = filter_by_severity(fit.findings, "error", "warning")
    return any(fault.file == fit.label.file and fault.column == keyword_name for fault in faults)


def _is_explained(
    label: ParsedLabel,
    keyword: Keyword,
    value: object,
    measures: Measures,
    converted: Collection[str],
) -> bool:
    assert keyword.equals
    kind, name = keyword.equals.kind, keyword.equals.target
    if kind == "record_format":  # a label in either dialect may have either spelling
        forms = (
            spell_record_format(measures.layout.table(name), each) for each in ("native", "pds3")
        )
        return any(agrees("label", keyword, value, each) for each in forms)
    if kind == "row_bytes":
        return value == read_row_bytes(label.tables[name].statements)
    if kind == "file_size" and name in converted:
        return value == measures.rows[name] * measures.layout.table(name).row_bytes
    return kind in ("records", "label_records") and name in converted


def _hint(keyword: Keyword, value: object, measures: Measures) -> str:
    if keyword.equals and keyword.equals.kind == "file_size":
        table = measures.layout.table(keyword.equals.target)
        for ending, size in (("CRLF", table.row_width + 2), ("LF", table.row_width + 1)):
            if value == measures.rows[table.name] * size:
                return f"that would be the size with {ending} rows of {size} bytes"
    return ""


def _check_data_set_name(source: Source, naming: Naming) -> Iterator[Finding]:
    stem = names.remove_suffix(source.opened.name, naming.data_set)
    if (
        stem
        and naming.has_rule
        and stem.upper() != source.stem.upper()
        and names.parse_stem(naming, stem)
    ):
        detail = f"it is named for one product, but holds {source.stem}"
        yield make_finding("mismatch", source.opened.location, detail)
