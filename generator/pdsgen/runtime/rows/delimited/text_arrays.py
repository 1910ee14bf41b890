"""Chooses the arrays that delimited text goes into, so that memory follows the bytes in the file.

An array of NumPy's `U` type has room for the longest text that its column allows, in every row.
That is kept while it is affordable. Where a label allows 1,000 bytes and the rows have ten, the
column gets `StringDType`, which holds each text at its own length.
"""

from collections.abc import Sequence

import numpy as np

from ...base import ANY_LENGTH_TEXT, CHARACTER_BYTES, Array, frozen, limits
from ...layout import TEXT, Column


@frozen
class TextBudget:
    """How many characters the `U` arrays of a block may have in each cell."""

    share: int
    """An equal share of all the characters that are affordable."""
    is_ample: bool
    """Whether every column can have the room that its format asks for."""

    @classmethod
    def of(cls, columns: Sequence[Column], rows: int, file_bytes: int) -> "TextBudget":
        text_columns = [column for column in columns if column.kind == TEXT]
        cells_in_a_row = sum(len(column.spans) for column in text_columns)
        asked_row_bytes = sum(column.dtype.itemsize * len(column.spans) for column in text_columns)
        affordable_row_bytes = limits.padded_text_bytes(file_bytes) // max(rows, 1)
        affordable_characters = affordable_row_bytes // CHARACTER_BYTES
        return cls(
            share=affordable_characters // max(cells_in_a_row, 1),
            is_ample=asked_row_bytes <= affordable_row_bytes,
        )

    def first_dtype(self, column: Column) -> np.dtype[np.str_]:
        """Give the type to decode into. Longer texts are unsure, and are settled afterwards."""
        room = room_in(column.dtype)
        if not self.is_ample:
            room = min(room, self.share)
        return np.dtype(f"U{room}")

    def widen(self, column: Column, values: Array, longest: int) -> Array:
        """Give decoded text the room of its column, or for its `longest` text if that is more."""
        needed = max(room_in(column.dtype), longest + 1)  # with the spare character of any column
        if needed <= room_in(values.dtype):
            return values
        return values.astype(f"U{needed}" if needed <= self.share else ANY_LENGTH_TEXT)


def room_in(dtype: np.dtype[np.str_]) -> int:
    """Count the characters that a `U` type holds."""
    return dtype.itemsize // CHARACTER_BYTES
