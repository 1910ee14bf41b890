"""Spells one stored value with Python's own `format`, `struct` and `int.to_bytes`.

Generated tests hold the codec against these bytes. So this module takes only facts from a column,
such as its format and its width, and never calls the runtime's encoders.
"""

import math
import re
import struct
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np

from ...runtime.layout import INTEGER, REAL, TEXT, Column


@dataclass(frozen=True)
class OddCell:
    """A spelling that is read but never written, with the stored value that it is read as."""

    text: str
    stored: Any


class _OldRealFormat(NamedTuple):
    """How a VAX or an IBM stores a real: a sign, then fraction * base ** (exponent - bias)."""

    exponent_bits: int
    bias: int
    base_bits: int
    """The base is 2 to this power."""
    is_vax: bool
    """A VAX leaves out the fraction's first bit, and swaps the two bytes of each pair."""


_OLD_REAL_FORMATS = {
    "VAX_REAL": _OldRealFormat(exponent_bits=8, bias=128, base_bits=1, is_vax=True),
    "VAXG_REAL": _OldRealFormat(exponent_bits=11, bias=1024, base_bits=1, is_vax=True),
    "IBM_REAL": _OldRealFormat(exponent_bits=7, bias=64, base_bits=4, is_vax=False),
}


def spell_cell(column: Column, stored: Any, item: int = 0) -> bytes:
    """Return the bytes of a cell. Those of a bit column are zero outside its own bits.

    A text in a column of numbers or times is a word for a missing value. If a value is too long
    for a cell of text, so is the result.
    """
    if isinstance(stored, OddCell):
        return _pad(column, stored.text)
    kind = column.cell.kind
    if kind == TEXT or isinstance(stored, str):
        return _pad(column, stored)
    if kind == INTEGER and column.is_binary:
        return _pack_integer(column, stored, item)
    if kind == REAL and column.is_binary:
        return _pack_real(column, stored)
    if kind == INTEGER:
        return _pad(column, _spell_integer(column, stored))
    if kind == REAL:
        return _pad(column, _spell_real(column, float(stored)))
    return _pad(column, _spell_time(column, stored))


def count_bits(column: Column) -> int:
    """Count the bits of a binary integer."""
    first, last = column.bits or (1, 8 * column.cell.width)
    return last - first + 1


def round_real(column: Column, number: float) -> float:
    """Return the nearest real that the column's format holds exactly."""
    cell = column.cell
    if cell.data_type in _OLD_REAL_FORMATS:
        real_format = _OLD_REAL_FORMATS[cell.data_type]
        fraction, exponent = _split_old_real(real_format, cell.width, number)
        shift = real_format.base_bits * exponent - _count_fraction_bits(real_format, cell.width)
        return math.copysign(math.ldexp(fraction, shift), number)
    if column.is_binary:
        [rounded] = struct.unpack(_choose_struct_format(column), _pack_real(column, number))
        return float(rounded)
    if cell.letter == "F":
        return float(f"{number:.{cell.decimals}f}")
    decimals = cell.decimals - 1 if column.exponent == "fortran" else cell.decimals
    return float(f"{number:.{decimals}e}")


def _pad(column: Column, text: str) -> bytes:
    room = column.cell.room
    padded = text.ljust(room) if column.cell.kind == TEXT else text.rjust(room)
    if column.cell.quoted:
        padded = f'"{padded}"'
    return padded.encode("ascii")


def _spell_integer(column: Column, number: int) -> str:
    sign = "-" if number < 0 else ""
    return sign + str(abs(number)).zfill(column.cell.decimals)


def _spell_real(column: Column, number: float) -> str:
    decimals = column.cell.decimals
    if not column.loose:
        return _spell_with_decimals(column, number, decimals)

    # A loose column keeps all the digits that it has room for.
    room = column.cell.room
    if math.isinf(number):
        return "Inf" if number > 0 else "-Inf"
    text = _spell_with_decimals(column, number, decimals)
    is_exact = len(text) <= room and round_real(column, number) == number
    if not is_exact and len(repr(number)) <= room:
        return repr(number)
    while len(text) > room and decimals > 0 and column.cell.letter == "F":
        decimals -= 1
        text = _spell_with_decimals(column, number, decimals)
    return text


