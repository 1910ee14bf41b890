"""The shape of a cell, which tells how it is spelled but not its value.

A shape has 1 for every digit, except for a first digit of 0, which tells Fortran's 0.25E+01 from
C's 2.50E+00. So " -40.25" has the shape " -11.11", and "0.07" has "0.11".
"""

import numpy as np

from ...base import Array
from .plain_cells import TO_SHAPE


def shape_of(text: bytes) -> bytes:
    shape = text.translate(TO_SHAPE)
    first_digit = shape.find(b"1")
    if first_digit >= 0 and text[first_digit] == ord("0"):
        return shape.replace(b"1", b"0", 1)
    return shape


def count_alike(content: bytes | memoryview, starts: Array, stops: Array, by_shape: bool) -> Array:
    """Count the cells of each text, or shape, at the first of them: A, B, A gives 2, 1, 0."""
    counts = [0] * len(starts)
    first_cells: dict[bytes, int] = {}
    for index, (start, stop) in enumerate(zip(starts.tolist(), stops.tolist(), strict=True)):
        text = bytes(content[start:stop])
        first = first_cells.setdefault(shape_of(text) if by_shape else text, index)
        counts[first] += 1
    return np.array(counts, np.int64)
