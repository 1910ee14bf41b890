"""The path through the C kernel. Each function has a twin in `plain.py`."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...base import Array, Bytes, Mask
from . import _kernel
from .fields import Fields, choose_line_end, count_lines
from .targets import Target


def decode_fixed(rows: Bytes, targets: Sequence[Target]) -> Mask | None:
    """Fill the targets. Return a flag for each cell that is unsure, or None if all are sure."""
    unsure = _blank_flags(len(rows), targets)
    unsure_count = _kernel.decode_fixed(rows, _as_columns(targets), unsure)
    return unsure if unsure_count else None


def rows_match(rows: Bytes, pattern: bytes, mask: bytes) -> bool:
    """Say whether every row has the bits of `pattern` wherever `mask` has a bit set."""
    return _kernel.rows_match(rows, pattern, mask)


def decode_delimited(
    content: bytes | memoryview, starts: Array, stops: Array, targets: Sequence[Target]
) -> Mask | None:
    """Do as `decode_fixed` does. `starts` and `stops` have an offset for each field of each row."""
    unsure = _blank_flags(len(starts), targets)
    starts = np.ascontiguousarray(starts, np.int64)
    stops = np.ascontiguousarray(stops, np.int64)
    columns = _as_columns(targets)
    unsure_count = _kernel.decode_delimited(content, starts.shape, starts, stops, columns, unsure)
    return unsure if unsure_count else None


def _blank_flags(rows: int, targets: Sequence[Target]) -> Mask:
    """Make a flag for each cell of each row, with the targets' items side by side."""
    return np.zeros((rows, sum(len(target.places) for target in targets)), bool)


def _as_columns(targets: Sequence[Target]) -> tuple[Any, ...]:
    """Give the targets as the plain tuples that `_Column` in `_kernel.pyi` describes."""
    columns = []
    for cell, width, places, values in targets:
        format = (cell.format, cell.decimals, cell.loose, cell.quoted)
        columns.append((*format, width, places, values, values.itemsize))
    return tuple(columns)


def split_fields(content: bytes | memoryview, delimiter: str, count: int) -> Fields:
    """Find the fields of whole lines, of which the last need not have its end."""
    line_count = count_lines(content)
    line_starts, line_stops, counts = np.empty((3, line_count), np.int64)
    # A whole line has at least a byte for each field. The kernel needs one row to spare.
    most_whole = min(line_count, (len(content) + 1) // count)
    shape = (most_whole + 1, count)
    starts, stops = np.empty((2, *shape), np.int64)
    is_quoted = np.empty(shape, bool)
    line_end = bytes([choose_line_end(content)])
    whole_count = _kernel.split(
        content,
        delimiter.encode(),
        line_end,
        line_starts,
        line_stops,
        counts,
        shape,
        starts,
        stops,
        is_quoted,
    )
    whole = slice(whole_count)
    return Fields(line_starts, line_stops, counts, starts[whole], stops[whole], is_quoted[whole])


def count_alike(content: bytes | memoryview, starts: Array, stops: Array, by_shape: bool) -> Array:
    """Count the cells of each text, or shape, at the first of them: A, B, A gives 2, 1, 0."""
    starts = np.ascontiguousarray(starts, np.int64)
    stops = np.ascontiguousarray(stops, np.int64)
    counts = np.empty_like(starts)
    _kernel.count_alike(content, starts, stops, by_shape, counts)
    return counts
