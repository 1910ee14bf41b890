"""What import tells the user beside the spec: its errata, notes, doubts and findings."""

from collections.abc import Iterator, Sequence

from ..runtime.base import Finding, escape_unprintable, filter_by_severity, make_finding, quote
from ..runtime.layout import BINARY, Layout, Pairs
from ..runtime.reader import validate_product
from ..spec.errata import describe_miscounts
from .survey import Survey, SurveyedTable
from .tables import ImportedTable

_IMPOSSIBLE_TIME_OUTCOMES = {"carry": "run on into the next minute or day", "missing": "missing"}


def list_remarks(
    surveys: Sequence[Survey], tables: Sequence[ImportedTable], layout: Layout
) -> list[str]:
    """Return a line for each remark. `layout` is that of the new spec."""
    remarks: list[str] = []
    for table in tables:
        for column, erratum in _list_errata(table):
            subject = f"{table.layout.name}, {column}" if column else table.layout.name
            remarks.append(f"erratum: {subject}: {erratum}")
        remarks += _note_impossible_times(table)
        remarks += [f"warning: {table.layout.name}: {doubt}" for doubt in table.doubts]
        remarks += _warn_of_unknown_keywords(table)
    remarks += [f"note: {note}" for note in _note_binary_tables(tables)]
    remarks += _note_objects_left_alone(surveys)
    for survey in surveys:
        remarks += _report_findings(survey, layout)
    return remarks


def list_findings(survey: Survey, tables: Sequence[ImportedTable]) -> list[Finding]:
    """Give the remarks on one product as findings, apart from those that its read makes anyway."""
    file = survey.label.location
    findings: list[Finding] = []
    for table in tables:
        findings += _list_table_findings(table, survey.tables[table.layout.name])
    for note in _note_binary_tables(tables):
        findings.append(make_finding("binary-unchecked", file, note))
    for name, description in survey.left_alone.items():
        code = "table-unread" if description.startswith("a table") else "object-unread"
        detail = f"{name} is {description}, and is left alone"
        findings.append(make_finding(code, file, detail, line=survey.objects[name].block.line))
    return findings


def _list_table_findings(table: ImportedTable, surveyed: SurveyedTable) -> Iterator[Finding]:
    name = table.layout.name
    column_blocks = {column.name: column.block for column in surveyed.stated.columns}
    for column, erratum in _list_errata(table):
        block = column_blocks.get(column or "", surveyed.block)
        detail = f"in {name}, {erratum}"
        yield make_finding("erratum", block.file, detail, line=block.line, column=column)

    block = surveyed.block
    for doubt in table.doubts:
        detail = f"{name}: {doubt}. `pdsgen import` writes a spec to settle this in"
        yield make_finding("doubt", block.file, detail, line=block.line)
    for keyword in table.layout.harmless_keywords:
        detail = f"it is not understood, and the values of {name} are read without it"
        yield make_finding("keyword-unheeded", block.file, detail, line=block.line, column=keyword)


def _list_errata(table: ImportedTable) -> Iterator[tuple[str | None, str]]:
    """Yield each erratum in words, after the name of its column if it has one."""
    layout = table.layout
    for name, reason in table.reasons.by_column.items():
        yield name, _word_erratum(layout.by_name[name].label_says, reason)
    if layout.label_says:
        yield None, _word_erratum(layout.label_says, table.reasons.of_table)
    if layout.miscounts:
        yield None, f"{describe_miscounts(layout)}. {table.reasons.of_table}"


def _word_erratum(label_says: Pairs, reason: str) -> str:
    statements = ", ".join(f"{keyword} = {quote(value)}" for keyword, value in label_says)
    return f"the label says {statements}. {reason}"


def _warn_of_unknown_keywords(table: ImportedTable) -> Iterator[str]:
    for keyword in table.layout.harmless_keywords:
        yield (
            f"warning: {table.layout.name}: {escape_unprintable(keyword)} is not understood, and "
            'the values are read without it. The spec lists it under "harmless_keywords"; check '
            "that it changes no value [keyword-unheeded]"
        )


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
            "any bytes are valid in a binary table, so import could not check the label's "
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
