"""A table's bytes taken as text, whose lines are found once for all who ask."""

from codecs import BOM_UTF8
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...runtime.base import Mask
from ...runtime.reader import Extent
from .lines import Lines, find_lines

END_PADDING = b"\0\x1a"
"""What record padding and DOS leave at the end of a file."""


@dataclass(frozen=True)
class TableText:
    """Each property is worked out when first asked for, so a binary table costs nothing."""

    extent: Extent

    @cached_property
    def content(self) -> bytes:
        """The table's bytes, without a byte-order mark or padding at the end."""
        return self.extent.read().removeprefix(BOM_UTF8).rstrip(END_PADDING)

    @cached_property
    def lines(self) -> Lines:
        return find_lines(self.content)

    @cached_property
    def is_blank(self) -> Mask:
        """For each of `lines`, whether it is blank."""
        return self.lines.find_blank()

    def count_lines(self) -> int:
        """Count the lines that are not blank, as the reader's `Extent` does."""
        if self.is_blank[0]:  # it may have held a byte-order mark, which the reader counts
            return self.extent.count_lines()
        return int(np.count_nonzero(~self.is_blank))
