"""The text of a label or a catalog, with the edits that have been made to it."""

import re
from bisect import bisect_right
from functools import cached_property
from itertools import accumulate

from ..base import Finding, detect_charset, find_line_ending, guess_charset, make_finding

_NOT_ASCII = re.compile(r"[^\x00-\x7f]")


class SourceText:
    """A file's text, decoded in a way that can be undone byte for byte.

    Unless the file is UTF-16 or UTF-32, `text` is its bytes read as Latin-1, whatever its true
    charset. Edits are kept apart from `text`, so that a position in it never moves.
    """

    def __init__(self, data: bytes, file: str, limit: int) -> None:
        self.file = file
        self._data = data
        self._byte_order_mark, self._lossless_charset = detect_charset(data)
        body = data[len(self._byte_order_mark) : limit]
        try:
            self.text = body.decode(self._lossless_charset)
        except UnicodeDecodeError as error:  # the text ends where, say, an attached table begins
            self.text = body[: error.start].decode(self._lossless_charset)
        self._guessed_charset = "ascii"
        self._edits: dict[tuple[int, int], str] = {}
        """The new text for each stretch, by the start and the end of that stretch."""

    def count_bytes_before(self, position: int) -> int:
        """Count the bytes in the file before a position of the text."""
        encoded = self.text[:position].encode(self._lossless_charset)
        return len(self._byte_order_mark) + len(encoded)

    def settle_charset(self, end: int) -> list[Finding]:
        """Settle the charset of the text up to `end`, and say how it departs from ASCII."""
        if self._lossless_charset != "latin-1":
            charset = self._lossless_charset
            return [make_finding("encoding", self.file, found=charset, expected="ASCII")]
        findings = []
        if self._byte_order_mark:
            findings.append(make_finding("stray-bytes", self.file, "a byte-order mark", line=1))
        text = self.text[:end]
        first_odd_character = None if text.isascii() else _NOT_ASCII.search(text)
        if first_odd_character:
            self._guessed_charset = guess_charset(text.encode("latin-1"))
            line = self.line_at(first_odd_character.start())
            detail = f"text that is not ASCII, read as {self._guessed_charset}"
            findings.append(make_finding("encoding", self.file, detail, line=line))
        return findings

    def decode_piece(self, piece: str) -> str:
        """Read a piece of `text` in the charset that `inspect` settled on."""
        if self._guessed_charset == "ascii":
            return piece
        return piece.encode("latin-1").decode(self._guessed_charset, "replace")

    @cached_property
    def line_ending(self) -> str:
        return find_line_ending(self.text)

    @cached_property
    def _line_starts(self) -> list[int]:
        """Where each line begins. A line ends with LF, CR, CRLF or CRCRLF."""
        # Bytes are split at LF, CR and CRLF alone, where text would be split at a form feed too.
        data = self.text.encode("latin-1", "replace")
        data = data.replace(b"\r\r\n", b" \r\n")  # one line end, of the same length
        lines = data.splitlines(keepends=True)
        if not data.endswith((b"\n", b"\r")):
            lines = lines[:-1]  # no line begins after the last
        return [0, *accumulate(map(len, lines))]

    def line_at(self, position: int) -> int:
        """Return the number of the line that holds a position, counted from 1."""
        return bisect_right(self._line_starts, position)

    def line_start(self, position: int) -> int:
        """Return the position at which the line that holds a position begins."""
        return self._line_starts[self.line_at(position) - 1]

    def replace(self, start: int, end: int, new: str) -> None:
        """Put new text in place of a stretch, and of any earlier edit of that same stretch."""
        self._edits[start, end] = new.replace("\n", self.line_ending)

    def insert(self, position: int, new: str) -> None:
        """Put new text at a position, after any that was put there before."""
        inserted_before = self._edits.get((position, position), "")
        self._edits[position, position] = inserted_before + new.replace("\n", self.line_ending)

    def __bytes__(self) -> bytes:
        if not self._edits:
            return self._data
        pieces = []
        position = 0
        for (start, end), new in sorted(self._edits.items()):
            pieces += [self.text[position:start], new]
            position = max(position, end)
        edited_head = "".join(pieces).encode(self._lossless_charset)
        untouched_tail = self._data[self.count_bytes_before(position) :]
        return self._byte_order_mark + edited_head + untouched_tail
