"""Numbers in any mix of spellings, and text, straight from the rows.

A cell's shape is its text with every digit made 1. A column has few shapes, so each is judged once
by the plain path's grammar, and `float` or `int` then reads the cells. That costs more for each
cell than `fast_decode.py` does, and far less for each column.
"""

from functools import lru_cache

import numpy as np

from ...base import Array, Bytes
from ...layout import Cell

TO_SHAPE = bytes.maketrans(b"0123456789\0", b"1111111111\1")  # NumPy would drop a final NUL
_TO_E = bytes.maketrans(b"dD", b"ee")
_PRINTABLE = bytes(range(32, 127))
NONE_LEFT = np.arange(0)


@lru_cache(maxsize=4096)
def _is_number(cell: Cell, shape: bytes) -> bool:
    try:
        (float if cell.kind == "real" else int)(shape.translate(_TO_E))
    except ValueError:
        return False
    return cell.follows_format(shape)


def decode_numbers(cell: Cell, cells: Bytes) -> tuple[Array, Array]:
    """Return the values, and the indices of the cells that are left for the plain path."""
    data, kind, count = cells.tobytes(), f"S{cell.width}", len(cells)
    all_shapes = np.frombuffer(data.translate(TO_SHAPE), kind)
    odd = {shape for shape in set(all_shapes.tolist()) if not _is_number(cell, shape)}
    texts = np.frombuffer(data.translate(_TO_E) if cell.kind == "real" else data, kind)
    is_left = None
    if odd:
        is_left = np.isin(all_shapes, np.array([*odd], kind))
        texts = np.where(is_left, b"0", texts)
    try:
        values = np.fromiter(
            map(float if cell.kind == "real" else int, texts.tolist()), cell.dtype, count
        )
    except OverflowError:
        return np.empty(count, cell.dtype), np.arange(count)
    if cell.width > 18 or cell.letter in "ED" or (cell.loose and cell.kind == "real"):
        is_vast = np.isinf(values) if cell.kind == "real" else values == -(2**63)
        is_left = is_vast if is_left is None else is_left | is_vast
    return values, NONE_LEFT if is_left is None else is_left.nonzero()[0]


def decode_text(cell: Cell, cells: Bytes) -> tuple[Array, Array]:
    """As `decode_numbers`. The values have room for one more character than the cell has."""
    data, count, left = cells.tobytes(), len(cells), NONE_LEFT
    texts = np.frombuffer(data, f"S{cell.width}")
    if b" " in data:
        texts = np.strings.strip(texts, b" ")
    letters = texts.view(np.uint8).reshape(count, cell.width)
    if data.translate(None, _PRINTABLE):
        left = np.flatnonzero((cells - np.uint8(32)).max(axis=1) >= 95)
    if cell.quoted:
        rows, last = np.arange(count), np.strings.str_len(texts) - 1
        is_quoted = (last > 0) & (letters[:, 0] == ord('"')) & (letters[rows, last] == ord('"'))
        left, letters = np.union1d(left, np.flatnonzero(~is_quoted)), letters.copy()
        letters[rows, last] = 0
        inner = np.ascontiguousarray(letters[:, 1:-1]).view(f"S{cell.room}")
        letters = np.strings.strip(inner, b" ").view(np.uint8)
    code_points = np.zeros((count, cell.room + 1), np.uint32)
    code_points[:, :-1] = letters
    return code_points.view(f"U{cell.room + 1}")[:, 0], left
