"""Works out which stored row each row of an edited table is. docs/limits.md gives the promise.

Both functions take the same columns twice: `new` has the rows to write, and `old` the stored ones.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import chain

import numpy as np

from ..base import Array, differs

NEW_ROW = -1
"""Stands in place of the index of a stored row, for a row that is none of them."""


def recognise_rows(new: Sequence[Array], old: Sequence[Array], texts: Sequence[Hashable]) -> Array:
    """Find the stored row that each row is, by its values alone.

    A row is the stored row that it equals, or else the one from which it differs in one column,
    provided that no other row is as close. Any other row is new. Stored rows with the same `texts`
    count as one, since either gives the same bytes.

    If (1, 10) and (2, 20) are stored, then (2, 20), (1, 11) and (3, 30) give 1, 0 and NEW_ROW.
    """
    row_by_text = {text: row for row, text in enumerate(texts)}
    distinct_rows = np.array(list(row_by_text.values()), int)
    keys = _RowKeys(new, [values[distinct_rows] for values in old])
    equal_rows = keys.find_equal_rows()
    matches = [_pick_if_alone(candidates) for candidates in equal_rows]

    # A row that equals none may take a close one, unless another row claims that too.
    unmatched = [row for row, candidates in enumerate(equal_rows) if not candidates]
    close_rows = keys.find_rows_one_column_away(unmatched)
    claims = Counter(chain(*equal_rows, *close_rows.values()))
    for row, candidates in close_rows.items():
        stored = _pick_if_alone(candidates)
        if claims[stored] == 1:
            matches[row] = stored

    # So far the matches count among the distinct rows, and not among all the stored ones.
    sources = np.array(matches, int)
    is_recognised = sources != NEW_ROW
    sources[is_recognised] = distinct_rows[sources[is_recognised]]
    return sources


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

    claimed_rows = remembered[doubtful]
    doubtful_values = [values[doubtful] for values in new]
    claimed_values = [values[claimed_rows] for values in old]
    matches = recognise_rows(doubtful_values, claimed_values, texts=claimed_rows.tolist())
    is_recognised = matches != NEW_ROW
    corrected = remembered.copy()
    corrected[doubtful[is_recognised]] = claimed_rows[matches[is_recognised]]
    return corrected


def _pick_if_alone(stored_rows: Sequence[int]) -> int:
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
            number_by_rank = random.integers(2**64, size=len(ranks), dtype=np.uint64)
            self._columns.append(number_by_rank[ranks])
        self._keys = np.sum(self._columns, axis=0)

    def find_equal_rows(self) -> list[list[int]]:
        """List, for each new row, stored rows that have the same values."""
        return list(self._look_up(self._keys, range(self._new_count)))

    def find_rows_one_column_away(self, rows: list[int]) -> dict[int, list[int]]:
        """List, for each of these new rows, stored rows that differ from it in just one column."""
        neighbours: dict[int, list[int]] = {row: [] for row in rows}
        if not rows:
            return neighbours
        if len(self._columns) <= 1:
            return neighbours  # rows that differ in their only column have nothing in common
        for column in self._columns:
            keys_without_column = self._keys - column
            matches = self._look_up(keys_without_column, rows)
            for row, stored_rows in zip(rows, matches, strict=True):
                neighbours[row] += stored_rows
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
        _, text_ranks = np.unique(values, return_inverse=True)
        values = text_ranks.reshape(values.shape)
    elif values.dtype.kind == "f":
        values = np.where(np.isnan(values), np.nan, values)  # which gives every NaN the same bits
    row_bytes = np.ascontiguousarray(values).reshape(len(values), -1).view(np.uint8)
    whole_rows = row_bytes.view(f"V{row_bytes.shape[1]}").ravel()  # one opaque value for each row
    _, ranks = np.unique(whole_rows, return_inverse=True)
    return np.asarray(ranks)
