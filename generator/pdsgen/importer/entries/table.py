"""The entry of a table, with those of its columns."""

from collections.abc import Sequence

from ...runtime.label import NO_VALUE, to_json_value
from ...runtime.layout import DELIMITED, TEXT, Column, TableLayout
from ...spec.column_keys import PLAIN_KEYS
from ...spec.identifiers import snake_case
from ..tables import ImportedTable
from .encodings import RowDescriber, choose_describer
from .entry import Entry, drop_absent, make_erratum_entry


def make_table_entry(table: ImportedTable, main_suffix: str) -> Entry:
    """Give the keys of a table and of its columns.

    `main_suffix` is that of the main table's file. Only a table in another file names its own.
    """
    layout = table.layout
    describer = choose_describer(layout)
    defaults = _ColumnDefaults(layout)

    entry = _describe_names(layout, main_suffix)
    entry |= describer.describe_encoding()
    if layout.lines_of_samples:
        entry["lines_of_samples"] = True
    if layout.header:
        entry["header"] = list(layout.header)
    if layout.rows_count_header:
        entry["rows_count_header"] = True
    if layout.ignored:
        entry["ignored_columns"] = list(layout.ignored)
    entry |= describer.describe_gaps()
    entry |= defaults.describe()
    if layout.keywords:
        entry["keywords"] = dict(layout.keywords)
    if layout.harmless_keywords:
        entry["harmless_keywords"] = list(layout.harmless_keywords)
    if layout.label_says or layout.miscounts:
        entry["erratum"] = _describe_erratum(layout, table.reasons.of_table)
    entry["columns"] = _make_column_entries(table, describer, defaults)
    return entry


def _describe_names(layout: TableLayout, main_suffix: str) -> Entry:
    entry = {}
    if layout.description:
        entry["description"] = layout.description
    if layout.attribute not in ("table", snake_case(layout.name)):
        entry["attribute"] = layout.attribute
    if layout.file_suffix != main_suffix:
        entry["file"] = layout.file_suffix
    if layout.pointer is not None:
        entry["pointer"] = layout.pointer
    return entry


def _describe_erratum(layout: TableLayout, reason: str) -> Entry:
    if layout.label_says:
        return layout.miscounts | make_erratum_entry(layout.label_says, reason)
    return layout.miscounts | {"reason": reason}


class _ColumnDefaults:
    """The `loose` and `missing` that a table gives once, so that most columns need not."""

    def __init__(self, layout: TableLayout) -> None:
        self._is_delimited = layout.encoding == DELIMITED
        columns = [column for column in layout.columns if _takes_defaults(column)]
        loose_columns = [column for column in columns if column.loose]
        self.loose = len(loose_columns) > len(columns) / 2
        self.missing = self._choose_missing_words(columns)

    def _choose_missing_words(self, columns: Sequence[Column]) -> tuple[str, ...]:
        if self._is_delimited:
            # All fields have the same words, to which a few add their own.
            return min((column.missing for column in columns), key=len, default=())
        return NO_VALUE if any("N/A" in column.missing for column in columns) else ()

    def describe(self) -> Entry:
        entry: Entry = {}
        if self.loose and not self._is_delimited:  # fields are loose without saying so
            entry["loose"] = True
        if self.missing:
            entry["missing"] = list(self.missing)
        return entry


def _takes_defaults(column: Column) -> bool:
    """Say whether a column holds numbers or times that are spelled out."""
    return column.cell.kind != TEXT and not column.is_binary


def _make_column_entries(
    table: ImportedTable, describer: RowDescriber, defaults: _ColumnDefaults
) -> list[Entry]:
    entries = []
    for column, place in zip(table.layout.columns, describer.describe_places(), strict=True):
        entry = _describe_spelling(column, defaults) | _describe_meaning(column, defaults) | place
        if column.label_says:
            reason = table.reasons.by_column[column.name]
            entry["erratum"] = make_erratum_entry(column.label_says, reason)
        entries.append(drop_absent(entry))
    return entries


def _describe_spelling(column: Column, defaults: _ColumnDefaults) -> Entry:
    """Give a column's names, and how its cells are written."""
    entry: Entry = {"name": column.name}
    if column.attribute != snake_case(column.name):
        entry["attribute"] = column.attribute
    if column.description:
        entry["description"] = column.description
    entry["format"] = column.format
    entry["width"] = column.width
    if column.exponent != "c":
        entry["exponent"] = column.exponent
    if _takes_defaults(column) and column.loose != defaults.loose:
        entry["loose"] = column.loose
    if column.quoted:
        entry["quoted"] = True
    return entry


def _describe_meaning(column: Column, defaults: _ColumnDefaults) -> Entry:
    """Give what a column's stored values stand for."""
    entry: Entry = {"unit": column.unit}
    if column.fills:
        fills = [to_json_value(fill) for fill in column.fills]
        entry["fill"] = fills[0] if len(fills) == 1 else fills
    if _takes_defaults(column) and column.missing != defaults.missing:
        entry["missing"] = list(column.missing)
    if column.scale != 1:
        entry["scale"] = column.scale
    if column.offset:
        entry["offset"] = column.offset
    for key in PLAIN_KEYS:
        entry[key.name] = key.dump(column)
    return entry
