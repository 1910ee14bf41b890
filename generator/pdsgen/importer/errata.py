"""Records where a label contradicts the layout that its table's bytes have."""

from collections.abc import Mapping
from dataclasses import replace

from ..runtime.base import frozen
from ..runtime.label import (
    PLACE_KEYWORDS,
    LabelColumn,
    find_departures,
    normalize_type,
    read_row_bytes,
)
from ..runtime.layout import (
    DELIMITED,
    DELIMITER_NAMES,
    ENDING_NAMES,
    FILL_KEYWORDS,
    FIXED_WIDTH,
    Column,
    Pairs,
    TableLayout,
)
from ..runtime.odl import as_label_text
from . import prose
from .survey import SurveyedTable


@frozen
class Reasons:
    """Why the label is wrong. A spec has these beside each `label_says`, but a layout does not."""

    of_table: str
    by_column: Mapping[str, str]


@frozen
class _Erratum:
    keyword: str
    stated_value: int | float | str
    reason: str


def add_errata(layout: TableLayout, table: SurveyedTable) -> tuple[TableLayout, Reasons]:
    """Set `label_says` in a layout and its columns, and put the columns in the order of the row."""
    stated_columns = {as_label_text(stated.name): stated for stated in table.stated.columns}
    columns = []
    column_reasons = {}
    for column in layout.columns:
        errata = _find_column_errata(layout, column, stated_columns[column.name])
        columns.append(replace(column, label_says=_as_label_says(errata)))
        if errata:
            column_reasons[column.name] = _join_reasons(errata)
    columns.sort(key=lambda column: column.start)

    errata = _find_table_errata(layout, table)
    layout = replace(layout, columns=tuple(columns), label_says=_as_label_says(errata))
    table_reason = f"{_join_reasons(errata)} {_explain_miscounts(layout)}".strip()
    return layout, Reasons(table_reason, column_reasons)


def _explain_miscounts(layout: TableLayout) -> str:
    if layout.rows_off_by:
        return prose.TRUE_ROW_COUNT
    return prose.TRUE_START if layout.miscounts else ""


def _as_label_says(errata: list[_Erratum]) -> Pairs:
    return tuple((erratum.keyword, erratum.stated_value) for erratum in errata)


def _join_reasons(errata: list[_Erratum]) -> str:
    distinct_reasons = dict.fromkeys(erratum.reason for erratum in errata)
    return " ".join(distinct_reasons)


def _find_column_errata(layout: TableLayout, column: Column, stated: LabelColumn) -> list[_Erratum]:
    errata = []
    departures = find_departures(layout, column, stated, layout.prefix_bytes)
    for keyword, (value, _true_value) in departures.items():
        stated_value = value if isinstance(value, int | float) else as_label_text(str(value))
        errata.append(_Erratum(keyword, stated_value, _explain_departure(column, keyword)))
    return errata


def _explain_departure(column: Column, keyword: str) -> str:
    if keyword in PLACE_KEYWORDS:
        return prose.TRUE_PLACE.format(start=column.start, end=column.end)
    if keyword in FILL_KEYWORDS:
        return prose.IMPOSSIBLE_FILL
    if keyword == "FORMAT":
        return prose.TRUE_FORMAT.format(format=column.format)
    return prose.TRUE_KIND.format(noun=column.cell.kind.noun)


def _find_table_errata(layout: TableLayout, table: SurveyedTable) -> list[_Erratum]:
    if layout.encoding == DELIMITED:
        checks = [_check_delimiter]
    else:
        checks = [_check_interchange_format, _check_row_bytes, _check_column_count]
    outcomes = [check(layout, table) for check in checks]
    return [erratum for erratum in outcomes if erratum]


def _check_delimiter(layout: TableLayout, table: SurveyedTable) -> _Erratum | None:
    stated_name = "NONE"
    if statement := table.stated.statements.get("FIELD_DELIMITER"):
        # A label may give the character itself in place of its name.
        character = statement.raw.strip("\"'")
        stated_name = DELIMITER_NAMES.get(character, normalize_type(statement.text))
    true_name = DELIMITER_NAMES[layout.delimiter]
    if stated_name == true_name:
        return None
    reason = prose.TRUE_DELIMITER.format(delimiter=true_name)
    return _Erratum("FIELD_DELIMITER", stated_name, reason)


def _check_interchange_format(layout: TableLayout, table: SurveyedTable) -> _Erratum | None:
    statement = table.stated.statements.get("INTERCHANGE_FORMAT")
    stated = statement.text.upper() if statement else ""
    if stated not in ("ASCII", "BINARY") or stated == layout.encoding.interchange_format:
        return None
    reason = prose.ROWS_ARE_TEXT if layout.encoding.is_text else prose.ROWS_ARE_BINARY
    return _Erratum("INTERCHANGE_FORMAT", stated, reason)


def _check_row_bytes(layout: TableLayout, table: SurveyedTable) -> _Erratum | None:
    stated_length = read_row_bytes(table.stated.statements)  # with any prefix and suffix
    if not stated_length or stated_length == layout.row_bytes:
        return None
    stated_row_bytes = stated_length - layout.uncounted_bytes
    if stated_row_bytes <= 0:
        return None

    line_ending = ENDING_NAMES[layout.line_ending]
    reason = prose.TRUE_ROW_BYTES.format(row_bytes=layout.row_bytes, line_ending=line_ending)
    with_erratum = replace(layout, label_says=(("ROW_BYTES", stated_row_bytes),))
    if with_erratum.lost_returns:
        reason += " " + prose.LOST_RETURNS
    return _Erratum("ROW_BYTES", stated_row_bytes, reason)


def _check_column_count(layout: TableLayout, table: SurveyedTable) -> _Erratum | None:
    stated_count = table.stated_count("COLUMNS")
    true_count = len(layout.columns)
    if not stated_count or stated_count == true_count:
        return None
    # Labels have more than one way to count items, bit columns and the columns of containers.
    has_object_per_column = len(table.block.blocks) == true_count
    has_items = any(column.items for column in layout.columns)
    if layout.encoding != FIXED_WIDTH or has_items or not has_object_per_column:
        return None
    return _Erratum("COLUMNS", stated_count, prose.TRUE_COLUMN_COUNT.format(count=true_count))
