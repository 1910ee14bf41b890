"""Reads the constants by which a label marks a column's missing values.

A constant should be a value as it is stored. Where no cell can hold it, its author meant something
else, and there are only a few things that it can be. Import chooses among those readings, and a
read accepts any of them that is a fill of the spec.
"""

import math
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from ..layout import FILL_KEYWORDS, INTEGER, REAL, BinaryNumber, Cell, Column
from ..odl import Statement, parse_number
from .data_types import read_constant

STANDARD_FILL_KEYWORDS = {
    **{keyword: keyword for keyword in FILL_KEYWORDS},
    "MISSING": "MISSING_CONSTANT",
    "MISSING_VALUE": "MISSING_CONSTANT",
    "MISSING_DATA_CONSTANT": "MISSING_CONSTANT",
    "FILL_VALUE": "MISSING_CONSTANT",
    "FILL_CONSTANT": "MISSING_CONSTANT",
    "INVALID": "INVALID_CONSTANT",
    "INVALID_VALUE": "INVALID_CONSTANT",
    "NULL": "NULL_CONSTANT",
    "NULL_VALUE": "NULL_CONSTANT",
    "UNKNOWN": "UNKNOWN_CONSTANT",
    "UNKNOWN_VALUE": "UNKNOWN_CONSTANT",
    "NOT_APPLICABLE": "NOT_APPLICABLE_CONSTANT",
}
"""Each keyword by which labels state a fill, with the standard keyword that means the same."""

IN_SCALED_UNITS = "in scaled units"
AS_BIT_PATTERN = "as a bit pattern"
AS_INFINITE = "as infinite"
AS_LARGEST = "as the largest real"
WITH_OTHER_SIGN = "with the other sign"

_INFINITY = re.compile(r"[-+]?INF(?:INITY)?", re.IGNORECASE)
_SCALING_DIGITS = 12
"""Undoing a scale spoils a number's last digits: -999.9 / 0.1 is -9998.999999999998."""


class BitPattern(str):
    """The bits of a value, such as 16#FF800000#. A label gives them without quotation marks."""


class Reading(NamedTuple):
    """A stored value that a constant may stand for."""

    value: Any
    manner: str
    """How the constant is read to give it, in the words of a message."""


def list_constants(statement: Statement) -> list[str]:
    """Return the text of each constant that a statement gives. Nearly all give one."""
    if not statement.raw.startswith(("(", "{")):
        return [" ".join(statement.text.split())]
    members = statement.raw.strip("(){}").split(",")
    return [member.strip().strip("\"'") for member in members]


def remove_unit(constant: str) -> str:
    """Turn "-999 <km>" into "-999"."""
    number, _bracket, _unit = constant.partition("<")
    return number.strip()


def read_as_stored(cell: Cell, constant: str) -> Any:
    """Return the number that a constant is as it stands, or None if no cell can hold that."""
    text = remove_unit(constant)
    if cell.kind == REAL and _INFINITY.fullmatch(text):
        return _store(cell, float(text))
    value = read_constant(cell, text)
    if value is None or isinstance(cell, BinaryNumber):
        return value
    return _store(cell, value)


def list_other_readings(column: Column, constant: str) -> list[Reading]:
    """List what else a constant may stand for in a column's cells, the likeliest first."""
    number = parse_number(remove_unit(constant))
    if number is None or not column.cell.kind.is_number:
        return []
    readings = []
    for value, manner in _propose_readings(column, number):
        stored = _store(column.cell, value)
        if stored is not None:
            readings.append(Reading(stored, manner))
    return readings


def _propose_readings(column: Column, number: float) -> Iterator[Reading]:
    """Yield the other readings of a number, whether or not a cell can hold them."""
    cell = column.cell
    if column.is_scaled:
        unscaled = (number - column.offset) / column.scale
        yield Reading(float(f"{unscaled:.{_SCALING_DIGITS}g}"), IN_SCALED_UNITS)
    if isinstance(cell, BinaryNumber):
        # In 16 bits, -1 and 65535 are the same pattern.
        pattern_count = 2**cell.bit_count
        if number == int(number) and -pattern_count // 2 <= number < pattern_count:
            yield Reading(cell.decode_bit_pattern(int(number) % pattern_count), AS_BIT_PATTERN)
        if cell.kind == REAL and abs(number) > cell.limits.high:
            yield Reading(math.copysign(math.inf, number), AS_INFINITE)
            yield Reading(math.copysign(cell.limits.high, number), AS_LARGEST)
    yield Reading(-number, WITH_OTHER_SIGN)


def _store(cell: Cell, number: float) -> Any:
    """Return a number as a cell holds it, or None if it cannot. Only a binary real may round it."""
    is_binary = isinstance(cell, BinaryNumber)
    if math.isnan(number) or (math.isinf(number) and not is_binary):
        return None
    if cell.kind == INTEGER:
        if math.isinf(number) or number != int(number):
            return None
        number = int(number)
    try:
        stored = cell.decode_value(cell.encode(number))
    except ValueError:
        return None
    return stored if is_binary or stored == number else None


def spell_fill(cell: Cell, fill: Any) -> Any:
    """Give a fill as a label states it. A label has no infinity, so it gives the bits of one."""
    if not isinstance(cell, BinaryNumber) or math.isfinite(fill):
        return fill
    stored = cell.encode(fill)
    high_byte_first = stored[::-1] if cell.is_little_endian else stored
    return BitPattern(f"16#{high_byte_first.hex().upper()}#")
