"""Reads the data types of PDS3, in the standard's present, old and loose spellings."""

import re
import struct
from functools import lru_cache
from typing import Any

from ..layout import REAL, BinaryNumber, Cell, parse_format
from ..odl import parse_number
from .statements import NO_VALUE

_TEXTUAL_TYPE = re.compile(r"ASCII_\w+|DATE|TIME")
_INTEGER_TYPE = re.compile(
    r"(?:(?P<machine>MSB|LSB|PC|VAX|SUN|MAC|IBM)_)?"
    r"(?:(?P<unsigned>UN)?SIGNED_)?"
    r"(?P<noun>INTEGER|INT|BIT_STRING|BOOLEAN)"
)
_REAL_TYPE = re.compile(
    r"(?:(?P<machine>IEEE|MSB|LSB|PC|VAXG?|SUN|MAC|IBM)_)?(?:REAL|FLOAT|DOUBLE|COMPLEX)"
)
_PLAIN_SPELLED_TYPE = re.compile(
    r"""
    (?:(?:ASCII|MSB|LSB|IEEE|PC|VAXG?|SUN|MAC|IBM)_)?    # labels name a machine even for text
    (?:(?:UNSIGNED|SIGNED|NONNEGATIVE)_)?
    (?: INTEGER | INT | REAL | FLOAT | DOUBLE(?:_PRECISION)? | DECIMAL | BOOLEAN
      | CHARACTER | CHAR | STRING | ASCII | (?:DATE|TIME)\w* )
    (?:\*?\d+)?                                          # a size, as in REAL*8
    """,
    re.VERBOSE,
)
_OTHER_BASE = re.compile(r"BASE_?(?!10)\d|HEX|OCTAL")
_LOW_BYTE_FIRST = ("LSB", "PC", "VAX")
_REAL_SYNONYMS = {"LSB": "PC", "MSB": "IEEE", "SUN": "IEEE", "MAC": "IEEE"}

_BIT_PATTERN_LIMIT = 2**64
"""No cell has more than 64 bits."""
_SMALLEST_REAL_PATTERN = 2**24
"""Below this, a constant such as 16#FF# in a spelled column is a number rather than its bits."""


@lru_cache
def normalize_type(data_type: str) -> str:
    """Spell a type in upper case with underscores, so that "ieee real" becomes IEEE_REAL."""
    return re.sub(r"[\s_-]+", "_", data_type.strip().upper())


@lru_cache
def is_textual(data_type: str) -> bool:
    """Say whether a column of a binary table holds numbers or times that are spelled out."""
    return bool(_TEXTUAL_TYPE.fullmatch(normalize_type(data_type)))


@lru_cache
def may_be_decimal(data_type: str) -> bool:
    """Say whether digits that are spelled out under this type may be taken for a decimal number.

    Under a type that is not known they may not: in ASCII_NUMERIC_BASE16, 1E03 is not 1000.
    """
    name = normalize_type(data_type)
    return name in ("", *NO_VALUE) or bool(_PLAIN_SPELLED_TYPE.fullmatch(name))


def names_other_base(data_type: str) -> bool:
    """Say whether a type says outright that its digits are not decimal."""
    return bool(_OTHER_BASE.search(normalize_type(data_type)))


@lru_cache
def name_binary_type(data_type: str, size: int) -> str | None:
    """Return the spec's name for a type, or None if it has none. A complex number is two reals."""
    name = normalize_type(data_type)
    if name == "CHARACTER":
        return name
    if match := _INTEGER_TYPE.fullmatch(name):
        is_low_byte_first = match["machine"] in _LOW_BYTE_FIRST
        order = "LSB" if is_low_byte_first and size > 1 else "MSB"  # one byte has no order
        if match["unsigned"] or match["noun"] in ("BIT_STRING", "BOOLEAN"):
            return f"{order}_UNSIGNED_INTEGER"
        return f"{order}_INTEGER"
    if match := _REAL_TYPE.fullmatch(name):
        machine = match["machine"] or "IEEE"
        return f"{_REAL_SYNONYMS.get(machine, machine)}_REAL"
    return None


@lru_cache
def find_binary_format(data_type: str, size: int) -> str | None:
    """Return the format of one value, or None if the type has none of this size."""
    name = name_binary_type(data_type, size)
    if name is None:
        return None
    try:
        return parse_format(f"{name}*{size}").format
    except ValueError:
        return None


def read_constant(cell: Cell, text: str) -> Any:
    """Return the number that a label's constant stands for, or None if it is none or does not fit.

    A constant in another base, such as 16#FF7FFFFB#, gives the bits of the value.
    """
    number = parse_number(text)
    if number is None or not cell.kind.is_number:
        return None
    has_other_base = "#" in text
    if has_other_base and isinstance(number, int) and 0 <= number < _BIT_PATTERN_LIMIT:
        value = _decode_bit_pattern(cell, number)
        if value is not None:
            return value
    if isinstance(cell, BinaryNumber):
        return _round_as_stored(cell, number)
    return _convert_number(cell, number)


def _decode_bit_pattern(cell: Cell, pattern: int) -> Any:
    """Return the value that has these bits, or None if they can only be a plain number."""
    if isinstance(cell, BinaryNumber):
        return cell.decode_bit_pattern(pattern) if pattern < 2**cell.bit_count else None
    if cell.kind != REAL or pattern < _SMALLEST_REAL_PATTERN:
        return None
    # The cells were printed from IEEE reals, of single or double precision.
    ieee_real = struct.Struct(">f" if pattern < 2**32 else ">d")
    [value] = ieee_real.unpack(pattern.to_bytes(ieee_real.size))
    return value


def _convert_number(cell: Cell, number: float) -> float | None:
    """Give a number the cell's kind. Return None for a fraction where cells hold integers."""
    if cell.kind == REAL:
        return float(number)
    return int(number) if number == int(number) else None


def _round_as_stored(cell: BinaryNumber, number: float) -> Any:
    """Return what a number reads back as once it is stored, or None if it does not fit."""
    try:
        value = _convert_number(cell, number)
        return None if value is None else cell.decode(cell.encode(value))
    except ValueError:
        return None
