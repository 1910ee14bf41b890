"""Rows to arrays: the fast path where it is sure, and the plain path for the rest."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ...base import FIRST_ROWS, Array, Bytes, Finding, Mask, Tally, finding, missing_value, quote
from ...layout import ANY_BYTE, Cell, Column, interpret, text_dtype
from ..interface import Chunk, TableBytes
from .cut import RowBlock, cut_rows, framing_of
from .fast_decode import decode_like
from .planes import Transposer, as_column, extremes

_SHAPES = 12  # how many spellings in one column get a try at the fast path
_FEW = 16  # so few cells are quicker one by one
_GARBLED = 3  # so many bad cells in one row have one cause


def decode_rows(
    table: TableBytes, raw: bool, wanted: Collection[str] | None = None, size: int | None = None
) -> Iterator[Chunk]:
    """Yield the `wanted` columns, at most `size` rows at a time. A bad cell is left missing."""
    framing, tally = framing_of(table), Tally()
    most = (table.place.end - framing.start + 1) // (table.layout.row_width + bool(framing.ending))
    for block in cut_rows(table, framing, size):
        chunk = decode_block(table, block, raw, wanted, tally)
        yield replace(chunk, findings=[*block.findings, *tally.findings()], most_rows=most)


def decode_block(
    table: TableBytes, block: RowBlock, raw: bool, wanted: Collection[str] | None, tally: Tally
) -> Chunk:
    """`tally` counts the faults that are met."""
    if not len(block.rows):
        return Chunk({}, ())
    columns = [c for c in table.layout.columns if wanted is None or c.name in wanted]
    return _BlockDecoder(table, block, columns).run(raw, tally)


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


def strays_in(gap: bytes, planes: Bytes) -> Mask:
    """Which bytes of a gap are not those that the layout has there."""
    expected = as_column(gap)
    # A line end within a row would mean that the rows are not where they seem.
    free = (expected == ord(ANY_BYTE)) & (planes != ord("\n"))
    return np.asarray((planes != expected) & ~free)


class _BlockDecoder:
    def __init__(self, table: TableBytes, block: RowBlock, columns: list[Column]) -> None:
        self._layout, self._location = table.layout, table.location
        self._block, self._columns = block, columns
        self._bad_gaps: list[tuple[slice, Mask]] = []
        self._bad_cells: list[tuple[Column, slice, Mask]] = []
        self._leaps: dict[str, list[int]] = {}
        self._accented: dict[str, list[int]] = {}
        gaps = {gap.start: gap for gap in table.layout.gap_spans}
        self._stretches = {
            span.start: slice(span.start, gaps.pop(span.stop, span).stop)
            for column in columns
            for span in column.spans
        }
        self._transposer = Transposer(block.rows, [*self._stretches.values(), *gaps.values()])
        self._owed_gaps = {g.stop: g for g in table.layout.gap_spans if g.start not in gaps}
        """Those that come with a cell and are not yet checked, by where they stop."""
        for gap in gaps.values():
            self._check_gap(gap, self._transposer.take(gap))

    def run(self, raw: bool, tally: Tally) -> Chunk:
        arrays = {column.name: self._read(column, raw) for column in self._columns}
        self._report(tally)
        damaged: dict[str, Mask] = {}
        faults = [(column, rows) for column, _, rows in self._bad_cells]
        faults += [(column, rows) for _, rows in self._bad_gaps for column in self._columns]
        for column, rows in faults:
            damaged[column.name] = rows | damaged.get(column.name, False)
        return Chunk(arrays, self._block.numbers, damaged=damaged, leaps=self._leaps)

    def _read(self, column: Column, raw: bool) -> Array:
        items = [self._read_item(column, span) for span in column.spans]
        values = np.stack(items, axis=1) if column.items else items[0]
        if column.cell.kind == "text":
            return values.astype(text_dtype(column))
        return values if raw else interpret(column, values)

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
        if (rows := np.asarray(strays_in(text, planes).any(axis=0))).any():
            self._bad_gaps.append((gap, rows))

    def _report(self, tally: Tally) -> None:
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
