"""The exact numbers that a cell can hold, as JSON Schema keywords."""

import math
import struct
from collections.abc import Callable
from functools import cache, partial
from typing import Any

from ..runtime.layout import BinaryNumber, Cell, Column
from ..runtime.rows import encode_value

Schema = dict[str, Any]


_LARGEST = 1.7976931348623157e308


def _ordinal(value: float) -> int:
    """Doubles numbered in their order, so that they can be bisected exactly."""
    bits: int = struct.unpack("<q", struct.pack("<d", abs(value)))[0]
    return -bits if value < 0 else bits


def _double(ordinal: int) -> float:
    return math.copysign(struct.unpack("<d", struct.pack("<q", abs(ordinal)))[0], ordinal)


def _edge(holds: Callable[[float], bool], inside: float, outside: float) -> float:
    """The last double, from one for which a condition holds toward one for which it may not."""
    good, bad = _ordinal(inside), _ordinal(outside)
    if holds(outside):
        return outside
    while abs(good - bad) > 1:
        middle = (good + bad) // 2
        good, bad = (middle, bad) if holds(_double(middle)) else (good, middle)
    return _double(good)


def _printed(column: Column, value: float) -> Any:
    """The stored value that this one is written as, or None if it does not fit."""
    try:
        return column.cell.decode(encode_value(column, value))
    except ValueError:
        return None


@cache
def writable(cell: Cell, fills: tuple[Any, ...], scale: float, offset: float) -> Schema:
    """Exactly the numbers that the codec writes: they fit the cell, and do not print as a fill."""
    if isinstance(cell, BinaryNumber):
        low, high = sorted(end * scale + offset for end in cell.limits)
        bounds = {"minimum": max(low, -_LARGEST), "maximum": min(high, _LARGEST)}
        return bounds | ({"not": {"enum": [e * scale + offset for e in fills]}} if fills else {})
    column = Column(
        "",
        "",
        1,
        cell.format,
        cell.width,
        scale=scale,
        offset=offset,
        loose=cell.loose,
        exponent=cell.exponent,
    )
    if column.kind == "integer":
        digits = cell.width if cell.width > cell.decimals else None
        lowest = -(10 ** (cell.width - 1) - 1) if digits else 0
        bounds = {"minimum": max(lowest, 1 - 2**63), "maximum": min(10**cell.width - 1, 2**63 - 1)}
        return bounds | ({"not": {"enum": list(fills)}} if fills else {})

    def fits(value: float) -> bool:
        return _printed(column, value) is not None

    def prints_as(fill: float, value: float) -> bool:
        return bool(_printed(column, value) == fill)

    # From a value that fits, outward. In an E format, the tiniest values need a third digit too.
    sides, holes = [], []
    for sign in (-1.0, 1.0):
        unit = offset + sign * abs(scale)
        anchor = unit if fits(unit) else offset
        sides.append(_edge(fits, anchor, sign * _LARGEST))
        if cell.letter in "ED" and not column.is_scaled and anchor and not fits(sign * 1e-200):
            low, high = sorted([_edge(fits, anchor, sign * 1e-200), 0])
            holes.append({"exclusiveMinimum": low, "exclusiveMaximum": high})
    for fill in fills:
        centre = fill * scale + offset
        low, high = (_edge(partial(prints_as, fill), centre, end) for end in (-_LARGEST, _LARGEST))
        holes.append({"minimum": low, "maximum": high})
    schema: Schema = {"minimum": sides[0], "maximum": sides[1]}
    return schema | ({"not": {"type": "number", "anyOf": holes}} if holes else {})
