"""Doubts about binary columns. Any bytes are valid there, so values can only look unlikely."""

from collections.abc import Iterator

import numpy as np

from ..runtime.base import Array, Bytes
from ..runtime.label import LabelColumn, LabelTable
from ..runtime.layout import REAL, TEXT, BinaryCell, Column, TableLayout
from ..runtime.rows import view_cells
from .columns import read_stated_text

_MOST_NAMES_SHOWN = 8
_MOST_ROWS_JUDGED = 5000

_IS_TEXT = np.isin(np.arange(256), [*b"\0\t\n\r", *range(ord(" "), ord("~") + 1)])
"""For each value of a byte, whether text or its padding may have it."""
_MOST_SHARE_NOT_TEXT = 0.2

_VAST = 1e25
_TINY = 1e-25
_MOST_SHARE_EXTREME = 0.15

# The other byte order is suspected if it makes integers so many times smaller, or smoother.
_TIMES_SMALLER = 64
_TIMES_SMOOTHER = 32
_FEWEST_DISTINCT_INTEGERS = 3  # fewer may be the values of a flag, in either order


def doubt_binary_columns(layout: TableLayout, stated: LabelTable, rows: Bytes) -> Iterator[str]:
    if layout.ignored:
        names = ", ".join(layout.ignored[:_MOST_NAMES_SHOWN])
        yield (
            f"{names} cannot be placed, for lying outside the row or over "
            'another column, and will not be read; see "ignored_columns"'
        )
    for stated_column in stated.columns:
        yield from _doubt_stated_type(stated_column)
    for column in layout.columns:
        if oddity := _find_oddity(column, rows[:_MOST_ROWS_JUDGED]):
            yield (
                f"the values of {column.name} look wrong for {column.format}: "
                f"{oddity}; check its type and place"
            )


def _doubt_stated_type(stated: LabelColumn) -> Iterator[str]:
    if stated.is_opaque and not _is_spare(stated.name):
        data_type = read_stated_text(stated, "DATA_TYPE") or "N/A"
        yield (
            f"{stated.name} has the type {data_type}, which is not known in its size; "
            "its bytes are read one by one"
        )
    if "VAR_RECORD_TYPE" in stated.block.statements:
        yield (
            f"{stated.name} holds offsets into a file of variable-length records, which is not read"
        )


def _is_spare(name: str) -> bool:
    return "SPARE" in name.upper()


def _find_oddity(column: Column, rows: Bytes) -> str | None:
    """Say what is unlikely about a binary column's values, if anything is."""
    cell = column.cell
    if not isinstance(cell, BinaryCell) or not len(rows):
        return None
    if column.bits or column.mask or _is_spare(column.name):
        return None
    cells = view_cells(column, rows)
    if cell.kind == TEXT:
        return _judge_text(cells)

    values = cell.decode_all(cells)
    is_known = ~np.isin(values, np.array(column.fills, cell.dtype))
    if not is_known.any():
        return None
    if cell.kind == REAL:
        return _judge_reals(values[is_known])
    swapped = cell.decode_all(np.ascontiguousarray(cells[..., ::-1]))
    return _judge_integers(values[is_known], swapped[is_known])


def _judge_text(cells: Bytes) -> str | None:
    is_not_text = ~_IS_TEXT[cells].all(axis=-1)
    return "they are not text" if is_not_text.mean() > _MOST_SHARE_NOT_TEXT else None


def _judge_reals(values: Array) -> str | None:
    sizes = np.abs(values.astype(float))
    is_tiny = (sizes > 0) & (sizes < _TINY)
    is_extreme = is_tiny | (sizes > _VAST)
    has_one_extreme_size = len(np.unique(sizes[is_extreme])) == 1
    if has_one_extreme_size and not is_extreme.all():
        return f"{values[is_extreme][0]:.8g} may be a fill that the label does not declare"
    return "many are vast or tiny" if is_extreme.mean() > _MOST_SHARE_EXTREME else None


def _judge_integers(values: Array, swapped: Array) -> str | None:
    """Say so if integers look likelier in the other byte order.

    `swapped` are the same cells, read in the other byte order.
    """
    sizes = np.abs(values.astype(float))
    swapped_sizes = np.abs(swapped.astype(float))
    if len(np.unique(sizes)) < _FEWEST_DISTINCT_INTEGERS:
        return None
    is_smaller = swapped_sizes.max() * _TIMES_SMALLER < sizes.max()
    is_smoother = _measure_roughness(swapped_sizes) * _TIMES_SMOOTHER < _measure_roughness(sizes)
    if is_smaller or is_smoother:
        return "they are far smaller or smoother in the other byte order"
    return None


def _measure_roughness(values: Array) -> float:
    """Return the mean step from one value to the next."""
    return float(np.abs(np.diff(values)).mean())
