"""What a label says of a table, and what is checked, for each encoding of its rows.

To add an encoding, write its class and list it in `LABEL_RULES`.
"""

from collections.abc import Mapping
from typing import Any, ClassVar

from ..base import Finding, make_finding, quote
from ..layout import (
    BINARY,
    DELIMITED,
    DELIMITER_NAMES,
    FIXED_WIDTH,
    TEXT,
    Column,
    Encoding,
    TableLayout,
)
from ..odl import Block, Statement
from .comparison import Departure
from .data_types import normalize_type
from .flattening import LabelColumn, LabelTable, sort_by_field
from .places import (
    find_byte_departures,
    find_structure_departures,
    is_plainly_in_place,
    list_bit_keywords,
    list_byte_keywords,
    locate_bits,
)
from .statements import make_finding_at, read_count


class LabelRules:
    """How a label describes the tables of one encoding. The defaults suit rows of one length."""

    required_counts: ClassVar[tuple[str, ...]] = ("ROWS", "ROW_BYTES")
    """The counts that a table's object must have."""
    essential_keywords: ClassVar[tuple[str, ...]] = ()
    """What a new column's object always has, beyond what it has in every encoding."""
    has_column_numbers: ClassVar[bool] = False
    """Whether a new column's object can have a COLUMN_NUMBER."""

    def list_table_keywords(self, table: TableLayout, rows: int | None) -> dict[str, Any]:
        """Return the keywords of a new table object that derive from the layout, in order."""
        keywords: dict[str, Any] = {
            # Bit columns that share their bytes stand in one COLUMN.
            "COLUMNS": len({column.start for column in table.columns}),
            "INTERCHANGE_FORMAT": table.encoding.interchange_format,
            "ROW_BYTES": table.row_bytes - table.uncounted_bytes,
            "ROWS": rows,
        }
        if table.prefix_bytes:
            keywords["ROW_PREFIX_BYTES"] = table.prefix_bytes
        if table.suffix_bytes is not None:
            keywords["ROW_SUFFIX_BYTES"] = table.uncounted_bytes - table.prefix_bytes
        return keywords | dict(table.label_says)

    def list_cell_keywords(self, table: TableLayout, column: Column) -> dict[str, Any]:
        """Return the keywords that give the type, the place and the format of a column's cells."""
        cell = column.cell
        if column.bits:
            bit_type = "MSB_UNSIGNED_INTEGER" if "UNSIGNED" in cell.format else "MSB_INTEGER"
            keywords = {"BIT_DATA_TYPE": bit_type, **list_bit_keywords(column, column.bits)}
        else:
            keywords = {"DATA_TYPE": cell.data_type, **list_byte_keywords(table, column)}
        if column.mask:
            keywords["BIT_MASK"] = column.mask
        if cell.label_format and not column.bits:
            keywords["FORMAT"] = cell.label_format
        return keywords

    def check_keywords(
        self, table: TableLayout, block: Block, statements: Mapping[str, Statement]
    ) -> list[Finding]:
        """Check the keywords of a table's object that matter only in this encoding."""
        return []

    def number_fields(self, described: LabelTable) -> dict[str, int]:
        """Return each stated column's place among the fields, by name, if rows have fields."""
        return {}

    def locate_column(self, column: Column) -> range:
        """Give the part of a row that a column's first cell takes. Here it is counted in bits."""
        return locate_bits(column.start, column.cell.width, column.bits)

    def locate_stated_column(
        self, stated: LabelColumn, stated_prefix: int, stated_field: int | None
    ) -> range | None:
        """Do as `locate_column` does for a label's column. Return None if it is given no place."""
        if not stated.start or not stated.width:
            return None
        return locate_bits(stated_prefix + stated.start, stated.width, stated.bits)

    def find_place_departures(
        self,
        table: TableLayout,
        column: Column,
        stated: LabelColumn,
        stated_prefix: int,
        stated_field: int | None,
    ) -> dict[str, Departure]:
        """Compare where a label puts a column with where the spec does."""
        if is_plainly_in_place(column, stated, stated_prefix):
            return {}
        departures = find_byte_departures(table, column, stated, stated_prefix)
        return departures | find_structure_departures(column, stated)


