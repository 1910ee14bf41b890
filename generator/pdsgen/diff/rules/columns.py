"""The rules for a column. A plain key brings its own rule, from `spec/column_keys.py`."""

from ...runtime.base import quote
from ...runtime.layout import INTEGER, TEXT, Column
from ...spec.column_keys import PLAIN_KEYS
from ...spec.effects import API, READ, SAFE, WRITE, Effects
from . import common
from .aspect import Aspect, show_plainly, show_yes_or_no


def _get_first_byte(column: Column) -> int | None:
    """Return None for a delimited field, which has no fixed place."""
    return None if column.field else column.start


def _get_item_offset(column: Column) -> int | None:
    return None if column.field else column.item_offset


def _get_width(column: Column) -> int:
    return column.cell.width


def _are_both_delimited(old: Column, new: Column) -> bool:
    return bool(old.field and new.field)


def _judge_width(old: Column, new: Column) -> Effects:
    return (WRITE,) if _are_both_delimited(old, new) else (READ,)


def _judge_format(old: Column, new: Column) -> Effects:
    are_both_text = old.kind == TEXT and new.kind == TEXT
    if old.cell.dtype != new.cell.dtype and not are_both_text:
        return (READ, API)
    takes_any_spelling = old.loose and new.loose and old.cell.width == new.cell.width
    if takes_any_spelling or _are_both_delimited(old, new):
        return (WRITE,)
    return (READ,)


def _changes_array_type(old: Column, new: Column) -> bool:
    """Say whether programs get another type of array. Integers that can be missing are masked."""
    if old.kind != new.kind:
        return True
    return new.kind == INTEGER and old.can_be_missing != new.can_be_missing


def _judge_other_values(old: Column, new: Column) -> Effects:
    """Judge a change by which the same cells give other values."""
    return (READ, API) if _changes_array_type(old, new) else (READ,)


def _judge_words_for_missing(old: Column, new: Column) -> Effects:
    effects = []
    if set(old.missing) - set(new.missing):
        effects.append(READ)
    if _changes_array_type(old, new):
        effects.append(API)
    return tuple(effects) or (SAFE,)


def _show_words(words: tuple[str, ...]) -> str:
    return show_plainly(tuple(quote(word) for word in words))


def _judge_looseness(old: Column, new: Column) -> Effects:
    return (READ,) if old.loose else (SAFE,)


_PLAIN_KEY_RULES = [
    Aspect(key.name, key.title, key.judge_change, show=key.show, get=key.value_in)
    for key in PLAIN_KEYS
]

COLUMN = (
    common.ATTRIBUTE,
    Aspect("start", "first byte", (READ,), get=_get_first_byte),
    Aspect("field", "field number", (READ,)),
    Aspect("width", "width", _judge_width, get=_get_width),
    Aspect("format", "format", _judge_format),
    Aspect("items", "items", (READ, API)),
    Aspect("item_offset", "item offset", (READ,), get=_get_item_offset),
    Aspect("groups", "groups of items", (READ,)),
    Aspect("bits", "bits", (READ,)),
    Aspect("bit_offset", "bit offset", (READ,)),
    Aspect("part_of", "name of its bytes", (WRITE,)),
    Aspect("mask", "bit mask", (READ,)),
    common.UNIT,
    common.UNIT_FACTOR,
    *_PLAIN_KEY_RULES,
    Aspect("fills", "fill", _judge_other_values),
    Aspect("missing", "words for missing", _judge_words_for_missing, show=_show_words),
    Aspect("scale", "scale", _judge_other_values),
    Aspect("offset", "offset", _judge_other_values),
    common.RANGE,
    Aspect("loose", "any spelling", _judge_looseness, show=show_yes_or_no),
    Aspect("quoted", "quoted", (READ,), show=show_yes_or_no),
    Aspect("exponent", "exponent style", (WRITE,)),
    common.ERRATUM,
    common.DESCRIPTION,
)
