"""One revision of a product's format, as plain data. Generated modules state it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

from ..base import quote
from .tables import Pairs, Range, TableLayout, UnitFactor

Values = dict[str, Any]
"""The values of a label, name or catalog, by attribute name."""
Dialect = Literal["native", "pds3", "pds4"]


@dataclass(frozen=True)
class Relation:
    """What a value derives from, such as the `first` value of a column."""

    kind: str
    target: str
    table: str | None = None
    """The table of the column, for `first` and `last`."""
    conversion: UnitFactor | None = None
    """From the target's unit to the keyword's, where they differ."""


@dataclass(frozen=True)
class Keyword:
    """A label keyword, a catalog field or a part of the file name."""

    name: str
    attribute: str
    type: str = "text"
    """The name of a kind of value, or "list"."""
    constant: Any = None
    default: Any = None
    one_of: tuple[Any, ...] = ()
    equals: Relation | None = None
    format: str | None = None
    unit: str | None = None
    show_unit: bool = False
    range: Range | None = None
    max_length: int | None = None
    optional: bool = False
    quoted: bool = True
    codes: Pairs = ()
    """In a file name, the letters that stand for each value."""
    description: str = ""
    conversion: UnitFactor | None = None
    """To the unit of an earlier revision, where that is another."""
    within: tuple[str, str] | None = None
    """The kind and the name of the GROUP or OBJECT that it stands in."""
    label_says: tuple[Any, ...] = ()
    """Wrong values that labels are known to give."""

    @cached_property
    def key(self) -> str:
        """What tells it from the others of its label or catalog, such as GEOMETRY/LATITUDE."""
        return f"{self.within[1]}/{self.name}" if self.within else self.name.upper()

    @property
    def is_free(self) -> bool:
        """Whether the maker of a product chooses the value."""
        return self.constant is None and self.equals is None

    @property
    def is_required(self) -> bool:
        return self.is_free and self.default is None and not self.optional


@dataclass(frozen=True)
class Naming:
    """How a product's files are named: a stem made of parts, and a suffix for each file."""

    pattern: str
    parts: tuple[Keyword, ...]
    label: str
    catalog: str | None = None
    data_set: str | None = None
    thumbnail: str | None = None

    @property
    def has_rule(self) -> bool:
        return self.pattern != "{stem}"


@dataclass(frozen=True)
class Panel:
    """One panel of the quick look."""

    table: str
    y: str
    x: str | None = None
    mark: str | None = None
    """The label keyword whose value is marked on the x axis."""


@dataclass(frozen=True)
class RevisionMark:
    """What a keyword or catalog field is in every product of one revision."""

    attribute: str
    section: str = "label"
    one_of: tuple[Any, ...] = ()
    none_of: tuple[Any, ...] = ()
    start: Any = None
    before: Any = None

    def allows(self, value: Any) -> bool:
        if value is None:
            return not self.one_of
        word = value.upper() if isinstance(value, str) else value
        wanted, barred = (
            [each.upper() if isinstance(each, str) else each for each in values]
            for values in (self.one_of, self.none_of)
        )
        return bool(
            (not wanted or word in wanted)
            and word not in barred
            and (self.start is None or value >= self.start)
            and (self.before is None or value < self.before)
        )

    def __str__(self) -> str:
        parts = [
            " or ".join(map(quote, self.one_of)),
            "other than " + " and ".join(map(quote, self.none_of)) if self.none_of else "",
            "" if self.start is None else f"from {self.start} on",
            "" if self.before is None else f"before {self.before}",
        ]
        return " and ".join(filter(None, parts))


@dataclass(frozen=True)
class Pds4Context:
    """A mission, instrument or target, with its registered PDS4 identifier if it has one."""

    name: str
    type: str
    id: str | None = None


@dataclass(frozen=True)
class Pds4:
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
    """Organisations."""


@dataclass(frozen=True)
class Layout:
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

    def table(self, name: str | None) -> TableLayout:
        """A table by its object name, or with None the main one."""
        for table in self.tables:
            if name in (None, table.name):
                return table
        known = ", ".join(table.name for table in self.tables)
        raise ValueError(f"no table {name!r}; the product has {known}")

    def keyword(self, key: str) -> Keyword | None:
        return next((keyword for keyword in self.label if keyword.key == key), None)

    def marked_keyword(self, mark: RevisionMark) -> Keyword:
        return next(k for k in self.sections[mark.section] if k.attribute == mark.attribute)

    @cached_property
    def sections(self) -> dict[str, tuple[Keyword, ...]]:
        """The keywords of each part of a product, by the product's attribute for it."""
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
        """What each derived keyword, field and part of the name derives from."""
        keywords = (*self.label, *self.naming.parts, *self.catalog)
        return [keyword.equals for keyword in keywords if keyword.equals]

    def checksummed_tables(self) -> set[str]:
        return {relation.target for relation in self.relations if relation.kind == "md5"}

    def related_columns(self, table: str) -> set[str]:
        """The columns of a table from which a keyword, field or part of the name derives."""
        return {relation.target for relation in self.relations if relation.table == table}

    @cached_property
    def standard(self) -> Layout:
        """The same values as standard PDS3 holds them: errata corrected, and CRLF."""
        tables = tuple(
            replace(
                table,
                line_ending=table.encoding.standard_line_ending,
                columns=tuple(replace(column, label_says=()) for column in table.columns),
                column_keywords=(),
                label_says=(),
            )
            for table in self.tables
        )
        return replace(self, tables=tables, dialect="pds3")


Layouts = Mapping[str, Layout]
"""All the revisions of a format, oldest first."""


def find_layout(layouts: Layouts, revision: str) -> Layout:
    if revision not in layouts:
        raise ValueError(f"no revision {revision!r}; there are {', '.join(map(repr, layouts))}")
    return layouts[revision]
