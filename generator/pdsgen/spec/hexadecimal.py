"""Reads integers such as 0xFFFF, under the keys that take numbers.

Anywhere else such a spelling is text, as a revision's id or a keyword's value may be.
"""

import re
from collections.abc import Callable
from dataclasses import replace

from ..runtime.layout import REAL, BinaryNumber, parse_format
from .nodes import Node
from .problems import Problems

_HEXADECIMAL = re.compile(r"(?P<sign>[-+]?)0[xX](?P<digits>[0-9a-fA-F]{1,30})")

_KEYWORD_NUMBERS = ("range", "physical_range", "max_length")
_COLUMN_NUMBERS = (
    "range",
    "physical_range",
    "scale",
    "offset",
    "start",
    "width",
    "items",
    "item_offset",
    "groups",
    "bits",
    "bit_offset",
)
_COLUMN_BIT_PATTERNS = ("fill", "mask")
"""These take PDS3's 16#FFFF# too, which in a binary column gives the bits of the value."""


def parse_hexadecimal(text: str) -> int | None:
    return int(text, 16) if _HEXADECIMAL.fullmatch(text) else None


def resolve_hexadecimals(root: Node, problems: Problems) -> None:
    """Replace each such integer by a node that the rest of the loader understands."""
    for _, keyword in (*root.get_pairs("label"), *root.get_pairs("catalog")):
        _convert_keys(keyword, _KEYWORD_NUMBERS, _as_number)
    for _, table in root.get_pairs("tables"):
        for column in table.get_list("columns"):
            _check_fills_of_reals(column, problems)
            _convert_keys(column, _COLUMN_NUMBERS, _as_number)
            _convert_keys(column, _COLUMN_BIT_PATTERNS, _as_bit_pattern)


def _convert_keys(mapping: Node, keys: tuple[str, ...], convert: Callable[[Node], Node]) -> None:
    for key in keys:
        if node := mapping.get(key):
            mapping.value[key] = _convert_scalars(node, convert)


def _convert_scalars(node: Node, convert: Callable[[Node], Node]) -> Node:
    """Convert a value, a list, or a map of revisions. It is copied, as an alias may share it."""
    if node.is_list:
        return replace(node, value=[_convert_scalars(child, convert) for child in node.value])
    if node.is_mapping:
        children = {key: _convert_scalars(child, convert) for key, child in node.value.items()}
        return replace(node, value=children)
    return convert(node)


def _as_number(node: Node) -> Node:
    number = parse_hexadecimal(node.text)
    return node if number is None else replace(node, value=number)


def _as_bit_pattern(node: Node) -> Node:
    match = _HEXADECIMAL.fullmatch(node.text)
    if not match:
        return node
    spelling = f"16#{match['sign']}{match['digits']}#"
    return replace(node, value=spelling, text=spelling)


def _check_fills_of_reals(column: Node, problems: Problems) -> None:
    """Report a fill such as 0xFFFF in a binary real: as bits it is 9e-41, and hardly meant."""
    widths = {_measure_binary_real(format.text) for format in _list_scalars(column.get("format"))}
    if not widths or None in widths:
        return
    for fill in _list_scalars(column.get("fill")):
        match = _HEXADECIMAL.fullmatch(fill.text)
        if not match:
            continue
        byte_count = len(match["digits"]) / 2
        if match["sign"] or byte_count not in widths:
            problems.add(
                fill,
                f"the fill {fill.text} of a binary real is unclear; give all its bits, with two "
                f"digits for each byte, or its value, as {int(fill.text, 16)}",
            )


def _measure_binary_real(format: str) -> int | None:
    """Return the bytes of a binary real, or None for any other format."""
    try:
        cell = parse_format(format)
    except ValueError:
        return None  # It is reported when the column is resolved.
    return cell.width if isinstance(cell, BinaryNumber) and cell.kind == REAL else None


def _list_scalars(node: Node | None) -> list[Node]:
    if node is None:
        return []
    if node.is_scalar:
        return [node]
    children = node.value.values() if node.is_mapping else node.value
    return [scalar for child in children for scalar in _list_scalars(child)]
