"""A table as it lies in the file that it was read from, decoded again for a write."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np

from ..base import Array, Finding, Mask
from ..layout import Column, TableLayout
from .faults import is_long_field
from .interface import Chunk, TableBytes

_LOST_ROWS = ("row-length", "row-count", "limit")
"""The codes of the findings which say that some of a table's rows are not whole."""


class StoredRows(ABC):
    """The values of a table's whole rows. Each encoding adds their bytes."""

    def __init__(self, table: TableBytes, chunks: Sequence[Chunk]) -> None:
        """`chunks` are all those of the table, with the last that has only findings."""
        *row_chunks, final_chunk = chunks
        self.table = table
        self.layout = table.layout
        self.count = sum(len(chunk.numbers) for chunk in row_chunks)
        self.is_whole = not any(map(_tells_of_lost_rows, final_chunk.findings))
        self.values: dict[str, Array] = {}
        """By column name. There are no columns if there are no rows."""
        if row_chunks:
            self.values = {name: _join_column(row_chunks, name) for name in self.layout.by_name}

        self.damaged: dict[str, Mask] = {}
        """By column name, the rows in which the column could not be read, if there are any."""
        self.leap_seconds: dict[str, list[int]] = {}
        """By column name, the rows whose time lies within a leap second, if there are any."""
        self._impossible_times: list[int] = []
        first_row = 0
        for chunk in row_chunks:
            self._note_oddities(chunk, first_row)
            first_row += len(chunk.numbers)

    def _note_oddities(self, chunk: Chunk, first_row: int) -> None:
        for name, is_damaged in chunk.damaged.items():
            all_rows = self.damaged.setdefault(name, np.zeros(self.count, bool))
            all_rows[first_row : first_row + len(is_damaged)] = is_damaged
        for name, rows in chunk.leap_seconds.items():
            self.leap_seconds.setdefault(name, []).extend(first_row + row for row in rows)
        self._impossible_times += [first_row + row for row in chunk.impossible_times]

    def flag_rows_with_more(self) -> Mask:
        """Flag the rows that hold more than their values show, such as a leap second."""
        has_more = np.zeros(self.count, bool)
        for rows in (*self.leap_seconds.values(), self._impossible_times):
            has_more[rows] = True
        return has_more

    @abstractmethod
    def texts(self) -> list[bytes]:
        """Give the bytes of each row, without its line end."""

    @abstractmethod
    def can_lend_cells(self, old: Column, new: Column, layout: TableLayout) -> bool:
        """Say whether the cells of a stored column mean the same in a column of another layout."""


def _tells_of_lost_rows(finding: Finding) -> bool:
    return finding.code in _LOST_ROWS and not is_long_field(finding)


def _join_column(chunks: Sequence[Chunk], name: str) -> Array:
    if len(chunks) == 1:
        return chunks[0].arrays[name]
    return np.concatenate([chunk.arrays[name] for chunk in chunks])
