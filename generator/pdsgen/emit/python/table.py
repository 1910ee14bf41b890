"""Gathers the data for `table.py`, which has the layouts and the class of each table."""

from collections import Counter
from dataclasses import dataclass, replace
from typing import Any

from ...runtime.layout import TEXT, TIME, Column, TableLayout
from ...runtime.table import METHODS_THAT_COLUMNS_MAY_HIDE
from ...spec.identifiers import class_name
from ...spec.model import Spec
from .. import wording
from ..history import History, trace_columns, trace_tables
from ..literals import Code
from .constants import Constant, Constants, find_imports
from .fields import annotate_accepted, name_dtype
from .source import render_module


@dataclass(frozen=True)
class TableNames:
    """What generated code calls a table."""

    attribute: str
    class_name: str
    layouts_constant: str


@dataclass(frozen=True)
class ColumnField:
    """A column as an attribute of its table's class, which serves all revisions."""

    attribute: str
    doc: str
    dtypes: list[str]
    """The types that the values of its array have, in any revision."""
    accepted_types: list[str]
    """The types of the values that the constructor takes for it."""
    takes_times: bool
    takes_none: bool
    """Whether the constructor takes None for a missing value."""
    is_optional: bool
    """Whether some revision lacks it."""
    hides_method: bool
    """Whether its attribute is also the name of a method of every table."""


@dataclass(frozen=True)
class Flag:
    """A column whose values have names."""

    column_name: str
    attribute: str
    constant: str
    codes: dict[str, dict[Any, str]]
    """The name of each value, by revision."""


@dataclass(frozen=True)
class Table:
    name: str
    names: TableNames
    description: str
    columns: list[ColumnField]
    constants: list[Constant]
    """The constants that its layouts need, less those that an earlier table has defined."""
    layouts: dict[str, Code]
    """The constant that holds its layout, by revision."""
    flags: list[Flag]


def emit_tables(spec: Spec) -> str:
    constants = Constants()
    tables = [_gather_table(spec, history, constants) for history in trace_tables(spec)]
    return render_module(
        "table.py",
        spec,
        imports=find_imports(constants),
        takes_times=any(_takes_times(table) for table in tables),
        tables=tables,
    )


def name_table(table: TableLayout) -> TableNames:
    return TableNames(
        attribute=table.attribute,
        class_name=class_name(table.attribute),
        layouts_constant=f"{table.attribute.upper()}_LAYOUTS",
    )


def find_flags(spec: Spec, table: TableLayout) -> list[Flag]:
    """Find the columns of a table that have codes in any revision."""
    flags = []
    for history in trace_columns(spec, table.name):
        codes = {revision: dict(column.codes) for revision, column in history.versions.items()}
        if any(codes.values()):
            constant = f"{_choose_prefix(table)}{history.newest.attribute}_codes".upper()
            flags.append(Flag(history.newest.name, history.newest.attribute, constant, codes))
    return flags


def _choose_prefix(table: TableLayout) -> str:
    """Choose what begins the names of a table's constants. The main table's need nothing."""
    return "" if table.attribute == "table" else f"{table.attribute}_"


def _gather_table(spec: Spec, history: History[TableLayout], constants: Constants) -> Table:
    table = history.newest
    columns = trace_columns(spec, table.name)
    earlier_constant_count = len(constants.defined)
    layouts = _share_layouts(history, columns, constants)
    return Table(
        name=table.name,
        names=name_table(table),
        description=wording.join_sentences(table.description),
        columns=[_make_column_field(column) for column in columns],
        constants=constants.defined[earlier_constant_count:],
        layouts=layouts,
        flags=find_flags(spec, table),
    )


def _share_layouts(
    table: History[TableLayout], columns: list[History[Column]], constants: Constants
) -> dict[str, Code]:
    """Make constants of a table's columns and layouts, and refer to each revision's layout."""
    prefix = _choose_prefix(table.newest)
    references = {}
    for history in columns:
        shortened = _share_descriptions(history, prefix, constants)
        references[history.newest.attribute] = constants.share_versions(shortened, prefix)

    layouts = {}
    for revision, layout in table.versions.items():
        in_order = tuple(references[column.attribute][revision] for column in layout.columns)
        # The type is Any because a reference to a constant takes the place of the columns.
        shared_columns: Any = constants.share(in_order, f"{prefix}columns_since_{revision}")
        shortened_layout = replace(layout, columns=shared_columns)
        layouts[revision] = constants.share(shortened_layout, f"{prefix}rows_since_{revision}")
    return layouts


def _share_descriptions(
    history: History[Column], prefix: str, constants: Constants
) -> History[Column]:
    """Where different versions of a column have one description, make them refer to a constant."""
    distinct_versions = {repr(column): column for column in history.versions.values()}
    uses = Counter(column.description for column in distinct_versions.values())
    versions = dict(history.versions)
    for revision, column in history.versions.items():
        if column.description and uses[column.description] > 1:
            hint = f"{prefix}{column.attribute}_description"
            reference: Any = constants.share(column.description, hint)
            versions[revision] = replace(column, description=reference)
    return replace(history, versions=versions)


def _make_column_field(history: History[Column]) -> ColumnField:
    newest = history.newest
    versions = history.versions.values()
    kinds = {column.kind for column in versions}
    return ColumnField(
        attribute=newest.attribute,
        doc=wording.join_sentences(wording.describe_column(newest), history.changes),
        dtypes=sorted({name_dtype(column) for column in versions}),
        accepted_types=sorted(annotate_accepted(kind).text for kind in kinds),
        takes_times=TIME in kinds,
        takes_none=kinds != {TEXT},
        is_optional=not history.is_in_every_revision,
        hides_method=newest.attribute in METHODS_THAT_COLUMNS_MAY_HIDE,
    )


def _takes_times(table: Table) -> bool:
    return any(column.takes_times for column in table.columns)
