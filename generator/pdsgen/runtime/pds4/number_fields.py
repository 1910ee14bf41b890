"""Makes the fields of integers and reals that are spelled out."""

import re

from ..base import quote
from ..rows import TO_SHAPE
from .fields import Field, StoredCells

_PDS4_NUMBER = re.compile(rb"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?")


def make_integer_field(stored: StoredCells) -> Field:
    column = stored.column
    constants = [column.cell.spell(fill) for fill in column.fills]
    return _make_number_field(stored, "ASCII_Integer", constants, f"%{stored.width}d")


def make_real_field(stored: StoredCells) -> Field:
    column = stored.column
    cell = column.cell
    if cell.letter == "F":
        constants = [cell.spell(fill) for fill in column.fills]
        format = f"%{stored.width}.{cell.decimals}f"
    else:
        constants = [repr(fill) for fill in column.fills]
        format = f"%{stored.width}.{cell.decimals}e"
    return _make_number_field(stored, "ASCII_Real", constants, format)


def _make_number_field(
    stored: StoredCells, data_type: str, constants: list[str], format: str
) -> Field:
    _check_spelling(stored)
    column = stored.column
    return Field(
        column.name,
        data_type,
        stored.width,
        column,
        constants=tuple(constants),
        format=None if column.cell.loose else format,  # loose cells need not follow it
    )


def _check_spelling(stored: StoredCells) -> None:
    """Raise ValueError unless each cell is a number as PDS4 spells them."""
    # A shape is a text with all its digits made alike, so that 12.5 and 47.3 have the same one.
    # There are far fewer shapes to check than texts.
    for shape in stored.list_texts(TO_SHAPE):
        if not shape and stored.may_be_empty:
            continue
        if not _PDS4_NUMBER.fullmatch(shape):
            raise ValueError(
                f"{stored.column.name} holds {_show_bad_cell(stored)}, which is not a number as "
                "PDS4 spells them"
            )


def _show_bad_cell(stored: StoredCells) -> str:
    for text in stored.list_texts():
        if text and not _PDS4_NUMBER.fullmatch(text):
            return quote(text)
    return "a blank cell"
