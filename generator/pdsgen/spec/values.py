"""A spec's scalars as the typed values and the names that they stand for."""

import re
from typing import Any

from ..runtime.base import times
from ..runtime.label import TYPE_NAMES
from ..runtime.layout import Cell
from ..runtime.odl import parse_number
from .nodes import Node
from .scope import Scope

LABEL_NAME = re.compile(r"\^?[A-Za-z][A-Za-z0-9_:.-]*")


_STRUCTURAL = re.compile(r"END|(BEGIN_|END_)?(OBJECT|GROUP)")


def typed(node: Node, kind: str) -> Any:
    """Raises ValueError, saying what the value is not."""
    if kind == "list":
        return tuple(map(_member, node.as_list()))
    if not isinstance(node.value, list | dict):
        value = parse_number(node.text)
        if kind == "text":
            return node.text
        if kind == "real" and value is not None:
            return float(value)
        if kind == "integer" and value is not None and value == int(value):
            return int(value)
        if kind == "time":
            try:
                return times.coerce(node.text)
            except ValueError:
                pass
    raise ValueError(f"is not {TYPE_NAMES[kind]}")


def _member(node: Node) -> Any:
    if isinstance(node.value, list):
        return typed(node, "list")
    return node.value if type(node.value) in (int, float) else node.text


def label_name(scope: Scope, key: Node) -> str:
    if not LABEL_NAME.fullmatch(key.text) or _STRUCTURAL.fullmatch(key.text.upper()):
        scope.problems.add(key, f'"{key.text}" cannot be a name in a label')
    return key.text.upper()


def stored_exactly(cell: Cell, value: Any) -> Any:
    """Return the value as the cell holds it. Raises ValueError if that is another value."""
    text = cell.encode(value)
    stored = cell.decode_value(text)
    if stored != value:
        raise ValueError(f"would be written as {text.decode().strip()} in {cell.format}")
    return stored
