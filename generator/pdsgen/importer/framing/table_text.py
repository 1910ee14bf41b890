"""A table's bytes taken as text, whose lines are found once for all who ask."""

from codecs import BOM_UTF8
from functools import cached_property

import numpy as np

from ...runtime.base import Mask, frozen
from .lines import Lines, find_even_lines, find_lines

END_PADDING = b"\0\x1a"
"""What record padding and DOS leave at the end of a file."""


@frozen
class TableText:
    """Each property is worked out when first asked for, so a binary table costs nothing."""

    file_content: bytes
    start: int
    end: int

    def __contains__(self, wanted: bytes) -> bool:
        return self.file_content.find(wanted, self._span.start, self._span.stop) >= 0

    @property
    def content(self) -> memoryview:
        """The table's bytes, without a byte-order mark or padding at the end."""
        return memoryview(self.file_content)[self._span]

    @cached_property
    def even_lines(self) -> Lines | None:
        return find_even_lines(self.content)

    @cached_property
    def lines(self) -> Lines:
        return self.even_lines or find_lines(self.content)

    @cached_property
    def is_blank(self) -> Mask:
        """For each of `lines`, whether it is blank."""
        return self.lines.find_blank()

    def count_lines(self) -> int:
        """Count the lines that are not blank. As for the reader, a byte-order mark fills one."""
        count = int(np.count_nonzero(~self.is_blank))
        return count + 1 if self._has_byte_order_mark and self.is_blank[0] else count

    @property
    def _has_byte_order_mark(self) -> bool:
        return self.file_content.startswith(BOM_UTF8, self.start, self.end)

    @cached_property
    def _span(self) -> slice:
        start = self.start + len(BOM_UTF8) if self._has_byte_order_mark else self.start
        if self.file_content[self.end - 1 : self.end] not in END_PADDING:
            return slice(start, self.end)  # as is usual, which spares a copy
        return slice(start, start + len(self.file_content[start : self.end].rstrip(END_PADDING)))
