"""Lays a table's columns along a row, finds overlaps, and keeps the text between the cells."""

import re

from ..runtime.layout import Column

_CELL_BYTE = "\0"
"""Stands for a byte of a cell, in the drawing of a row that `list_gaps` makes."""
_GAP_TEXT = re.compile(r"[^\0 ](?:[^\0]*[^\0 ])?")
"""Matches what lies between two cells of that drawing, without the spaces at its ends."""
_BYTE_ORDER_LETTERS = 3
"""The format of a binary integer begins with its byte order, MSB or LSB."""


class Row:
    """A row under construction, to which columns and text are added in the spec's order."""

    def __init__(self, prefix: str) -> None:
        self.columns: list[Column] = []
        self.width = 0
        """The bytes that the row has so far."""
        self._column_at: dict[int, str] = {}
        """By offset, the name of the column that has a byte."""
        self._character_at: dict[int, str] = {}
        """By offset, the text outside the cells."""
        self.append_text(prefix)

    def append_text(self, text: str) -> None:
        self._put_text(self.width, text)
        self.width += len(text)

    def add(self, column: Column, before: str, between: str) -> list[str]:
        """Add a column, with the text before and between its items. Describe any overlaps."""
        in_same_bytes = [other for other in self.columns if _share_their_bytes(column, other)]
        self.columns.append(column)
        if in_same_bytes:
            return _describe_bit_overlaps(column, in_same_bytes)
        self.width = max(self.width, column.end)
        return self._take_bytes(column, before, between)

    def list_gaps(self) -> tuple[tuple[int, str], ...]:
        """List each text outside the cells, other than spaces, with its first byte from 1."""
        length = max(self._character_at, default=0) + 1
        drawing = "".join(self._draw_byte(offset) for offset in range(length))
        return tuple((gap.start() + 1, gap.group()) for gap in _GAP_TEXT.finditer(drawing))

    def _draw_byte(self, offset: int) -> str:
        if offset in self._column_at:
            return _CELL_BYTE
        return self._character_at.get(offset, " ")

    def _put_text(self, offset: int, text: str) -> None:
        self._character_at.update(enumerate(text, start=offset))

    def _take_bytes(self, column: Column, before: str, between: str) -> list[str]:
        # Items with a bit offset all lie in the bytes of the first.
        spans = column.spans[:1] if column.bit_offset else column.spans
        gap = before
        for span in spans:
            self._put_text(span.start - len(gap), gap)
            offsets = range(span.start, span.stop)
            taken = [offset for offset in offsets if offset in self._column_at]
            if taken:
                other = self._column_at[taken[0]]
                return [f"{column.name} overlaps {other} in bytes {taken[0] + 1}-{taken[-1] + 1}"]
            self._column_at.update(dict.fromkeys(offsets, column.name))
            gap = between
        return []


def _share_their_bytes(column: Column, other: Column) -> bool:
    """Say whether two columns are bits of the same integers."""
    if not column.bits or not other.bits:
        return False
    same_byte_order = column.format[:_BYTE_ORDER_LETTERS] == other.format[:_BYTE_ORDER_LETTERS]
    return same_byte_order and _list_byte_ranges(column) == _list_byte_ranges(other)


def _list_byte_ranges(column: Column) -> set[tuple[int, int]]:
    return {(span.start, span.stop) for span in column.spans}


def _describe_bit_overlaps(column: Column, in_same_bytes: list[Column]) -> list[str]:
    bits = _list_bits(column)
    overlapped = [other for other in in_same_bytes if bits & _list_bits(other)]
    return [f"{column.name} overlaps {other.name} in some bits" for other in overlapped]


def _list_bits(column: Column) -> set[int]:
    """List the bits that a column takes within its bytes."""
    if column.bits is None:
        return set()
    first, last = column.bits
    item_step = column.bit_offset or 0
    bits: set[int] = set()
    for item in range(column.items or 1):
        shift = item * item_step
        bits.update(range(first + shift, last + shift + 1))
    return bits
