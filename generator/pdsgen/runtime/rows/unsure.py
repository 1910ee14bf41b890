"""Settles the cells that bulk decoding was not sure of, by the grammar in `layout/cells.py`."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..base import NO_TIME, Array, Mask, missing_value, times
from ..layout import Column, time_unit_of


@dataclass(frozen=True)
class Cells:
    """Some cells of one item of a column."""

    column: Column
    item: int
    rows: Array
    """The index of each cell's row within its block."""
    texts: list[bytes]


@dataclass(frozen=True)
class OddCells(Cells):
    """Cells that earn the same finding."""

    code: str


def flagged_items(
    flags: Mask | None, columns: Sequence[Column]
) -> Iterator[tuple[Column, int, Array]]:
    """Yield the column, the item and the flagged rows of each item that has any."""
    if flags is None:
        return
    items = [(column, item) for column in columns for item in range(column.items or 1)]
    flag_counts = np.bincount(np.flatnonzero(flags) % len(items))
    for index in np.flatnonzero(flag_counts).tolist():
        column, item = items[index]
        yield column, item, np.flatnonzero(flags[:, index])


def join_cells(parts: Iterable[Cells]) -> list[Cells]:
    """Join the cells of each item that several parts of a block gave, in the order of the row."""
    by_offset: dict[int, list[Cells]] = {}
    for part in parts:
        by_offset.setdefault(part.column.spans[part.item].start, []).append(part)
    joined = []
    for _, alike in sorted(by_offset.items()):
        rows = np.concatenate([part.rows for part in alike])
        texts = [text for part in alike for text in part.texts]
        joined.append(Cells(alike[0].column, alike[0].item, rows, texts))
    return joined


def settle_cells(cells: Cells, values: Array) -> list[OddCells]:
    """Put the cells' values into their column's array, and return those that earn a finding.

    Each distinct text is read once, however many cells hold it. A bad cell is left missing.
    """
    absent = missing_value(values)
    distinct = {text: index for index, text in enumerate(dict.fromkeys(cells.texts))}
    readings = [_read_cell(cells.column, text, absent) for text in distinct]
    distinct_values = np.array([value for value, _ in readings], values.dtype)
    distinct_codes = np.array([code for _, code in readings])
    which = np.fromiter(map(distinct.__getitem__, cells.texts), np.intp, len(cells.texts))
    values.reshape(len(values), -1)[cells.rows, cells.item] = distinct_values[which]

    odd = []
    for code in dict.fromkeys(code for _, code in readings if code):
        indices = np.flatnonzero((distinct_codes == code)[which])
        texts = [cells.texts[index] for index in indices.tolist()]
        odd.append(OddCells(cells.column, cells.item, cells.rows[indices], texts, code))
    return odd


def read_word(cell: bytes) -> str:
    """Spell a cell as it is compared with the words for a missing value."""
    return cell.strip(b' "').decode("latin-1").upper()


def _read_cell(column: Column, text: bytes, absent: Any) -> tuple[Any, str]:
    """Return a cell's value, and the code of the finding on it, if there is one."""
    if len(text) > column.longest_cell:
        return absent, "bad-cell"
    try:
        value = column.cell.decode(text)
    except ValueError:
        if (time := _read_impossible_time(column, text)) is not None:
            return time, "impossible-time"
        return absent, "" if read_word(text) in column.missing else "bad-cell"
    if isinstance(value, times.Instant):
        return value.value, "leap-second" if value.leap else ""
    return value, "" if text.isascii() else "encoding"


def _read_impossible_time(column: Column, cell: bytes) -> np.datetime64 | None:
    """Read a time such as 24:14 as the spec says. Return None if the cell holds no such time."""
    text = cell.strip(b" ").decode("latin-1")
    if column.impossible_times == "missing" and times.PDS_TIME.fullmatch(text):
        return NO_TIME
    if column.impossible_times == "carry":
        with suppress(ValueError):
            return times.parse_overflowing(text, time_unit_of(column.format))
    return None
