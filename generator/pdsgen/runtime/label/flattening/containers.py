"""Places the columns of a CONTAINER, which repeats them within the row."""

from dataclasses import replace

from ...base import frozen
from ...odl import Block
from ..statements import read_count
from .model import LabelColumn


@frozen
class Container:
    start: int | None
    size: int | None
    """The bytes of one repetition."""
    repetitions: int


def read_container(block: Block) -> Container:
    return Container(
        start=read_count(block.statements.get("START_BYTE")),
        size=read_count(block.statements.get("BYTES")),
        repetitions=read_count(block.statements.get("REPETITIONS")) or 1,
    )


def correct_size(
    container: Container, columns: list[LabelColumn], room: int | None, outer_size: int | None
) -> Container:
    """Allow for labels that give as BYTES the size of all the repetitions, rather than of one.

    That is believed if the columns fit into their share of BYTES, and either BYTES fills the
    container's `room` exactly, or its repetitions would overrun the `outer_size` of the row or
    container around it. With BYTES = 40 and REPETITIONS = 4, the share is 10 bytes.
    """
    if not container.size:
        return container
    share, remainder = divmod(container.size, container.repetitions)
    columns_end = max((column.end for column in columns), default=0)
    if remainder or columns_end > share:
        return container

    overruns_outer = False
    if container.start and outer_size:
        last_start = container.start + container.size * (container.repetitions - 1)
        overruns_outer = last_start + columns_end - 1 > outer_size
    if overruns_outer or container.size == room:
        return replace(container, size=share)
    return container


def repeat_column(container: Container, column: LabelColumn) -> list[LabelColumn]:
    """Place one of a container's columns in the row, with all its repetitions.

    They become its items, or groups of the items that it has. Where it can take no further level,
    they become numbered columns.
    """
    column = column._replace(start=_find_start(container, column))
    count = container.repetitions
    if count == 1:
        return [column]
    if not column.items:
        return [column._replace(items=count, item_offset=container.size)]
    if column.groups or column.bit_offset or not container.size:
        return column.repeat(count, container.size or 0)
    return [column._replace(items=count * column.items, groups=(count, container.size))]


def _find_start(container: Container, column: LabelColumn) -> int | None:
    """Count a column's start from outside its container, if the label says enough to place it."""
    if not container.start or not column.start:
        return None
    if container.repetitions > 1 and not container.size:
        return None
    return container.start + column.start - 1
