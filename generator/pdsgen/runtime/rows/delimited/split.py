"""Finding the fields of delimited lines.

The `csv` module gives the text of fields but not their places, and an edit must change one field
and no other byte. So this finds the places, by the same rules: a field is quoted if a quotation
mark opens it, and within it a doubled mark stands for one. A line end always ends the row.
"""

import re
from dataclasses import dataclass
from functools import cache

import numpy as np

from ...base import Array, Bytes, Mask

_LF, _CR, _BLANK, _QUOTE = b'\n\r "'


@dataclass(frozen=True)
class Fields:
    """Offsets into some bytes. Lines that do not have the right number of fields have none."""

    line_starts: Array
    """With the end of the last line after them."""
    line_stops: Array
    """Before each line's end."""
    counts: Array
    """Of the fields of each line, without empty ones after the last that is wanted. 0 if it is
    blank.
    """
    is_whole: Mask
    starts: Array
    """For each whole line, and each field: where its text begins, within blanks and quotes."""
    stops: Array
    is_quoted: Mask


@cache
def _quoted(delimiter: str) -> re.Pattern[bytes]:
    opening = r" \t" if delimiter == " " else re.escape(delimiter)
    return re.compile(rb'(?<![^%s\r\n]) *+"(?:[^"\r\n]++|"")*+"' % opening.encode())


def split_fields(content: bytes, delimiter: str, count: int) -> Fields:
    """`content` is whole lines, of which the last need not have its end."""
    data = np.frombuffer(content + b"\n" * (not content.endswith((b"\n", b"\r"))), np.uint8)
    is_end = data == _LF if b"\n" in content or b"\r" not in content else data == _CR
    is_end[-1] = True
    ends = np.flatnonzero(is_end)
    line_starts, line_stops = np.concatenate([[0], ends + 1]), ends.copy()
    for _ in range(2):  # a file that was converted twice has CR CR LF
        line_stops -= (data[line_stops - 1] == _CR) & (line_stops > line_starts[:-1])
    is_cut = data == ord(delimiter)
    if delimiter == " ":
        is_cut |= (data == ord("\t")) | (data == _CR)
    if b'"' in content:
        for match in _quoted(delimiter).finditer(content):
            is_cut[content.index(b'"', match.start()) : match.end()] = False
    if delimiter == " ":
        edges = np.flatnonzero(np.diff(is_cut | is_end, prepend=True))
        starts, stops = edges[::2], edges[1::2]
    else:
        is_cut[line_stops] = True
        stops = np.flatnonzero(is_cut)
        starts = np.concatenate([[0], stops[:-1] + 1])
        is_regular = (
            len(stops) == count * len(ends) and (stops[count - 1 :: count] == line_stops).all()
        )
        starts[
            slice(None, None, count) if is_regular else np.searchsorted(stops, line_starts[:-1])
        ] = line_starts[:-1]
        if b" " in content:
            starts, stops = _trimmed(data, starts, stops)
    if delimiter != " " and is_regular and count > 1:
        counts, starts, stops = (
            np.full(len(ends), count),
            starts.reshape(-1, count),
            stops.reshape(-1, count),
        )
    else:
        counts, starts, stops = _by_line(line_starts, starts, stops, count)
    is_quoted = np.zeros(starts.shape, bool)
    if b'"' in content:
        is_quoted = (stops - starts > 1) & (data[starts] == _QUOTE) & (data[stops - 1] == _QUOTE)
        starts, stops = starts + is_quoted, stops - is_quoted
    return Fields(line_starts, line_stops, counts, counts == count, starts, stops, is_quoted)


def _by_line(
    line_starts: Array, starts: Array, stops: Array, count: int
) -> tuple[Array, Array, Array]:
    """How many fields each line has, and the bounds of those of the lines that have `count`."""
    first = np.searchsorted(stops, line_starts)
    counts, first = np.diff(first), first[:-1]
    filled = np.concatenate([[0], np.cumsum(stops > starts)])
    surplus = filled[first + counts] - filled[first + np.minimum(counts, count)]
    is_blank = (counts <= 1) & (filled[first + counts] == filled[first])
    counts = np.where(is_blank, 0, np.where((counts > count) & (surplus == 0), count, counts))
    chosen = first[counts == count, None] + np.arange(count)
    return counts, starts[chosen], stops[chosen]


def _trimmed(data: Bytes, starts: Array, stops: Array) -> tuple[Array, Array]:
    solid = np.flatnonzero(data != _BLANK)  # the last byte is among them
    starts = np.minimum(solid[np.searchsorted(solid, starts)], stops)
    last = solid[np.maximum(np.searchsorted(solid, stops) - 1, 0)]
    return starts, np.where(starts < stops, last + 1, stops)
