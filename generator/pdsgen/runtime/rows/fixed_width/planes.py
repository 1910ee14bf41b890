"""Rows turned on their side, so that each byte position is one contiguous array: a plane."""

import numpy as np

from ...base import Array, Bytes

POWERS_OF_TEN = np.array([float(10**power) for power in range(23)])
"""All that a double holds exactly."""

_BLOCK_BYTES = 4_000_000
_BLOCK_ROWS = 48_000
_TILE_BYTES = 370_000  # so that a tile of rows stays in the cache
_FEW_ROWS = 512
WORD = 4


def block_rows(row_bytes: int) -> int:
    """How many rows to work on at once: enough to hide NumPy's overhead, few enough for cache."""
    return min(_BLOCK_BYTES // row_bytes, _BLOCK_ROWS) | 1  # even strides thrash the cache


def planes_of(rows: Bytes) -> Bytes:
    """Gathering along the rows is the slow step, so it moves words, which are then split."""
    if len(rows) < _FEW_ROWS or rows.shape[1] < WORD or rows.strides[1] != 1:
        return rows.T.copy()
    planes = np.empty(rows.shape[::-1], np.uint8)
    whole = len(planes) // WORD * WORD
    tile = min(max(_TILE_BYTES // max(rows.strides[0], len(planes)), 64), len(rows)) | 1
    room = np.empty(whole * tile + WORD, np.uint8)
    # A cast keeps a word's lowest byte, and in each of these views that is the next one.
    shifted = [room[n : n + whole * tile].view("<u4").reshape(-1, tile) for n in range(WORD)]
    for first in range(0, len(rows), tile):
        part, target = rows[first : first + tile], planes[:, first : first + tile]
        shifted[0][:, : len(part)] = part[:, :whole].view("<u4").T
        for n, each in enumerate(shifted):
            np.copyto(target[n:whole:WORD], each[:, : len(part)], casting="unsafe")
        target[whole:] = part[:, whole:].T
    return planes


def put_planes(planes: Bytes, rows: Bytes) -> None:
    """Turn planes back into `rows`, a word at a time."""
    whole = len(planes) // WORD * WORD if len(rows) >= _FEW_ROWS else 0
    narrow: Array = planes[:whole]
    for dtype, bits in ((np.uint16, 8), (np.uint32, 16)):
        wide: Array = narrow[1::2].astype(dtype)
        wide <<= bits
        wide |= narrow[::2]
        narrow = wide
    # Plane by plane, or NumPy would run its inner loop across the few of them.
    for target, plane in zip(rows[:, :whole].view("<u4").T, narrow, strict=True):
        target[:] = plane
    for position in range(whole, len(planes)):
        rows[:, position] = planes[position]


def as_column(data: bytes) -> Bytes:
    """Bytes as a value for each plane, to be broadcast along the rows."""
    return np.frombuffer(data, np.uint8)[:, None]


def extremes(planes: Bytes) -> tuple[bytes, bytes]:
    """The lowest and the highest byte of each plane."""
    return np.minimum.reduce(planes, 1).tobytes(), np.maximum.reduce(planes, 1).tobytes()
