"""Holds what a label states of a table and its columns against the layout, and makes findings."""

from collections.abc import Iterable, Mapping

from ..base import Finding, filter_by_severity, fold_findings, make_finding, quote
from ..layout import Column, TableLayout
from ..odl import Block, Statement
from .comparison import Departure, is_same_value
from .counterparts import find_counterpart, read_other_unit
from .data_types import may_be_decimal, names_other_base
from .departures import find_departures, is_binary_in_either
from .encodings import LABEL_RULES
from .flattening import LabelColumn, LabelTable
from .names import normalize_name
from .places import PLACE_KEYWORDS
from .samples import SAMPLE_PLACE_KEYWORDS
from .statements import make_finding_at, read_count, read_text
from .table_keywords import spell_unit

_MOVING_KEYWORDS = (
    *PLACE_KEYWORDS,
    *SAMPLE_PLACE_KEYWORDS,
    "FIELD_NUMBER",
    "START_BIT",
    "CONTAINER",
)
_SCALING_KEYWORDS = ("SCALING_FACTOR", "OFFSET", "BIT_MASK", "SAMPLE_BIT_MASK")
_NAMES_SHOWN = 8
"""The most columns that a finding lists as lacking, or as added."""


def check_table(layout: TableLayout, block: Block, described: LabelTable) -> list[Finding]:
    """Check a table's object, which is `block` in the label and `described` once it is flat."""
    statements = described.statements
    findings = _check_counts(layout, block, statements)
    findings += _check_interchange_format(layout, statements.get("INTERCHANGE_FORMAT"))
    findings += LABEL_RULES[layout.encoding].check_keywords(layout, block, statements)
    if layout.lines_of_samples and described.lines_of_samples:
        findings += _check_samples(layout, described)
    elif described.absent:
        findings.append(_report_absent_format_file(described.absent[0]))
    elif layout.is_listed or described.columns:
        findings += _check_columns(layout, block, described)
    return _fold_moves(findings)


def _check_counts(
    layout: TableLayout, block: Block, statements: Mapping[str, Statement]
) -> list[Finding]:
    findings = []
    names = ("LINES",) if layout.lines_of_samples else LABEL_RULES[layout.encoding].required_counts
    for name in names:
        statement = statements.get(name)
        if statement is None:
            if layout.is_listed:
                detail = f"{layout.name} has no {name}"
                finding = make_finding("keyword-missing", block.file, detail, line=block.line)
                findings.append(finding)
        elif statement.raw and read_count(statement) is None:
            stated = quote(statement.text)
            finding = make_finding_at(statement, "bad-value", found=stated, expected="a count")
            findings.append(finding)
    return findings


def _check_interchange_format(layout: TableLayout, statement: Statement | None) -> list[Finding]:
    if statement is None:
        return []
    stated = statement.text
    true_format = layout.encoding.interchange_format
    erratum = dict(layout.label_says).get("INTERCHANGE_FORMAT")
    if erratum is not None and stated.upper() == str(erratum).upper():
        detail = f"the label says {stated}, a known defect; it is {true_format}"
        return [make_finding_at(statement, "erratum", detail)]
    if statement.raw and stated.upper() != true_format:
        shown = quote(stated)
        return [make_finding_at(statement, "wrong-constant", found=shown, expected=true_format)]
    return []


def _report_absent_format_file(pointer: Statement) -> Finding:
    detail = f"{quote(pointer.text)} is neither beside the label nor in a LABEL folder"
    return make_finding_at(pointer, "format-file-missing", detail)


def _check_samples(layout: TableLayout, described: LabelTable) -> list[Finding]:
    [stated] = described.columns
    return _ColumnComparer(layout, described).compare(layout.sample, stated)


def _check_columns(layout: TableLayout, block: Block, described: LabelTable) -> list[Finding]:
    """Pair the label's columns with the spec's by name, and report each way that they differ."""
    unpaired = index_columns_by_name(layout, described)
    comparer = _ColumnComparer(layout, described)
    findings = []
    lacking = []
    for column in layout.columns:
        stated = unpaired.pop(normalize_name(column.name), None)
        if stated is None:
            lacking.append(column)
        else:
            findings += comparer.compare(column, stated)

    for name in layout.ignored:
        unpaired.pop(normalize_name(name), None)
    if lacking or unpaired:
        findings += comparer.compare_by_place(lacking, unpaired)
        lacking_names = [column.name for column in lacking]
        added_names = [stated.name for stated in unpaired.values()]
        findings.append(_report_unpaired_columns(block, lacking_names, added_names))
    return findings


