"""Prints data as YAML laid out for a person to read and edit, with comments, as no dumper does.

A value stands on the line of its key if it fits there. Otherwise a mapping or a list gets a line
for each of its parts, and prose is folded.
"""

import json
import re
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ...runtime.base import escape_unprintable

_LINE_WIDTH = 100
_INDENT = "  "
_PROSE_KEYS = ("description", "reason", "default", "title", "source")
_SMALLEST_WITH_EXPONENT = 1e12
_COMMENTS_ABOVE_KEYS = {
    "harmless_keywords": "pdsgen does not understand these. Check that none changes a value."
}

_NEEDS_NO_QUOTES = re.compile(
    r"""
        [A-Za-z^.] [A-Za-z0-9_ ./()+*^-]* (?<![ ])   # words, with no blank at the end
      | YYYY [-A-Za-z:.]+                            # the format of a time
      | \d{4}-\d [-\dT:.]* \d                        # a time
    """,
    re.VERBOSE,
)
_LOOKS_TYPED = re.compile(r"(?i)y|n|yes|no|on|off|true|false|null|\.(?:inf|nan|[\d._].*|)")
"""Matches what some version of YAML takes for a flag, a null or a number."""


def write_comment(text: str) -> list[str]:
    lines = textwrap.wrap(escape_unprintable(text), _LINE_WIDTH - len("# "))
    return [f"# {line}" for line in lines]


def write_mapping(mapping: Mapping[str, Any], margin: str = "") -> Iterator[str]:
    for key, value in mapping.items():
        if key in _COMMENTS_ABOVE_KEYS:
            yield f"{margin}# {_COMMENTS_ABOVE_KEYS[key]}"
        yield from _write_pair(key, value, margin)


def _write_pair(key: str, value: Any, margin: str) -> Iterator[str]:
    head = f"{margin}{spell_inline(key)}:"
    one_line = f"{head} {spell_inline(value)}"
    is_too_long = len(one_line) > _LINE_WIDTH
    is_top_level = not margin
    should_spread = is_too_long or is_top_level or _holds_columns(key, value)

    if should_spread and isinstance(value, dict) and value:
        yield head
        yield from write_mapping(value, margin + _INDENT)
    elif should_spread and isinstance(value, list) and value:
        yield head
        yield from _write_list(value, margin + _INDENT)
    elif is_too_long and isinstance(value, str) and key in _PROSE_KEYS:
        yield f"{head} >"
        yield from _fold_prose(value, margin + _INDENT)
    else:
        yield one_line


def _holds_columns(key: str, value: Any) -> bool:
    """Say whether this is a table or its columns, which get several lines however short."""
    return key == "columns" or (isinstance(value, dict) and "columns" in value)


def _write_list(values: Sequence[Any], margin: str) -> Iterator[str]:
    for value in values:
        one_line = f"{margin}- {spell_inline(value)}"
        is_too_long = len(one_line) > _LINE_WIDTH
        if isinstance(value, dict) and (is_too_long or "description" in value):
            first_line, *other_lines = write_mapping(value, margin + _INDENT)
            yield f"{margin}- {first_line.lstrip()}"
            yield from other_lines
        else:
            yield one_line


def _fold_prose(text: str, margin: str) -> list[str]:
    room = _LINE_WIDTH - len(margin)
    printable = escape_unprintable(text)
    lines = textwrap.wrap(printable, room, break_long_words=False, break_on_hyphens=False)
    return [margin + line for line in lines]


def spell_inline(value: Any) -> str:
    if isinstance(value, dict):
        pairs = [f"{spell_inline(key)}: {spell_inline(item)}" for key, item in value.items()]
        return "{" + ", ".join(pairs) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(spell_inline, value)) + "]"
    if isinstance(value, str):
        return _spell_text(value)
    if isinstance(value, float) and abs(value) >= _SMALLEST_WITH_EXPONENT:
        return np.format_float_scientific(value, trim="0")
    return json.dumps(value, ensure_ascii=False)


def _spell_text(text: str) -> str:
    if _NEEDS_NO_QUOTES.fullmatch(text) and not _LOOKS_TYPED.fullmatch(text):
        return text
    if '"' in text and text.isprintable():
        return "'" + text.replace("'", "''") + "'"
    return json.dumps(text, ensure_ascii=not text.isprintable())
