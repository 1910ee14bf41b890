"""Makes the fields of binary numbers, and of the bit columns within them."""

from typing import NoReturn

import numpy as np

from ..layout import BinaryInteger, BinaryNumber, Column, IeeeReal
from .constants import spell_fills
from .elements import Element, make_leaf, make_node
from .fields import Field, StoredCells, describe_meaning

_PRECISION_BY_WIDTH = {4: "Single", 8: "Double"}
_PDS4_INTEGER_WIDTHS = (1, 2, 4, 8)
_BITS_PER_BYTE = 8


def make_ieee_real_field(stored: StoredCells) -> Field:
    cell = stored.column.cell
    assert isinstance(cell, IeeeReal)
    data_type = f"IEEE754{_name_byte_order(cell)}{_PRECISION_BY_WIDTH[cell.width]}"
    return _make_number_field(stored.column, data_type)


def refuse_old_real(stored: StoredCells) -> NoReturn:
    column = stored.column
    raise ValueError(
        f"{column.name} has the type {column.cell.data_type}, and PDS4 has only IEEE reals"
    )


def make_binary_integer_field(stored: StoredCells) -> Field:
    """Make the field of a plain integer, or else a string of bits with a bit field for each value.

    Bit columns, masked integers, and integers of a width that PDS4 lacks all need bit fields.
    """
    cell = stored.column.cell
    assert isinstance(cell, BinaryInteger)
    # A mask changes nothing if no stored cell has a bit outside it.
    mask_matters = False
    if cell.mask:
        bits_outside_mask = stored.matrix & ~cell.own_bits
        mask_matters = bool(bits_outside_mask.any())
    if cell.bits or mask_matters or cell.width not in _PDS4_INTEGER_WIDTHS:
        return _make_bit_string_field(stored)

    sign = "Signed" if cell.is_signed else "Unsigned"
    size = "Byte" if cell.width == 1 else f"{_name_byte_order(cell)}{cell.width}"
    return _make_number_field(stored.column, sign + size)


def _name_byte_order(cell: BinaryNumber) -> str:
    return "LSB" if cell.is_little_endian else "MSB"


def _make_number_field(column: Column, data_type: str) -> Field:
    constants = tuple(spell_fills(column, repr))
    return Field(column.name, data_type, column.cell.width, column, constants)


def _make_bit_string_field(stored: StoredCells) -> Field:
    bit_fields = []
    for column in stored.columns:
        items_share_bytes = bool(column.bit_offset)
        if items_share_bytes:
            for item in range(column.items or 1):
                bit_fields.append(_describe_bit_field(column, item, f"{column.name}_{item + 1}"))
        else:
            bit_fields.append(_describe_bit_field(column, item=0, name=column.name))
    bit_fields.sort(key=_get_start_bit)  # PDS4 wants them in the order of the stored bits
    name = stored.column.part_of or stored.column.name
    return Field(name, "UnsignedBitString", stored.width, bit_fields=tuple(bit_fields))


def _get_start_bit(bit_field: Element) -> int:
    return int(bit_field.findtext("start_bit_location", default=""))


def _describe_bit_field(column: Column, item: int, name: str) -> Element:
    cell = column.item_cell(item)
    assert isinstance(cell, BinaryInteger)
    first_bit, last_bit = _locate_bits(column, cell)

    # A masked value keeps its low zeros, and a bit field does not. A scale puts them back.
    factor = _find_lowest_bit(cell.mask) if cell.mask else 1
    constants = spell_fills(column, lambda fill: str(fill // factor))
    return make_node(
        "Field_Bit",
        make_leaf("name", name),
        make_leaf("start_bit_location", first_bit + 1),
        make_leaf("stop_bit_location", last_bit + 1),
        make_leaf("data_type", "SignedBitString" if cell.is_signed else "UnsignedBitString"),
        *describe_meaning(column, constants, factor),
    )


def _locate_bits(column: Column, cell: BinaryInteger) -> tuple[int, int]:
    """Find a value's first and last bit, from 0 at the top of the cell's first byte.

    Raises ValueError unless PDS4 would read the value rightly from that one run of bits.
    """
    positions = np.flatnonzero(np.unpackbits(cell.own_bits))
    first_bit = int(positions[0])
    last_bit = int(positions[-1])
    is_in_one_byte = first_bit // _BITS_PER_BYTE == last_bit // _BITS_PER_BYTE
    is_in_order = is_in_one_byte or not cell.is_little_endian
    has_holes = last_bit - first_bit + 1 > len(positions)
    if has_holes or not is_in_order:
        raise ValueError(f"the bits of {column.name} do not lie in a row from the most significant")
    return first_bit, last_bit


def _find_lowest_bit(mask: int) -> int:
    """Give the value of the lowest bit that is set: 0b0100 for the mask 0b1100."""
    return mask & -mask
