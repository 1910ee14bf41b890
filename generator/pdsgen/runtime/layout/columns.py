"""One column of a table in one revision: where its cells lie, and what their values mean."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np

from ..base import Array, ComparedByFields, limits
from .binary import BinaryCell
from .cells import Cell, Exponent, Kind
from .formats import parse_format
from .kinds import REAL, TEXT

FILL_KEYWORDS = (
    "MISSING_CONSTANT",
    "INVALID_CONSTANT",
    "NULL_CONSTANT",
    "UNKNOWN_CONSTANT",
    "NOT_APPLICABLE_CONSTANT",
)
"""The keywords by which a label may state a column's fills."""

FILL_ROLES = ("missing", "invalid", "null", "unknown", "not_applicable")
"""What a fill may stand for. Each role has the keyword at the same place in `FILL_KEYWORDS`."""

Pairs = tuple[tuple[str, Any], ...]
"""Names with their values. It stands in for a dict, which frozen data cannot hold."""

Range = tuple[float | None, float | None]
"""The least and the greatest value that is allowed. None sets no bound."""


@dataclass(frozen=True, eq=False, repr=False)
class UnitFactor(ComparedByFields):
    """A value times `factor`, plus `offset`, is the same quantity in `unit`."""

    unit: str
    factor: float = 1
    offset: float = 0
    undecided_in: str | None = None
    """The revision in which a calibration came or went, if the spec does not say what carries over.

    No value can be converted across that revision.
    """


@dataclass(frozen=True, eq=False, repr=False)
class Column(ComparedByFields):
    """A column's place in the row and the meaning of its cells."""

    name: str
    attribute: str
    start: int
    """Its first byte, counted from 1 and with any row prefix."""
    format: str
    width: int | None = None
    """The bytes of a cell, where they are more than the format's."""
    items: int | None = None
    """The number of values in each row, if it is an array column."""
    item_offset: int | None = None
    """The bytes from the start of one item to the next, if they are not packed together."""
    unit: str | None = None
    fills: tuple[Any, ...] = ()
    """The stored values that stand for a missing value."""
    missing: tuple[str, ...] = ()
    """Words that stand for a missing value; the empty word is a blank cell."""
    range: Range | None = None
    scale: float = 1
    offset: float = 0
    """A value is the stored one times `scale`, plus this."""
    loose: bool = False
    """Whether any spelling of the kind is read, rather than the format's alone."""
    quoted: bool = False
    exponent: Exponent = "c"
    label_says: Pairs = ()
    """The errata of this revision: keywords that its labels state wrongly, with those values."""
    description: str = ""
    conversion: UnitFactor | None = None
    """This takes a value to the unit of an earlier revision, where that unit is another."""
    codes: tuple[tuple[Any, str], ...] = ()
    """A flag lists here each value that it may have, with the name of that value."""
    label_said: Pairs = ()
    """Errata of earlier revisions. A label that repeats one is read, but no new label does."""
    bits: tuple[int, int] | None = None
    """A bit column has this first and last bit of its bytes, from 1 at the most significant."""
    part_of: str | None = None
    """Labels give this name to the bytes of a bit column as a whole."""
    bit_offset: int | None = None
    """The bits from one item to the next, if the items of a bit column share their bytes."""
    mask: int | None = None
    """The bits of a binary integer that count, if some do not."""
    groups: tuple[int, int] | None = None
    """The number of groups that its items come in, and the bytes from one group to the next."""
    field: int | None = None
    """Its place among the columns of a delimited table, counted from 1."""
    adjoins: bool = False
    """Whether undescribed bytes beside it hold another value, whose digits are no part of it."""
    impossible_times: Literal["carry", "missing"] | None = None
    """What a time such as 24:00 or 12:00:60 reads as, if it is not to be a bad cell."""
    fill_roles: tuple[str, ...] = ()
    """What each fill stands for, if not the roles of `FILL_ROLES` in their order."""
    carry_over: Literal["stored_numbers", "values"] | None = None
    """What keeps its meaning in this revision's change. `conversion` has what follows from it."""
    recode: Pairs = ()
    """The names of old codes, with what they become in this revision."""
    earlier_recodes: tuple[Pairs, ...] = ()
    """The `recode` of each earlier revision that has one, oldest first."""

    @property
    def recode_steps(self) -> tuple[Pairs, ...]:
        """Every `recode` up to this revision, oldest first."""
        return (*self.earlier_recodes, self.recode) if self.recode else self.earlier_recodes

    @property
    def fills_by_role(self) -> dict[str, Any]:
        return dict(zip(self.fill_roles or FILL_ROLES, self.fills, strict=False))

    @cached_property
    def cell(self) -> Cell:
        return parse_format(
            self.format,
            self.width,
            self.bits,
            self.mask,
            loose=self.loose,
            quoted=self.quoted,
            exponent=self.exponent,
        )

    @cached_property
    def is_binary(self) -> bool:
        return isinstance(self.cell, BinaryCell)

    @cached_property
    def dtype(self) -> np.dtype[Any]:
        """The type of its values, once they are scaled."""
        if self.kind == TEXT:
            # NumPy silently cuts a text that is too long for its array. With one spare character,
            # such a text is still too long for its cell, so a write refuses it.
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
        if self.field:
            return max(2 * self.cell.width, limits.FIELD_BYTES)
        return self.cell.width

    def item_cell(self, item: int) -> Cell:
        """Give the cell of one item. Only the items of a bit column differ from one another."""
        if self.bit_offset:
            return self.cell.shifted(item * self.bit_offset)
        return self.cell

    @property
    def item_step(self) -> int:
        """The bytes from the start of one item to the start of the next."""
        if self.bit_offset:
            return 0  # all the items lie in the same bytes
        return self.item_offset or self.cell.width

    @cached_property
    def spans(self) -> tuple[slice, ...]:
        """The bytes of each of its cells within a row."""
        group_count, group_step = self.groups or (1, 0)
        items_in_group = (self.items or 1) // group_count
        item_step = self.item_step
        spans = []
        for group in range(group_count):
            group_start = self.start - 1 + group * group_step
            for item in range(items_in_group):
                start = group_start + item * item_step
                spans.append(slice(start, start + self.cell.width))
        return tuple(spans)

    @cached_property
    def offsets(self) -> Array:
        """Where each of its cells starts within a row, counted from 0."""
        return np.array([span.start for span in self.spans], np.int64)

    @property
    def end(self) -> int:
        """Its last byte, counted from 1."""
        return int(self.spans[-1].stop)

    @cached_property
    def is_scaled(self) -> bool:
        return self.scale != 1 or self.offset != 0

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
