"""The types of a keyword's value. Each says how its values are read, coerced, spelled and compared.

To add one, write its class and list it in `KEYWORD_TYPES`.
"""

import math
import numbers
import re
from abc import ABC, abstractmethod
from typing import Any, ClassVar

import numpy as np

from ..base import times
from ..layout import INTEGER, REAL, TEXT, TIME, Keyword, is_same_unit, spelled_cell, time_unit_of
from ..odl import Quantity, parse_number, parse_value, spell_value, unquote
from .statements import COUNT_DIGITS, NO_VALUE

_NUMBER_WITH_UNIT = re.compile(rf"(?:[-+.0-9Ee]+|{'|'.join(NO_VALUE)}) *<[^<>]+>")


class KeywordType(ABC):
    noun: ClassVar[str]
    """What a message calls one such value."""

    @abstractmethod
    def read(self, keyword: Keyword, raw: str) -> Any:
        """Return the value, an `Instant` for a time, or None for a word such as N/A.

        Raises ValueError with what was expected.
        """

    @abstractmethod
    def coerce(self, keyword: Keyword, value: Any) -> Any:
        """Give a user's value this type and the keyword's precision. Raises ValueError if unfit."""

    def spell_for_label(self, keyword: Keyword, value: Any) -> str:
        """Write a value. Raises ValueError if it would not read back the same."""
        spelling = _spell_without_unit(keyword, value)
        if keyword.show_sign and not spelling.startswith("-"):
            spelling = f"+{spelling}"
        if keyword.show_unit:
            spelling = f"{spelling} <{keyword.unit}>"
        return f'"{spelling}"' if keyword.quoted_number else spelling

    def spell_for_catalog(self, keyword: Keyword, value: Any) -> str:
        return self.spell_for_label(keyword, value)

    def agrees(self, keyword: Keyword, value: Any, expected: Any) -> bool:
        """Say whether a value is the expected one, to the precision that each is written in."""
        return bool(value == expected)


class _Integer(KeywordType):
    noun = INTEGER.noun

    def read(self, keyword: Keyword, raw: str) -> int | None:
        if raw.isdigit() and raw.isascii() and len(raw) <= COUNT_DIGITS:
            return int(raw)  # nearly all are plain digits, which need no parsing
        number = _read_number(keyword, raw, self.noun)
        if number is None or isinstance(number, int):
            return number
        raise ValueError(self.noun)

    def coerce(self, keyword: Keyword, value: Any) -> Any:
        if not _is_finite_number(value) or value != math.floor(value):
            raise ValueError(f"is not {self.noun}")
        return math.floor(value)


class _Real(KeywordType):
    noun = REAL.noun

    def read(self, keyword: Keyword, raw: str) -> float | None:
        number = _read_number(keyword, raw, self.noun)
        return None if number is None else float(number)

    def coerce(self, keyword: Keyword, value: Any) -> float:
        if not _is_finite_number(value):
            raise ValueError(f"is not {self.noun}")
        return float(_spell_without_unit(keyword, float(value)))

    def agrees(self, keyword: Keyword, value: Any, expected: Any) -> bool:
        if not keyword.format:
            return bool(value == expected)
        cell = spelled_cell(keyword.format)
        return cell.spell(value) == cell.spell(expected)


class _Time(KeywordType):
    noun = TIME.noun

    def read(self, keyword: Keyword, raw: str) -> times.Instant | None:
        text = unquote(raw)
        if text.upper() in NO_VALUE:
            return None
        try:
            return times.parse(text)
        except ValueError as error:
            raise ValueError(f"{self.noun} ({error})") from None

    def coerce(self, keyword: Keyword, value: Any) -> np.datetime64:
        time = times.coerce(value)
        if np.isnat(time):
            raise ValueError(f"is not {self.noun}")
        return times.parse(_spell_without_unit(keyword, time)).value

    def agrees(self, keyword: Keyword, value: Any, expected: Any) -> bool:
        """Say whether two times differ by less than the last digit of the coarser one.

        So 12:00:05 agrees with 12:00:05.9, but not with 12:00:06. If that digit is a millisecond or
        finer, they may differ by all of it: 12:00:05.000 agrees with 12:00:05.001.
        """
        unit = time_unit_of(keyword.format) if keyword.format else times.unit_of(value)
        tick = max(_make_tick(unit), _make_tick(times.unit_of(expected)))
        gap = abs(value.astype("datetime64[us]") - expected.astype("datetime64[us]"))
        return bool(gap < tick or gap <= min(tick, _make_tick("ms")))


