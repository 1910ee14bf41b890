"""Arrays of offsets into a file, of which a large table has millions."""

import numpy as np


def choose_offset_type(file_size: int) -> type[np.int32 | np.int64]:
    """Choose the narrower type where it will do, as a short field's offsets outweigh its text."""
    return np.int32 if file_size < np.iinfo(np.int32).max else np.int64
