"""A table's rows in one revision, as plain data."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from ..base import Array, ComparedByFields
from .columns import Column, Pairs
from .encodings import ANY_BYTE, BINARY, DELIMITED, FIXED_WIDTH, Encoding

ENDING_NAMES = {"\r\n": "CRLF", "\n": "LF", "\r": "CR", "\r\r\n": "CRCRLF", "": "no line end"}
DELIMITER_NAMES = {",": "COMMA", ";": "SEMICOLON", "\t": "TAB", "|": "VERTICAL_BAR", " ": "SPACE"}


@dataclass(frozen=True, eq=False, repr=False)
class Rule(ComparedByFields):
    """A condition on a table's rows."""

    kind: Literal["increasing", "cadence", "filled_together"]
    columns: tuple[str, ...]
    keyword: str | None = None
    """The label keyword that gives the time between rows, for a cadence."""
    seconds: float = 1
    """The seconds in one unit of the keyword."""

    def __str__(self) -> str:
        if self.kind == "increasing":
            return f"{self.columns[0]} rises from row to row"
        if self.kind == "cadence":
            return f"{self.columns[0]} steps by the label's {self.keyword}"
        return f"{', '.join(self.columns)} are missing together"


@dataclass(frozen=True, eq=False, repr=False)
class TableLayout(ComparedByFields):
    """A table's rows, and what its label object says of them."""

    name: str
    attribute: str
    file_suffix: str
    line_ending: str
    columns: tuple[Column, ...]
    row_width: int
    """The bytes of a row before its line end."""
    gaps: tuple[tuple[int, str], ...] = ()
    """The first byte and the text of each stretch outside the cells that is not all blanks."""
    prefix_bytes: int = 0
    suffix_bytes: int | None = None
    """The bytes before the line end that the label counts as a row suffix, if it counts any."""
    header: tuple[str, ...] = ()
    """The lines that stand before the first row."""
    rules: tuple[Rule, ...] = ()
    keywords: Pairs = ()
    """Further keywords of its label object, with their values."""
    column_keywords: tuple[str, ...] = ()
    """The keywords of each column's object in new labels, if not the standard ones."""
    label_says: Pairs = ()
    """The errata of this revision: keywords that its labels state wrongly, with those values."""
    description: str = ""
    is_binary: bool = False
    delimiter: str = ""
    """What separates the fields, if they have no fixed places. A blank means any run of blanks."""
    rows_count_header: bool = False
    """Whether labels point to the header lines, and count them in ROWS."""
    ignored: tuple[str, ...] = ()
    """Columns that labels list, and that are not read."""
    is_listed: bool = True
    """Whether labels list its columns. If not, they need not have its object or pointer either."""
    pointer: str | None = None
    """The name by which labels point to it, if that is not its own."""
    harmless_keywords: tuple[str, ...] = ()
    """Keywords of its objects that pdsgen does not know, and that the spec vouches for."""
    rows_off_by: int = 0
    """An erratum: labels may give so many more ROWS than there are."""
    pointer_off_by: int = 0
    """An erratum: the number in a label's pointer may be too high by so much."""
    pointer_unit: str | None = None
    """An erratum: that number may count "bytes" or "records", whatever unit it is given."""
    lines_of_samples: bool = False
    """Whether labels describe it as LINES of LINE_SAMPLES, and not by columns."""

    @property
    def rows_keyword(self) -> str:
        """The keyword by which labels count its rows."""
        return "LINES" if self.lines_of_samples else "ROWS"

    @cached_property
    def sample(self) -> Column:
        """The column that a label of LINES and LINE_SAMPLES describes.

        Such a label knows nothing of bit columns, but only of the integer that they share.
        """
        first = self.columns[0]
        if not first.bits:
            return first
        byte_order, _, _ = first.format.partition("_")
        whole = Column(
            name=first.part_of or first.name,
            attribute=self.attribute,
            start=first.start,
            format=f"{byte_order}_UNSIGNED_INTEGER*{first.cell.width}",
            items=first.items,
        )
        for column in self.columns:
            whole = replace(
                whole,
                label_says=whole.label_says + column.label_says,
                label_said=whole.label_said + column.label_said,
            )
        return whole

    @property
    def miscounts(self) -> dict[str, int | str]:
        """The errata that it has in ROWS and in its pointer, by their keys in a spec."""
        errata: dict[str, int | str | None] = {
            "rows_off_by": self.rows_off_by,
            "pointer_off_by": self.pointer_off_by,
            "pointer_unit": self.pointer_unit,
        }
        return {key: value for key, value in errata.items() if value}

    @property
    def row_bytes(self) -> int:
        """The length of a row with its line end.

        In a delimited table it is the most that a new row takes, apart from quotation marks.
        """
        return self.row_width + len(self.line_ending)

    @property
    def stated_row_bytes(self) -> int:
        """The length of a whole row as labels give it, erratum and all."""
        stated: int | None = dict(self.label_says).get("ROW_BYTES")
        if stated is None:
            return self.row_bytes
        return stated + self.uncounted_bytes

    @property
    def encoding(self) -> Encoding:
        if self.is_binary:
            return BINARY
        return DELIMITED if self.delimiter else FIXED_WIDTH

    @cached_property
    def field_count(self) -> int:
        return sum(column.items or 1 for column in self.columns)

    @cached_property
    def field_indices(self) -> dict[str, Array]:
        """The place of each item among a delimited row's fields, from 0, by column name."""
        indices = {}
        first_field = 0
        for column in self.columns:
            next_field = first_field + (column.items or 1)
            indices[column.name] = np.arange(first_field, next_field, dtype=np.int64)
            first_field = next_field
        return indices

    def columns_named(self, names: Collection[str] | None) -> Sequence[Column]:
        """Pick these columns, in the order of the row. None stands for all."""
        if names is None:
            return self.columns
        return [column for column in self.columns if column.name in names]

    @property
    def lost_returns(self) -> bool:
        """Whether labels count a carriage return that rows do not have."""
        return self.line_ending == "\n" and self.stated_row_bytes == self.row_bytes + 1

    @property
    def uncounted_bytes(self) -> int:
        """The bytes of a row that ROW_BYTES leaves out."""
        if self.suffix_bytes is None:
            return self.prefix_bytes
        return self.prefix_bytes + self.suffix_bytes + len(self.line_ending)

    @cached_property
    def by_name(self) -> dict[str, Column]:
        return {column.name: column for column in self.columns}

    @cached_property
    def by_attribute(self) -> dict[str, Column]:
        """The columns by attribute, which outlasts a renaming and so pairs up two revisions."""
        return {column.attribute: column for column in self.columns}

    def supplies(self, column: Column) -> bool:
        """Say whether this table has every value that a column of another revision needs."""
        counterpart = self.by_attribute.get(column.attribute)
        return counterpart is not None and counterpart.items == column.items

    @cached_property
    def template(self) -> str:
        """A row without its line end, with every cell blank."""
        row = [self.encoding.usual_gap] * self.row_width
        for first_byte, text in self.gaps:
            offset = first_byte - 1
            row[offset : offset + len(text)] = text
        return "".join(row)

    @cached_property
    def fixed_gap_mask(self) -> bytes:
        """A row with all bits set in the bytes that must be as in `template`, and no others."""
        mask = bytearray(self.row_width)
        for gap in self.gap_spans:
            for offset in range(gap.start, gap.stop):
                if self.template[offset] != ANY_BYTE:
                    mask[offset] = 0xFF
        return bytes(mask)

    @cached_property
    def gap_spans(self) -> tuple[slice, ...]:
        """The stretches of a row before, between and after its cells."""
        cell_bounds: set[tuple[int, int]] = set()  # a set, because bit columns share their bytes
        for column in self.columns:
            cell_bounds.update((span.start, span.stop) for span in column.spans)
        gaps = []
        gap_start = 0
        for cell_start, cell_stop in sorted(cell_bounds):
            if gap_start < cell_start:
                gaps.append(slice(gap_start, cell_start))
            gap_start = cell_stop
        if gap_start < self.row_width:
            gaps.append(slice(gap_start, self.row_width))
        return tuple(gaps)


def merge_columns(tables: Iterable[TableLayout]) -> dict[str, Column]:
    """Gather by name the columns of a table's revisions, each from the first that has it."""
    by_attribute: dict[str, Column] = {}
    for table in tables:
        for column in table.columns:
            by_attribute.setdefault(column.attribute, column)
    return {column.name: column for column in by_attribute.values()}
