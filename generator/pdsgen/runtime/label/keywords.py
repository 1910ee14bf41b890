"""Typed values of label keywords and catalog fields: read, checked, and spelled."""

import math
import numbers
from typing import Any

import numpy as np

from ..base import quote, times
from ..layout import Keyword, Range, is_same_unit, spelled_cell
from ..odl import Quantity, as_label_text, parse_number, parse_value, spell_value, unquote

NOW = "now"
"""As the default of a time: the moment at which the product is made."""
NO_VALUE = ("N/A", "UNK", "NULL")
TYPE_NAMES = {
    "text": "text",
    "integer": "an integer",
    "real": "a number",
    "time": "a time",
    "list": "a list",
}


def read_value(keyword: Keyword, raw: str) -> tuple[Any, bool]:
    """Return the value, and whether it is in a leap second. Raises ValueError with the need."""
    if keyword.type == "integer" and raw.isdigit() and raw.isascii() and len(raw) < 19:
        return int(raw), False
    text = unquote(raw)
    if keyword.type == "text":
        # Symbols ignore case, so a value takes the spec's spelling.
        known = (keyword.constant, *keyword.one_of)
        if text in known or known == (None,):
            return text, False
        return next((word for word in known if word and word.upper() == text.upper()), text), False
    if text.upper() in NO_VALUE:
        return None, False
    if keyword.type == "time":
        try:
            return times.parse(text)
        except ValueError as error:
            raise ValueError(f"a time ({error})") from None
    value = parse_value(raw)
    if keyword.type == "list":
        return _as_list(value if type(value) in (tuple, frozenset) else (value,)), False
    if isinstance(value, Quantity):
        if not is_same_unit(value.unit, keyword.unit):
            raise ValueError(f"a value in {keyword.unit}" if keyword.unit else "no unit")
        value = value.value
    if isinstance(value, str):
        if value.upper() in NO_VALUE:
            return None, False
        value = parse_number(value)
    if isinstance(value, int) or (isinstance(value, float) and keyword.type == "real"):
        return (float(value) if keyword.type == "real" else value), False
    raise ValueError(TYPE_NAMES[keyword.type])


def may_be_unknown(keyword: Keyword) -> bool:
    """Whether its JSON form is a word such as N/A, where a label gives that word for it."""
    is_copied = keyword.equals is not None and keyword.equals.kind == "label"
    return keyword.type != "text" and not keyword.optional and (keyword.is_free or is_copied)


def _as_list(value: Any) -> Any:
    """Sets become sorted tuples and times text, so that a list has one form, which JSON holds."""
    if isinstance(value, dict) and value.keys() == {"value", "unit"}:
        value = Quantity(**value)
    if isinstance(value, Quantity):
        return Quantity(_as_list(value.value), value.unit)
    if isinstance(value, tuple | list):
        return tuple(map(_as_list, value))
    if isinstance(value, set | frozenset):
        return tuple(sorted(map(_as_list, value), key=str))
    return times.to_iso(value) if isinstance(value, np.datetime64) else value


def describe_range(bounds: Range) -> str:
    low, high = bounds
    if low is None or high is None:
        return f"at most {high}" if low is None else f"at least {low}"
    return f"{low} to {high}"


def to_json_value(value: Any) -> Any:
    if isinstance(value, Quantity):
        return {"value": to_json_value(value.value), "unit": value.unit}
    if isinstance(value, tuple):
        return [to_json_value(each) for each in value]
    return times.to_iso(value) if isinstance(value, np.datetime64) else value


def is_erratum(keyword: Keyword, value: Any) -> bool:
    """Whether the value is one that labels are known to give in error."""
    if keyword.label_says and isinstance(value, str):
        return "".join(value.upper().split()) in (
            "".join(e.upper().split()) for e in keyword.label_says
        )
    return value in keyword.label_says


def find_fault(keyword: Keyword, value: Any) -> tuple[str, str] | None:
    """The code and the expectation, if the value breaks a rule of its own."""
    if keyword.label_says and is_erratum(keyword, value):
        return None
    if keyword.constant is not None and value != keyword.constant:
        return "wrong-constant", quote(keyword.constant)
    if keyword.one_of and value not in keyword.one_of:
        return "not-allowed", " or ".join(map(quote, keyword.one_of))
    if keyword.range:
        low, high = keyword.range
        if (low is not None and value < low) or (high is not None and value > high):
            return "out-of-range", describe_range(keyword.range)
    if keyword.max_length and len(str(value)) > keyword.max_length:
        return "too-long", f"at most {keyword.max_length} characters"
    return None


def coerce(keyword: Keyword, value: Any) -> Any:
    """Give a user's value the keyword's type and precision. Raises ValueError if it has none."""
    kind = keyword.type
    if kind == "time":
        value = times.coerce(value)
        if np.isnat(value):
            raise ValueError("is not a time")
        return times.parse(_bare(keyword, value)).value
    if kind == "text" and isinstance(value, str):
        return str(value)
    if kind == "list" and isinstance(value, tuple | list | set | frozenset):
        return _as_list(value)
    if isinstance(value, numbers.Real) and not isinstance(value, bool) and math.isfinite(value):
        if kind == "real":
            return float(_bare(keyword, float(value)))
        if kind == "integer" and value == math.floor(value):
            return math.floor(value)
    raise ValueError(f"is not {TYPE_NAMES[kind]}")


def _bare(keyword: Keyword, value: Any) -> str:
    if keyword.format:
        return spelled_cell(keyword.format).encode(value).decode().strip()
    return spell_value(value)


def spell(keyword: Keyword, value: Any, in_catalog: bool = False) -> str:
    """Write a value. Raises ValueError if it would not read back the same."""
    if keyword.type != "text":
        unit = f" <{keyword.unit}>" if keyword.show_unit else ""
        return _bare(keyword, value) + unit
    if value != value.strip():
        raise ValueError("begins or ends with a blank, which a read would drop")
    if not (value.isascii() and value.isprintable()) or '"' in value:
        raise ValueError("must be printable ASCII on one line, without quotation marks")
    if in_catalog and not value:
        raise ValueError("is empty")
    bare = not keyword.quoted and value.isidentifier() and not value.upper().startswith("END")
    return value if in_catalog or bare else f'"{value}"'


def make_writable(value: Any) -> Any:
    """Old labels hold text that no new one may, such as inner quotes. Give the nearest that may."""
    is_wild = isinstance(value, str) and not (
        value.isascii() and value.isprintable() and '"' not in value
    )
    return as_label_text(value) if is_wild and value == value.strip() else value


def is_shown_by_default(keyword: Keyword) -> bool:
    """Whether a summary shows it: it tells one product from another, and is not about storage."""
    if keyword.equals:
        return keyword.equals.kind in ("first", "last")
    return keyword.constant is None and (keyword.default is None or keyword.type != "text")
