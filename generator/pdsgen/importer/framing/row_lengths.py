"""Tells a fixed-width table with some damaged rows from one whose rows have no fixed length."""

import numpy as np

from ...runtime.base import Array
from ...runtime.label import LabelTable, read_row_bytes

_LONGEST_LINE_END = len("\r\n")


def find_usual_length(lengths: Array) -> int:
    """Return the length that most lines have. Of two that are as common, it is the greater."""
    if lengths.min() == lengths.max():
        return int(lengths[0])
    counts = np.bincount(lengths)
    return int(np.flatnonzero(counts == counts.max())[-1])


def find_stated_length(lengths: Array, label: LabelTable) -> int | None:
    """Return the length of most lines, if the label gives rows that length and its columns fit."""
    usual = find_usual_length(lengths)
    if np.count_nonzero(lengths == usual) <= len(lengths) / 2:
        return None
    # Labels count a line end as two bytes, as one, or not at all.
    row_bytes = read_row_bytes(label.statements) or usual
    has_stated_length = usual <= row_bytes <= usual + _LONGEST_LINE_END
    holds_columns = (label.columns[-1].start or 0) <= usual
    return usual if has_stated_length and holds_columns else None
