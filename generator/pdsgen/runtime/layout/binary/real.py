"""Binary reals: those of IEEE 754, and the older ones of VAX and IBM machines."""

import math
from functools import cached_property
from typing import Any, Literal

import numpy as np

from ...base import Array, Bytes, Mask, frozen
from ..kinds import REAL
from .cell import BinaryNumber, Limits, as_cells
from .words import BytePlace, gather_words, low_bits, place_bytes, spread_words


@frozen
class _BinaryReal(BinaryNumber):
    kind = REAL

    @property
    def letter(self) -> str:
        return "E"

    @property
    def dtype(self) -> np.dtype[Any]:
        return np.dtype(np.float64)

    def decode_bit_pattern(self, pattern: int) -> Any:
        is_low_byte_first = self.data_type.startswith(("PC", "VAX"))
        order: Literal["little", "big"] = "little" if is_low_byte_first else "big"
        return self.decode(pattern.to_bytes(self.width, order))


@frozen
class IeeeReal(_BinaryReal):
    """IEEE_REAL, or with its bytes reversed PC_REAL."""

    @cached_property
    def _native(self) -> np.dtype[Any]:
        return self._native_dtype("f")

    @cached_property
    def limits(self) -> Limits:
        largest = float(np.finfo(f"f{self.width}").max)
        return Limits(-largest, largest)

    def unpack(self, cells: Bytes) -> Array:
        return cells.view(self._native)[..., 0]

    def pack(self, values: Array) -> tuple[Bytes, Mask]:
        with np.errstate(all="ignore"):
            stored = values.astype(self._native)
        has_overflowed = np.isfinite(values) & ~np.isfinite(stored)
        return as_cells(stored), ~has_overflowed

    def encode_missing(self, words: tuple[str, ...]) -> bytes:
        return self.encode(math.nan)

    def spell(self, value: Any) -> str:
        """Spell a value with no more digits than the cell holds."""
        return str(np.float32(value) if self.width == 4 else value)


@frozen
class _Machine:
    """How a machine stores a real: a sign bit, an exponent, and then a fraction below 1.

    The value is fraction * 2 ** (power * (exponent - bias)).
    """

    exponent_bits: int
    bias: int
    power: int
    """The bits that one step of the exponent is worth: 4 where the machine counts in base 16."""
    is_vax: bool
    """A VAX leaves out the fraction's first bit, which is always set."""


_MACHINES = {
    "VAX_REAL": _Machine(exponent_bits=8, bias=128, power=1, is_vax=True),
    "VAXG_REAL": _Machine(exponent_bits=11, bias=1024, power=1, is_vax=True),
    "IBM_REAL": _Machine(exponent_bits=7, bias=64, power=4, is_vax=False),
}


@frozen
class OldReal(_BinaryReal):
    """VAX_REAL, VAXG_REAL or IBM_REAL. None of them has an infinity or a NaN to write."""

    @cached_property
    def _machine(self) -> _Machine:
        return _MACHINES[self.data_type]

    @property
    def _stored_bits(self) -> int:
        """The bits of the fraction that stand in the cell."""
        return self.bit_count - 1 - self._machine.exponent_bits

    @property
    def _fraction_bits(self) -> int:
        return self._stored_bits + 1 if self._machine.is_vax else self._stored_bits

    @cached_property
    def _places(self) -> list[BytePlace]:
        order = list(range(self.width))
        if self._machine.is_vax:  # which swaps the two bytes of each pair
            order = [offset + 1 if offset % 2 == 0 else offset - 1 for offset in order]
        return place_bytes(order, 1, self.bit_count)

    @cached_property
    def limits(self) -> Limits:
        machine = self._machine
        precision = 24 if self.width == 4 else 53  # bits; a double holds no more than 53
        top_exponent = 2**machine.exponent_bits - 1 - machine.bias
        largest = math.ldexp(1 - 2.0**-precision, machine.power * top_exponent)
        return Limits(-largest, largest)

    def unpack(self, cells: Bytes) -> Array:
        machine = self._machine
        words = gather_words(cells, self._places)
        is_negative = (words >> np.uint64(self.bit_count - 1)).astype(bool)
        exponents = (words >> np.uint64(self._stored_bits)) & low_bits(machine.exponent_bits)
        fractions = words & low_bits(self._stored_bits)
        if machine.is_vax:
            fractions |= np.uint64(1 << self._stored_bits)

        powers_of_two = machine.power * (exponents.astype(np.int32) - machine.bias)
        magnitudes = np.ldexp(fractions.astype(np.float64), powers_of_two - self._fraction_bits)
        if machine.is_vax:
            # An exponent of 0 means zero, unless the sign is set. Then it is no number at all.
            zero_or_nan = np.where(is_negative, np.nan, 0)
            magnitudes = np.where(exponents == 0, zero_or_nan, magnitudes)
        return np.asarray(np.where(is_negative, -magnitudes, magnitudes))

    def pack(self, values: Array) -> tuple[Bytes, Mask]:
        fits = (values >= self.limits.low) & (values <= self.limits.high)
        with np.errstate(all="ignore"):
            words = self._as_words(np.where(fits, values, 0))
        return spread_words(words, self._places, self.width), fits

    def _as_words(self, values: Array) -> Array:
        machine = self._machine
        fractions, exponents = self._split(np.abs(values))
        # Rounding may have carried a fraction up to 1, so the rounded values are split again.
        rounded = np.ldexp(fractions, machine.power * exponents - self._fraction_bits)
        fractions, exponents = self._split(rounded)

        stored_exponents = (exponents + machine.bias).astype(np.uint64)
        stored_fractions = fractions.astype(np.uint64) & low_bits(self._stored_bits)
        words = (stored_exponents << np.uint64(self._stored_bits)) | stored_fractions
        is_zero = fractions == 0
        is_negative = np.signbit(values)
        if machine.is_vax:  # which has no negative zero, and no value without an exponent
            is_zero |= stored_exponents == 0
            is_negative &= ~is_zero
        signs = is_negative.astype(np.uint64) << np.uint64(self.bit_count - 1)
        return np.asarray(np.where(is_zero, np.uint64(0), words) | signs)

    def _split(self, magnitudes: Array) -> tuple[Array, Array]:
        """Return each value's fraction, rounded to an integer of its bits, and its exponent."""
        machine = self._machine
        _, powers_of_two = np.frexp(magnitudes)
        exponents = np.ceil(powers_of_two / machine.power).astype(np.int32)
        exponents = np.maximum(exponents, -machine.bias)
        fractions = np.rint(np.ldexp(magnitudes, self._fraction_bits - machine.power * exponents))
        return fractions, exponents
