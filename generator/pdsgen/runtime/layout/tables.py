"""A table's rows and columns in one revision, as plain data."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np

from ..base import Array, limits
from .binary import BinaryCell
from .cells import Cell, Exponent, Kind
from .encodings import ANY_BYTE, BINARY, DELIMITED, FIXED_WIDTH, Encoding
from .formats import parse_format
from .kinds import REAL, TEXT

ENDING_NAMES = {"\r\n": "CRLF", "\n": "LF", "\r": "CR", "\r\r\n": "CRCRLF", "": "no line end"}

FILL_KEYWORDS = (
    "MISSING_CONSTANT",
    "INVALID_CONSTANT",
    "NULL_CONSTANT",
    "UNKNOWN_CONSTANT",
    "NOT_APPLICABLE_CONSTANT",
)
Pairs = tuple[tuple[str, Any], ...]
Range = tuple[float | None, float | None]
DELIMITER_NAMES = {",": "COMMA", ";": "SEMICOLON", "\t": "TAB", "|": "VERTICAL_BAR", " ": "SPACE"}


@dataclass(frozen=True)
class UnitFactor:
    """A value times `factor`, plus `offset`, is the same quantity in `unit`."""

    unit: str
    factor: float = 1
    offset: float = 0


@dataclass(frozen=True)
class Column:
    """A column's place in the row and the meaning of its cells."""

    name: str
    attribute: str
    start: int
    """Its first byte, counted from 1 and with any row prefix."""
    format: str
    width: int | None = None
    """The bytes of a cell, where they are more than the format's."""
    items: int | None = None
    item_offset: int | None = None
    unit: str | None = None
    fills: tuple[Any, ...] = ()
    missing: tuple[str, ...] = ()
    """Words that stand for a missing value; the empty word is a blank cell."""
    range: Range | None = None
    scale: float = 1
    offset: float = 0
    loose: bool = False
    quoted: bool = False
    exponent: Exponent = "c"
    label_says: Pairs = ()
    """What labels state in error."""
    description: str = ""
    conversion: UnitFactor | None = None
    """To the unit of an earlier revision, where that is another."""
    codes: tuple[tuple[Any, str], ...] = ()
    """Of a flag: each value that it may have, and the name of that value."""
    label_said: Pairs = ()
    """Errata of earlier revisions. A label that repeats one is read, but no new label does."""
    bits: tuple[int, int] | None = None
    """Of a bit column: its first and last bit within its bytes, from 1 at the most significant."""
    part_of: str | None = None
    """Of a bit column: the name that labels give its bytes as a whole."""
    bit_offset: int | None = None
    """Of a bit column whose items share their bytes: the bits from one item to the next."""
    mask: int | None = None
    groups: tuple[int, int] | None = None
    """Where its items come in groups: how many there are, and the bytes from one to the next."""
    field: int | None = None
    """In a delimited table: its place among the columns, from 1."""
    adjoins: bool = False
    """Whether undescribed bytes beside it are another field, so that digits there are not its own.
    """
    impossible_times: Literal["carry", "missing"] | None = None
    """What a time such as 24:00 or 12:00:60 reads as, if it is not to be a bad cell."""

    @cached_property
    def cell(self) -> Cell:
        options = {"loose": self.loose, "quoted": self.quoted, "exponent": self.exponent}
        return parse_format(self.format, self.width, self.bits, self.mask, **options)

    @cached_property
    def is_binary(self) -> bool:
        return isinstance(self.cell, BinaryCell)

    @cached_property
    def dtype(self) -> np.dtype[Any]:
        """The type of its values, once they are scaled."""
        if self.kind == TEXT:
            # NumPy cuts text that is assigned to fit. With one spare character, a write sees that.
            return np.dtype(f"U{self.cell.room + 1}")
        return np.dtype(np.float64) if self.is_scaled else self.cell.dtype

    @cached_property
    def stored_dtype(self) -> np.dtype[Any]:
        """The type of its values before they are scaled."""
        return self.cell.dtype if self.is_scaled else self.dtype

    def shape_for(self, rows: int) -> tuple[int, ...]:
        """Give the shape of its array in a table of so many rows."""
        return (rows, self.items) if self.items else (rows,)

    @cached_property
    def longest_cell(self) -> int:
        """The most bytes of a cell that are read. A delimited field may outgrow its format."""
        width = self.cell.width
        return max(2 * width, limits.FIELD_BYTES) if self.field else width

    def item_cell(self, item: int) -> Cell:
        """Give the cell of one item. Only the items of a bit column differ from one another."""
        return self.cell.shifted(item * self.bit_offset) if self.bit_offset else self.cell

    @property
    def item_step(self) -> int:
        return 0 if self.bit_offset else self.item_offset or self.cell.width

    @cached_property
    def spans(self) -> tuple[slice, ...]:
        """The bytes of each of its cells within a row."""
        (count, stride), step, width = self.groups or (1, 0), self.item_step, self.cell.width
        starts = (
            self.start - 1 + stride * group + step * item
            for group in range(count)
            for item in range((self.items or 1) // count)
        )
        return tuple(slice(start, start + width) for start in starts)

    @cached_property
    def offsets(self) -> Array:
        """Where each of its cells starts within a row."""
        return np.array([span.start for span in self.spans], np.int64)

    @property
    def end(self) -> int:
        return int(self.spans[-1].stop)

    @cached_property
    def is_scaled(self) -> bool:
        return (self.scale, self.offset) != (1, 0)

    @cached_property
    def kind(self) -> Kind:
        """The kind of its values, once scaled."""
        return REAL if self.is_scaled else self.cell.kind

    @property
    def can_be_missing(self) -> bool:
        return bool(self.fills or self.missing)

    def interprets_like(self, other: Column) -> bool:
        """Say whether both make the same values of the same stored ones, whatever their formats."""
        return (
            (self.items, self.bit_offset) == (other.items, other.bit_offset)
            and (self.fills, self.missing) == (other.fills, other.missing)
            and (self.scale, self.offset) == (other.scale, other.offset)
            and self.impossible_times == other.impossible_times
        )

    def reads_like(self, other: Column) -> bool:
        """Say whether both make the same values of the same bytes."""
        return self.cell == other.cell and self.interprets_like(other)


@dataclass(frozen=True)
class Rule:
    """A condition on a table's rows."""

    kind: Literal["increasing", "cadence", "filled_together"]
    columns: tuple[str, ...]
    keyword: str | None = None
    seconds: float = 1
    """The seconds in one unit of the keyword."""

    def __str__(self) -> str:
        if self.kind == "increasing":
            return f"{self.columns[0]} rises from row to row"
        if self.kind == "cadence":
            return f"{self.columns[0]} steps by the label's {self.keyword}"
        return f"{', '.join(self.columns)} are missing together"


@dataclass(frozen=True)
class TableLayout:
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
    rules: tuple[Rule, ...] = ()
    keywords: Pairs = ()
    column_keywords: tuple[str, ...] = ()
    label_says: Pairs = ()
    description: str = ""
    is_binary: bool = False
    delimiter: str = ""
    """Between the fields, if they have no fixed places. A blank stands for any run of blanks."""
    rows_count_header: bool = False
    """Whether labels point to the header lines, and count them in ROWS."""
    ignored: tuple[str, ...] = ()
    """Columns that labels list, and that are not read."""
    is_listed: bool = True
    """Whether labels list its columns. If not, they need not have its object or pointer either."""
    pointer: str | None = None
    """The name by which labels point to it, if that is not its own."""

    @property
    def row_bytes(self) -> int:
        """Of a delimited table: the most that a new row takes, apart from quotation marks."""
        return self.row_width + len(self.line_ending)

    @property
    def stated_row_bytes(self) -> int:
        """The length of a whole row as labels give it, erratum and all."""
        stated = dict(self.label_says).get("ROW_BYTES")
        return self.row_bytes if stated is None else stated + self.uncounted_bytes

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
        """By column name, the place of each item among a delimited row's fields, from 0."""
        indices, first = {}, 0
        for column in self.columns:
            indices[column.name] = np.arange(first, first + (column.items or 1), dtype=np.int64)
            first += column.items or 1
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
        suffix = 0 if self.suffix_bytes is None else self.suffix_bytes + len(self.line_ending)
        return self.prefix_bytes + suffix

    @cached_property
    def by_name(self) -> dict[str, Column]:
        return {column.name: column for column in self.columns}

    @cached_property
    def by_attribute(self) -> dict[str, Column]:
        """An attribute stays when a column is renamed, so it pairs the columns of two revisions."""
        return {column.attribute: column for column in self.columns}

    @cached_property
    def template(self) -> str:
        """A row without its line end, with every cell blank."""
        row = [self.encoding.usual_gap] * self.row_width
        for start, text in self.gaps:
            row[start - 1 : start - 1 + len(text)] = text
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
        cells = sorted({(span.start, span.stop) for each in self.columns for span in each.spans})
        edges = [0, *(edge for cell in cells for edge in cell), self.row_width]
        return tuple(slice(a, b) for a, b in zip(edges[::2], edges[1::2], strict=True) if a < b)


def merge_columns(tables: Iterable[TableLayout]) -> dict[str, Column]:
    """The columns that a table has in any of these forms, each as the first form has it."""
    known: dict[str, Column] = {}
    for table in tables:
        for column in table.columns:
            known.setdefault(column.attribute, column)
    return {column.name: column for column in known.values()}
