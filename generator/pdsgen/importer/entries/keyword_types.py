"""Guesses the narrowest type that a keyword's values will have in other products too."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...runtime.base import times
from ...runtime.label import NO_VALUE
from ...runtime.layout import INTEGER, REAL, TEXT, TIME, Keyword
from ...runtime.odl import Quantity, Statement
from ...spec.values import LIST

_NAMES_AN_IDENTIFIER = re.compile(r"(?:_ID|_NAME|CLOCK_\w*COUNT)$")
_NAMES_A_COUNT = re.compile(r"(?:NUMBER|COUNT|RECORDS|BYTES|ROWS|LINES|SAMPLES|ITEMS)$")
_NAMES_A_TIME = re.compile(r"_(?:TIME|DATE)$")
_WRITABLE_UNIT = re.compile(r"[ -;=?-~]+")  # printable ASCII, without < and >
_LARGEST_EXACT_INTEGER = 2**53  # that a real can hold


def guess_type(name: str, statements: Sequence[Statement], label_count: int) -> Keyword:
    """Return a keyword that has only its name, its type and any unit."""
    given = [statement for statement in statements if statement.text.upper() not in NO_VALUE]
    values = [statement.value for statement in given]
    if any(type(value) in (tuple, frozenset) for value in values):
        return _make_keyword(name, LIST)
    if _are_times(name, given):
        return _make_keyword(name, TIME)
    return _guess_number_type(name, values, label_count) or _make_keyword(name, TEXT)


def _make_keyword(name: str, type_name: str, unit: str | None = None) -> Keyword:
    return Keyword(name, attribute="", type=type_name, unit=unit)


def _are_times(name: str, statements: Sequence[Statement]) -> bool:
    """Quoted text is taken for a time only if the keyword's name says so too."""
    if not all(_is_time(statement.text) for statement in statements):
        return False
    has_bare_time = any(isinstance(statement.value, np.datetime64) for statement in statements)
    return has_bare_time or bool(_NAMES_A_TIME.search(name))


def _is_time(text: str) -> bool:
    try:
        times.parse(text)
    except ValueError:
        return False
    return True


def _guess_number_type(name: str, values: Sequence[Any], label_count: int) -> Keyword | None:
    """Return None unless the values are numbers, all in one unit or all in none."""
    if _NAMES_AN_IDENTIFIER.search(name):
        return None  # it may have letters in another product
    numbers = [value.value if isinstance(value, Quantity) else value for value in values]
    units = {value.unit if isinstance(value, Quantity) else None for value in values}
    if len(units) != 1 or not all(type(number) in (int, float) for number in numbers):
        return None
    [unit] = units
    if unit is not None and not _WRITABLE_UNIT.fullmatch(unit):
        return None

    integers = [number for number in numbers if type(number) is int]
    # In one label alone, a real may be whole by chance.
    stays_whole = label_count > 1 or _NAMES_A_COUNT.search(name)
    if len(integers) == len(numbers) and stays_whole:
        return _make_keyword(name, INTEGER, unit)
    if any(abs(integer) > _LARGEST_EXACT_INTEGER for integer in integers):
        return None
    return _make_keyword(name, REAL, unit)
