"""The numbers that a column holds, for the doubts that ask about its least and its greatest.

To decode a long column takes as long as to read it. So the questions that begin with `may` are
answered from the cells' shapes or from a sample of them. False is certain, and True is not.
"""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from ..runtime.base import Array, Bytes
from ..runtime.layout import INTEGER, BinaryCell, Column
from ..runtime.rows import view_cells
from .columns import SINGLE_PRECISION, Cells

# A value stands apart if its gap from the others is so many times their spread, and this wide.
_TIMES_THE_SPREAD = 2
_LEAST_GAP = 10

_SAMPLE_SIZE = 1000
_SLACK = 10 * SINGLE_PRECISION
"""A value counts as a number if it differs from it by no more than this share of its size."""


class StoredValues:
    """A column's stored numbers, without its fills. They are decoded only if needed."""

    def __init__(self, column: Column, rows: Bytes, spelled_cells: Mapping[str, Cells]) -> None:
        self._column = column
        self._rows = rows
        self._cells = spelled_cells.get(column.name)
        """It is None for a binary column."""

    @cached_property
    def extremes(self) -> list[Any]:
        if not len(self._all):
            return []
        return sorted({self._all.min().item(), self._all.max().item()})

    def stands_apart(self, extreme: float) -> bool:
        """Say whether an extreme is far from the other values, or the only one below zero."""
        others = self._all[self._all != extreme].astype(float)
        if not len(others):
            return False
        if extreme < 0 <= others.min():
            return True
        gap = np.abs(others - extreme).min()
        spread = np.ptp(others)
        is_wide = gap >= _LEAST_GAP or (self._column.cell.kind != INTEGER and spread > 0)
        return bool(is_wide and gap > _TIMES_THE_SPREAD * spread)

    def may_hold(self, number: float) -> bool:
        return self._cells is None or self._cells.may_spell(number, _SLACK)

    def may_stand_apart(self, number: float) -> bool:
        """Answer `stands_apart` from the sample.

        False is certain, as the other values can only narrow the gap and widen the spread.
        """
        slack = abs(number) * _SLACK
        with np.errstate(all="ignore"):  # some values may be infinite
            others = self._sample[np.abs(self._sample - number) > slack]
            if not len(others) or number < 0 <= others.min():
                return True
            gap = np.abs(others - number).min() + slack
            return bool(gap > _TIMES_THE_SPREAD * np.ptp(others))

    @cached_property
    def _all(self) -> Array:
        return self._decode(step=1)

    @cached_property
    def _sample(self) -> Array:
        count = len(self._rows if self._cells is None else self._cells)
        return self._decode(step=count // _SAMPLE_SIZE + 1).astype(float)

    def _decode(self, step: int) -> Array:
        """Decode one in every so many cells."""
        cell = self._column.cell
        if self._cells is None:
            assert isinstance(cell, BinaryCell)
            values = cell.decode_all(view_cells(self._column, self._rows[::step]))
        else:
            values = self._cells[::step].decode_numbers(cell)
        is_fill = np.isin(values, np.array(self._column.fills, values.dtype))
        return np.asarray(values[~is_fill & ~np.isnan(values)])
