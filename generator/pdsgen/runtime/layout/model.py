"""One revision of a product's format, as plain data. Generated modules state it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

from ..base import quote
from .cells import Cell, Exponent, Kind

ANY_BYTE = "?"
"""Stands in a gap for a byte that is not checked, and is blank in new rows."""

ENDING_NAMES = {"\r\n": "CRLF", "\n": "LF", "\r": "CR", "\r\r\n": "CRCRLF", "": "no line end"}

FILL_KEYWORDS = (
    "MISSING_CONSTANT",
    "INVALID_CONSTANT",
    "NULL_CONSTANT",
    "UNKNOWN_CONSTANT",
    "NOT_APPLICABLE_CONSTANT",
)
Pairs = tuple[tuple[str, Any], ...]
Values = dict[str, Any]
"""The values of a label, name or catalog, by attribute name."""
Dialect = Literal["native", "pds3"]
Range = tuple[float | None, float | None]


@dataclass(frozen=True)
class UnitFactor:
    """A value times `factor`, plus `offset`, is the same quantity in `unit`."""

    unit: str
    factor: float = 1
    offset: float = 0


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
    type: Kind | Literal["list"] = "text"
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

    @property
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
class Column:
    """A column's place in the row and the meaning of its cells."""

    name: str
    attribute: str
    start: int
    """Its first byte, counted from 1 and with any row prefix."""
    format: str
    width: int | None = None
    """The bytes of a cell, where they are more than the format's."""
    items: int | None = None
    item_offset: int | None = None
    unit: str | None = None
    fills: tuple[Any, ...] = ()
    missing: tuple[str, ...] = ()
    """Words that stand for a missing value; the empty word is a blank cell."""
    range: Range | None = None
    scale: float = 1
    offset: float = 0
    loose: bool = False
    quoted: bool = False
    exponent: Exponent = "c"
    label_says: Pairs = ()
    """What labels state in error."""
    description: str = ""
    conversion: UnitFactor | None = None
    """To the unit of an earlier revision, where that is another."""
    codes: tuple[tuple[Any, str], ...] = ()
    """Of a flag: each value that it may have, and the name of that value."""
    label_said: Pairs = ()
    """Errata of earlier revisions. A label that repeats one is read, but no new label does."""

    @cached_property
    def cell(self) -> Cell:
        return Cell.of(
            self.format, self.width, loose=self.loose, quoted=self.quoted, exponent=self.exponent
        )

    @cached_property
    def spans(self) -> tuple[slice, ...]:
        """The bytes of each of its cells within a row."""
        step = self.item_offset or self.cell.width
        starts = (self.start - 1 + step * item for item in range(self.items or 1))
        return tuple(slice(start, start + self.cell.width) for start in starts)

    @property
    def end(self) -> int:
        return int(self.spans[-1].stop)

    @property
    def is_scaled(self) -> bool:
        return (self.scale, self.offset) != (1, 0)

    @property
    def kind(self) -> Kind:
        """The kind of its values, once scaled."""
        return "real" if self.is_scaled else self.cell.kind

    @property
    def can_be_missing(self) -> bool:
        return bool(self.fills or self.missing)

    @property
    def reading(self) -> tuple[object, ...]:
        """All that decides which value a cell's bytes give."""
        return self.cell, self.items, self.fills, self.missing, self.scale, self.offset


@dataclass(frozen=True)
class Rule:
    """A condition on a table's rows."""

    kind: Literal["increasing", "cadence", "filled_together"]
    columns: tuple[str, ...]
    keyword: str | None = None
    seconds: float = 1
    """The seconds in one unit of the keyword."""

    def __str__(self) -> str:
        if self.kind == "increasing":
            return f"{self.columns[0]} rises from row to row"
        if self.kind == "cadence":
            return f"{self.columns[0]} steps by the label's {self.keyword}"
        return f"{', '.join(self.columns)} are missing together"


