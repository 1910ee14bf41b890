"""Narrows columns to which the label gives too much: a line end, punctuation, or a neighbour."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ...runtime.layout import TEXT
from .fixed_rows import FixedRows
from .places import IS_SEPARATOR, ColumnPlace

_VARYING_BYTE = np.uint8(ord("x"))
_PUNCTUATION = b",\t\r\n"
_QUOTE = b'"'
_NUL = b"\0"
_FINAL_LINE_END = re.compile(rb"[\r\n]+$")


def trim_places(places: Sequence[ColumnPlace], rows: FixedRows) -> list[ColumnPlace]:
    """Narrow each place, so that it has no line end, punctuation or byte of a neighbour.

    Raises ValueError if a column lies outside the row, or two of them collide.
    """
    within_row = [_end_within_row(place, rows.width) for place in places]
    trimmed = [_trim_punctuation(place, rows) for place in within_row]
    return _part_neighbours(trimmed, rows)


def _end_within_row(place: ColumnPlace, row_width: int) -> ColumnPlace:
    """Cut a place off at the row's end, since a label may count the line end in a column."""
    excess = max(place.end - row_width, 0)
    if excess >= place.width:
        raise ValueError(
            f"the column {place.name} ends at byte {place.end}, but a row has {row_width}"
        )
    return place.shrink(right=excess)


def _trim_punctuation(place: ColumnPlace, rows: FixedRows) -> ColumnPlace:
    """Leave out commas and quotation marks that every cell has at its edge.

    The cells "12 ," and "34 ," have the outline "xx ,", whose last two bytes are left out.
    """
    if not len(rows):
        return place
    is_constant = place.find_constant_bytes(rows)
    outline = np.where(is_constant, place.view_first_cell(rows), _VARYING_BYTE).tobytes()

    # Text may keep its quotation marks and its padding, because it can be read with them.
    punctuation = _PUNCTUATION if place.stated_kind == TEXT else _PUNCTUATION + _QUOTE + _NUL
    left = _count_leading(punctuation, outline)
    right = _count_leading(punctuation, outline[::-1])
    if line_end := _FINAL_LINE_END.search(outline):
        right = len(line_end.group())  # the blanks before a line end are still the column's
        if left == place.width:
            left = 0  # what was counted from the left is that same line end

    inner = outline[left : place.width - right]
    has_quote_at_edge = inner.startswith(_QUOTE) or inner.endswith(_QUOTE)
    if has_quote_at_edge and _has_one_quote_in_each_cell(place.shrink(left, right), rows):
        # Its twin lies outside the column, so this one should too.
        if inner.startswith(_QUOTE):
            left += 1
        if inner.endswith(_QUOTE):
            right += 1
    return place.shrink(left, right) if left + right < place.width else place


def _count_leading(punctuation: bytes, outline: bytes) -> int:
    """Count the punctuation that an outline begins with, and any blanks before or within it.

    In " , xx" that is two bytes: the blank after the comma is left to the value.
    """
    rest = outline.lstrip(punctuation + b" ")
    leading = outline.removesuffix(rest)
    return len(leading.rstrip(b" "))


def _has_one_quote_in_each_cell(place: ColumnPlace, rows: FixedRows) -> bool:
    for start in place.starts:
        is_quote = rows.data[:, start : start + place.width] == ord(_QUOTE)
        if (is_quote.sum(axis=1) != 1).any():
            return False
    return True


def _part_neighbours(places: Sequence[ColumnPlace], rows: FixedRows) -> list[ColumnPlace]:
    """End a column where the next begins, if no value of it can reach that far."""
    cells = []
    for index, place in enumerate(places):
        cells += [(start, index) for start in place.starts]

    parted = list(places)
    for (start, index), (next_start, next_index) in pairwise(sorted(cells)):
        place = parted[index]
        neighbour = parted[next_index]
        overlap = start + place.width - next_start
        if overlap <= 0:
            continue
        covers_neighbour = start == next_start or overlap >= neighbour.width
        if covers_neighbour or not _is_parted_at(next_start, rows):
            raise ValueError(
                f"the columns {place.name} and {neighbour.name} overlap at byte {next_start + 1}"
            )
        parted[index] = _trim_punctuation(place.shrink(right=overlap), rows)
    return parted


def _is_parted_at(offset: int, rows: FixedRows) -> bool:
    """Say whether every row has a separator at this offset or just before it."""
    is_separator = IS_SEPARATOR[rows.data[:, offset - 1 : offset + 1]]
    return bool(is_separator.any(axis=1).all())
