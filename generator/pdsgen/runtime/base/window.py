"""A window reads any stretch of a file, whether that is on disk or already in memory."""

from collections.abc import Callable
from functools import partial

Window = Callable[[int, int], "bytes | memoryview"]
"""A function that takes an offset and a count, and returns up to so many bytes from there."""


def open_window(data: bytes | memoryview) -> Window:
    """Make a window on bytes that are in memory."""
    return partial(_read_stretch, data)  # which can be pickled, unlike a lambda


def _read_stretch(data: bytes | memoryview, offset: int, count: int) -> memoryview:
    return memoryview(data)[offset : offset + count]
