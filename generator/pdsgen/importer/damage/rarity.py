"""How few rows count as damage rather than as a habit of the table, and how they are named."""

import numpy as np

from ...runtime.base import Mask, quote

_RARE_SHARE = 0.01
_LEAST_ROWS = 3  # of two rows that differ, neither is the odd one


def is_rare(count: int, total: int) -> bool:
    return total >= _LEAST_ROWS and 1 <= count <= max(1, total * _RARE_SHARE)


def name_rows(is_odd: Mask, first_text: bytes) -> str:
    """Give 'row 3 ("33.")', and say how many other rows are flagged."""
    first = f"row {int(is_odd.argmax()) + 1} ({quote(first_text.strip(b' '))})"
    other_count = np.count_nonzero(is_odd) - 1
    return f"{first} and {other_count} more" if other_count else first
