"""Cutting a table's bytes into rows, a block at a time, whatever became of its line ends."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...base import FILLER, Bytes, Finding, Tally, finding, foreign_kind
from ...layout import ENDING_NAMES, TableLayout
from ..interface import TableBytes, block_rows

LINE_END = re.compile(rb"\r{0,2}\n|\r")
_BLANKS_AND_ENDING = re.compile(rb" +(?:\r{0,2}\n|\r)")
_STRAY_HEAD = re.compile(rb"\xef\xbb\xbf|\0+")
_STEP = 65536


@dataclass(frozen=True)
class RowBlock:
    """Whole rows without their line ends. A table's last block has none."""

    rows: Bytes
    numbers: Sequence[int]
    offsets: Sequence[int]
    """Of each row in the file. There are none if the line ends within rows were converted."""
    stop: int
    """The offset in the file after the rows so far."""
    findings: list[Finding]
    """All that was noticed up to here."""


@dataclass(frozen=True)
class Framing:
    """How a table's rows begin and end in its file."""

    head: bytes
    start: int
    """The offset of row 1, after any stray bytes."""
    ending: str
    """With any blanks that come before it in every row."""


def framing_of(table: TableBytes) -> Framing:
    start, end, width = table.place.start, table.place.end, table.layout.row_width
    if table.layout.is_binary:
        return Framing(b"", start, "")
    head = bytes(table.window(start, min(1024, end - start)))
    if (stray := _STRAY_HEAD.match(head)) and head.strip(FILLER):
        start += stray.end()
    first = bytes(table.window(start, min(end - start, 4 * width + 64)))
    match = LINE_END.match(first, width)
    if table.layout.line_ending:
        if not match and _has_trailing_blanks(table, start, first):
            match = _BLANKS_AND_ENDING.match(first, width)
        match = match or LINE_END.search(first.lstrip(b"\r\n"))
    return Framing(head, start, match[0].decode() if match else table.layout.line_ending)


def _has_trailing_blanks(table: TableBytes, start: int, first: bytes) -> bool:
    """Whether the first rows all have the same blanks after their last byte."""
    width = table.layout.row_width
    if LINE_END.search(first[:width]) or not (match := _BLANKS_AND_ENDING.match(first, width)):
        return False
    second = table.window(
        start + match.end(), min(match.end(), table.place.end - start - match.end())
    )
    return bytes(second[width:]) in (match[0], b"")


def _ends_in_a_number(layout: TableLayout) -> bool:
    """Then a row that has gained a byte cannot end in a blank, so blanks after it are harmless."""
    last = max(layout.columns, key=lambda column: column.end)
    is_tight = last.cell.kind in ("integer", "real") and not (last.loose or "" in last.missing)
    return is_tight and last.end == layout.row_width


def _ending_name(ending: str) -> str:
    blanks = ending.count(" ")
    return f"{blanks} trailing blank(s) before " * bool(blanks) + ENDING_NAMES[ending.lstrip(" ")]


def cut_rows(table: TableBytes, framing: Framing, size: int | None = None) -> Iterator[RowBlock]:
    """Yield the whole rows, at most `size` at a time."""
    return _Cutter(table, framing).blocks(size)


