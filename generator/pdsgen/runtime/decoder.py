"""One block of rows to arrays: the fast path where it is sure, the plain path for the rest."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

import numpy as np

from .arrays import NOT_READ, interpret, missing_value, text_dtype
from .cells import Cell
from .fast_decode import decode_like
from .findings import FIRST_ROWS, Finding, Tally, finding, quote
from .layout import ANY_BYTE, Column, TableLayout
from .planes import Array, Bytes, Mask, Transposer, as_column, extremes
from .rows import Block

_SHAPES = 12  # how many spellings in one column get a try at the fast path
_FEW = 16  # so few cells are quicker one by one
_GARBLED = 3  # so many bad cells in one row have one cause


def decode_cells(cell: Cell, planes: Bytes) -> tuple[Array, Array]:
    """Decode by the fast path. Return the values, and the indices of the cells still to do."""
    count = planes.shape[1]
    values, todo = np.empty(0), None
    for attempt in range(_SHAPES):
        left = count if todo is None else len(todo)
        if left < _FEW:
            break
        part = planes if todo is None else planes[:, todo]
        sample = part[:, attempt * 7919 % left].tobytes()  # a prime step, to meet each spelling
        try:
            cell.decode(sample)
        except ValueError:
            continue
        if decoded := decode_like(cell, part, sample):
            new, sure = decoded
            if todo is None and sure is True:
                return new, np.arange(0)
            sure = np.broadcast_to(sure, left)
            if todo is None:
                values, todo = new, np.flatnonzero(~sure)
            else:
                values[todo[sure]], todo = new[sure], todo[~sure]
    return (np.empty(count, cell.dtype), np.arange(count)) if todo is None else (values, todo)


def word_in(cell: bytes) -> str:
    """A cell as it is compared with the words for a missing value."""
    return cell.strip(b' "').decode("latin-1").upper()


class Decoder:
    """Decodes one block of rows, a column at a time. A bad cell is counted, and left missing."""

    def __init__(
        self,
        layout: TableLayout,
        block: Block,
        location: str,
        *,
        revision: str,
        raw: bool,
        wanted: Collection[str] | None = None,
    ) -> None:
        self.revision, self.raw = revision, raw
        self._layout, self._block, self._location, self._wanted = layout, block, location, wanted
        self._bad_gaps: list[tuple[slice, Mask]] = []
        self._bad_cells: list[tuple[Column, slice, Mask]] = []
        self._leaps: dict[str, list[int]] = {}
        self._accented: dict[str, list[int]] = {}
        gaps = {gap.start: gap for gap in layout.gap_spans}
        self._stretches = {
            span.start: slice(span.start, gaps.pop(span.stop, span).stop)
            for column in layout.columns
            if wanted is None or column.name in wanted
            for span in column.spans
        }
        self._transposer = Transposer(block.rows, [*self._stretches.values(), *gaps.values()])
        self._owed_gaps = {gap.stop: gap for gap in layout.gap_spans if gap.start not in gaps}
        """Those that come with a cell and are not yet checked, by where they stop."""
        for gap in gaps.values():
            self._check_gap(gap, self._transposer.take(gap))

    def read(self, name: str) -> Any:
        """The column's values, or None if this revision lacks it."""
        column = self._layout.by_name.get(name)
        if column is None:
            return None
        if self._wanted is not None and name not in self._wanted:
            return NOT_READ
        items = [self._read_item(column, span) for span in column.spans]
        values = np.stack(items, axis=1) if column.items else items[0]
        if column.cell.kind == "text":
            return values.astype(text_dtype(column))
        return values if self.raw else interpret(column, values)

    def _read_item(self, column: Column, span: slice) -> Array:
        values, todo = decode_cells(column.cell, self._cell_planes(span))
        if len(todo):
            self._read_plainly(column, span, values, todo)
        # A byte in a gap may be a neighbour's sign or digit.
        for gap, rows in self._bad_gaps:
            if gap.stop == span.start or gap.start == span.stop:
                values[rows] = missing_value(values)
        return values

    def _read_plainly(self, column: Column, span: slice, values: Array, todo: Array) -> None:
        cell, absent = column.cell, missing_value(values)
        data = self._block.rows[todo, span].tobytes()
        bad, decoded = [], []
        for start, index in zip(range(0, len(data), cell.width), todo.tolist(), strict=True):
            text = data[start : start + cell.width]
            try:
                value = cell.decode(text)
            except ValueError:
                value = absent
                if word_in(text) not in column.missing:
                    bad.append(index)
            else:
                if cell.kind == "time":
                    value, leap = value
                    if leap:
                        self._leaps.setdefault(column.name, []).append(index)
                elif not text.isascii():
                    self._accented.setdefault(column.name, []).append(index)
            decoded.append(value)
        values[todo] = decoded
        if bad:
            mask = np.zeros(len(values), bool)
            mask[bad] = True
            self._bad_cells.append((column, span, mask))

    def _cell_planes(self, span: slice) -> Bytes:
        """The gap after a cell comes with its planes, and is checked on the way."""
        if (before := self._owed_gaps.pop(span.start, None)) is not None:  # read out of order
            self._check_gap(before, self._block.rows[:, before].T)
        stretch = self._stretches[span.start]
        planes, width = self._transposer.take(stretch), span.stop - span.start
        if stretch != span and (after := self._owed_gaps.pop(stretch.stop, None)):
            self._check_gap(after, planes[width:])
        return planes[:width]

    def _check_gap(self, gap: slice, planes: Bytes) -> None:
        text = self._layout.template[gap].encode()
        if extremes(planes) == (text, text):
            return
        expected = as_column(text)
        # A line end within a row would mean that the rows are not where they seem.
        free = (expected == ord(ANY_BYTE)) & (planes != ord("\n"))
        if (rows := ((planes != expected) & ~free).any(axis=0)).any():
            self._bad_gaps.append((gap, rows))

    def damaged(self, name: str) -> Mask:
        """The rows in which a column could not be read."""
        rows = np.zeros(len(self._block.rows), bool)
        for column, _, mask in self._bad_cells:
            rows |= mask & (column.name == name)
        for _, mask in self._bad_gaps:
            rows |= mask
        return rows

    def leap_rows(self, name: str) -> list[int]:
        return self._leaps.get(name, [])

    def report(self, tally: Tally) -> None:
        """Count the faults met in the columns read so far."""
        for name, rows in self._leaps.items():
            detail = "a leap second, read as the last instant of 23:59:59"
            self._count(tally, finding("leap-second", self._location, detail, column=name), rows)
        for name, rows in self._accented.items():
            detail = "text that is not ASCII"
            self._count(tally, finding("encoding", self._location, detail, column=name), rows)
        if not (self._bad_cells or self._bad_gaps):
            return
        faults = np.zeros(len(self._block.rows), int)
        for *_, mask in self._bad_cells:
            faults += mask
        if (garbled := faults >= _GARBLED).any():
            self._report_garbled(tally, np.flatnonzero(garbled))
        for column, span, mask in self._bad_cells:
            if len(indices := np.flatnonzero(mask & ~garbled)):
                self._count(tally, self._bad_cell(column, span, indices[0]), indices)
        for gap, mask in self._bad_gaps:
            if len(indices := np.flatnonzero(mask & (faults == 0))):
                self._count(tally, self._bad_gap(gap, indices[0]), indices, kind="gap")
                faults += mask

    def _report_garbled(self, tally: Tally, indices: Array) -> None:
        first, *others = (fault for fault in self._bad_cells if fault[2][indices[0]])
        names = ", ".join(dict.fromkeys(column.name for column, *_ in others))
        fault = self._bad_cell(first[0], first[1], indices[0], f"the row is also bad in {names}")
        self._count(tally, fault, indices, kind="garbled")

    def _count(self, tally: Tally, fault: Finding, indices: Any, kind: str | None = None) -> None:
        numbers = [self._block.numbers[index] for index in indices[:FIRST_ROWS]]
        tally.add(fault, numbers, len(indices), kind)

    def _bad_cell(self, column: Column, span: slice, index: int, detail: str = "") -> Finding:
        text = self._block.rows[index, span].tobytes()
        try:
            column.cell.decode(text)
        except ValueError as error:
            detail = detail or str(error)
        return finding(
            "bad-cell",
            self._location,
            detail,
            column=column.name,
            byte_range=(span.start + 1, span.stop),
            found=quote(text),
            expected=column.cell.expectation,
        )

    def _bad_gap(self, gap: slice, index: int) -> Finding:
        starts = {span.start: each.name for each in self._layout.columns for span in each.spans}
        return finding(
            "bad-gap",
            self._location,
            column=f"before {starts[gap.stop]}" if gap.stop in starts else "after the last column",
            byte_range=(gap.start + 1, gap.stop),
            found=quote(self._block.rows[index, gap].tobytes()),
            expected=quote(self._layout.template[gap]),
        )
