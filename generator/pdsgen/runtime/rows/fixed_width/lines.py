"""Cuts a text table into rows, a block at a time, whatever became of its line ends.

Where every line end is in its place, a block is just a view of the file. A stretch where one is not
is cut line by line, and the lines that have the right length are gathered into a block.
"""

import re
from collections.abc import Iterator

from ...base import FILLER, Bytes, frozen
from ...layout import ANY_BYTE, TableLayout
from ..interface import TableBytes, rows_per_block
from .blocks import RowBlock, as_matrix
from .framing import LINE_END, find_framing
from .line_log import LineLog

_SEARCH_BYTES = 65536  # read at a time, in a search for a line end or for the last text
_FIRST_SEARCH_BYTES = 256  # most files have their last text within so many bytes of their end
_END_OF_FILE_PADDING = b"\0\x1a"


def cut_lines(table: TableBytes, size: int | None) -> Iterator[RowBlock]:
    """Yield the whole rows, at most `size` at a time."""
    return _LineCutter(table).blocks(size)


@frozen
class _Line:
    """The bytes that should be one row. That is several lines, if the layout's row is."""

    offset: int
    text: bytes
    ending: str | None
    """None for the last line of a file that does not end with a line end."""


class _LineCutter:
    def __init__(self, table: TableBytes) -> None:
        framing = find_framing(table)
        self._table = table
        self._width = table.layout.row_width
        self._ending = framing.ending
        self._row_bytes = self._width + len(self._ending)
        self._inner_line_ends = LINE_END.findall(table.layout.template.encode())
        self._log = LineLog(table, framing)
        self._start = framing.start
        self._text_end = _find_end_of_text(table, framing.start)
        self._position = framing.start
        """The offset of the first byte that is still to be cut."""
        self._stop = framing.start
        """The offset after the last whole row."""
        self._has_offsets = True
        """Whether each row lies in the file as the layout has it, line ends within it and all."""

    def blocks(self, size: int | None) -> Iterator[RowBlock]:
        usual_size = rows_per_block(self._row_bytes)
        size = size or usual_size
        while self._has_more_rows():
            content = self._read_rows(size)
            if not content:
                break  # the file shrank while it was read
            matrix = as_matrix(content, self._row_bytes)
            if self._are_line_ends_in_place(matrix):
                yield self._take_regular_rows(matrix)
            elif size > usual_size:
                size = usual_size  # so that only the block around the fault is cut slowly
            else:
                yield from self._take_irregular_rows(size)

        if (padding := self._table.place.end - self._position) > 0:
            self._log.add_stray(f"{padding} blank or padding byte(s) after the last row")
        findings = self._log.final_findings(has_whole_rows=self._stop > self._start)
        yield RowBlock.last(self._width, self._stop, findings)

    @property
    def _rows_due(self) -> int:
        """How many more rows the label promises."""
        return (self._table.place.rows or 0) - self._log.row_count

    def _has_more_rows(self) -> bool:
        """Say whether to go on. Past the rows that the label promises, blank ones are padding."""
        end = self._table.place.end if self._rows_due > 0 else self._text_end
        return self._position < end

    def _read_rows(self, size: int) -> bytes | memoryview:
        text_bytes = self._text_end - self._position
        rows_of_text = (text_bytes + self._row_bytes - 1) // self._row_bytes  # rounded up
        count = min(size, max(self._rows_due, rows_of_text))
        bytes_left = self._table.place.end - self._position
        return self._table.window(self._position, min(count * self._row_bytes, bytes_left))

    def _are_line_ends_in_place(self, matrix: Bytes) -> bool:
        for offset, byte in enumerate(self._ending.encode(), self._width):
            if (matrix[:, offset] != byte).any():
                return False
        return len(matrix) > 0

    def _take_regular_rows(self, matrix: Bytes) -> RowBlock:
        first_number = self._log.row_count + 1
        numbers = range(first_number, first_number + len(matrix))
        offsets = range(self._position, self._position + matrix.size, self._row_bytes)
        self._log.row_count += len(matrix)
        self._position = self._stop = offsets.stop
        return self._make_block(matrix[:, : self._width], numbers, offsets)

    def _take_irregular_rows(self, size: int) -> Iterator[RowBlock]:
        rows, numbers, offsets = [], [], []
        for padded_line in self._read_lines(size * self._row_bytes + _SEARCH_BYTES):
            line = self._strip_nuls(padded_line)
            if (row := self._take_line(line)) is not None:
                rows.append(row)
                numbers.append(self._log.row_count)
                offsets.append(line.offset)
        matrix = as_matrix(b"".join(rows), self._width)
        for first in range(0, len(matrix), size):
            part = slice(first, first + size)
            yield self._make_block(matrix[part], numbers[part], offsets[part])

    def _make_block(
        self, rows: Bytes, numbers: range | list[int], offsets: range | list[int]
    ) -> RowBlock:
        known_offsets = offsets if self._has_offsets else ()
        return RowBlock(rows, numbers, known_offsets, self._stop, self._log.findings_so_far())

    def _read_lines(self, most_bytes: int) -> Iterator[_Line]:
        """Yield the lines within the next so many bytes, and move past each."""
        base = self._position
        content = self._table.read(base, most_bytes)
        is_last = base + len(content) >= self._table.place.end
        while self._position < base + len(content) and self._has_more_rows():
            offset = self._position  # in the file
            start = offset - base  # in the content
            ending = self._find_row_end(content, start)
            # A CR near the end of the content may be the beginning of CR CR LF.
            if ending and (is_last or ending.end() + len(b"\r\n") <= len(content)):
                self._position = base + ending.end()
                yield _Line(offset, content[start : ending.start()], ending[0].decode())
            elif is_last:
                self._position = base + len(content)
                yield _Line(offset, content[start:].rstrip(_END_OF_FILE_PADDING), ending=None)
            else:
                # The line runs past the content. The next read begins with it, unless this one did.
                if start == 0:
                    self._skip_long_line()
                return

    def _find_row_end(self, content: bytes, start: int) -> re.Match[bytes] | None:
        """Find the line end that ends a row. A row of several lines ends with the last of them."""
        ending = LINE_END.search(content, start)
        for _ in self._inner_line_ends:
            if ending:
                ending = LINE_END.search(content, ending.end())
        return ending

    def _skip_long_line(self) -> None:
        start = self._position
        while content := self._table.read(self._position, _SEARCH_BYTES):
            if ending := LINE_END.search(content):
                self._log.add_wrong_length(self._position + ending.start() - start)
                self._position += ending.end()
                return
            self._position += len(content)
        self._log.add_wrong_length(self._position - start)
        self._position = self._table.place.end

    def _strip_nuls(self, line: _Line) -> _Line:
        """Leave out the NUL bytes around a line, if exactly a row lies between them."""
        from_first_byte = line.text.lstrip(b"\0")
        # Where the layout has room for padding, stray bytes could have pushed that out of the row.
        may_end_in_padding = self._table.layout.template.endswith(ANY_BYTE)
        text = from_first_byte if may_end_in_padding else from_first_byte.rstrip(b"\0")
        if text == line.text or len(text) != self._width:
            return line
        self._log.add_stray("NUL bytes between rows")
        nuls_before = len(line.text) - len(from_first_byte)
        return _Line(line.offset + nuls_before, text, line.ending)

    def _take_line(self, line: _Line) -> bytes | None:
        """Return the line as a row, or else note why it is none."""
        text = self._restore_inner_line_ends(line.text)
        blanks = self._count_harmless_blanks(text)
        text = text[: len(text) - blanks]
        if len(text) == self._width:
            self._count_whole_row(line, blanks)
            return text
        if not text.strip(FILLER):
            self._log.add_stray("blank lines")
        elif line.ending is None and len(text) < self._width:
            self._log.cut_row_bytes = len(text)
        else:
            self._log.add_wrong_length(len(text))
        return None

    def _restore_inner_line_ends(self, text: bytes) -> bytes:
        if not self._inner_line_ends:
            return text
        restored = LINE_END.sub(self._inner_line_ends[0], text)
        if restored != text:
            self._has_offsets = False
        return restored

    def _count_harmless_blanks(self, text: bytes) -> int:
        """Count the blanks after a row, unless a stray byte could have pushed them out of it."""
        surplus = text[self._width :]
        if not surplus or surplus.strip(b" "):
            return 0
        is_as_in_every_row = len(surplus) == self._ending.count(" ")
        if is_as_in_every_row or _ends_in_a_digit(self._table.layout):
            return len(surplus)
        return 0

    def _count_whole_row(self, line: _Line, blanks: int) -> None:
        self._log.row_count += 1
        if line.ending is None:
            self._stop = line.offset + self._width + blanks
            self._log.add_stray("no line end after the last row")
            return
        self._stop = self._position
        ending = " " * blanks + line.ending
        if ending != self._ending:
            self._log.other_endings.add(ending)


def _ends_in_a_digit(layout: TableLayout) -> bool:
    """Say whether a row's last byte is never blank, even if the row has gained a byte."""
    last = max(layout.columns, key=lambda column: column.end)
    may_end_in_blank = last.loose or "" in last.missing
    return last.cell.kind.is_number and not may_end_in_blank and last.end == layout.row_width


def _find_end_of_text(table: TableBytes, start: int) -> int:
    """Find the offset after the table's last byte that is neither blank nor padding."""
    end = table.place.end
    count = _FIRST_SEARCH_BYTES
    while end > start:
        first = max(end - count, start)
        if text := table.read(first, end - first).rstrip(FILLER):
            return first + len(text)
        end = first
        count = _SEARCH_BYTES
    return end