class _Cutter:
    def __init__(self, table: TableBytes, framing: Framing) -> None:
        self.layout, self.place, self.window = table.layout, table.place, table.window
        self.location, self.revision = table.location, table.revision
        self.head, self.start, self.ending = framing.head, framing.start, framing.ending
        stray = "NUL bytes before row 1" if self.head[:1] == b"\0" else "a byte-order mark"
        self.strays = [stray] if self.start > self.place.start else []
        self.stop = self.start
        self.other_endings: set[str] = set()
        self.count = 0
        """The rows met so far, whole or not."""
        self.misfits = Tally()
        self.cut_short = 0
        self.breaks = LINE_END.findall(table.layout.template.encode())
        """The line ends within a row."""
        self.is_mapped = True
        """Whether each row lies in the file as the layout has it, line ends within it and all."""

    def blocks(self, rows: int | None) -> Iterator[RowBlock]:
        width, ending = self.layout.row_width, self.ending.encode()
        length, end = width + len(ending), self.place.end
        rows = rows or block_rows(length)
        position, content_end, declared = self.start, self._content_end(), self.place.rows or 0
        while position < (end if self.count < declared else content_end):
            # Past the declared rows, blank ones are padding.
            due = max(declared - self.count, -((position - content_end) // length))
            data = self.window(position, min(min(rows, due) * length, end - position))
            if not data:
                break  # the file shrank while it was read
            matrix = np.frombuffer(data, np.uint8, len(data) // length * length).reshape(-1, length)
            if len(matrix) and all((matrix[:, width + i] == b).all() for i, b in enumerate(ending)):
                first, self.count = self.count + 1, self.count + len(matrix)
                self.stop = position + matrix.size
                offsets = range(position, self.stop, length)
                yield self._block(matrix[:, :width], range(first, self.count + 1), offsets)
                position = self.stop
            elif rows > block_rows(length):
                rows = block_rows(length)  # so that only the block around the fault is slow
            else:
                block, position = self._cut_lines(position, rows * length + _STEP, content_end)
                for start in range(0, len(block.rows), rows):
                    part = slice(start, start + rows)
                    yield self._block(block.rows[part], block.numbers[part], block.offsets[part])
        if position < end:
            self.strays.append(f"{end - position} blank or padding byte(s) after the last row")
        findings = [*self._row_bytes(), *self._faults()]
        yield RowBlock(np.empty((0, width), np.uint8), (), (), self.stop, findings)

    def _block(self, rows: Bytes, numbers: Sequence[int], offsets: Sequence[int]) -> RowBlock:
        offsets = offsets if self.is_mapped else ()
        return RowBlock(rows, numbers, offsets, self.stop, self.misfits.findings())

    def _content_end(self) -> int:
        end = self.place.end
        while end > self.start:
            count = min(end - self.start, 256 if end == self.place.end else _STEP)
            if kept := bytes(self.window(end - count, count)).rstrip(FILLER):
                return end - count + len(kept)
            end -= count
        return end

    def _cut_lines(self, base: int, size: int, content_end: int) -> tuple[RowBlock, int]:
        """The slow way, line by line, for a stretch where the line ends are not all in place."""
        width, end = self.layout.row_width, self.place.end
        data = bytes(self.window(base, min(size, end - base)))
        rows, numbers, offsets, at = [], [], [], 0
        while at < len(data):
            if base + at >= content_end and self.count >= (self.place.rows or 0):
                break
            match = LINE_END.search(data, at)
            for _ in self.breaks:  # a row of several lines ends with the last of them
                match = match and LINE_END.search(data, match.end())
            if (not match or match.end() + 2 > len(data)) and base + len(data) < end:
                if at == 0:
                    at = self._skip_long_line(base) - base
                break
            line = data[at : match.start()] if match else data[at:].rstrip(b"\0\x1a")
            after = match.end() if match else len(data)
            if self.breaks and (own := LINE_END.sub(self.breaks[0], line)) != line:
                line, self.is_mapped = own, False
            blanks = "" if line[width:].strip(b" ") else " " * (len(line) - width)
            if blanks == self.ending.rstrip("\r\n") or (blanks and _ends_in_a_number(self.layout)):
                line = line[: len(line) - len(blanks)]
            if len(line) == width:
                self.count += 1
                self.stop = base + (after if match else at + width + len(blanks))
                rows.append(line)
                numbers.append(self.count)
                offsets.append(base + at)
                if not match:
                    self.strays.append("no line end after the last row")
                elif (ending := blanks + match[0].decode()) != self.ending:
                    self.other_endings.add(ending)
            elif not line.strip(FILLER):
                self.strays = [*dict.fromkeys([*self.strays, "blank lines"])]
            elif not match and len(line) < width:
                self.cut_short = len(line)
            else:
                self._misfit(len(line))
            at = after
        matrix = np.frombuffer(b"".join(rows), np.uint8).reshape(-1, width)
        return self._block(matrix, numbers, offsets), base + at

    def _skip_long_line(self, start: int) -> int:
        position, end = start, self.place.end
        while data := bytes(self.window(position, min(_STEP, end - position))):
            if match := LINE_END.search(data):
                self._misfit(position + match.start() - start)
                return position + match.end()
            position += len(data)
        self._misfit(position - start)
        return end

    def _misfit(self, width: int) -> None:
        self.count += 1
        extra = len(self.ending.lstrip(" "))
        found, expected = f"{width + extra} bytes", self.layout.row_width + extra
        fault = finding("row-length", self.location, found=found, expected=expected)
        self.misfits.add(fault, [self.count], 1)

    def _faults(self) -> list[Finding]:
        faults = self.misfits.findings()
        if (faults or self.cut_short) and (kind := foreign_kind(self.head)):
            return [finding("row-length", self.location, f"not a table: this is {kind}")]
        declared = self.place.rows
        if self.cut_short:
            detail = f"the file ends {self.cut_short} bytes into this row; is it cut short?"
            counts = {"found": f"{self.count} whole rows", "expected": declared or "whole rows"}
            faults.append(finding("row-count", self.location, detail, row=self.count + 1, **counts))
        elif declared not in (None, self.count) and not faults:
            expected = f"the label's ROWS = {declared}"
            found = f"{self.count} rows"
            faults.append(finding("row-count", self.location, found=found, expected=expected))
        if self.strays and not faults:
            faults.append(finding("stray-bytes", self.location, "; ".join(self.strays)))
        return faults

    def _row_bytes(self) -> list[Finding]:
        layout, stated, ending = self.layout, self.place.row_bytes, _ending_name(self.ending)
        actual = layout.row_width + len(self.ending)
        if self.stop == self.start:
            return []
        if self.other_endings:
            others = " and ".join(map(_ending_name, sorted(self.other_endings)[:3]))
            return [finding("row-bytes", self.location, f"rows end in both {ending} and {others}")]
        in_error = stated == layout.stated_row_bytes != layout.row_bytes
        if in_error and actual == layout.row_bytes:
            detail = f"the label gives rows {stated} bytes, a known defect; they have {actual}"
            return [finding("erratum", self.location, detail)]
        is_due = actual == (stated if in_error else layout.row_bytes) and stated in (None, actual)
        if is_due and " " not in self.ending:
            return []
        detail = (
            f"rows are {actual} bytes with {ending}; the label gives {stated or 'no length'}, "
            f"and revision {self.revision} has {layout.row_bytes}"
        )
        return [finding("row-bytes", self.location, detail)]
