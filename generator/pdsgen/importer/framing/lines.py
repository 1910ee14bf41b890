"""The lines of a text file, held as offsets, since millions of `bytes` objects would be slow."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property, partial
from itertools import pairwise

import numpy as np

from ...runtime.base import FILLER, Array, Bytes, Mask, frozen
from ...runtime.rows import LINE_END, cut_into_parts, map_in_threads
from ..offsets import choose_offset_type

_BLOCK_BYTES = 500_000
"""So much text is worked on at once, which keeps temporary arrays in the processor's cache."""


@frozen
class Lines:
    """Some of the lines of `content`, in order and without their line ends."""

    content: bytes | memoryview
    starts: Array
    stops: Array

    def __len__(self) -> int:
        return len(self.starts)

    def __iter__(self) -> Iterator[bytes]:
        for start, stop in zip(self.starts, self.stops, strict=True):
            yield bytes(self.content[start:stop])

    def __getitem__(self, chosen: slice | Array) -> Lines:
        return Lines(self.content, self.starts[chosen], self.stops[chosen])

    def where(self, is_chosen: Mask) -> Lines:
        """Choose lines by their flags. One unbroken run of them, as is usual, needs no copy."""
        first = int(is_chosen.argmax()) if len(self) else 0
        run = slice(first, first + np.count_nonzero(is_chosen))
        return self[run] if is_chosen[run].all() else self[is_chosen]

    @property
    def data(self) -> Bytes:
        """The whole of `content`, as an array."""
        return np.frombuffer(self.content, np.uint8)

    @cached_property
    def lengths(self) -> Array:
        return np.asarray(self.stops - self.starts)

    @cached_property
    def _first_bytes(self) -> Bytes:
        """The first byte of each line. That of an empty line means nothing."""
        parts = [self.data.take(self.starts[block], mode="clip") for block in self.blocks()]
        return np.concatenate(parts)

    def blocks(self) -> list[slice]:
        """Cut the lines into runs that each have about a block of text."""
        block_starts = np.arange(0, len(self.content) + 1, _BLOCK_BYTES, dtype=self.starts.dtype)
        first_lines = np.searchsorted(self.starts, block_starts).tolist()
        edges = sorted({*first_lines, len(self)})
        return [slice(first, stop) for first, stop in pairwise(edges)]

    def find_blank(self, padding: bytes = FILLER) -> Mask:
        """Flag the lines that hold nothing but blanks and padding."""
        is_blank: Mask = self.lengths == 0
        if is_blank.all():
            return is_blank
        # Nearly every other line is ruled out by its first, middle or last byte.
        is_padding = np.zeros(256, bool)
        is_padding[list(padding)] = True
        doubtful = np.flatnonzero(~is_blank & (self._first_bytes <= max(padding)))
        doubtful = doubtful[is_padding.take(self._first_bytes[doubtful])]
        last_places = self.stops[doubtful] - 1
        doubtful = doubtful[is_padding.take(self.data.take(last_places))]
        middle_places = self.starts[doubtful] + self.lengths[doubtful] // 2
        doubtful = doubtful[is_padding.take(self.data.take(middle_places))]
        is_blank[doubtful] = [not line.strip(padding) for line in self[doubtful]]
        return is_blank

    def as_matrix(self, width: int) -> Bytes:
        """Give the lines, which all have `width` bytes, as an array with a row for each."""
        windows = np.lib.stride_tricks.sliding_window_view(self.data, width)
        steps = np.diff(self.starts)
        if len(steps) and steps.min() == steps.max():  # evenly spaced lines need no copy
            return windows[self.starts[0] : self.starts[-1] + 1 : steps[0]]
        return np.ascontiguousarray(windows[self.starts])


def find_even_lines(content: memoryview) -> Lines | None:
    """Do as `find_lines` does but sooner, if all lines have one length and no control bytes."""
    first_end = LINE_END.search(content[:_BLOCK_BYTES])
    if first_end is None or len(content) % first_end.end():
        return None
    width, step = first_end.span()
    rows = np.frombuffer(content, np.uint8).reshape(-1, step)

    def is_even(part: slice) -> bool:
        block = rows[part]
        if np.count_nonzero(block < ord(" ")) != len(block) * (step - width):
            return False
        return all((block[:, place] == rows[0, place]).all() for place in range(width, step))

    if not all(map_in_threads(is_even, cut_into_parts(len(rows), step))):
        return None
    starts = np.arange(len(rows) + 1, dtype=choose_offset_type(len(content))) * step
    stops = np.append(starts[:-1] + width, starts[-1:])
    return Lines(content, starts, stops)


def find_lines(content: bytes | memoryview) -> Lines:
    """Find the lines that `LINE_END.split` would give. What follows the last line end is one too.

    The reader's `find_line_ends` will not do here. It takes either LF or a lone CR for the line
    end of the whole content, whereas a fixed-width table may have both.
    """
    ends = map_in_threads(partial(_find_line_ends, content), _cut_into_blocks(content))
    end_starts, end_stops = zip(*ends, strict=True)
    dtype = choose_offset_type(len(content))
    starts = np.concatenate([[0], *end_stops], dtype=dtype)
    stops = np.concatenate([*end_starts, [len(content)]], dtype=dtype)
    return Lines(content, starts, stops)


def _cut_into_blocks(content: bytes | memoryview) -> list[slice]:
    """Cut the content so that no cut falls within a line end."""
    cuts = [0]
    for cut in range(_BLOCK_BYTES, len(content), _BLOCK_BYTES):
        line_end = LINE_END.match(content, cut)
        cuts.append(line_end.end() if line_end else cut)
    return [slice(start, stop) for start, stop in pairwise([*cuts, len(content)])]


def _find_line_ends(content: bytes | memoryview, block: slice) -> tuple[Array, Array]:
    """Find where each line end starts and stops. It is LF, CR LF, CR CR LF, or else a lone CR."""
    data = np.frombuffer(content, np.uint8)[block]
    is_return = data == ord("\r")
    is_feed = data == ord("\n")
    dtype = choose_offset_type(len(content))

    # Nearly always every line end is LF, or every one is CR LF.
    feeds = np.flatnonzero(is_feed).astype(dtype) + block.start
    return_count = np.count_nonzero(is_return)
    if return_count == 0:
        return feeds, feeds + 1
    if return_count == len(feeds) == np.count_nonzero(is_return[:-1] & is_feed[1:]):
        return feeds - 1, feeds + 1

    # A CR is joined to the next byte if it leads up to a LF.
    joins_next = np.zeros(len(data), bool)
    joins_next[:-1] = is_return[:-1] & is_feed[1:]  # the CR of CR LF
    joins_next[:-1] |= is_return[:-1] & joins_next[1:]  # the first CR of CR CR LF
    joins_previous = np.roll(joins_next, 1)

    is_line_end = is_return | is_feed
    starts = block.start + np.flatnonzero(is_line_end & ~joins_previous)
    stops = block.start + np.flatnonzero(is_line_end & ~joins_next) + 1
    return starts.astype(dtype), stops.astype(dtype)
