"""The path that needs no compiler. Each function has a twin in `compiled.py`."""

from collections.abc import Sequence

import numpy as np

from ...base import Array, Bytes, Mask
from .plain_cells import decode_texts
from .plain_lines import split_fields
from .shapes import count_alike
from .targets import Target

__all__ = ["count_alike", "decode_delimited", "decode_fixed", "rows_match", "split_fields"]

# NumPy would take a NUL for padding, so it becomes another byte that no cell may hold.
_NUL = b"\0"
_NOT_TEXT = b"\x7f"


def decode_fixed(rows: Bytes, targets: Sequence[Target]) -> Mask | None:
    """Fill the targets. Return a flag for each cell that is unsure, or None if all are sure."""
    sure = []
    for target in targets:
        cells = np.hstack([rows[:, place : place + target.width] for place in target.places])
        texts = np.frombuffer(cells.tobytes().replace(_NUL, _NOT_TEXT), f"S{target.width}")
        sure.append(decode_texts(target.cell, texts, target.values.reshape(-1)))
    return _flag_unsure(len(rows), sure)


def rows_match(rows: Bytes, pattern: bytes, mask: bytes) -> bool:
    """Say whether every row has the bits of `pattern` wherever `mask` has a bit set."""
    differences = rows ^ np.frombuffer(pattern, np.uint8)
    return not (differences & np.frombuffer(mask, np.uint8)).any()


def decode_delimited(
    content: bytes | memoryview, starts: Array, stops: Array, targets: Sequence[Target]
) -> Mask | None:
    """Do as `decode_fixed` does. `starts` and `stops` have an offset for each field of each row."""
    content = bytes(content).replace(_NUL, _NOT_TEXT)
    sure = []
    for target in targets:
        field_starts = starts[:, target.places].ravel()
        field_stops = stops[:, target.places].ravel()
        fits = field_stops - field_starts <= target.width
        field_stops = np.where(fits, field_stops, field_starts)  # a long field is left empty
        bounds = zip(field_starts.tolist(), field_stops.tolist(), strict=True)
        texts = np.array([content[start:stop] for start, stop in bounds], "S")
        sure.append(decode_texts(target.cell, texts, target.values.reshape(-1)) & fits)
    return _flag_unsure(len(starts), sure)


def _flag_unsure(rows: int, sure: Sequence[Mask]) -> Mask | None:
    """`sure` has a flat array for each target."""
    if all(flags.all() for flags in sure):
        return None
    return ~np.hstack([flags.reshape(rows, -1) for flags in sure])
