"""What all binary cells share."""

from abc import abstractmethod
from typing import Any, NamedTuple

import numpy as np

from ...base import Array, Bytes, Mask, frozen
from ..cells import Cell


@frozen
class BinaryCell(Cell):
    @property
    def data_type(self) -> str:
        data_type, _, _ = self.format.partition("*")
        return data_type

    @property
    def label_format(self) -> None:
        return None

    @property
    def expectation(self) -> str:
        return f"a binary {self.format}"

    @abstractmethod
    def unpack(self, cells: Bytes) -> Array:
        """Read some cells. The result may be a view of them, with their size and byte order."""

    @abstractmethod
    def pack(self, values: Array) -> tuple[Bytes, Mask]:
        """Return the cells of some values, and which of the values fit."""

    def unpack_into(self, cells: Bytes, values: Array) -> None:
        with np.errstate(invalid="ignore"):  # a signalling NaN is just another NaN
            values[...] = self.unpack(cells)

    def decode_all(self, cells: Bytes) -> Array:
        """Read some cells into a new array of the cell's `dtype`."""
        values = np.empty(cells.shape[:-1], self.dtype)
        self.unpack_into(cells, values)
        return values

    def decode(self, cell: bytes) -> Any:
        one_cell = np.frombuffer(cell, np.uint8).reshape(1, -1)
        return self.decode_all(one_cell).item()

    def encode_missing(self, words: tuple[str, ...]) -> bytes | None:
        return None


class Limits(NamedTuple):
    """The lowest and the highest number that a cell holds."""

    low: Any
    high: Any


@frozen
class BinaryNumber(BinaryCell):
    @property
    @abstractmethod
    def limits(self) -> Limits: ...

    @property
    def is_little_endian(self) -> bool:
        """Whether its lowest byte comes first. A VAX real is in neither of the two plain orders."""
        return self.data_type.startswith(("LSB", "PC"))

    @property
    def bit_count(self) -> int:
        return 8 * self.width

    @abstractmethod
    def decode_bit_pattern(self, pattern: int) -> Any:
        """Give the value whose bits a label states, as in 16#FF7FFFFB#."""

    def _native_dtype(self, letter: str) -> np.dtype[Any]:
        """Give NumPy's own type for these bytes. `letter` is its f, i or u."""
        order = "<" if self.is_little_endian else ">"
        return np.dtype(f"{order}{letter}{self.width}")

    def encode(self, value: Any) -> bytes:
        cells, fits = self.pack(np.array([value], self.dtype))
        if not fits.all():
            raise self._make_range_error()
        return cells.tobytes()

    def _make_range_error(self) -> ValueError:
        low, high = self.limits
        return ValueError(f"does not fit {self.format}, which holds {low} to {high}")

    def spell(self, value: Any) -> str:
        return str(value)


def as_cells(native: Array) -> Bytes:
    """View numbers of NumPy's own types as cells, by adding an axis for their bytes."""
    return np.ascontiguousarray(native)[..., None].view(np.uint8)
