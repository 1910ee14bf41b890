"""Finds the fields of delimited lines with NumPy, as `lines.c` does for one line."""

import re

import numpy as np

from ...base import Array, Bytes, Mask
from .fields import CR, LF, Fields, find_line_ends

_BLANK = ord(" ")
_QUOTE = ord('"')
_QUOTED_TEXT = rb'"(?:[^"\r\n]++|"")*+"'


def split_fields(content: bytes | memoryview, delimiter: str, count: int) -> Fields:
    """Find the fields of whole lines, of which the last need not have its end."""
    line_starts, line_stops = _find_lines(content)
    # With one more byte, every field has a byte at its stop, even the last.
    data = np.frombuffer(bytes(content) + b"\n", np.uint8).copy()
    # Whatever ends a line, it now begins and ends with LF. A field within it lies in no line.
    data[line_stops] = LF
    data[line_starts[1:] - 1] = LF
    if delimiter == " ":
        starts, stops = _split_at_white_space(data)
    else:
        starts, stops = _split_at_delimiter(data, delimiter)

    first_fields = np.searchsorted(starts, line_starts)
    found = np.searchsorted(starts, line_stops, side="right") - first_fields
    counts = _without_empty_surplus(found, first_fields, stops > starts, count)
    chosen = first_fields[counts == count, None] + np.arange(count)
    starts, stops = starts[chosen], stops[chosen]
    is_quoted = (stops - starts > 1) & (data[starts] == _QUOTE) & (data[stops - 1] == _QUOTE)
    return Fields(line_starts, line_stops, counts, starts + is_quoted, stops - is_quoted, is_quoted)


def _find_lines(content: bytes | memoryview) -> tuple[Array, Array]:
    """Find where each line starts, and where it stops before its line end."""
    data = np.frombuffer(content, np.uint8)
    stops = find_line_ends(content).astype(np.int64, copy=False)
    starts = np.zeros_like(stops)
    starts[1:] = stops[:-1] + 1
    if len(data):
        for _ in range(2):  # a file that was converted twice ends its lines in CR CR LF
            stops -= (data[stops - 1] == CR) & (stops > starts)
    return starts, stops


def _is_within_quotes(data: Bytes, opening: bytes) -> Mask:
    """Flag the quoted text that opens a field. `opening` is a pattern for what comes before it."""
    is_within = np.zeros(len(data), bool)
    if _QUOTE in data:
        for match in re.finditer(b"%s(%s)" % (opening, _QUOTED_TEXT), data.data):
            is_within[match.start(1) : match.end(1)] = True
    return is_within


def _split_at_white_space(data: Bytes) -> tuple[Array, Array]:
    is_white = np.isin(data, (_BLANK, ord("\t"), CR, LF))
    is_white &= ~_is_within_quotes(data, rb"(?<![^ \t\r\n])")
    edges = np.flatnonzero(np.diff(is_white, prepend=True))
    return edges[::2], edges[1::2]


def _split_at_delimiter(data: Bytes, delimiter: str) -> tuple[Array, Array]:
    is_stop = (data == ord(delimiter)) | (data == LF)
    is_stop &= ~_is_within_quotes(data, rb"(?<![^%s\n]) *+" % re.escape(delimiter.encode()))
    stops = np.flatnonzero(is_stop)
    starts = np.concatenate([[0], stops[:-1] + 1])
    return _without_blanks(data, starts, stops) if _BLANK in data else (starts, stops)


def _without_blanks(data: Bytes, starts: Array, stops: Array) -> tuple[Array, Array]:
    solid = np.flatnonzero(data != _BLANK)  # the byte at each stop is among them
    starts = solid[np.searchsorted(solid, starts)]
    last_solid = solid[np.searchsorted(solid, stops) - 1]
    return starts, np.where(starts < stops, last_solid + 1, stops)


def _without_empty_surplus(found: Array, first_fields: Array, is_filled: Mask, count: int) -> Array:
    """Correct the number of fields `found` in each line, as `Fields.counts` has it."""
    filled_before = np.concatenate([[0], np.cumsum(is_filled)])
    filled_by_line_end = filled_before[first_fields + found]
    is_blank = (found <= 1) & (filled_by_line_end == filled_before[first_fields])
    wanted = np.minimum(found, count)
    is_surplus_empty = filled_by_line_end == filled_before[first_fields + wanted]
    counts = np.where(is_surplus_empty, wanted, found)
    return np.where(is_blank, 0, counts)
