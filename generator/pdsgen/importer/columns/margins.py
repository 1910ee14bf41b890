"""Measures the free bytes beside a column, and how far its values run on into them.

The same code serves both sides. It views the rows from a cell's outermost byte, its edge, and
looks outward: in that view, byte 0 is the edge and byte 1 is the first one beside the cell.
"""

from collections.abc import Sequence
from enum import IntEnum

import numpy as np

from ...runtime.base import Array, Bytes, Mask, frozen
from .fixed_rows import FixedRows
from .places import IS_SEPARATOR, ColumnPlace


class Side(IntEnum):
    """A side of a cell. Its value is the step that leads outward."""

    LEFT = -1
    RIGHT = 1

    def find_edge(self, start: int, width: int) -> int:
        """Return the offset of a cell's outermost byte on this side."""
        return start if self is Side.LEFT else start + width - 1


@frozen
class Margin:
    """The bytes on one side of a column that no other column has."""

    room: int
    """How many there are, up to the next cell or the end of the line."""
    reach: int = 0
    """How far into them a value runs."""
    is_bridged: bool = False
    """Whether some row has no separator between this value and the next."""

    def has_spare(self, count: int) -> bool:
        """Say whether so many bytes are free beyond the values' reach."""
        return self.reach + count <= self.room


def measure_margin(place: ColumnPlace, side: Side, rows: FixedRows, is_taken: Mask) -> Margin:
    """Measure the margin that all of a column's items have, since they can only grow alike."""
    edges = [side.find_edge(start, place.width) for start in place.starts]
    return _merge([_measure_beside(edge, side, rows, is_taken) for edge in edges])


def _merge(margins: Sequence[Margin]) -> Margin:
    room = min(margin.room for margin in margins)
    reach = max(margin.reach for margin in margins)
    is_bridged = all(margin.is_bridged for margin in margins)
    return Margin(room, min(reach, room), is_bridged)


def _measure_beside(edge: int, side: Side, rows: FixedRows, is_taken: Mask) -> Margin:
    """Measure the margin beside one item, whose outermost byte is at the offset `edge`."""
    outward = rows.data[:, edge::side]  # on the left side the step is -1, which runs backwards
    room = _count_room(outward[0], is_taken[edge::side])
    if not room:
        return Margin(room)
    quoted_reach = _measure_reach_to_closing_quote(rows, edge, room) if side is Side.RIGHT else 0
    if quoted_reach:
        return Margin(room, quoted_reach)

    gap = outward[:, 1 : room + 1]
    is_gap_constant = rows.is_constant[edge::side][1 : room + 1]
    if is_gap_constant[0] and IS_SEPARATOR[gap[0, 0]]:
        return Margin(room)  # as in most tables, every value is parted from what lies beside it

    reaches = _measure_reaches(outward, room)
    is_bridged = reaches > room
    reach = int(reaches[~is_bridged].max(initial=0))
    if side is Side.LEFT and _are_bridges_signs(gap, is_bridged):
        reach = room

    # The same punctuation in every row, such as the hyphen in 12-34, is part of neither value.
    is_same_bridge = is_bridged.all() and is_gap_constant.all()
    is_punctuation = is_same_bridge and not gap[0].tobytes().isdigit()
    return Margin(room, reach, is_bridged=bool(is_bridged.any()) and not is_punctuation)


def _count_room(first_row: Bytes, is_taken: Mask) -> int:
    """Count the free bytes beside an edge. Both arrays look outward from it."""
    is_line_end = (first_row == ord("\r")) | (first_row == ord("\n"))
    is_blocked = (is_taken | is_line_end)[1:]
    return int(np.argmax(is_blocked)) if is_blocked.any() else len(is_blocked)


def _measure_reaches(outward: Bytes, room: int) -> Array:
    """Count, in each row, the bytes beside the edge that no separator parts from the value."""
    # The view takes in the edge, the free bytes, and the first byte of the next cell.
    is_solid = ~IS_SEPARATOR[outward[:, : 1 + room + 1]]
    is_joined = np.logical_and.accumulate(is_solid, axis=1)
    return np.asarray(is_joined[:, 1:].sum(axis=1))


def _are_bridges_signs(gap: Bytes, is_bridged: Mask) -> bool:
    """Say whether only some rows are bridged, each by a sign, which must be the later value's."""
    if is_bridged.all() or not is_bridged.any():
        return False
    farthest_bytes = gap[is_bridged, -1]
    return bool(np.isin(farthest_bytes, list(b"-+")).all())


def _measure_reach_to_closing_quote(rows: FixedRows, edge: int, room: int) -> int:
    """Count the bytes before the closing quotation mark of text, if the text reaches into them."""
    gap = slice(edge + 1, edge + 1 + room)
    is_quote = rows.is_constant[gap] & (rows.data[0, gap] == ord('"'))
    if not is_quote.any():
        return 0
    reach = int(np.argmax(is_quote))
    before_quote = rows.data[:, gap.start : gap.start + reach]
    if (before_quote == ord(" ")).all():
        return 0
    up_to_edge = rows.data[:, : edge + 1]
    # The first row usually settles it, and spares a look at the others.
    is_open = _all_leave_quote_open(up_to_edge[:1]) and _all_leave_quote_open(up_to_edge)
    return reach if is_open else 0


def _all_leave_quote_open(rows: Bytes) -> bool:
    quote_counts = (rows == ord('"')).sum(axis=1)
    return bool((quote_counts % 2 == 1).all())
