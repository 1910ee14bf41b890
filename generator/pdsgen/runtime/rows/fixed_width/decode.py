"""Rows to arrays: in bulk where that is sure, and by the plain path for the rest."""

from collections.abc import Collection, Iterator
from contextlib import suppress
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
from ...layout import ANY_BYTE, Cell, Column, TableLayout, interpret
from ..interface import Chunk, TableBytes
from .binary import decode_binary
from .by_shape import NONE_LEFT, decode_numbers, decode_text
from .cut import Framing, RowBlock, cut_rows, framing_of
from .fast_decode import decode_like
from .planes import as_column, extremes, planes_of
from .records import cut_records

_SHAPES = 12  # how many spellings in one column get a try at the fast path
_FEW = 16  # so few times are quicker one by one
MANY = 900  # so many numbers are quicker on their side
_LONG = 4000  # with fewer rows, the columns of one format are decoded together
_REMARKS = {
    "leap-second": "a leap second, read as the last instant of 23:59:59",
    "encoding": "text that is not ASCII",
    "carry": "no such time; read as running on into the next minute or day",
    "missing": "no such time; read as missing",
}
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
        findings = [*block.findings, *tally.findings()]
        yield Chunk(chunk.arrays, chunk.numbers, findings, chunk.damaged, chunk.leaps, most)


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


def decode_cells(cell: Cell, cells: Bytes, planes: Bytes | None = None) -> tuple[Array, Array]:
    """Decode in bulk. Return the values, and the indices of the cells still to do.

    `planes` are the same cells on their side, if that has been done already.
    """
    if cell.kind == "text":
        return decode_text(cell, cells)
    if cell.kind == "time":
        fewest = _FEW
    elif len(cells) < MANY or (cell.loose and len(cells) < _LONG and _varies(cells)):
        return decode_numbers(cell, cells)
    else:
        fewest = MANY
    values, todo, odd = _by_samples(cell, planes_of(cells) if planes is None else planes, fewest)
    if len(todo) and cell.kind != "time":
        values[todo], left = decode_numbers(cell, cells[todo])
        todo = todo[left]
    return values, np.sort(np.concatenate([todo, *odd])) if odd else todo


