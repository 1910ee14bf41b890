"""Writes the text of a new label, with no line past 80 bytes unless one word is."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

_LINE_WIDTH = 78  # which CRLF makes 80
_NAME_WIDTH = 23
"""Names are padded to this width, with their indentation, so that the equals signs line up."""
_BLOCK_INDENT = "  "
_CONTINUATION_INDENT = "    "

_BREAKABLE_BLANK = re.compile(
    r"""
    (?<= [^ -] )  # not after a hyphen, which a line break would swallow
    [ ]
    (?= [^ ] )    # and not one of several blanks, which would be read back as one
    """,
    re.VERBOSE,
)
_END_WORD = re.compile(r"END\b")


class Node(NamedTuple):
    """A statement of a new label. With children it is a block: `Node("OBJECT", "TABLE", [...])`."""

    name: str
    raw: str
    children: Sequence[Node] | None = None


def render_label(nodes: Sequence[Node], line_ending: str) -> bytes:
    lines = [*_render_lines(nodes, indent=""), "END"]
    return "".join(line + line_ending for line in lines).encode("ascii")


def _render_lines(nodes: Sequence[Node], indent: str) -> Iterator[str]:
    for node in nodes:
        head = _render_head(indent, node.name)
        value = wrap(node.raw, len(head), indent + _CONTINUATION_INDENT)
        yield from (head + value).split("\n")
        if node.children is not None:
            yield from _render_lines(node.children, indent + _BLOCK_INDENT)
            yield _render_head(indent, f"END_{node.name}") + node.raw


def _render_head(indent: str, name: str) -> str:
    """Write all of a statement that comes before its value."""
    return (indent + name).ljust(_NAME_WIDTH) + " = "


def wrap(raw: str, used: int, indent: str = _CONTINUATION_INDENT) -> str:
    """Break a value into lines, only where it reads back the same.

    `used` is the number of characters that stand before the value on its first line.
    """
    pieces = []
    for index, word in enumerate(_BREAKABLE_BLANK.split(raw)):
        is_first = index == 0
        continued = word if is_first else f" {word}"
        fits = used + len(continued) <= _LINE_WIDTH
        # Simple readers stop at a line that begins with END, even within text.
        if fits or (not is_first and _END_WORD.match(word)):
            pieces.append(continued)
            used += len(continued)
        else:
            pieces.append(f"\n{indent}{word}")
            used = len(indent) + len(word)
    return "".join(pieces)
