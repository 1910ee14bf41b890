"""Values: from their spelling in a label to Python, and back."""

import math
import re
from collections.abc import Iterator
from datetime import date
from typing import Any, NamedTuple

import numpy as np

from ..base import times

# A comment may run over lines, but old labels also let one end with its line.
COMMENT = r"/\*(?:[^\r\n]*?\*/|(?:[^*/]|\*(?!/)|/(?!\*))*+\*/|[^\r\n]*)"
_TOKEN = re.compile(
    rf"""{COMMENT}|[(){{}}]|"[^"]*"|'[^'\r\n]*'|<[^<>\r\n]*>|(?:[^\s,(){{}}<"/]|/(?!\*))+"""
)
_INTEGER = re.compile(r"[-+]?\d{1,300}", re.ASCII)
_BASED = re.compile(r"([-+]?)(\d\d?)#([-+]?[\dA-Fa-f]{1,300})#", re.ASCII)
_REAL = re.compile(r"[-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?", re.ASCII)
_UNIT = re.compile(r"<([^<>\r\n]*)>\Z")
_BLANKS = " \t\r\n\f\v"


class Quantity(NamedTuple):
    """A value with a unit, such as `6.5 <km>`."""

    value: Any
    unit: str


def parse_value(raw: str) -> Any:
    """Read a value that the parser has delimited. An empty one is None."""
    if not raw:
        return None
    if raw.isidentifier():
        return raw
    if raw[0] in "({":
        return _collection(iter(split_tokens(raw)))[0]
    if raw[-1] == ">" and (unit := _UNIT.search(raw)) and unit.start():
        return Quantity(_scalar(raw[: unit.start()].rstrip()), unit[1].strip())
    return _scalar(raw)


def split_tokens(collection: str) -> list[str]:
    """The brackets, members, units and comments of a sequence or a set."""
    return _TOKEN.findall(collection)


def _collection(tokens: Iterator[str]) -> list[Any]:
    members: list[Any] = []
    for token in tokens:
        if token in ")}":
            break
        if token in "({":
            members.append((tuple if token == "(" else frozenset)(_collection(tokens)))
        elif token[0] == "<":
            if members and not isinstance(members[-1], Quantity):
                members[-1] = Quantity(members[-1], token[1:-1].strip())
        elif not token.startswith("/*"):
            members.append(_scalar(token))
    return members


def _scalar(raw: str) -> Any:
    if raw[0] in "\"'":
        return unquote(raw)
    if (value := parse_number(raw)) is not None:
        return value
    if raw[4:5] == "-":
        try:
            instant = times.parse(raw)
        except ValueError:
            return raw
        return raw if instant.leap else instant.value  # datetime64 has no second 60
    return raw


def parse_number(text: str) -> int | float | None:
    if _INTEGER.fullmatch(text):
        return int(text)
    if _REAL.fullmatch(text):
        return value if math.isfinite(value := float(text)) else None
    if (based := _BASED.fullmatch(text)) and 2 <= int(based[2]) <= 16:
        try:
            return int(based[3], int(based[2])) * (-1 if based[1] == "-" else 1)
        except ValueError:
            return None
    return None


def unquote(raw: str) -> str:
    """Read text: a line break and its blanks are one space, or nothing after a hyphen."""
    if raw.isidentifier():
        return raw
    if len(raw) >= 2 and raw[0] == raw[-1] and raw[0] in "\"'":
        raw = raw[1:-1]
    if "\n" not in raw and "\r" not in raw:
        return raw.strip(_BLANKS)
    lines = [text for line in raw.replace("\r", "\n").split("\n") if (text := line.strip(_BLANKS))]
    joined = [line[:-1] if line[-1] == "-" else line + " " for line in lines[:-1]]
    return "".join(joined + lines[-1:])


def spell_value(value: Any) -> str:
    """Write a value as a label does. Raises ValueError if no label can hold it."""
    if isinstance(value, Quantity):
        if not re.fullmatch(r"[ -;=?-~]+", value.unit):
            raise ValueError(f"the unit {value.unit!r} cannot stand between angle brackets")
        return f"{spell_value(value.value)} <{value.unit}>"
    if isinstance(value, str):
        if '"' in value or not (value.isascii() and value.isprintable()):
            raise ValueError("label text must be printable ASCII, without quotation marks")
        return f'"{value}"'
    if isinstance(value, int | np.integer) and not isinstance(value, bool):
        return str(value)
    if isinstance(value, float | np.floating) and math.isfinite(value):
        mantissa, _, power = repr(float(value)).partition("e")
        return mantissa + ("" if "." in mantissa else ".0") + (f"E{power}" if power else "")
    if isinstance(value, date | np.datetime64) and not np.isnat(time := times.coerce(value)):
        return times.to_iso(time)
    if isinstance(value, tuple | list):
        return f"({', '.join(map(spell_value, value))})"
    if isinstance(value, set | frozenset):
        return f"{{{', '.join(sorted(map(spell_value, value)))}}}"
    raise ValueError(f"a label cannot hold {value!r}")
