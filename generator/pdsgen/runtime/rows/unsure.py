"""Settles the cells that bulk decoding was not sure of, by the grammar in `layout/cells.py`."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from ..base import NO_TIME, Array, Mask, frozen, missing_value, times
from ..layout import Column, time_unit_of


@frozen
class Cells:
    """Some cells of one item of a column."""

    column: Column
    item: int
    rows: Array
    """The index of each cell's row within its block."""
    texts: list[bytes]


@frozen
class OddCells(Cells):
    """Cells that earn the same finding."""

    code: str


def flagged_items(
    flags: Mask | None, columns: Sequence[Column]
) -> Iterator[tuple[Column, int, Array]]:
    """Yield the column, the item and the flagged rows of each item that has any.

    `flags` has a row for each row, in which the items of all the columns stand side by side.
    """
    if flags is None:
        return
    items: list[tuple[Column, int]] = []
    for column in columns:
        items += [(column, item) for item in range(column.items or 1)]
    item_of_each_flag = np.flatnonzero(flags) % len(items)
    flag_counts = np.bincount(item_of_each_flag)
    for index in np.flatnonzero(flag_counts).tolist():
        column, item = items[index]
        yield column, item, np.flatnonzero(flags[:, index])


def join_cells(parts: Iterable[Cells]) -> list[Cells]:
    """Join the cells of each item that several parts of a block gave, in the order of the row."""
    by_offset: dict[int, list[Cells]] = {}
    for part in parts:
        by_offset.setdefault(part.column.spans[part.item].start, []).append(part)
    joined = []
    for _, item_parts in sorted(by_offset.items()):
        rows = np.concatenate([part.rows for part in item_parts])
        texts = []
        for part in item_parts:
            texts += part.texts
        joined.append(replace(item_parts[0], rows=rows, texts=texts))
    return joined


def settle_cells(cells: Cells, values: Array) -> list[OddCells]:
    """Put the cells' values into their column's array, and return those that earn a finding.

    Each distinct text is read once, however many cells hold it. A bad cell is left missing.
    """
    absent = missing_value(values)
    # The texts N/A, 1e5, N/A have two readings, and the indices 0, 1, 0 among those.
    index_by_text = {text: index for index, text in enumerate(dict.fromkeys(cells.texts))}
    readings = [_read_cell(cells.column, text, absent) for text in index_by_text]
    reading_indices = np.fromiter(map(index_by_text.get, cells.texts), np.intp, len(cells.texts))

    distinct_values = np.array([value for value, _ in readings], values.dtype)
    rows_by_items = values.reshape(len(values), -1)
    rows_by_items[cells.rows, cells.item] = distinct_values[reading_indices]

    distinct_codes = np.array([code for _, code in readings])
    odd_cells = []
    for code in dict.fromkeys(code for _, code in readings if code):
        reading_has_code = distinct_codes == code
        indices = np.flatnonzero(reading_has_code[reading_indices])
        texts = [cells.texts[index] for index in indices.tolist()]
        odd_cells.append(OddCells(cells.column, cells.item, cells.rows[indices], texts, code))
    return odd_cells


def read_word(cell: bytes) -> str:
    """Spell a cell as it is compared with the words for a missing value."""
    return cell.strip(b' "').decode("latin-1").upper()


def _read_cell(column: Column, text: bytes, absent: Any) -> tuple[Any, str]:
    """Return a cell's value, and the code of the finding on it, if there is one."""
    if len(text) > column.longest_cell:
        return absent, "limit"
    try:
        value = column.cell.decode(text)
    except ValueError:
        if (time := _read_impossible_time(column, text)) is not None:
            return time, "impossible-time"
        if read_word(text) in column.missing:
            return absent, ""
        return absent, "bad-cell"
    if isinstance(value, times.Instant):
        code = "leap-second" if value.leap else ""
        return value.value, code
    if column.missing and read_word(text) in column.missing:
        return absent, ""  # a word such as INF, which would otherwise be a number
    if column.cell.loses_digits(text) and value not in column.fills:
        return value, "digits-lost"
    code = "" if text.isascii() else "encoding"
    return value, code


def _read_impossible_time(column: Column, cell: bytes) -> np.datetime64 | None:
    """Read a time such as 24:14 as the spec says. Return None if the cell holds no such time."""
    text = cell.strip(b" ").decode("latin-1")
    if column.impossible_times == "missing" and times.PDS_TIME.fullmatch(text):
        return NO_TIME
    if column.impossible_times == "carry":
        with suppress(ValueError):
            return times.parse_overflowing(text, time_unit_of(column.format))
    return None
