"""Cuts a delimited table into stretches of whole lines, and checks what lies at its ends."""

import codecs
import re
from collections.abc import Iterator

import numpy as np

from ...base import FILLER, Finding, frozen, identify_foreign_file, limits, make_finding
from ..bulk import PART_BYTES, count_lines, find_line_ends
from ..interface import TableBytes

_UP_TO_LAST_LF = re.compile(rb"(?s).*\n")
_UP_TO_LAST_CR = re.compile(rb"(?s).*\r(?=..)")  # a later CR may be the start of CR CR LF
_UP_TO_LAST_TEXT = re.compile(rb"(?s).*[^%s]" % re.escape(FILLER))
_END_OF_FILE_PADDING = b"\0\x1a"
_ROW_PADDING = re.compile(rb"(?<!\0)\0++(?=[\r\n])")
_LEAST_PADDED_LINES = 2
_HEAD_BYTES = 1024  # enough to tell what kind of file it is


@frozen
class Stretch:
    """Some whole lines of a file."""

    offset: int
    content: bytes | memoryview
    line_count: int


class LineCutter:
    """Gives a table's lines in stretches. Afterwards, it says what is wrong with the whole."""

    def __init__(self, table: TableBytes) -> None:
        self._table = table
        self._refusal: Finding | None = None
        """Why the lines ended early, if they did."""
        self._is_last_row_ended = True
        self._has_padded_rows = False

    def blocks(self, most_lines: int) -> Iterator[list[Stretch]]:
        """Yield runs of stretches that have at most so many lines together."""
        block: list[Stretch] = []
        line_count = 0
        for long_stretch in self.stretches():
            for stretch in _shorten(long_stretch, most_lines):
                if line_count + stretch.line_count > most_lines:
                    yield block
                    block = []
                    line_count = 0
                block.append(stretch)
                line_count += stretch.line_count
        if block:
            yield block

    def stretches(self) -> Iterator[Stretch]:
        position, end = self._table.place.start, self._table.place.end
        head = self._table.read(position, _HEAD_BYTES)
        if file_type := identify_foreign_file(head):
            detail = f"not a table: this is {file_type}"
            self._refusal = make_finding("row-length", self._table.location, detail)
            return
        if head.startswith(codecs.BOM_UTF8):
            position += len(codecs.BOM_UTF8)
        while content := self._read_lines(position):
            offset = position
            position += len(content)
            if position == end:
                content = bytes(content).rstrip(_END_OF_FILE_PADDING)
            if blanked := blank_out_padding(content):
                content = blanked
                self._has_padded_rows = True
            self._note_ending(content)
            yield Stretch(offset, content, count_lines(content))

    def _read_lines(self, position: int) -> bytes | memoryview:
        """Read a part of the table, or more if its first line is longer than that."""
        bytes_left = self._table.place.end - position
        for size in (PART_BYTES, limits.ROW_BYTES + len(b"\r\n")):
            content = self._table.window(position, min(size, bytes_left))
            if size >= bytes_left:
                return content
            if lines := _UP_TO_LAST_LF.match(content) or _UP_TO_LAST_CR.match(content):
                return content[: lines.end()]
        limit = limits.ROW_BYTES
        detail = f"the line at byte {position + 1} is longer than the limit of {limit} bytes"
        self._refusal = make_finding("limit", self._table.location, detail)
        return b""

    def _note_ending(self, content: bytes | memoryview) -> None:
        if text := _UP_TO_LAST_TEXT.match(content):
            after_text = bytes(content[text.end() :])
            self._is_last_row_ended = b"\n" in after_text or b"\r" in after_text

    def findings(self, row_count: int) -> list[Finding]:
        """`row_count` is the number of lines that were not blank."""
        location = self._table.location
        stated_rows = self._table.place.rows
        findings = []
        if self._refusal:
            findings.append(self._refusal)
        elif stated_rows not in (None, row_count):
            found = f"{row_count} rows"
            expected = f"the label's ROWS = {stated_rows}"
            findings.append(make_finding("row-count", location, found=found, expected=expected))
        if not self._is_last_row_ended:
            detail = "the last row has no line end; if the file was cut short, so is its last field"
            findings.append(make_finding("unended-row", location, detail, row=row_count))
        if self._has_padded_rows:
            findings.append(make_finding("stray-bytes", location, "rows are padded with NULs"))
        return findings


def blank_out_padding(content: bytes | memoryview) -> bytes | None:
    """Put blanks for the NULs that pad rows before their line ends, or return None if none do.

    NULs are padding only if most lines have them. In a few lines, they may have replaced digits.
    """
    has_nul = np.frombuffer(content, np.uint8).min(initial=1) == 0
    if not has_nul:
        return None
    blanked, padded_lines = _ROW_PADDING.subn(lambda nuls: b" " * len(nuls.group()), bytes(content))
    return blanked if padded_lines >= max(count_lines(content) / 2, _LEAST_PADDED_LINES) else None


def _shorten(stretch: Stretch, most_lines: int) -> Iterator[Stretch]:
    """Cut a stretch into ones of at most so many lines."""
    if stretch.line_count <= most_lines:
        yield stretch
        return
    line_ends = find_line_ends(stretch.content)
    start = 0
    for first_line in range(0, len(line_ends), most_lines):
        piece_ends = line_ends[first_line : first_line + most_lines]
        stop = int(piece_ends[-1]) + 1
        yield Stretch(stretch.offset + start, stretch.content[start:stop], len(piece_ends))
        start = stop
