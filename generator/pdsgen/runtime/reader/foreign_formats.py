"""Finds the columns to which a label gives the format of another revision.

A delimited field, or a `loose` cell, is read however it is spelled. So its FORMAT and BYTES in a
label are never a fault. But where they are those of another revision, they speak for that one.
"""

from collections.abc import Sequence

from ..label import (
    LabelColumn,
    LabelTable,
    index_columns_by_name,
    is_same_value,
    list_errata,
    normalize_name,
    read_bare_value,
)
from ..layout import Column, Layout, TableLayout


def count_foreign_formats(
    table: TableLayout, described: LabelTable, candidates: Sequence[Layout]
) -> int:
    """Count the formats and widths that the label states, and that only other revisions have."""
    rivals_by_attribute = _gather_rival_columns(table, candidates)
    if not rivals_by_attribute:
        return 0
    stated_columns = index_columns_by_name(table, described)
    count = 0
    for attribute, rivals in rivals_by_attribute.items():
        column = table.by_attribute[attribute]
        stated = stated_columns.get(normalize_name(column.name))
        if stated is None:
            continue
        for fits in (_fits_format, _fits_width):
            if not fits(column, stated) and any(fits(rival, stated) for rival in rivals):
                count += 1
    return count


def _gather_rival_columns(
    table: TableLayout, candidates: Sequence[Layout]
) -> dict[str, list[Column]]:
    """Gather, by attribute, how other revisions have each column that takes any spelling."""
    rivals: dict[str, list[Column]] = {}
    for candidate in candidates:
        for rival_table in candidate.tables:
            if rival_table.name != table.name or rival_table.columns is table.columns:
                continue
            for rival in rival_table.columns:
                column = table.by_attribute.get(rival.attribute)
                if column and (column.loose or column.field):
                    rivals.setdefault(column.attribute, []).append(rival)
    return rivals


def _fits_format(column: Column, stated: LabelColumn) -> bool:
    """Say whether the label's FORMAT is the column's, or one that the spec knows as an erratum."""
    stated_format = read_bare_value(stated.block.statements.get("FORMAT"))
    if stated_format is None:
        return False
    formats = [column.cell.label_format, *list_errata(column, "FORMAT")]
    return any(is_same_value("FORMAT", stated_format, format) for format in formats)


def _fits_width(column: Column, stated: LabelColumn) -> bool:
    keyword = "ITEM_BYTES" if column.items else "BYTES"
    return stated.width in (column.cell.width, *list_errata(column, keyword))
