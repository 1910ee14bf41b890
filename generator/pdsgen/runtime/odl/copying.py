"""Carries prose and parsed statements over to a new label, in spellings that any reader takes."""

import re
import unicodedata

from ..base import PDS_TIME
from .document import Block, Statement
from .render import Node
from .spelling import can_be_quoted
from .values import is_collection, parse_number, split_collection, split_off_unit, unquote

_ASCII_STAND_INS = str.maketrans(
    {
        '"': "''",
        "\N{DEGREE SIGN}": " deg",
        "\N{MICRO SIGN}": "u",
        "\N{EN DASH}": "-",
        "\N{EM DASH}": "-",
        "\N{MINUS SIGN}": "-",
        "\N{LEFT SINGLE QUOTATION MARK}": "'",
        "\N{RIGHT SINGLE QUOTATION MARK}": "'",
    }
)
_NOT_PRINTABLE_ASCII = re.compile(r"[^ -~]")
_IDENTIFIER = re.compile(
    r"""
    (?! (?i: END (_OBJECT|_GROUP)? | OBJECT | GROUP ) \Z )  # It is no reserved word,
    [A-Za-z]                                                # it begins with a letter,
    ( _? [A-Za-z0-9] )*                                     # and no underscore is last or doubled.
    """,
    re.VERBOSE,
)
_TIME_OF_DAY = re.compile(r"\d\d:\d\d(:\d\d(\.\d*)?)?Z?")
_OPENING_BRACKETS = ("(", "{")
_CLOSING_BRACKETS = (")", "}")


def as_label_text(text: str) -> str:
    """Bring prose down to what quoted text can hold: one line of ASCII, with no quotation mark."""
    if can_be_quoted(text):
        return " ".join(text.split())
    # This form parts each accent from its letter, and may bring out new quotation marks.
    decomposed = unicodedata.normalize("NFKD", text.translate(_ASCII_STAND_INS))
    decomposed = decomposed.replace('"', "''")
    unaccented = "".join(char for char in decomposed if not unicodedata.combining(char))
    one_line = " ".join(unaccented.split())
    return _NOT_PRINTABLE_ASCII.sub("?", one_line)


def copy_as_node(item: Statement | Block) -> Node:
    """Carry a parsed statement or block over to a new label, in a standard spelling.

    Raises ValueError for text that has no spelling in ASCII.
    """
    if isinstance(item, Block):
        return Node(item.kind, item.name, [copy_as_node(child) for child in item.items])
    raw = item.raw or '"UNK"'
    would_lose_characters = as_label_text(raw).count("?") > raw.count("?")
    if would_lose_characters:
        raise ValueError(
            f"{item.file}:{item.line}: {item.name} holds text that is not ASCII, which a new label "
            "cannot hold; change that text, or write the product as it is"
        )
    return Node(item.name, _respell_tokens(_split_value(raw)))


def _split_value(raw: str) -> list[str]:
    """Split a value into its brackets, scalars and units."""
    if is_collection(raw):
        return split_collection(raw)
    scalar, unit = split_off_unit(raw)
    return [scalar, unit] if unit else [scalar]


def _respell_tokens(tokens: list[str]) -> str:
    """Join brackets, scalars and units in the standard way, as in `(1 <km>, 2 <km>)`."""
    text = ""
    for token in tokens:
        if token.startswith("<"):
            text += f" {as_label_text(token)}"
        elif token in _CLOSING_BRACKETS:
            text += token
        else:
            is_first_member = not text or text.endswith(_OPENING_BRACKETS)
            if not is_first_member:
                text += ", "
            text += token if token in _OPENING_BRACKETS else _respell_scalar(token)
    return text


def _respell_scalar(scalar: str) -> str:
    if _may_stand_unquoted(scalar):
        return scalar
    text = unquote(scalar)
    if not can_be_quoted(text):
        text = as_label_text(text)
    return f'"{text}"'


def _may_stand_unquoted(scalar: str) -> bool:
    """Say whether it is a name, a time or a number."""
    if _IDENTIFIER.fullmatch(scalar):
        return True
    if PDS_TIME.fullmatch(scalar) or _TIME_OF_DAY.fullmatch(scalar):
        return True
    return parse_number(scalar) is not None
