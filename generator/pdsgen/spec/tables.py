"""Resolves a table: its encoding, its row, and what labels say of it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from ..runtime.label import COLUMN_KEYWORDS, TABLE_KEYWORDS, list_table_keywords, list_true_keywords
from ..runtime.layout import DELIMITER_NAMES, Column, Pairs, TableLayout
from .attributes import claim_attribute
from .cells import TableSettings
from .columns import add_column
from .errata import find_erratum
from .lines_of_samples import check_lines_of_samples
from .model import Member
from .nodes import Node
from .row import Row
from .scope import Scope
from .values import check_label_value, read_ascii_line, read_gap, read_label_name

_LINE_ENDINGS = {"LF": "\n", "CRLF": "\r\n", "NONE": ""}
_DELIMITERS = {name: delimiter for delimiter, name in DELIMITER_NAMES.items()}
_KEYWORDS_OF_TEXT = ("DATA_TYPE", "SAMPLE_TYPE", "FORMAT", "UNIT")
"""An erratum's value for one of these is text, even if it looks like a number."""


class _LabelErrors(NamedTuple):
    current: Pairs
    """What labels state in error."""
    past: Pairs
    """What they stated in error until a revision changed the right value."""


def resolve_table(
    scope: Scope, key: Node, node: Node, file_suffix: str, is_main: bool
) -> TableLayout:
    """Resolve a table without its rules. `file_suffix` applies unless it has a "file" key."""
    name = read_label_name(scope, key)
    attribute = _resolve_attribute(scope, key, node, name, is_main)
    settings = _read_settings(scope, node, name)
    row_suffix = read_gap(scope, node, "suffix")
    _check_line_ending(scope, key, settings)
    _check_keys_suit_encoding(scope, settings)

    row = Row(settings.prefix)
    column_nodes = {}
    for column_node in node.get_list("columns"):
        if not scope.includes(column_node):
            continue
        if column := add_column(scope, settings, column_node, row):
            column_nodes[column.name] = column_node
    if not row.columns and not node.is_damaged:
        scope.problems.add_if_first(key, f"{name} has no column in revision {scope.revision}")
    row.append_text(read_gap(scope, node, "after") + row_suffix)

    header = [read_ascii_line(scope, line) for line in scope.get_list(node, "header")]
    ignored_columns = [ignored.text for ignored in scope.get_list(node, "ignored_columns")]
    harmless_keywords = scope.get_list(node, "harmless_keywords")
    suffix_bytes = len(row_suffix) if scope.get(node, "suffix") else None
    table = TableLayout(
        name=name,
        attribute=attribute,
        file_suffix=scope.get_text(node, "file") or file_suffix,
        line_ending=_read_line_ending(scope, settings),
        columns=tuple(row.columns),
        row_width=row.width,
        gaps=() if settings.is_binary else row.list_gaps(),
        prefix_bytes=len(settings.prefix),
        suffix_bytes=suffix_bytes,
        header=tuple(header),
        keywords=_read_table_keywords(scope, node),
        column_keywords=_read_column_keywords(scope, node),
        description=scope.get_prose(node, "description"),
        is_binary=settings.is_binary,
        delimiter=settings.delimiter,
        rows_count_header=scope.get_value(node, "rows_count_header", default=False),
        ignored=tuple(ignored_columns),
        is_listed=scope.get_value(node, "label_lists_columns", default=True),
        pointer=_read_pointer_name(scope, node),
        harmless_keywords=tuple(keyword.text.upper() for keyword in harmless_keywords),
    )
    if scope.get_value(node, "lines_of_samples", default=False):
        is_line = check_lines_of_samples(scope, table, node, column_nodes)
        table = replace(table, lines_of_samples=is_line)
    return _add_errata(scope, table, node, column_nodes)


def _resolve_attribute(scope: Scope, key: Node, node: Node, name: str, is_main: bool) -> str:
    if not is_main:
        member = Member("", name)
        return claim_attribute(scope, node, member, place=key, role="table", value_type="table")
    if given := node.get("attribute"):
        scope.problems.add(given, 'the first table is the main one, and is always "table"')
    return "table"


def _read_settings(scope: Scope, node: Node, name: str) -> TableSettings:
    is_binary = scope.get_value(node, "binary", default=False)
    delimiter = _DELIMITERS.get(scope.get_text(node, "delimiter"), "")
    separator = delimiter
    if not delimiter and not is_binary:
        separator = read_gap(scope, node, "separator", default=" ")
    prefix = read_gap(scope, node, "prefix")
    return TableSettings(name, node, is_binary, delimiter, separator, prefix)


def _read_pointer_name(scope: Scope, node: Node) -> str | None:
    pointer = scope.get(node, "pointer")
    return read_label_name(scope, pointer).lstrip("^") if pointer else None


def _read_line_ending(scope: Scope, table: TableSettings) -> str:
    if table.is_binary:
        return ""
    return _LINE_ENDINGS[scope.get_text(table.node, "line_ending") or "CRLF"]


