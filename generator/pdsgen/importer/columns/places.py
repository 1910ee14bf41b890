"""The place of a column in a row, while import is still moving it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...runtime.base import Bytes, Mask, frozen
from ...runtime.label import LabelColumn
from ...runtime.layout import Kind
from .cells import Cells
from .fixed_rows import FixedRows
from .stated import read_stated_format, read_stated_kind

SEPARATORS = b"\0 \t\r\n,;|\"'"
IS_SEPARATOR = np.isin(np.arange(256), list(SEPARATORS))
"""For each value of a byte, whether it is one of `SEPARATORS`."""


@frozen
class ColumnPlace:
    """A column's bytes, and what the label says that they hold."""

    name: str
    start: int
    """The offset of its first cell, from 0 and with any row prefix."""
    width: int
    items: int
    item_step: int
    groups: tuple[int, int] | None
    stated_kind: Kind | None
    stated_format: str

    @classmethod
    def from_label(cls, stated: LabelColumn, prefix_bytes: int) -> ColumnPlace:
        assert stated.start and stated.width
        return cls(
            name=stated.name,
            start=prefix_bytes + stated.start - 1,
            width=stated.width,
            items=stated.items or 1,
            item_step=stated.item_offset or stated.width,
            groups=stated.groups,
            stated_kind=read_stated_kind(stated),
            stated_format=read_stated_format(stated),
        )

    @property
    def starts(self) -> list[int]:
        """The offset of each of its cells."""
        group_count, group_step = self.groups or (1, 0)
        starts = []
        for group in range(group_count):
            for item in range(self.items // group_count):
                starts.append(self.start + group * group_step + item * self.item_step)
        return starts

    @property
    def end(self) -> int:
        return self.starts[-1] + self.width

    @property
    def is_stated_number(self) -> bool:
        return self.stated_kind is not None and self.stated_kind.is_number

    def grow(self, left: int = 0, right: int = 0) -> ColumnPlace:
        """Return the place with so many more bytes on each side of every cell."""
        return replace(self, start=self.start - left, width=self.width + left + right)

    def shrink(self, left: int = 0, right: int = 0) -> ColumnPlace:
        return self.grow(-left, -right)

    def gather_cells(self, rows: FixedRows) -> Cells:
        return rows.gather_cells(self.starts, self.width)

    def view_first_cell(self, rows: FixedRows) -> Bytes:
        return rows.data[0, self.start : self.start + self.width]

    def find_constant_bytes(self, rows: FixedRows) -> Mask:
        """Flag each byte of a cell that is the same in all rows and all items."""
        offsets = np.add.outer(self.starts, np.arange(self.width))  # by item, and then by byte
        is_like_first_item = rows.data[0, offsets] == self.view_first_cell(rows)
        is_constant = rows.is_constant[offsets] & is_like_first_item
        return np.asarray(is_constant.all(axis=0))


def find_taken_bytes(places: Sequence[ColumnPlace], row_width: int) -> Mask:
    """Flag each byte of a row that lies in some cell."""
    is_taken = np.zeros(row_width, bool)
    for place in places:
        for start in place.starts:
            is_taken[start : start + place.width] = True
    return is_taken
