"""The dimensions that several tables share, and what those ask of their numbers of rows."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from ..base import ComparedByFields

ColumnPath = tuple[str, str]
"""The name of a table, and that of one of its columns."""


class SizeFault(NamedTuple):
    """A table with another number of rows than a dimension asks for."""

    table: str
    message: str


@dataclass(frozen=True, eq=False, repr=False)
class SharedDimension(ComparedByFields):
    """Something that either the rows or the items of several tables count, such as bands."""

    name: str
    rows: tuple[str, ...] = ()
    """The tables that have a row for each."""
    items: tuple[str, ...] = ()
    """The tables whose arrays have an item for each."""
    coordinate: ColumnPath | None = None
    """The column that gives a value for each."""

    @property
    def one_row_table(self) -> str | None:
        """The table whose only row holds the coordinate, if this is a dimension of items."""
        if self.coordinate is None or self.rows:
            return None
        table_name, _ = self.coordinate
        return table_name

    @property
    def tables(self) -> tuple[str, ...]:
        """All the tables that have a part in it."""
        if self.one_row_table:
            return (*self.items, self.one_row_table)
        return self.rows or self.items

    def find_size_faults(self, row_counts: Mapping[str, int]) -> Iterator[SizeFault]:
        """Check the numbers of rows, by table. A table that is not among them is passed over."""
        if self.one_row_table and row_counts.get(self.one_row_table, 1) != 1:
            yield SizeFault(
                self.one_row_table,
                f"{self.one_row_table} has {row_counts[self.one_row_table]} rows, but must have "
                f"one, as it holds the coordinate of {self.name}",
            )
        tables = [table for table in self.rows if table in row_counts]
        for table in tables[1:]:
            first = tables[0]
            if row_counts[table] != row_counts[first]:
                yield SizeFault(
                    table,
                    f"{table} has {row_counts[table]} row(s) and {first} has {row_counts[first]}, "
                    f"but both must have one for each {self.name}",
                )
