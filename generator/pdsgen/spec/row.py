"""Resolving a table's row: each column's place and meaning, and the gaps between them."""

import math
import re
from dataclasses import replace
from typing import Any

from ..runtime.base import limits
from ..runtime.label import normalize_name, read_constant
from ..runtime.layout import FILL_KEYWORDS, BinaryCell, BinaryInteger, Cell, Column, parse_format
from ..runtime.odl import parse_number, spell_value
from .column_keys import PLAIN_KEYS
from .nodes import Node
from .scope import Scope
from .values import stored_exactly, typed

_FIXED_WIDTH_KEYS = ("before", "start", "between", "item_offset", "groups", "quoted")


def gap_of(scope: Scope, node: Node, key: str, default: Any) -> Any:
    value = scope.value(node, key, default)
    return " " * int(value) if isinstance(value, int | float) else value


def ascii_text(scope: Scope, node: Node) -> str:
    if not re.fullmatch(r"[\t -~]*", node.text):
        scope.problems.add(node, "this is written to files, so it must be one line of ASCII")
    return node.text


def label_text(scope: Scope, node: Node) -> Any:
    try:
        spell_value(node.value)
    except ValueError as error:
        scope.problems.add(node, str(error))
    return node.value


class Row:
    """Lays columns along a row."""

    def __init__(
        self, scope: Scope, name: str, table: Node, prefix: str, is_binary: bool, delimiter: str
    ) -> None:
        self.scope, self.name, self.table, self.prefix = scope, name, table, prefix
        self.is_binary, self.delimiter = is_binary, delimiter
        self.separator = delimiter or ("" if is_binary else gap_of(scope, table, "separator", " "))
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
        label_text(scope, at)
        if any(normalize_name(name) == normalize_name(other.name) for other in self.columns):
            scope.problems.add(at, f"a second column {name}; name it {name}_2, as a read does")
            return
        given, items = scope.count(node, "start"), scope.count(node, "items")
        before = gap_of(scope, node, "before", self.separator if self.columns and not given else "")
        between = gap_of(scope, node, "between", "" if node.get("item_offset") else self.separator)
        start = len(self.prefix) + given - 1 if given else self.end + len(before)
        step = scope.count(node, "item_offset") or cell.width + len(between)
        extras = self._extras(node, name, cell, items)
        previous = self.columns[-1] if self.columns else None
        if previous and not given and extras["part_of"] and extras["part_of"] == previous.part_of:
            start = previous.start - 1
        if items == 1:
            scope.problems.add(
                node.value["items"], f'{name} has one cell in a row; leave "items" out'
            )
        reach = step * (items or 1) * (not extras["bit_offset"]) + math.prod(
            extras["groups"] or (0,)
        )
        if start + reach > limits.ROW_BYTES or (items or 1) > limits.CELLS_IN_A_ROW:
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
            width=None
            if cell.room == parse_format(cell.format, bits=extras["bits"]).width
            else cell.width,
            items=items,
            item_offset=step if items and not extras["bit_offset"] else None,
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
            **extras,
        )
        self.nodes.append(node)
        plain_values = {key.name: key.load(scope, node, column) for key in PLAIN_KEYS}
        column = replace(column, **plain_values)
        self._place(column, scope.get(node, "start") or at, before, between)

    def _extras(self, node: Node, name: str, cell: Cell, items: int | None) -> dict[str, Any]:
        """What only some kinds of column have."""
        scope, groups = self.scope, self._pair(node, "groups")
        bits, mask = (cell.bits, cell.mask) if isinstance(cell, BinaryInteger) else (None, None)
        step = scope.count(node, "bit_offset")
        wrong = {
            "groups": groups
            and (groups[0] < 2 or not items or items % groups[0] or items == groups[0] or step)
            and "must part the items into equal groups of two or more",
            "bit_offset": step
            and not (bits and items and bits[1] + (items - 1) * step <= 8 * cell.width)
            and 'needs "bits" and "items" that fit within its bytes',
            "part_of": not bits and 'goes only with "bits"',
            **dict.fromkeys(
                _FIXED_WIDTH_KEYS if self.delimiter else (), "has no meaning in a delimited table"
            ),
        }
        refused = {
            key: at for key, cause in wrong.items() if cause and (at := scope.get(node, key))
        }
        for key, at in refused.items():
            scope.problems.add(at, f'"{key}" of {name} {wrong[key]}')
        if part_of := scope.get(node, "part_of"):
            label_text(scope, part_of)
        return {
            "bits": bits,
            "part_of": (scope.prose(node, "part_of") or f"{name} BITS") if bits else None,
            "bit_offset": None if "bit_offset" in refused else step,
            "mask": mask,
            "groups": None if "groups" in refused else groups,
            "field": len(self.columns) + 1 if self.delimiter else None,
        }

    def _pair(self, node: Node, key: str) -> tuple[int, int] | None:
        pair = [int(each.value) for each in self.scope.members(node, key)]
        return (pair[0], pair[1]) if len(pair) == 2 else None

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
            mask = scope.get(node, "mask")
            is_loose = scope.value(node, "loose", scope.value(self.table, "loose", False))
            cell = parse_format(
                format.text,
                scope.count(node, "width"),
                self._pair(node, "bits"),
                _mask(mask.text) if mask else None,
                loose=not is_text and (is_loose or bool(self.delimiter)),
                quoted=is_text and scope.value(node, "quoted", False),
                exponent=scope.value(node, "exponent", "c"),
            )
            if isinstance(cell, BinaryCell) and not self.is_binary:
                raise ValueError(
                    f'{format.text} is a binary format, so its table needs "binary: true"'
                )
        except ValueError as error:
            scope.problems.add(format, str(error))
            return None
        return cell

    def _fills(self, node: Node, name: str, cell: Cell) -> tuple[Any, ...]:
        fills: list[Any] = []
        for each in self.scope.members(node, "fill"):
            try:
                if cell.kind == "text":
                    raise ValueError("cannot be told from other text; text is never missing")
                if len(fills) == len(FILL_KEYWORDS):
                    raise ValueError("is one more than a label can declare")
                fills.append(_fill(cell, each))
            except ValueError as error:
                self.scope.problems.add(each, f"the fill {each.text} of {name} {error}")
        return tuple(fills)

    def _missing(self, node: Node, name: str, cell: Cell) -> tuple[str, ...]:
        scope = self.scope
        if cell.kind == "text" or isinstance(cell, BinaryCell):
            if own := scope.get(node, "missing"):
                cause = (
                    "text, which is never missing"
                    if cell.kind == "text"
                    else 'binary; give it a "fill"'
                )
                scope.problems.add(own, f"{name} is {cause}")
            return ()
        words = scope.members(node if scope.get(node, "missing") else self.table, "missing")
        for word in words:
            if _is_a_value(word.text, cell):
                scope.problems.add(word, f'{word.text} is a value, and belongs under "fill"')
        return tuple(ascii_text(scope, word).strip().upper() for word in words)

    def _place(self, column: Column, at: Node, before: str, between: str) -> None:
        if column.bits and self._place_bits(column, at):
            return
        for item, span in enumerate(column.spans[: 1 if column.bit_offset else None]):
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

    def _place_bits(self, column: Column, at: Node) -> bool:
        """Return whether it shares the bytes of the bit columns before it."""

        def bits_of(each: Column) -> set[int]:
            first, last = each.bits or (1, 0)
            shifts = (
                range(0, (each.items or 1) * each.bit_offset, each.bit_offset)
                if each.bit_offset
                else (0,)
            )
            return {bit + shift for bit in range(first, last + 1) for shift in shifts}

        order, spans = column.format[:3], set(map(str, column.spans))
        sharing = [
            c
            for c in self.columns
            if c.start == column.start
            and c.bits
            and c.format[:3] == order
            and set(map(str, c.spans)) == spans
        ]
        for other in (each for each in sharing if bits_of(each) & bits_of(column)):
            self.scope.problems.add(at, f"{column.name} overlaps {other.name} in some bits")
        if sharing:
            self.columns.append(column)
        return bool(sharing)

    def finish(self, tail: str) -> int:
        self.texts |= dict(enumerate(tail, self.end))
        return self.end + len(tail)

    def gaps(self) -> tuple[tuple[int, str], ...]:
        row = "".join(
            "\0" if byte in self.owners else self.texts.get(byte, " ")
            for byte in range(max(self.texts, default=0) + 1)
        )
        return tuple((m.start() + 1, m[0]) for m in re.finditer(r"[^\0 ](?:[^\0]*[^\0 ])?", row))


def _mask(text: str) -> int:
    if not isinstance(mask := parse_number(text), int) or mask < 1:
        raise ValueError(f'the mask "{text}" is not a positive whole number, such as 2#0111#')
    return mask


def _fill(cell: Cell, node: Node) -> Any:
    """A binary fill is rounded as its cell would round it, or may be given as its bits."""
    if not isinstance(cell, BinaryCell):
        return stored_exactly(cell, typed(node, cell.kind))
    if (value := read_constant(cell, node.text)) is None or not math.isfinite(value):
        raise ValueError(f"is not a finite number that {cell.format} can hold")
    return value


def _is_a_value(word: str, cell: Cell) -> bool:
    try:
        replace(cell, loose=True).decode(word.encode())
    except ValueError:
        return parse_number(word) is not None
    return True
