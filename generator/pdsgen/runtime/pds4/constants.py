"""Describes fills and words as special constants, each under the name of its role."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ..layout import Column
from .elements import Element, make_leaf, make_node

_ROLES_IN_SCHEMA_ORDER = ("missing", "error", "invalid", "unknown", "not_applicable")
_ROLES_OF_WORDS = {"UNK": "unknown", "UNKNOWN": "unknown", "N/A": "not_applicable"}


class Constant(NamedTuple):
    """A text that stands for a missing value, and its role if it has one."""

    text: str
    role: str | None


def spell_fills(column: Column, spell: Callable[[Any], str]) -> list[Constant]:
    return [Constant(spell(fill), find_role_of_fill(column, fill)) for fill in column.fills]


def find_role_of_fill(column: Column, value: Any) -> str | None:
    for role, fill in column.fills_by_role.items():
        if fill == value:
            return role
    return None


def is_word_for_missing(column: Column, text: str) -> bool:
    return bool(text) and text.upper() in column.missing


def make_word_constant(word: str) -> Constant:
    return Constant(word, _ROLES_OF_WORDS.get(word.upper()))


def describe_constants(column: Column, constants: Sequence[Constant]) -> Element:
    """Name each constant for its role.

    PDS4 lacks the role "null", and has one constant for each of the others. So a constant whose
    role is lacking or taken gets the first name that is left.
    """
    most = len(_ROLES_IN_SCHEMA_ORDER)
    if len(constants) > most:
        raise ValueError(f"{column.name} has more than {most} ways to say that a value is missing")

    texts_by_role: dict[str, str] = {}
    unnamed_texts = []
    for text, role in constants:
        if role in _ROLES_IN_SCHEMA_ORDER and role not in texts_by_role:
            texts_by_role[role] = text
        else:
            unnamed_texts.append(text)
    spare_roles = [role for role in _ROLES_IN_SCHEMA_ORDER if role not in texts_by_role]
    texts_by_role.update(zip(spare_roles, unnamed_texts, strict=False))

    leaves = [
        make_leaf(f"{role}_constant", texts_by_role.get(role)) for role in _ROLES_IN_SCHEMA_ORDER
    ]
    return make_node("Special_Constants", *leaves)
