"""Delimited lines and their fields, as both paths see them.

The `csv` module gives the text of fields but not their places, and an edit must change one field
and no other byte. So the paths find the places, by the same rules. A field is quoted if a quotation
mark opens it, and within it a doubled mark stands for one. A line end always ends the row. A blank
as the delimiter stands for any run of white space.
"""

from dataclasses import dataclass

import numpy as np

from ...base import Array, Mask

LF = ord("\n")
CR = ord("\r")


@dataclass(frozen=True)
class Fields:
    """The offsets of some lines, and of the fields of those lines that are whole."""

    line_starts: Array
    line_stops: Array
    """The offset of each line's end."""
    counts: Array
    """How many fields each line has, leaving out empty ones after the last that is wanted.

    A blank line has none.
    """
    starts: Array
    """Where the text of each field of each whole line begins, within its blanks and quotes."""
    stops: Array
    is_quoted: Mask

    @property
    def is_whole(self) -> Mask:
        """Which lines have the wanted number of fields."""
        return np.asarray(self.counts == self.starts.shape[1])


def find_line_ends(content: bytes | memoryview) -> Array:
    """Find the last byte of each line end: every LF or, if there is none, every CR.

    A last line that has no end gets the offset at which that end would stand.
    """
    data = np.frombuffer(content, np.uint8)
    ends = np.flatnonzero(data == LF)
    if not len(ends):
        ends = np.flatnonzero(data == CR)
    if len(ends) and ends[-1] == len(data) - 1:
        return ends
    return np.append(ends, len(data))


def count_lines(content: bytes | memoryview) -> int:
    """Count the ends that `find_line_ends` finds, which is quicker than finding them."""
    data = np.frombuffer(content, np.uint8)
    for end in (LF, CR):
        if count := int(np.count_nonzero(data == end)):
            return count if data[-1] == end else count + 1
    return 1


def find_lines(content: bytes | memoryview) -> tuple[Array, Array]:
    """Find where each line starts, and where it stops before its line end."""
    data = np.frombuffer(content, np.uint8)
    stops = find_line_ends(content).astype(np.int64, copy=False)
    starts = np.zeros_like(stops)
    starts[1:] = stops[:-1] + 1
    if len(data):
        for _ in range(2):  # a file that was converted twice ends its lines in CR CR LF
            stops -= (data[stops - 1] == CR) & (stops > starts)
    return starts, stops
