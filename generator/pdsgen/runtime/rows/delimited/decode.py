"""Decodes delimited rows, a block at a time.

A block's arrays are made first, with a row for each line. Its stretches are then split and decoded
side by side, each into its own rows. Lines that turn out blank or broken leave holes, which are
closed before the unsure cells are settled.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ...base import FIRST_ROWS, Array, Mask, Tally, frozen, make_finding
from ...layout import DELIMITER_NAMES, TEXT, Cell, Column, TableLayout, interpret
from ..bulk import Fields, Target, decode_delimited, map_in_threads
from ..faults import BlockFaults
from ..interface import Chunk, TableBytes, rows_per_block
from ..unsure import Cells, flagged_items, join_cells, settle_cells
from .empty_lines import RowSplitter
from .lines import LineCutter, Stretch
from .text_arrays import TextBudget, room_in

_LONGEST_USUAL_NUMBER = 64  # a longer number or time is settled on its own


@frozen
class _Part:
    """A stretch of lines, and the rows of its block's arrays that are set aside for it."""

    stretch: Stretch
    rows: slice


@frozen
class _DecodedPart:
    """What is known of a part, once its sure cells are in the arrays."""

    rows: slice
    """The rows that it filled."""
    unsure: list[Cells]
    """Their rows count from the part's first."""
    is_whole: Mask
    """Which of its lines, apart from blank ones, have the right number of fields."""
    wrong_counts: Array
    """How many fields the others have."""


def decode_rows(
    table: TableBytes, raw: bool, wanted: Collection[str] | None = None, size: int | None = None
) -> Iterator[Chunk]:
    columns = table.layout.columns_named(wanted)
    cutter = LineCutter(table)
    splitter = RowSplitter(table)
    tally = Tally()
    row_count = 0
    for stretches in cutter.blocks(size or rows_per_block(table.layout.row_bytes)):
        parts = _set_rows_aside(stretches, table.layout.field_count)
        most_rows = parts[-1].rows.stop
        block_bytes = sum(len(stretch.content) for stretch in stretches)
        budget = TextBudget.of(columns, most_rows, block_bytes)
        arrays = {column.name: _make_empty_values(column, most_rows, budget) for column in columns}
        decode_part = partial(_decode_part, table.layout, splitter, columns, arrays)
        decoded = map_in_threads(decode_part, parts)

        numbers = _number_rows(table, decoded, row_count + 1, tally)
        row_count += sum(len(part.is_whole) for part in decoded)
        if not numbers:
            continue
        faults = BlockFaults(table.location, numbers, tally)
        unsure = _close_holes(arrays, decoded)
        _settle(columns, arrays, unsure, budget, faults)
        if not raw:
            arrays = {column.name: interpret(column, arrays[column.name]) for column in columns}
        yield faults.make_chunk(arrays)
    yield Chunk({}, (), [*cutter.findings(row_count), *splitter.findings(), *tally.findings()])


