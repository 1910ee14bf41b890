"""What import tells the user beside the spec: its errata, notes, doubts and findings."""

from collections.abc import Iterator, Sequence

from ..runtime.base import filter_by_severity, quote
from ..runtime.layout import BINARY, Layout, Pairs
from ..runtime.reader import validate_product
from ..spec.errata import describe_miscounts
from .survey import Survey
from .tables import ImportedTable

_IMPOSSIBLE_TIME_OUTCOMES = {"carry": "run on into the next minute or day", "missing": "missing"}


def list_remarks(
    surveys: Sequence[Survey], tables: Sequence[ImportedTable], layout: Layout
) -> list[str]:
    """Return a line for each remark. `layout` is that of the new spec."""
    remarks: list[str] = []
    for table in tables:
        remarks += _report_errata(table)
        remarks += _note_impossible_times(table)
        remarks += [f"warning: {table.layout.name}: {doubt}" for doubt in table.doubts]
    remarks += _note_binary_tables(tables)
    remarks += _note_objects_left_alone(surveys)
    for survey in surveys:
        remarks += _report_findings(survey, layout)
    return remarks


def _report_errata(table: ImportedTable) -> Iterator[str]:
    layout = table.layout
    for name, reason in table.reasons.by_column.items():
        yield _word_erratum(f"{layout.name}, {name}", layout.by_name[name].label_says, reason)
    if layout.label_says:
        yield _word_erratum(layout.name, layout.label_says, table.reasons.of_table)
    if layout.miscounts:
        yield f"erratum: {layout.name}: {describe_miscounts(layout)}. {table.reasons.of_table}"


def _word_erratum(subject: str, label_says: Pairs, reason: str) -> str:
    statements = ", ".join(f"{keyword} = {quote(value)}" for keyword, value in label_says)
    return f"erratum: {subject}: the label says {statements}. {reason}"


def _note_impossible_times(table: ImportedTable) -> Iterator[str]:
    for column in table.layout.columns:
        if column.impossible_times:
            outcome = _IMPOSSIBLE_TIME_OUTCOMES[column.impossible_times]
            yield (
                f"note: {table.layout.name}, {column.name}: some times do not exist, such as "
                f'24:14 or 12:00:60. They are read as {outcome}; see "impossible_times" in the spec'
            )


def _note_binary_tables(tables: Sequence[ImportedTable]) -> Iterator[str]:
    names = [table.layout.name for table in tables if table.layout.encoding == BINARY]
    if names:
        yield (
            "note: any bytes are valid in a binary table, so import could not check the label's "
            f"places, types and byte order in {', '.join(names)}. Compare some values with a "
            "source that you trust"
        )


def _note_objects_left_alone(surveys: Sequence[Survey]) -> list[str]:
    notes = []
    for survey in surveys:
        for name, description in survey.left_alone.items():
            note = f"note: {name} is {description}, and is left alone"
            if note not in notes:
                notes.append(note)
    return notes


def _report_findings(survey: Survey, layout: Layout) -> Iterator[str]:
    """Validate a product with the new spec, and yield its errors and warnings."""
    report = validate_product({layout.revision: layout}, survey.label.location)
    for finding in filter_by_severity(report.findings, "error", "warning"):
        yield f"{finding.severity}: {finding}"
    if filter_by_severity(report.findings, "error"):
        yield f"note: {survey.label.name} is damaged; read it with salvage=True"
