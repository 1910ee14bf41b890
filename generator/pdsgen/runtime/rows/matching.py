"""Which stored row each row of an edited table is, whatever the encoding."""

from collections.abc import Sequence

import numpy as np

from ..base import Array, differs
from ..layout import TableData
from .interface import TableBytes

NEW_ROW = -1


def source_of(data: TableData, original: TableBytes) -> tuple[TableBytes, Array | range | None]:
    """The stored table that some rows come from, and, if known, which of its rows they are."""
    origin = data.origin
    if origin and origin.key == original.key:
        return original, origin.rows
    if origin and origin.stored and origin.stored.layout.encoding == original.layout.encoding:
        return origin.stored, origin.rows  # they are another product's
    return original, None


def match_rows(new: Sequence[Array], old: Sequence[Array], known: Array | range | None) -> Array:
    """For each row, the index of the stored row that it is. `new` and `old` are the same columns.

    `known` is what the table remembers. It holds, unless a row differs in several columns from
    the one that it claims to be and is like another that has lost its place, as when every column
    was sorted on its own. With nothing remembered, rows are recognised by their values.
    """
    count, stored = len(new[0]), len(old[0])
    if known is not None:
        sources = np.array(known, np.int64)
    else:
        sources = np.arange(count) if count == stored else np.full(count, NEW_ROW)
    if not (count and stored):
        return sources
    changes = sum(
        differs(now, was[sources]).reshape(count, -1).any(axis=1).astype(int)
        for now, was in zip(new, old, strict=True)
    )
    doubtful = np.flatnonzero((sources == NEW_ROW) | (changes >= (1 if known is None else 2)))
    if not len(doubtful):
        return sources
    free = np.setdiff1d(
        np.arange(stored) if known is None else sources, np.delete(sources, doubtful)
    )
    found = _recognise([each[doubtful] for each in new], old, free, may_repeat=known is None)
    # A row that is like none keeps its place, unless another row turned out to belong there.
    lost = np.isin(sources[doubtful], found) & (known is None)
    sources[doubtful] = np.where((found == NEW_ROW) & ~lost, sources[doubtful], found)
    return sources


def _recognise(new: Sequence[Array], old: Sequence[Array], free: Array, may_repeat: bool) -> Array:
    """Pair rows with `free` stored rows that are equal, and then with those one edit away."""
    generator = np.random.default_rng(0)
    prints = [_fingerprints(now, was, generator) for now, was in zip(new, old, strict=True)]
    whole, count = np.sum(prints, axis=0), len(new[0])
    found = np.full(count, NEW_ROW)

    def pair(keys: Array, must_be_alone: bool) -> None:
        rows, spare = np.flatnonzero(found == NEW_ROW), np.setdiff1d(free, found)
        waiting: dict[int, list[int]] = {}
        for index, key in zip(
            spare[::-1].tolist(), keys[count + spare[::-1]].tolist(), strict=True
        ):
            waiting.setdefault(key, []).append(index)
        for row, key in zip(rows.tolist(), keys[rows].tolist(), strict=True):
            if (alike := waiting.get(key)) and not (must_be_alone and len(alike) > 1):
                found[row] = alike.pop()

    pair(whole, must_be_alone=False)
    if may_repeat and (found == NEW_ROW).any():
        first = dict(zip(whole[count:][::-1].tolist(), reversed(range(len(old[0]))), strict=True))
        rows = np.flatnonzero(found == NEW_ROW)
        found[rows] = [first.get(key, NEW_ROW) for key in whole[rows].tolist()]
    for each in prints if len(prints) > 2 else ():
        if (found == NEW_ROW).any():
            pair(whole - each, must_be_alone=True)
    return found


def _fingerprints(new: Array, old: Array, generator: np.random.Generator) -> Array:
    """A random number for each distinct value, for the new rows and then the old.

    Rows are compared by the sums of these. A collision could not change a value, as every cell
    that differs from its source is encoded anew.
    """
    both = np.concatenate([new.astype(old.dtype), old])
    if both.dtype.kind == "T":  # such text has no fixed bytes, so each gets a number
        both = np.unique(both, return_inverse=True)[1].reshape(both.shape)
    cells = both.reshape(len(both), -1).view(np.uint8)
    distinct, index = np.unique(cells.view(f"V{cells.shape[1]}")[:, 0], return_inverse=True)
    return np.asarray(generator.integers(2**64, size=len(distinct), dtype=np.uint64)[index])
