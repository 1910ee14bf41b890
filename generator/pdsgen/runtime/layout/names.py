"""File names: a stem made of parts, by the spec's pattern and in any letter case."""

import re
from collections.abc import Iterable, Mapping
from datetime import date
from functools import cache
from typing import Any

from ..base import times
from .formats import spelled_cell
from .model import Keyword, Naming

PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
TIME_FIELD = re.compile("YYYY|DDD|MM|DD|hh|mm|ss")
FREE_TEXT = r"[A-Za-z0-9_][A-Za-z0-9_.+ ()-]*"


def part_pattern(part: Keyword) -> str:
    """A regular expression for the letters of one part."""
    if part.codes:
        return "|".join(re.escape(code) for code, _ in part.codes)
    if part.type == "time":
        return _time_pattern(str(part.format))
    if part.format:
        letters = r"\d" if part.type == "integer" else "[A-Za-z0-9_]"
        return f"{letters}{{{spelled_cell(part.format).width}}}"
    return r"\d+" if part.type == "integer" else FREE_TEXT


@cache
def _time_pattern(format: str) -> str:
    """A regular expression for a time in a format such as YYYYMMDD."""
    return TIME_FIELD.sub(lambda field: rf"\d{{{len(field[0])}}}", format)


@cache
def _time_fields(format: str) -> dict[str, slice]:
    """Where each field stands in a time: in YYYYMMDD, MM is at 4:6."""
    return {field[0]: slice(*field.span()) for field in TIME_FIELD.finditer(format)}


@cache
def _time_template(format: str) -> str:
    """A format such as YYYYMM as `str.format` takes it: {YYYY:04}{MM:02}."""
    literal = format.replace("{", "{{").replace("}", "}}")
    return TIME_FIELD.sub(lambda field: f"{{{field[0]}:0{len(field[0])}}}", literal)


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


def has_stem_within(naming: Naming, name: str) -> bool:
    """Whether a file's name holds a stem that follows the rule."""
    return naming.has_rule and bool(_stem_pattern(naming).search(name))


def read_part(part: Keyword, text: str) -> Any:
    if part.codes:
        return next(value for code, value in part.codes if code.upper() == text.upper())
    if part.type != "time":
        return int(text) if part.type == "integer" else text
    fields = {"MM": "01", "DD": "01", "hh": "00", "mm": "00", "ss": "00"}
    for name, place in _time_fields(str(part.format)).items():
        fields[name] = text[place]
    day = fields.get("DDD") or f"{fields['MM']}-{fields['DD']}"
    clock = f"{fields['hh']}:{fields['mm']}:{fields['ss']}"
    return times.parse(f"{fields['YYYY']}-{day}T{clock}").value


def spell_part(part: Keyword, value: Any) -> str:
    """Raises ValueError if the name has no way to hold the value."""
    if part.codes:
        text = next((code for code, meaning in part.codes if meaning == value), "")
    elif part.type == "time":
        text = _spell_time(str(part.format), value)
    elif part.type == "integer" and part.format:
        text = str(value).zfill(spelled_cell(part.format).width)
    else:
        text = str(value)
    if not re.fullmatch(part_pattern(part), text, re.ASCII):
        raise ValueError("cannot stand in the file name")
    return str(text)


def _spell_time(format: str, value: Any) -> str:
    moment = times.coerce(value).astype("M8[s]").item()
    if moment is None:
        raise ValueError("is not a time")
    day_of_year = moment.toordinal() - date(moment.year, 1, 1).toordinal() + 1
    return _time_template(format).format(
        YYYY=moment.year,
        MM=moment.month,
        DD=moment.day,
        DDD=day_of_year,
        hh=moment.hour,
        mm=moment.minute,
        ss=moment.second,
    )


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


def remove_suffix(name: str, suffix: str | None) -> str | None:
    return name[: -len(suffix)] if suffix and name.upper().endswith(suffix.upper()) else None


def find_stem(name: str, suffixes: Iterable[str | None]) -> str | None:
    """A name without the longest of the suffixes that it has."""
    shortest = None
    for suffix in suffixes:
        stem = remove_suffix(name, suffix)
        if stem and (shortest is None or len(stem) < len(shortest)):
            shortest = stem
    return shortest


def rule_of(naming: Naming) -> object:
    """All that decides which stem some values give."""
    return naming.pattern, [(part.attribute, part.format, part.codes) for part in naming.parts]
