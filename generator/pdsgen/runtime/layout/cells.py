"""A cell is one value in some bytes. Its `decode` and `encode` define what is right.

They take one cell at a time. The faster code in `rows/` must give the same results, and hands any
cell that it is not sure of to them. Each kind of value has its subclass in `kinds/`, and binary
cells have theirs in `binary/`.
"""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any, ClassVar, Literal, Self

import numpy as np

from ..base import Array, Bytes, Mask, frozen
from .given import GivenValues

Exponent = Literal["c", "c-upper", "fortran"]
"""How a real's exponent is written: as 1.234e+01, 1.234E+01 or 0.123E+02."""

QUOTE_BYTES = len('""')


class Kind(str, ABC):
    """A kind of value. It is equal to its name in the spec language, such as "integer"."""

    noun: ClassVar[str]
    """What a message calls one such value."""
    is_number: ClassVar[bool] = False
    """Whether such values can have a scale and a range, and be converted to another unit."""

    @abstractmethod
    def convert(self, given: GivenValues, dtype: np.dtype[Any]) -> Array:
        """Give a user's values a column's type. Raises ValueError rather than change one."""


@frozen
class Cell(ABC):
    """How one value is stored in a fixed number of bytes."""

    kind: ClassVar[Kind]

    format: str
    width: int
    decimals: int = 0
    """The digits after the point. For an integer, it is the fewest digits that are written."""
    loose: bool = False
    """Whether any spelling of the kind is read, rather than the format's alone."""
    quoted: bool = False
    exponent: Exponent = "c"

    @property
    def letter(self) -> str:
        """The first letter of its format, or of the nearest text format: A, I, F, E, D or Y."""
        return self.format[0]

    @property
    def room(self) -> int:
        """The bytes that are left for the value within its quotation marks."""
        return self.width - QUOTE_BYTES if self.quoted else self.width

    @property
    @abstractmethod
    def dtype(self) -> np.dtype[Any]:
        """The NumPy type that holds its values."""

    @property
    @abstractmethod
    def data_type(self) -> str:
        """Its DATA_TYPE in a PDS3 label."""

    @property
    def label_format(self) -> str | None:
        """Its FORMAT in a PDS3 label, if it has one."""
        return self.format

    @property
    @abstractmethod
    def expectation(self) -> str:
        """What a cell should hold, in the words of a message."""

    @cached_property
    def own_bits(self) -> Bytes:
        """The bits of its bytes that are its own. Bit columns share their bytes with others."""
        return np.full(self.width, 0xFF, np.uint8)

    def shifted(self, bits: int) -> Self:
        """Give the cell that lies so many bits further on. Only that of a bit column can move."""
        return self

    @abstractmethod
    def decode(self, cell: bytes) -> Any:
        """Return the value, or an `Instant` for a time. Raises ValueError, with any cause."""

    def decode_value(self, cell: bytes) -> Any:
        """Return the value as an array holds it, which for a time hides any leap second."""
        return self.decode(cell)

    def loses_digits(self, cell: bytes) -> bool:
        """Say whether the bytes spell an integer that is too long for the value to keep."""
        return False

    @abstractmethod
    def encode(self, value: Any) -> bytes:
        """Store a value in the full width. Raises ValueError, saying why it does not fit."""

    @abstractmethod
    def encode_missing(self, words: tuple[str, ...]) -> bytes | None:
        """Store a missing value without using a fill, or return None if the cell has no way to.

        `words` are the column's words for a missing value, such as N/A.
        """

    @abstractmethod
    def spell(self, value: Any) -> str:
        """Spell a value without padding."""

    def show(self, cell: bytes) -> str:
        """Show the value that some bytes hold, in a message."""
        return self.spell(self.decode_value(cell))


@frozen
class SpelledCell(Cell):
    """A cell whose value is spelled out in ASCII."""

    @classmethod
    @abstractmethod
    def measure_format(cls, format: str) -> FormatSize | None:
        """Read a format, or return None if it is of another kind. Raises ValueError if unfit."""

    @property
    @abstractmethod
    def _grammar(self) -> re.Pattern[bytes]:
        """What a cell may hold, with its blanks and without its quotation marks."""

    @abstractmethod
    def _value_of(self, match: re.Match[bytes]) -> Any:
        """Convert a cell that the grammar has matched."""

    def follows_format(self, cell: bytes) -> bool:
        """Say whether a cell matches the grammar, so that any other digits in it would too.

        In F8.2, "12.50" does. A lone "0" is read, but does not, because "7" would be refused.
        """
        return bool(self._grammar.fullmatch(cell))

    def decode(self, cell: bytes) -> Any:
        text = _unquote(cell) if self.quoted else cell
        if match := self._grammar.fullmatch(text):
            return self._value_of(match)
        return self._decode_irregular(text)

    def _decode_irregular(self, text: bytes) -> Any:
        """Deal with a cell that the grammar does not match. Most kinds just refuse it."""
        if not text.strip():
            raise ValueError("the cell is blank")
        raise ValueError("")  # the finding says what was expected, and there is no more to add

    def encode(self, value: Any) -> bytes:
        text = self.spell(value)
        if len(text) > self.room:
            raise ValueError(f"needs {len(text)} bytes, and {self.format} has {self.room}")
        return self.justify(text)

    def encode_missing(self, words: tuple[str, ...]) -> bytes | None:
        for word in words:
            if len(word) <= self.room:
                return self.justify(word)
        return None

    def justify(self, text: str) -> bytes:
        """Pad some text to the full width, with any quotation marks."""
        padded = self._pad(text)
        return (f'"{padded}"' if self.quoted else padded).encode("ascii")

    def _pad(self, text: str) -> str:
        return text.rjust(self.room)

    def show(self, cell: bytes) -> str:
        return cell.decode().strip()

    def may_print_as(self, values: Array, fill: Any) -> Mask:
        """Flag the values that might be written just as the fill is. It may flag a few more."""
        return np.asarray(values == fill)


@frozen
class FormatSize:
    """What a format such as F8.2 says of its cells."""

    width: int
    decimals: int = 0


def _unquote(cell: bytes) -> bytes:
    text = cell.strip(b" ")
    is_quoted = len(text) >= QUOTE_BYTES and text.startswith(b'"') and text.endswith(b'"')
    if not is_quoted:
        raise ValueError("")  # the finding says what was expected
    return text[1:-1]
