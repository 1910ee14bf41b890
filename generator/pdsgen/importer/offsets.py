"""Arrays of offsets into a file, of which a large table has millions."""

import numpy as np


def offset_type(file_size: int) -> type[np.int32 | np.int64]:
    """The narrower type where it will do, as a short field's offsets outweigh its text."""
    return np.int32 if file_size < np.iinfo(np.int32).max else np.int64


def slices_of(count: int, size: int) -> list[slice]:
    """Cut `count` things into runs of at most `size`, so that temporary arrays stay small."""
    return [slice(first, min(first + size, count)) for first in range(0, count, size)]
