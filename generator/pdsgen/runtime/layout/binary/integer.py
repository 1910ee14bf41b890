"""Binary integers of any size, in either byte order, and the bit columns within them."""

from dataclasses import replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from ...base import NO_INTEGER, Array, Bytes, Mask, frozen
from ..kinds import INTEGER
from .cell import BinaryNumber, Limits, as_cells
from .words import BytePlace, gather_words, low_bits, place_bytes, spread_words


@frozen
class BinaryInteger(BinaryNumber):
    kind = INTEGER

    bits: tuple[int, int] | None = None
    """A bit column's first and last bit, from 1 at the most significant."""
    mask: int | None = None
    """The bits that count, where the label gives a BIT_MASK. They keep their places."""

    @property
    def letter(self) -> str:
        return "I"

    @property
    def _first_and_last_bit(self) -> tuple[int, int]:
        return self.bits or (1, 8 * self.width)

    @property
    def bit_count(self) -> int:
        first, last = self._first_and_last_bit
        return last - first + 1

    @property
    def is_signed(self) -> bool:
        is_sign_masked = self.mask is not None and self.mask < 2 ** (self.bit_count - 1)
        return "UNSIGNED" not in self.format and not is_sign_masked

    @cached_property
    def limits(self) -> Limits:
        if self.is_signed:
            half = 2 ** (self.bit_count - 1)
            return Limits(-half, half - 1)
        if self.mask:
            return Limits(0, self.mask)
        return Limits(0, 2**self.bit_count - 1)

    @cached_property
    def dtype(self) -> np.dtype[Any]:
        return np.dtype(np.uint64 if self.limits.high >= 2**63 else np.int64)

    @cached_property
    def own_bits(self) -> Bytes:
        return spread_words(np.array(self._value_bits), self._places, self.width)

    @cached_property
    def _value_bits(self) -> np.uint64:
        """The bits of a word that belong to the value."""
        return np.uint64(self.mask) if self.mask else low_bits(self.bit_count)

    @cached_property
    def _places(self) -> list[BytePlace]:
        offsets = range(self.width)
        order = offsets[::-1] if self.is_little_endian else offsets
        first_bit, last_bit = self._first_and_last_bit
        return place_bytes(order, first_bit, last_bit)

    @cached_property
    def _native(self) -> np.dtype[Any] | None:
        """NumPy's own type for these bytes, if it has one."""
        if self.bits or self.mask or self.width not in (1, 2, 4, 8):
            return None
        return self._native_dtype("i" if self.is_signed else "u")

    def shifted(self, bits: int) -> Self:
        if self.bits is None:
            return self
        first, last = self.bits
        return replace(self, bits=(first + bits, last + bits))

    def unpack(self, cells: Bytes) -> Array:
        if self._native is not None:
            return cells.view(self._native)[..., 0]
        words = gather_words(cells, self._places) & self._value_bits
        if not self.is_signed:
            return words.view(self.dtype)
        # Shifting the sign bit to the top and back copies it into the bits above the value.
        spare_bits = 64 - self.bit_count
        return (words << np.uint64(spare_bits)).view(np.int64) >> spare_bits

    def pack(self, values: Array) -> tuple[Bytes, Mask]:
        fits = (values >= self.limits.low) & (values <= self.limits.high)
        if self._native is not None:
            return as_cells(values.astype(self._native)), fits
        words = values.astype(np.uint64) & low_bits(self.bit_count)
        fits &= (words & self._value_bits) == words
        return spread_words(words, self._places, self.width), fits

    def encode(self, value: Any) -> bytes:
        if not self.limits.low <= int(value) <= self.limits.high:
            raise self._make_range_error()
        cells, fits = self.pack(np.array([value], self.dtype))
        if not fits.all():
            raise ValueError(f"has bits outside the mask {self.mask:#b}")
        return cells.tobytes()

    def encode_missing(self, words: tuple[str, ...]) -> bytes | None:
        """Store the lowest integer of 64 bits, which reads as missing, if the cell is that wide."""
        return self.encode(NO_INTEGER) if self.limits.low == NO_INTEGER else None

    def decode_bit_pattern(self, pattern: int) -> int:
        is_negative = self.is_signed and pattern > self.limits.high
        return int(pattern - 2**self.bit_count) if is_negative else pattern
