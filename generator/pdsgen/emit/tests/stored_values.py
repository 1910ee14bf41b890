"""What a column's stored values mean, and which are missing or are read but never written."""

from fractions import Fraction
from typing import Any

import numpy as np

from ...runtime.layout import INTEGER, LONG_INTEGER, TEXT, Column
from ...spec.sample_values import SAMPLE_TIME
from .plain_cells import OddCell, spell_cell


def compute_value(column: Column, stored: Any) -> Any:
    """Return what a stored value means, or None if it stands for a missing one."""
    if isinstance(stored, OddCell):
        return None if stored.stored is None else compute_value(column, stored.stored)
    if column.cell.kind == TEXT:
        return stored
    if isinstance(stored, str) or stored in column.fills:
        return None
    if not column.is_scaled:
        return stored
    if column.cell.kind == INTEGER and abs(stored) >= LONG_INTEGER:
        return float(stored * Fraction(column.scale) + Fraction(column.offset))
    return float(stored) * column.scale + column.offset


def list_missing_marks(column: Column) -> list[Any]:
    """List the fills and words that stand for a missing value. A write uses the first."""
    if column.cell.kind == TEXT:
        return []
    if column.is_binary:
        return list(column.fills)
    words = [word for word in column.missing if len(word) <= column.cell.room]
    return [*column.fills, *words]


def list_cells_only_read(column: Column) -> list[Any]:
    """List what is read but never written: further fills and words, and odd spellings."""
    cells = list_missing_marks(column)[1:]
    if column.impossible_times and "T" in column.format:
        cells.append(_make_cell_of_hour_24(column))
    # Every delimited number is loose, so there it would tell nothing.
    is_loose_number = column.loose and column.cell.kind.is_number and not column.field
    if is_loose_number and not column.is_binary and "7" not in column.missing:
        # Any digit would do. What is odd is that it stands at the left, with no decimals.
        cells.append(OddCell("7".ljust(column.cell.room), 7))
    return cells


def _make_cell_of_hour_24(column: Column) -> OddCell:
    """Make a time of 24:00, which reads as the next midnight or else as missing."""
    midnight = cut_time(column, SAMPLE_TIME.astype("M8[D]"))
    midnight_text = spell_cell(column, midnight).decode().strip(' "')
    text = midnight_text.replace("T00", "T24")
    if column.impossible_times == "carry":
        return OddCell(text, midnight + np.timedelta64(1, "D"))
    return OddCell(text, None)


def cut_time(column: Column, time: Any) -> Any:
    """Drop the digits of a time that the column's format lacks."""
    cell = column.cell
    if "SS" not in column.format:
        return time.astype("M8[m]").astype(cell.dtype)
    time = time.astype(cell.dtype)
    fraction = time - time.astype("M8[s]")
    last_digit = np.timedelta64(10 ** (9 - cell.decimals), "ns")
    return time - (fraction % last_digit).astype(fraction.dtype)
