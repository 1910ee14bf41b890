"""Reads, checks and spells the value of one keyword of a label or a catalog."""

from typing import Any, NamedTuple

import numpy as np

from ..base import quote, times
from ..layout import TEXT, Keyword, Range, names
from ..odl import Quantity, as_label_text
from . import statements
from .keyword_types import KEYWORD_TYPES, is_plain_text, is_same_text

NO_VALUE = statements.NO_VALUE
NOW = "now"
"""As the default of a time, this stands for the moment at which the product is made."""


class Fault(NamedTuple):
    """A rule of its keyword that a value breaks."""

    code: str
    """The code of the finding."""
    expected: str


def read_value(keyword: Keyword, raw: str) -> tuple[Any, bool]:
    """Return the value, and whether it is in a leap second.

    Raises ValueError with what was expected, such as "an integer".
    """
    value = KEYWORD_TYPES[keyword.type].read(keyword, raw)
    if isinstance(value, times.Instant):
        return value.value, value.leap
    return value, False


def coerce(keyword: Keyword, value: Any) -> Any:
    """Give a user's value the keyword's type and precision. Raises ValueError if it cannot."""
    return KEYWORD_TYPES[keyword.type].coerce(keyword, value)


def spell(keyword: Keyword, value: Any, in_catalog: bool = False) -> str:
    """Write a value. Raises ValueError if it would not read back the same."""
    keyword_type = KEYWORD_TYPES[keyword.type]
    if in_catalog:
        return keyword_type.spell_for_catalog(keyword, value)
    return keyword_type.spell_for_label(keyword, value)


def spell_absence(keyword: Keyword) -> str | None:
    """Write the word that a label gets for None. Without one, it leaves the keyword out."""
    if keyword.default_word is None:
        return None
    return KEYWORD_TYPES[TEXT].spell_for_label(keyword, keyword.default_word)


def make_writable(value: Any) -> Any:
    """Return the nearest value that a new label can hold.

    Old labels have text that no new one may, such as inner quotation marks.
    """
    if isinstance(value, str) and not is_plain_text(value) and value == value.strip():
        return as_label_text(value)
    return value


def to_json_value(value: Any) -> Any:
    if isinstance(value, Quantity):
        return {"value": to_json_value(value.value), "unit": value.unit}
    if isinstance(value, tuple):
        return [to_json_value(member) for member in value]
    if isinstance(value, np.datetime64):
        return times.to_iso(value)
    return value


def agrees(section: str, keyword: Keyword, value: Any, expected: Any) -> bool:
    """Say whether a value is the expected one, to the precision that each is written in."""
    if type(value) is type(expected) and value == expected:
        return True
    if section == "name":
        return _is_same_in_file_name(keyword, value, expected)
    return KEYWORD_TYPES[keyword.type].agrees(keyword, value, expected)


def _is_same_in_file_name(part: Keyword, value: Any, expected: Any) -> bool:
    try:
        return names.spell_part(part, value).upper() == names.spell_part(part, expected).upper()
    except ValueError:
        return False


def is_erratum(keyword: Keyword, value: Any) -> bool:
    """Say whether the value is one that labels are known to give in error."""
    if isinstance(value, str):
        return any(is_same_text(value, erratum) for erratum in keyword.label_says)
    return value in keyword.label_says


def find_fault(keyword: Keyword, value: Any) -> Fault | None:
    """Find the first rule of the keyword that the value breaks. A known erratum breaks none."""
    if keyword.label_says and is_erratum(keyword, value):
        return None
    if keyword.constant is not None and value != keyword.constant:
        return Fault("wrong-constant", quote(keyword.constant))
    if keyword.one_of and value not in keyword.one_of:
        return Fault("not-allowed", " or ".join(map(quote, keyword.one_of)))
    if keyword.range and _is_out_of_range(value, keyword.range):
        return Fault("out-of-range", describe_range(keyword.range))
    if keyword.max_length and len(str(value)) > keyword.max_length:
        return Fault("too-long", f"at most {keyword.max_length} characters")
    return None


def _is_out_of_range(value: float, bounds: Range) -> bool:
    low, high = bounds
    if low is not None and value < low:
        return True
    return high is not None and value > high


def describe_range(bounds: Range) -> str:
    low, high = bounds
    if low is None:
        return f"at most {high}"
    if high is None:
        return f"at least {low}"
    return f"{low} to {high}"


def may_be_unknown(keyword: Keyword) -> bool:
    """Say whether a word such as N/A may stand for the keyword's value, and is kept if it does.

    Text holds such a word as its value, and an optional keyword is simply None.
    """
    if keyword.type == TEXT or keyword.optional:
        return False
    is_copied_from_label = keyword.equals is not None and keyword.equals.kind == "label"
    return keyword.is_free or is_copied_from_label


def is_shown_by_default(keyword: Keyword) -> bool:
    """Say whether a summary shows a keyword: one that tells products apart, unlike a file size."""
    if keyword.equals:
        return keyword.equals.kind in ("first", "last")
    if keyword.constant is not None:
        return False
    is_text_with_default = keyword.type == TEXT and keyword.default is not None
    return not is_text_with_default
