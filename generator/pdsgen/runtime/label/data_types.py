"""The binary types of PDS3, in the standard's present, old and loose spellings."""

import re
import struct
from contextlib import suppress
from functools import lru_cache
from typing import Any

from ..layout import BinaryNumber, Cell, parse_format
from ..odl import parse_number

_LOW_BYTE_FIRST = ("LSB", "PC", "VAX")
_TEXTUAL = re.compile(r"ASCII_\w+|DATE|TIME")
_INTEGER = re.compile(
    r"(?:(MSB|LSB|PC|VAX|SUN|MAC|IBM)_)?(?:(UN)?SIGNED_)?(INTEGER|INT|BIT_STRING|BOOLEAN)"
)
_REAL = re.compile(r"(?:(IEEE|MSB|LSB|PC|VAXG?|SUN|MAC|IBM)_)?(REAL|FLOAT|DOUBLE|COMPLEX)")


@lru_cache
def normalize_type(data_type: str) -> str:
    return re.sub(r"[\s_-]+", "_", data_type.strip().upper())


@lru_cache
def is_textual(data_type: str) -> bool:
    """Whether a column of a binary table holds numbers or times that are spelled out."""
    return bool(_TEXTUAL.fullmatch(normalize_type(data_type)))


@lru_cache
def name_binary_type(data_type: str, size: int) -> str | None:
    """The spec's name for a type, or None if it has none. A complex number is two reals."""
    name = normalize_type(data_type)
    if name == "CHARACTER":
        return name
    if match := _INTEGER.fullmatch(name):
        is_unsigned = match[2] or not match[3].startswith("INT")
        order = "LSB" if match[1] in _LOW_BYTE_FIRST and size > 1 else "MSB"
        return f"{order}_{'UNSIGNED_' * bool(is_unsigned)}INTEGER"
    if match := _REAL.fullmatch(name):
        family = {"LSB": "PC", "MSB": "IEEE", "SUN": "IEEE", "MAC": "IEEE", None: "IEEE"}
        return f"{family.get(match[1], match[1])}_REAL"
    return None


@lru_cache
def binary_format(data_type: str, size: int) -> str | None:
    """The format of one value, or None if the type has none of this size."""
    with suppress(ValueError):
        if name := name_binary_type(data_type, size):
            return parse_format(f"{name}*{size}").format
    return None


def read_constant(cell: Cell, text: str) -> Any:
    """The number that a label's constant stands for, or None if it is none or does not fit.

    One in another base, such as 16#FF7FFFFB#, gives the bits of the value.
    """
    if (value := parse_number(text)) is None or cell.kind not in ("integer", "real"):
        return None
    is_pattern = "#" in text and isinstance(value, int) and 0 <= value < 2**64
    if not isinstance(cell, BinaryNumber):
        if is_pattern and cell.kind == "real" and value >= 2**24:
            size = 4 if value < 2**32 else 8
            return struct.unpack(">f" if size == 4 else ">d", int(value).to_bytes(size))[0]
        return float(value) if cell.kind == "real" else int(value) if value == int(value) else None
    if is_pattern and value < 2**cell.bit_count:
        return cell.decode_bit_pattern(int(value))
    with suppress(ValueError):
        if cell.kind == "real" or value == int(value):
            return cell.decode(cell.encode(value if cell.kind == "real" else int(value)))
    return None
