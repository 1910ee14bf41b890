"""Text, and its format: A8."""

import re
from functools import cached_property
from typing import Any

import numpy as np

from ...base import ANY_LENGTH_TEXT, Array, frozen, guess_charset
from ..cells import FormatSize, Kind, SpelledCell
from ..given import GivenValues

_FORMAT = re.compile(r"A(?P<width>[1-9]\d{0,5})")
_WITHOUT_CONTROL_CHARACTERS = re.compile(rb"[^\x00-\x08\n-\x1f\x7f]*")  # a tab is allowed


class _Text(Kind):
    noun = "text"

    def convert(self, given: GivenValues, dtype: np.dtype[Any]) -> Array:
        """Check that the values are text. They keep their own lengths, and are padded later."""
        values = given.values
        if given.absent is not None:
            # Text cannot be missing. The message shows None, and not what lies under the mask.
            nones = GivenValues(np.full(values.shape, None))
            nones.refuse(given.absent, self.noun)
        if values.dtype.kind == "U" or values.dtype == ANY_LENGTH_TEXT:
            return values
        if values.dtype.kind != "T":  # "T" is text of any length, whatever its options
            given.refuse(np.ones(values.shape, bool), self.noun)
        return np.array(values.tolist(), str).reshape(values.shape)


TEXT = _Text("text")


@frozen
class TextCell(SpelledCell):
    kind = TEXT

    @classmethod
    def measure_format(cls, format: str) -> FormatSize | None:
        match = _FORMAT.fullmatch(format)
        return FormatSize(int(match["width"])) if match else None

    @cached_property
    def dtype(self) -> np.dtype[Any]:
        return np.dtype(f"U{self.room}")

    @property
    def data_type(self) -> str:
        return "CHARACTER"

    @property
    def expectation(self) -> str:
        return "quoted text" if self.quoted else "printable text"

    @property
    def _grammar(self) -> re.Pattern[bytes]:
        return _WITHOUT_CONTROL_CHARACTERS

    def _value_of(self, match: re.Match[bytes]) -> str:
        return match[0].strip(b" \t").decode(guess_charset(match[0]))

    def spell(self, value: Any) -> str:
        if not (value.isascii() and value.isprintable()):
            raise ValueError("is not printable ASCII")
        if value != value.strip():
            raise ValueError("begins or ends with a blank, which a read would drop")
        return str(value)

    def _pad(self, text: str) -> str:
        return text.ljust(self.room)