def _spell_with_decimals(column: Column, number: float, decimals: int) -> str:
    letter = column.cell.letter
    if letter == "F":
        text = f"{number:#.{decimals}f}"
    elif column.exponent == "fortran":
        text = _spell_as_fortran(number, decimals, letter)
    elif column.exponent == "c-upper":
        text = f"{number:.{decimals}e}".replace("e", letter)
    else:
        text = f"{number:.{decimals}e}"
    if len(text) > column.cell.room and decimals:
        return re.sub(r"^(-?)0\.", r"\1.", text)  # 0.5 becomes .5
    return text


def _spell_as_fortran(number: float, decimals: int, letter: str) -> str:
    """Spell 12.3 as 0.123E+02. An exponent of three digits takes the letter's place."""
    mantissa, power = f"{abs(number):.{decimals - 1}e}".split("e")  # 1.23 and +01
    digits = mantissa.replace(".", "")
    exponent = f"{int(power) + 1:+03d}" if number else "+00"
    if len(exponent) == len("+00"):
        exponent = letter + exponent
    sign = "-" if math.copysign(1, number) < 0 else ""
    return f"{sign}0.{digits}{exponent}"


def _spell_time(column: Column, time: np.datetime64) -> str:
    seconds = time.astype("M8[s]")
    nanoseconds = int((time - seconds) / np.timedelta64(1, "ns"))
    moment = seconds.item()
    day = f"{moment:%j}" if "DDD" in column.format else f"{moment:%m-%d}"
    in_full = f"{moment.year:04d}-{day}T{moment:%H:%M:%S}.{nanoseconds:09d}"
    if column.format.endswith("Z"):
        return in_full[: len(column.format) - 1] + "Z"
    return in_full[: len(column.format)]


def _pack_integer(column: Column, number: int, item: int) -> bytes:
    size = column.cell.width
    pattern: int = number % 2 ** count_bits(column)  # two's complement, if it is negative
    if column.bits:
        _, last_bit = column.bits
        if column.bit_offset:
            last_bit += item * column.bit_offset
        pattern <<= 8 * size - last_bit
    order: Literal["little", "big"] = "little" if column.format.startswith("LSB") else "big"
    return pattern.to_bytes(size, order)


def _choose_struct_format(column: Column) -> str:
    order = "<" if column.format.startswith("PC") else ">"
    return order + ("f" if column.cell.width == 4 else "d")


def _pack_real(column: Column, number: float) -> bytes:
    real_format = _OLD_REAL_FORMATS.get(column.cell.data_type)
    if real_format is None:
        return struct.pack(_choose_struct_format(column), number)
    size = column.cell.width
    if number == 0:
        return bytes(size)

    fraction, exponent = _split_old_real(real_format, size, number)
    stored_bits = 8 * size - 1 - real_format.exponent_bits
    stored_exponent = exponent + real_format.bias
    stored_fraction = fraction % (1 << stored_bits)  # which drops the first bit of a VAX's
    pattern = (stored_exponent << stored_bits) | stored_fraction
    if number < 0:
        pattern |= 1 << (8 * size - 1)
    packed = pattern.to_bytes(size, "big")
    return _swap_byte_pairs(packed) if real_format.is_vax else packed


def _swap_byte_pairs(packed: bytes) -> bytes:
    pairs = [packed[start : start + 2] for start in range(0, len(packed), 2)]
    return b"".join(pair[::-1] for pair in pairs)


def _count_fraction_bits(real_format: _OldRealFormat, size: int) -> int:
    stored_bits = 8 * size - 1 - real_format.exponent_bits
    return stored_bits + 1 if real_format.is_vax else stored_bits


def _split_old_real(real_format: _OldRealFormat, size: int, number: float) -> tuple[int, int]:
    """Return the bits of the fraction as an integer, and the exponent without its bias."""
    _, power_of_two = math.frexp(number)
    exponent = max(math.ceil(power_of_two / real_format.base_bits), -real_format.bias)
    shift = _count_fraction_bits(real_format, size) - real_format.base_bits * exponent
    return round(math.ldexp(abs(number), shift)), exponent
