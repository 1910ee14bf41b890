"""Binary cells: integers, bit fields, reals of four kinds of machine, and text."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..base import Array, Bytes, Mask
from .cells import Cell, Kind

_FORMAT = re.compile(
    r"((?:MSB|LSB)_(?:UNSIGNED_)?INTEGER|(?:IEEE|PC|VAX|VAXG|IBM)_REAL|CHARACTER)\*([1-9]\d{0,5})"
)
# A value is fraction * 2 ** (power * (exponent - bias)), with the fraction below 1. A VAX leaves
# out the fraction's first bit, which is always set.
_OLD_REALS = {  # the bits of the exponent, its bias, and the power
    "VAX_REAL": (8, 128, 1),
    "VAXG_REAL": (11, 1024, 1),
    "IBM_REAL": (7, 64, 4),
}
_U = np.uint64


def any_cell(
    format: str,
    width: int | None = None,
    bits: tuple[int, int] | None = None,
    mask: int | None = None,
    **options: Any,
) -> Cell:
    """Read a format such as F8.2 or MSB_INTEGER*4. Raises ValueError if it is none."""
    match = _FORMAT.fullmatch(format)
    if (bits or mask) and not (match and "INTEGER" in format):
        raise ValueError(f"only a binary integer has bits or a mask, and {format} is none")
    if not match:
        if "*" in format or "_" in format:
            raise ValueError(
                f'"{format}" is not a binary format; write a type and '
                "its bytes, as in MSB_INTEGER*2, "
                "LSB_UNSIGNED_INTEGER*4, IEEE_REAL*8, PC_REAL*4, "
                "VAX_REAL*4, IBM_REAL*4 or CHARACTER*8"
            )
        return Cell.of(format, width, **options)
    name, size = match[1], int(match[2])
    kind: Kind = "text" if name == "CHARACTER" else "real" if "REAL" in name else "integer"
    if width not in (None, size):
        raise ValueError(f"{format} has {size} bytes, so it takes no other width")
    if kind == "real" and size not in ((8,) if name == "VAXG_REAL" else (4, 8)):
        raise ValueError(f"there is no {name} of {size} bytes")
    first, last = bits or (1, 8 * size)
    if kind == "integer" and not (1 <= first <= last <= 8 * size and last - first < 64):
        raise ValueError(f"an integer takes 1 to 64 of the {8 * size} bits of {format}")
    if mask is not None and (bits or not 0 < mask < 256**size):
        raise ValueError(
            f"the mask must lie within the bits of {format}, and not be of a bit column"
        )
    decimals = 0 if kind != "real" else 6 if size == 4 else 15
    return BinaryCell(format, kind, size, decimals, bits=bits, mask=mask)


@dataclass(frozen=True)
class BinaryCell(Cell):
    """Works on whole arrays, whose last axis is the bytes of one cell."""

    bits: tuple[int, int] | None = None
    mask: int | None = None

    @property
    def type(self) -> str:
        return self.format.partition("*")[0]

    @property
    def letter(self) -> str:
        return {"integer": "I", "real": "E", "text": "A"}[self.kind]

    @property
    def expectation(self) -> str:
        return f"a binary {self.format}"

    @property
    def bit_count(self) -> int:
        return self.bits[1] - self.bits[0] + 1 if self.bits else 8 * self.width

    @property
    def is_signed(self) -> bool:
        has_sign_bit = self.mask is None or self.mask >> (self.bit_count - 1)
        return "UNSIGNED" not in self.format and bool(has_sign_bit)

    @property
    def is_little_endian(self) -> bool:
        """A VAX real is in neither of the two plain orders."""
        return self.type.startswith(("LSB", "PC"))

    @property
    def has_nan(self) -> bool:
        return self.type in ("IEEE_REAL", "PC_REAL")

    @cached_property
    def limits(self) -> tuple[Any, Any]:
        """The lowest and the highest number that it holds."""
        if self.kind == "integer":
            half = 2 ** (self.bit_count - 1)
            return (-half, half - 1) if self.is_signed else (0, self.mask or 2 * half - 1)
        if self.has_nan:
            most = float(np.finfo(f"f{self.width}").max)
        else:
            size, bias, power = _OLD_REALS[self.type]
            most = math.ldexp(
                1 - 2.0 ** -(24 if self.width == 4 else 53), power * (2**size - 1 - bias)
            )
        return -most, most

    @cached_property
    def dtype(self) -> np.dtype[Any]:
        is_vast = self.kind == "integer" and self.limits[1] >= 2**63
        return np.dtype(
            "u8" if is_vast else {"integer": "i8", "real": "f8"}.get(self.kind, f"U{self.width}")
        )

    @cached_property
    def own_bits(self) -> Bytes:
        """Which bits of its bytes are its own."""
        if self.kind != "integer":
            return np.full(self.width, 255, np.uint8)
        return self._spread(np.array(self.mask or 2**self.bit_count - 1, _U))

    @cached_property
    def _stored(self) -> np.dtype[Any] | None:
        """NumPy's own type for these bytes, if it has one."""
        is_plain = not (self.bits or self.mask or self.kind == "text" or self.type in _OLD_REALS)
        if not is_plain or self.width not in (1, 2, 4, 8):
            return None
        letter = "f" if self.kind == "real" else "i" if self.is_signed else "u"
        return np.dtype(f"{'<' if self.is_little_endian else '>'}{letter}{self.width}")

    def decode(self, cell: bytes) -> Any:
        return self.unpack(np.frombuffer(cell, np.uint8)[None])[0].item()

    def encode(self, value: Any) -> bytes:
        if self.kind == "text":
            return super().encode(value)
        if self.kind == "real" or self.limits[0] <= int(value) <= self.limits[1]:
            cells, fits = self.pack(np.array([value], self.dtype))
            if fits[0]:
                return cells.tobytes()
        if self.mask and self.limits[0] <= value <= self.limits[1]:
            raise ValueError(f"has bits outside the mask {self.mask:#b}")
        raise ValueError(
            f"does not fit {self.format}, which holds {self.limits[0]} to {self.limits[1]}"
        )

    def spell(self, value: Any) -> str:
        """For people to read. Text is checked as in any cell."""
        if self.kind == "text":
            return super().spell(value)
        return str(np.float32(value) if self.has_nan and self.width == 4 else value)

    def unpack(self, cells: Bytes, out: Array | None = None) -> Array:
        """The values of some cells, put in `out` if that is given."""
        values = self._values(cells)
        with np.errstate(invalid="ignore"):  # a signalling NaN is just another NaN
            if out is None:
                return values if self._stored is None else values.astype(self.dtype)
            out[...] = values
        return out

    def _values(self, cells: Bytes) -> Array:
        if self.kind == "text":
            # With the spare character that a column of text has.
            letters = np.zeros((*cells.shape[:-1], self.width + 1), np.uint32)
            is_solid = not cells.size or cells.min() > ord(" ")
            letters[..., :-1] = cells if is_solid else np.where(cells == 0, np.uint8(32), cells)
            texts = letters.view(f"U{self.width + 1}")[..., 0]
            return texts if is_solid else np.strings.strip(texts, " ")
        if self._stored is not None:
            return cells.view(self._stored)[..., 0]
        whole = self._gather(cells)
        if self.kind == "real":
            return self._old_reals(whole)
        if self.mask:
            whole &= _U(self.mask)
        if not self.is_signed:
            return whole.view(self.dtype)
        spare = 64 - self.bit_count
        return (whole << _U(spare)).view(np.int64) >> spare

    def pack(self, values: Array) -> tuple[Bytes, Mask]:
        """Return the cells of some numbers, and which of them fit."""
        low, high = self.limits
        fits = (values >= low) & (values <= high)
        with np.errstate(all="ignore"):
            if self._stored is not None:
                stored = np.ascontiguousarray(values.astype(self._stored))
                if self.kind == "real":
                    fits = np.isfinite(stored) | ~np.isfinite(values)
                return stored[..., None].view(np.uint8), fits
            if self.kind == "real":
                return self._spread(self._old_words(np.where(fits, values, 0))), fits
            whole = values.astype(_U) & _U(2**self.bit_count - 1)
        if self.mask:
            fits &= whole & _U(self.mask) == whole
        return self._spread(whole), fits

    @cached_property
    def _places(self) -> list[tuple[int, int]]:
        """Each byte that has some of its bits, and how far left of the value's last bit it ends."""
        first, last = self.bits or (1, 8 * self.width)
        places = []
        for rank in range((first - 1) // 8, (last - 1) // 8 + 1):  # from the most significant
            # A VAX stores the 16-bit words of a real from the highest, each with its low byte
            # first.
            swapped = rank ^ 1 if self.type.startswith("VAX") else rank
            byte = self.width - 1 - rank if self.type.startswith("LSB") else swapped
            places.append((byte, last - 8 * (rank + 1)))
        return places

    def _gather(self, cells: Bytes) -> Array:
        whole = np.zeros(cells.shape[:-1], _U)
        for byte, shift in self._places:
            part = cells[..., byte].astype(_U)
            whole |= part << _U(shift) if shift >= 0 else part >> _U(-shift)
        whole &= _U(2**self.bit_count - 1)
        return whole

    def _spread(self, whole: Array) -> Bytes:
        cells = np.zeros((*whole.shape, self.width), np.uint8)
        for byte, shift in self._places:
            cells[..., byte] = (whole >> _U(shift) if shift >= 0 else whole << _U(-shift)) & _U(255)
        return cells

    def _old_reals(self, whole: Array) -> Array:
        size, bias, power = _OLD_REALS[self.type]
        digits, is_vax = 8 * self.width - 1 - size, self.type != "IBM_REAL"
        negative = (whole >> _U(digits + size)).astype(bool)
        exponent = ((whole >> _U(digits)) & _U(2**size - 1)).astype(np.int32)
        fraction = (whole & _U(2**digits - 1)) | _U(is_vax << digits)
        values = np.ldexp(fraction.astype(np.float64), power * (exponent - bias) - digits - is_vax)
        if is_vax:  # with no exponent it is zero, or with the sign set no number at all
            values = np.where(exponent == 0, np.where(negative, np.nan, 0), values)
        return np.asarray(np.where(negative, -values, values))

    def _old_words(self, values: Array) -> Array:
        size, bias, power = _OLD_REALS[self.type]
        digits, is_vax = 8 * self.width - 1 - size, self.type != "IBM_REAL"
        magnitude = np.abs(values)
        for _ in range(2):  # rounding may carry into the exponent
            exponent = np.maximum(-(-np.frexp(magnitude)[1] // power), -bias)
            fraction = np.rint(np.ldexp(magnitude, digits + is_vax - power * exponent))
            magnitude = np.ldexp(fraction, power * exponent - digits - is_vax)
        words = (exponent + bias).astype(_U) << _U(digits) | fraction.astype(_U) & _U(2**digits - 1)
        is_zero = (fraction == 0) | (is_vax & (exponent == -bias))
        sign = (np.signbit(values) & ~(is_vax & is_zero)).astype(_U) << _U(digits + size)
        return np.asarray(np.where(is_zero, _U(0), words) | sign)
