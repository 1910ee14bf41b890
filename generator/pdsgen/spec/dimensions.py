"""Resolves a spec's `dimensions` section, which says what the rows and items of its tables count.

A table or a coordinate is left out of the revisions that lack it.
"""

import re
from collections.abc import Sequence

from ..runtime.layout import ColumnPath, SharedDimension, TableLayout
from .nodes import Node
from .problems import Problems
from .references import References, TableColumn

_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")

_Members = dict[Node, TableLayout]
"""The tables of a dimension, each by the node that names it."""


def resolve_dimensions(references: References, root: Node) -> tuple[SharedDimension, ...]:
    dimensions: dict[Node, SharedDimension] = {}
    for key, node in root.get_pairs("dimensions"):
        if node.is_damaged:
            continue
        if dimension := _resolve_dimension(references, key, node):
            dimensions[key] = dimension
    _check_overlaps(references.scope.problems, dimensions)
    _check_names_differ(references, dimensions)
    return tuple(dimensions.values())


def _resolve_dimension(references: References, key: Node, node: Node) -> SharedDimension | None:
    problems = references.scope.problems
    if not _NAME.fullmatch(key.text):
        problems.add(key, "a dimension's name is a letter, then letters, digits and underscores")
    if bool(node.get_list("rows")) == bool(node.get_list("items")):
        problems.add(key, f'{key.text} needs tables under either "rows" or "items", but not both')
        return None

    row_tables = _find_members(references, node.get_list("rows"))
    item_tables = _find_members(references, node.get_list("items"))
    if not row_tables and not item_tables:
        return None
    item_count = _count_items(problems, key.text, item_tables)

    reference = references.scope.get(node, "coordinate")
    coordinate = None
    if reference:
        coordinate = references.find_column_or_array(reference, may_be_absent=True)
    if reference and coordinate:
        if row_tables:
            _check_row_coordinate(problems, reference, coordinate, row_tables)
        elif item_count and coordinate.column.items != item_count:
            problems.add(
                reference, f"the coordinate must have {item_count} items, as the arrays do"
            )
    return SharedDimension(
        key.text,
        rows=tuple(table.name for table in row_tables.values()),
        items=tuple(table.name for table in item_tables.values()),
        coordinate=coordinate.path if coordinate else None,
    )


def _find_members(references: References, names: Sequence[Node]) -> _Members:
    members: _Members = {}
    for name in names:
        table = references.find_table(name, name.text.upper(), may_be_absent=True)
        if table in members.values():
            references.scope.problems.add(name, f"{name.text} is listed twice")
        elif table:
            members[name] = table
    return members


def _count_items(problems: Problems, dimension_name: str, members: _Members) -> int | None:
    """Return the number of items in the first array, and report each array that has another."""
    first = None
    for node, table in members.items():
        arrays = [column for column in table.columns if column.items]
        if not arrays:
            problems.add_if_first(node, f"{table.name} has no column with items")
        for array in arrays:
            first = first or array
            if array.items != first.items:
                problems.add(
                    node,
                    f"{array.name} has {array.items} items and {first.name} has {first.items}, "
                    f"but both must have one for each {dimension_name}",
                )
    return first.items if first else None


def _check_row_coordinate(
    problems: Problems, reference: Node, coordinate: TableColumn, members: _Members
) -> None:
    if coordinate.column.items or coordinate.table not in members.values():
        message = 'the coordinate must be a column without items, in a table under "rows"'
        problems.add(reference, message)


def _check_overlaps(problems: Problems, dimensions: dict[Node, SharedDimension]) -> None:
    """Report what two dimensions both lay claim to: a table's rows or items, or a coordinate."""
    owners: dict[str, str] = {}
    for key, dimension in dimensions.items():
        claims = [f"the rows of {table}" for table in dimension.rows]
        claims += [f"the items of {table}" for table in dimension.items]
        if dimension.coordinate:
            claims.append(f"the values of {'/'.join(dimension.coordinate)}")
        for claim in claims:
            owner = owners.setdefault(claim, dimension.name)
            if owner != dimension.name:
                problems.add(key, f"{claim} cannot belong to both {owner} and {dimension.name}")

    for key, dimension in dimensions.items():
        if owner_of_rows := owners.get(f"the rows of {dimension.one_row_table}"):
            problems.add(
                key,
                f"the coordinate of {dimension.name} needs a table of one row, "
                f"but {dimension.one_row_table} has a row for each {owner_of_rows}",
            )


def _check_names_differ(references: References, dimensions: dict[Node, SharedDimension]) -> None:
    """Report two things that would have one name in the dataset, which the main table begins."""
    problems = references.scope.problems
    places: dict[str, Node] = {}  # the key of the first dimension that has each table
    main_table_if_any = list(references.tables)[:1]
    for key, dimension in dimensions.items():
        for table_name in (*main_table_if_any, *dimension.tables):
            places.setdefault(table_name, key)

    paths: dict[str, ColumnPath] = {}
    for table_name, key in places.items():
        for column in references.tables[table_name].columns:
            paths.setdefault(column.attribute, (table_name, column.name))
            other_table, other_column = paths[column.attribute]
            if other_table != table_name:
                problems.add(
                    key,
                    f"{other_table}/{other_column} and {table_name}/{column.name} would both be "
                    f'{column.attribute} in one dataset; give one of them another "attribute"',
                )

    for key, dimension in dimensions.items():
        path = paths.get(dimension.name)
        if path and path != dimension.coordinate:
            problems.add(
                key,
                f"{dimension.name} is also the attribute of {'/'.join(path)}; "
                "make that the coordinate, or give the dimension another name",
            )
