"""Moves a column whose START_BYTE is mistyped, where the delimiters leave no doubt of its place.

Take the row "11,22,33", and a label that starts its three columns at bytes 1, 1 and 7. The second
collides with the first, and just one field of its width is vacant between its neighbours: "22".
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from .fixed_rows import FixedRows
from .places import ColumnPlace, find_taken_bytes

_DELIMITERS = b",;|\t"
_PADDING = b' "\0'
_VARYING_BYTE = np.uint8(ord("x"))


def move_misplaced(places: Sequence[ColumnPlace], rows: FixedRows) -> list[ColumnPlace]:
    """Move each column that collides or lies outside the row, if only one place can be meant."""
    moved = list(places)
    if not len(rows):
        return moved
    outline = np.where(rows.is_constant, rows.data[0], _VARYING_BYTE).tobytes()
    starts_by_suspect = {
        index: _find_vacant_starts(index, places, outline)
        for index in _find_suspects(places, rows.width)
    }
    movable = [index for index, starts in starts_by_suspect.items() if starts]
    for index in movable:
        place = places[index]
        starts = starts_by_suspect[index]
        # If either of two colliding columns could move, nothing says which is mistyped.
        has_rival = any(_overlap(place, places[other]) for other in movable if other != index)
        if len(starts) == 1 and not has_rival:
            moved[index] = replace(place, start=starts[0])
    return moved


def _find_suspects(places: Sequence[ColumnPlace], row_width: int) -> list[int]:
    """Find the index of each column without items that shares a byte, or runs out of the row."""
    cells_at_offset = np.zeros(row_width, int)
    for place in places:
        for start in place.starts:
            cells_at_offset[start : start + place.width] += 1

    suspects = []
    for index, place in enumerate(places):
        collides = (cells_at_offset[place.start : place.end] > 1).any()
        if place.items == 1 and (collides or place.end > row_width):
            suspects.append(index)
    return suspects


def _find_vacant_starts(index: int, places: Sequence[ColumnPlace], outline: bytes) -> list[int]:
    """Find where else a column could start, between the two that the label lists around it.

    `outline` is a row with an "x" for each byte that varies.
    """
    place = places[index]
    earlier = places[:index]
    later = places[index + 1 :]
    room_start = earlier[-1].end if earlier else 0
    room_stop = min(later[0].start, len(outline)) if later else len(outline)
    is_taken = find_taken_bytes([*earlier, *later], len(outline))

    starts = []
    for start in range(room_start, room_stop - place.width + 1):
        cell = slice(start, start + place.width)
        if start != place.start and not is_taken[cell].any() and _is_whole_field(cell, outline):
            starts.append(start)
    return starts


def _is_whole_field(cell: slice, outline: bytes) -> bool:
    """Say whether some bytes hold all of the value between two delimiters, and nothing else."""
    content = outline[cell]
    if not content.strip(_PADDING) or any(byte in _DELIMITERS + b'"' for byte in content):
        return False
    # At either end of the row these are empty, which passes as a delimiter.
    byte_before = outline[: cell.start].rstrip(_PADDING)[-1:]
    byte_after = outline[cell.stop :].lstrip(_PADDING)[:1]
    return byte_before in _DELIMITERS and byte_after in _DELIMITERS


def _overlap(place: ColumnPlace, other: ColumnPlace) -> bool:
    return place.start < other.end and other.start < place.end
