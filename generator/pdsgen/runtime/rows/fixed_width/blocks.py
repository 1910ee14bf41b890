"""Blocks of rows as matrices of bytes, and views of the cells within them."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ...base import Bytes, Finding, frozen
from ...layout import Column
from ..interface import TableBytes


@frozen
class RowBlock:
    """Whole rows without their line ends. A table's last block has no rows."""

    rows: Bytes
    numbers: Sequence[int]
    """The number of each row in the file, from 1."""
    offsets: Sequence[int]
    """The offset of each row in the file. It is empty if line ends within rows had to be mended."""
    stop: int
    """The offset in the file after the rows so far."""
    findings: list[Finding]
    """All that was noticed up to here."""

    @classmethod
    def last(cls, width: int, stop: int, findings: list[Finding]) -> "RowBlock":
        no_rows = np.empty((0, width), np.uint8)
        return cls(no_rows, numbers=(), offsets=(), stop=stop, findings=findings)


Cutter = Callable[[TableBytes, int | None], Iterator[RowBlock]]
"""Cuts a table into blocks of at most so many rows."""


def as_matrix(content: bytes | memoryview, width: int) -> Bytes:
    """View as many whole rows of a width as the content has."""
    count = len(content) // width
    return np.frombuffer(content, np.uint8, count * width).reshape(count, width)


def view_cells(column: Column, rows: Bytes) -> Bytes:
    """View a column's cells, with the axes row, group, item and byte."""
    if not column.items:
        return rows[:, None, None, column.spans[0]]  # one group of one item
    # NumPy does not check a view that is made from strides, so it must be kept within the rows.
    is_contiguous = rows.strides[1] == 1 or not rows.size
    if column.start < 1 or column.end > rows.shape[1] or not is_contiguous:
        raise ValueError(f"{column.name} does not lie within a row")
    groups, group_step = column.groups or (1, 0)
    shape = (len(rows), groups, column.items // groups, column.cell.width)
    strides = (rows.strides[0], group_step, column.item_step, 1)
    return np.lib.stride_tricks.as_strided(rows[:, column.start - 1 :], shape, strides)
