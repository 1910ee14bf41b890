"""Telling whether a stretch of a file holds just so many rows, without decoding them."""

import numpy as np

from ..base import FILLER, frozen
from .data_file import DataFile

_CHUNK_BYTES = 1 << 15
"""Arrays this small use the same memory again, where larger ones would each be given new pages."""


@frozen
class Extent:
    """The bytes in which a table may lie: from its start to the next object or the file's end."""

    data: DataFile
    start: int
    end: int

    @property
    def starts_a_line(self) -> bool:
        if self.start == 0:
            return True
        if self._read(self.start - 1, 2) == b"\r\n":
            return False  # It lies in the middle of a line end.
        return self._read(self.start - 1, 1) in (b"\r", b"\n")

    def holds_unbroken_rows(self, rows: int, row_bytes: int, record_bytes: int | None) -> bool:
        """Say whether rows without line ends fill it, apart from the padding of a last record."""
        rows_end = self.start + rows * row_bytes
        bytes_left = self.end - rows_end
        if bytes_left == 0:
            return True
        if not record_bytes or not 0 < bytes_left < record_bytes:
            return False
        is_whole_records = self.start % record_bytes == 0 and self.end % record_bytes == 0
        is_one_byte_repeated = len(set(self._read(rows_end, bytes_left))) == 1
        return is_whole_records and is_one_byte_repeated

    def count_lines(self, blank_row_width: int | None = None) -> int:
        """Count the lines that are not blank, and the blank ones that are as wide as a row."""
        count = 0
        unended = b""
        for position in range(self.start, self.end, _CHUNK_BYTES):
            chunk = self._read(position, min(_CHUNK_BYTES, self.end - position))
            text = unended + chunk
            ended_bytes = max(text.rfind(b"\n"), text.rfind(b"\r")) + 1
            count += _count_ended_lines(text[:ended_bytes], blank_row_width)
            # A line may be as long as the file, so only what decides whether it counts is kept.
            rest = text[ended_bytes:]
            unended = rest.strip(FILLER)[:1] or rest[: (blank_row_width or 0) + 1]
        if unended.strip(FILLER):
            count += 1
        return count

    def _read(self, start: int, count: int) -> bytes:
        return bytes(self.data.window(start, count))


def _count_ended_lines(text: bytes, blank_row_width: int | None) -> int:
    """Count as `Extent.count_lines` does, in text that stops at a line end."""
    data = np.frombuffer(text, np.uint8)
    is_line_end = (data == ord("\n")) | (data == ord("\r"))
    is_text = data > max(FILLER)
    # If every line that is not empty ends in text, or every one begins with it, none is blank.
    count = int(np.count_nonzero(~is_line_end[:-1] & is_line_end[1:]))
    if count == np.count_nonzero(is_text[:-1] & is_line_end[1:]):
        return count
    if count == int(is_text[0]) + np.count_nonzero(is_line_end[:-1] & is_text[1:]):
        return count
    lines = text.replace(b"\r", b"\n").split(b"\n")
    return sum(1 for line in lines if line.strip(FILLER) or len(line) == blank_row_width)
