"""Chooses the columns in which products of different revisions are exported together."""

from collections.abc import Sequence
from typing import NamedTuple

import click

from ..layout import (
    Column,
    Layout,
    TableLayout,
    find_common_columns,
    find_table_revisions,
    sort_newest_first,
    varies_in_meaning,
)
from ..reader import Listing
from .batch import Batch, read_listings


class SharedColumns(NamedTuple):
    columns: dict[str, Column]
    revision: str | None
    """The revision whose units and codes they have, or None if all revisions have the same."""


def choose_shared_columns(batch: Batch, table_name: str | None) -> SharedColumns:
    """Return the columns of all revisions, in the units of the newest among the products."""
    newest_first = list(reversed(list(batch.codec.layouts.values())))
    all_tables = find_table_revisions(newest_first, table_name)
    columns = find_common_columns(all_tables)
    if not varies_in_meaning(all_tables) and not _varies_in_items(all_tables):
        return SharedColumns(columns, None)  # the products' revisions make no difference

    present_layouts = _find_present_layouts(batch)
    if not present_layouts:
        return SharedColumns(columns, None)
    present_tables = find_table_revisions(present_layouts, table_name)
    columns = _replace_columns(columns, find_common_columns(present_tables))
    revision = present_layouts[0].revision
    if varies_in_meaning(present_tables):
        click.echo(f"note: all values are in the units and codes of revision {revision}", err=True)
    return SharedColumns(columns, revision)


def _varies_in_items(tables: Sequence[TableLayout]) -> bool:
    item_counts = set()
    for table in tables:
        item_counts.add(tuple(column.items for column in table.columns if column.items))
    return len(item_counts) > 1


def _find_present_layouts(batch: Batch) -> list[Layout]:
    """Read the products' labels, and return the layouts of their revisions, newest first."""
    results = read_listings(batch.codec, batch.paths, batch.jobs, batch.revision)
    revisions = {result.revision for result in results if isinstance(result, Listing)}
    return sort_newest_first(batch.codec.layouts, revisions)


def _replace_columns(
    columns: dict[str, Column], replacements: dict[str, Column]
) -> dict[str, Column]:
    """Put each replacement in the place of the column that has its attribute."""
    by_attribute = {column.attribute: column for column in replacements.values()}
    chosen = [by_attribute.get(column.attribute, column) for column in columns.values()]
    return {column.name: column for column in chosen}
