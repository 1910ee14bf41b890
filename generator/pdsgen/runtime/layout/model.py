"""One revision of a whole product's format, as plain data. Generated modules state it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from ..base import ComparedByFields
from .columns import Column
from .dimensions import ColumnPath, SharedDimension, SizeFault
from .keywords import Keyword, Naming, Relation
from .marks import RevisionMark
from .tables import TableLayout

Dialect = Literal["native", "pds3", "pds4"]


@dataclass(frozen=True, eq=False, repr=False)
class Panel(ComparedByFields):
    """One panel of the quick look."""

    table: str
    y: str
    x: str | None = None
    mark: str | None = None
    """The label keyword whose value is marked on the x axis."""
    leave_out: tuple[ColumnPath, ...] = ()
    """Flags of the same shape as `y`. A value is drawn only where all of them are 0."""


@dataclass(frozen=True, eq=False, repr=False)
class Pds4Context(ComparedByFields):
    """A mission, instrument or target, with its registered PDS4 identifier if it has one."""

    name: str
    type: str
    id: str | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Pds4(ComparedByFields):
    """What a PDS4 label needs, and a PDS3 product does not say."""

    title: str
    bundle: str
    investigation: Pds4Context | None = None
    observing_system: tuple[Pds4Context, ...] = ()
    target: Pds4Context | None = None
    collection: str = "data"
    version: str = "1.0"
    processing_level: str | None = None
    year: int | None = None
    citation: str = ""
    authors: tuple[str, ...] = ()
    """The authors are organisations, not people."""


@dataclass(frozen=True, eq=False, repr=False)
class Layout(ComparedByFields):
    """A whole product in one revision. The first table is the main one."""

    revision: str
    naming: Naming
    label: tuple[Keyword, ...]
    tables: tuple[TableLayout, ...]
    catalog: tuple[Keyword, ...] = ()
    plot: tuple[Panel, ...] = ()
    dialect: Dialect = "native"
    marks: tuple[RevisionMark, ...] = ()
    has_more_keywords: bool = False
    """Whether labels may have keywords that the spec does not list."""
    pds4: Pds4 | None = None
    dimensions: tuple[SharedDimension, ...] = ()

    def table(self, name: str | None) -> TableLayout:
        """Find a table by its object name. None stands for the main one."""
        for table in self.tables:
            if name is None or name == table.name:
                return table
        known = ", ".join(table.name for table in self.tables)
        raise ValueError(f"no table {name!r}; the product has {known}")

    def keyword(self, key: str) -> Keyword | None:
        """Find a keyword of the label by its key."""
        for keyword in self.label:
            if keyword.key == key:
                return keyword
        return None

    def find_row_dimension(self, table: str) -> SharedDimension | None:
        for dimension in self.dimensions:
            if table in dimension.rows:
                return dimension
        return None

    def find_item_dimension(self, table: str, column: Column) -> SharedDimension | None:
        if not column.items:
            return None
        for dimension in self.dimensions:
            if table in dimension.items or dimension.coordinate == (table, column.name):
                return dimension
        return None

    def find_size_faults(self, row_counts: Mapping[str, int]) -> list[SizeFault]:
        """Find the tables whose number of rows does not suit a dimension."""
        faults: list[SizeFault] = []
        for dimension in self.dimensions:
            faults += dimension.find_size_faults(row_counts)
        return faults

    @cached_property
    def one_row_tables(self) -> set[str]:
        """The names of the tables whose only row holds the coordinate of some items."""
        return {dimension.one_row_table for dimension in self.dimensions if dimension.one_row_table}

    def marked_keyword(self, mark: RevisionMark) -> Keyword:
        """Find the keyword that a mark speaks of."""
        for keyword in self.sections[mark.section]:
            if keyword.attribute == mark.attribute:
                return keyword
        raise KeyError(mark.attribute)

    @cached_property
    def sections(self) -> dict[str, tuple[Keyword, ...]]:
        """The keywords of each section of a product, by the product's attribute for it."""
        return {"label": self.label, "name": self.naming.parts, "catalog": self.catalog}

    @cached_property
    def keys_by_block(self) -> dict[tuple[str, str], set[str]]:
        """The keys of the keywords that stand in each GROUP or OBJECT, by its kind and name."""
        keys: dict[tuple[str, str], set[str]] = {}
        for keyword in self.label:
            if keyword.within:
                keys.setdefault(keyword.within, set()).add(keyword.key)
        return keys

    @cached_property
    def relations(self) -> list[Relation]:
        """What each derived keyword and part of the name derives from."""
        keywords = (*self.label, *self.naming.parts, *self.catalog)
        return [keyword.equals for keyword in keywords if keyword.equals]

    def checksummed_tables(self) -> set[str]:
        """Name the tables whose checksum some keyword gives."""
        return {relation.target for relation in self.relations if relation.kind == "md5"}

    def related_columns(self, table: str) -> set[str]:
        """Name the columns of a table from which a keyword or a part of the name derives."""
        return {relation.target for relation in self.relations if relation.table == table}

    @cached_property
    def standard(self) -> Layout:
        """The same values as standard PDS3 holds them: errata corrected, and CRLF."""
        tables = tuple(_standardize_table(table) for table in self.tables)
        return replace(self, tables=tables, dialect="pds3")


def _standardize_table(table: TableLayout) -> TableLayout:
    return replace(
        table,
        line_ending=table.encoding.standard_line_ending,
        columns=tuple(replace(column, label_says=()) for column in table.columns),
        column_keywords=(),
        label_says=(),
    )


Layouts = Mapping[str, Layout]
"""All the revisions of a format, oldest first."""


def find_layout(layouts: Layouts, revision: str) -> Layout:
    if revision not in layouts:
        known = ", ".join(map(repr, layouts))
        raise ValueError(f"no revision {revision!r}; there are {known}")
    return layouts[revision]
