"""The regular expressions of the schemas. Each means the same in Python and in JavaScript."""

import re
from collections.abc import Iterable

from ...runtime.layout import Keyword, names

_END = r"(?![\s\S])"  # In Python, $ would let a final line break pass.


def _match_whole(pattern: str) -> str:
    return f"^{pattern}{_END}"


# A leap year is a multiple of 4 that does not end in 00, or else a multiple of 400.
_MULTIPLE_OF_FOUR = "(?:0[48]|[2468][048]|[13579][26])"
_LEAP_YEAR = "(?:[0-9]{2}" + _MULTIPLE_OF_FOUR + "|" + _MULTIPLE_OF_FOUR + "00)"
_DAYS_1_TO_28 = "(?:0[1-9]|1[0-2])-(?:0[1-9]|1[0-9]|2[0-8])"
_DAYS_29_AND_30 = "(?:0[13-9]|1[0-2])-(?:29|30)"
_DAY_31 = "(?:0[13578]|1[02])-31"
_COMMON_DATE = "[0-9]{4}-" + f"(?:{_DAYS_1_TO_28}|{_DAYS_29_AND_30}|{_DAY_31})"
_DATE = f"(?!0000)(?:{_COMMON_DATE}|{_LEAP_YEAR}-02-29)"
_HOUR_AND_MINUTE = "(?:[01][0-9]|2[0-3]):[0-5][0-9]"
_SECOND = r"[0-5][0-9](?:\.[0-9]{1,9})?"

ISO_TIME = _match_whole(f"{_DATE}(?:T{_HOUR_AND_MINUTE}(?::{_SECOND})?)?Z?")
"""A date that exists, with a time of day or without."""

CELL_TEXT = _match_whole("(?:[!-~](?:[ -~]*[!-~])?)?")
"""Printable ASCII, with no blank at either end."""

KEYWORD_TEXT = _match_whole(r"(?:\S(?:[\s\S]*\S)?)?")
"""Any text with no white space at either end."""

# Base64 comes in groups of four characters. The first holds the bytes FF D8 that open a JPEG.
_FIRST_GROUP = "/9[g-j][A-Za-z0-9+/=]"
_FULL_GROUP = "[A-Za-z0-9+/]{4}"
_PADDED_GROUP = "[A-Za-z0-9+/]{2}[A-Za-z0-9+/=]="

BASE64_JPEG = _match_whole(f"{_FIRST_GROUP}(?:{_FULL_GROUP})*(?:{_PADDED_GROUP})?")

_SPECIAL_CHARACTER = re.compile(r"[][(){}.*+?^$|\\]")


def match_name_part(part: Keyword) -> str:
    return _match_whole(f"(?:{names.part_pattern(part)})")


def match_with_any_spacing(texts: Iterable[str]) -> str:
    """Return a pattern for any of these texts, with white space anywhere but at the end."""
    alternatives = []
    for text in texts:
        characters = [_escape(character) for character in text if character != " "]
        alternatives.append(r"\s*".join(characters))
    any_text = "|".join(alternatives)
    return _match_whole(rf"\s*(?:{any_text})")


def _escape(character: str) -> str:
    """Escape only what must be. `re.escape` does more, which JavaScript may refuse."""
    return "\\" + character if _SPECIAL_CHARACTER.match(character) else character
