"""Reads a spec's scalars as the values, names and texts that they stand for."""

import re
from typing import Any

from ..runtime.base import times
from ..runtime.label import TYPE_NAMES
from ..runtime.layout import INTEGER, REAL, TEXT, TIME, Cell, Range
from ..runtime.odl import parse_number, spell_value
from .hexadecimal import parse_hexadecimal
from .model import Member
from .nodes import Node
from .scope import Scope

LIST = "list"
"""The one type of a keyword that is not a kind of value."""
NUMBERS = (INTEGER, REAL)

LABEL_NAME = re.compile(r"\^?[A-Za-z][A-Za-z0-9_:.-]*")
_RESERVED_LABEL_WORD = re.compile(r"END|(BEGIN_|END_)?(OBJECT|GROUP)")
_ONE_LINE_OF_ASCII = re.compile(r"[\t -~]*")


def read_as(node: Node, value_type: str) -> Any:
    """Read a node as a kind of value, or as a list. Raises ValueError, saying what it is not."""
    if value_type == LIST:
        return tuple(_read_list_member(member) for member in node.as_list())
    value = _read_scalar_as(node.text, value_type) if node.is_scalar else None
    if value is None:
        raise ValueError(f"is not {TYPE_NAMES[value_type]}")
    return value


def _read_scalar_as(text: str, kind: str) -> Any:
    if kind == TEXT:
        return text
    if kind == TIME:
        try:
            return times.coerce(text)
        except ValueError:
            return None
    number = parse_number(text)
    if number is None:
        number = parse_hexadecimal(text)
    if number is None:
        return None
    if kind == REAL:
        return float(number)
    return int(number) if number == int(number) else None


def _read_list_member(node: Node) -> Any:
    if node.is_list:
        return read_as(node, LIST)
    is_number = type(node.value) in (int, float)  # isinstance would take true for an int
    return node.value if is_number else node.text


def stored_exactly(cell: Cell, value: Any) -> Any:
    """Return the value as the cell holds it. Raises ValueError if that is another value."""
    text = cell.encode(value)
    stored = cell.decode_value(text)
    if stored != value:
        raise ValueError(f"would be written as {text.decode().strip()} in {cell.format}")
    return stored


def read_label_name(scope: Scope, node: Node) -> str:
    """Read the name of a keyword or an object, and report it if no label could have it."""
    name = node.text.upper()
    if not LABEL_NAME.fullmatch(node.text) or _RESERVED_LABEL_WORD.fullmatch(name):
        scope.problems.add(node, f'"{node.text}" cannot be a name in a label')
    return name


def check_label_value(scope: Scope, node: Node) -> None:
    """Report a value that no label could have."""
    try:
        spell_value(node.value)
    except ValueError as error:
        scope.problems.add(node, str(error))


def read_ascii_line(scope: Scope, node: Node) -> str:
    if not _ONE_LINE_OF_ASCII.fullmatch(node.text):
        scope.problems.add(node, "this is written to files, so it must be one line of ASCII")
    return node.text


def read_gap(scope: Scope, node: Node, key: str, default: str = "") -> str:
    """Read the text between cells, which a spec may also give as a number of spaces."""
    gap = scope.get_value(node, key, default)
    return gap if isinstance(gap, str) else " " * int(gap)


def read_range(scope: Scope, node: Node, member: Member, is_number: bool) -> Range | None:
    """Read the `range` or the `physical_range` of a column or keyword."""
    documented = scope.get(node, "range")
    physical = scope.get(node, "physical_range")
    given = documented or physical
    if given is None or given.is_damaged:
        return None
    if documented and physical:
        message = f'{member.name} has both "range" and "physical_range"; keep one'
        scope.problems.add(physical, message)
        return None
    if not is_number:
        scope.problems.add(given, f"{member.name} is not a number, so it can have no range")
        return None

    low, high = given.as_plain_data()
    has_no_end = low is None and high is None
    is_backwards = low is not None and high is not None and low > high
    if has_no_end or is_backwards:
        scope.problems.add(given, f"the range of {member.name} must go from lowest to highest")
        return None
    if physical:
        scope.physical_ranges.add(member)
    return low, high