@dataclass(frozen=True)
class TableLayout:
    """A table's rows, and what its label object says of them."""

    name: str
    attribute: str
    file_suffix: str
    line_ending: str
    columns: tuple[Column, ...]
    row_width: int
    """The bytes of a row before its line end."""
    gaps: tuple[tuple[int, str], ...] = ()
    """The first byte and the text of each stretch outside the cells that is not all blanks."""
    prefix_bytes: int = 0
    suffix_bytes: int | None = None
    """The bytes before the line end that the label counts as a row suffix, if it counts any."""
    header: tuple[str, ...] = ()
    rules: tuple[Rule, ...] = ()
    keywords: Pairs = ()
    column_keywords: tuple[str, ...] = ()
    label_says: Pairs = ()
    description: str = ""

    @property
    def row_bytes(self) -> int:
        return self.row_width + len(self.line_ending)

    @property
    def stated_row_bytes(self) -> int:
        """The length of a whole row as labels give it, erratum and all."""
        stated = dict(self.label_says).get("ROW_BYTES")
        return self.row_bytes if stated is None else stated + self.uncounted_bytes

    @property
    def lost_returns(self) -> bool:
        """Whether labels count a carriage return that rows do not have."""
        return self.line_ending == "\n" and self.stated_row_bytes == self.row_bytes + 1

    @property
    def uncounted_bytes(self) -> int:
        """The bytes of a row that ROW_BYTES leaves out."""
        suffix = 0 if self.suffix_bytes is None else self.suffix_bytes + len(self.line_ending)
        return self.prefix_bytes + suffix

    @cached_property
    def by_name(self) -> dict[str, Column]:
        return {column.name: column for column in self.columns}

    @cached_property
    def by_attribute(self) -> dict[str, Column]:
        """An attribute stays when a column is renamed, so it pairs the columns of two revisions."""
        return {column.attribute: column for column in self.columns}

    @cached_property
    def template(self) -> str:
        """A row without its line end, with every cell blank."""
        row = [" "] * self.row_width
        for start, text in self.gaps:
            row[start - 1 : start - 1 + len(text)] = text
        return "".join(row)

    @cached_property
    def gap_spans(self) -> tuple[slice, ...]:
        """The stretches of a row before, between and after its cells."""
        cells = sorted((span.start, span.stop) for each in self.columns for span in each.spans)
        edges = [0, *(edge for cell in cells for edge in cell), self.row_width]
        return tuple(slice(a, b) for a, b in zip(edges[::2], edges[1::2], strict=True) if a < b)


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

    @property
    def sections(self) -> dict[str, tuple[Keyword, ...]]:
        """The keywords of each part of a product, by the product's attribute for it."""
        return {"label": self.label, "name": self.naming.parts, "catalog": self.catalog}

    def checksummed_tables(self) -> set[str]:
        relations = (k.equals for each in self.sections.values() for k in each if k.equals)
        return {each.target for each in relations if each.kind == "md5"}

    def related_columns(self, table: str) -> set[str]:
        """The columns of a table from which a keyword, field or part of the name derives."""
        relations = (k.equals for each in self.sections.values() for k in each if k.equals)
        return {each.target for each in relations if each.table == table}

    @cached_property
    def standard(self) -> Layout:
        """The same values as standard PDS3 holds them: errata corrected, and CRLF."""
        tables = tuple(
            replace(
                table,
                line_ending="\r\n",
                columns=tuple(replace(column, label_says=()) for column in table.columns),
                column_keywords=(),
                label_says=(),
            )
            for table in self.tables
        )
        return replace(self, tables=tables, dialect="pds3")


Layouts = Mapping[str, Layout]
"""All the revisions of a format, oldest first."""


def layout_of(layouts: Layouts, revision: str) -> Layout:
    if revision not in layouts:
        raise ValueError(f"no revision {revision!r}; there are {', '.join(map(repr, layouts))}")
    return layouts[revision]


def known_columns(tables: Iterable[TableLayout]) -> dict[str, Column]:
    """The columns that a table has in any of these forms, each as the first form has it."""
    known: dict[str, Column] = {}
    for table in tables:
        for column in table.columns:
            known.setdefault(column.attribute, column)
    return {column.name: column for column in known.values()}
