"""The cells of one column, and the questions that import asks of all of them at once.

A column of a million cells has only a few shapes, such as " -11.11" for " -40.25", so import
judges the shapes and looks at single cells only where their digits matter.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from ..runtime.base import Array, Mask
from ..runtime.layout import Cell
from ..runtime.rows import count_alike, decode_fields, map_in_threads, shape_of
from .offsets import slices_of

Shapes = Counter[bytes]
"""How many cells have each shape, in the order in which the shapes first occur."""

_BLOCK_CELLS = 32_768
_TO_LARGEST = bytes.maketrans(b"01-", b"99+")
"""Turns a shape into the largest number that is spelled like it."""


@dataclass(frozen=True)
class Cells:
    """Stretches of `content`: the first item of every row, then the second item, and so on."""

    content: memoryview
    starts: Array
    stops: Array
    width: int
    """The column's. A delimited field that is shorter counts as having blanks before it."""

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, chosen: slice | Array) -> Cells:
        return replace(self, starts=self.starts[chosen], stops=self.stops[chosen])

    def text_at(self, index: int) -> bytes:
        return bytes(self.content[self.starts[index] : self.stops[index]])

    @cached_property
    def shapes(self) -> Shapes:
        shapes = Shapes()
        for counts in map_in_threads(partial(_count_texts, by_shape=True), self._blocks()):
            for example, count in counts.items():
                shapes[shape_of(example)] += count
        return shapes

    def distinct_texts(self) -> set[bytes]:
        return set().union(*map_in_threads(partial(_count_texts, by_shape=False), self._blocks()))

    def find_text(self, text: bytes) -> Mask:
        """Which cells are exactly this text."""
        data = np.frombuffer(self.content, np.uint8)
        matches = np.flatnonzero(self.stops - self.starts == len(text))
        for place in reversed(range(len(text))):  # numbers differ most at their ends
            matches = matches[data[self.starts[matches] + place] == text[place]]
            if not len(matches):
                break
        is_match = np.zeros(len(self), bool)
        is_match[matches] = True
        return is_match

    def has_text(self, text: bytes) -> bool:
        """Whether some cell is this text, which has the column's full width."""
        wanted = shape_of(text)
        sizes = [len(shape) for shape in self.shapes if shape.rjust(self.width) == wanted]
        return any(self.find_text(text[self.width - size :]).any() for size in sizes)

    def without_words(self, words: Collection[bytes]) -> Cells:
        """Leave out the cells that hold one of the words, within any blanks and quotes."""
        is_word = np.zeros(len(self), bool)
        for word in words:
            word_shape = shape_of(word)
            for shape in self.shapes:
                if _strip_padding(shape) == word_shape:
                    is_word |= self.find_text(shape.replace(word_shape, word, 1))
        return self[~is_word] if is_word.any() else self

    def refused_texts(self, cell: Cell) -> set[bytes]:
        """The distinct texts that a format for numbers or times does not read."""
        # A shape with no digits, such as UNK, is the very text of its cells.
        texts = {shape for shape in self.shapes if b"0" not in shape and b"1" not in shape}
        if not all(_reads_any_digits(cell, shape) for shape in self.shapes.keys() - texts):
            texts = set().union(*map_in_threads(partial(_find_unsure, cell=cell), self._blocks()))
        return {text for text in texts if not can_read(cell, text)}

    def texts_that_may_be(self, value: float, cell: Cell, tolerance: float) -> list[bytes]:
        """In order, the distinct texts that are near a value or cannot be read in bulk."""

        def find_near(block: Cells) -> set[bytes]:
            values, unsure = decode_fields(cell, block.content, block.starts, block.stops)
            with np.errstate(all="ignore"):
                is_near = np.isclose(values, value, rtol=tolerance)
            is_near[unsure] = True
            return block[is_near].distinct_texts()

        texts = set[bytes]().union(*map_in_threads(find_near, self._blocks()))
        return sorted(texts, key=lambda text: text.rjust(self.width))

    def _blocks(self) -> list[Cells]:
        return [self[block] for block in slices_of(len(self), _BLOCK_CELLS)]


def _count_texts(cells: Cells, by_shape: bool) -> dict[bytes, int]:
    """The first cell of each shape, or else of each text, with the number that are like it."""
    counts = count_alike(cells.content, cells.starts, cells.stops, by_shape)
    return {cells.text_at(index): int(counts[index]) for index in np.flatnonzero(counts).tolist()}


def _find_unsure(cells: Cells, cell: Cell) -> set[bytes]:
    """The distinct texts that are not read in bulk."""
    _, unsure = decode_fields(cell, cells.content, cells.starts, cells.stops)
    return cells[unsure].distinct_texts()


def can_read(cell: Cell, text: bytes) -> bool:
    try:
        cell.decode(text)
    except ValueError:
        return False
    return True


def _reads_any_digits(cell: Cell, shape: bytes) -> bool:
    """Whether every cell of a shape is read. A number may be too large, and a time not exist."""
    return cell.kind != "time" and can_read(cell, shape.translate(_TO_LARGEST))


def _strip_padding(text: bytes) -> bytes:
    """Text in a binary table may be padded with NUL bytes."""
    return text.rstrip(b"\0").strip(b' "').rstrip(b"\0")
