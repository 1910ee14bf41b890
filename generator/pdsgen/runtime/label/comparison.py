"""Compares a value that a label states for a column with the true one, whatever its spelling."""

from typing import Any, NamedTuple

import numpy as np

from ..base import PDS_TIME, times
from ..layout import is_same_unit
from ..odl import as_label_text, parse_number
from .names import normalize_name

_TYPE_SYNONYMS = {
    "INTEGER": "ASCII_INTEGER",
    "UNSIGNED_INTEGER": "ASCII_INTEGER",
    "REAL": "ASCII_REAL",
    "FLOAT": "ASCII_REAL",
    "DATE": "TIME",
}


class Departure(NamedTuple):
    """A keyword of a column on which the label and the spec differ."""

    stated: Any
    """What the label says, or None if it gives no valid value."""
    true: Any
    """What the spec says, or None if the column has no such thing."""


def is_same_value(name: str, stated: Any, true: Any) -> bool:
    """Say whether two values of the column keyword `name` mean the same."""
    if type(stated) is type(true) and stated == true:
        return True
    if name == "UNIT":
        return is_same_unit(as_label_text(str(stated)), str(true))
    if _normalize_symbol(name, stated) == _normalize_symbol(name, true):
        return True
    meaning = _read_number_or_time(stated)
    return meaning is not None and bool(meaning == _read_number_or_time(true))


def _normalize_symbol(name: str, value: Any) -> str:
    """Return one spelling for all the symbols that mean the same."""
    symbol = normalize_name(str(value)).replace(" ", "_")
    if name == "DATA_TYPE":
        return _TYPE_SYNONYMS.get(symbol, symbol)
    return symbol


def _read_number_or_time(value: Any) -> Any:
    """Return a number as a number and a time in one spelling. Other text gives None."""
    if isinstance(value, np.datetime64):
        value = times.to_iso(value)
    if not isinstance(value, str):
        return value
    if not PDS_TIME.fullmatch(value):
        return parse_number(value)
    try:
        time = times.parse(value).value
        return str(time.astype("datetime64[us]"))
    except ValueError:
        return None
