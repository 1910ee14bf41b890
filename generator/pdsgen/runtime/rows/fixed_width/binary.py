"""Binary columns: all the cells of one at once, through a view of the rows."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ...base import Array, Bytes, Mask, is_missing
from ...layout import BinaryCell, Column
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


def decode_binary(column: Column, rows: Bytes) -> Array:
    cells = cells_of(column, rows)
    count = cells.shape[1] * cells.shape[2]
    if not column.bits and (size := column.end - column.start + 1) == count * column.cell.width:
        # NumPy converts bytes far more quickly once they lie together, and copies a row's at once.
        together = rows[:, column.start - 1 : column.end].view(f"V{size}").copy()
        cells = together.view(np.uint8).reshape(len(rows), count, column.cell.width)
    elif column.bit_offset or 1 < count <= _FEW_ITEMS:
        # Item by item, or NumPy would run its inner loop across the few of them.
        values = np.empty(
            (len(rows), count), column.dtype if column.kind == "text" else column.cell.dtype
        )
        for item in range(count):
            cell = column.item_cell(item)
            assert isinstance(cell, BinaryCell)
            cell.unpack(cells[:, *divmod(item, cells.shape[2])], values[:, item])
        return values
    assert isinstance(column.cell, BinaryCell)
    return column.cell.unpack(cells).reshape((len(rows), count) if column.items else len(rows))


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
