"""The checks of a table's rows as a whole: their number, their length, and the rules among them."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ...runtime.label import list_table_keywords
from ...runtime.layout import Column, Layout, TableLayout
from ...runtime.rows import encode_missing
from ...spec.model import Revision
from ..literals import Call
from .edits import choose_edited_row, make_bytes_edit, make_edit, make_value_edit
from .model import Check

_TOO_LONG_FOR_A_TEST = 1000
"""A row of so many characters is not spelled out in a test."""


def _overstate_row_count(revision: Revision, table: TableLayout) -> int:
    excess = 2 if table.rows_off_by == 1 else 1  # which the erratum must not excuse
    return len(revision.sample.rows[table.name]) + excess


def list_table_checks(revision: Revision, table: TableLayout) -> list[Check]:
    overstate_rows = make_edit("set_rows", table.name, _overstate_row_count(revision, table))
    checks = [Check.general("row-count", table.name, overstate_rows)]
    if table.lines_of_samples:
        checks += _list_sample_checks(table)
    row = choose_edited_row(revision, table)
    if table.encoding.has_fixed_places:
        checks += _list_row_length_checks(revision.layout, table, row)
        checks += _list_gap_checks(table, row)
    else:
        checks += _list_field_count_checks(table, row)
    return checks


def _list_sample_checks(table: TableLayout) -> list[Check]:
    """Make an object of LINES and LINE_SAMPLES misstate its size, its type and its scaling."""

    def misstate(code: str, keyword: str, text: str) -> Check:
        edit = make_edit("set_table", table.name, keyword, text)
        return Check.general(code, f"{table.name} {keyword}", edit)

    sample = table.sample
    stated = list_table_keywords(table, rows=None)  # with the errata, which must not excuse these
    too_many_samples = max(stated["LINE_SAMPLES"], sample.items or 1) + 1
    too_many_bits = max(stated["SAMPLE_BITS"], 8 * sample.cell.width) * 2
    checks = [
        misstate("column-moved", "LINE_SAMPLES", str(too_many_samples)),
        misstate("column-moved", "SAMPLE_BITS", str(too_many_bits)),
        misstate("column-type", "SAMPLE_TYPE", "CHARACTER"),
    ]
    if sample.is_scaled:
        checks.append(misstate("column-scaling", "SCALING_FACTOR", "12345"))
    return checks


def _list_row_length_checks(layout: Layout, table: TableLayout, row: int) -> list[Check]:
    edit = None
    can_shorten_a_row = table.line_ending and table.row_width > 1
    if can_shorten_a_row and _is_last_in_its_file(layout, table):
        first_byte = 1
        byte_count = 1
        edit = make_edit("delete_bytes", table.name, row, first_byte, byte_count)
    sentence = f"A row of {table.name} is {table.row_bytes} bytes."
    return [Check("row-length", table.name, sentence, edit)]


def _is_last_in_its_file(layout: Layout, table: TableLayout) -> bool:
    tables_in_file = [other for other in layout.tables if other.file_suffix == table.file_suffix]
    return table is tables_in_file[-1]


def _list_gap_checks(table: TableLayout, row: int) -> list[Check]:
    """Change the first byte outside the cells that must be as in the table's template."""
    for offset, is_fixed in enumerate(table.fixed_gap_mask):
        if is_fixed:
            wrong_text = "y" if table.template[offset] == "x" else "x"
            edit = make_edit("set_bytes", table.name, row, offset + 1, wrong_text)
            return [Check.general("bad-gap", table.name, edit)]
    return []


def _list_field_count_checks(table: TableLayout, row: int) -> list[Check]:
    too_many_fields = ["1"] * (table.field_count + 1)
    text = table.delimiter.join(too_many_fields)
    edit = None
    if len(text) < _TOO_LONG_FOR_A_TEST:
        edit = make_edit("set_row", table.name, row, text)
    sentence = f"A row of {table.name} has {table.field_count} fields."
    return [Check("row-length", table.name, sentence, edit)]


def list_dimension_checks(revision: Revision) -> list[Check]:
    """Make the label give one more row to a table than a shared dimension allows."""
    sentences = {}
    for dimension in revision.layout.dimensions:
        if dimension.one_row_table:
            sentences[dimension.one_row_table] = f"{dimension.one_row_table} has one row."
        for name in dimension.rows[1:]:
            sentences[name] = f"{name} has as many rows as {dimension.rows[0]}."

    checks = []
    for name, sentence in sentences.items():
        table = revision.layout.table(name)
        edit = make_edit("set_rows", name, _overstate_row_count(revision, table))
        checks.append(Check("dimension-size", name, sentence, edit))
    return checks


def list_row_rule_checks(revision: Revision, table: TableLayout) -> list[Check]:
    """Break each of the table's rules in the first column that the rule names."""
    checks = []
    for rule in table.rules:
        code, break_rule = _BREACHES[rule.kind]
        column = table.by_name[rule.columns[0]]
        sample_values = revision.sample.columns[table.name][column.attribute]
        edit = break_rule(table, column, sample_values) if len(sample_values) > 1 else None
        checks.append(Check(code, f"{table.name} {column.name}", f"{rule}.", edit))
    return checks


def _repeat_first_value(table: TableLayout, column: Column, values: list[Any]) -> Call | None:
    """Write the first row's value in the second row too."""
    return make_value_edit(table, column, values[0], row=2)


def _delay_last_value(table: TableLayout, column: Column, values: list[Any]) -> Call | None:
    a_day_late = values[-1] + np.timedelta64(1, "D")
    return make_value_edit(table, column, a_day_late, row=len(values))


def _remove_one_value(table: TableLayout, column: Column, values: list[Any]) -> Call | None:
    missing_cell = encode_missing(column)
    if not missing_cell:
        return None
    rows_with_values = [row for row, value in enumerate(values, start=1) if value is not None]
    return make_bytes_edit(table, column, missing_cell, row=rows_with_values[0])


_BreakRule = Callable[[TableLayout, Column, list[Any]], Call | None]

_BREACHES: dict[str, tuple[str, _BreakRule]] = {
    "increasing": ("not-increasing", _repeat_first_value),
    "cadence": ("cadence", _delay_last_value),
    "filled_together": ("partly-filled", _remove_one_value),
}
"""For each kind of rule, the code of its finding and the edit that earns it."""
