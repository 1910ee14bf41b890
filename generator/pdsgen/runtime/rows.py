"""Cutting a table's bytes into rows, a block at a time, whatever became of its line ends."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from .findings import Finding, Tally, finding
from .layout import TableLayout
from .planes import Bytes, block_rows
from .text import FILLER, foreign_kind

Window = Callable[[int, int], "bytes | memoryview"]
"""Gives the bytes of a file from an offset, up to a count."""

ENDING_NAMES = {"\r\n": "CRLF", "\n": "LF", "\r": "CR", "\r\r\n": "CRCRLF", "": "no line end"}
_ENDING = re.compile(rb"\r{0,2}\n|\r")
_STRAY_HEAD = re.compile(rb"\xef\xbb\xbf|\0+")
_STEP = 65536


@dataclass(frozen=True)
class Block:
    """Whole rows without their line ends, with each one's number and offset in the file."""

    rows: Bytes
    numbers: Sequence[int]
    offsets: Sequence[int]


@dataclass(frozen=True)
class Place:
    """Where a label puts a table, and how many rows it gives it."""

    file: str
    start: int
    end: int
    rows: int | None


def window_on(data: bytes) -> Window:
    view = memoryview(data)
    return lambda offset, count: view[offset : offset + count]


def ending_at(window: Window, offset: int) -> str | None:
    match = _ENDING.match(bytes(window(offset, 3)))
    return match[0].decode() if match else None


class RowCutter:
    """Yields the whole rows of one table. `findings` is complete once they have all been taken."""

    def __init__(self, layout: TableLayout, place: Place, window: Window, location: str) -> None:
        self.layout, self.place, self.window, self.location = layout, place, window, location
        self.start = place.start
        self.strays: list[str] = []
        self.head = bytes(window(place.start, min(1024, place.end - place.start)))
        if (stray := _STRAY_HEAD.match(self.head)) and self.head.strip(FILLER):
            self.start += stray.end()
            self.strays.append("a byte-order mark" if stray[0][0] else "NUL bytes before row 1")
        self.stop = self.start
        """The offset after the last row."""
        self.ending = self._detect_ending()
        self.other_endings: set[str] = set()
        self.count = 0
        """The rows met so far, whole or not."""
        self.misfits = Tally()
        self.cut_short = 0

    def _detect_ending(self) -> str:
        width = self.layout.row_width
        if not self.layout.line_ending:
            return ending_at(self.window, self.start + width) or ""
        head = bytes(self.window(self.start, min(self.place.end - self.start, 4 * width + 64)))
        match = _ENDING.match(head, width) or _ENDING.search(head.lstrip(b"\r\n"))
        return match[0].decode() if match else self.layout.line_ending

    @property
    def most_rows(self) -> int:
        """A bound from the size of the file, which a label cannot inflate."""
        return (self.place.end - self.start + 1) // (self.layout.row_width + bool(self.ending))

    def blocks(self, rows: int | None = None) -> Iterator[Block]:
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
                yield Block(matrix[:, :width], range(first, self.count + 1), offsets)
                position = self.stop
            else:
                block, position = self._cut_lines(position, rows * length + _STEP, content_end)
                for start in range(0, len(block.rows), rows):
                    part = slice(start, start + rows)
                    yield Block(block.rows[part], block.numbers[part], block.offsets[part])
        if position < end:
            self.strays.append(f"{end - position} blank or padding byte(s) after the last row")

    def _content_end(self) -> int:
        end = self.place.end
        while end > self.start:
            count = min(end - self.start, 256 if end == self.place.end else _STEP)
            if kept := bytes(self.window(end - count, count)).rstrip(FILLER):
                return end - count + len(kept)
            end -= count
        return end

    def _cut_lines(self, base: int, size: int, content_end: int) -> tuple[Block, int]:
        """The slow way, line by line, for a stretch where the line ends are not all in place."""
        width, end = self.layout.row_width, self.place.end
        data = bytes(self.window(base, min(size, end - base)))
        rows, numbers, offsets, at = [], [], [], 0
        while at < len(data):
            if base + at >= content_end and self.count >= (self.place.rows or 0):
                break
            match = _ENDING.search(data, at)
            if (not match or match.end() + 2 > len(data)) and base + len(data) < end:
                if at == 0:
                    at = self._skip_long_line(base) - base
                break
            line = data[at : match.start()] if match else data[at:].rstrip(b"\0\x1a")
            after = match.end() if match else len(data)
            if len(line) == width:
                self.count += 1
                self.stop = base + (after if match else at + width)
                rows.append(line)
                numbers.append(self.count)
                offsets.append(base + at)
                if not match:
                    self.strays.append("no line end after the last row")
                elif (ending := match[0].decode()) != self.ending:
                    self.other_endings.add(ending)
            elif not line.strip(FILLER):
                self.strays = [*dict.fromkeys([*self.strays, "blank lines"])]
            elif not match and len(line) < width:
                self.cut_short = len(line)
            else:
                self._misfit(len(line))
            at = after
        matrix = np.frombuffer(b"".join(rows), np.uint8).reshape(-1, width)
        return Block(matrix, numbers, offsets), base + at

    def _skip_long_line(self, start: int) -> int:
        position, end = start, self.place.end
        while data := bytes(self.window(position, min(_STEP, end - position))):
            if match := _ENDING.search(data):
                self._misfit(position + match.start() - start)
                return position + match.end()
            position += len(data)
        self._misfit(position - start)
        return end

    def _misfit(self, width: int) -> None:
        self.count += 1
        extra = len(self.ending)
        found, expected = f"{width + extra} bytes", self.layout.row_width + extra
        fault = finding("row-length", self.location, found=found, expected=expected)
        self.misfits.add(fault, [self.count], 1)

    def findings(self) -> list[Finding]:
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
