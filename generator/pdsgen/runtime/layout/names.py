"""File names: a stem made of parts, by the spec's pattern and in any letter case."""

import re
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any

import numpy as np

from ..base import times
from .cells import cell_of
from .model import Keyword, Naming

PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
TIME_FIELD = re.compile("YYYY|DDD|MM|DD|hh|mm|ss")
FREE_TEXT = r"[A-Za-z0-9_][A-Za-z0-9_.+ ()-]*"


def part_pattern(part: Keyword) -> str:
    """A regular expression for the letters of one part."""
    if part.codes:
        return "|".join(re.escape(code) for code, _ in part.codes)
    if part.type == "time":
        return TIME_FIELD.sub(lambda field: rf"\d{{{len(field[0])}}}", str(part.format))
    if part.format:
        letters = r"\d" if part.type == "integer" else "[A-Za-z0-9_]"
        return f"{letters}{{{cell_of(part.format).width}}}"
    return r"\d+" if part.type == "integer" else FREE_TEXT


@cache
def _stem_pattern(naming: Naming) -> re.Pattern[str]:
    parts = {part.name: part for part in naming.parts}
    pieces = [
        f"(?P<{parts[piece].attribute}>{part_pattern(parts[piece])})"
        if index % 2
        else re.escape(piece)
        for index, piece in enumerate(PLACEHOLDER.split(naming.pattern))
    ]
    return re.compile("".join(pieces), re.ASCII | re.IGNORECASE)


def parse_stem(naming: Naming, stem: str) -> dict[str, Any] | None:
    """The values of the parts, or None if the stem does not follow the rule."""
    if not naming.has_rule:
        return {"stem": stem}
    if not (match := _stem_pattern(naming).fullmatch(stem)):
        return None
    try:
        return {part.attribute: read_part(part, match[part.attribute]) for part in naming.parts}
    except ValueError:
        return None


def occurs_in(naming: Naming, name: str) -> bool:
    """Whether a file's name holds a stem that follows the rule."""
    return naming.has_rule and bool(_stem_pattern(naming).search(name))


def read_part(part: Keyword, text: str) -> Any:
    if part.codes:
        return next(value for code, value in part.codes if code.upper() == text.upper())
    if part.type != "time":
        return int(text) if part.type == "integer" else text
    fields = {"MM": "01", "DD": "01"} | {
        field[0]: text[field.start() : field.end()]
        for field in TIME_FIELD.finditer(str(part.format))
    }
    day = fields.get("DDD") or f"{fields['MM']}-{fields['DD']}"
    clock = ":".join(fields.get(name, "00") for name in ("hh", "mm", "ss"))
    return times.parse(f"{fields['YYYY']}-{day}T{clock}").value


def spell_part(part: Keyword, value: Any) -> str:
    """Raises ValueError if the name has no way to hold the value."""
    if part.codes:
        text = next((code for code, meaning in part.codes if meaning == value), "")
    elif part.type == "time":
        instant = times.coerce(value).astype("M8[s]")
        if np.isnat(instant):
            raise ValueError("is not a time")
        moment = instant.item().timetuple()
        numbers = dict(zip(("YYYY", "MM", "DD", "hh", "mm", "ss"), moment, strict=False))
        numbers["DDD"] = moment.tm_yday
        text = TIME_FIELD.sub(lambda f: str(numbers[f[0]]).zfill(len(f[0])), str(part.format))
    elif part.type == "integer" and part.format:
        text = str(value).zfill(cell_of(part.format).width)
    else:
        text = str(value)
    if not re.fullmatch(part_pattern(part), text, re.ASCII):
        raise ValueError("cannot stand in the file name")
    return str(text)


def build_stem(naming: Naming, values: Mapping[str, Any]) -> str:
    spelled = {}
    for part in naming.parts:
        value = values[part.attribute]
        try:
            spelled[part.name] = spell_part(part, value)
        except ValueError as error:
            raise ValueError(f"{part.name}: {value!r} {error}") from None
    return PLACEHOLDER.sub(lambda match: spelled[match[1]], naming.pattern)


def describe(naming: Naming) -> str:
    """The pattern as messages and docs show it, such as AB<YYYYMMDD><X|Y>."""
    shown = {
        part.name: "|".join(code for code, _ in part.codes)
        or (part.format if part.type == "time" else part.name)
        for part in naming.parts
    }
    return PLACEHOLDER.sub(lambda match: f"<{shown[match[1]]}>", naming.pattern)


def without_suffix(name: str, suffix: str | None) -> str | None:
    return name[: -len(suffix)] if suffix and name.upper().endswith(suffix.upper()) else None


def stem_of(name: str, suffixes: Iterable[str | None]) -> str | None:
    """A name without the longest of the suffixes that it has."""
    shortest = None
    for suffix in suffixes:
        stem = without_suffix(name, suffix)
        if stem and (shortest is None or len(stem) < len(shortest)):
            shortest = stem
    return shortest


def rule_of(naming: Naming) -> object:
    """All that decides which stem some values give."""
    return naming.pattern, [(part.attribute, part.format, part.codes) for part in naming.parts]
