"""Gives values the bytes of their cells, with their column's scaling and fills.

A value that would not read back as itself is refused, by its row and column.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from ..base import Array, Bytes, Mask, is_missing, quote
from ..layout import (
    INTEGER,
    LONG_INTEGER,
    REAL,
    BinaryCell,
    Column,
    SpelledCell,
    is_offset_count,
)
from .bulk import spell_cells
from .unsure import read_word


def encode_value(column: Column, value: Any, raw: bool = False) -> bytes:
    """Encode one value that is not missing. Raises ValueError with the cause."""
    cell = column.cell
    if raw:
        return cell.encode(value)
    if column.is_scaled:
        value = _unscale_value(column, float(value))
    encoded = cell.encode(value)
    is_fill = bool(column.fills) and cell.decode_value(encoded) in column.fills
    is_word = cell.kind == REAL and bool(column.missing) and read_word(encoded) in column.missing
    if is_fill or is_word:
        raise ValueError(f"would print as {cell.show(encoded)}, which means missing")
    return encoded


def _unscale_value(column: Column, value: float) -> float:
    """Return the number that is stored for a value of a scaled column."""
    stored = (value - column.offset) / column.scale
    if column.cell.kind != INTEGER:
        return stored
    fits_in_64_bits = abs(stored) < 2**64  # false for NaN too
    if not fits_in_64_bits:
        raise ValueError(f"does not fit {column.format}")
    if abs(stored) < LONG_INTEGER:
        return round(stored)
    return round((Fraction(value) - Fraction(column.offset)) / Fraction(column.scale))


def encode_missing(column: Column, raw: bool = False) -> bytes | None:
    """Encode a missing value, if the column has a way to say so."""
    # A raw table holds its fills as values, so what is missing there was a word such as N/A.
    is_a_word = raw and bool(column.missing)
    if column.fills and not is_a_word:
        return column.cell.encode(column.fills[0])
    if is_offset_count(column) and not raw:
        return None
    return column.cell.encode_missing(column.missing)


def encode_cell(column: Column, row: int, value: Any, raw: bool) -> bytes:
    """Encode one value, or None for a missing one. An error names the row and the column."""
    try:
        encoded = encode_missing(column, raw) if value is None else encode_value(column, value, raw)
        if encoded is None:
            raise ValueError("is missing, and the column has no fill")
    except ValueError as error:
        subject = "the value" if value is None else f"the value {quote(value)}"
        raise ValueError(f"row {row}, {column.name}: {subject} {error}") from None
    return encoded


def encode_cells(column: Column, values: Array, numbers: Array | range, raw: bool) -> Bytes:
    """Give each value of a flat array a row of bytes. `numbers` are their rows, for messages.

    Most values are encoded in bulk. The rest go one by one, to be encoded or refused.
    """
    absent = is_missing(values)
    sure = ~absent
    if raw:
        stored = values
        fills: Sequence[Any] = ()  # a raw table may hold its fills as values
    else:
        stored, sure = _remove_scaling(column, values, sure)
        fills = column.fills
    if isinstance(column.cell, BinaryCell):
        cells, are_right = _pack_in_bulk(column.cell, stored, fills)
    else:
        assert isinstance(column.cell, SpelledCell)
        cells, are_right = _spell_in_bulk(column.cell, stored, fills)
    sure &= are_right

    missing_cell = encode_missing(column, raw) if absent.any() else None
    if missing_cell is not None:
        np.copyto(cells, np.frombuffer(missing_cell, np.uint8), where=absent[:, None])
        sure |= absent
    for index in np.flatnonzero(~sure).tolist():
        value = None if absent[index] else values[index]
        cells[index] = np.frombuffer(encode_cell(column, numbers[index], value, raw), np.uint8)
    return cells


def _remove_scaling(column: Column, values: Array, sure: Mask) -> tuple[Array, Mask]:
    """Return the numbers to store, and which of the `sure` values are still sure."""
    if not column.is_scaled:
        return values, sure
    with np.errstate(all="ignore"):
        stored = (values - column.offset) / column.scale
    if column.cell.kind != INTEGER:
        return stored, sure
    fits = np.abs(stored) < LONG_INTEGER  # a longer one is encoded exactly, on its own
    return np.rint(np.where(fits, stored, 0)).astype(np.int64), sure & fits


def _pack_in_bulk(cell: BinaryCell, stored: Array, fills: Sequence[Any]) -> tuple[Bytes, Mask]:
    cells, sure = cell.pack(stored)
    if fills:
        sure &= ~np.isin(cell.decode_all(cells), np.array(fills, cell.dtype))
    return cells, sure


def _spell_in_bulk(cell: SpelledCell, stored: Array, fills: Sequence[Any]) -> tuple[Bytes, Mask]:
    cells, sure = spell_cells(cell, stored)
    for fill in fills:
        sure &= ~cell.may_print_as(stored, fill)
    return cells, sure
