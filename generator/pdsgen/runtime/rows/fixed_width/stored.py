"""The stored rows of a table with fixed places, as one matrix of bytes."""

from functools import cached_property

import numpy as np

from ...base import Array, Bytes, Mask, Tally
from ...layout import ANY_BYTE, Column, TableLayout
from ..interface import ALL_ROWS, Chunk, TableBytes
from ..stored import StoredRows
from .blocks import Cutter
from .decode import as_texts, decode_block
from .framing import find_framing


class StoredMatrix(StoredRows):
    def __init__(self, cut: Cutter, table: TableBytes, raw: bool) -> None:
        *blocks, last = cut(table, ALL_ROWS)
        chunks = [decode_block(table, block, raw, wanted=None, tally=Tally()) for block in blocks]
        final_chunk = Chunk(arrays={}, numbers=(), findings=last.findings)
        super().__init__(table, [*chunks, final_chunk])
        self._blocks = blocks or [last]
        self.framing = find_framing(table)
        self.stop = last.stop
        """The offset in the file after the last row."""

    @cached_property
    def rows(self) -> Bytes:
        """The rows without their line ends."""
        if len(self._blocks) == 1:
            return self._blocks[0].rows
        return np.concatenate([block.rows for block in self._blocks])

    @property
    def has_offsets(self) -> bool:
        """Whether each row lies in the file just as `rows` has it."""
        return sum(len(block.offsets) for block in self._blocks) == self.count

    @cached_property
    def offsets(self) -> Array:
        """The offset of each row in the file."""
        return np.concatenate([np.array(block.offsets, np.int64) for block in self._blocks])

    def texts(self) -> list[bytes]:
        return as_texts(self.rows)

    def can_lend_cells(self, old: Column, new: Column, layout: TableLayout) -> bool:
        return old.reads_like(new)

    def flag_rows_with_more(self) -> Mask:
        """Flag also the rows that have anything but padding where no column describes them."""
        padding = np.uint8(ord(self.layout.encoding.padding))
        bits_unlike_padding = self.rows ^ padding
        has_bits = (bits_unlike_padding & _undescribed_bits(self.layout)).any(axis=1)
        return np.asarray(super().flag_rows_with_more() | has_bits)


def _undescribed_bits(layout: TableLayout) -> Bytes:
    """Make a row in which the bits that neither a column nor a fixed gap accounts for are set."""
    is_free = np.frombuffer(layout.template.encode(), np.uint8) == ord(ANY_BYTE)
    bits = np.where(is_free, np.uint8(0xFF), np.uint8(0))
    for column in layout.columns:
        for item, span in enumerate(column.spans):
            bits[span] &= ~column.item_cell(item).own_bits
    return bits
