"""Resolving a table: each column's place and meaning, and the gaps between them."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..runtime.base import limits, times
from ..runtime.label import COLUMN_KEYWORDS, TABLE_KEYWORDS, plain_name, table_terms, true_terms
from ..runtime.layout import FILL_KEYWORDS, Cell, Column, Pairs, TableLayout
from ..runtime.odl import number, spell_value
from .nodes import Node
from .scope import Scope
from .values import label_name, typed

_ENDINGS = {"LF": "\n", "CRLF": "\r\n", "NONE": ""}


def resolve_table(scope: Scope, key: Node, node: Node, is_main: bool, suffix: str) -> TableLayout:
    name = label_name(scope, key)
    if is_main and (given := node.get("attribute")):
        scope.problems.add(given, 'the first table is the main one, and is always "table"')
    attribute = "table" if is_main else scope.attribute(node, key, "", "table", name, "table")
    prefix, tail = _gap(scope, node, "prefix", ""), _gap(scope, node, "suffix", None)
    row = _Row(scope, name, node, prefix)
    for each in filter(scope.has, node.members("columns")):
        row.add(each)
    if not row.columns and not node.is_damaged and not scope.problems.found:
        scope.problems.add(key, f"{name} has no column in revision {scope.revision}")
    width = row.finish(_gap(scope, node, "after", "") + (tail or ""))
    ending = scope.need(node, "line_ending")
    table = TableLayout(
        name=name,
        attribute=attribute,
        file_suffix=scope.text(node, "file") or suffix,
        line_ending=_ENDINGS[ending.text if ending else "CRLF"],
        columns=tuple(row.columns),
        row_width=width,
        gaps=row.gaps(),
        prefix_bytes=len(prefix),
        suffix_bytes=None if tail is None else len(tail),
        header=tuple(_ascii(scope, line) for line in scope.members(node, "header")),
        keywords=_keywords(scope, node),
        column_keywords=_column_keywords(scope, node),
        description=scope.prose(node, "description"),
    )
    columns = []
    for column, source in zip(row.columns, row.nodes, strict=True):
        facts = true_terms(table, column) | {"FORMAT": column.format}
        says, said = _label_says(scope, source, name, column.attribute, facts)
        columns.append(replace(column, label_says=says, label_said=said))
    says, _ = _label_says(scope, node, name, "", table_terms(table, None))
    return replace(table, columns=tuple(columns), label_says=says)


def _gap(scope: Scope, node: Node, key: str, default: Any) -> Any:
    value = scope.value(node, key, default)
    return " " * int(value) if isinstance(value, int | float) else value


def _ascii(scope: Scope, node: Node) -> str:
    if not re.fullmatch(r"[\t -~]*", node.text):
        scope.problems.add(node, "this is written to files, so it must be one line of ASCII")
    return node.text


def _label_text(scope: Scope, node: Node) -> Any:
    try:
        spell_value(node.value)
    except ValueError as error:
        scope.problems.add(node, str(error))
    return node.value


def _label_says(
    scope: Scope, node: Node, table: str, attribute: str, facts: Mapping[str, Any]
) -> tuple[Pairs, Pairs]:
    """What labels state in error, and what they did until a revision changed the fact."""
    erratum = scope.erratum(node, table, attribute)
    says, said = list[tuple[str, Any]](), list[tuple[str, Any]]()
    for key, _ in erratum.items("label_says") if erratum else ():
        if erratum and (at := scope.get(erratum.value["label_says"], key.text)):
            value = _label_text(scope, at)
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
        pairs.append((name, _label_text(scope, value)))
    return tuple(pairs)


def _column_keywords(scope: Scope, node: Node) -> tuple[str, ...]:
    for each in node.members("column_keywords"):
        if each.text not in COLUMN_KEYWORDS:
            scope.unknown(each, "column keyword", each.text, list(COLUMN_KEYWORDS))
    return tuple(each.text for each in node.members("column_keywords"))


class _Row:
    """Lays columns along a row."""

    def __init__(self, scope: Scope, name: str, table: Node, prefix: str) -> None:
        self.scope, self.name, self.table, self.prefix = scope, name, table, prefix
        self.separator = _gap(scope, table, "separator", " ")
        self.columns: list[Column] = []
        self.nodes: list[Node] = []
        self.owners: dict[int, str] = {}
        """The column of each byte, from 0."""
        self.texts: dict[int, str] = dict(enumerate(prefix))
        self.end = len(prefix)

    def add(self, node: Node) -> None:
        scope, at = self.scope, self.scope.need(node, "name")
        cell = self._cell(node)
        if at is None or cell is None:
            return
        name = " ".join(at.text.split())
        _label_text(scope, at)
        if any(plain_name(name) == plain_name(other.name) for other in self.columns):
            scope.problems.add(at, f"a second column {name}; name it {name}_2, as a read does")
            return
        given, items = scope.count(node, "start"), scope.count(node, "items")
        before = _gap(scope, node, "before", self.separator if self.columns and not given else "")
        between = _gap(scope, node, "between", "" if node.get("item_offset") else self.separator)
        start = len(self.prefix) + given - 1 if given else self.end + len(before)
        step = scope.count(node, "item_offset") or cell.width + len(between)
        if items == 1:
            scope.problems.add(
                node.value["items"], f'{name} has one cell in a row; leave "items" out'
            )
        if start + step * (items or 1) > limits.ROW_BYTES or (items or 1) > limits.CELLS_IN_A_ROW:
            raise scope.problems.fatal(
                at, f"{name} takes the row past the limit of {limits.ROW_BYTES} bytes"
            )
        scale, offset = scope.value(node, "scale", 1), scope.value(node, "offset", 0)
        is_number = cell.kind in ("integer", "real")
        if scale == 0 or ((scale, offset) != (1, 0) and not is_number):
            scope.problems.add(
                at, f"{name} cannot be scaled: that takes a number, and a scale other than 0"
            )
            scale, offset = 1, 0
        kind = ("number" if is_number else cell.kind) + " items" * bool(items)
        attribute = scope.attribute(node, at, self.name, "column", name, kind, scope.names(node)[0])
        unit = (
            None if scope.prose(node, "unit").upper() in ("", "N/A") else scope.prose(node, "unit")
        )
        column = Column(
            name=name,
            attribute=attribute,
            start=start + 1,
            format=cell.format,
            width=None if cell.room == Cell.of(cell.format).width else cell.width,
            items=items,
            item_offset=step if items else None,
            unit=unit,
            fills=self._fills(node, name, cell),
            missing=self._missing(node, name, cell),
            range=scope.range(node, self.name, name, is_number),
            scale=scale,
            offset=offset,
            loose=cell.loose,
            quoted=cell.quoted,
            exponent=cell.exponent,
            description=scope.prose(node, "description"),
            conversion=scope.conversion(node, self.name, attribute, unit),
        )
        self.nodes.append(node)
        column = replace(column, codes=self._codes(node, column))
        self._place(column, scope.get(node, "start") or at, before, between)

    def _cell(self, node: Node) -> Cell | None:
        scope = self.scope
        if (format := scope.need(node, "format")) is None:
            return None
        is_text = format.text.startswith("A")
        if scope.value(node, "quoted") and not is_text:
            scope.problems.add(
                node.value["quoted"], "only text is quoted; put these quotes in the gaps"
            )
        try:
            return Cell.of(
                format.text,
                scope.count(node, "width"),
                loose=not is_text
                and scope.value(node, "loose", scope.value(self.table, "loose", False)),
                quoted=is_text and scope.value(node, "quoted", False),
                exponent=scope.value(node, "exponent", "c"),
            )
        except ValueError as error:
            scope.problems.add(format, str(error))
            return None

    def _fills(self, node: Node, name: str, cell: Cell) -> tuple[Any, ...]:
        fills: list[Any] = []
        for each in self.scope.members(node, "fill"):
            try:
                if cell.kind == "text":
                    raise ValueError("cannot be told from other text; text is never missing")
                if len(fills) == len(FILL_KEYWORDS):
                    raise ValueError("is one more than a label can declare")
                fills.append(stored_exactly(cell, typed(each, cell.kind)))
            except ValueError as error:
                self.scope.problems.add(each, f"the fill {each.text} of {name} {error}")
        return tuple(fills)

    def _codes(self, node: Node, column: Column) -> tuple[tuple[Any, str], ...]:
        codes: dict[Any, str] = {}
        for key, name in self.scope.pairs(node, "codes"):
            try:
                if column.kind not in ("integer", "text"):
                    raise ValueError("needs a column of integers or text")
                code = stored_exactly(column.cell, typed(key, column.kind))
                if code in column.fills or code in codes or name.text in codes.values():
                    raise ValueError("is a fill, or it or its name is repeated")
                codes[code] = name.text
            except ValueError as error:
                self.scope.problems.add(key, f"the code {key.text} of {column.name} {error}")
        return tuple(codes.items())

    def _missing(self, node: Node, name: str, cell: Cell) -> tuple[str, ...]:
        scope = self.scope
        if cell.kind == "text":
            if own := scope.get(node, "missing"):
                scope.problems.add(own, f"{name} is text, which is never missing")
            return ()
        words = scope.members(node if scope.get(node, "missing") else self.table, "missing")
        for word in words:
            if _is_a_value(word.text, cell):
                scope.problems.add(word, f'{word.text} is a value, and belongs under "fill"')
        return tuple(_ascii(scope, word).strip().upper() for word in words)

    def _place(self, column: Column, at: Node, before: str, between: str) -> None:
        for item, span in enumerate(column.spans):
            gap = between if item else before
            self.texts |= dict(enumerate(gap, span.start - len(gap)))
            taken = [byte for byte in range(span.start, span.stop) if byte in self.owners]
            if taken:
                where = f"bytes {taken[0] + 1}-{taken[-1] + 1}"
                self.scope.problems.add(
                    at, f"{column.name} overlaps {self.owners[taken[0]]} in {where}"
                )
                break
            self.owners |= dict.fromkeys(range(span.start, span.stop), column.name)
        self.end = max(self.end, column.end)
        self.columns.append(column)

    def finish(self, tail: str) -> int:
        self.texts |= dict(enumerate(tail, self.end))
        return self.end + len(tail)

    def gaps(self) -> tuple[tuple[int, str], ...]:
        row = "".join(
            "\0" if byte in self.owners else self.texts.get(byte, " ")
            for byte in range(max(self.texts, default=0) + 1)
        )
        return tuple((m.start() + 1, m[0]) for m in re.finditer(r"[^\0 ](?:[^\0]*[^\0 ])?", row))


def _is_a_value(word: str, cell: Cell) -> bool:
    try:
        replace(cell, loose=True).decode(word.encode())
    except ValueError:
        return number(word) is not None
    return True


def stored_exactly(cell: Cell, value: Any) -> Any:
    """Return the value as the cell holds it. Raises ValueError if that is another value."""
    text = cell.encode(value)
    stored = cell.decode(text)
    stored = stored.value if isinstance(stored, times.Instant) else stored
    if stored != value:
        raise ValueError(f"would be written as {text.decode().strip()} in {cell.format}")
    return stored
