"""Lines delimited fields up as fixed-width cells."""

import numpy as np

from ...base import Array, Bytes


def field_matrix(data: Bytes, starts: Array, stops: Array, width: int) -> Bytes:
    """Each field at the right of `width` bytes.

    One that is longer begins with a control character.
    """
    padded = np.concatenate([np.zeros(width, np.uint8), data])
    windows = np.ndarray((len(data) + 1,), f"V{width}", padded, strides=(1,))
    cells = windows[stops][..., None].view(np.uint8)
    spare = width - (stops - starts)
    # Row n of `masks` keeps all but the first n bytes.
    masks = np.ndarray((width + 1,), f"V{width}", b"\0" * width + b"\xff" * width, strides=(1,))[
        ::-1
    ]
    kept = masks[np.maximum(spare, 0)][..., None].view(np.uint8)
    cells &= kept
    cells |= ~kept & np.uint8(ord(" "))
    cells[..., 0][spare < 0] = 0x7F
    return np.asarray(cells)
