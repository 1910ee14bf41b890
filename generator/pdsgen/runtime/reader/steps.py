"""Reading and validating a product. Both take the same steps; they differ in what they keep."""

import os
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from ..base import SALVAGEABLE, Finding, FormatError, Report, filter_by_severity
from ..files import DataSet, File
from ..label import derive_values
from ..layout import Layout, Layouts, TableData, Values, find_layout
from ..rows import Chunk, TableBytes
from .checks import check_product, measure
from .contents import Baseline, Contents, Original
from .fit import Fit
from .placement import Placement, own_files, place_tables
from .revision import choose_revision
from .source import ParsedLabel, find_files, find_thumbnail, parse_label
from .tables import check_rows, chosen_columns, decode_table, scan_table

PathLike = str | os.PathLike[str]


def read_product(
    layouts: Layouts,
    path: PathLike,
    revision: str | None = None,
    raw: bool = False,
    salvage: bool = False,
    columns: Iterable[str] | None = None,
) -> Contents:
    """Raises FormatError if the values cannot be trusted. `columns` are of the main table."""
    candidates = _candidates(layouts, revision)
    with ExitStack() as stack:
        source = find_files(Path(path), candidates, stack)
        label = parse_label(source, candidates)
        fit = choose_revision(label, candidates)
        _refuse_errors(fit.findings, salvage)
        placement = place_tables(label, fit.layout, load=True)
        tables, scans = {}, {}
        for table in fit.layout.tables:
            wanted = (
                chosen_columns(layouts, table, columns) if table is fit.layout.tables[0] else None
            )
            stored = placement.table(fit.layout, table.name)
            tables[table.name], scans[table.name] = decode_table(stored, fit, raw, wanted)
        measures = measure(label, fit, placement, scans)
        findings = check_product(label, fit, placement, scans, measures)
        _refuse_errors(findings, salvage)
        original = _original(label, fit, placement)
    tables = {
        name: TableData(each.columns, each.arrays, raw, original.origin(name, len(each), findings))
        for name, each in tables.items()
    }
    return Contents(
        layouts[fit.layout.revision],
        tables,
        fit.values,
        original.files[original.thumbnail] if original.thumbnail else None,
        tuple(map(_as_salvaged, findings)),
        Baseline(fit.values, derive_values(measures), original, fit.layout, fit.unknown),
    )


@contextmanager
def open_label(
    layouts: Layouts, path: PathLike, revision: str | None, for_rows: bool = True
) -> Iterator[tuple[ParsedLabel, Fit]]:
    """The steps of a read that come before its tables."""
    candidates = _candidates(layouts, revision)
    with ExitStack() as stack:
        label = parse_label(find_files(Path(path), candidates, stack), candidates)
        yield label, choose_revision(label, candidates, for_rows)


def read_label_values(
    layouts: Layouts, path: PathLike, revision: str | None
) -> tuple[Values, list[Finding]]:
    with open_label(layouts, path, revision, for_rows=False) as (_, fit):
        _refuse_errors(fit.findings, salvage=True)
    return fit.label.values, [each for each in fit.findings if each.file == fit.label.file]


@dataclass(frozen=True)
class Listing:
    """A product, as far as its label tells."""

    path: Path
    stem: str
    revision: str
    label: Values


def list_product(layouts: Layouts, path: Path, revision: str | None = None) -> Listing | Report:
    """Read a product's label, or report why it cannot be."""
    try:
        with open_label(layouts, path, revision) as (label, fit):
            if errors := filter_by_severity(fit.findings, "error"):
                return Report(str(path), fit.layout.revision, tuple(errors))
    except FormatError as error:
        return Report(str(path), None, error.findings)
    return Listing(path, label.source.stem, fit.layout.revision, fit.label.values)


def read_in_chunks(
    layouts: Layouts,
    path: PathLike,
    rows: int,
    name: str | None,
    revision: str | None,
    raw: bool,
    salvage: bool,
    columns: Iterable[str] | None,
) -> Iterator[tuple[TableBytes, Chunk]]:
    """Yield one table. The last chunk has no rows, and the findings of the whole product."""
    if rows < 1:
        raise ValueError(f"a chunk needs at least one row, not {rows}")
    with open_label(layouts, path, revision) as (label, fit):
        _refuse_errors(fit.findings, salvage)
        placement = place_tables(label, fit.layout, load=False)
        table = placement.table(fit.layout, fit.layout.table(name).name)
        for chunk, scan in scan_table(
            table, fit, raw, chosen_columns(layouts, table.layout, columns), rows
        ):
            if not chunk.arrays:
                findings = check_product(label, fit, placement, {table.layout.name: scan})
                _refuse_errors(findings, salvage)
                chunk = replace(chunk, findings=list(map(_as_salvaged, findings)))
            _refuse_errors(chunk.findings, salvage)
            yield table, chunk


def validate_product(layouts: Layouts, path: PathLike, revision: str | None = None) -> Report:
    findings: list[Finding] = []
    detected = None
    try:
        with open_label(layouts, path, revision) as (label, fit):
            findings, layout, detected = fit.findings, fit.layout, fit.layout.revision
            if all(each.code != "table-undescribed" for each in findings):
                placement = place_tables(label, layout, load=False)
                tables = (placement.table(layout, table.name) for table in layout.tables)
                scans = {table.layout.name: check_rows(table, fit) for table in tables}
                findings = check_product(label, fit, placement, scans)
    except FormatError as error:
        findings = [*findings, *error.findings]
    return Report(os.fspath(path), detected, tuple(dict.fromkeys(findings)))


def _candidates(layouts: Layouts, revision: str | None) -> list[Layout]:
    return [*layouts.values()][::-1] if revision is None else [find_layout(layouts, revision)]


def _refuse_errors(findings: Iterable[Finding], salvage: bool = False) -> None:
    errors = filter_by_severity(findings, "error")
    if any(not salvage or each.code not in SALVAGEABLE for each in errors):
        raise FormatError(*errors)


def _as_salvaged(each: Finding) -> Finding:
    """Say what salvage did about an error."""
    outcome = {
        "row-count": "every whole row is kept",
        "row-length": "such a row is dropped",
        "bad-cell": "such a cell is left missing",
        "bad-gap": "the cells on either side are left missing",
    }.get(each.code)
    return replace(each, message=f"{each.message}; {outcome}") if outcome else each


def _original(label: ParsedLabel, fit: Fit, placement: Placement) -> Original:
    source = label.source
    catalog, fields = label.catalogs.get(fit.layout.naming.catalog, (None, None))
    loaded = {name: data.content for name, data in placement.files.items()}
    loaded.setdefault(source.label.name, bytes(label.document))
    if catalog and fields:
        loaded[catalog.name] = bytes(fields)
    tar = source.home if isinstance(source.home, DataSet) else None
    thumbnail = find_thumbnail(source, fit.layout.naming.thumbnail)
    files = tar.members.values() if tar else own_files(label, fit.layout, placement, thumbnail)
    return Original(
        fit.layout,
        source.stem,
        {file.name: _whole(file, loaded.get(file.name)) for file in files},
        source.label.name,
        catalog.name if catalog else None,
        thumbnail.name if thumbnail else None,
        tuple(file.name for file in label.format_files),
        placement.places,
        fit.values,
        tar.packing() if tar else (),
        os.urandom(16),
    )


def _whole(file: File, loaded: bytes | None) -> bytes:
    return loaded if loaded is not None and len(loaded) == file.size else file.read()
