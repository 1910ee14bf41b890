"""What framing starts from, a table's bytes and its label, and what it finds: the table's rows."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice

import numpy as np

from ...runtime.base import Bytes, Mask, frozen, identify_foreign_file, limits
from ...runtime.label import LabelTable, read_count, read_row_bytes
from ...runtime.layout import Encoding
from ...runtime.rows import LINE_END
from .delimited_rows import DelimitedRows, join_rows
from .lines import Lines
from .table_text import TableText

MOST_HEADER_LINES = 40
_HEAD_BYTES = 1024  # enough to tell what kind of file it is


@frozen
class Frame:
    """A table's rows, and how they are stored."""

    encoding: Encoding
    rows: Bytes
    """The rows without their line ends. It is empty for a delimited table."""
    ending: str
    header: tuple[str, ...] = ()
    """The lines of text that the file has before the rows."""
    delimiter: str = ""
    delimited_rows: DelimitedRows | None = None
    rows_count_header: bool = False
    """Whether the label's ROWS counts the header lines."""
    guessed_lines: int = 0
    """How many lines were taken as a header although the label points at them."""

    @property
    def row_count(self) -> int:
        return len(self.delimited_rows.lines if self.delimited_rows else self.rows)

    @property
    def row_width(self) -> int:
        return int(self.rows.shape[1])

    def copy_first_rows(self, count: int) -> list[bytes]:
        if self.delimited_rows:
            return list(self.delimited_rows.lines[:count])
        return [row.tobytes() for row in self.rows[:count]]

    def with_rows_of(self, frames: Sequence[Frame]) -> Frame:
        """Return this frame with the rows of all the frames, of which it is one."""
        if self.delimited_rows:
            tables = [frame.delimited_rows for frame in frames if frame.delimited_rows]
            return replace(self, delimited_rows=join_rows(tables))
        matrices = [frame.rows for frame in frames if len(frame.rows)]
        if len(matrices) <= 1:
            return self
        return replace(self, rows=np.concatenate(matrices))


@frozen
class UnframedTable:
    """A table whose rows are yet to be found. Each property is worked out when first asked for."""

    data: bytes
    """The file, up to where the table must end."""
    as_text: TableText
    label: LabelTable
    rows_off_by: int = 0
    """The number of rows that the label's ROWS is known to give in error."""

    @property
    def start(self) -> int:
        return self.as_text.start

    @property
    def stated_rows(self) -> int | None:
        rows = read_count(self.label.statements.get("ROWS"))
        return None if rows is None else rows - self.rows_off_by

    @property
    def stated_row_bytes(self) -> int | None:
        return read_row_bytes(self.label.statements)

    @property
    def text(self) -> memoryview:
        return self.as_text.content

    @cached_property
    def first_line_end(self) -> re.Match[bytes] | None:
        return LINE_END.match(self.text, int(self.as_text.lines.stops[0]))

    @property
    def first_ending(self) -> str:
        """The text of the first line end, or nothing if there is none."""
        return self.first_line_end.group().decode() if self.first_line_end else ""

    @cached_property
    def lines(self) -> Lines:
        """The lines of `text`. Raises ValueError if one that is not blank is too long for a row."""
        lines = self.as_text.lines
        too_long = lines[lines.lengths > limits.ROW_BYTES]
        too_long = too_long[~too_long.find_blank()]
        if len(too_long):
            place = self.start + int(too_long.starts[0]) + 1
            raise ValueError(
                f"the line at byte {place} is longer than the limit of {limits.ROW_BYTES} bytes"
            )
        return lines

    @property
    def is_blank(self) -> Mask:
        return self.as_text.is_blank

    def refuse_foreign_file(self) -> None:
        if description := identify_foreign_file(bytes(self.text[:_HEAD_BYTES])):
            raise ValueError(f"the file is {description}")

    def make_header(self, titles: Lines) -> tuple[str, ...]:
        """Make a header of any titles, or else of the lines that the pointer passes over."""
        if len(titles):
            return _spell_header(titles)
        *lines, _rest = LINE_END.split(self.data[: self.start], maxsplit=MOST_HEADER_LINES + 1)
        return _spell_header(lines)


def _spell_header(lines: Iterable[bytes]) -> tuple[str, ...]:
    """Return the lines as printable text, or nothing if they are too many for a header."""
    first_lines = list(islice(lines, MOST_HEADER_LINES + 1))
    if len(first_lines) > MOST_HEADER_LINES:
        return ()
    return tuple(re.sub(rb"[^\t -~]", b"?", line).decode() for line in first_lines)


def make_no_rows(width: int) -> Bytes:
    return np.empty((0, width), np.uint8)
