"""Rows turned on their side, so that each byte position is one contiguous array: a plane."""

from collections.abc import Iterable

import numpy as np

from ...base import Array, Bytes

POWERS_OF_TEN = np.array([float(10**power) for power in range(23)])
"""All that a double holds exactly."""

_BLOCK_BYTES = 4_000_000
_BLOCK_ROWS = 48_000
_TILE_BYTES = 460_000
_FEW_ROWS = 512
WORD = 4


def block_rows(row_bytes: int) -> int:
    """How many rows to work on at once: enough to hide NumPy's overhead, few enough for cache."""
    return min(_BLOCK_BYTES // row_bytes, _BLOCK_ROWS) | 1  # even strides thrash the cache


class Transposer:
    """Turns stretches of each row into planes.

    NumPy moves a word across a stride as quickly as a byte, and narrows a contiguous array with
    vector instructions. So the words of all the stretches are gathered in one pass over the rows,
    and each stretch is halved down to bytes when it is needed, to be worked on while in cache.
    """

    def __init__(self, rows: Bytes, spans: Iterable[slice]) -> None:
        self._rows = rows
        self._words: dict[int, tuple[int, Array]] = {}
        moves = []
        for span in spans if len(rows) >= _FEW_ROWS else ():
            width = -(-(span.stop - span.start) // WORD) * WORD
            if (start := min(span.start, rows.shape[1] - width)) >= 0:
                words = np.empty((width // WORD, len(rows)), np.uint32)
                self._words[span.start] = start, words
                moves.append((rows[:, start : start + width].view("<u4").T, words))
        tile = max(_TILE_BYTES // max(rows.shape[1], 1), _FEW_ROWS)
        for first in range(0, len(rows), tile):
            for source, words in moves:
                words[:, first : first + tile] = source[:, first : first + tile]

    def take(self, span: slice) -> Bytes:
        if span.start not in self._words:
            return self._rows[:, span].T.copy()
        start, wide = self._words.pop(span.start)
        for dtype, bits in ((np.uint16, 16), (np.uint8, 8)):
            narrow: Array = np.empty((2 * len(wide), wide.shape[1]), dtype)
            narrow[::2] = wide
            wide >>= bits
            narrow[1::2] = wide
            wide = narrow
        return wide[span.start - start : span.stop - start]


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
