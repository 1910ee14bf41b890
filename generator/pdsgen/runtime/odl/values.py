"""Reads values, from their spelling in a label to Python. `spelling.py` does the reverse."""

import math
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from ..base import times
from .patterns import COLLECTION_TOKEN

# The limit of 300 digits keeps an integer quick to read.
_INTEGER = re.compile(r"[-+]?\d{1,300}", re.ASCII)
_REAL = re.compile(
    r"""
    [-+]?
    (?: \d++ \.? \d*+ | \.\d++ )  # 12, 12. or 12.5, or else .5
    (?: [eE] [-+]? \d++ )?        # the exponent
    """,
    re.ASCII | re.VERBOSE,
)
_BASED_INTEGER = re.compile(
    r"""
    (?P<sign> [-+]? )
    (?P<base> \d\d? )
    \# (?P<digits> [-+]? [\dA-Fa-f]{1,300} ) \#  # as in 16#FF#
    """,
    re.ASCII | re.VERBOSE,
)
_BASES = range(2, 17)
_FINAL_UNIT = re.compile(r"<[^<>\r\n]*>\Z")
_YEAR_DIGITS = len("YYYY")
_BLANKS = " \t\r\n\f\v"
_QUOTES = "\"'"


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
    if is_collection(raw):
        tokens = iter(split_collection(raw))
        return _parse_members(tokens)[0]  # the whole collection is the first member
    if raw.endswith(">"):
        scalar, unit = split_off_unit(raw)
        if unit:
            return Quantity(_parse_scalar(scalar), _parse_unit(unit))
    return _parse_scalar(raw)


def is_collection(raw: str) -> bool:
    """Say whether a value is a sequence, as `(1, 2)`, or a set, as `{1, 2}`."""
    return raw.startswith(("(", "{"))


def split_collection(raw: str) -> list[str]:
    """Split a sequence or a set into its brackets, members and units, without its comments."""
    return [token for token in COLLECTION_TOKEN.findall(raw) if not token.startswith("/*")]


def split_off_unit(raw: str) -> tuple[str, str | None]:
    """Split `6.5 <km>` into `6.5` and `<km>`. What has no value before it is no unit."""
    unit = _FINAL_UNIT.search(raw)
    if not unit or unit.start() == 0:
        return raw, None
    return raw[: unit.start()].rstrip(), unit.group()


def _parse_members(tokens: Iterator[str]) -> list[Any]:
    """Use up the tokens as far as the bracket that closes this collection, and read them."""
    members: list[Any] = []
    for token in tokens:
        if token in (")", "}"):
            break
        if token == "(":
            members.append(tuple(_parse_members(tokens)))
        elif token == "{":
            members.append(frozenset(_parse_members(tokens)))
        elif token.startswith("<"):
            if members and not isinstance(members[-1], Quantity):
                members[-1] = Quantity(members[-1], _parse_unit(token))
        else:
            members.append(_parse_scalar(token))
    return members


def _parse_unit(in_angle_brackets: str) -> str:
    return in_angle_brackets[1:-1].strip()


def _parse_scalar(raw: str) -> Any:
    if raw[0] in _QUOTES:
        return unquote(raw)
    number = parse_number(raw)
    if number is not None:
        return number
    may_be_time = raw.startswith("-", _YEAR_DIGITS)  # a hyphen follows the year
    return _parse_time_or_keep(raw) if may_be_time else raw


def _parse_time_or_keep(raw: str) -> Any:
    try:
        instant = times.parse(raw)
    except ValueError:
        return raw
    return raw if instant.leap else instant.value  # datetime64 has no second 60


def parse_number(text: str) -> int | float | None:
    """Read an integer or a finite real. Return None if the text is neither."""
    if _INTEGER.fullmatch(text):
        return int(text)
    if _REAL.fullmatch(text):
        real = float(text)
        return real if math.isfinite(real) else None
    return _parse_based_integer(text)


def _parse_based_integer(text: str) -> int | None:
    match = _BASED_INTEGER.fullmatch(text)
    if not match or int(match["base"]) not in _BASES:
        return None
    try:
        integer = int(match["digits"], int(match["base"]))
    except ValueError:
        return None  # it has a digit that its base lacks
    return -integer if match["sign"] == "-" else integer


def unquote(raw: str) -> str:
    """Read a value as text, without any quotation marks or apostrophes around it."""
    if raw.isidentifier():
        return raw
    is_quoted = len(raw) > 1 and raw[0] in _QUOTES and raw[-1] == raw[0]
    text = raw[1:-1] if is_quoted else raw
    if "\n" in text or "\r" in text:
        return _join_lines(text)
    return text.strip(_BLANKS)


def _join_lines(text: str) -> str:
    """Make one space of each line break and its blanks. After a hyphen, drop both instead."""
    pieces: list[str] = []
    for padded_line in text.replace("\r", "\n").split("\n"):
        line = padded_line.strip(_BLANKS)
        if not line:
            continue
        if pieces and pieces[-1].endswith("-"):
            pieces[-1] = pieces[-1].removesuffix("-")
        elif pieces:
            pieces.append(" ")
        pieces.append(line)
    return "".join(pieces)
