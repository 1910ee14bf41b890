"""Reads the BIT_MASK of a column or a bit column, which names the bits of a value that count."""

from ...odl import Block, parse_number
from ..statements import read_text
from .model import LabelColumn


def read_partial_mask(block: Block, bit_count: int) -> int | None:
    """Return the BIT_MASK of a value of so many bits, if it keeps some of them and not all."""
    mask = _read_mask(block)
    if mask is None:
        return None
    keeps_some_bits = mask > 0 and mask.bit_length() <= bit_count
    return mask if keeps_some_bits and mask.bit_count() < bit_count else None


def is_mask_heeded(column: LabelColumn) -> bool:
    """Say whether a column's BIT_MASK is applied, or keeps every bit and so need not be."""
    if column.mask:
        return True
    mask = _read_mask(column.block)
    if mask is None or mask <= 0:
        return False
    cell_bits = 8 * (column.width or 0)
    first_bit, last_bit = column.bits or (1, cell_bits)
    bit_count = last_bit - first_bit + 1
    if mask.bit_length() > bit_count and last_bit <= cell_bits:
        # A mask that is too long for a bit column shows its place in the whole cell.
        mask >>= cell_bits - last_bit
    return _count_low_ones(mask) >= bit_count


def _count_low_ones(mask: int) -> int:
    """Count the ones at the low end of a mask. In 2#10111# there are three."""
    digits = f"{mask:b}"
    return len(digits) - len(digits.rstrip("1"))


def _read_mask(block: Block) -> int | None:
    if "BIT_MASK" not in block.statements:
        return None
    mask = parse_number(read_text(block.statements["BIT_MASK"]))
    return mask if isinstance(mask, int) else None
