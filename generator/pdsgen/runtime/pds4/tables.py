"""What the describers of all encodings take, return and share."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..layout import TableLayout
from .elements import Element, make_leaf

IRREGULAR_ROWS = 'its rows do not all end alike; write the product with dialect="pds3" first'


@dataclass(frozen=True)
class StoredTable:
    """A table as it lies in its file."""

    layout: TableLayout
    row_count: int
    content: bytes
    """The bytes of the whole file."""
    start: int
    end: int
    """Where the next object begins, or the file ends. Padding may come before that."""


@dataclass(frozen=True)
class DescribedTable:
    """A table's element, and the bytes of the file that it describes."""

    element: Element
    start: int
    stop: int


def describe_counts(children: Sequence[Element]) -> list[Element | None]:
    """State how many fields and how many groups a record or a group has."""
    group_count = sum(child.tag.startswith("Group") for child in children)
    return [make_leaf("fields", len(children) - group_count), make_leaf("groups", group_count)]
