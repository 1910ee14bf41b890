"""The cells of one column, and the questions that import asks of all of them at once.

A column of a million cells has only a few shapes, such as " -11.11" for " -40.25", so import
judges the shapes and looks at single cells only where their digits matter.
"""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from ...runtime.base import Array, Mask, frozen
from ...runtime.layout import TIME, Cell
from ...runtime.rows import count_alike, cut_into_parts, decode_fields, map_in_threads, shape_of

Shapes = Counter[bytes]
"""How many cells have each shape, in the order in which the shapes first occur."""

_WORKING_BYTES_PER_CELL = 16  # for its offsets, and its count or its value
_TO_LARGEST = bytes.maketrans(b"01-", b"99+")
"""Turns a shape into the largest number that is spelled like it."""
_PLAIN_NUMBER = re.compile(rb" *[-+]?(?:\d+\.?\d*|\.\d+) *")


@frozen
class Cells:
    """A column's cells in `content`: the first item of every row, then the second, and so on."""

    content: memoryview
    starts: Array
    stops: Array
    width: int
    """The column's width. A shorter delimited field counts as having blanks before it."""
    only_shape: bytes | None = None
    """The shape of every cell, if it is already known that they have the same."""

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, chosen: slice | Array) -> Cells:
        return replace(self, starts=self.starts[chosen], stops=self.stops[chosen])

    def text_at(self, index: int) -> bytes:
        return bytes(self.content[self.starts[index] : self.stops[index]])

    @cached_property
    def shapes(self) -> Shapes:
        if self.only_shape is not None and len(self):
            return Shapes({self.only_shape: len(self)})
        shapes = Shapes()
        for counts in map_in_threads(partial(_count_texts, by_shape=True), self._cut_into_parts()):
            for example, count in counts.items():
                shapes[shape_of(example)] += count
        return shapes

    def find_distinct_texts(self) -> set[bytes]:
        return self._collect_texts(partial(_count_texts, by_shape=False))

    def find_text(self, text: bytes) -> Mask:
        """Flag the cells that are exactly this text."""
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
        """Say whether some cell is this text, which has the column's full width."""
        wanted_shape = shape_of(text)
        for shape in self.shapes:
            if shape.rjust(self.width) == wanted_shape:
                lacking_blanks = self.width - len(shape)  # as a delimited field may
                if self.find_text(text[lacking_blanks:]).any():
                    return True
        return False

    def without_words(self, words: Collection[bytes]) -> Cells:
        """Leave out the cells that hold one of the words, within any blanks and quotes."""
        is_word = np.zeros(len(self), bool)
        for word in words:
            word_shape = shape_of(word)
            for shape in self.shapes:
                if _strip_padding(shape) == word_shape:
                    is_word |= self.find_text(shape.replace(word_shape, word, 1))
        return self[~is_word] if is_word.any() else self

    def find_refused_texts(self, cell: Cell) -> set[bytes]:
        """Find the distinct texts that a format for numbers or times does not read."""
        # A shape with no digits, such as UNK, is the very text of its cells.
        words = {shape for shape in self.shapes if not _has_digits(shape)}
        shapes_with_digits = self.shapes.keys() - words
        if all(_reads_any_digits(cell, shape) for shape in shapes_with_digits):
            suspects = words
        else:
            suspects = self._collect_texts(partial(_find_unsure, cell=cell))
        return {text for text in suspects if not can_read(cell, text)}

    def find_texts_near(self, value: float, cell: Cell, tolerance: float) -> list[bytes]:
        """Find, in order, the distinct texts that are near a value or cannot be read in bulk."""

        def find_near(part: Cells) -> set[bytes]:
            values, unsure = decode_fields(cell, part.content, part.starts, part.stops)
            with np.errstate(all="ignore"):
                is_near = np.isclose(values, value, rtol=tolerance)
            is_near[unsure] = True
            return part[is_near].find_distinct_texts()

        return sorted(self._collect_texts(find_near), key=lambda text: text.rjust(self.width))

    def may_spell(self, number: float, tolerance: float) -> bool:
        """Say whether the shapes allow for a cell that is this number, within a share of it."""
        if not math.isfinite(number):
            return True
        slack = abs(number) * tolerance
        for shape in filter(_has_digits, self.shapes):
            least, greatest = _find_bounds(shape)
            if least - slack <= number <= greatest + slack:
                return True
        return False

    def decode_numbers(self, cell: Cell) -> Array:
        """Decode the cells that are numbers. Their order is not kept, nor how often each occurs."""
        parts = map_in_threads(partial(_decode_numbers, cell=cell), self._cut_into_parts())
        return np.concatenate(parts)

    def _collect_texts(self, search: Callable[[Cells], Iterable[bytes]]) -> set[bytes]:
        """Search the cells a part at a time, and unite the results."""
        texts: set[bytes] = set()
        for part_texts in map_in_threads(search, self._cut_into_parts()):
            texts.update(part_texts)
        return texts

    def _cut_into_parts(self) -> list[Cells]:
        return [self[part] for part in cut_into_parts(len(self), _WORKING_BYTES_PER_CELL)]


def _count_texts(cells: Cells, by_shape: bool) -> dict[bytes, int]:
    """Count the cells that have the same shape, or else the same text, under the first of them."""
    counts = count_alike(cells.content, cells.starts, cells.stops, by_shape)
    firsts = np.flatnonzero(counts > 0).tolist()
    return {cells.text_at(index): int(counts[index]) for index in firsts}


def _find_unsure(cells: Cells, cell: Cell) -> set[bytes]:
    """Find the distinct texts that are not read in bulk."""
    _, unsure = decode_fields(cell, cells.content, cells.starts, cells.stops)
    return cells[unsure].find_distinct_texts()


def _decode_numbers(cells: Cells, cell: Cell) -> Array:
    values, unsure = decode_fields(cell, cells.content, cells.starts, cells.stops)
    settled = []
    for text in cells[unsure].find_distinct_texts():
        with suppress(ValueError):  # it is a word, such as N/A
            settled.append(cell.decode_value(text))
    return np.concatenate([np.delete(values, unsure), np.array(settled, values.dtype)])


def _find_bounds(shape: bytes) -> tuple[float, float]:
    """Find two numbers between which all of a shape lie: -99.9 and -10.0 for "-11.1"."""
    if not _PLAIN_NUMBER.fullmatch(shape):
        return -math.inf, math.inf
    before, first_digit, rest = re.split(rb"(\d)", shape, maxsplit=1)
    nearest_to_zero = float(before + first_digit + rest.replace(b"1", b"0"))
    farthest = float(shape.replace(b"1", b"9"))
    return min(nearest_to_zero, farthest), max(nearest_to_zero, farthest)


def can_read(cell: Cell, text: bytes) -> bool:
    try:
        cell.decode(text)
    except ValueError:
        return False
    return True


def _has_digits(shape: bytes) -> bool:
    return b"0" in shape or b"1" in shape  # a shape spells every digit as one of these


def _reads_any_digits(cell: Cell, shape: bytes) -> bool:
    """Say whether all cells of a shape are read. A number may be too large, or a time not exist."""
    return cell.kind != TIME and can_read(cell, shape.translate(_TO_LARGEST))


def _strip_padding(text: bytes) -> bytes:
    """Strip blanks and quotation marks, and the NUL bytes that pad text in a binary table."""
    return text.rstrip(b"\0").strip(b' "').rstrip(b"\0")
