"""Rows turned on their side, so that each byte position is one contiguous array: a plane."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Bytes = NDArray[np.uint8]
Mask = NDArray[np.bool_]

POWERS_OF_TEN = np.array([float(10**power) for power in range(23)])
"""All that a double holds exactly."""

_BLOCK_BYTES = 1_000_000
_TILE_BYTES = 24_000


def block_rows(row_bytes: int) -> int:
    """How many rows to work on at once: enough to hide NumPy's overhead, few enough for cache."""
    return min(max(_BLOCK_BYTES // row_bytes, 1), 50_000) | 1  # even strides thrash the cache


def transpose(rows: Bytes, planes: Bytes, back: bool = False) -> None:
    """Copy rows into planes, or back, in tiles that stay in the first-level cache."""
    tile = max(_TILE_BYTES // rows.shape[1], 64)
    for start in range(0, len(rows), tile):
        if back:
            rows[start : start + tile] = planes[:, start : start + tile].T
        else:
            planes[:, start : start + tile] = rows[start : start + tile].T


def as_column(data: bytes) -> Bytes:
    """Bytes as a value for each plane, to be broadcast along the rows."""
    return np.frombuffer(data, np.uint8)[:, None]
