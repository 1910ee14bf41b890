"""A label's objects and columns, with format files included and containers laid flat."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace

from ..base import FormatError, limits, quote
from ..layout import Layout
from ..odl import Block, Document, Statement, as_label_text
from .pointers import count_in, is_plain_name, pointer_in
from .section import finding_at

Include = Callable[[str], "Document | None"]
"""Finds and parses a format file."""


@dataclass(frozen=True)
class LabelObject:
    block: Block
    scopes: tuple[Block, ...]
    """The FILE objects around it, innermost first, and then the label."""
    pointer: Statement | None


@dataclass(frozen=True)
class LabelColumn:
    """A column as the label places it. `start` counts from the end of any row prefix."""

    name: str
    block: Block
    start: int | None
    width: int | None
    items: int | None = None
    item_offset: int | None = None


@dataclass(frozen=True)
class LabelTable:
    statements: Mapping[str, Statement]
    columns: tuple[LabelColumn, ...]
    absent: tuple[Statement, ...]
    """The pointers to format files that were not found."""


def plain_name(text: str) -> str:
    """A name as it is compared, which is as a new label would hold it."""
    return as_label_text(text).upper()


def _numbered(names: list[str]) -> list[str]:
    """Tell repeated names apart: A, A_2, A_3."""
    taken, seen, unique = set(map(plain_name, names)), Counter[str](), []
    for name in names:
        key = plain_name(name)
        seen[key] += 1
        if seen[key] > 1:
            while f"{key}_{seen[key]}" in taken:
                seen[key] += 1
            name = f"{name}_{seen[key]}"
        unique.append(name)
    return unique


def objects_in(document: Document) -> dict[str, LabelObject]:
    """The data objects by name, looking inside FILE objects."""
    found = list(_objects((document,)))
    return dict(zip(_numbered([each.block.name for each in found]), found, strict=True))


def _objects(scopes: tuple[Block, ...]) -> Iterator[LabelObject]:
    blocks = [block for block in scopes[0].blocks if block.kind == "OBJECT"]
    names = {f"^{block.name}" for block in blocks}
    spare = [
        statement
        for name, statement in scopes[0].statements.items()
        if name not in names and name.startswith("^") and name.endswith("TABLE")
    ]
    for block in blocks:
        if block.name == "FILE" or block.name.endswith("_FILE"):
            yield from _objects((block, *scopes))
            continue
        name = f"^{block.name}"
        pointer = next((s.statements[name] for s in scopes if name in s.statements), None)
        if pointer is None and len(blocks) == len(spare) == 1:
            pointer = spare[0]  # ^TABLE for an INDEX_TABLE, say
        if pointer is None and len(scopes) > 1:
            pointer = scopes[0].statements.get("FILE_NAME")
        yield LabelObject(block, scopes, pointer)


def statements_around(main: LabelObject | None, document: Document) -> dict[str, Statement]:
    """The keywords of a product: those of the label, and of the FILE object of its main table."""
    merged: dict[str, Statement] = {}
    for scope in reversed(main.scopes if main else (document,)):
        merged |= scope.statements
    return merged


def table_in(block: Block, include: Include) -> LabelTable:
    flattener = _Flattener(include)
    items = flattener.items(block, 0)
    columns = flattener.columns(items, 0)
    names = _numbered([column.name for column in columns])
    columns = [
        c if c.name == n else replace(c, name=n) for c, n in zip(columns, names, strict=True)
    ]
    statements = {item.name: item for item in reversed(items) if isinstance(item, Statement)}
    return LabelTable(dict(reversed(statements.items())), tuple(columns), tuple(flattener.absent))


class _Flattener:
    def __init__(self, include: Include) -> None:
        self.include = include
        self.absent: list[Statement] = []
        self.budget = 4 * limits.CELLS_IN_A_ROW

    def spend(self, amount: int, depth: int, statement: Statement) -> None:
        self.budget -= amount
        if depth > limits.NESTING:
            cause = f"nested deeper than the limit of {limits.NESTING}; does it include itself?"
            raise FormatError(finding_at(statement, "limit", cause))
        if self.budget < 0:
            cause = f"more than the limit of {limits.CELLS_IN_A_ROW} cells in a row"
            raise FormatError(finding_at(statement, "limit", cause))

    def items(self, block: Block, depth: int) -> list[Statement | Block]:
        items: list[Statement | Block] = []
        for item in block.items:
            if isinstance(item, Block) or not (item.name[0] == "^" and "STRUCTURE" in item.name):
                items.append(item)
                continue
            pointer = pointer_in(item)
            if not (pointer and pointer.file and is_plain_name(pointer.file)):
                expected = "the name of a format file, with no folder"
                raise FormatError(
                    finding_at(item, "bad-pointer", found=quote(item.text), expected=expected)
                )
            if document := self.include(pointer.file):
                self.spend(len(document.items) + 1, depth, item)
                items += self.items(document, depth + 1)
            else:
                self.absent.append(item)
        return items

    def columns(self, items: list[Statement | Block], depth: int) -> list[LabelColumn]:
        columns = []
        for item in items:
            if isinstance(item, Block) and item.name == "COLUMN":
                columns.append(_column(item))
            elif isinstance(item, Block) and item.name == "CONTAINER" and item.statements:
                columns += self.container(item, depth + 1)
        return columns

    def container(self, block: Block, depth: int) -> list[LabelColumn]:
        """Repetitions become items, or numbered columns where a column has items already."""
        start, size, repetitions = (
            count_in(block.statements.get(name)) for name in ("START_BYTE", "BYTES", "REPETITIONS")
        )
        repetitions, columns = repetitions or 1, []
        for column in self.columns(self.items(block, depth), depth):
            self.spend(repetitions, depth, next(iter(block.statements.values())))
            placed = start and column.start and (size or repetitions == 1)
            first = (start or 0) + (column.start or 0) - 1 if placed else None
            if repetitions == 1:
                columns.append(replace(column, start=first))
            elif not column.items:
                columns.append(replace(column, start=first, items=repetitions, item_offset=size))
            else:
                columns += [
                    replace(
                        column,
                        name=f"{column.name}_{n + 1}",
                        start=first and first + n * (size or 0),
                    )
                    for n in range(repetitions)
                ]
        return columns


def _column(block: Block) -> LabelColumn:
    statements = block.statements
    name = " ".join(statements["NAME"].text.split()) if "NAME" in statements else ""
    start, size = count_in(statements.get("START_BYTE")), count_in(statements.get("BYTES"))
    items = count_in(statements.get("ITEMS")) or 1
    if items == 1:
        return LabelColumn(name or "UNNAMED", block, start, size)
    width, step = count_in(statements.get("ITEM_BYTES")), count_in(statements.get("ITEM_OFFSET"))
    if width is None and size is not None:
        width = size - step * (items - 1) if step else size // items
    return LabelColumn(name or "UNNAMED", block, start, width, items, step or width)


def block_of(document: Document, within: tuple[str, str]) -> Block | None:
    """The first GROUP or OBJECT of this kind and name, at any depth."""
    return next((block for block in document.walk() if (block.kind, block.name) == within), None)


def label_statements(
    document: Document, objects: Mapping[str, LabelObject], layout: Layout
) -> dict[str, Statement]:
    """The statements that a layout's keywords may be among, each by its `key`."""
    statements = statements_around(objects.get(layout.tables[0].name), document)
    keys = {keyword.key for keyword in layout.label if keyword.within}
    for within in dict.fromkeys(keyword.within for keyword in layout.label if keyword.within):
        if block := block_of(document, within):
            own = {f"{block.name}/{name}": each for name, each in block.statements.items()}
            # An object has keywords that describe its data, which a spec need not list.
            statements |= {k: v for k, v in own.items() if block.kind == "GROUP" or k in keys}
    return statements
