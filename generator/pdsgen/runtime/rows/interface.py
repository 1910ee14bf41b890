"""What goes in and out of every encoding of rows."""

import sys
from collections.abc import Mapping, Sequence
from dataclasses import field

from ..base import Array, Finding, Mask, Window, frozen
from ..layout import TableLayout

ALL_ROWS = sys.maxsize
"""As the size of a chunk, it asks for a whole table at once."""

_BLOCK_BYTES = 4_000_000


def rows_per_block(row_bytes: int) -> int:
    """Say how many rows to work on at once, where the caller does not need them all together."""
    return _BLOCK_BYTES // row_bytes + 1


@frozen
class Place:
    """Where a label puts a table, and what it says of its rows."""

    file: str
    start: int
    end: int
    rows: int | None
    row_bytes: int | None
    record_bytes: int | None = None
    header_rows: int = 0
    """The number of header lines that the label's ROWS counts, and that `rows` does not."""


@frozen
class TableBytes:
    """A table as it lies in a file."""

    layout: TableLayout
    revision: str
    place: Place
    window: Window
    location: str
    """How messages name the file."""
    fingerprint: bytes = b""
    """Identifies these bytes, so that a table can tell whether its rows were read from them."""

    def read(self, start: int, count: int) -> bytes:
        """Read so many bytes from an offset in the file, or fewer if the table ends first."""
        return bytes(self.window(start, min(count, self.place.end - start)))


@frozen
class Chunk:
    """Some decoded rows. A table's last chunk has no rows, and brings its final findings."""

    arrays: Mapping[str, Array]
    numbers: Sequence[int]
    """The number of each row in the file, from 1."""
    findings: Sequence[Finding] = ()
    """All that was noticed in the table up to here."""
    damaged: Mapping[str, Mask] = field(default_factory=dict)
    """By column name, the rows in which the column could not be read."""
    leap_seconds: Mapping[str, list[int]] = field(default_factory=dict)
    """By column name, the indices of the times that lie within a leap second."""
    impossible_times: Sequence[int] = ()
    """The indices of the rows that hold a time such as 24:14."""


@frozen
class Splice:
    """New bytes for a stretch of a file."""

    start: int
    stop: int
    content: bytes | memoryview


@frozen
class Rewrite:
    """How the file of a table that was read must change, and what is lost by that."""

    splice: Splice | None
    """None if the file stays as it is."""
    drops_damage: bool = False
    """Whether the new rows no longer show that some were damaged or cut off."""
    unrecognised: Sequence[int] = ()
    """The numbers of the new rows that may really be edited ones.

    They are listed only if a stored row is gone that held more than its values, such as a leap
    second, because that is then lost.
    """
