"""Makes a column of each BIT_COLUMN, in the bytes of the COLUMN around it."""

from collections.abc import Mapping

from ...odl import Block, Statement
from ..data_types import name_binary_type
from ..statements import read_count, read_text
from .budget import Budget
from .masks import read_partial_mask
from .model import LabelColumn, read_column_name


def flatten_bit_column(
    block: Block, parent: LabelColumn, parent_type: str, budget: Budget
) -> list[LabelColumn]:
    """Return one column, or numbered ones if both the bit column and its parent have items."""
    statements = block.statements
    width = parent.width or 0
    items = read_count(statements.get("ITEMS")) or 1
    item_bits = _read_item_bits(statements, items)
    first_bit = read_count(statements.get("START_BIT")) or 0
    last_bit = first_bit + (item_bits or 0) - 1
    column = parent._replace(
        name=read_column_name(block),
        block=block,
        parent=parent.block,
        format=_choose_format(statements, parent_type, width),
        bits=(first_bit, last_bit),
        mask=read_partial_mask(block, item_bits or 0),
    )
    if items == 1:
        return [column]

    budget.spend(parent.items or 1, statements["ITEMS"])
    bit_offset = read_count(statements.get("ITEM_OFFSET")) or item_bits
    column = column._replace(items=items, item_offset=None, bit_offset=bit_offset)
    if parent.items:
        return column.repeat(parent.items, parent.item_offset or width)
    return [column]


def _read_item_bits(statements: Mapping[str, Statement], items: int) -> int | None:
    """Return the bits of one value. Without ITEM_BITS, they are worked out from BITS."""
    all_bits = read_count(statements.get("BITS"))
    if items == 1:
        return all_bits
    item_bits = read_count(statements.get("ITEM_BITS"))
    if item_bits or not all_bits:
        return item_bits
    step = read_count(statements.get("ITEM_OFFSET"))
    if not step and all_bits % items == 0:
        return all_bits // items
    if step and all_bits > step:
        return all_bits - step * (items - 1)
    return all_bits  # BITS cannot be that of all the items, so it is that of one


def _choose_format(statements: Mapping[str, Statement], parent_type: str, width: int) -> str:
    """Take the order of the bytes from the parent, and the sign from BIT_DATA_TYPE."""
    parent_type_name = name_binary_type(parent_type, width) or ""
    order = "LSB" if parent_type_name.startswith("LSB") else "MSB"
    bit_type = read_text(statements.get("BIT_DATA_TYPE"))
    # At the size of one byte, every signed integer has this one name.
    if name_binary_type(bit_type, size=1) == "MSB_INTEGER":
        return f"{order}_INTEGER*{width}"
    return f"{order}_UNSIGNED_INTEGER*{width}"
