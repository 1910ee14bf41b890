"""What both paths are asked to decode."""

from typing import NamedTuple

from ...base import Array
from ...layout import Cell


class Target(NamedTuple):
    """One column to decode, and the array that its values go into."""

    cell: Cell
    width: int
    """The bytes of a fixed-width cell. A delimited field that is longer than this is not read."""
    places: Array
    """The offset in a row, or the index among its fields, of each item."""
    values: Array
    """A contiguous array with a value for each item of each row."""
