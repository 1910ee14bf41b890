"""A parsed label: statements in nested blocks, each of which knows its place in the text."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from ..base import Finding
from .source import SourceText
from .spelling import spell_value
from .values import parse_value, unquote


@dataclass(slots=True, eq=False)
class Statement:
    """One `NAME = value`. The name is in upper case, and `raw` is the value as it is spelled."""

    name: str
    raw: str
    _source: SourceText = field(repr=False)
    _start: int = field(repr=False)
    """Where the name begins in the text."""
    _value_span: tuple[int, int] = field(repr=False)
    """Where the value begins and ends in the text."""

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
        start, end = self._value_span
        was_empty = start == end
        needs_blank = was_empty and self._source.text[start - 1] == "="
        self._source.replace(start, end, f" {raw}" if needs_blank else raw)
        self.raw = raw


@dataclass(eq=False)
class Block:
    """An OBJECT or a GROUP. Names ignore case, and where one is repeated, the first counts."""

    kind: str
    name: str
    _source: SourceText = field(repr=False)
    _start: int = field(repr=False)
    """Where the statement that opens the block begins in the text."""
    items: list[Statement | Block] = field(default_factory=list, repr=False)
    """The statements and blocks directly within it, in their order."""
    statements: dict[str, Statement] = field(default_factory=dict, repr=False)
    """The first statement of each name directly within it."""
    _end: int = field(default=0, repr=False, kw_only=True)
    """Where the statement that closes the block begins in the text."""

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
        """Yield this block, and then all the blocks within it."""
        yield self
        for block in self.blocks:
            yield from block.walk()

    def _find(self, name: str) -> Statement | Block:
        name = name.upper()
        for item in self.items:
            if item.name == name:
                return item
        deeper_items = []
        for block in self.walk():
            deeper_items += [item for item in block.items if item.name == name]
        if not deeper_items:
            raise KeyError(name)
        if len(deeper_items) > 1:
            raise KeyError(f"{name} stands in {len(deeper_items)} objects")
        return deeper_items[0]

    def __getitem__(self, name: str) -> Any:
        """Return a keyword's value or a block: this block's, or else the only one at any depth."""
        item = self._find(name)
        return item.value if isinstance(item, Statement) else item

    def __setitem__(self, name: str, value: Any) -> None:
        """Change the value of the keyword that `[name]` finds, and nothing else."""
        item = self._find(name)
        if not isinstance(item, Statement):
            raise TypeError(f"{name} is a block, not a keyword")
        item.respell(spell_value(value))

    def __contains__(self, name: str) -> bool:
        try:
            self._find(name)
        except KeyError:
            return False
        return True

    def __iter__(self) -> Iterator[str]:
        distinct_names = dict.fromkeys(item.name for item in self.items)
        return iter(distinct_names)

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
