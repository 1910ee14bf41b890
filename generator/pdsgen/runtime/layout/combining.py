"""Chooses the columns for a table that holds the rows of products of several revisions."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from .columns import Column
from .items import with_items
from .kinds import REAL
from .model import Layout, Layouts
from .tables import TableLayout, merge_columns
from .unit_conversion import NO_CHANGE, find_conversion

_FORMAT_FOR_ANY_REAL = "E24.16"


def sort_newest_first(layouts: Layouts, revisions: Collection[str]) -> list[Layout]:
    """List these revisions, of which the newest sets the units where products stand together."""
    oldest_first = [layout for layout in layouts.values() if layout.revision in revisions]
    return list(reversed(oldest_first))


def find_table_revisions(layouts: Sequence[Layout], table: str | None) -> list[TableLayout]:
    """Find a table, by default the main one, in each of the revisions that have it."""
    name = table or layouts[0].tables[0].name
    tables = []
    for layout in layouts:
        tables += [candidate for candidate in layout.tables if candidate.name == name]
    return tables


def find_common_columns(tables: Sequence[TableLayout]) -> dict[str, Column]:
    """Find columns that can hold the values of all these revisions of a table.

    Each column has the unit of the first revision that has it, and the most items that any has.
    """
    common_columns = {}
    for name, column in merge_columns(tables).items():
        attribute = column.attribute
        versions = [
            table.by_attribute[attribute] for table in tables if attribute in table.by_attribute
        ]
        item_counts = [version.items for version in versions if version.items]
        column = with_items(column, max(item_counts, default=None))
        if column.kind.is_number:
            common_columns[name] = _widen_number_column(column, versions)
        else:
            common_columns[name] = _take_widest_format(column, versions)
    return common_columns


def _widen_number_column(column: Column, versions: Sequence[Column]) -> Column:
    """Make it a column of reals, unless all its versions are integers in one unit."""
    has_reals = any(version.kind == REAL for version in versions)
    changes_unit = any(find_conversion(version, column) != NO_CHANGE for version in versions)
    if not has_reals and not changes_unit:
        return column
    return replace(column, format=_FORMAT_FOR_ANY_REAL, width=None, bits=None, mask=None)


def _take_widest_format(column: Column, versions: Sequence[Column]) -> Column:
    """Give it the format of the most precise time, or of the longest text."""
    cells = [version.cell for version in versions]
    widest = max(cells, key=lambda cell: (cell.decimals, cell.room))
    return replace(column, format=widest.format, width=widest.width, quoted=widest.quoted)
