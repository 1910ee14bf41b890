"""Turns a NumPy array of text into Arrow strings, which pandas keeps its text in too.

PyArrow can take such an array itself, but converts each character on its own. Nearly all text here
is ASCII, whose characters only need to be narrowed from four bytes to one.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ..base import ANY_LENGTH_TEXT, CHARACTER_BYTES, Array, require
from ..rows import cut_into_parts, map_in_threads

if TYPE_CHECKING:
    import pyarrow as pa  # type: ignore[import-untyped]

_LAST_ASCII = 127


def to_arrow_strings(texts: Array, string_type: pa.DataType) -> pa.ChunkedArray:
    """Convert a flat array, in chunks. `string_type` is Arrow's string or large string."""
    pyarrow = require("pyarrow")

    def convert(part: slice) -> pa.Array:
        return _convert_part(texts[part]).cast(string_type)

    width = texts.itemsize // CHARACTER_BYTES
    parts = cut_into_parts(len(texts), width)
    return pyarrow.chunked_array(map_in_threads(convert, parts), string_type)


def _convert_part(texts: Array) -> pa.Array:
    pyarrow = require("pyarrow")
    if texts.dtype == ANY_LENGTH_TEXT:
        return pyarrow.array(texts.tolist(), pyarrow.string())
    characters = np.ascontiguousarray(texts).view(np.uint32)
    if characters.max() > _LAST_ASCII:
        return pyarrow.array(texts)
    width = texts.itemsize // CHARACTER_BYTES
    ascii_texts = characters.astype(np.uint8).view(f"S{width}")
    # Only as `binary` does PyArrow drop the padding. ASCII is then valid text as it stands.
    return pyarrow.array(ascii_texts, pyarrow.binary()).view(pyarrow.string())
