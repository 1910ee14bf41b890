"""Resolving a table: its encoding, its rows, and what labels say of it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..runtime.label import COLUMN_KEYWORDS, TABLE_KEYWORDS, list_table_keywords, list_true_keywords
from ..runtime.layout import DELIMITER_NAMES, Pairs, TableLayout
from .nodes import Node
from .row import Row, ascii_text, gap_of, label_text
from .scope import Scope
from .values import label_name

_ENDINGS = {"LF": "\n", "CRLF": "\r\n", "NONE": ""}
_DELIMITERS = {name: delimiter for delimiter, name in DELIMITER_NAMES.items()}


def resolve_table(scope: Scope, key: Node, node: Node, is_main: bool, suffix: str) -> TableLayout:
    name = label_name(scope, key)
    if is_main and (given := node.get("attribute")):
        scope.problems.add(given, 'the first table is the main one, and is always "table"')
    attribute = "table" if is_main else scope.attribute(node, key, "", "table", name, "table")
    prefix, tail = gap_of(scope, node, "prefix", ""), gap_of(scope, node, "suffix", None)
    is_binary, delimiter = (
        scope.value(node, "binary", False),
        _DELIMITERS.get(scope.text(node, "delimiter"), ""),
    )
    _check_encoding(scope, key, node, is_binary, delimiter)
    row = Row(scope, name, node, prefix, is_binary, delimiter)
    for each in filter(scope.has, node.members("columns")):
        row.add(each)
    if not row.columns and not node.is_damaged and not scope.problems.found:
        scope.problems.add(key, f"{name} has no column in revision {scope.revision}")
    width = row.finish(gap_of(scope, node, "after", "") + (tail or ""))
    ending = "NONE" if is_binary else scope.text(node, "line_ending") or "CRLF"
    table = TableLayout(
        name=name,
        attribute=attribute,
        file_suffix=scope.text(node, "file") or suffix,
        line_ending=_ENDINGS[ending],
        columns=tuple(row.columns),
        row_width=width,
        gaps=() if is_binary else row.gaps(),
        prefix_bytes=len(prefix),
        suffix_bytes=None if tail is None else len(tail),
        header=tuple(ascii_text(scope, line) for line in scope.members(node, "header")),
        keywords=_keywords(scope, node),
        column_keywords=_column_keywords(scope, node),
        description=scope.prose(node, "description"),
        is_binary=is_binary,
        delimiter=delimiter,
        rows_count_header=scope.value(node, "rows_count_header", False),
        ignored=tuple(each.text for each in scope.members(node, "ignored_columns")),
        is_listed=scope.value(node, "label_lists_columns", True),
        pointer=label_name(scope, at).lstrip("^") if (at := scope.get(node, "pointer")) else None,
    )
    columns = []
    for column, source in zip(row.columns, row.nodes, strict=True):
        facts = list_true_keywords(table, column) | {"FORMAT": column.format}
        says, said = _label_says(scope, source, name, column.attribute, facts)
        columns.append(replace(column, label_says=says, label_said=said))
    says, _ = _label_says(scope, node, name, "", list_table_keywords(table, None))
    return replace(table, columns=tuple(columns), label_says=says)


def _check_encoding(scope: Scope, key: Node, node: Node, is_binary: bool, delimiter: str) -> None:
    if not is_binary and not node.get("line_ending") and not node.is_damaged:
        scope.problems.add(key, f'table {key.text} needs "line_ending", or "binary: true"')
    elif not is_binary:
        scope.need(node, "line_ending")
    barred = (
        ("delimiter", "header")
        if is_binary
        else ("separator", "prefix", "suffix")
        if delimiter
        else ()
    )
    for at, name in ((scope.get(node, name), name) for name in barred):
        if at:
            scope.problems.add(
                at, f'a {"binary" if is_binary else "delimited"} table has no "{name}"'
            )
    if delimiter and (at := scope.get(node, "line_ending")) and at.text == "NONE":
        scope.problems.add(at, "delimited rows need a line end")
    if delimiter and (at := scope.get(node, "after")) and at.text.strip(delimiter):
        scope.problems.add(at, "only delimiters can follow the last field of a delimited row")


def _label_says(
    scope: Scope, node: Node, table: str, attribute: str, facts: Mapping[str, Any]
) -> tuple[Pairs, Pairs]:
    """What labels state in error, and what they did until a revision changed the fact."""
    erratum = scope.erratum(node, table, attribute)
    says, said = list[tuple[str, Any]](), list[tuple[str, Any]]()
    for key, _ in erratum.items("label_says") if erratum else ():
        if erratum and (at := scope.get(erratum.value["label_says"], key.text)):
            value = label_text(scope, at)
            pair = key.text, at.text if key.text in ("DATA_TYPE", "FORMAT", "UNIT") else value
            holds = scope.still_holds(at, (table, attribute), facts.get(key.text))
            (says if holds else said).append(pair)
    return tuple(says), tuple(said)


def _keywords(scope: Scope, node: Node) -> Pairs:
    pairs = []
    for key, _ in node.items("keywords"):
        if (value := scope.get(node.value["keywords"], key.text)) is None:
            continue
        if (name := label_name(scope, key)) in TABLE_KEYWORDS:
            scope.problems.add(key, f"{name} is derived from the columns; leave it out")
        pairs.append((name, label_text(scope, value)))
    return tuple(pairs)


def _column_keywords(scope: Scope, node: Node) -> tuple[str, ...]:
    for each in node.members("column_keywords"):
        if each.text not in COLUMN_KEYWORDS:
            scope.unknown(each, "column keyword", each.text, list(COLUMN_KEYWORDS))
    return tuple(each.text for each in node.members("column_keywords"))
