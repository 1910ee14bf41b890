"""The text of a label or catalog, which can be edited and turned back into the same bytes."""

from __future__ import annotations

import re
from bisect import bisect_right
from functools import cached_property
from itertools import accumulate

from .findings import Finding, finding
from .text import detect_encoding, guess_charset, line_ending_of


class SourceText:
    """Text with one character for each code unit of the file, so that nothing is lost."""

    def __init__(self, data: bytes, file: str, limit: int) -> None:
        self.file = file
        self.mark, self.codec = detect_encoding(data[:16])
        body = data[len(self.mark) : limit]
        try:
            self.text = body.decode(self.codec)
        except UnicodeDecodeError as error:
            self.text = body[: error.start].decode(self.codec)
        self._data = data
        self._splices: dict[tuple[int, int], str] = {}
        self._charset = "ascii"

    def size_of(self, end: int) -> int:
        """The number of bytes in the file before this position of the text."""
        return len(self.mark) + len(self.text[:end].encode(self.codec))

    def inspect(self, end: int) -> list[Finding]:
        """Settle the encoding of the text up to `end`, and say how it departs from ASCII."""
        if self.codec != "latin-1":
            return [finding("encoding", self.file, found=self.codec, expected="ASCII")]
        findings = []
        if self.mark:
            findings.append(finding("stray-bytes", self.file, "a byte-order mark", line=1))
        if not self.text[:end].isascii():
            self._charset = guess_charset(self.text[:end].encode("latin-1"))
            line = self.line_at(next(i for i, char in enumerate(self.text) if char > "\x7f"))
            detail = f"text that is not ASCII, read as {self._charset}"
            findings.append(finding("encoding", self.file, detail, line=line))
        return findings

    def decoded(self, piece: str) -> str:
        """Read a piece of `text` in the encoding that `inspect` settled on."""
        if self._charset == "ascii":
            return piece
        return piece.encode("latin-1").decode(self._charset, "replace")

    @cached_property
    def line_ending(self) -> str:
        return line_ending_of(self.text)

    @cached_property
    def _line_starts(self) -> list[int]:
        if "\r" not in self.text.replace("\r\n", ""):
            return [0, *accumulate(len(line) + 1 for line in self.text.split("\n")[:-1])]
        return [0, *(match.end() for match in re.finditer(r"\r{0,2}\n|\r", self.text))]

    def line_at(self, position: int) -> int:
        return bisect_right(self._line_starts, position)

    def line_start(self, position: int) -> int:
        return self._line_starts[self.line_at(position) - 1]

    def replace(self, start: int, end: int, new: str) -> None:
        self._splices[start, end] = new.replace("\n", self.line_ending)

    def insert(self, position: int, new: str) -> None:
        key = position, position
        self._splices[key] = self._splices.get(key, "") + new.replace("\n", self.line_ending)

    def __bytes__(self) -> bytes:
        if not self._splices:
            return self._data
        pieces, position = [], 0
        for (start, end), new in sorted(self._splices.items()):
            pieces += [self.text[position:start], new]
            position = max(position, end)
        head = self.mark + "".join(pieces).encode(self.codec)
        return head + self._data[self.size_of(position) :]
