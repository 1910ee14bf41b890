"""Text in a binary row. Any byte is a character there, except for a NUL, which ends the text."""

from functools import cached_property
from typing import Any

import numpy as np

from ...base import Array, Bytes, Mask, frozen
from ..kinds import TEXT, TextCell
from .cell import BinaryCell

_BLANK = np.uint8(ord(" "))


@frozen
class BinaryText(BinaryCell):
    kind = TEXT

    @property
    def letter(self) -> str:
        return "A"

    @cached_property
    def dtype(self) -> np.dtype[Any]:
        return np.dtype(f"U{self.width}")

    @cached_property
    def as_spelled(self) -> TextCell:
        """The ordinary text cell of this width. Binary text is written just as that is."""
        return TextCell(f"A{self.width}", self.width)

    def unpack(self, cells: Bytes) -> Array:
        # What follows a NUL is padding, or was left in the instrument's buffer by an earlier text.
        has_ended = np.logical_or.accumulate(cells == 0, axis=-1)
        # NumPy holds each character of a text as a number of 32 bits.
        characters = np.where(has_ended, _BLANK, cells).astype(np.uint32, order="C")
        return np.strings.strip(characters.view(self.dtype)[..., 0], " ")

    def pack(self, values: Array) -> tuple[Bytes, Mask]:
        padded = np.strings.ljust(values, self.width) if values.size else values
        characters = padded.astype(self.dtype)[:, None].view(np.uint32)
        is_printable = ((characters >= ord(" ")) & (characters <= ord("~"))).all(axis=1)
        fits = np.strings.str_len(values) <= self.width
        is_stripped = np.strings.strip(values) == values
        return characters.astype(np.uint8), is_printable & fits & is_stripped

    def encode(self, value: Any) -> bytes:
        text = self.spell(value)
        if len(text) > self.width:
            raise ValueError(f"needs {len(text)} bytes, and {self.format} has {self.width}")
        return self.as_spelled.justify(text)

    def spell(self, value: Any) -> str:
        return self.as_spelled.spell(value)
