"""Delimited lines and their fields, as both paths see them.

The `csv` module gives the text of fields but not their places, and an edit must change one field
and no other byte. So the paths find the places, by the same rules. A field is quoted if a quotation
mark opens it, and within it a doubled mark stands for one. A line end always ends the row. A blank
as the delimiter stands for any run of white space.
"""

import re

import numpy as np

from ...base import Array, Mask, frozen

LF = ord("\n")
CR = ord("\r")
_ANY_LF = re.compile(b"\n")


@frozen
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


def choose_line_end(content: bytes | memoryview) -> int:
    """Give the last byte of a line end: LF or, if the content has none, CR."""
    return LF if _ANY_LF.search(content) else CR


def find_line_ends(content: bytes | memoryview) -> Array:
    """Find the last byte of each line end, or where it would stand if the last line has none."""
    data = np.frombuffer(content, np.uint8)
    ends = np.flatnonzero(data == choose_line_end(content))
    if len(ends) and ends[-1] == len(data) - 1:
        return ends
    return np.append(ends, len(data))


def count_lines(content: bytes | memoryview) -> int:
    """Count the ends that `find_line_ends` finds, which is quicker than finding them."""
    data = np.frombuffer(content, np.uint8)
    # Whatever the last byte is, it ends one more line.
    return int(np.count_nonzero(data[:-1] == choose_line_end(content))) + 1
