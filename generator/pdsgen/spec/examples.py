"""Checks the file names and the rows that a spec types out against its layouts.

An example gives a text and the values that it stands for. It is copied from the format description,
so it catches a mistake in the layout that tests generated from the layout would share.
"""

import math
import os
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

from ..runtime.base import quote
from ..runtime.layout import Column, Keyword, Layout, names
from .model import Example
from .nodes import Node
from .problems import Problems, suggest
from .row_text import read_row
from .scope import Scope
from .values import read_as

_Check = Callable[[Node, Layout, Problems], Example | None]
_ColumnOrPart = TypeVar("_ColumnOrPart", Column, Keyword)

_SCALING_TOLERANCE = 1e-14
"""Scaling is done in binary, so its result may differ from the decimal in the last place."""


def resolve_name_examples(scope: Scope, root: Node, layouts: list[Layout]) -> tuple[Example, ...]:
    nodes = root.get_section("examples").get_list("names")
    is_checkable = not scope.problems.has_any_in(root, root.get("name"))
    return _resolve_examples(scope, nodes, layouts, _check_name, is_checkable)


def resolve_row_examples(scope: Scope, root: Node, layouts: list[Layout]) -> tuple[Example, ...]:
    nodes = root.get_section("examples").get_list("rows")
    tables = root.get("tables")
    is_checkable = tables is not None and not scope.problems.has_any_in(root, tables)
    return _resolve_examples(scope, nodes, layouts, _check_row, is_checkable)


def _resolve_examples(
    scope: Scope, nodes: list[Node], layouts: list[Layout], check: _Check, is_checkable: bool
) -> tuple[Example, ...]:
    """Check each example, unless the layout has a mistake that would make them all wrong."""
    examples = []
    for node in nodes:
        revision = node.get("revision")
        index = scope.find_revision(revision) if revision else None
        names_unknown_revision = revision is not None and index is None
        if names_unknown_revision or not is_checkable or node.is_damaged:
            continue
        # An example that names no revision is checked against the newest that it agrees with.
        layout = _find_newest_match(node, layouts, check) if index is None else layouts[index]
        if example := check(node, layout, scope.problems):
            examples.append(example)
    return tuple(examples)


def _find_newest_match(node: Node, layouts: list[Layout], check: _Check) -> Layout:
    """Find the newest layout that an example agrees with, or else the newest of all."""
    for layout in reversed(layouts):
        trial = Problems(file="")
        check(node, layout, trial)
        if not trial.mistakes:
            return layout
    return layouts[-1]


def _check_name(node: Node, layout: Layout, problems: Problems) -> Example | None:
    naming = layout.naming
    name = node.value["text"]
    without_suffix, _ = os.path.splitext(name.text)
    # An example may leave its suffix out, and a stem may have a dot of its own.
    actual = names.parse_stem(naming, without_suffix) or names.parse_stem(naming, name.text)
    if not actual:
        problems.add(name, f"the example is not a name of the form {names.describe(naming)}")
        return None
    values = {}
    for part, given in _pair_with_values(naming.parts, node.value["values"], problems):
        actual_value = actual[part.attribute]
        values[part.attribute] = _check_value(given, part.name, part.type, actual_value, problems)
    return Example(layout.revision, name.text, values)


def _check_row(node: Node, layout: Layout, problems: Problems) -> Example | None:
    tables = {table.name: table for table in layout.tables}
    table_name = node.get_text("table", default=layout.tables[0].name).upper()
    if table_name not in tables:
        problems.add_unknown(node.value["table"], "table", table_name, tables)
        return None
    table = tables[table_name]
    row = node.value["text"]
    try:
        text = row.text if table.encoding.is_text else _read_hexadecimal(row.text)
        actual = read_row(table, text)
    except ValueError as error:
        problems.add(row, f"the example disagrees with revision {layout.revision}: {error}")
        return None
    values = _check_columns(table.columns, node.value["values"], actual, problems)
    return Example(layout.revision, text, values, table_name)


def _read_hexadecimal(text: str) -> str:
    try:
        return bytes.fromhex(text).decode("latin-1")
    except ValueError:
        raise ValueError("a binary row is given in hexadecimal, two digits to a byte") from None


def _check_columns(
    columns: Sequence[Column], node: Node, actual: Mapping[str, list[Any]], problems: Problems
) -> dict[str, Any]:
    """Check the values that an example gives for a row, and return them by attribute."""
    values = {}
    for column, given in _pair_with_values(columns, node, problems):
        given_items = given.as_list() if column.items else [given]
        actual_items = actual[column.name]
        if len(given_items) != len(actual_items):
            message = (
                f"found {len(given_items)} items of {column.name}, expected {len(actual_items)}"
            )
            problems.add(given, message)
            continue
        items = [
            _check_value(given_item, column.name, column.kind, actual_item, problems)
            for given_item, actual_item in zip(given_items, actual_items, strict=True)
        ]
        values[column.attribute] = items if column.items else items[0]
    return values


def _pair_with_values(
    members: Sequence[_ColumnOrPart], values: Node, problems: Problems
) -> list[tuple[_ColumnOrPart, Node]]:
    """Pair columns or parts with their values: a list of all, or a mapping of some by name."""
    if values.is_list:
        if len(values.value) != len(members):
            problems.add(values, f"found {len(values.value)} values, expected {len(members)}")
            return []
        return list(zip(members, values.value, strict=True))

    by_name = {}
    for member in members:
        by_name[member.name] = member
        by_name[member.attribute] = member
    pairs = []
    for key, value in values.as_pairs():
        if key.text in by_name:
            pairs.append((by_name[key.text], value))
        else:
            problems.add(key, f'there is no "{key.text}"{suggest(key.text, by_name)}')
    return pairs


def _check_value(given: Node, name: str, kind: str, actual: Any, problems: Problems) -> Any:
    """Return the value that an example gives, and report it if the text reads otherwise."""
    try:
        value = None if given.value is None else read_as(given, kind)
    except ValueError as error:
        problems.add(given, f'the value "{given.text}" of {name} {error}')
        return None
    if not _agree(value, actual):
        shown = given.text or "null"
        reading = "missing" if actual is None else quote(actual)
        problems.add(given, f"the example gives {name} as {shown}, but its text reads as {reading}")
    return value


def _agree(given: Any, actual: Any) -> bool:
    if isinstance(given, float) and isinstance(actual, float):
        return math.isclose(given, actual, rel_tol=_SCALING_TOLERANCE)
    return bool(given == actual)
