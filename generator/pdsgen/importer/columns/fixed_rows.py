"""The rows of a fixed-width table, and what they all have in common."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...runtime.base import Bytes, Mask
from ...runtime.rows import cut_into_parts
from ..offsets import choose_offset_type
from .cells import Cells


@dataclass(frozen=True)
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
        if not len(self):
            return np.zeros(self.width, bool)
        # NumPy is slow across short rows, so whole parts are compared with the first part.
        first_part, *other_parts = [
            self.data[part] for part in cut_into_parts(len(self), self.width)
        ]
        differs = first_part != first_part[0]
        for part in other_parts:
            differs[: len(part)] |= part != first_part[: len(part)]
        return np.asarray(~differs.any(axis=0))

    def gather_cells(self, item_starts: Sequence[int], width: int) -> Cells:
        """Gather the cells of a column whose items start at these offsets in each row."""
        row_step = self.data.strides[0] if len(self) > 1 else self.width
        # This views the rows and what lies between them, such as line ends, as one run of bytes.
        size = (len(self) - 1) * row_step + self.width if len(self) else 0
        content = np.lib.stride_tricks.as_strided(self.data, (size,), (1,), writeable=False)
        offset_type = choose_offset_type(size)
        row_starts = np.arange(len(self), dtype=offset_type) * row_step
        starts = np.add.outer(np.array(item_starts, offset_type), row_starts).ravel()
        return Cells(content.data, starts, starts + width, width)
