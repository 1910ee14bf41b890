"""Goes through a table's object, and collects its columns.

The *room* of a column or a container is the bytes from its start to the start of the next, or to
the end of what holds it. It settles doubts about what a label means by BYTES.
"""

from dataclasses import dataclass, field

from ...odl import Block, Statement
from ..data_types import is_textual
from ..names import number_repeats
from ..statements import read_count, read_text
from .binary_columns import assign_format, correct_item_width
from .bit_columns import flatten_bit_column
from .budget import Budget
from .containers import correct_size, read_container, repeat_column
from .format_files import FormatFiles, Include
from .model import ROW_OBJECTS, LabelColumn, LabelPart, LabelTable, read_column_name
from .samples import flatten_samples


def flatten_table(
    block: Block, include: Include, is_binary: bool | None = None, may_be_samples: bool = False
) -> LabelTable:
    """List a table's statements and columns.

    `is_binary` is what is known of the rows. By default the label is believed. With
    `may_be_samples`, an object that has no ROWS is taken for LINES of LINE_SAMPLES.
    """
    if may_be_samples and not any(item.name == "ROWS" for item in block.items):
        return flatten_samples(block)
    budget = Budget()
    format_files = FormatFiles(include, budget)
    members = format_files.expand(block, depth=0)
    statements = _index_statements(members)
    if is_binary is None:
        is_binary = read_text(statements.get("INTERCHANGE_FORMAT")).upper() == "BINARY"
    flattener = _Flattener(format_files, budget, is_binary)
    columns = flattener.flatten_members(members, read_count(statements.get("ROW_BYTES")), depth=0)
    return LabelTable(
        statements,
        _rename_repeats(columns),
        tuple(format_files.absent),
        is_binary,
        enclosing_parts=(LabelPart("table", block, members), *flattener.enclosing_parts),
    )


@dataclass
class _Flattener:
    format_files: FormatFiles
    budget: Budget
    is_binary: bool
    enclosing_parts: list[LabelPart] = field(default_factory=list)

    def flatten_members(
        self, members: list[Statement | Block], size: int | None, depth: int
    ) -> list[LabelColumn]:
        """Return the columns of a row or a container that has `size` bytes."""
        blocks = _select_blocks(members, ROW_OBJECTS)
        starts = [read_count(block.statements.get("START_BYTE")) for block in blocks]
        after_last_byte = size + 1 if size else None
        next_starts = [*starts[1:], after_last_byte]
        columns = []
        for block, start, next_start in zip(blocks, starts, next_starts, strict=False):
            if block.name == "CONTAINER":
                room = _measure_room(start, next_start)
                columns += self._flatten_container(block, room, size, depth + 1)
            elif self.is_binary:
                room = _measure_room(start, next_start)
                columns += self._flatten_binary_column(_read_column(block, start), room, depth)
            else:
                columns.append(_read_column(block, start))
        return columns

    def _flatten_container(
        self, block: Block, room: int | None, outer_size: int | None, depth: int
    ) -> list[LabelColumn]:
        if not block.statements:
            return []
        container = read_container(block)
        members = self.format_files.expand(block, depth)
        self.enclosing_parts.append(LabelPart("container", block, members))
        inner_columns = self.flatten_members(members, container.size, depth)
        container = correct_size(container, inner_columns, room, outer_size)
        first_statement, *_ = block.statements.values()
        columns = []
        for column in inner_columns:
            self.budget.spend(container.repetitions, first_statement, depth)
            columns += repeat_column(container, column)
        return columns

    def _flatten_binary_column(
        self, column: LabelColumn, room: int | None, depth: int
    ) -> list[LabelColumn]:
        data_type = read_text(column.block.statements.get("DATA_TYPE"))
        column = correct_item_width(column, data_type, room)
        if not column.width or is_textual(data_type):
            return [column]
        members = self.format_files.expand(column.block, depth)
        bit_blocks = _select_blocks(members, ("BIT_COLUMN",))
        if not bit_blocks:
            return [assign_format(column, data_type)]
        self.enclosing_parts.append(LabelPart("column of bit columns", column.block, members))
        columns = []
        for block in bit_blocks:
            columns += flatten_bit_column(block, column, data_type, self.budget)
        return columns


def _index_statements(members: list[Statement | Block]) -> dict[str, Statement]:
    """Return the statements by name. Of a repeated one, the first counts."""
    statements: dict[str, Statement] = {}
    for member in members:
        if isinstance(member, Statement):
            statements.setdefault(member.name, member)
    return statements


def _select_blocks(members: list[Statement | Block], names: tuple[str, ...]) -> list[Block]:
    return [member for member in members if isinstance(member, Block) and member.name in names]


def _measure_room(start: int | None, next_start: int | None) -> int | None:
    if start and next_start and next_start > start:
        return next_start - start
    return None


def _read_column(block: Block, start: int | None) -> LabelColumn:
    statements = block.statements
    name = read_column_name(block)
    size = read_count(statements.get("BYTES"))
    items = read_count(statements.get("ITEMS")) or 1
    if items == 1:
        return LabelColumn(name, block, start, size)
    width = read_count(statements.get("ITEM_BYTES"))
    step = read_count(statements.get("ITEM_OFFSET"))
    if width is None and size is not None:
        if step:  # BYTES runs to the end of the last item, which starts after so many steps.
            last_item_offset = step * (items - 1)
            width = size - last_item_offset
        else:
            width = size // items
    return LabelColumn(name, block, start, width, items, item_offset=step or width)


def _rename_repeats(columns: list[LabelColumn]) -> tuple[LabelColumn, ...]:
    names = [column.name for column in columns]
    distinct_names = number_repeats(names)
    if distinct_names == names:
        return tuple(columns)
    pairs = zip(columns, distinct_names, strict=True)
    return tuple(column._replace(name=name) for column, name in pairs)
