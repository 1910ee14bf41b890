"""Binary columns: all the cells of one at once, through a view of the rows."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ...base import Array, Bytes, Mask, is_missing
from ...layout import BinaryCell, Cell, Column, cell_of
from ..bulk import Target, decode_fixed
from ..values import cell_for, missing_cell

_FEW_ITEMS = 8


def cells_of(column: Column, rows: Bytes) -> Bytes:
    """A view with the axes row, group, item and byte."""
    if not column.items:
        return rows[:, None, None, column.spans[0]]
    count, stride = column.groups or (1, 0)
    shape = len(rows), count, column.items // count, column.cell.width
    strides = rows.strides[0], stride, column.item_step, 1
    assert column.end <= rows.shape[1] and (
        rows.strides[1] == 1 or not rows.size
    )  # or the view would leave the rows
    return np.lib.stride_tricks.as_strided(rows[:, column.start - 1 :], shape, strides)


def _parts(column: Column) -> Iterator[tuple[BinaryCell, slice]]:
    """Each kind of cell that the column has, with the items that are of that kind."""
    for item in range(column.items or 1) if column.bit_offset else (0,):
        cell = column.item_cell(item)
        assert isinstance(cell, BinaryCell)
        yield cell, slice(item, item + 1) if column.bit_offset else slice(None)


def decode_binary(column: Column, rows: Bytes, values: Array) -> None:
    """Fill the column's array for these rows."""
    if column.kind == "text" and _decode_printable_text(column, rows, values):
        return
    cells = cells_of(column, rows)
    values = values.reshape(cells.shape[:-1])
    if not column.bit_offset and len(column.spans) > _FEW_ITEMS:
        _binary(column.cell).unpack(cells, values)
        return
    # Item by item, or NumPy would run its inner loop across the few of them.
    for item in range(len(column.spans)):
        group, member = divmod(item, cells.shape[2])
        _binary(column.item_cell(item)).unpack(cells[:, group, member], values[:, group, member])


def _binary(cell: Cell) -> BinaryCell:
    assert isinstance(cell, BinaryCell)
    return cell


def _decode_printable_text(column: Column, rows: Bytes, values: Array) -> bool:
    """Read binary text as any other text, which is quicker. Say whether all of it was printable."""
    width = column.cell.width
    target = Target(cell_of(f"A{width}"), width, column.offsets, values)
    return decode_fixed(rows, [target]) is None


def encode_binary(
    column: Column, values: Array, rows: Bytes, before: int, raw: bool, stale: Mask | None = None
) -> None:
    """Write the `stale` values, by default all. Messages count `before` rows before these."""
    cells = cells_of(column, rows)
    values = values.reshape(cells.shape[:3])
    stale = np.ones(values.shape, bool) if stale is None else stale.reshape(values.shape)
    for cell, items in _parts(column):
        own = replace(column, bits=cell.bits) if column.bit_offset else column
        chosen, target = stale[:, :, items], cells[:, :, items]
        given = values[:, :, items][chosen]
        packed, sure = _packed(own, cell, given, raw)
        if not sure.all():
            numbers, absent = np.nonzero(chosen)[0] + before + 1, is_missing(given)
            for index in np.flatnonzero(~sure).tolist():
                plain = cell_for(own, numbers[index], given[index].item(), absent[index], raw)
                packed[index] = np.frombuffer(plain, np.uint8)
        target[chosen] = (
            packed | (target[chosen] & ~cell.own_bits) if cell.bits or cell.mask else packed
        )


def _packed(column: Column, cell: BinaryCell, values: Array, raw: bool) -> tuple[Bytes, Mask]:
    """The cells, and which of them are certain. The rest go one by one, to be refused or not."""
    if cell.kind == "text":
        letters = np.strings.ljust(values, cell.width).astype(cell.dtype) if values.size else values
        points = letters.astype(cell.dtype)[:, None].view(np.uint32)
        sure = (np.strings.str_len(values) <= cell.width) & (np.strings.strip(values) == values)
        return points.astype(np.uint8), sure & (points - 32 < 95).all(axis=1)
    absent = is_missing(values)
    stored: Any = values
    is_exact: Any = True
    if column.is_scaled and not raw:
        with np.errstate(all="ignore"):
            stored = (values - column.offset) / column.scale
            if cell.kind == "integer":
                is_exact = np.abs(stored) < 2**62
                stored = np.rint(np.where(is_exact, stored, 0)).astype(np.int64)
    packed, sure = cell.pack(stored)
    sure &= is_exact & ~absent
    if column.fills and not raw:
        sure &= ~np.isin(cell.unpack(packed), np.array(column.fills, cell.dtype))
    if absent.any() and (text := missing_cell(column, raw)) is not None:
        packed[absent] = np.frombuffer(text, np.uint8)
        sure |= absent
    return packed, sure