def _varies(cells: Bytes) -> bool:
    """Whether a sample of the cells has its decimal points in several places."""
    return len({each.tobytes().find(b".") for each in cells[:: len(cells) // 8]}) > 1


def _by_samples(cell: Cell, planes: Bytes, fewest: int) -> tuple[Array, Array, list[Array]]:
    """Return the values, the cells that were not reached, and those that are like no sample."""
    count = planes.shape[1]
    values, todo, odd = np.empty(0), None, []
    for attempt in range(_SHAPES):
        left = count if todo is None else len(todo)
        if left < fewest:
            break
        part = planes if todo is None else planes[:, todo]
        sample = part[:, attempt * 7919 % left].tobytes()  # a prime step, to meet each spelling
        decoded = None
        with suppress(ValueError):
            cell.decode(sample)
            decoded = decode_like(cell, part, sample) if cell.follows_format(sample) else None
        if decoded and todo is None and decoded[1] is True:
            return decoded[0], NONE_LEFT, []
        if todo is None:
            values, todo = decoded[0] if decoded else np.empty(count, cell.dtype), np.arange(count)
        if decoded:
            sure = np.broadcast_to(decoded[1], left)
            values[todo[sure]], todo = decoded[0][sure], todo[~sure]
        else:  # such as a word for a missing value, whose copies need not be sampled again
            is_copy = (part == as_column(sample)).all(axis=0)
            odd.append(todo[is_copy])
            todo = todo[~is_copy]
    if todo is None:
        return np.empty(count, cell.dtype), np.arange(count), []
    return values, todo, odd


def word_in(cell: bytes) -> str:
    """A cell as it is compared with the words for a missing value."""
    return cell.strip(b' "').decode("latin-1").upper()


def _read_one(column: Column, text: bytes, absent: Any) -> tuple[Any, str | None]:
    """The plain path: a cell's value, and the code of any finding on it."""
    try:
        value = column.cell.decode(text)
    except ValueError:
        if column.impossible_times and (odd := _impossible_time(column, text)) is not None:
            return odd, "impossible-time"
        return absent, None if word_in(text) in column.missing else "bad-cell"
    if column.cell.kind == "time":
        return value.value, "leap-second" if value.leap else None
    return value, None if text.isascii() else "encoding"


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
        self._remarks: dict[tuple[str, str], list[int]] = {}
        """The rows of the cells that were read with a finding, by its code and their column."""
        self._decoded: dict[int, tuple[Array, Array]] = {}
        self._planes: Bytes | None = None
        layout, rows = table.layout, block.rows
        if layout.is_binary:
            return
        is_numeric = (
            2 * sum(c.cell.width * len(c.spans) for c in columns if c.kind != "text")
            > layout.row_width
        )
        if len(rows) >= _LONG and is_numeric:
            self._planes = planes_of(rows)
        places, expected = layout.gap_bytes
        if self._planes is None:
            is_sound = rows.take(places, axis=1).tobytes() == expected * len(rows)
        else:
            is_sound = not len(places) or extremes(self._planes[places]) == (expected, expected)
        for gap in () if is_sound else layout.gap_spans:
            self._check_gap(gap, rows[:, gap].T if self._planes is None else self._planes[gap])

    def run(self, raw: bool, tally: Tally) -> Chunk:
        if len(self._block.rows) < _LONG:
            self._decode_together()
        arrays = {column.name: self._read(column, raw) for column in self._columns}
        self._report(tally)
        if ANY_BYTE in self._layout.template and not self._layout.is_binary:
            self._report_cut_numbers(tally)
        damaged: dict[str, Mask] = {}
        faults = [(column, rows) for column, _, rows in self._bad_cells]
        faults += [(column, rows) for _, rows in self._bad_gaps for column in self._columns]
        for column, rows in faults:
            damaged[column.name] = rows | damaged.get(column.name, False)
        leaps = {
            name: rows for (code, name), rows in self._remarks.items() if code == "leap-second"
        }
        return Chunk(arrays, self._block.numbers, damaged=damaged, leaps=leaps)

    def _decode_together(self) -> None:
        """Each call on NumPy has a fixed cost, which the cells of one format can share."""
        rows, alike = self._block.rows, dict[Cell, list[slice]]()
        for column in self._columns:
            if not column.is_binary and column.kind != "text":
                alike.setdefault(column.cell, []).extend(column.spans)
        for cell, spans in (pair for pair in alike.items() if len(pair[1]) > 1):
            values, todo = decode_cells(cell, np.concatenate([rows[:, span] for span in spans]))
            owners, indices = np.divmod(todo, len(rows))
            for number, (span, own) in enumerate(
                zip(spans, values.reshape(len(spans), -1), strict=True)
            ):
                self._decoded[span.start] = own, indices[owners == number] if len(todo) else todo

    def _read(self, column: Column, raw: bool) -> Array:
        if column.is_binary:
            values = decode_binary(column, self._block.rows)
        elif column.items:
            values = np.stack([self._read_item(column, span) for span in column.spans], axis=1)
        else:
            values = self._read_item(column, column.spans[0])
        if column.cell.kind == "text":
            return values.astype(column.dtype, copy=False)
        return values if raw else interpret(column, values)

    def _read_item(self, column: Column, span: slice) -> Array:
        planes = None if self._planes is None else self._planes[span]
        values, todo = self._decoded.get(span.start) or decode_cells(
            column.cell, self._block.rows[:, span], planes
        )
        if len(todo):
            self._read_plainly(column, span, values, todo)
        # A byte in a gap may be a neighbour's sign or digit.
        for gap, rows in self._bad_gaps:
            if gap.stop == span.start or gap.start == span.stop:
                values[rows] = missing_value(values)
        return values

    def _read_plainly(self, column: Column, span: slice, values: Array, todo: Array) -> None:
        """Each distinct text is read once, however many cells hold it."""
        cells = np.ascontiguousarray(self._block.rows[todo, span]).view(f"V{column.cell.width}")
        texts = cells[:, 0].tolist()
        distinct = {text: n for n, text in enumerate(dict.fromkeys(texts))}
        absent = missing_value(values)
        decoded, remarks = zip(*(_read_one(column, each, absent) for each in distinct), strict=True)
        which = np.fromiter(map(distinct.__getitem__, texts), np.intp, len(texts))
        values[todo] = np.array(decoded, values.dtype)[which]
        for remark in filter(None, dict.fromkeys(remarks)):
            indices = todo[np.array([each == remark for each in remarks])[which]]
            if remark == "bad-cell":
                mask = np.zeros(len(values), bool)
                mask[indices] = True
                self._bad_cells.append((column, span, mask))
            else:
                self._remarks.setdefault((remark, column.name), []).extend(indices.tolist())

    def _check_gap(self, gap: slice, planes: Bytes) -> None:
        text = self._layout.template[gap].encode()
        if (rows := np.asarray(strays_in(text, planes).any(axis=0))).any():
            self._bad_gaps.append((gap, rows))

    def _report(self, tally: Tally) -> None:
        for (code, name), rows in self._remarks.items():
            detail = _REMARKS[
                self._layout.by_name[name].impossible_times or ""
                if code == "impossible-time"
                else code
            ]
            self._count(tally, finding(code, self._location, detail, column=name), rows)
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
