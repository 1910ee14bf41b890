"""Reads and builds file names. A name is a stem and a suffix, in any letter case.

The spec's pattern says how the stem is made of parts. By "AB{date}{recorder}", the stem AB20071106X
has the parts 20071106 and X. `name_parts.py` knows how each part is spelled.
"""

import re
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any

from .keywords import Keyword, Naming
from .name_parts import choose_spelling

PLACEHOLDER = re.compile(r"\{(?P<part>[^{}]*)\}")
"""Matches a part's place in a pattern, such as {date}."""


def part_pattern(part: Keyword) -> str:
    """Return a regular expression for the letters of one part."""
    return choose_spelling(part).build_pattern()


def read_part(part: Keyword, text: str) -> Any:
    """Return the value of one part's letters. Raises ValueError if they have none."""
    return choose_spelling(part).read(text)


def spell_part(part: Keyword, value: Any) -> str:
    """Return one part's letters. Raises ValueError if the name has no way to hold the value."""
    spelling = choose_spelling(part)
    letters = spelling.spell(value)
    if not re.fullmatch(spelling.build_pattern(), letters, re.ASCII):
        raise ValueError("cannot stand in the file name")
    return letters


@cache
def _compile_stem_pattern(naming: Naming) -> re.Pattern[str]:
    """Make a regular expression for a stem, with a group named by the attribute of each part."""
    parts_by_name = {part.name: part for part in naming.parts}
    expression = ""
    position = 0
    for placeholder in PLACEHOLDER.finditer(naming.pattern):
        part = parts_by_name[placeholder["part"]]
        expression += re.escape(naming.pattern[position : placeholder.start()])
        expression += f"(?P<{part.attribute}>{part_pattern(part)})"
        position = placeholder.end()
    expression += re.escape(naming.pattern[position:])
    return re.compile(expression, re.ASCII | re.IGNORECASE)


def parse_stem(naming: Naming, stem: str) -> dict[str, Any] | None:
    """Return the values of the parts, or None if the stem does not follow the rule."""
    if not naming.has_rule:
        return {"stem": stem}
    match = _compile_stem_pattern(naming).fullmatch(stem)
    if not match:
        return None
    try:
        return {part.attribute: read_part(part, match[part.attribute]) for part in naming.parts}
    except ValueError:
        return None


def has_stem_within(naming: Naming, name: str) -> bool:
    """Say whether a file's name holds a stem that follows the rule."""
    return naming.has_rule and bool(_compile_stem_pattern(naming).search(name))


def build_stem(naming: Naming, values: Mapping[str, Any]) -> str:
    """Make the stem from the values of its parts. Raises ValueError if one cannot stand in it."""
    letters = {}
    for part in naming.parts:
        value = values[part.attribute]
        try:
            letters[part.name] = spell_part(part, value)
        except ValueError as error:
            raise ValueError(f"{part.name}: {value!r} {error}") from None
    return _fill_pattern(naming, letters)


def describe(naming: Naming) -> str:
    """Show the pattern as messages and docs do, such as AB<YYYYMMDD><X|Y>."""
    descriptions = {part.name: f"<{choose_spelling(part).describe()}>" for part in naming.parts}
    return _fill_pattern(naming, descriptions)


def _fill_pattern(naming: Naming, text_by_part: Mapping[str, str]) -> str:
    return PLACEHOLDER.sub(lambda placeholder: text_by_part[placeholder["part"]], naming.pattern)


def identify_rule(naming: Naming) -> object:
    """Return all that decides which stem some values give, so that two rules can be compared."""
    spellings = [
        (part.attribute, part.format, part.codes, part.decimals, part.signs)
        for part in naming.parts
    ]
    return naming.pattern, spellings


def remove_suffix(name: str, suffix: str | None) -> str | None:
    """Return a name without a suffix in any letter case, or None if it lacks that suffix."""
    if suffix and name.upper().endswith(suffix.upper()):
        return name[: -len(suffix)]
    return None


def find_stem(name: str, suffixes: Iterable[str | None]) -> str | None:
    """Return a name without the longest of the suffixes that it has, or None if it has none."""
    shortest = None
    for suffix in suffixes:
        stem = remove_suffix(name, suffix)
        if not stem:
            continue
        if shortest is None or len(stem) < len(shortest):
            shortest = stem
    return shortest
