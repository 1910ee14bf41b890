"""The checks of one column: of its cells, and of what the label says of it."""

from collections.abc import Iterable
from typing import Any

from ...runtime.base import quote
from ...runtime.label import describe_range, list_true_keywords
from ...runtime.layout import TEXT, Column, TableLayout
from ..literals import Call
from .edits import make_bytes_edit, make_edit, make_value_edit
from .model import Check
from .wrong_values import find_column_value_at, find_column_value_past, list_ends

_UNPRINTABLE_BYTE = b"\x01"

# A value that is not among a flag's codes is sought among these.
_TEXTS_TO_TRY = ("X", "Y", "Z")
_NUMBERS_TO_TRY = range(-1, 100)


def list_column_checks(table: TableLayout, column: Column, row: int) -> list[Check]:
    checks = _list_cell_checks(table, column, row)
    if table.is_listed and not table.lines_of_samples:
        checks += _list_label_checks(table, column)
    checks += _list_range_checks(table, column, row)
    checks += _list_code_checks(table, column, row)
    return checks


def _name_subject(table: TableLayout, column: Column) -> str:
    return f"{table.name} {column.name}"


def _list_cell_checks(table: TableLayout, column: Column, row: int) -> list[Check]:
    if column.is_binary:
        return []  # Any bytes at all are a binary value.
    sentence = f"{column.name} holds {column.cell.expectation}."
    edit = make_bytes_edit(table, column, _UNPRINTABLE_BYTE, row)
    return [Check("bad-cell", _name_subject(table, column), sentence, edit)]


def _list_label_checks(table: TableLayout, column: Column) -> list[Check]:
    """Make the label misstate the column's place, its type and its scaling."""

    def misstate(code: str, keyword: str, text: str) -> Check:
        edit = make_edit("set_column", table.name, column.name, keyword, text)
        return Check.general(code, _name_subject(table, column), edit)

    checks = []
    is_last_column = column is table.columns[-1]
    if column.bits or is_last_column:
        for keyword, start in _choose_wrong_starts(table, column).items():
            checks.append(misstate("column-moved", keyword, str(start)))
    if column.is_binary and not column.bits:
        wrong_type = "MSB_INTEGER" if column.kind == TEXT else "CHARACTER"
        checks.append(misstate("column-type", "DATA_TYPE", wrong_type))
    if column.is_scaled:
        checks.append(misstate("column-scaling", "SCALING_FACTOR", "12345"))
    return checks


def _choose_wrong_starts(table: TableLayout, column: Column) -> dict[str, int]:
    """Return, by keyword, a start that is neither the true one nor that of an erratum."""
    true_values = list_true_keywords(table, column)
    errata = dict(column.label_says)
    starts: dict[str, int] = {}
    for keyword in ("START_BIT", "START_BYTE"):
        if keyword in true_values:
            latest_known_start = max(true_values[keyword], errata.get(keyword, 0))
            starts[keyword] = latest_known_start + 1
    return starts


def _list_range_checks(table: TableLayout, column: Column, row: int) -> list[Check]:
    if not column.range:
        return []
    subject = _name_subject(table, column)
    checks = []
    for end in list_ends(column.range):
        sentence = f"{column.name} is {describe_range(column.range)}."
        at_end = _make_edit_if_found(table, column, find_column_value_at(column, end), row)
        past_end = _make_edit_if_found(table, column, find_column_value_past(column, end), row)
        checks.append(Check.allowed("out-of-range", f"{subject} at {end.side}", at_end))
        checks.append(Check("out-of-range", f"{subject} past {end.side}", sentence, past_end))
    return checks


def _make_edit_if_found(table: TableLayout, column: Column, value: Any, row: int) -> Call | None:
    return None if value is None else make_value_edit(table, column, value, row)


def _list_code_checks(table: TableLayout, column: Column, row: int) -> list[Check]:
    if not column.codes:
        return []
    subject = _name_subject(table, column)
    allowed_values = [value for value, _ in column.codes]
    choices = " or ".join(quote(value) for value in allowed_values)
    wrong_edit = _make_edit_avoiding(table, column, allowed_values, row)
    checks = [Check("not-allowed", subject, f"{column.name} is {choices}.", wrong_edit)]
    for value in allowed_values:
        edit = make_value_edit(table, column, value, row)
        checks.append(Check.allowed("not-allowed", f"{subject} {value}", edit))
    return checks


def _make_edit_avoiding(
    table: TableLayout, column: Column, avoided: list[Any], row: int
) -> Call | None:
    """Return an edit that writes some other value, or None if the cell can hold no other."""
    candidates: Iterable[Any] = _TEXTS_TO_TRY if column.kind == TEXT else _NUMBERS_TO_TRY
    for value in candidates:
        if value in avoided:
            continue
        edit = make_value_edit(table, column, value, row)
        if edit:
            return edit
    return None
