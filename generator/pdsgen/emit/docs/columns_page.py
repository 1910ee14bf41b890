"""The data of the page that describes each table's columns, in all revisions."""

from dataclasses import dataclass
from itertools import pairwise

from ...runtime.layout import NO_CHANGE, Column, find_conversion
from ...spec.column_keys import PLAIN_KEYS, PlainKey
from ...spec.model import Member, Spec
from .. import wording
from ..history import History, Phase, trace_columns
from .phases import Phases, list_phases_to_tell, trace_detail, trace_detail_if_changed
from .pictures import Picture, list_bit_pictures, list_row_pictures
from .ranges import ValueRange, has_physical_ranges, trace_range
from .tables import TableSummary, find_defect, summarise_tables

_MOST_BINARY_ROW_BYTES = 64
"""An example of a binary row is cut short after so many bytes."""


@dataclass
class BitRange:
    first: int
    last: int
    part_of: str | None
    """The name that labels give to the bytes which hold these bits."""


@dataclass
class UsedBits:
    """Which bits of its bytes a column uses. A mask lies within any range."""

    range: BitRange | None = None
    mask: int | None = None


@dataclass
class CellFormat:
    format: str
    item_count: int | None
    is_loose: bool


@dataclass
class PlainKeyDetail:
    """What one of the keys in `spec/column_keys.py` says of a column, in its own words."""

    title: str
    phases: Phases[str]


@dataclass
class ValueConversion:
    """What takes a value from one revision to the next. The factor is None if that is unknown."""

    old_revision: str
    new_revision: str
    factor: float | None = None
    offset: float = 0


@dataclass
class ColumnErratum:
    stated: str
    actual: str
    reason: str


@dataclass
class ColumnEntry:
    """A column's section of the page."""

    newest: Column
    when_present: str
    """The revisions that have the column, in words. It is empty if all do."""
    name: Phases[str]
    description: Phases[str]
    byte_range: Phases[str]
    field: Phases[int | None]
    bits: Phases[UsedBits | None]
    format: Phases[CellFormat]
    unit: Phases[str]
    scaling: Phases[str]
    conversions: list[ValueConversion]
    missing_values: Phases[list[str]]
    plain_keys: list[PlainKeyDetail]
    range: Phases[ValueRange | None]
    erratum: Phases[ColumnErratum | None]


@dataclass
class ColumnSummary:
    """A column's line in the list at the head of its table's section."""

    name: str
    field: int | None
    byte_range: str
    bits: BitRange | None
    format: CellFormat
    unit: str
    scale: float | None
    offset: float | None
    missing_values: list[str]


@dataclass
class TableSection:
    table: TableSummary
    column_summaries: list[ColumnSummary]
    """The columns of the table's newest revision."""
    column_entries: list[ColumnEntry]
    """The columns of all its revisions."""
    has_physical_ranges: bool
    row_pictures: list[Picture]
    bit_pictures: list[Picture]
    example_rows: list[str]


@dataclass
class ColumnsPage:
    sections: list[TableSection]


def gather_columns_page(spec: Spec) -> ColumnsPage:
    return ColumnsPage([_gather_section(spec, table) for table in summarise_tables(spec)])


def _gather_section(spec: Spec, table: TableSummary) -> TableSection:
    table_name = table.layout.name
    histories = trace_columns(spec, table_name)
    return TableSection(
        table=table,
        column_summaries=[_summarise_column(column) for column in table.layout.columns],
        column_entries=[_gather_entry(spec, table_name, history) for history in histories],
        has_physical_ranges=has_physical_ranges(spec, table_name),
        row_pictures=list_row_pictures(table),
        bit_pictures=list_bit_pictures(table.layout),
        example_rows=_list_example_rows(table),
    )


def _summarise_column(column: Column) -> ColumnSummary:
    return ColumnSummary(
        name=column.name,
        field=column.field,
        byte_range=_find_byte_range(column),
        bits=_find_bit_range(column),
        format=_find_cell_format(column),
        unit=column.unit or "",
        scale=column.scale if column.is_scaled else None,
        offset=column.offset if column.is_scaled else None,
        missing_values=wording.list_missing_spellings(column),
    )


def _gather_entry(spec: Spec, table_name: str, history: History[Column]) -> ColumnEntry:
    return ColumnEntry(
        newest=history.newest,
        when_present=history.when_present,
        name=trace_detail_if_changed(history, lambda column: column.name),
        description=trace_detail_if_changed(history, lambda column: column.description),
        byte_range=trace_detail(history, _find_byte_range),
        field=trace_detail(history, lambda column: column.field),
        bits=trace_detail(history, _find_used_bits),
        format=trace_detail(history, _find_cell_format),
        unit=trace_detail(history, lambda column: column.unit or ""),
        scaling=trace_detail(history, wording.describe_scaling),
        conversions=_list_conversions(history),
        missing_values=trace_detail(history, wording.list_missing_spellings),
        plain_keys=[_trace_plain_key(history, key) for key in PLAIN_KEYS],
        range=trace_range(spec, table_name, history),
        erratum=_trace_erratum(spec, table_name, history),
    )


def _trace_plain_key(history: History[Column], key: PlainKey) -> PlainKeyDetail:
    if not key.describes_change:
        return PlainKeyDetail(key.title, trace_detail(history, key.describe))
    phases = []
    for revision, column in reversed(history.versions.items()):
        if text := key.describe(column):
            phases.append(Phase(text, when=f"in {revision}"))
    return PlainKeyDetail(key.title, phases)


def _list_conversions(history: History[Column]) -> list[ValueConversion]:
    conversions = []
    for old_revision, new_revision in pairwise(history.versions):
        found = find_conversion(history.versions[old_revision], history.versions[new_revision])
        if found is None:
            conversions.append(ValueConversion(old_revision, new_revision))
        elif found != NO_CHANGE:
            factor, offset = float(found.factor), float(found.offset)
            conversions.append(ValueConversion(old_revision, new_revision, factor, offset))
    return conversions


def _find_byte_range(column: Column) -> str:
    if column.field:
        return ""  # a field has other bytes in each row
    return wording.describe_byte_range(column)


def _find_cell_format(column: Column) -> CellFormat:
    return CellFormat(column.format, item_count=column.items, is_loose=column.loose)


def _find_bit_range(column: Column) -> BitRange | None:
    if not column.bits:
        return None
    first, last = column.bits
    return BitRange(first, last, column.part_of)


def _find_used_bits(column: Column) -> UsedBits | None:
    if column.bits or column.mask:
        return UsedBits(range=_find_bit_range(column), mask=column.mask)
    return None


def _trace_erratum(
    spec: Spec, table_name: str, history: History[Column]
) -> Phases[ColumnErratum | None]:
    errata: dict[str, ColumnErratum | None] = {}
    for revision_id, column in history.versions.items():
        if column.label_says:
            revision = spec.revision(revision_id)
            defect = find_defect(revision.layout.table(table_name), column)
            reason = revision.reasons[Member(table_name, column.attribute)]
            errata[revision_id] = ColumnErratum(defect.stated, defect.actual, reason)
        else:
            errata[revision_id] = None
    return list_phases_to_tell(history, errata)


def _list_example_rows(table: TableSummary) -> list[str]:
    if table.layout.encoding.is_text:
        return table.sample_rows
    return [_spell_in_hexadecimal(row) for row in table.sample_rows]


def _spell_in_hexadecimal(row: str) -> str:
    content = row.encode("latin-1")
    digits = content[:_MOST_BINARY_ROW_BYTES].hex(" ")
    if len(content) > _MOST_BINARY_ROW_BYTES:
        return f"{digits} ..."
    return digits
