"""Small questions about the value of a keyword, which several steps of a write ask."""

import time
from typing import Any

import numpy as np

from ..layout import TIME, Keyword, Values
from ..reader import Contents

_NANOSECONDS_IN_A_MILLISECOND = 1_000_000


def is_identical(one: Any, other: Any) -> bool:
    """Whether two values are equal and of one type, so that 1 and 1.0 differ."""
    if one is other:
        return True
    return type(one) is type(other) and bool(one == other)


def keeps_its_spelling(old: Keyword, new: Keyword, stored_values: Values, values: Values) -> bool:
    """Whether the text that a stored label or catalog has for a keyword still serves."""
    value = values[new.attribute]
    if not is_identical(value, stored_values[old.attribute]):
        return False
    return value is None or _list_spelling_rules(old) == _list_spelling_rules(new)


def _list_spelling_rules(keyword: Keyword) -> list[object]:
    unit_rules = [keyword.unit, keyword.show_unit, keyword.unit_on_each]
    quoting_rules = [keyword.quoted, keyword.quoted_number]
    return [keyword.type, keyword.format, keyword.show_sign, *unit_rules, *quoting_rules]


def resolve_default(keyword: Keyword) -> Any:
    """Return a keyword's default, or None. The only text that a time may default to is `now`."""
    if keyword.type == TIME and isinstance(keyword.default, str):
        return np.datetime64(time.time_ns() // _NANOSECONDS_IN_A_MILLISECOND, "ms")
    return keyword.default


def find_unknown_words(product: Contents, section: str) -> dict[str, str]:
    """Return the word, such as N/A, for each required value that is not known, by attribute."""
    return {
        attribute: word
        for (word_section, attribute), word in product.baseline.unknown.items()
        if word_section == section
    }
