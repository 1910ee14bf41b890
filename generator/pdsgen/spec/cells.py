"""Resolves what a column's cells hold: their format, their fills and their missing words."""

import math
from dataclasses import replace
from typing import Any

from ..runtime.base import frozen
from ..runtime.label import read_as_stored
from ..runtime.layout import FILL_KEYWORDS, TEXT, BinaryCell, Cell, parse_format
from ..runtime.odl import parse_number
from .nodes import Node
from .scope import Scope
from .values import read_as, read_ascii_line, stored_exactly


@frozen
class TableSettings:
    """The keys of a table that bear on each of its columns."""

    name: str
    node: Node
    is_binary: bool
    delimiter: str
    separator: str
    """What stands between two cells, unless a column says otherwise."""
    prefix: str


def resolve_cell(scope: Scope, table: TableSettings, node: Node) -> Cell | None:
    """Return a column's cell, or report why it has none."""
    format = scope.require(node, "format")
    if format is None:
        return None
    is_text = format.text.startswith("A")
    is_quoted = scope.get_value(node, "quoted", default=False)
    if is_quoted and not is_text:
        message = "only text is quoted; put these quotes in the gaps"
        scope.problems.add(node.value["quoted"], message)
    is_loose = _is_loose(scope, table, node)
    try:
        cell = parse_format(
            format.text,
            width=scope.get_integer(node, "width"),
            bits=scope.get_two_integers(node, "bits"),
            mask=_read_mask(scope, node),
            loose=is_loose and not is_text,
            quoted=is_quoted and is_text,
            exponent=scope.get_value(node, "exponent", default="c"),
        )
    except ValueError as error:
        scope.problems.add(format, str(error))
        return None
    if isinstance(cell, BinaryCell) and not table.is_binary:
        message = f'{format.text} is a binary format, so its table needs "binary: true"'
        scope.problems.add(format, message)
        return None
    return cell


def _is_loose(scope: Scope, table: TableSettings, node: Node) -> bool:
    """Say whether cells may depart from their format. Those of a delimited table always may."""
    table_is_loose = scope.get_value(table.node, "loose", default=False)
    column_is_loose = scope.get_value(node, "loose", default=table_is_loose)
    return bool(column_is_loose or table.delimiter)


def _read_mask(scope: Scope, node: Node) -> int | None:
    given = scope.get(node, "mask")
    if given is None:
        return None
    mask = parse_number(given.text)
    if not isinstance(mask, int) or mask < 1:
        raise ValueError(f'the mask "{given.text}" is not a positive whole number, such as 2#0111#')
    return mask


def resolve_fills(scope: Scope, node: Node, name: str, cell: Cell) -> tuple[Any, ...]:
    fills: list[Any] = []
    for fill in scope.get_list(node, "fill"):
        try:
            if cell.kind == TEXT:
                raise ValueError("cannot be told from other text; text is never missing")
            if len(fills) == len(FILL_KEYWORDS):
                raise ValueError("is one more than a label can declare")
            fills.append(_read_fill(fill, cell))
        except ValueError as error:
            scope.problems.add(fill, f"the fill {fill.text} of {name} {error}")
    return tuple(fills)


def _read_fill(fill: Node, cell: Cell) -> Any:
    if not isinstance(cell, BinaryCell):
        return stored_exactly(cell, read_as(fill, cell.kind))
    # A binary fill is rounded as its cell would round it, or may be given as its bits.
    value = read_as_stored(cell, fill.text)
    if value is None or math.isnan(value):
        raise ValueError(f"is not a number that {cell.format} can hold")
    return value


def resolve_missing_words(
    scope: Scope, table: TableSettings, node: Node, name: str, cell: Cell
) -> tuple[str, ...]:
    """Return the words that stand for a missing value: the column's, or else the table's."""
    given = scope.get(node, "missing")
    if obstacle := _find_obstacle_to_words(cell):
        if given:
            scope.problems.add(given, f"{name} is {obstacle}")
        return ()
    nodes = given.as_list() if given else scope.get_list(table.node, "missing")
    words = []
    for word in nodes:
        if _is_a_value(word.text, cell):
            scope.problems.add(word, f'{word.text} is a value, and belongs under "fill"')
        words.append(read_ascii_line(scope, word).strip().upper())
    return tuple(words)


def _find_obstacle_to_words(cell: Cell) -> str | None:
    """Say why a column can have no missing words, in words that follow "NAME is"."""
    if cell.kind == TEXT:
        return "text, which is never missing"
    if isinstance(cell, BinaryCell):
        return 'binary; give it a "fill"'
    return None


def _is_a_value(word: str, cell: Cell) -> bool:
    try:
        value = replace(cell, loose=True).decode(word.encode())
    except ValueError:
        return parse_number(word) is not None
    is_infinity = isinstance(value, float) and math.isinf(value)
    return not is_infinity  # INF may be a word for a missing value, as NAN is
