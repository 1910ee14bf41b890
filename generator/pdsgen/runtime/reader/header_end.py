"""Finds where a table starts if its header has another length than its pointer allows for.

A pointer that counts bytes goes wrong when the header before it is respelled, as when a spreadsheet
program turns `A, B` into `"A","B"`. Following it could cut digits off the first value.
"""

import re

from ..base import FILLER
from ..label import skip_lines
from ..layout import TableLayout
from ..rows import LINE_END
from .data_file import DataFile

_INSIGNIFICANT = re.compile(r"""[^!-~]|["'_?#]""")  # a spec has ? for a byte that is not ASCII
_MOST_ADDED_BYTES = 65536
"""A header that has grown by more than this was not merely respelled."""


def squeeze_line(table: TableLayout, line: str) -> str:
    """Spell a line without what changes no meaning, such as blanks, case and quotation marks."""
    return _INSIGNIFICANT.sub("", line).upper().rstrip(table.delimiter)


def find_respelled_header_end(table: TableLayout, data: DataFile, offset: int) -> int | None:
    """Find the end of a header that is the spec's but for its spelling, and so misses `offset`.

    The header is sought where it would begin if it had the spec's length.
    """
    header_bytes = sum(len(line) + len(table.line_ending) for line in table.header)
    start = offset - header_bytes
    if not table.header or not 0 <= start < data.size:
        return None
    end = skip_lines(data.window, start, len(table.header), data.size)
    if end == offset or end > min(data.size, offset + _MOST_ADDED_BYTES):
        return None
    stored = bytes(data.window(start, end - start))
    stored_lines = [line.decode("latin-1") for line in LINE_END.split(stored)[:-1]]
    squeezed = [squeeze_line(table, line) for line in stored_lines]
    return end if squeezed == [squeeze_line(table, line) for line in table.header] else None


def cuts_text(data: DataFile, offset: int) -> bool:
    """Say whether an offset has text on both sides of it, with no blank or line end between."""
    if not 0 < offset < data.size:
        return False
    return not any(byte in FILLER for byte in bytes(data.window(offset - 1, 2)))
