"""The checks on a whole product, once its tables are decoded."""

from collections.abc import Mapping

from ..base import Finding, filter_by_severity, make_finding
from ..files import DataSet
from ..label import Measures
from ..layout import Layout, Naming, names
from .derived_values import DerivedValueChecker
from .headers import check_headers
from .label_reading import LabelReading
from .measuring import measure_product
from .parsing import ParsedLabel
from .placement import Placement, list_product_files
from .source import Source, find_thumbnail
from .tables import Scan

_CODES_OF_RESIZED_FILES = frozenset({"row-bytes", "stray-bytes", "encoding"})
"""These findings show that a file no longer has the size that it was written with."""


def check_product(
    label: ParsedLabel,
    reading: LabelReading,
    placement: Placement,
    scans: Mapping[str, Scan],
    measures: Measures | None = None,
) -> list[Finding]:
    """Return all that was noticed in the steps so far, and what they show together."""
    findings = [*reading.findings, *placement.findings]
    findings += check_headers(label, reading.layout, placement, scans)
    for scan in scans.values():
        findings += scan.findings
    findings += _check_dimensions(reading.layout, placement, scans)

    if measures is None:
        measures = measure_product(label, reading, placement, scans)
    damaged_tables = _find_damaged_tables(scans)
    resized_tables = _find_resized_tables(reading.layout, placement, scans)
    checker = DerivedValueChecker(label, reading, measures, damaged_tables, resized_tables)
    findings += checker.check()

    home = label.source.home
    if isinstance(home, DataSet):
        findings += _check_data_set_name(label.source, reading.layout.naming)
        findings += _report_extra_members(home, label, reading.layout, placement)

    if filter_by_severity(label.source.findings, "error"):
        # The data set is cut short, and that is why it has no catalog.
        return [finding for finding in findings if finding.code != "catalog-missing"]
    return findings


def _check_dimensions(
    layout: Layout, placement: Placement, scans: Mapping[str, Scan]
) -> list[Finding]:
    """Go by the label's counts where it has them. A table that departs from those has an error."""
    row_counts = {name: scan.rows for name, scan in scans.items()}
    for name, place in placement.places.items():
        if place.rows is not None:
            row_counts[name] = place.rows
    findings = []
    for fault in layout.find_size_faults(row_counts):
        location = placement.get_data_file(fault.table).file.location
        findings.append(make_finding("dimension-size", location, fault.message))
    return findings


def _find_damaged_tables(scans: Mapping[str, Scan]) -> set[str]:
    return {name for name, scan in scans.items() if filter_by_severity(scan.findings, "error")}


def _find_resized_tables(
    layout: Layout, placement: Placement, scans: Mapping[str, Scan]
) -> set[str]:
    resized = set()
    for name, scan in scans.items():
        location = placement.get_data_file(name).file.location
        codes = {finding.code for finding in scan.findings}
        codes |= {finding.code for finding in placement.findings if finding.file == location}
        if codes & _CODES_OF_RESIZED_FILES or layout.table(name).lost_returns:
            resized.add(name)
    return resized


def _check_data_set_name(source: Source, naming: Naming) -> list[Finding]:
    stem = names.remove_suffix(source.opened.name, naming.data_set)
    if not stem or not naming.has_rule:
        return []
    if stem.upper() == source.stem.upper():
        return []  # It is named for the product that it holds.
    if not names.parse_stem(naming, stem):
        return []  # It is named for no product at all.
    detail = f"it is named for one product, but holds {source.stem}"
    return [make_finding("mismatch", source.opened.location, detail)]


def _report_extra_members(
    data_set: DataSet, label: ParsedLabel, layout: Layout, placement: Placement
) -> list[Finding]:
    thumbnail = find_thumbnail(label.source, layout.naming.thumbnail)
    expected_names = {file.name for file in list_product_files(label, layout, placement, thumbnail)}
    return [
        make_finding("extra-member", member.location, "not part of the product")
        for member in data_set.members.values()
        if member.name not in expected_names
    ]
