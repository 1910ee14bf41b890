"""Plans the rewrite of a table that was read, whatever its encoding.

The plan says which stored row each row is, and which cells must be encoded anew. Every other cell
keeps its stored bytes. Cells are compared by value, so an edit in place is never missed.
"""

from functools import cached_property
from typing import Generic, TypeVar

import numpy as np

from ..base import Array, Mask, differs, frozen
from ..layout import Column, TableData, TableLayout
from .matching import NEW_ROW, correct_remembered_rows, recognise_rows
from .stored import StoredRows

Stored = TypeVar("Stored", bound=StoredRows)


@frozen
class RowPlan(Generic[Stored]):
    layout: TableLayout
    data: TableData
    stored: Stored
    """The table that the rows were read from."""
    is_copy: bool
    """Whether the rows go into a new table, which must not inherit damage from the stored one."""
    sources: Array
    """The index of the stored row that each row is, or NEW_ROW."""
    lenders: dict[str, Column]
    """By the name of a column, the stored column whose cells it can keep, if there is one."""
    stale: dict[str, Mask]
    """By the name of a column, the rows and items that must be encoded anew."""

    @cached_property
    def old_rows(self) -> Array:
        """The indices of the rows that are not new."""
        return np.flatnonzero(self.sources != NEW_ROW)

    @cached_property
    def changes_nothing(self) -> bool:
        """Whether the rows are the stored ones, in their order and with all their cells."""
        is_in_order = np.array_equal(self.sources, np.arange(self.stored.count))
        return is_in_order and not any(cells.any() for cells in self.stale.values())

    def values_of(self, column: Column) -> Array:
        """Give a column's values as rows by items."""
        return _as_rows_by_items(column, self.data.arrays[column.name])


def plan_rows(
    layout: TableLayout,
    data: TableData,
    stored: Stored,
    remembered: Array | range | None,
    is_copy: bool,
) -> RowPlan[Stored]:
    """Find the stored row that each row is, and then the cells that must be encoded anew.

    `remembered` has the stored row that each row is, if the table still knows that.
    """
    lenders = _find_lenders(layout, stored)
    new_values = [data.arrays[name] for name in lenders]
    old_values = [stored.values[old.name] for old in lenders.values()]
    is_untouched = _is_untouched(new_values, old_values, remembered)
    if is_untouched:
        sources = np.arange(stored.count)
    elif remembered is not None:
        sources = correct_remembered_rows(new_values, old_values, np.array(remembered, np.int64))
    elif lenders:
        sources = recognise_rows(new_values, old_values, stored.texts())
    else:
        sources = np.full(len(data), NEW_ROW)

    old_rows = np.flatnonzero(sources != NEW_ROW)
    stale = {}
    for column in layout.columns:
        values = _as_rows_by_items(column, data.arrays[column.name])
        old = lenders.get(column.name)
        if old is None:
            is_stale = np.full(values.shape, True)
        elif is_untouched:
            is_stale = np.full(values.shape, False)
        else:
            is_stale = np.full(values.shape, True)  # as the cells of new rows remain
            stored_values = _as_rows_by_items(old, stored.values[old.name])
            is_stale[old_rows] = differs(values[old_rows], stored_values[sources[old_rows]])
        if old and is_copy and old.name in stored.damaged:
            was_damaged = stored.damaged[old.name][sources[old_rows]]
            is_stale[old_rows] |= was_damaged[:, None]  # for every item of the row
        stale[column.name] = is_stale
    return RowPlan(layout, data, stored, is_copy, sources, lenders, stale)


def find_unrecognised_rows(plan: RowPlan[Stored]) -> list[int]:
    """List the numbers of the new rows, if the plan loses something that values do not show.

    That happens when it leaves out a stored row with, say, a leap second. Any of the new rows may
    then be that row, edited past recognition.
    """
    new_rows = np.flatnonzero(plan.sources == NEW_ROW)
    if not len(new_rows):
        return []
    stored_texts = plan.stored.texts()
    kept_texts = {stored_texts[row] for row in plan.sources[plan.old_rows].tolist()}
    rows_with_more = np.flatnonzero(plan.stored.flag_rows_with_more()).tolist()
    if all(stored_texts[row] in kept_texts for row in rows_with_more):
        return []
    return list((new_rows + 1).tolist())


def _as_rows_by_items(column: Column, values: Array) -> Array:
    return values.reshape(len(values), len(column.spans))


def _find_lenders(layout: TableLayout, stored: StoredRows) -> dict[str, Column]:
    lenders = {}
    for column in layout.columns:
        old = stored.layout.by_attribute.get(column.attribute)
        if old and stored.count and stored.can_lend_cells(old, column, layout):
            lenders[column.name] = old
    return lenders


def _is_untouched(new: list[Array], old: list[Array], remembered: Array | range | None) -> bool:
    """Say whether every row is in its place with its very values, which is the usual case."""
    if not new:
        return False
    if remembered is not None and not _is_in_order(remembered):
        return False
    return all(map(_is_identical, new, old))


def _is_in_order(rows: Array | range) -> bool:
    if isinstance(rows, range):
        return rows == range(len(rows))
    return np.array_equal(rows, np.arange(len(rows)))


def _is_identical(new: Array, old: Array) -> bool:
    if new.shape != old.shape:
        return False
    # Comparing the bits of numbers is quick, and takes one NaN for the same as another.
    has_comparable_bits = new.dtype == old.dtype and new.dtype.kind in "fiuM"
    if has_comparable_bits and np.array_equal(new.view(np.int64), old.view(np.int64)):
        return True
    return not differs(new, old).any()
