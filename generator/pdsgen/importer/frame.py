"""What framing starts from, a table's bytes and its label, and what it finds: the table's rows."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

import numpy as np

from ..runtime.base import Bytes, Mask, identify_foreign_file, limits
from ..runtime.label import LabelTable, read_count, read_row_bytes
from ..runtime.rows import LINE_END
from .delimited_rows import DelimitedRows
from .lines import Lines, find_lines

MOST_HEADER_LINES = 40
END_PADDING = b"\0\x1a"
"""What record padding and DOS leave at the end of a file."""


@dataclass(frozen=True)
class Frame:
    rows: Bytes
    """Without their line ends."""
    ending: str
    header: tuple[str, ...] = ()
    """The lines of text that the file has before the rows."""
    is_binary: bool = False
    delimiter: str = ""
    delimited_rows: DelimitedRows | None = None
    """The rows of a delimited table, which has no `rows`."""
    counts_header: bool = False
    """Whether the label's ROWS counts the header lines."""
    guessed_lines: int = 0
    """How many lines were taken as a header although the label points at them."""

    @property
    def row_count(self) -> int:
        return len(self.delimited_rows.lines if self.delimited_rows else self.rows)


@dataclass(frozen=True)
class UnframedTable:
    """A table whose rows are yet to be found. Each fact is worked out when first asked for."""

    data: bytes
    """The file, up to where the table must end."""
    start: int
    label: LabelTable

    @property
    def stated_rows(self) -> int | None:
        return read_count(self.label.statements.get("ROWS"))

    @property
    def stated_row_bytes(self) -> int | None:
        return read_row_bytes(self.label.statements)

    @cached_property
    def text(self) -> bytes:
        """The table's bytes, without a byte-order mark or padding at the end."""
        return self.data[self.start :].removeprefix(codecs.BOM_UTF8).rstrip(END_PADDING)

    @cached_property
    def first_line_end(self) -> re.Match[bytes] | None:
        # `find` is many times as fast as a pattern, in a file that has no line ends.
        places = [place for byte in b"\r\n" if (place := self.text.find(byte)) >= 0]
        return LINE_END.match(self.text, min(places)) if places else None

    @cached_property
    def lines(self) -> Lines:
        """Those of `text`. Raises ValueError if one that is not blank is longer than any row."""
        lines = find_lines(self.text)
        too_long = lines[lines.lengths > limits.ROW_BYTES]
        too_long = too_long[~too_long.find_blank()]
        if len(too_long):
            place = self.start + int(too_long.starts[0]) + 1
            raise ValueError(
                f"the line at byte {place} is longer than the limit of {limits.ROW_BYTES} bytes"
            )
        return lines

    @cached_property
    def is_blank(self) -> Mask:
        """For each of `lines`, whether it is blank."""
        return self.lines.find_blank()

    def refuse_foreign_file(self) -> None:
        if kind := identify_foreign_file(self.text):
            raise ValueError(f"the file is {kind}")

    def header_before_start(self) -> tuple[str, ...]:
        """The whole lines that the label's pointer passes over."""
        *lines, _rest = LINE_END.split(self.data[: self.start], maxsplit=MOST_HEADER_LINES + 1)
        return make_header(lines)


def make_header(lines: Iterable[bytes]) -> tuple[str, ...]:
    """The lines as printable text, or nothing if they are too many for a header."""
    first_lines = list(islice(lines, MOST_HEADER_LINES + 1))
    if len(first_lines) > MOST_HEADER_LINES:
        return ()
    return tuple(re.sub(rb"[^\t -~]", b"?", line).decode() for line in first_lines)


def no_rows(width: int) -> Bytes:
    return np.empty((0, width), np.uint8)
