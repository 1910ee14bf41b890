"""Decodes a binary column, through a view of the rows."""

from ...base import Array, Bytes
from ...layout import BinaryCell, BinaryText, Column
from ..bulk import Target, decode_fixed
from .blocks import view_cells

_FEW_ITEMS = 8  # up to so many, it is quicker to decode the items of a column one by one


def decode_binary(column: Column, cell: BinaryCell, rows: Bytes, values: Array) -> None:
    """Fill the column's array for these rows. `cell` is the column's."""
    if isinstance(cell, BinaryText) and _decode_printable_text(column, cell, rows, values):
        return
    if _has_packed_items(column):
        # NumPy converts the items far more quickly once those of all the rows lie together.
        packed = rows[:, column.start - 1 : column.end].copy()
        cell.unpack_into(packed.reshape(-1, cell.width), values.reshape(-1))
        return
    cells = view_cells(column, rows)
    values = values.reshape(cells.shape[:-1])
    if not column.bit_offset and len(column.spans) > _FEW_ITEMS:
        cell.unpack_into(cells, values)
        return
    # Item by item, or NumPy would run its inner loop across the few of them.
    items_in_a_group = cells.shape[2]
    for item in range(len(column.spans)):
        group, member = divmod(item, items_in_a_group)
        item_cell = cell.shifted(item * column.bit_offset) if column.bit_offset else cell
        item_cell.unpack_into(cells[:, group, member], values[:, group, member])


def _has_packed_items(column: Column) -> bool:
    """Say whether a column has items, and they follow one another with nothing between them."""
    extent = column.end - column.start + 1
    return column.items is not None and extent == column.items * column.cell.width


def _decode_printable_text(column: Column, cell: BinaryText, rows: Bytes, values: Array) -> bool:
    """Read binary text as any other text, which is quicker. Say whether all of it was printable."""
    target = Target(cell.as_spelled, cell.width, column.offsets, values)
    unsure = decode_fixed(rows, [target])
    return unsure is None