class _Text(KeywordType):
    noun = TEXT.noun

    def read(self, keyword: Keyword, raw: str) -> str:
        text = unquote(raw)
        known_spellings = (keyword.constant, *keyword.one_of)
        if text in known_spellings:
            return text
        # Symbols ignore case, so a value takes the spec's spelling.
        for spelling in known_spellings:
            if spelling and spelling.upper() == text.upper():
                return str(spelling)
        return text

    def coerce(self, keyword: Keyword, value: Any) -> str:
        if isinstance(value, str):
            return str(value)
        raise ValueError(f"is not {self.noun}")

    def spell_for_label(self, keyword: Keyword, value: str) -> str:
        self._check_writable(value)
        looks_like_an_end = value.upper().startswith("END")
        if keyword.quoted or looks_like_an_end or not value.isidentifier():
            return f'"{value}"'
        return value

    def spell_for_catalog(self, keyword: Keyword, value: str) -> str:
        self._check_writable(value)
        if not value:
            raise ValueError("is empty")
        return value

    def _check_writable(self, text: str) -> None:
        if text != text.strip():
            raise ValueError("begins or ends with a blank, which a read would drop")
        if not is_plain_text(text):
            raise ValueError("must be printable ASCII on one line, without quotation marks")

    def agrees(self, keyword: Keyword, value: Any, expected: Any) -> bool:
        return is_same_text(value, expected)


class _List(KeywordType):
    noun = "a list"

    def read(self, keyword: Keyword, raw: str) -> Any:
        if unquote(raw).upper() in NO_VALUE:
            return None
        value = parse_value(raw)
        if keyword.show_unit:
            value = _remove_unit(keyword, value)
        # A Quantity is a kind of tuple, but it is one value.
        is_single = type(value) not in (tuple, frozenset)
        return _normalize_list((value,) if is_single else value)

    def coerce(self, keyword: Keyword, value: Any) -> Any:
        is_collection = isinstance(value, tuple | list | set | frozenset)
        if not is_collection:
            raise ValueError(f"is not {self.noun}")
        if keyword.show_unit and not all(map(_is_number_or_unknown, value)):
            raise ValueError(f"is not a list of numbers in {keyword.unit}")
        return _normalize_list(value)

    def spell_for_label(self, keyword: Keyword, value: Any) -> str:
        if keyword.unit_on_each:
            return spell_value(tuple(Quantity(member, str(keyword.unit)) for member in value))
        return super().spell_for_label(keyword, value)


KEYWORD_TYPES: dict[str, KeywordType] = {
    "text": _Text(),
    "integer": _Integer(),
    "real": _Real(),
    "time": _Time(),
    "list": _List(),
}
"""Each type, by the name that a `Keyword` has as its `type`."""

TYPE_NAMES = {name: keyword_type.noun for name, keyword_type in KEYWORD_TYPES.items()}


def is_plain_text(text: str) -> bool:
    """Say whether a new label can hold all of these characters."""
    return text.isascii() and text.isprintable() and '"' not in text


def is_same_text(first: str, second: str) -> bool:
    """Say whether two texts differ at most in case and in white space."""
    return "".join(first.upper().split()) == "".join(second.upper().split())


def _read_number(keyword: Keyword, raw: str, expected: str) -> int | float | None:
    """Read a number, which may be quoted or have the keyword's unit. N/A and the like give None."""
    text = unquote(raw)
    if text.upper() in NO_VALUE:
        return None
    has_unit_within_quotes = raw.startswith('"') and _NUMBER_WITH_UNIT.fullmatch(text)
    value = _remove_unit(keyword, parse_value(text if has_unit_within_quotes else raw))
    if isinstance(value, str):
        if value.upper() in NO_VALUE:
            return None
        value = parse_number(value)
    if isinstance(value, int | float):
        return value
    raise ValueError(expected)


def _remove_unit(keyword: Keyword, value: Any) -> Any:
    """Take the keyword's unit off a value, or off a list's members. Another raises ValueError."""
    if isinstance(value, Quantity):
        if not is_same_unit(value.unit, keyword.unit):
            raise ValueError(f"a value in {keyword.unit}" if keyword.unit else "no unit")
        return _remove_unit(keyword, value.value)
    if isinstance(value, tuple | frozenset):
        return type(value)(_remove_unit(keyword, member) for member in value)
    return value


def _is_finite_number(value: Any) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool) and math.isfinite(value)


def _is_number_or_unknown(value: Any) -> bool:
    return value in NO_VALUE if isinstance(value, str) else _is_finite_number(value)


def _spell_without_unit(keyword: Keyword, value: Any) -> str:
    if keyword.format:
        return spelled_cell(keyword.format).encode(value).decode().strip()
    return spell_value(value)


def _make_tick(unit: Any) -> np.timedelta64:
    """Return the smallest step of a time in a NumPy unit, such as "ms"."""
    tick: np.timedelta64 = np.timedelta64(1, unit)
    return tick


def _normalize_list(value: Any) -> Any:
    """Turn sets into sorted tuples and times into text, so that a list has one form for JSON."""
    if isinstance(value, dict) and value.keys() == {"value", "unit"}:
        value = Quantity(**value)
    if isinstance(value, Quantity):
        return Quantity(_normalize_list(value.value), value.unit)
    if isinstance(value, tuple | list):
        return tuple(map(_normalize_list, value))
    if isinstance(value, set | frozenset):
        return tuple(sorted(map(_normalize_list, value), key=str))
    if isinstance(value, np.datetime64):
        return times.to_iso(value)
    return value
