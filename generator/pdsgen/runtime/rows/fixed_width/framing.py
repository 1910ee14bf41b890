"""Finds how the rows of a text table begin and end, from its first bytes."""

import re

from ...base import FILLER, frozen
from ..interface import TableBytes

LINE_END = re.compile(rb"\r{0,2}\n|\r")
"""Matches any line end. A file that was converted twice has CR CR LF."""

_BLANKS_AND_LINE_END = re.compile(rb" +(?:%s)" % LINE_END.pattern)
_STRAY_HEAD = re.compile(rb"\xef\xbb\xbf|\0+")  # a byte-order mark, or padding
_HEAD_BYTES = 1024  # enough to tell what kind of file it is


@frozen
class Framing:
    head: bytes
    """The first bytes at which the label points."""
    start: int
    """The offset of row 1, after any stray bytes."""
    ending: str
    """The line end, with any blanks that come before it in every row."""


def find_framing(table: TableBytes) -> Framing:
    start = table.place.start
    if not table.layout.encoding.is_text:
        return Framing(head=b"", start=start, ending="")
    head = table.read(start, _HEAD_BYTES)
    stray = _STRAY_HEAD.match(head)
    if stray and head.strip(FILLER):
        start += stray.end()
    return Framing(head, start, _find_ending(table, start))


def _find_ending(table: TableBytes, start: int) -> str:
    """Find the line end: just after the row, or after blanks there, or else anywhere near."""
    layout = table.layout
    # A few rows' worth, in case the first line is blank or far too long.
    first_rows = table.read(start, 4 * layout.row_width + 64)
    if in_place := LINE_END.match(first_rows, layout.row_width):
        return in_place[0].decode()
    if not layout.line_ending:
        return ""
    if with_blanks := _find_trailing_blanks(table, start, first_rows):
        return with_blanks.decode()
    if elsewhere := LINE_END.search(first_rows.lstrip(b"\r\n")):
        return elsewhere[0].decode()
    return layout.line_ending


def _find_trailing_blanks(table: TableBytes, start: int, first_rows: bytes) -> bytes | None:
    """Return the blanks and the line end after the first row, if the second row has them too."""
    width = table.layout.row_width
    ending = _BLANKS_AND_LINE_END.match(first_rows, width)
    if not ending or LINE_END.search(first_rows[:width]):
        return None
    line_bytes = ending.end()
    second_line = table.read(start + line_bytes, line_bytes)
    second_ending = second_line[width:]  # empty if there is only one row
    return ending[0] if second_ending in (ending[0], b"") else None
