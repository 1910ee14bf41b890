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
    # Make the first and the last byte of each line end LF, so that CR LF becomes LF LF. The empty
    # field between those two lies outside every line, and so is never chosen.
    data[line_stops] = LF
    data[line_starts[1:] - 1] = LF
    if delimiter == " ":
        starts, stops = _split_at_white_space(data)
    else:
        starts, stops = _split_at_delimiter(data, delimiter)

    first_fields = np.searchsorted(starts, line_starts)
    # All the fields are in one flat array. Keep those of the whole lines, as rows by fields.
    raw_counts = np.searchsorted(starts, line_stops, side="right") - first_fields
    is_filled = stops > starts
    counts = _correct_counts(raw_counts, first_fields, is_filled, count)
    is_whole = counts == count
    chosen = first_fields[is_whole, None] + np.arange(count)
    starts = starts[chosen]
    stops = stops[chosen]

    is_quoted = (stops - starts > 1) & (data[starts] == _QUOTE) & (data[stops - 1] == _QUOTE)
    text_starts = starts + is_quoted  # True counts as 1
    text_stops = stops - is_quoted
    return Fields(line_starts, line_stops, counts, text_starts, text_stops, is_quoted)


def _find_lines(content: bytes | memoryview) -> tuple[Array, Array]:
    """Find where each line starts, and where it stops before its line end."""
    data = np.frombuffer(content, np.uint8)
    stops = find_line_ends(content).astype(np.int64, copy=False)
    starts = np.zeros_like(stops)
    starts[1:] = stops[:-1] + 1
    if len(data):
        for _ in range(2):  # a file that was converted twice ends its lines in CR CR LF
            ends_with_return = (data[stops - 1] == CR) & (stops > starts)
            stops -= ends_with_return  # True counts as 1
    return starts, stops


def _is_within_quotes(data: Bytes, opening: bytes) -> Mask:
    """Flag the quoted text that opens a field. `opening` is a pattern for what comes before it."""
    is_within = np.zeros(len(data), bool)
    if _QUOTE in data:
        for match in re.finditer(b"%s(?P<quoted>%s)" % (opening, _QUOTED_TEXT), data.data):
            is_within[match.start("quoted") : match.end("quoted")] = True
    return is_within


def _split_at_white_space(data: Bytes) -> tuple[Array, Array]:
    is_white = np.isin(data, (_BLANK, ord("\t"), CR, LF))
    field_opening = rb"(?<![^ \t\r\n])"  # at the very start, or after white space
    is_white &= ~_is_within_quotes(data, field_opening)
    # Wherever white space ends a field starts, and wherever it begins again that field stops.
    edges = np.flatnonzero(np.diff(is_white, prepend=True))
    starts = edges[::2]
    stops = edges[1::2]
    return starts, stops


def _split_at_delimiter(data: Bytes, delimiter: str) -> tuple[Array, Array]:
    is_stop = (data == ord(delimiter)) | (data == LF)
    # A field opens at the very start, or after a delimiter or LF, and then may have blanks.
    field_opening = rb"(?<![^%s\n]) *+" % re.escape(delimiter.encode())
    is_stop &= ~_is_within_quotes(data, field_opening)
    stops = np.flatnonzero(is_stop)
    starts = np.concatenate([[0], stops[:-1] + 1])
    return _without_blanks(data, starts, stops) if _BLANK in data else (starts, stops)


def _without_blanks(data: Bytes, starts: Array, stops: Array) -> tuple[Array, Array]:
    """Move each start and stop inwards, past any blanks. A field of blanks alone becomes empty."""
    non_blanks = np.flatnonzero(data != _BLANK)  # the byte at each stop is among them
    starts = non_blanks[np.searchsorted(non_blanks, starts)]
    last_non_blanks = non_blanks[np.searchsorted(non_blanks, stops) - 1]
    return starts, np.where(starts < stops, last_non_blanks + 1, stops)


def _correct_counts(raw_counts: Array, first_fields: Array, is_filled: Mask, count: int) -> Array:
    """Count each line's fields as `Fields.counts` has them.

    If 2 are wanted, then "a,b,," has 2, "a,b,,c" has 4, and a blank line has none.
    """
    # This says, for each field, how many of those before it are not empty.
    filled_before = np.concatenate([[0], np.cumsum(is_filled)])
    filled_by_line_end = filled_before[first_fields + raw_counts]
    is_blank = (raw_counts <= 1) & (filled_by_line_end == filled_before[first_fields])
    wanted = np.minimum(raw_counts, count)
    is_surplus_empty = filled_by_line_end == filled_before[first_fields + wanted]
    counts = np.where(is_surplus_empty, wanted, raw_counts)
    return np.where(is_blank, 0, counts)
