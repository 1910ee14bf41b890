"""Judges what kind of value a column holds, by the shapes of its cells."""

import re

from ...runtime.base import PDS_TIME
from ...runtime.layout import INTEGER, REAL, TEXT, TIME, Kind
from ...runtime.rows import read_word
from ..missing_words import MISSING_WORDS
from .cells import Shapes

_FINITE_REAL = rb"(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+|[-+]\d{3})?"
_INFINITY = rb"(?i:inf|infinity)"

SPELLINGS: dict[Kind, re.Pattern[bytes]] = {
    INTEGER: re.compile(rb" *[-+]?\d+ *"),
    REAL: re.compile(rb" *[-+]?(?:%s|%s) *" % (_FINITE_REAL, _INFINITY)),
    TIME: re.compile(rb" *%s *" % PDS_TIME.pattern.encode()),
}
"""Each matches any spelling of its kind. An integer is a real too, and anything is text."""

_MOST_DIGITS = 19  # of an integer of 64 bits


def keep_values(shapes: Shapes) -> Shapes:
    """Leave out the words for a missing value, and the stars of a number that did not fit."""
    values = Shapes()
    for shape, count in shapes.items():
        if read_word(shape) not in MISSING_WORDS and shape.strip(b" *"):
            values[shape] = count
    return values


def keep_kind(shapes: Shapes, kind: Kind) -> Shapes:
    """Keep the shapes that spell a value of this kind."""
    spelling = SPELLINGS[kind]
    return Shapes({shape: count for shape, count in shapes.items() if spelling.fullmatch(shape)})


def count_kind(shapes: Shapes, kind: Kind) -> int:
    return keep_kind(shapes, kind).total()


def judge_kind(shapes: Shapes, stated_kind: Kind | None, stated_format: str) -> Kind:
    """Believe the label unless the cells contradict it. A few bad cells are only damage."""
    if stated_kind == TEXT or not shapes:
        return stated_kind or TEXT

    # Every integer counts as a real too, so the counts are equal if all numbers are integers.
    are_numbers_whole = count_kind(shapes, INTEGER) == count_kind(shapes, REAL)
    if are_numbers_whole and stated_kind != REAL and _has_overlong_integer(shapes):
        return TEXT  # neither 64 bits nor a double would keep every digit
    is_stated_real = stated_kind == REAL and not stated_format.startswith("I")
    number_kind: Kind = INTEGER if are_numbers_whole and not is_stated_real else REAL

    for kind in (number_kind, TIME):
        if count_kind(shapes, kind) > shapes.total() / 2:
            return kind
    return TEXT


def _has_overlong_integer(shapes: Shapes) -> bool:
    return any(len(shape.strip(b" +-")) > _MOST_DIGITS for shape in keep_kind(shapes, INTEGER))
