"""Decodes rows whose cells have fixed places: in bulk, and then the unsure cells one by one."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ...base import Array, Bytes, Tally, frozen
from ...layout import ANY_BYTE, BinaryCell, Column, TableLayout, interpret
from ..bulk import Target, cut_into_parts, decode_fixed, map_in_threads
from ..faults import BlockFaults
from ..interface import Chunk, TableBytes
from ..unsure import Cells, flagged_items, join_cells, settle_cells
from .binary_columns import decode_binary
from .blocks import Cutter, RowBlock
from .gaps import has_sound_gaps, report_bad_gaps, report_cut_numbers
from .second_reading import reread_bad_cells


def decode_rows(
    cut: Cutter, table: TableBytes, raw: bool, wanted: Collection[str] | None, size: int | None
) -> Iterator[Chunk]:
    tally = Tally()
    for block in cut(table, size):
        chunk = decode_block(table, block, raw, wanted, tally)
        yield replace(chunk, findings=[*block.findings, *tally.findings()])


def decode_block(
    table: TableBytes, block: RowBlock, raw: bool, wanted: Collection[str] | None, tally: Tally
) -> Chunk:
    """Decode the `wanted` columns. `tally` counts the faults that are met."""
    layout = table.layout
    rows = block.rows
    if not len(rows):
        return Chunk({}, ())
    columns = layout.columns_named(wanted)
    arrays = {
        column.name: np.empty(column.shape_for(len(rows)), column.stored_dtype)
        for column in columns
    }
    decode_part = partial(_decode_part, layout, columns, rows, arrays)
    parts = map_in_threads(decode_part, cut_into_parts(len(rows), layout.row_width))

    unsure = []
    for part in parts:
        unsure += part.unsure
    faults = BlockFaults(table.location, block.numbers, tally)
    odd_cells = []
    for cells in join_cells(unsure):
        values = arrays[cells.column.name]
        for odd in settle_cells(cells, values):
            odd_cells += reread_bad_cells(layout, odd, values, faults)
    faults.add_cells(odd_cells)
    if not all(part.has_sound_gaps for part in parts):
        report_bad_gaps(layout, rows, arrays, faults)
    if layout.encoding.is_text and ANY_BYTE in layout.template:
        report_cut_numbers(layout, columns, rows, faults)

    if not raw:
        arrays = {column.name: interpret(column, arrays[column.name]) for column in columns}
    return faults.make_chunk(arrays)


@frozen
class _DecodedPart:
    """What is left to do for a part of a block, once its sure cells are in the arrays."""

    unsure: list[Cells]
    has_sound_gaps: bool


def _decode_part(
    layout: TableLayout,
    columns: Sequence[Column],
    block: Bytes,
    arrays: Mapping[str, Array],
    part: slice,
) -> _DecodedPart:
    rows = block[part]
    # The gaps come first, as checking them reads the rows in order, which brings them into the
    # cache quickly. Any bytes may stand between the cells of a binary row.
    are_gaps_sound = not layout.encoding.is_text or has_sound_gaps(layout, rows)

    spelled_columns = []
    targets = []
    for column in columns:
        values = arrays[column.name][part]
        if isinstance(column.cell, BinaryCell):
            decode_binary(column, column.cell, rows, values)
        else:
            spelled_columns.append(column)
            targets.append(Target(column.cell, column.cell.width, column.offsets, values))

    flags = decode_fixed(rows, targets)
    unsure = []
    for column, item, flagged in flagged_items(flags, spelled_columns):
        texts = as_texts(rows[flagged, column.spans[item]])
        unsure.append(Cells(column, item, part.start + flagged, texts))
    return _DecodedPart(unsure, are_gaps_sound)


def as_texts(cells: Bytes) -> list[bytes]:
    """Give each row of a matrix as bytes."""
    whole_cells = np.ascontiguousarray(cells).view(f"V{cells.shape[1]}")
    return list(whole_cells.ravel().tolist())
