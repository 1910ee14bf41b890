"""The C kernel. It fills the caller's arrays, and raises ValueError if their sizes do not agree."""

from typing import TypeAlias

from ...base import Array, Bytes, Mask

_Column: TypeAlias = tuple[str, int, bool, bool, int, Array, Array, int]
"""A format, its decimals, and whether it is loose and quoted; the width of a cell; the place of
each item; the array to fill, and the bytes of one of its values."""

def decode_fixed(rows: Bytes, columns: tuple[_Column, ...], unsure: Mask, /) -> int:
    """Decode the columns, flag the cells that it is not sure of, and return how many those are."""

def decode_delimited(
    content: bytes | memoryview,
    shape: tuple[int, ...],
    starts: Array,
    stops: Array,
    columns: tuple[_Column, ...],
    unsure: Mask,
    /,
) -> int:
    """Do as `decode_fixed` does. `starts` and `stops` have the `shape` of rows by fields."""

def rows_match(rows: Bytes, pattern: bytes, mask: bytes, /) -> bool:
    """Say whether every row has the bits of `pattern` wherever `mask` has a bit set."""

def split(
    content: bytes | memoryview,
    delimiter: bytes,
    line_end: bytes,
    line_starts: Array,
    line_stops: Array,
    counts: Array,
    shape: tuple[int, ...],
    starts: Array,
    stops: Array,
    is_quoted: Mask,
    /,
) -> int:
    """Place the lines and the fields of the whole ones, and return how many are whole.

    The last three arrays have the `shape` of rows by fields, with at least one row to spare.
    """

def count_alike(
    content: bytes | memoryview, starts: Array, stops: Array, by_shape: bool, counts: Array, /
) -> None:
    """Count the cells of each text, or shape, at the first of them: A, B, A gives 2, 1, 0."""
