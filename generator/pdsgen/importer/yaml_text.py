"""Data as YAML laid out for a person to read and edit, which no YAML dumper does with comments."""

import json
import re
import textwrap
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ..runtime.base import escape_unprintable

_WIDTH = 100
_PLAIN = re.compile(r"[A-Za-z^.][A-Za-z0-9_ ./()+*^-]*(?<! )|YYYY[-A-Za-z:.]+|\d{4}-\d[-\dT:.]*\d")
# What some version of YAML takes for a flag, a null or a number.
_TYPED = re.compile(r"(?i)y|n|yes|no|on|off|true|false|null|\.(?:inf|nan|[\d._].*|)")
_PROSE_KEYS = ("description", "reason", "default", "title", "source")


def comment(text: str) -> list[str]:
    return [f"# {line}" for line in textwrap.wrap(escape_unprintable(text), _WIDTH - 2)]


def block(data: Mapping[str, Any], indent: int = 0) -> Iterator[str]:
    margin = " " * indent
    for key, value in data.items():
        head, flat = f"{margin}{_flow(key)}:", _flow(value)
        is_section = (
            indent == 0 or key == "columns" or (isinstance(value, dict) and "columns" in value)
        )
        if isinstance(value, dict | list) and value and (is_section or not _fits(head, flat)):
            yield head
            yield from (
                block(value, indent + 2) if isinstance(value, dict) else _items(value, indent + 2)
            )
        elif key in _PROSE_KEYS and isinstance(value, str) and not _fits(head, flat):
            yield f"{head} >"
            room = _WIDTH - indent - 2
            lines = textwrap.wrap(
                escape_unprintable(value), room, break_long_words=False, break_on_hyphens=False
            )
            yield from (f"{margin}  {line}" for line in lines)
        else:
            yield f"{head} {flat}"


def _fits(head: str, flat: str) -> bool:
    return len(head) + 1 + len(flat) <= _WIDTH


def _items(values: Any, indent: int) -> Iterator[str]:
    dash = " " * indent + "-"
    for value in values:
        if isinstance(value, dict) and ("description" in value or not _fits(dash, _flow(value))):
            first, *rest = block(value, indent + 2)
            yield from (f"{dash} {first.lstrip()}", *rest)
        else:
            yield f"{dash} {_flow(value)}"


def _flow(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_flow(key)}: {_flow(v)}" for key, v in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_flow, value))}]"
    if isinstance(value, str) and _PLAIN.fullmatch(value) and not _TYPED.fullmatch(value):
        return value
    if isinstance(value, str) and '"' in value and value.isprintable():
        return "'" + value.replace("'", "''") + "'"
    if isinstance(value, float) and abs(value) >= 1e12:
        return np.format_float_scientific(value, trim="0")
    return json.dumps(value, ensure_ascii=not str(value).isprintable())
