"""Reads a format, such as F8.2 or MSB_INTEGER*4, and gives the cell that it describes."""

import re
from functools import cache
from typing import Any

from .binary import BinaryCell, BinaryInteger, BinaryText, IeeeReal, OldReal
from .cells import QUOTE_BYTES, Cell, Exponent, SpelledCell
from .kinds import SPELLED_CELLS

_BINARY_FORMAT = re.compile(
    r"(?P<type>(?:MSB|LSB)_(?:UNSIGNED_)?INTEGER|(?:IEEE|PC|VAX|VAXG|IBM)_REAL|CHARACTER)"
    r"\*(?P<size>[1-9]\d{0,5})"
)
_REAL_DECIMALS = {4: 6, 8: 15}
"""The decimals that show all of a binary real, by its size."""


def parse_spelled_format(
    format: str,
    width: int | None = None,
    loose: bool = False,
    quoted: bool = False,
    exponent: Exponent = "c",
) -> SpelledCell:
    """Read a format such as F8.2. Raises ValueError if it is none, or needs more than `width`."""
    for cell_class in SPELLED_CELLS:
        if size := cell_class.measure_format(format):
            needed = size.width + QUOTE_BYTES if quoted else size.width
            if width is not None and width < needed:
                raise ValueError(f"{format} needs {needed} bytes, more than the width of {width}")
            return cell_class(format, width or needed, size.decimals, loose, quoted, exponent)
    raise ValueError(
        f'"{format}" is not a format; write A8, I6, F8.2, E10.3, D23.16 or a time such '
        "as YYYY-MM-DDTHH:MM:SS.sss or YYYY-DDD"
    )


spelled_cell = cache(parse_spelled_format)
"""This is `parse_spelled_format` with a memory, so that each grammar is compiled only once."""


def parse_format(
    format: str,
    width: int | None = None,
    bits: tuple[int, int] | None = None,
    mask: int | None = None,
    **spelling: Any,
) -> Cell:
    """Read any format. `spelling` has the options of a spelled one. Raises ValueError if unfit."""
    match = _BINARY_FORMAT.fullmatch(format)
    is_binary_integer = match is not None and match["type"].endswith("INTEGER")
    if (bits or mask) and not is_binary_integer:
        raise ValueError(f"only a binary integer has bits or a mask, and {format} is none")
    if match:
        return _make_binary_cell(match, width, bits, mask)
    if "*" in format or "_" in format:
        raise ValueError(
            f'"{format}" is not a binary format; write a type and its bytes, as in MSB_INTEGER*2, '
            "LSB_UNSIGNED_INTEGER*4, IEEE_REAL*8, PC_REAL*4, VAX_REAL*4, IBM_REAL*4 or CHARACTER*8"
        )
    return parse_spelled_format(format, width, **spelling)


def _make_binary_cell(
    match: re.Match[str], width: int | None, bits: tuple[int, int] | None, mask: int | None
) -> BinaryCell:
    format = match.group()
    data_type = match["type"]
    size = int(match["size"])
    if width not in (None, size):
        raise ValueError(f"{format} has {size} bytes, so it takes no other width")
    if data_type == "CHARACTER":
        return BinaryText(format, size)
    if data_type.endswith("REAL"):
        return _make_binary_real(format, data_type, size)
    return _make_binary_integer(format, size, bits, mask)


def _make_binary_real(format: str, data_type: str, size: int) -> BinaryCell:
    sizes = (8,) if data_type == "VAXG_REAL" else (4, 8)
    if size not in sizes:
        raise ValueError(f"there is no {data_type} of {size} bytes")
    cell_class = IeeeReal if data_type in ("IEEE_REAL", "PC_REAL") else OldReal
    return cell_class(format, size, _REAL_DECIMALS[size])


def _make_binary_integer(
    format: str, size: int, bits: tuple[int, int] | None, mask: int | None
) -> BinaryInteger:
    all_bits = 8 * size
    first, last = bits or (1, all_bits)
    lies_within_cell = 1 <= first <= last <= all_bits
    bit_count = last - first + 1
    if not lies_within_cell or bit_count > 64:
        raise ValueError(f"an integer takes 1 to 64 of the {all_bits} bits of {format}")
    if mask is not None and not 0 < mask < 2**bit_count:
        raise ValueError(f"the mask must lie within the {bit_count} bits of the value")
    return BinaryInteger(format, size, bits=bits, mask=mask)
