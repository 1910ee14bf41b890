"""A table and its columns as a label states them, once they are flat."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...base import frozen
from ...odl import Block, Statement
from ..statements import read_count, read_text

ROW_OBJECTS = ("COLUMN", "FIELD", "CONTAINER")
"""The objects of which a row is made."""

SAMPLES_ROLE = "table of samples"
"""The role of an object of LINES and LINE_SAMPLES, which is a table and its column at once."""


class LabelColumn(NamedTuple):
    """A column as the label places it. Its attributes mean what those of a layout's `Column` do.

    It is a tuple because those are quick to make.
    """

    name: str
    block: Block
    start: int | None
    """Its first byte, counted from 1 after any row prefix."""
    width: int | None
    """The bytes of one cell."""
    items: int | None = None
    item_offset: int | None = None
    groups: tuple[int, int] | None = None
    """The number of groups that its items come in, and the bytes from one group to the next."""
    format: str | None = None
    """Only a binary cell has one here."""
    bits: tuple[int, int] | None = None
    """The first and the last bit of a bit column."""
    bit_offset: int | None = None
    mask: int | None = None
    parent: Block | None = None
    """The COLUMN around a BIT_COLUMN."""
    is_opaque: bool = False
    """Whether its type is one that cannot be read, so that it stands for its bytes."""
    is_sample: bool = False
    """Whether it stands for the samples in an object of LINES and LINE_SAMPLES."""

    @property
    def end(self) -> int:
        """The last byte of its last cell. What the label does not state counts as 0."""
        group_count, group_offset = self.groups or (1, 0)
        items_in_a_group = (self.items or 1) // group_count
        item_offset = self.item_offset or 0
        last_group_start = (self.start or 0) + (group_count - 1) * group_offset
        last_cell_start = last_group_start + (items_in_a_group - 1) * item_offset
        return last_cell_start + (self.width or 0) - 1

    def repeat(self, count: int, step: int) -> list["LabelColumn"]:
        """Make the columns NAME_1, NAME_2 and so on, each `step` bytes after the one before."""
        columns = []
        for index in range(count):
            start = self.start + index * step if self.start else self.start
            columns.append(self._replace(name=f"{self.name}_{index + 1}", start=start))
        return columns


class LabelPart(NamedTuple):
    """A table's object, or an object within it."""

    role: str
    """What it is, such as "container". It is `SAMPLES_ROLE`, or a key of `HEEDED`."""
    block: Block
    members: Sequence[Statement | Block]
    """What it holds, with the contents of its format files."""


@frozen
class LabelTable:
    statements: Mapping[str, Statement]
    """The table's own statements, with those of its format files."""
    columns: tuple[LabelColumn, ...]
    absent: tuple[Statement, ...]
    """The pointers to format files that were not found."""
    is_binary: bool
    enclosing_parts: tuple[LabelPart, ...]
    """The table itself, its containers, and each column that is divided into bit columns."""

    @property
    def lines_of_samples(self) -> bool:
        """Whether the label describes it as LINES of LINE_SAMPLES."""
        return self.enclosing_parts[0].role == SAMPLES_ROLE


def read_column_name(block: Block) -> str:
    return read_text(block.statements.get("NAME")) or "UNNAMED"


def sort_by_field(columns: tuple[LabelColumn, ...]) -> list[LabelColumn]:
    """Put columns in the order of a delimited row.

    That is by FIELD_NUMBER if all have one, or else by START_BYTE, or else as the label has them.
    """
    if all(_read_field_number(column) is not None for column in columns):
        return sorted(columns, key=lambda column: _read_field_number(column) or 0)
    if all(column.start is not None for column in columns):
        return sorted(columns, key=lambda column: column.start or 0)
    return list(columns)


def _read_field_number(column: LabelColumn) -> int | None:
    return read_count(column.block.statements.get("FIELD_NUMBER"))
