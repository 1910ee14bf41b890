"""A table's columns as its label gives them, with format files included and containers flat."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from ..base import FormatError, limits, quote
from ..odl import Block, Document, Statement, parse_number
from .data_types import binary_format, is_textual, name_binary_type, normalize_type
from .objects import numbered
from .pointers import is_plain_name, read_count, read_pointer
from .section import make_finding_at

Include = Callable[[str], "Document | None"]
"""Finds and parses a format file."""


class LabelColumn(NamedTuple):
    """A column as the label places it, in the terms of a layout's `Column`.

    `start` counts from the end of any row prefix. It is a tuple because those are quick to make.
    """

    name: str
    block: Block
    start: int | None
    width: int | None
    items: int | None = None
    item_offset: int | None = None
    groups: tuple[int, int] | None = None
    format: str | None = None
    """Only of a binary cell."""
    bits: tuple[int, int] | None = None
    bit_offset: int | None = None
    mask: int | None = None
    parent: Block | None = None
    """The COLUMN around a BIT_COLUMN."""
    is_opaque: bool = False
    """Whether its type is one that cannot be read, so that it stands for its bytes."""

    @property
    def end(self) -> int:
        count, stride = self.groups or (1, 0)
        inner = ((self.items or 1) // count - 1) * (self.item_offset or 0)
        return (self.start or 0) + (count - 1) * stride + inner + (self.width or 0) - 1

    def repeated(self, count: int, stride: int) -> list["LabelColumn"]:
        """As a numbered column for each repetition of a container."""
        return [
            self._replace(name=f"{self.name}_{n + 1}", start=self.start and self.start + n * stride)
            for n in range(count)
        ]


@dataclass(frozen=True)
class LabelTable:
    statements: Mapping[str, Statement]
    columns: tuple[LabelColumn, ...]
    absent: tuple[Statement, ...]
    """The pointers to format files that were not found."""
    is_binary: bool


def flatten_table(block: Block, include: Include, is_binary: bool | None = None) -> LabelTable:
    """`is_binary` is what is known of the rows. By default the label is believed."""
    flattener = _Flattener(include)
    items = flattener.items(block, 0)
    statements: dict[str, Statement] = {}
    for item in items:
        if isinstance(item, Statement):
            statements.setdefault(item.name, item)
    if is_binary is None:
        is_binary = _text(statements, "INTERCHANGE_FORMAT").upper() == "BINARY"
    flattener.is_binary = is_binary
    columns = flattener.columns(items, 0, read_count(statements.get("ROW_BYTES")))
    names = [column.name for column in columns]
    distinct_names = numbered(names)
    if distinct_names != names:
        pairs = zip(columns, distinct_names, strict=True)
        columns = [column._replace(name=name) for column, name in pairs]
    return LabelTable(statements, tuple(columns), tuple(flattener.absent), is_binary)


def sort_by_field(columns: tuple[LabelColumn, ...]) -> list[LabelColumn]:
    """The order of a delimited row: by FIELD_NUMBER or START_BYTE, if every column has one."""
    numbers = [read_count(each.block.statements.get("FIELD_NUMBER")) for each in columns]
    for keys in (numbers, [each.start for each in columns]):
        if None not in keys:
            return [
                each for _, each in sorted(zip(keys, columns, strict=True), key=lambda p: p[0] or 0)
            ]
    return list(columns)


def _text(statements: Mapping[str, Statement], name: str) -> str:
    statement = statements.get(name)
    if statement is None:
        return ""
    if statement.raw.isidentifier():
        return statement.raw
    return " ".join(statement.text.split())


class _Flattener:
    def __init__(self, include: Include) -> None:
        self.include, self.is_binary = include, False
        self.absent: list[Statement] = []
        self.budget = 4 * limits.CELLS_IN_A_ROW

    def spend(self, amount: int, depth: int, statement: Statement) -> None:
        self.budget -= amount
        if depth > limits.NESTING:
            cause = f"nested deeper than the limit of {limits.NESTING}; does it include itself?"
            raise FormatError(make_finding_at(statement, "limit", cause))
        if self.budget < 0:
            cause = f"more than the limit of {limits.CELLS_IN_A_ROW} cells in a row"
            raise FormatError(make_finding_at(statement, "limit", cause))

    def items(self, block: Block, depth: int) -> list[Statement | Block]:
        items: list[Statement | Block] = []
        for item in block.items:
            names_a_format_file = "STRUCTURE" in item.name and item.name.startswith("^")
            if not names_a_format_file or isinstance(item, Block):
                items.append(item)
                continue
            pointer = read_pointer(item)
            if not (pointer and pointer.file and is_plain_name(pointer.file)):
                expected = "the name of a format file, with no folder"
                raise FormatError(
                    make_finding_at(item, "bad-pointer", found=quote(item.text), expected=expected)
                )
            if document := self.include(pointer.file):
                self.spend(len(document.items) + 1, depth, item)
                items += self.items(document, depth + 1)
            else:
                self.absent.append(item)
        return items

    def columns(
        self, items: list[Statement | Block], depth: int, size: int | None
    ) -> list[LabelColumn]:
        """`size` is that of the row or container.

        What follows a member settles a doubt about it.
        """
        members = [
            e for e in items if isinstance(e, Block) and e.name in ("COLUMN", "FIELD", "CONTAINER")
        ]
        starts = [read_count(each.statements.get("START_BYTE")) for each in members]
        columns = []
        for block, start, following in zip(
            members, starts, [*starts[1:], size and size + 1], strict=False
        ):
            room = following - start if start and following and following > start else None
            if block.name == "CONTAINER" and block.statements:
                columns += self.container(block, depth + 1, room, size)
            elif block.name != "CONTAINER":
                column = _column(block, start)
                columns += self.binary(column, room, depth) if self.is_binary else [column]
        return columns

    def container(
        self, block: Block, depth: int, room: int | None, outer: int | None
    ) -> list[LabelColumn]:
        """Repetitions become items, or numbered columns where a column has no room for more."""
        start, size, count = (
            read_count(block.statements.get(name))
            for name in ("START_BYTE", "BYTES", "REPETITIONS")
        )
        count, members = count or 1, self.columns(self.items(block, depth), depth, size)
        extent = max((column.end for column in members), default=0)
        # BYTES should be that of one repetition, and some labels give that of them all.
        is_too_long = start and size and outer and start + size * (count - 1) + extent - 1 > outer
        if size and size % count == 0 and extent <= size // count and (is_too_long or room == size):
            size //= count
        columns = []
        for column in members:
            self.spend(count, depth, next(iter(block.statements.values())))
            placed = start and column.start and (size or count == 1)
            column = column._replace(
                start=(start or 0) + (column.start or 0) - 1 if placed else None
            )
            if count == 1:
                columns.append(column)
            elif not column.items:
                columns.append(column._replace(items=count, item_offset=size))
            elif column.groups or column.bit_offset or not size:
                columns += column.repeated(count, size or 0)
            else:
                columns.append(column._replace(items=count * column.items, groups=(count, size)))
        return columns

    def binary(self, column: LabelColumn, room: int | None, depth: int) -> Iterator[LabelColumn]:
        statements = column.block.statements
        kind, size = _text(statements, "DATA_TYPE"), read_count(statements.get("BYTES"))
        if size and column.items and not {"ITEM_BYTES", "ITEM_OFFSET"} & statements.keys():
            # In old labels, BYTES is that of one item.
            is_split = size % column.items == 0 and (
                is_textual(kind) or binary_format(kind, size // column.items)
            )
            if not is_split or room == size * column.items:
                column = column._replace(width=size, item_offset=size)
        if not column.width or is_textual(kind):
            yield column
        elif bits := [
            e
            for e in self.items(column.block, depth)
            if isinstance(e, Block) and e.name == "BIT_COLUMN"
        ]:
            for block in bits:
                yield from self.bit_columns(column, block, kind)
        else:
            yield _whole_binary(column, kind)

    def bit_columns(self, parent: LabelColumn, block: Block, kind: str) -> list[LabelColumn]:
        statements, width = block.statements, parent.width or 0
        first, size, items, each, step = (
            read_count(statements.get(name))
            for name in ("START_BIT", "BITS", "ITEMS", "ITEM_BITS", "ITEM_OFFSET")
        )
        items = items or 1
        if items > 1 and size and not each:
            is_split = not step and size % items == 0
            each = (
                size // items
                if is_split
                else size - step * (items - 1)
                if step and size > step
                else size
            )
        size = each if items > 1 else size
        order = "LSB" if (name_binary_type(kind, width) or "").startswith("LSB") else "MSB"
        is_signed = name_binary_type(_text(statements, "BIT_DATA_TYPE"), 1) == "MSB_INTEGER"
        sign = "" if is_signed else "UNSIGNED_"
        column = parent._replace(
            name=_text(statements, "NAME") or "UNNAMED",
            block=block,
            parent=parent.block,
            format=f"{order}_{sign}INTEGER*{width}",
            bits=(first or 0, (first or 0) + (size or 0) - 1),
        )
        if items == 1:
            return [column]
        self.spend(parent.items or 1, 0, statements["ITEMS"])
        spread = column._replace(items=items, item_offset=None, bit_offset=step or size)
        return (
            spread.repeated(parent.items, parent.item_offset or width) if parent.items else [spread]
        )


def _column(block: Block, start: int | None) -> LabelColumn:
    statements = block.statements
    name, size = _text(statements, "NAME") or "UNNAMED", read_count(statements.get("BYTES"))
    items = read_count(statements.get("ITEMS")) or 1
    if items == 1:
        return LabelColumn(name, block, start, size)
    width, step = (
        read_count(statements.get("ITEM_BYTES")),
        read_count(statements.get("ITEM_OFFSET")),
    )
    if width is None and size is not None:
        width = size - step * (items - 1) if step else size // items
    return LabelColumn(name, block, start, width, items, step or width)


def _whole_binary(column: LabelColumn, kind: str) -> LabelColumn:
    """A complex number stands as two reals, and a type that is not known as its bytes."""
    width = column.width or 0
    parts = 2 if normalize_type(kind).endswith("COMPLEX") else 1
    format = binary_format(kind, width // parts) if width % parts == 0 else None
    if format is None:
        parts, format = width, "MSB_UNSIGNED_INTEGER*1"
        column = column._replace(is_opaque=True)
    if parts > 1:
        groups = (column.items, column.item_offset or width) if column.items else None
        items, size = (column.items or 1) * parts, width // parts
        return column._replace(
            format=format, width=size, items=items, item_offset=size, groups=groups
        )
    mask = _partial_mask(column.block, width) if "INTEGER" in format else None
    return column._replace(format=format, mask=mask)


def _partial_mask(block: Block, width: int) -> int | None:
    """A column's BIT_MASK, if that keeps some of its bits and not all."""
    if "BIT_MASK" not in block.statements:
        return None
    mask = parse_number(_text(block.statements, "BIT_MASK"))
    all_bits = 256**width - 1
    return mask if isinstance(mask, int) and 0 < mask < all_bits else None
