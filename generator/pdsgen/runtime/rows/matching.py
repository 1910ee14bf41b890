"""Works out which stored row each row of an edited table is. docs/limits.md gives the promise.

Both functions take the same columns twice: `new` has the rows to write, and `old` the stored ones.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence

import numpy as np

from ..base import Array, differs

NEW_ROW = -1
"""Stands in place of the index of a stored row, for a row that is none of them."""


def recognise_rows(new: Sequence[Array], old: Sequence[Array], texts: Sequence[Hashable]) -> Array:
    """Find the stored row that each row is, by its values alone.

    A row is the stored row that it equals, or else the one from which it differs in one column,
    provided that no other row is as close. Any other row is new. Stored rows with the same `texts`
    count as one, since either gives the same bytes.
    """
    distinct_rows = np.array(list({text: row for row, text in enumerate(texts)}.values()), int)
    keys = _RowKeys(new, [values[distinct_rows] for values in old])
    equals = keys.find_equal_rows()
    matches = [_only(rows) for rows in equals]

    unmatched = [row for row, rows in enumerate(equals) if not rows]
    neighbours = keys.find_rows_one_column_away(unmatched)
    claims = Counter(stored for rows in (*equals, *neighbours.values()) for stored in rows)
    for row, stored_rows in neighbours.items():
        stored = _only(stored_rows)
        if claims[stored] == 1:
            matches[row] = stored

    found = np.array(matches, int)
    found[found != NEW_ROW] = distinct_rows[found[found != NEW_ROW]]
    return found


def correct_remembered_rows(new: Sequence[Array], old: Sequence[Array], remembered: Array) -> Array:
    """Check the stored rows that a table remembers, and return the true ones.

    Sorting each column on its own moves rows behind the table's back. So the rows that differ in
    several columns from those that they claim to be are looked for among each other's places. One
    that is not recognised there was merely edited.
    """
    changed_columns = np.zeros(len(remembered), int)
    for new_values, old_values in zip(new, old, strict=True):
        is_changed = differs(new_values, old_values[remembered])
        changed_columns += is_changed.any(axis=1) if is_changed.ndim > 1 else is_changed
    doubtful = np.flatnonzero(changed_columns > 1)
    if not len(doubtful):
        return remembered

    places = remembered[doubtful]
    doubtful_values = [values[doubtful] for values in new]
    found = recognise_rows(doubtful_values, [values[places] for values in old], places.tolist())
    corrected = remembered.copy()
    corrected[doubtful[found != NEW_ROW]] = places[found[found != NEW_ROW]]
    return corrected


def _only(stored_rows: Sequence[int]) -> int:
    return stored_rows[0] if len(stored_rows) == 1 else NEW_ROW


class _RowKeys:
    """Finds rows with the same values through one number for each row.

    Each distinct value of each column gets a random number of 64 bits, and a row's key is the sum
    of its numbers. Leaving a column out is then one subtraction. Should two keys collide, no value
    could change, as every cell that differs from its stored one is encoded anew.
    """

    def __init__(self, new: Sequence[Array], old: Sequence[Array]) -> None:
        random = np.random.default_rng(0)
        self._new_count = len(new[0])
        self._columns = []
        """For each column, the numbers of the new rows and then of the stored ones."""
        for new_values, old_values in zip(new, old, strict=True):
            ranks = _rank_rows(np.concatenate([new_values, old_values]))
            self._columns.append(random.integers(2**64, size=len(ranks), dtype=np.uint64)[ranks])
        self._keys = np.sum(self._columns, axis=0)

    def find_equal_rows(self) -> list[list[int]]:
        """List, for each new row, stored rows that have the same values."""
        return list(self._look_up(self._keys, range(self._new_count)))

    def find_rows_one_column_away(self, rows: list[int]) -> dict[int, list[int]]:
        """List, for each of these new rows, stored rows that differ from it in just one column."""
        neighbours: dict[int, list[int]] = {row: [] for row in rows}
        if rows and len(self._columns) > 1:  # or the rows would have nothing in common
            for column in self._columns:
                for row, found in zip(rows, self._look_up(self._keys - column, rows), strict=True):
                    neighbours[row] += found
        return neighbours

    def _look_up(self, keys: Array, rows: Sequence[int]) -> Iterator[list[int]]:
        """Yield the stored rows with the key of each row. Two are enough to show a doubt."""
        stored_rows = defaultdict(list)
        for stored, key in enumerate(keys[self._new_count :].tolist()):
            stored_rows[key].append(stored)
        for key in keys[rows].tolist():
            yield stored_rows[key][:2]


def _rank_rows(values: Array) -> Array:
    """Number the rows of one column, so that rows with the same values get the same number."""
    if values.dtype.kind in "UT":
        values = np.unique(values, return_inverse=True)[1].reshape(values.shape)
    elif values.dtype.kind == "f":
        values = np.where(np.isnan(values), np.nan, values)  # which gives every NaN the same bits
    row_bytes = np.ascontiguousarray(values).reshape(len(values), -1).view(np.uint8)
    _, ranks = np.unique(row_bytes.view(f"V{row_bytes.shape[1]}").ravel(), return_inverse=True)
    return np.asarray(ranks)