def _set_rows_aside(stretches: Sequence[Stretch], field_count: int) -> list[_Part]:
    parts = []
    start = 0
    for stretch in stretches:
        # A whole line has at least a byte for each field, which bounds a file of blank lines.
        most_rows = min(stretch.line_count, (len(stretch.content) + 1) // field_count)
        parts.append(_Part(stretch, slice(start, start + most_rows)))
        start += most_rows
    return parts


def _make_empty_values(column: Column, rows: int, budget: TextBudget) -> Array:
    dtype = budget.first_dtype(column) if column.kind == TEXT else column.stored_dtype
    return np.empty(column.shape_for(rows), dtype)


def _decode_part(
    layout: TableLayout,
    splitter: RowSplitter,
    columns: Sequence[Column],
    arrays: Mapping[str, Array],
    part: _Part,
) -> _DecodedPart:
    content = part.stretch.content
    fields = splitter.split(part.stretch)
    rows = slice(part.rows.start, part.rows.start + len(fields.starts))
    targets = [
        _make_target(column.cell, layout.field_indices[column.name], arrays[column.name][rows])
        for column in columns
    ]
    flags = decode_delimited(content, fields.starts, fields.stops, targets)

    unsure = []
    for column, item, flagged in flagged_items(flags, columns):
        field = layout.field_indices[column.name][item]
        unsure.append(Cells(column, item, flagged, _cut_out_texts(content, fields, flagged, field)))

    counts = fields.counts
    are_all_lines_whole = len(fields.starts) == len(counts)
    if not are_all_lines_whole:
        counts = counts[counts > 0]  # a blank line has no fields, and is no row
    is_whole = counts == layout.field_count
    return _DecodedPart(rows, unsure, is_whole, counts[~is_whole])


def _make_target(cell: Cell, fields: Array, values: Array) -> Target:
    # Text must leave the spare character of its array free.
    width = room_in(values.dtype) - 1 if cell.kind == TEXT else _LONGEST_USUAL_NUMBER
    return Target(cell, width, fields, values)


def _cut_out_texts(
    content: bytes | memoryview, fields: Fields, rows: Array, field: int
) -> list[bytes]:
    content = bytes(content)
    starts = fields.starts[rows, field].tolist()
    stops = fields.stops[rows, field].tolist()
    texts = [content[start:stop] for start, stop in zip(starts, stops, strict=True)]
    for index in np.flatnonzero(fields.is_quoted[rows, field]).tolist():
        texts[index] = texts[index].replace(b'""', b'"')
    return texts


def _number_rows(
    table: TableBytes, parts: Sequence[_DecodedPart], first: int, tally: Tally
) -> Sequence[int]:
    """Return the numbers of the whole rows, counted from `first`, and report the other rows."""
    is_whole = np.concatenate([part.is_whole for part in parts])
    wrong_counts = np.concatenate([part.wrong_counts for part in parts])
    if not len(wrong_counts):
        return range(first, first + len(is_whole))
    numbers = np.arange(first, first + len(is_whole))
    is_undivided = wrong_counts[0] == 1
    found = "1 field" if is_undivided else f"{wrong_counts[0]} fields"
    detail = ""
    if is_undivided and not is_whole.any():
        detail = f"is the delimiter not {DELIMITER_NAMES[table.layout.delimiter]}?"
    fault = make_finding(
        "row-length", table.location, detail, found=found, expected=table.layout.field_count
    )
    tally.add(fault, numbers[~is_whole][:FIRST_ROWS].tolist(), len(wrong_counts))
    return list(numbers[is_whole].tolist())


def _close_holes(arrays: dict[str, Array], parts: Sequence[_DecodedPart]) -> list[Cells]:
    """Move each part's rows up to those before it. Return the unsure cells at their new rows."""
    unsure = []
    start = 0
    for part in parts:
        stop = start + part.rows.stop - part.rows.start
        if start < part.rows.start:
            for values in arrays.values():
                values[start:stop] = values[part.rows]
        unsure += [replace(cells, rows=start + cells.rows) for cells in part.unsure]
        start = stop
    for name, values in arrays.items():
        arrays[name] = values[:start]
    return join_cells(unsure)


def _settle(
    columns: Sequence[Column],
    arrays: dict[str, Array],
    unsure: Sequence[Cells],
    budget: TextBudget,
    faults: BlockFaults,
) -> None:
    for column in columns:
        if column.kind == TEXT:
            longest = _measure_longest_text(column, unsure)
            arrays[column.name] = budget.widen(column, arrays[column.name], longest)
    odd_cells = []
    for cells in unsure:
        odd_cells += settle_cells(cells, arrays[cells.column.name])
    faults.add_cells(odd_cells)


def _measure_longest_text(column: Column, unsure: Sequence[Cells]) -> int:
    """Measure a column's unsure texts, apart from those past its limit, which are not read."""
    lengths: list[int] = []
    for cells in unsure:
        if cells.column is column:
            lengths += map(len, cells.texts)
    return max((length for length in lengths if length <= column.longest_cell), default=0)


def decode_fields(
    cell: Cell, content: bytes | memoryview, starts: Array, stops: Array
) -> tuple[Array, Array]:
    """Decode the fields at some offsets. Return the values, and the indices of the unsure ones."""
    values = np.empty(len(starts), cell.dtype)
    # Each field is decoded as if it were a row that has no other.
    field_indices = np.zeros(1, np.int64)
    target = _make_target(cell, field_indices, values)
    flags = decode_delimited(content, starts[:, None], stops[:, None], [target])
    if flags is None:
        return values, np.empty(0, np.intp)
    return values, np.flatnonzero(flags)
