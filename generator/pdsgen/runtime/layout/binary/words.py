"""Moves bits between the bytes of a cell and an unsigned integer of 64 bits, here called a word."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...base import Array, Bytes


class BytePlace(NamedTuple):
    """A byte of a cell that has some of the word's bits."""

    offset: int
    shift: int
    """How far left the byte moves to take its place in the word. It is negative for the right."""


def place_bytes(order: Sequence[int], first_bit: int, last_bit: int) -> list[BytePlace]:
    """Find the bytes that hold some bits, which count from 1 at the most significant.

    `order` has the offsets of the cell's bytes, from the most significant. With the order 0, 1,
    bits 5 to 12 lie in byte 0, which moves 4 to the left, and in byte 1, which moves 4 back.
    """
    first_byte = (first_bit - 1) // 8
    last_byte = (last_bit - 1) // 8
    places = []
    for byte in range(first_byte, last_byte + 1):
        last_bit_of_byte = 8 * (byte + 1)
        places.append(BytePlace(offset=order[byte], shift=last_bit - last_bit_of_byte))
    return places


def low_bits(count: int) -> np.uint64:
    """Make a word with so many of its lowest bits set."""
    return np.uint64(2**count - 1)


def gather_words(cells: Bytes, places: Sequence[BytePlace]) -> Array:
    """Join each cell's bytes into a word. Any bits above the wanted ones are still there."""
    words = np.zeros(cells.shape[:-1], np.uint64)
    for offset, shift in places:
        words |= _shift_left(cells[..., offset].astype(np.uint64), shift)
    return words


def spread_words(words: Array, places: Sequence[BytePlace], width: int) -> Bytes:
    """Make a cell of `width` bytes from each word."""
    cells = np.zeros((*words.shape, width), np.uint8)
    for offset, shift in places:
        cells[..., offset] = _shift_left(words, -shift) & low_bits(8)
    return cells


def _shift_left(words: Array, shift: int) -> Array:
    return words << np.uint64(shift) if shift >= 0 else words >> np.uint64(-shift)
