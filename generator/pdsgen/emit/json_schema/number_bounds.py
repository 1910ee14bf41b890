"""The exact numbers that a cell can hold, as JSON Schema keywords."""

import math
import sys
from functools import cache, partial
from typing import Any

from ...runtime.layout import INTEGER, BinaryNumber, Cell, Column, Range
from ...runtime.rows import encode_value
from .bisection import find_edge
from .json_types import Schema

_LARGEST_REAL = sys.float_info.max
_LARGEST_INTEGER = 2**63 - 1

_TINY_REAL = 1e-200
"""Its exponent has three digits, for which an E or D format may have no room."""


def narrow_to_range(bounds: Schema, allowed: Range | None) -> Schema:
    """Return a copy of the bounds that also keeps within a range."""
    lowest, highest = allowed or (None, None)
    narrowed = dict(bounds)
    if lowest is not None:
        narrowed["minimum"] = max(lowest, bounds.get("minimum", -math.inf))
    if highest is not None:
        narrowed["maximum"] = min(highest, bounds.get("maximum", math.inf))
    return narrowed


@cache  # The search is slow, and many columns and revisions have the same cell.
def bound_to_cell(
    cell: Cell, fills: tuple[Any, ...] = (), scale: float = 1, offset: float = 0
) -> Schema:
    """Allow just the numbers that the codec writes: they fit the cell, and print as no fill."""
    if isinstance(cell, BinaryNumber):
        return _bound_binary_number(cell, fills, scale, offset)

    # This column has no fills, so it encodes whatever fits.
    column = Column(
        name="",
        attribute="",
        start=1,
        format=cell.format,
        width=cell.width,
        scale=scale,
        offset=offset,
        loose=cell.loose,
        exponent=cell.exponent,
    )
    if column.kind == INTEGER:
        return _bound_spelled_integer(cell, fills)
    return _bound_spelled_real(column, fills)


def _bound_binary_number(
    cell: BinaryNumber, fills: tuple[Any, ...], scale: float, offset: float
) -> Schema:
    lowest, highest = sorted(limit * scale + offset for limit in cell.limits)
    schema: Schema = {
        "minimum": max(lowest, -_LARGEST_REAL),
        "maximum": min(highest, _LARGEST_REAL),
    }
    if fills:
        schema["not"] = {"enum": [fill * scale + offset for fill in fills]}
    return schema


def _bound_spelled_integer(cell: Cell, fills: tuple[Any, ...]) -> Schema:
    highest = 10**cell.width - 1
    has_room_for_sign = cell.width > cell.decimals  # I3.3 always writes three digits.
    digits_after_minus = cell.width - 1
    lowest = -(10**digits_after_minus - 1) if has_room_for_sign else 0
    schema: Schema = {
        "minimum": max(lowest, -_LARGEST_INTEGER),
        "maximum": min(highest, _LARGEST_INTEGER),
    }
    if fills:
        schema["not"] = {"enum": list(fills)}
    return schema


def _bound_spelled_real(column: Column, fills: tuple[Any, ...]) -> Schema:
    """Search for the bounds, because a real is rounded before it is known to fit."""
    schema: Schema = {
        "minimum": _find_farthest_value(column, sign=-1.0),
        "maximum": _find_farthest_value(column, sign=1.0),
    }
    holes = _list_holes_beside_zero(column)
    holes += [_find_hole_around_fill(column, fill) for fill in fills]
    if holes:
        schema["not"] = {"type": "number", "anyOf": holes}
    return schema


def _find_farthest_value(column: Column, sign: float) -> float:
    start = _choose_fitting_value(column, sign)
    return find_edge(partial(_fits, column), start, toward=sign * _LARGEST_REAL)


def _choose_fitting_value(column: Column, sign: float) -> float:
    """Return the value that is stored as 1 or -1 if that fits, or else the one stored as 0."""
    value = column.offset + sign * abs(column.scale)
    return value if _fits(column, value) else column.offset


def _list_holes_beside_zero(column: Column) -> list[Schema]:
    """List the spans of values that are so tiny that their exponents do not fit."""
    if column.cell.letter not in "ED" or column.is_scaled:
        return []
    holes = []
    for sign in (-1.0, 1.0):
        start = _choose_fitting_value(column, sign)
        tiny = sign * _TINY_REAL
        if start != 0 and not _fits(column, tiny):
            tiniest_that_fits = find_edge(partial(_fits, column), start, toward=tiny)
            lowest, highest = sorted([tiniest_that_fits, 0])
            holes.append({"exclusiveMinimum": lowest, "exclusiveMaximum": highest})
    return holes


def _find_hole_around_fill(column: Column, fill: float) -> Schema:
    """Find the span of values that would be rounded to a fill, and so read back as missing."""

    def prints_as_fill(value: float) -> bool:
        return bool(_write_and_read(column, value) == fill)

    centre = fill * column.scale + column.offset
    return {
        "minimum": find_edge(prints_as_fill, centre, toward=-_LARGEST_REAL),
        "maximum": find_edge(prints_as_fill, centre, toward=_LARGEST_REAL),
    }


def _fits(column: Column, value: float) -> bool:
    return _write_and_read(column, value) is not None


def _write_and_read(column: Column, value: float) -> Any:
    """Write a value into a cell, and return the number stored there, or None if it cannot fit."""
    try:
        return column.cell.decode(encode_value(column, value))
    except ValueError:
        return None