class _FixedWidthRules(LabelRules):
    has_column_numbers = True

    def check_keywords(
        self, table: TableLayout, block: Block, statements: Mapping[str, Statement]
    ) -> list[Finding]:
        """Check COLUMNS."""
        statement = statements.get("COLUMNS")
        if statement is None:
            return []
        true_count = len(table.columns)
        erratum_count = dict(table.label_says).get("COLUMNS", true_count)
        if read_count(statement) in (true_count, erratum_count):
            return []
        # Labels count containers and items in several ways, so only a plain table is checked.
        has_only_columns = [member.name for member in block.blocks] == ["COLUMN"] * true_count
        if not has_only_columns or any(column.items for column in table.columns):
            return []
        stated = quote(statement.value)
        expected = f"{true_count} columns"
        return [make_finding_at(statement, "mismatch", found=stated, expected=expected)]


class _BinaryRules(LabelRules):
    essential_keywords = ("DATA_TYPE",)


class _DelimitedRules(LabelRules):
    required_counts = ("ROWS",)

    def list_table_keywords(self, table: TableLayout, rows: int | None) -> dict[str, Any]:
        longest_row = table.row_bytes
        for column in table.columns:
            if column.kind == TEXT:
                # Any text may need quotation marks around it, and a second for each within it.
                most_quotation_marks = len('""') + column.cell.width
                items = column.items or 1
                longest_row += items * most_quotation_marks
        return {
            "ROWS": rows,
            "ROW_BYTES": longest_row,
            "FIELDS": len(table.columns),
            "FIELD_DELIMITER": DELIMITER_NAMES[table.delimiter],
        }

    def list_cell_keywords(self, table: TableLayout, column: Column) -> dict[str, Any]:
        """Give the column a number in place of its offsets."""
        keywords = super().list_cell_keywords(table, column)
        keywords.pop("START_BYTE", None)
        keywords.pop("ITEM_OFFSET", None)
        keywords["FIELD_NUMBER"] = column.field
        return keywords

    def check_keywords(
        self, table: TableLayout, block: Block, statements: Mapping[str, Statement]
    ) -> list[Finding]:
        """Check FIELD_DELIMITER."""
        true_name = DELIMITER_NAMES.get(table.delimiter)
        if not table.is_listed or true_name is None:
            return []
        stated = _read_delimiter_name(statements.get("FIELD_DELIMITER"))
        if stated == true_name:
            return []
        shown = quote(stated) if stated else "no FIELD_DELIMITER"
        erratum = dict(table.label_says).get("FIELD_DELIMITER")
        if erratum == (stated or "NONE"):
            detail = (
                f"the label gives {shown}, a known defect; the fields are parted by {true_name}"
            )
            return [make_finding("erratum", block.file, detail, line=block.line)]
        finding = make_finding(
            "column-differs", block.file, found=shown, expected=true_name, line=block.line
        )
        return [finding]

    def number_fields(self, described: LabelTable) -> dict[str, int]:
        in_order = sort_by_field(described.columns)
        return {column.name: number for number, column in enumerate(in_order, start=1)}

    def locate_column(self, column: Column) -> range:
        """Count in fields, as their bytes vary from row to row."""
        assert column.field is not None
        return range(column.field, column.field + 1)

    def locate_stated_column(
        self, stated: LabelColumn, stated_prefix: int, stated_field: int | None
    ) -> range | None:
        return range(stated_field, stated_field + 1) if stated_field else None

    def find_place_departures(
        self,
        table: TableLayout,
        column: Column,
        stated: LabelColumn,
        stated_prefix: int,
        stated_field: int | None,
    ) -> dict[str, Departure]:
        departures = {}
        stated_items = stated.items or 1
        true_items = column.items or 1
        if stated_items != true_items:
            departures["ITEMS"] = Departure(stated_items, true_items)
        if stated_field and stated_field != column.field:
            departures["FIELD_NUMBER"] = Departure(stated_field, column.field)
        return departures


def _read_delimiter_name(statement: Statement | None) -> str | None:
    """Return a name such as COMMA, whether the label gives that or the character itself."""
    if statement is None:
        return None
    character = statement.raw.strip("\"'")
    return DELIMITER_NAMES.get(character, normalize_type(statement.text))


LABEL_RULES: dict[Encoding, LabelRules] = {
    FIXED_WIDTH: _FixedWidthRules(),
    BINARY: _BinaryRules(),
    DELIMITED: _DelimitedRules(),
}
