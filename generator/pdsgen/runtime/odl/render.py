"""Statements to the text of a new label, with no line past 80 bytes unless one word is."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .document import Block, Statement
from .values import unquote

_WIDTH = 78
_KEY_WIDTH = 23
_SPELLED_OUT = str.maketrans(
    {'"': "''", "°": " deg", "µ": "u", "–": "-", "—": "-", "−": "-", "’": "'", "‘": "'"}  # noqa: RUF001
)


class Node(NamedTuple):
    """A statement, or with children a block: `Node("OBJECT", "TABLE", [...])`."""

    name: str
    raw: str
    children: Sequence[Node] | None = None


def as_label_text(text: str) -> str:
    """Bring prose down to what quoted text can hold: one line of ASCII, with no inner quote."""
    if text.isascii() and text.isprintable() and '"' not in text:
        return " ".join(text.split())
    plain = unicodedata.normalize("NFKD", text.translate(_SPELLED_OUT)).replace('"', "''")
    letters = "".join(char for char in plain if not unicodedata.combining(char))
    return re.sub(r"[^ -~]", "?", " ".join(letters.split()))


def node_of(item: Statement | Block) -> Node:
    """Carry a parsed statement or block over to a new label."""
    if isinstance(item, Block):
        return Node(item.kind, item.name, [node_of(child) for child in item.items])
    raw = item.raw or '"UNK"'
    if raw[0] in "({" or raw[-1] == ">":
        return Node(item.name, re.sub(r"[^ -~]", "?", " ".join(raw.split())))
    if raw[0] == '"' or not re.fullmatch(r"[\w.:+#-]+", raw, re.ASCII):
        raw = f'"{as_label_text(unquote(raw))}"'
    return Node(item.name, raw)


def render_label(nodes: Sequence[Node], line_ending: str) -> bytes:
    return "".join(line + line_ending for line in [*_lines(nodes, ""), "END"]).encode("ascii")


def _lines(nodes: Sequence[Node], indent: str) -> Iterator[str]:
    for node in nodes:
        head = f"{indent + node.name:<{_KEY_WIDTH}} = "
        yield from (head + wrap(node.raw, len(head), indent + "    ")).split("\n")
        if node.children is not None:
            yield from _lines(node.children, indent + "  ")
            yield f"{indent + 'END_' + node.name:<{_KEY_WIDTH}} = {node.raw}"


def wrap(raw: str, used: int, indent: str = "    ") -> str:
    """Break a value where it reads back the same: at a lone blank, and never after a hyphen."""
    first, *words = re.split(r"(?<=[^ -]) (?=[^ ])", raw)
    if used + len(first) > _WIDTH:
        first, used = f"\n{indent}{first}", -1
    pieces, used = [first], used + len(first)
    for word in words:
        # Simple readers stop at a line that begins with END, even within text.
        fits = used + 1 + len(word) <= _WIDTH or re.match(r"END\b", word)
        pieces.append(f" {word}" if fits else f"\n{indent}{word}")
        used = used + 1 + len(word) if fits else len(indent) + len(word)
    return "".join(pieces)
