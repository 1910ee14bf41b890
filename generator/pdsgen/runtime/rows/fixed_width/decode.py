"""Rows to arrays: the fast path where it is sure, and the plain path for the rest."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from ...base import (
    FIRST_ROWS,
    NO_TIME,
    Array,
    Bytes,
    Finding,
    Mask,
    Tally,
    finding,
    missing_value,
    quote,
    times,
)
from ...layout import ANY_BYTE, Cell, Column, TableLayout, interpret, text_dtype
from ..interface import Chunk, TableBytes
from .binary import decode_binary
from .cut import Framing, RowBlock, cut_rows, framing_of
from .fast_decode import decode_like
from .planes import Transposer, as_column, extremes
from .records import cut_records

_SHAPES = 12  # how many spellings in one column get a try at the fast path
_FEW = 16  # so few cells are quicker one by one
_DIGITS, _OPENS = (
    np.isin(np.arange(256), list(each)) for each in (b"0123456789.", b"0123456789.+-")
)
_GARBLED = 3  # so many bad cells in one row have one cause


def decode_rows(
    table: TableBytes, raw: bool, wanted: Collection[str] | None = None, size: int | None = None
) -> Iterator[Chunk]:
    framing, tally = framing_of(table), Tally()
    most = (table.place.end - framing.start + 1) // (table.layout.row_width + bool(framing.ending))
    for block in row_blocks(table, framing, size):
        chunk = decode_block(table, block, raw, wanted, tally)
        yield replace(chunk, findings=[*block.findings, *tally.findings()], most_rows=most)


def row_blocks(table: TableBytes, framing: Framing, size: int | None = None) -> Iterator[RowBlock]:
    return cut_records(table, size) if table.layout.is_binary else cut_rows(table, framing, size)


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
        if cell.follows_format(sample) and (decoded := decode_like(cell, part, sample)):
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


def _impossible_time(column: Column, cell: bytes) -> np.datetime64 | None:
    """What the spec makes of a time that does not exist, or None if the cell holds no such time."""
    text = cell.strip(b" ").decode("latin-1")
    if column.impossible_times == "missing":
        return NO_TIME if times.PDS_TIME.fullmatch(text) else None
    with suppress(ValueError):
        return times.carried(text, column.cell.unit)
    return None


def cut_numbers(layout: TableLayout, column: Column, rows: Bytes) -> list[tuple[slice, Array]]:
    """Each cell, with one undescribed byte beside it, and the rows in which digits run across."""
    free = range(layout.prefix_bytes, layout.row_width - (layout.suffix_bytes or 0))
    found = []
    for span in column.spans if column.cell.kind in ("integer", "real") else ():
        for inside, outside, marks in (
            (span.start, span.start - 1, _OPENS),
            (span.stop - 1, span.stop, _DIGITS),
        ):
            if outside in free and layout.template[outside] == ANY_BYTE:
                beside = np.flatnonzero(marks[rows[:, outside]])
                # Digits beside a blank cell may be a value that lies outside it altogether.
                is_blank = (rows[beside, span] == ord(" ")).all(axis=1)
                if len(cut := beside[_DIGITS[rows[beside, inside]] | is_blank]):
                    found.append(
                        (slice(min(span.start, outside), max(span.stop, outside + 1)), cut)
                    )
    return found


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
        self._impossible: dict[str, list[int]] = {}
        checked = () if table.layout.is_binary else table.layout.gap_spans
        gaps = {gap.start: gap for gap in checked}
        self._stretches = {
            span.start: slice(span.start, gaps.pop(span.stop, span).stop)
            for column in columns
            if not column.is_binary
            for span in column.spans
        }
        self._transposer = Transposer(block.rows, [*self._stretches.values(), *gaps.values()])
        self._owed_gaps = {g.stop: g for g in checked if g.start not in gaps}
        """Those that come with a cell and are not yet checked, by where they stop."""
        for gap in gaps.values():
            self._check_gap(gap, self._transposer.take(gap))

    def run(self, raw: bool, tally: Tally) -> Chunk:
        arrays = {column.name: self._read(column, raw) for column in self._columns}
        self._report(tally)
        if ANY_BYTE in self._layout.template and not self._layout.is_binary:
            self._report_cut_numbers(tally)
        damaged: dict[str, Mask] = {}
        faults = [(column, rows) for column, _, rows in self._bad_cells]
        faults += [(column, rows) for _, rows in self._bad_gaps for column in self._columns]
        for column, rows in faults:
            damaged[column.name] = rows | damaged.get(column.name, False)
        return Chunk(arrays, self._block.numbers, damaged=damaged, leaps=self._leaps)

    def _read(self, column: Column, raw: bool) -> Array:
        if column.is_binary:
            values = decode_binary(column, self._block.rows)
        else:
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
                if column.impossible_times and (odd := _impossible_time(column, text)) is not None:
                    value = odd
                    self._impossible.setdefault(column.name, []).append(index)
                elif word_in(text) not in column.missing:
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
        for name, rows in self._impossible.items():
            is_carried = self._layout.by_name[name].impossible_times == "carry"
            detail = (
                "no such time; read as "
                f"{'running on into the next minute or day' if is_carried else 'missing'}"
            )
            self._count(
                tally, finding("impossible-time", self._location, detail, column=name), rows
            )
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

    def _report_cut_numbers(self, tally: Tally) -> None:
        for column in (each for each in self._columns if not each.adjoins):
            for span, cut in cut_numbers(self._layout, column, self._block.rows):
                detail = (
                    f"{quote(self._block.rows[cut[0], span].tobytes())} "
                    "runs across the column's edge; "
                    'widen the column in the spec, or give it "adjoins" '
                    "if that byte is another field"
                )
                place = {"column": column.name, "byte_range": (span.start + 1, span.stop)}
                self._count(tally, finding("cut-number", self._location, detail, **place), cut)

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
