"""Checks that LINES and LINE_SAMPLES can describe a table, where its spec says that they do."""

from collections.abc import Mapping

from ..runtime.label import SAMPLE_KEYWORDS
from ..runtime.layout import BinaryNumber, Column, TableLayout
from .nodes import Node
from .scope import Scope

_SUBJECT = 'a table with "lines_of_samples"'


def check_lines_of_samples(
    scope: Scope, table: TableLayout, node: Node, column_nodes: Mapping[str, Node]
) -> bool:
    """Report all that such a label cannot state. Return whether the row is a line of samples."""
    _check_keys(scope, node)
    for column_node in column_nodes.values():
        _check_column_erratum(scope, column_node)
    if not table.columns:
        return False
    mistake = _find_mistake_in_row(table)
    if mistake:
        scope.problems.add(scope.get(node, "lines_of_samples") or node, f"{_SUBJECT} {mistake}")
    return not mistake


def _check_keys(scope: Scope, node: Node) -> None:
    for key in ("column_keywords", "ignored_columns", "label_lists_columns"):
        if given := scope.get(node, key):
            scope.problems.add(given, f'{_SUBJECT} has no "{key}", as its labels have no COLUMN')
    for keyword, _ in node.get_pairs("keywords"):
        if keyword.text.upper() in ("LINES", *SAMPLE_KEYWORDS):
            scope.problems.add(keyword, f"{keyword.text} is derived from the columns; leave it out")
    for keyword in _list_misstated_keywords(scope, node):
        scope.problems.add(keyword, f'{_SUBJECT} has "label_says" in the erratum of its column')


def _check_column_erratum(scope: Scope, node: Node) -> None:
    for keyword in _list_misstated_keywords(scope, node):
        if keyword.text not in SAMPLE_KEYWORDS:
            scope.problems.add_unknown(keyword, "sample keyword", keyword.text, SAMPLE_KEYWORDS)


def _list_misstated_keywords(scope: Scope, node: Node) -> list[Node]:
    erratum = scope.get_mapping(node, "erratum")
    if erratum is None or not scope.includes(erratum):
        return []
    return [key for key, _ in erratum.get_pairs("label_says")]


def _find_mistake_in_row(table: TableLayout) -> str | None:
    first, *others = table.columns
    if not table.is_binary:
        return 'needs "binary: true"'
    if not isinstance(first.cell, BinaryNumber):
        return f"holds binary numbers, such as MSB_INTEGER*2, and {first.name} is {first.format}"
    for other in others:
        if not _share_a_sample(first, other):
            return (
                f'has one column, or bit columns with the same "part_of", size and "items"; '
                f"{other.name} does not share the samples of {first.name}"
            )

    samples_bytes = (first.items or 1) * first.cell.width
    fills_the_line = samples_bytes == table.row_bytes - table.uncounted_bytes
    is_packed = first.end - table.prefix_bytes == samples_bytes
    if first.bit_offset or first.groups or not fills_the_line or not is_packed:
        return (
            "has one item in each sample, and nothing between the samples; "
            'give any bytes around them as "prefix" and "suffix"'
        )
    return None


def _share_a_sample(first: Column, other: Column) -> bool:
    if not first.bits or not other.bits or other.bit_offset:
        return False
    return first.part_of == other.part_of and first.spans == other.spans
