"""The rows of a delimited table, with the place of each of their fields."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...runtime.base import Array, frozen
from ...runtime.rows import Fields, add_empty_fields, map_in_threads, split_fields
from ..offsets import choose_offset_type
from .lines import Lines


@frozen
class DelimitedRows:
    lines: Lines
    starts: Array
    """For each field, and each row: where its text begins in the lines' content."""
    stops: Array


def split_rows(lines: Lines, delimiter: str, field_count: int) -> DelimitedRows:
    """Split lines as a read does, and keep those that have `field_count` fields."""
    is_whole = np.zeros(len(lines), bool)
    starts = np.empty((field_count, len(lines)), lines.starts.dtype)
    stops = np.empty_like(starts)

    def split_block(block: slice) -> None:
        fields = _split_lines(lines[block], delimiter, field_count)
        if field_count == 1:
            fields = add_empty_fields(fields, is_row=fields.counts == 0)
        is_whole[block] = fields.is_whole
        # The fields' offsets count from the block's start, and must count from the content's.
        shifts = lines.starts[block] - fields.line_starts
        if len(fields.starts) == len(shifts):
            np.add(fields.starts.T, shifts, out=starts[:, block], order="C")
            np.add(fields.stops.T, shifts, out=stops[:, block], order="C")
        else:
            whole = block.start + np.flatnonzero(fields.is_whole)
            starts[:, whole] = fields.starts.T + shifts[fields.is_whole]
            stops[:, whole] = fields.stops.T + shifts[fields.is_whole]

    map_in_threads(split_block, lines.blocks())
    if is_whole.all():
        return DelimitedRows(lines, starts, stops)
    return DelimitedRows(lines[is_whole], starts[:, is_whole], stops[:, is_whole])


def count_line_fields(lines: Lines, delimiter: str, field_count: int) -> Array:
    """Count each line's fields, apart from empty ones after the first `field_count`."""
    blocks = [_split_lines(lines[block], delimiter, field_count) for block in lines.blocks()]
    return np.concatenate([fields.counts for fields in blocks])


def _split_lines(lines: Lines, delimiter: str, field_count: int) -> Fields:
    """Split exactly these lines."""
    start = lines.starts[0]
    stop = lines.stops[-1]
    fields = split_fields(memoryview(lines.content)[start:stop], delimiter, field_count)
    starts_agree = np.array_equal(fields.line_starts, lines.starts - start)
    if starts_agree and np.array_equal(fields.line_stops, lines.stops - start):
        return fields
    # Blank lines lie between them, or they have line ends of several kinds.
    return split_fields(b"\n".join(lines) + b"\n", delimiter, field_count)


def join_rows(tables: Sequence[DelimitedRows]) -> DelimitedRows:
    """Join the rows of the same table in several products, as if they were in one file."""
    if len(tables) == 1:
        return tables[0]
    contents = [table.lines.content for table in tables]
    content = b"".join(contents)
    shifts = np.cumsum([0, *map(len, contents[:-1])], dtype=choose_offset_type(len(content)))

    def join_offsets(offsets: list[Array]) -> Array:
        shifted = [part + shift for part, shift in zip(offsets, shifts, strict=True)]
        return np.concatenate(shifted, axis=-1)

    line_starts = join_offsets([table.lines.starts for table in tables])
    line_stops = join_offsets([table.lines.stops for table in tables])
    return DelimitedRows(
        Lines(content, line_starts, line_stops),
        starts=join_offsets([table.starts for table in tables]),
        stops=join_offsets([table.stops for table in tables]),
    )
