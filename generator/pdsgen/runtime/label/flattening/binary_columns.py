"""Works out the width and the format of a column of a binary table."""

from ..data_types import find_binary_format, is_textual, normalize_type
from ..statements import read_count
from .masks import read_partial_mask
from .model import LabelColumn

_ONE_BYTE = "MSB_UNSIGNED_INTEGER*1"


def correct_item_width(column: LabelColumn, data_type: str, room: int | None) -> LabelColumn:
    """Allow for old labels, in which BYTES is the size of one item rather than of them all.

    That is believed if BYTES does not divide into items of this type, or if so many items of that
    size fill the column's `room` exactly.
    """
    statements = column.block.statements
    if not column.items or "ITEM_BYTES" in statements or "ITEM_OFFSET" in statements:
        return column
    size = read_count(statements.get("BYTES"))
    if not size:
        return column
    items_fill_the_room = size * column.items == room
    if items_fill_the_room or not _divides_into_items(size, column.items, data_type):
        return column._replace(width=size, item_offset=size)
    return column


def _divides_into_items(size: int, items: int, data_type: str) -> bool:
    width, remainder = divmod(size, items)
    if remainder:
        return False
    return is_textual(data_type) or find_binary_format(data_type, width) is not None


def assign_format(column: LabelColumn, data_type: str) -> LabelColumn:
    """Give a column its format.

    A complex number becomes two reals. A value of an unknown type becomes an item for each byte.
    """
    width = column.width or 0
    parts = 2 if normalize_type(data_type).endswith("COMPLEX") else 1
    part_width, remainder = divmod(width, parts)
    format = None if remainder else find_binary_format(data_type, part_width)
    if format is None:
        column = column._replace(is_opaque=True)
        format = _ONE_BYTE
        parts = width
    if parts > 1:
        return _split_cells(column, parts, format)
    mask = read_partial_mask(column.block, bit_count=8 * width) if "INTEGER" in format else None
    return column._replace(format=format, mask=mask)


def _split_cells(column: LabelColumn, parts: int, format: str) -> LabelColumn:
    """Make so many items of each cell. Any items that the column had become groups of those."""
    width = column.width or 0
    part_width = width // parts
    groups = (column.items, column.item_offset or width) if column.items else None
    items = column.items * parts if column.items else parts
    return column._replace(
        format=format, width=part_width, items=items, item_offset=part_width, groups=groups
    )
