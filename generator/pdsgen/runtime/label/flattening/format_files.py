"""Puts the contents of format files in place of the ^STRUCTURE pointers to them."""

from collections.abc import Callable

from ...base import FormatError, quote
from ...odl import Block, Document, Statement
from ..pointers import is_plain_name, read_pointer
from ..statements import make_finding_at
from .budget import Budget
from .model import ROW_OBJECTS

Include = Callable[[str], Document | None]
"""Finds and parses the format file of some name, or returns None if there is none."""


class FormatFiles:
    """Includes the format files of one table, and notes those that are absent."""

    def __init__(self, include: Include, budget: Budget) -> None:
        self._include = include
        self._budget = budget
        self.absent: list[Statement] = []

    def expand(self, block: Block, depth: int) -> list[Statement | Block]:
        """Return a block's members, with those of each format file in place of its pointer."""
        members: list[Statement | Block] = []
        for member in block.items:
            is_structure = "STRUCTURE" in member.name and member.name.startswith("^")
            if is_structure and isinstance(member, Statement):
                members += self._follow(member, block, depth)
            else:
                members.append(member)
        return members

    def _follow(self, pointer: Statement, block: Block, depth: int) -> list[Statement | Block]:
        document = self._include(_read_file_name(pointer))
        if not document:
            self.absent.append(pointer)
            return []
        # The file itself counts as one step, so that empty ones are not free.
        self._budget.spend(len(document.items) + 1, pointer, depth)
        members = self.expand(document, depth + 1)

        wrapper = _find_wrapper(members)
        if wrapper is None:
            return members
        self._budget.spend(len(wrapper.items), pointer, depth)
        members.remove(wrapper)
        members += self.expand(wrapper, depth + 1)
        # Such a file serves many products, so what the label says, as of ROWS, comes first.
        return [member for member in members if member.name not in block.statements]


def _find_wrapper(members: list[Statement | Block]) -> Block | None:
    """Find the table object that some format files put around all their columns."""
    blocks = [member for member in members if isinstance(member, Block)]
    if len(blocks) != 1:
        return None
    [block] = blocks
    holds_columns = any(inner.name in ROW_OBJECTS for inner in block.blocks)
    return block if holds_columns and block.name not in ROW_OBJECTS else None


def _read_file_name(statement: Statement) -> str:
    pointer = read_pointer(statement)
    if pointer and pointer.file and is_plain_name(pointer.file):
        return pointer.file
    expected = "the name of a format file, with no folder"
    raise FormatError(
        make_finding_at(statement, "bad-pointer", found=quote(statement.text), expected=expected)
    )
