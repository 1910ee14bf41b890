"""Values as Python source, laid out as a person would, with no formatter's help."""

import dataclasses
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..runtime.base import times
from .escape import WIDTH


@dataclass(frozen=True)
class Code:
    """Source to be written as it is, such as a constant's name."""

    text: str


@dataclass(frozen=True)
class Call:
    function: str
    arguments: tuple[Any, ...] = ()
    keywords: Mapping[str, Any] = field(default_factory=dict)


def string(text: str) -> str:
    body = text.encode("unicode_escape").decode()
    return f"'{body}'" if '"' in body and "'" not in body else '"' + body.replace('"', '\\"') + '"'


@dataclass
class Printer:
    """Prints the values of one module, and notes what the module must import for them."""

    runtime: set[str] = field(default_factory=set)
    numpy: bool = False

    def source(self, value: Any, indent: int = 0, used: int = 0) -> str:
        """`used` is what else stands on the line, besides the indent."""
        value = self._as_call(value)
        if _is_a_run(value):
            return f"[{self.source(value[0], indent, used)}] * {len(value)}"
        flat = self._flat(value)
        if indent + used + len(flat) <= WIDTH:
            return flat
        margin = " " * (indent + 4)
        if isinstance(value, str):
            return "\n".join(
                [
                    "(",
                    *(margin + piece for piece in _pieces(value, WIDTH - len(margin))),
                    " " * indent + ")",
                ]
            )
        if not (parts := self._parts(value)):
            return flat
        opening, members, closing = parts
        lines = [
            f"{margin}{lead}{self.source(each, indent + 4, len(lead) + 1)},"
            for lead, each in members
        ]
        return "\n".join([opening, *lines, " " * indent + closing])

    def _as_call(self, value: Any) -> Any:
        if isinstance(value, np.datetime64):
            self.numpy = True
            return Call("np.datetime64", (times.to_iso(value),))
        if not dataclasses.is_dataclass(value) or isinstance(value, Code | Call):
            return value
        self.runtime.add(type(value).__name__)
        first, *rest = dataclasses.fields(value)
        given = {
            each.name: getattr(value, each.name)
            for each in rest
            if each.default is dataclasses.MISSING
            or repr(getattr(value, each.name)) != repr(each.default)
        }
        return Call(type(value).__name__, (getattr(value, first.name),), given)

    def _parts(self, value: Any) -> tuple[str, list[tuple[str, Any]], str] | None:
        if isinstance(value, Call):
            members = [("", each) for each in value.arguments]
            return (
                f"{value.function}(",
                members + [(f"{k}=", v) for k, v in value.keywords.items()],
                ")",
            )
        if isinstance(value, Mapping):
            return "{", [(f"{self._flat(key)}: ", each) for key, each in value.items()], "}"
        if isinstance(value, list | tuple):
            opening, closing = "[]" if isinstance(value, list) else "()"
            return opening, [("", each) for each in value], closing
        return None

    def _flat(self, value: Any) -> str:
        value = self._as_call(value)
        if _is_a_run(value):
            return f"[{self._flat(value[0])}] * {len(value)}"
        if parts := self._parts(value):
            opening, members, closing = parts
            comma = "," if isinstance(value, tuple) and len(members) == 1 else ""
            return (
                opening
                + ", ".join(lead + self._flat(each) for lead, each in members)
                + comma
                + closing
            )
        if isinstance(value, Code):
            return value.text
        if isinstance(value, float) and abs(value) >= 1e9:
            return min(repr(value), np.format_float_scientific(value, trim="-"), key=len)
        return string(value) if isinstance(value, str) else repr(value)


def _is_a_run(value: Any) -> bool:
    """Whether it is a long list of one plain value, as a sample has for a column of many items."""
    is_long = isinstance(value, list) and len(value) > 8 and isinstance(value[0], int | float | str)
    return is_long and value.count(value[0]) == len(value)


def _pieces(text: str, room: int) -> list[str]:
    """String literals that join to the text, broken after blanks where there are any."""
    if len(lines := text.splitlines(keepends=True)) > 1:
        return [piece for line in lines for piece in _pieces(line, room)]
    pieces = [""]
    for word in re.findall(r"(?s)[^ ]{1,30} ?| ", text):
        for part in [word] if len(string(word)) <= room else word:
            if len(string(pieces[-1] + part)) > room:
                pieces.append("")
            pieces[-1] += part
    return [string(piece) for piece in pieces]