def _check_line_ending(scope: Scope, key: Node, table: TableSettings) -> None:
    if not table.is_binary:
        if not table.node.get("line_ending") and not table.node.is_damaged:
            scope.problems.add(key, f'table {key.text} needs "line_ending", or "binary: true"')
        scope.require(table.node, "line_ending")
    if table.delimiter:
        line_ending = scope.get(table.node, "line_ending")
        if line_ending and line_ending.text == "NONE":
            scope.problems.add(line_ending, "delimited rows need a line end")


def _check_keys_suit_encoding(scope: Scope, table: TableSettings) -> None:
    def refuse(encoding: str, keys: list[str]) -> None:
        for key in keys:
            if given := scope.get(table.node, key):
                scope.problems.add(given, f'a {encoding} table has no "{key}"')

    if table.is_binary:
        refuse("binary", ["delimiter", "header"])
        if separator := scope.get(table.node, "separator"):
            message = (
                '"separator" has no effect in a binary table; leave it out, '
                'or give a column "before" for the bytes that lie before it'
            )
            scope.problems.warn(separator, message)
    elif table.delimiter:
        refuse("delimited", ["separator", "prefix", "suffix"])
    if table.delimiter:
        after = scope.get(table.node, "after")
        if after and after.text.strip(table.delimiter):
            message = "only delimiters can follow the last field of a delimited row"
            scope.problems.add(after, message)


def _read_table_keywords(scope: Scope, node: Node) -> Pairs:
    """Read the further keywords that labels give in the table's object."""
    pairs = []
    for key, _ in node.get_pairs("keywords"):
        value = scope.get(node.get_section("keywords"), key.text)
        if value is None:
            continue
        name = read_label_name(scope, key)
        if name in TABLE_KEYWORDS:
            scope.problems.add(key, f"{name} is derived from the columns; leave it out")
        check_label_value(scope, value)
        pairs.append((name, value.value))
    return tuple(pairs)


def _read_column_keywords(scope: Scope, node: Node) -> tuple[str, ...]:
    """Read which keywords labels give for each column."""
    names = scope.get_list(node, "column_keywords")
    for name in names:
        if name.text not in COLUMN_KEYWORDS:
            scope.problems.add_unknown(name, "column keyword", name.text, COLUMN_KEYWORDS)
    return tuple(name.text for name in names)


def _add_errata(
    scope: Scope, table: TableLayout, node: Node, column_nodes: Mapping[str, Node]
) -> TableLayout:
    """Add what labels state in error. That comes last, because it needs the right values."""
    columns = [
        _add_column_errata(scope, table, column, column_nodes[column.name])
        for column in table.columns
    ]
    true_values = list_table_keywords(table, None)
    errors = _read_label_errors(scope, node, Member(table.name, ""), true_values)
    table = replace(table, columns=tuple(columns), label_says=errors.current)
    return _add_miscounts(scope, table, node)


def _add_miscounts(scope: Scope, table: TableLayout, node: Node) -> TableLayout:
    """Add the errata in ROWS and in the pointer."""
    erratum = find_erratum(scope, node, Member(table.name, ""))
    if erratum is None:
        return table
    table = replace(
        table,
        rows_off_by=scope.get_integer(erratum, "rows_off_by") or 0,
        pointer_off_by=scope.get_integer(erratum, "pointer_off_by") or 0,
        pointer_unit=scope.get_text(erratum, "pointer_unit") or None,
    )
    if not table.miscounts and not erratum.get("label_says") and not erratum.is_damaged:
        keys = '"label_says", "rows_off_by", "pointer_off_by" or "pointer_unit"'
        scope.problems.add(erratum, f"this erratum states no error; it needs {keys}")
    return table


def _add_column_errata(scope: Scope, table: TableLayout, column: Column, node: Node) -> Column:
    true_values = list_true_keywords(table, column) | {"FORMAT": column.format}
    errors = _read_label_errors(scope, node, Member(table.name, column.attribute), true_values)
    return replace(column, label_says=errors.current, label_said=errors.past)


def _read_label_errors(
    scope: Scope, node: Node, member: Member, true_values: Mapping[str, Any]
) -> _LabelErrors:
    erratum = find_erratum(scope, node, member)
    if erratum is None:
        return _LabelErrors((), ())
    current = []
    past = []
    for key, _ in erratum.get_pairs("label_says"):
        keyword = key.text
        stated = scope.get(erratum.get_section("label_says"), keyword)
        if stated is None:
            continue
        check_label_value(scope, stated)
        value = stated.text if keyword in _KEYWORDS_OF_TEXT else stated.value
        if scope.history.is_as_at_first(member, stated, true_values.get(keyword)):
            current.append((keyword, value))
        else:
            past.append((keyword, value))
    return _LabelErrors(tuple(current), tuple(past))
