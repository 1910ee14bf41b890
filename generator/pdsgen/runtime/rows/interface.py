"""What goes in and out of every encoding of rows."""

import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..base import Array, Finding, Mask, Window
from ..layout import TableLayout

ALL_ROWS = sys.maxsize
"""As the size of a chunk, it asks for a whole table at once."""

_BLOCK_BYTES = 4_000_000


def block_rows(row_bytes: int) -> int:
    """Say how many rows to work on at once, where the caller does not need them all together."""
    return _BLOCK_BYTES // row_bytes + 1


@dataclass(frozen=True)
class Place:
    """Where a label puts a table, and what it says of its rows."""

    file: str
    start: int
    end: int
    rows: int | None
    row_bytes: int | None
    record_bytes: int | None = None
    header_rows: int = 0
    """The header lines that the label's ROWS counts, and that `rows` does not."""


@dataclass(frozen=True)
class TableBytes:
    """A table as it lies in a file."""

    layout: TableLayout
    revision: str
    place: Place
    window: Window
    location: str
    """How messages name the file."""
    key: bytes = b""
    """That of the `Origin` of the rows that were read from it."""


@dataclass(frozen=True)
class Chunk:
    """Some decoded rows. A table's last chunk has none, and so can have all of its findings."""

    arrays: Mapping[str, Array]
    numbers: Sequence[int]
    """Of the rows in the file, from 1."""
    findings: Sequence[Finding] = ()
    """All that was noticed in the table up to here."""
    damaged: Mapping[str, Mask] = field(default_factory=dict)
    """The rows in which a column could not be read, for the columns that have any."""
    leaps: Mapping[str, list[int]] = field(default_factory=dict)
    """The indices of the times that lie within a leap second, by column."""

    def damaged_in(self, column: str) -> Mask:
        return self.damaged.get(column, np.zeros(len(self.numbers), bool))


def whole_columns(
    layout: TableLayout, chunks: Sequence[Chunk]
) -> tuple[dict[str, Array], dict[str, Mask]]:
    """Each column's values and its damaged rows, over all the chunks.

    With no chunks, no columns.
    """
    names = layout.by_name if chunks else ()
    return (
        {name: np.concatenate([each.arrays[name] for each in chunks]) for name in names},
        {name: np.concatenate([each.damaged_in(name) for each in chunks]) for name in names},
    )


@dataclass(frozen=True)
class Splice:
    """New bytes for a stretch of a file."""

    start: int
    stop: int
    content: bytes | memoryview
