"""Makes the fields of integers and reals that are spelled out."""

import re

from ..base import quote
from ..rows import TO_SHAPE
from .constants import Constant, is_word_for_missing, make_word_constant, spell_fills
from .fields import Field, StoredCells

_PDS4_NUMBER = re.compile(rb"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?")


def make_integer_field(stored: StoredCells) -> Field:
    column = stored.column
    constants = spell_fills(column, column.cell.spell)
    return _make_number_field(stored, "ASCII_Integer", constants, f"%{stored.width}d")


def make_real_field(stored: StoredCells) -> Field:
    column = stored.column
    cell = column.cell
    if cell.letter == "F":
        constants = spell_fills(column, cell.spell)
        format = f"%{stored.width}.{cell.decimals}f"
    else:
        constants = spell_fills(column, repr)
        format = f"%{stored.width}.{cell.decimals}e"
    return _make_number_field(stored, "ASCII_Real", constants, format)


def _make_number_field(
    stored: StoredCells, data_type: str, constants: list[Constant], format: str
) -> Field:
    words = [make_word_constant(word) for word in _list_words(stored)]
    column = stored.column
    return Field(
        column.name,
        data_type,
        stored.width,
        column,
        constants=(*constants, *words),
        format=None if column.cell.loose else format,  # loose cells need not follow it
    )


def _list_words(stored: StoredCells) -> list[str]:
    """List the words for a missing value that the cells hold, such as UNK.

    Raises ValueError for any other cell that is not a number as PDS4 spells them.
    """
    # A shape is a text with all its digits made alike, so that 12.5 and 47.3 have the same one.
    # There are far fewer shapes to check than texts.
    if all(_is_allowed(shape, stored) for shape in stored.list_texts(TO_SHAPE)):
        return []

    column = stored.column
    words = []
    for text in stored.list_texts():
        if _is_allowed(text, stored):
            continue
        word = text.decode("latin-1")
        if not word.isascii() or not is_word_for_missing(column, word):
            shown = quote(text) if text else "a field of blanks"
            raise ValueError(
                f"{column.name} holds {shown}, which is not a number as PDS4 spells them"
            )
        words.append(word)
    return words


def _is_allowed(text: bytes, stored: StoredCells) -> bool:
    if not text:
        return stored.may_be_blank
    return bool(_PDS4_NUMBER.fullmatch(text))
