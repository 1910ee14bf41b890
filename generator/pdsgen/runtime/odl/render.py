"""Statements to the text of a new label, with no line past 80 bytes unless one word is."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..base import PDS_TIME
from .document import Block, Statement
from .values import parse_number, split_tokens, unquote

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


def copy_as_node(item: Statement | Block) -> Node:
    """Carry a parsed statement or block over to a new label, in a standard spelling.

    Raises ValueError for text that has no spelling in ASCII.
    """
    if isinstance(item, Block):
        return Node(item.kind, item.name, [copy_as_node(child) for child in item.items])
    raw = item.raw or '"UNK"'
    if as_label_text(raw).count("?") > raw.count("?"):
        raise ValueError(
            f"{item.file}:{item.line}: {item.name} holds text that is not ASCII, which a new label "
            "cannot hold; change that text, or write the product as it is"
        )
    if raw[0] in "({":
        tokens = [token for token in split_tokens(raw) if not token.startswith("/*")]
    else:
        unit = re.search(r"(?<=.)<[^<>\r\n]*>\Z", raw, re.DOTALL)
        tokens = [raw[: unit.start()].rstrip(), unit[0]] if unit else [raw]
    text = ""
    for token in tokens:
        if token[0] == "<":
            text += f" {as_label_text(token)}"
        else:
            text += "" if token in ")}" or text[-1:] in "({" else ", "
            text += token if token in ("(", ")", "{", "}") else _standard(token)
    return Node(item.name, text)


def _standard(scalar: str) -> str:
    """Only a name, a number or a time may stand without quotes."""
    is_name = re.fullmatch(
        r"(?!(?i:END(_OBJECT|_GROUP)?|OBJECT|GROUP)\Z)[A-Za-z](_?[A-Za-z0-9])*", scalar
    )
    is_time = PDS_TIME.fullmatch(scalar) or re.fullmatch(r"\d\d:\d\d(:\d\d(\.\d*)?)?Z?", scalar)
    if is_name or is_time or parse_number(scalar) is not None:
        return scalar
    text = unquote(scalar)
    is_plain = text.isascii() and text.isprintable() and '"' not in text
    return f'"{text if is_plain else as_label_text(text)}"'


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
