"""Derives from the layout the keywords that a new label gives a table and its columns."""

from typing import Any

from ..layout import FILL_KEYWORDS, FILL_ROLES, Column, TableLayout
from ..odl import as_label_text
from .constants import spell_fill
from .encodings import LABEL_RULES
from .samples import list_storage_keywords

TABLE_KEYWORDS = (
    "COLUMNS",
    "INTERCHANGE_FORMAT",
    "ROW_BYTES",
    "ROWS",
    "ROW_PREFIX_BYTES",
    "ROW_SUFFIX_BYTES",
    "FIELDS",
    "FIELD_DELIMITER",
)
"""The keywords of a table's object that derive from the layout."""

COLUMN_KEYWORDS = (
    "COLUMN_NUMBER",
    "FIELD_NUMBER",
    "NAME",
    "DATA_TYPE",
    "BIT_DATA_TYPE",
    "START_BIT",
    "BITS",
    "ITEM_BITS",
    "BIT_MASK",
    "START_BYTE",
    "BYTES",
    "ITEMS",
    "ITEM_BYTES",
    "ITEM_OFFSET",
    "FORMAT",
    "UNIT",
    "SCALING_FACTOR",
    "OFFSET",
    *FILL_KEYWORDS,
    "DESCRIPTION",
)
"""The keywords of a column's object, in the order that they have unless a spec gives its own."""

_ESSENTIAL_KEYWORDS = (
    "NAME",
    "START_BYTE",
    "BYTES",
    "ITEMS",
    "ITEM_BYTES",
    "ITEM_OFFSET",
    "SCALING_FACTOR",
    "OFFSET",
    "FIELD_NUMBER",
    "BIT_DATA_TYPE",
    "START_BIT",
    "BITS",
    "ITEM_BITS",
    "BIT_MASK",
)
"""Without these a label would misplace or misstate the values, so they are always written."""


def list_table_keywords(table: TableLayout, rows: int | None) -> dict[str, Any]:
    """Return the keywords of a new table object, in order, with the product's errata."""
    if table.lines_of_samples:
        sample = table.sample
        keywords = list_true_keywords(table, sample) | dict(sample.label_says)
        return {"LINES": rows} | keywords | dict(table.keywords)
    return LABEL_RULES[table.encoding].list_table_keywords(table, rows) | dict(table.keywords)


def list_true_keywords(table: TableLayout, column: Column) -> dict[str, Any]:
    """Return the keywords that describe a column rightly, in standard PDS3."""
    if table.lines_of_samples:
        return list_storage_keywords(table) | _list_meaning_keywords(table.sample)
    keywords: dict[str, Any] = {"NAME": column.name}
    keywords |= LABEL_RULES[table.encoding].list_cell_keywords(table, column)
    return keywords | _list_meaning_keywords(column)


def _list_meaning_keywords(column: Column) -> dict[str, Any]:
    keywords: dict[str, Any] = {"UNIT": spell_unit(column)}
    if column.is_scaled:
        keywords["SCALING_FACTOR"] = column.scale
        keywords["OFFSET"] = column.offset
    return keywords | list_fill_keywords(column)


def list_stated_keywords(table: TableLayout, column: Column, number: int) -> dict[str, Any]:
    """Return the keywords of a new column's object, in order, with the product's errata."""
    rules = LABEL_RULES[table.encoding]
    chosen_names = table.column_keywords or COLUMN_KEYWORDS
    errata = dict(column.label_says)

    keywords = list_true_keywords(table, column) | errata
    if rules.has_column_numbers:
        keywords["COLUMN_NUMBER"] = number
    if description := _describe_column(column, chosen_names):
        keywords["DESCRIPTION"] = as_label_text(description)

    names = (*chosen_names, *_ESSENTIAL_KEYWORDS, *errata, *rules.essential_keywords)
    return {name: keywords[name] for name in names if name in keywords}


def _describe_column(column: Column, chosen_names: tuple[str, ...]) -> str:
    """Add to a column's description what none of the chosen keywords can say."""
    description = column.description
    fill_keywords = list(list_fill_keywords(column))
    if fill_keywords and fill_keywords[0] not in chosen_names:
        description += f" {describe_fills(column)}"
    if column.codes:
        codes = ", ".join(f"{code} = {name}" for code, name in column.codes)
        description += f" Codes: {codes}."
    return description


def describe_fills(column: Column) -> str:
    fills = " or ".join(map(column.cell.spell, column.fills))
    return f"A missing value is written as {fills}."


def list_fill_keywords(column: Column) -> dict[str, Any]:
    """Give each of a column's fills the keyword of its role."""
    keywords = {}
    for role, fill in column.fills_by_role.items():
        keyword = FILL_KEYWORDS[FILL_ROLES.index(role)]
        keywords[keyword] = spell_fill(column.cell, fill)
    return keywords


def spell_unit(column: Column) -> str:
    return as_label_text(column.unit or "N/A")