class _ColumnComparer:
    """Compares columns of the spec with columns of one table in a label."""

    def __init__(self, layout: TableLayout, described: LabelTable) -> None:
        self._layout = layout
        self._rules = LABEL_RULES[layout.encoding]
        self._field_numbers = self._rules.number_fields(described)
        self._prefix = read_count(described.statements.get("ROW_PREFIX_BYTES")) or 0

    def compare(self, column: Column, stated: LabelColumn) -> list[Finding]:
        field = self._field_numbers.get(stated.name)
        departures = find_departures(self._layout, column, stated, self._prefix, field)
        return [
            _report_departure(column, stated, name, departure)
            for name, departure in departures.items()
        ]

    def compare_by_place(
        self, lacking: Iterable[Column], added: Mapping[str, LabelColumn]
    ) -> list[Finding]:
        """Find the errors in reading each column that the label lacks from the one in its place."""
        added_places = {}
        for name, stated in added.items():
            field = self._field_numbers.get(stated.name)
            if place := self._rules.locate_stated_column(stated, self._prefix, field):
                added_places[name] = place

        errors = []
        for column in lacking:
            counterpart = find_counterpart(self._rules.locate_column(column), added_places)
            if counterpart is None:
                continue
            stated = added[counterpart]
            if other_unit := read_other_unit(column, stated):
                errors.append(_report_replaced_column(column, stated, other_unit))
            else:
                errors += filter_by_severity(self.compare(column, stated), "error")
        return fold_findings(errors)


def index_columns_by_name(layout: TableLayout, described: LabelTable) -> dict[str, LabelColumn]:
    """Return the label's columns by their normalized names.

    A spec may have NAME_1, NAME_2 and so on for the groups of one column's items. The label's
    column is then split in the same way.
    """
    columns = {normalize_name(column.name): column for column in described.columns}
    for name, column in list(columns.items()):
        if not (column.groups and column.items):
            continue
        if f"{name}_1" not in map(normalize_name, layout.by_name):
            continue
        group_count, group_offset = column.groups
        del columns[name]
        first_group = column._replace(items=column.items // group_count, groups=None)
        for group in first_group.repeat(group_count, group_offset):
            columns[normalize_name(group.name)] = group
    return columns


def _report_unpaired_columns(block: Block, lacking: list[str], added: list[str]) -> Finding:
    differences = []
    if lacking:
        differences.append(f"lacks {', '.join(lacking[:_NAMES_SHOWN])}")
    if added:
        differences.append(f"adds {', '.join(added[:_NAMES_SHOWN])}")
    detail = f"the label {' and '.join(differences)}; the table is read by the spec"
    count = len(lacking) + len(added)
    return make_finding("column-differs", block.file, detail, line=block.line, count=count)


def _report_replaced_column(column: Column, stated: LabelColumn, stated_unit: str) -> Finding:
    return make_finding(
        "column-replaced",
        stated.block.file,
        "the label has another quantity in this place; if the format was revised, add that "
        "revision to the spec",
        found=f"{stated.name} with UNIT = {quote(stated_unit)}",
        expected=f"{column.name} with UNIT = {quote(spell_unit(column))}",
        column=column.name,
        line=stated.block.line,
    )


def _report_departure(
    column: Column, stated: LabelColumn, name: str, departure: Departure
) -> Finding:
    """Make the finding on the keyword `name` of a column. The spec may know it as an erratum."""
    block = stated.block
    line = block.statements[name].line if name in block.statements else block.line
    if departure.stated is None:
        shown = f"no valid {name}"
    else:
        shown = f"{name} = {quote(departure.stated)}"

    errata = dict(column.label_said + column.label_says)
    is_erratum = name in errata and is_same_value(name, departure.stated, errata[name])
    if name == "DATA_TYPE" and _would_misread_digits(column, stated, is_erratum):
        detail = f"{shown} is not known to be decimal; give the column a format for text"
        return make_finding("unsupported", block.file, detail, column=column.name, line=line)
    if is_erratum:
        detail = f"the label says {shown}, a known defect"
        if departure.true is not None:
            detail += f"; it is {departure.true}"
        return make_finding("erratum", block.file, detail, column=column.name, line=line)

    code = _choose_code(column, stated, name, departure)
    expected = "none" if departure.true is None else quote(departure.true)
    return make_finding(
        code, block.file, found=shown, expected=expected, column=column.name, line=line
    )


def _would_misread_digits(column: Column, stated: LabelColumn, is_erratum: bool) -> bool:
    """Say whether the spec reads decimal numbers where the label's type may mean others.

    An erratum vouches for a type that is merely unknown, but not for one that names another base.
    """
    if not column.cell.kind.is_number or is_binary_in_either(column, stated):
        return False
    data_type = read_text(stated.block.statements.get("DATA_TYPE"))
    if is_erratum:
        return names_other_base(data_type)
    return not may_be_decimal(data_type)


def _choose_code(column: Column, stated: LabelColumn, name: str, departure: Departure) -> str:
    """Give a graver code to a departure by which the label would give other values."""
    if name in ("DATA_TYPE", "SAMPLE_TYPE") and is_binary_in_either(column, stated):
        return "column-type"
    if departure.stated is None:
        return "column-differs"
    if name in _MOVING_KEYWORDS:
        return "column-moved"
    if name in _SCALING_KEYWORDS:
        return "column-scaling"
    return "column-differs"


def _fold_moves(findings: list[Finding]) -> list[Finding]:
    """Fold the findings of moved columns into one, and put it first.

    They often have one cause, as a widened column moves all those after it.
    """
    moves = [finding for finding in findings if finding.code == "column-moved"]
    if not moves:
        return findings
    others = [finding for finding in findings if finding.code != "column-moved"]
    return fold_findings(moves, most=1) + others
