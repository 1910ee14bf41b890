"""The columns of a binary table. Any bytes are valid there, so the label must be believed."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ...runtime.base import Bytes
from ...runtime.label import LabelColumn
from ...runtime.layout import BinaryInteger, Cell, Column, TableLayout
from ...runtime.odl import as_label_text
from ...runtime.rows import view_cells
from ..survey import SurveyedTable
from .cells import Cells
from .column import make_column
from .fills import add_binary_fills
from .fixed_rows import FixedRows
from .places import ColumnPlace
from .stated import add_stated_meaning

_BITS_IN_BYTE = 8
_ALL_BITS = 0xFF


def add_binary_columns(
    layout: TableLayout, table: SurveyedTable, attributes: Mapping[str, str]
) -> tuple[TableLayout, dict[str, Cells]]:
    """Return the layout with the columns that the label states.

    A column that lies outside the row, or in bits that an earlier one has, is left unread.
    """
    rows = FixedRows(table.frame.rows)
    columns = []
    spelled_cells = {}
    ignored = []
    taken_bits = np.zeros(layout.row_width, np.uint8)
    for stated in table.stated.columns:
        try:
            column, cells = _make_column(stated, layout.prefix_bytes, rows, attributes[stated.name])
            taken_bits = _take_bits(column, taken_bits)
        except ValueError:
            ignored.append(as_label_text(stated.name))
        else:
            columns.append(column)
            if cells is not None:
                spelled_cells[column.name] = cells
    if not columns:
        raise ValueError("none of its columns lies within a row")
    return replace(layout, columns=tuple(columns), ignored=tuple(ignored)), spelled_cells


def _make_column(
    stated: LabelColumn, prefix_bytes: int, rows: FixedRows, attribute: str
) -> tuple[Column, Cells | None]:
    """Make a column as the label states it, and give its cells if they are spelled out.

    Raises ValueError if it is not within a row.
    """
    if not stated.start or not stated.width:
        raise ValueError("it has no place")  # which a FIELD need not have
    if prefix_bytes + stated.end > rows.width:
        raise ValueError("it ends after the row")
    if stated.format is None:  # its values are spelled out in ASCII
        place = ColumnPlace.from_label(stated, prefix_bytes)
        cells = place.gather_cells(rows)
        return make_column(stated, place, cells, attribute), cells

    column = Column(
        name=as_label_text(stated.name),
        attribute=attribute,
        start=prefix_bytes + stated.start,
        format=stated.format,
        items=stated.items,
        item_offset=stated.item_offset,
        groups=stated.groups,
        bits=stated.bits,
        part_of=_name_parent(stated),
        bit_offset=stated.bit_offset,
        mask=stated.mask,
    )
    return add_binary_fills(add_stated_meaning(column, stated), stated, rows.data), None


def _name_parent(stated: LabelColumn) -> str | None:
    """Give the name of the COLUMN around a BIT_COLUMN."""
    if not stated.parent:
        return None
    name = stated.parent.statements.get("NAME")
    return as_label_text(name.text) if name else "BITS"


def _take_bits(column: Column, taken_bits: Bytes) -> Bytes:
    """Return `taken_bits` with the column's bits set too. Raises ValueError if any already is."""
    bits = _find_bits(column, len(taken_bits))
    if (bits & taken_bits).any():
        raise ValueError("it lies over another column")
    return np.asarray(taken_bits | bits)


def _find_bits(column: Column, row_width: int) -> Bytes:
    """Return a row with the column's bits set. Raises ValueError if its items cannot be placed."""
    rows = np.zeros((1, row_width), np.uint8)
    cells = view_cells(column, rows)
    if column.bit_offset:  # all its items lie in the same bytes
        for item in range(column.items or 1):
            cells[:, :, 0] |= _find_cell_bits(column.item_cell(item))
    elif column.items and column.item_step < column.cell.width:
        raise ValueError("its items overlap")
    else:
        cells |= _find_cell_bits(column.cell)
    return np.asarray(rows[0])


def _find_cell_bits(cell: Cell) -> Bytes:
    """Return a cell's bytes, with the bits set that it takes.

    Only a bit column shares its bytes. One with a mask takes them whole.
    """
    if not isinstance(cell, BinaryInteger) or not cell.bits:
        return np.full(cell.width, _ALL_BITS, np.uint8)
    _first_bit, last_bit = cell.bits
    if last_bit > _BITS_IN_BYTE * cell.width:
        raise ValueError("its bits run past its bytes")
    return cell.own_bits
