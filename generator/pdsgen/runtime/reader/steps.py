"""Reading and validating a product. Both take the same steps; they differ in what they keep."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path

from ..base import Finding, FormatError, Report, filter_by_severity, frozen
from ..layout import Layout, Layouts, TableData, Values, find_layout
from ..rows import Chunk, TableBytes
from .checks import check_product
from .column_choice import resolve_column_names
from .contents import Baseline, Contents, ExpectedValues, Original
from .headers import check_headers
from .label_reading import LabelReading
from .measuring import measure_product
from .originals import keep_original
from .parsing import ParsedLabel, parse_label
from .placement import Placement, place_tables
from .revision import choose_revision
from .salvage import add_salvage_outcomes, refuse_errors
from .source import PathLike, find_source
from .tables import Scan, check_rows, decode_table, scan_table


def read_product(
    layouts: Layouts,
    path: PathLike,
    revision: str | None = None,
    raw: bool = False,
    salvage: bool = False,
    columns: Iterable[str] | None = None,
) -> Contents:
    """Read a product, or raise FormatError if its values cannot be trusted.

    `columns` chooses among the columns of the main table. Any other table is read whole.
    """
    candidates = _list_candidates(layouts, revision)
    with ExitStack() as stack:
        source = find_source(path, candidates, stack)
        label = parse_label(source, candidates)
        reading = choose_revision(label, candidates)
        refuse_errors(reading.findings, salvage)

        placement = place_tables(label, reading.layout, load=True)
        column_names = resolve_column_names(layouts, reading.layout.tables[0], columns)
        tables, scans = _decode_tables(reading, placement, raw, column_names)

        measures = measure_product(label, reading, placement, scans)
        findings = check_product(label, reading, placement, scans, measures)
        refuse_errors(findings, salvage)
        original = keep_original(label, reading, placement)

    baseline = Baseline(
        reading.values,
        expected=ExpectedValues(measures),
        original=original,
        layout=reading.layout,
        unknown=reading.find_unknown_words(),
    )
    return Contents(
        layouts[reading.layout.revision],
        _attach_origins(tables, original, findings),
        reading.values,
        thumbnail=original.files[original.thumbnail] if original.thumbnail else None,
        findings=tuple(add_salvage_outcomes(findings)),
        baseline=baseline,
    )


def _decode_tables(
    reading: LabelReading, placement: Placement, raw: bool, wanted_in_main_table: set[str] | None
) -> tuple[dict[str, TableData], dict[str, Scan]]:
    layout = reading.layout
    tables = {}
    scans = {}
    for table in layout.tables:
        stored = placement.get_table_bytes(layout, table.name)
        column_names = wanted_in_main_table if table is layout.tables[0] else None
        tables[table.name], scans[table.name] = decode_table(stored, reading, raw, column_names)
    return tables, scans


def _attach_origins(
    tables: Mapping[str, TableData], original: Original, findings: Sequence[Finding]
) -> dict[str, TableData]:
    attached = {}
    for name, data in tables.items():
        origin = original.make_origin(name, len(data), findings)
        attached[name] = TableData(data.columns, data.arrays, data.raw, origin)
    return attached


@contextmanager
def _open_label(
    layouts: Layouts, path: PathLike, revision: str | None, needs_rows: bool = True
) -> Iterator[tuple[ParsedLabel, LabelReading]]:
    """Take the steps of a read that come before its tables.

    Without `needs_rows`, the revision that is chosen need only get the keywords right.
    """
    candidates = _list_candidates(layouts, revision)
    with ExitStack() as stack:
        source = find_source(path, candidates, stack)
        label = parse_label(source, candidates)
        yield label, choose_revision(label, candidates, needs_rows)


def read_label_values(
    layouts: Layouts, path: PathLike, revision: str | None
) -> tuple[Values, list[Finding]]:
    """Return the values of a product's label, and the findings in the label's file."""
    with _open_label(layouts, path, revision, needs_rows=False) as (_, reading):
        refuse_errors(reading.findings, salvage=True)
    findings = [finding for finding in reading.findings if finding.file == reading.label.file]
    return reading.label.values, findings


@frozen
class Listing:
    """A product, as far as its label tells."""

    path: Path
    stem: str
    revision: str
    label: Values


def list_product(layouts: Layouts, path: Path, revision: str | None = None) -> Listing | Report:
    """Read a product's label, or report why it cannot be read."""
    try:
        with _open_label(layouts, path, revision) as (label, reading):
            if errors := filter_by_severity(reading.findings, "error"):
                return Report(str(path), reading.layout.revision, tuple(errors))
    except FormatError as error:
        return Report(str(path), None, error.findings)
    return Listing(path, label.source.stem, reading.layout.revision, reading.label.values)


def read_in_chunks(
    layouts: Layouts,
    path: PathLike,
    rows: int,
    table_name: str | None,
    revision: str | None,
    raw: bool,
    salvage: bool,
    columns: Iterable[str] | None,
) -> Iterator[tuple[TableBytes, Chunk]]:
    """Yield a table's chunks. The last has no rows, but has the findings of the whole product."""
    if rows < 1:
        raise ValueError(f"a chunk needs at least one row, not {rows}")
    with _open_label(layouts, path, revision) as (label, reading):
        refuse_errors(reading.findings, salvage)
        placement = place_tables(label, reading.layout, load=False)
        table = reading.layout.table(table_name)
        stored = placement.get_table_bytes(reading.layout, table.name)
        column_names = resolve_column_names(layouts, table, columns)
        refuse_errors(check_headers(label, reading.layout, placement, [table.name]), salvage)

        for chunk, scan in scan_table(stored, reading, raw, column_names, chunk_rows=rows):
            is_last = not chunk.arrays
            if is_last:
                findings = check_product(label, reading, placement, {table.name: scan})
                refuse_errors(findings, salvage)
                chunk = replace(chunk, findings=add_salvage_outcomes(findings))
            refuse_errors(chunk.findings, salvage)
            yield stored, chunk


def validate_product(layouts: Layouts, path: PathLike, revision: str | None = None) -> Report:
    """Report all that a read would notice, without keeping the rows."""
    findings: list[Finding] = []
    detected_revision = None
    try:
        with _open_label(layouts, path, revision) as (label, reading):
            detected_revision = reading.layout.revision
            findings = reading.findings
            lacks_a_table = any(finding.code == "table-undescribed" for finding in findings)
            if not lacks_a_table:
                findings = _check_tables_and_product(label, reading)
    except FormatError as error:
        findings = [*findings, *error.findings]
    distinct_findings = tuple(dict.fromkeys(findings))
    return Report(os.fspath(path), detected_revision, distinct_findings)


def _check_tables_and_product(label: ParsedLabel, reading: LabelReading) -> list[Finding]:
    layout = reading.layout
    placement = place_tables(label, layout, load=False)
    scans = {}
    for table in layout.tables:
        stored = placement.get_table_bytes(layout, table.name)
        scans[table.name] = check_rows(stored, reading)
    return check_product(label, reading, placement, scans)


def _list_candidates(layouts: Layouts, revision: str | None) -> list[Layout]:
    """List the revisions that a product may be in, newest first."""
    if revision is not None:
        return [find_layout(layouts, revision)]
    return list(layouts.values())[::-1]
