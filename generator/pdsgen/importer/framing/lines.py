"""The lines of a text file, held as offsets, since millions of `bytes` objects would be slow."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import pairwise

import numpy as np

from ...runtime.base import FILLER, Array, Bytes, Mask
from ...runtime.rows import LINE_END, map_in_threads
from ..offsets import choose_offset_type

_BLOCK_BYTES = 500_000
"""So much text is worked on at once, which keeps temporary arrays in the processor's cache."""


@dataclass(frozen=True)
class Lines:
    """Some of the lines of `content`, in order and without their line ends."""

    content: bytes
    starts: Array
    stops: Array

    def __len__(self) -> int:
        return len(self.starts)

    def __iter__(self) -> Iterator[bytes]:
        for start, stop in zip(self.starts, self.stops, strict=True):
            yield self.content[start:stop]

    def __getitem__(self, chosen: slice | Array) -> Lines:
        return Lines(self.content, self.starts[chosen], self.stops[chosen])

    @property
    def data(self) -> Bytes:
        """The whole of `content`, as an array."""
        return np.frombuffer(self.content, np.uint8)

    @cached_property
    def lengths(self) -> Array:
        return np.asarray(self.stops - self.starts)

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
        first_bytes = self.data.take(self.starts, mode="clip")
        doubtful = np.flatnonzero(~is_blank & is_padding[first_bytes])
        for places in (self.stops - 1, self.starts + self.lengths // 2):
            doubtful = doubtful[is_padding[self.data[places[doubtful]]]]
        is_blank[doubtful] = [not line.strip(padding) for line in self[doubtful]]
        return is_blank

    def as_matrix(self, width: int) -> Bytes:
        """Copy the lines, which all have `width` bytes, into an array with a row for each."""
        windows = np.lib.stride_tricks.sliding_window_view(self.data, width)
        return np.ascontiguousarray(windows[self.starts])


def find_lines(content: bytes) -> Lines:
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


def _cut_into_blocks(content: bytes) -> list[slice]:
    """Cut the content so that no cut falls within a line end."""
    cuts = [0]
    for cut in range(_BLOCK_BYTES, len(content), _BLOCK_BYTES):
        line_end = LINE_END.match(content, cut)
        cuts.append(line_end.end() if line_end else cut)
    return [slice(start, stop) for start, stop in pairwise([*cuts, len(content)])]


def _find_line_ends(content: bytes, block: slice) -> tuple[Array, Array]:
    """Find where each line end starts and stops. It is LF, CR LF, CR CR LF, or else a lone CR."""
    data = np.frombuffer(content, np.uint8)[block]
    is_return = data == ord("\r")
    is_feed = data == ord("\n")

    # A CR is joined to the next byte if it leads up to a LF.
    joins_next = np.zeros(len(data), bool)
    joins_next[:-1] = is_return[:-1] & is_feed[1:]  # the CR of CR LF
    joins_next[:-1] |= is_return[:-1] & joins_next[1:]  # the first CR of CR CR LF
    joins_previous = np.roll(joins_next, 1)

    is_line_end = is_return | is_feed
    starts = block.start + np.flatnonzero(is_line_end & ~joins_previous)
    stops = block.start + np.flatnonzero(is_line_end & ~joins_next) + 1
    dtype = choose_offset_type(len(content))
    return starts.astype(dtype), stops.astype(dtype)
