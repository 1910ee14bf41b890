"""A parsed label: its text, and statements in nested blocks that know their place in it."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate
from typing import Any

from ..base import Finding, detect_encoding, find_line_ending, guess_charset, make_finding
from .values import parse_value, spell_value, unquote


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
            return [make_finding("encoding", self.file, found=self.codec, expected="ASCII")]
        findings = []
        if self.mark:
            findings.append(make_finding("stray-bytes", self.file, "a byte-order mark", line=1))
        if not self.text[:end].isascii():
            self._charset = guess_charset(self.text[:end].encode("latin-1"))
            line = self.line_at(next(i for i, char in enumerate(self.text) if char > "\x7f"))
            detail = f"text that is not ASCII, read as {self._charset}"
            findings.append(make_finding("encoding", self.file, detail, line=line))
        return findings

    def decoded(self, piece: str) -> str:
        """Read a piece of `text` in the encoding that `inspect` settled on."""
        if self._charset == "ascii":
            return piece
        return piece.encode("latin-1").decode(self._charset, "replace")

    @cached_property
    def line_ending(self) -> str:
        return find_line_ending(self.text)

    @cached_property
    def _line_starts(self) -> list[int]:
        """Where each line begins. A line ends with LF, CR, CRLF or CRCRLF."""
        # Bytes are split at LF, CR and CRLF alone, where text would be split at a form feed too.
        data = self.text.encode("latin-1", "replace").replace(b"\r\r\n", b" \r\n")
        lines = data.splitlines(keepends=True)
        if not data.endswith((b"\n", b"\r")):
            lines = lines[:-1]  # no line begins after the last
        return [0, *accumulate(map(len, lines))]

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


@dataclass(slots=True, eq=False)
class Statement:
    """`NAME = value`. The name is in upper case, and `raw` is the value as it is spelled."""

    name: str
    raw: str
    _source: SourceText = field(repr=False)
    _start: int = field(repr=False)
    _span: tuple[int, int] = field(repr=False)

    @property
    def value(self) -> Any:
        return parse_value(self.raw)

    @property
    def text(self) -> str:
        """The value as text, whatever it looks like."""
        return unquote(self.raw)

    @property
    def file(self) -> str:
        return self._source.file

    @property
    def line(self) -> int:
        return self._source.line_at(self._start)

    def respell(self, raw: str) -> None:
        """Put another spelling in place of the value."""
        start, end = self._span
        gap = " " if start == end and self._source.text[start - 1] == "=" else ""
        self._source.replace(start, end, gap + raw)
        self.raw = raw


@dataclass(eq=False)
class Block:
    """An OBJECT or a GROUP. Names ignore case; of a repeated one, the first counts."""

    kind: str
    name: str
    _source: SourceText = field(repr=False)
    _start: int = field(repr=False)
    items: list[Statement | Block] = field(default_factory=list, repr=False)
    statements: dict[str, Statement] = field(default_factory=dict, repr=False)
    _end: int = field(default=0, repr=False, kw_only=True)

    @property
    def file(self) -> str:
        return self._source.file

    @property
    def line(self) -> int:
        return self._source.line_at(self._start)

    @property
    def blocks(self) -> list[Block]:
        return [item for item in self.items if isinstance(item, Block)]

    def walk(self) -> Iterator[Block]:
        """This block, then all the blocks within it."""
        yield self
        for block in self.blocks:
            yield from block.walk()

    def _find(self, name: str) -> Statement | Block:
        name = name.upper()
        if own := next((item for item in self.items if item.name == name), None):
            return own
        within = [item for block in self.walk() for item in block.items if item.name == name]
        if len(within) != 1:
            raise KeyError(f"{name} stands in {len(within)} objects" if within else name)
        return within[0]

    def __getitem__(self, name: str) -> Any:
        """A keyword's value or a block: this block's own, or else the only one at any depth."""
        found = self._find(name)
        return found.value if isinstance(found, Statement) else found

    def __setitem__(self, name: str, value: Any) -> None:
        """Change the value of the keyword that `[name]` finds, and nothing else."""
        found = self._find(name)
        if not isinstance(found, Statement):
            raise TypeError(f"{name} is a block, not a keyword")
        found.respell(spell_value(value))

    def __contains__(self, name: str) -> bool:
        try:
            self._find(name)
        except KeyError:
            return False
        return True

    def __iter__(self) -> Iterator[str]:
        return iter(dict.fromkeys(item.name for item in self.items))

    def get(self, name: str, default: Any = None) -> Any:
        try:
            return self[name]
        except KeyError:
            return default


@dataclass(eq=False)
class Document(Block):
    """A whole label or format file. `bytes(document)` gives it back, with any edits."""

    findings: tuple[Finding, ...] = ()
    """What the parser recovered from."""
    size: int = 0
    """The bytes up to the end of the END line, after which an attached table may begin."""
    has_end: bool = False
    has_repeats: bool = False
    """Whether any keyword stands twice in one block."""

    def __bytes__(self) -> bytes:
        return bytes(self._source)


def edit_statement(block: Block, statement: Statement | None, name: str, raw: str | None) -> None:
    """Respell a statement, add it to the block if there is none, or remove it if `raw` is None."""
    if statement and raw is not None:
        statement.respell(raw)
    elif statement:
        _remove_statement(statement)
    elif raw is not None:
        _add_statement(block, name, raw)


def _add_statement(block: Block, name: str, raw: str) -> None:
    """Write a new statement before the first object."""
    position = block.blocks[0]._start if block.blocks else block._end
    source = block._source
    line_start = source.line_start(position)
    if source.text[line_start:position].strip(" \t\0\x1a"):
        source.insert(position, f"\n{name} = {raw}\n")
    else:
        source.insert(line_start, f"{name} = {raw}\n")


def _remove_statement(statement: Statement) -> None:
    source, end = statement._source, statement._span[1]
    if source.text.startswith(source.line_ending, end):
        end += len(source.line_ending)
    source.replace(statement._start, end, "")
