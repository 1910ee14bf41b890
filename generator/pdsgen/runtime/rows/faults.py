"""Turns what was wrong in a block of rows into findings, so that one cause gives one finding."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..base import FIRST_ROWS, Array, Finding, Mask, Tally, make_finding, quote
from ..layout import Column
from .interface import Chunk
from .unsure import OddCells

_BAD_CELLS_IN_A_GARBLED_ROW = 3  # so many bad cells in one row have one cause
_REMARKS = {
    "leap-second": "a leap second, read as the last instant of 23:59:59",
    "encoding": "text that is not ASCII",
    "digits-lost": "an integer with more digits than a real holds, read as the nearest real",
}
_IMPOSSIBLE_TIMES = {
    "carry": "no such time; read as running on into the next minute or day",
    "missing": "no such time; read as missing",
}


def is_long_field(finding: Finding) -> bool:
    """Say whether a finding is of a field past its limit. Its row is whole, as with a bad cell."""
    return finding.code == "limit" and finding.row is not None


@dataclass
class BlockFaults:
    """Counts the faults of one block of rows into the tally of their table."""

    location: str
    numbers: Sequence[int]
    """The number in the file of each of the block's rows."""
    tally: Tally
    damaged: dict[str, Mask] = field(default_factory=dict)
    """By column name, the rows in which the column could not be read."""
    leap_seconds: dict[str, list[int]] = field(default_factory=dict)
    """By column name, the rows whose time lies within a leap second."""
    impossible_times: list[int] = field(default_factory=list)
    """The rows that hold a time such as 24:14."""

    def make_chunk(self, arrays: Mapping[str, Array]) -> Chunk:
        """Put the block's arrays together with what was wrong in them, and in the table so far."""
        findings = self.tally.findings()
        return Chunk(
            arrays, self.numbers, findings, self.damaged, self.leap_seconds, self.impossible_times
        )

    def add(self, first: Finding, rows: Array, cause: str | None = None) -> None:
        """Count a fault like `first` in each of these rows. One `cause` gives one finding."""
        numbers = [self.numbers[row] for row in rows[:FIRST_ROWS]]
        self.tally.add(first, numbers, len(rows), cause)

    def mark_damaged(self, column: Column, rows: Array) -> None:
        if column.name not in self.damaged:
            self.damaged[column.name] = np.zeros(len(self.numbers), bool)
        self.damaged[column.name][rows] = True

    def add_cells(self, odd_cells: Sequence[OddCells]) -> None:
        bad_cells = []
        for cells in odd_cells:
            if cells.code == "bad-cell":
                bad_cells.append(cells)
            elif cells.code == "limit":
                self._add_long_cells(cells)
            else:
                self._add_remark(cells)
        if bad_cells:
            self._add_bad_cells(bad_cells)

    def _add_long_cells(self, cells: OddCells) -> None:
        column = cells.column
        detail = f"a field has {len(cells.texts[0])} bytes, and the limit is {column.longest_cell}"
        self.add(make_finding("limit", self.location, detail, column=column.name), cells.rows)
        self.mark_damaged(column, cells.rows)

    def _add_remark(self, cells: OddCells) -> None:
        """Count cells that were read, though not as they stand."""
        column = cells.column
        if cells.code == "impossible-time":
            detail = _IMPOSSIBLE_TIMES[str(column.impossible_times)]
        else:
            detail = _REMARKS[cells.code]
        self.add(make_finding(cells.code, self.location, detail, column=column.name), cells.rows)
        if cells.code == "leap-second":
            self.leap_seconds.setdefault(column.name, []).extend(cells.rows.tolist())
        elif cells.code == "impossible-time":
            self.impossible_times += cells.rows.tolist()

    def _add_bad_cells(self, bad_cells: Sequence[OddCells]) -> None:
        counts = np.zeros(len(self.numbers), int)
        for cells in bad_cells:
            counts[cells.rows] += 1
            self.mark_damaged(cells.column, cells.rows)
        is_garbled = counts >= _BAD_CELLS_IN_A_GARBLED_ROW
        if is_garbled.any():
            self._add_garbled_rows(bad_cells, np.flatnonzero(is_garbled))
        for cells in bad_cells:
            rows = cells.rows[~is_garbled[cells.rows]]
            if len(rows):
                self.add(self._describe_bad_cell(cells, rows[0]), rows)

    def _add_garbled_rows(self, bad_cells: Sequence[OddCells], rows: Array) -> None:
        """Make one finding for all these rows, which shows the first bad cell of the first."""
        shown_row = rows[0]
        shown_cells, *others = [cells for cells in bad_cells if shown_row in cells.rows]
        other_names = dict.fromkeys(cells.column.name for cells in others)  # each name once
        detail = f"the row is also bad in {', '.join(other_names)}"
        self.add(self._describe_bad_cell(shown_cells, shown_row, detail), rows, cause="garbled")

    def _describe_bad_cell(self, cells: OddCells, row: int, detail: str = "") -> Finding:
        column = cells.column
        text = cells.texts[np.searchsorted(cells.rows, row)]
        span = column.spans[cells.item]
        return make_finding(
            "bad-cell",
            self.location,
            detail or _explain(column, text),
            column=column.name,
            byte_range=None if column.field else (span.start + 1, span.stop),
            found=quote(text),
            expected=column.cell.expectation,
        )


def _explain(column: Column, text: bytes) -> str:
    """Say why a cell is bad, where there is more to say than what was expected."""
    try:
        column.cell.decode(text)
    except ValueError as error:
        return str(error)
    return ""
