"""The rows of a fixed-width table, and what they all have in common."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ...runtime.base import Bytes, Mask, frozen
from ...runtime.rows import PART_BYTES, shape_of
from ..offsets import choose_offset_type
from .cells import Cells


@frozen
class FixedRows:
    data: Bytes
    """The table's bytes, by row and then by offset, without the line ends.

    The bytes of a row lie together, and the rows lie in order.
    """

    def __len__(self) -> int:
        return len(self.data)

    @property
    def width(self) -> int:
        return int(self.data.shape[1])

    @cached_property
    def is_constant(self) -> Mask:
        """For each place in a row, whether there are rows and all have the same byte there."""
        lowest, highest = self._byte_ranges
        return np.asarray(lowest == highest)

    def gather_cells(self, item_starts: Sequence[int], width: int) -> Cells:
        """Gather the cells of a column whose items start at these offsets in each row."""
        offset_type = choose_offset_type(len(self._content))
        row_starts = np.arange(len(self), dtype=offset_type) * self._row_step
        starts = np.add.outer(np.array(item_starts, offset_type), row_starts).ravel()
        only_shape = self._find_only_shape(item_starts, width)
        return Cells(self._content.data, starts, starts + width, width, only_shape)

    def _find_only_shape(self, item_starts: Sequence[int], width: int) -> bytes | None:
        """Find the shape of all the cells, if the ranges of their bytes allow for just one.

        Cells whose bytes lie between those of "10.00" and "39.99" all have the shape "11.11".
        """
        shapes = set()
        for bounds in self._byte_ranges:
            shapes |= {shape_of(bounds[start : start + width].tobytes()) for start in item_starts}
        return shapes.pop() if len(shapes) == 1 else None

    @property
    def _row_step(self) -> int:
        return self.data.strides[0] if len(self) > 1 else self.width

    @cached_property
    def _content(self) -> Bytes:
        """A view of the rows and what lies between them, such as line ends, as one run of bytes."""
        size = (len(self) - 1) * self._row_step + self.width if len(self) else 0
        return np.lib.stride_tricks.as_strided(self.data, (size,), (1,), writeable=False)

    @cached_property
    def _byte_ranges(self) -> tuple[Bytes, Bytes]:
        """The lowest and the highest byte at each place in a row: 255 and 0 if there is no row."""
        if not self.data.size:
            return np.full(self.width, 255, np.uint8), np.zeros(self.width, np.uint8)
        # NumPy is slow across short rows, so whole parts are laid over one another first.
        part_rows = min(PART_BYTES // self._row_step + 1, len(self))
        lowest = np.full((part_rows, self._row_step), 255, np.uint8)
        highest = np.zeros_like(lowest)
        for start in range(0, len(self._content), lowest.size):
            part = self._content[start : start + lowest.size]
            low = lowest.ravel()[: len(part)]
            high = highest.ravel()[: len(part)]
            np.minimum(low, part, out=low)
            np.maximum(high, part, out=high)
        return lowest.min(axis=0)[: self.width], highest.max(axis=0)[: self.width]
