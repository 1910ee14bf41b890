"""What a label says of a table and its columns, derived from the layout."""

from __future__ import annotations

from typing import Any

from .layout import FILL_KEYWORDS, Column, TableLayout
from .odl.render import as_label_text

_DATA_TYPES = {"integer": "ASCII_INTEGER", "real": "ASCII_REAL", "text": "CHARACTER"}
TABLE_KEYWORDS = (
    "COLUMNS",
    "INTERCHANGE_FORMAT",
    "ROW_BYTES",
    "ROWS",
    "ROW_PREFIX_BYTES",
    "ROW_SUFFIX_BYTES",
)
"""Those of a table object that derive from the layout."""
COLUMN_KEYWORDS = (
    "COLUMN_NUMBER",
    "NAME",
    "DATA_TYPE",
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
# Without these a label would misplace or misstate the values, so they are always written.
_ESSENTIAL = "NAME START_BYTE BYTES ITEMS ITEM_BYTES ITEM_OFFSET SCALING_FACTOR OFFSET"


def true_terms(table: TableLayout, column: Column) -> dict[str, Any]:
    """The keywords of a COLUMN object that describe it rightly, in standard PDS3."""
    cell = column.cell
    terms: dict[str, Any] = {
        "NAME": column.name,
        "DATA_TYPE": _DATA_TYPES.get(cell.kind) or ("DATE" if cell.unit == "D" else "TIME"),
        "START_BYTE": column.start - table.prefix_bytes,
        "BYTES": column.end - column.start + 1,
        "FORMAT": f"A{cell.width}" if cell.kind == "time" else column.format,
        "UNIT": as_label_text(column.unit or "N/A"),
    }
    if column.items:
        step = column.item_offset or cell.width
        terms |= {"ITEMS": column.items, "ITEM_BYTES": cell.width, "ITEM_OFFSET": step}
    if column.is_scaled:
        terms |= {"SCALING_FACTOR": column.scale, "OFFSET": column.offset}
    return terms | dict(zip(FILL_KEYWORDS, column.fills, strict=False))


def stated_terms(table: TableLayout, column: Column, number: int) -> dict[str, Any]:
    """The keywords of a new COLUMN object, in order, with the product's errata."""
    errata = dict(column.label_says)
    names = table.column_keywords or COLUMN_KEYWORDS
    description = column.description
    if column.fills and FILL_KEYWORDS[0] not in names:
        fills = " or ".join(column.cell.spell(fill) for fill in column.fills)
        description += f" A missing value is written as {fills}."
    terms = true_terms(table, column) | errata | {"COLUMN_NUMBER": number}
    if description:
        terms["DESCRIPTION"] = as_label_text(description)
    wanted = dict.fromkeys([*names, *_ESSENTIAL.split(), *errata])
    return {name: terms[name] for name in wanted if name in terms}


def table_terms(table: TableLayout, rows: int | None) -> dict[str, Any]:
    """The keywords of a new table object, in order, with the product's errata."""
    terms: dict[str, Any] = {
        "COLUMNS": len(table.columns),
        "INTERCHANGE_FORMAT": "ASCII",
        "ROW_BYTES": table.row_bytes - table.uncounted_bytes,
        "ROWS": rows,
    }
    if table.prefix_bytes:
        terms["ROW_PREFIX_BYTES"] = table.prefix_bytes
    if table.suffix_bytes is not None:
        terms["ROW_SUFFIX_BYTES"] = table.uncounted_bytes - table.prefix_bytes
    return terms | dict(table.label_says) | dict(table.keywords)


def record_format(table: TableLayout) -> str:
    """The row as a list of formats, with `nX` for gaps and `ns` for text and times."""
    fields = {gap.start: f"{gap.stop - gap.start}X" for gap in table.gap_spans}
    for column in table.columns:
        numeric = column.cell.kind in ("integer", "real")
        spelled = column.format if numeric else f"{column.cell.width}s"
        fields |= dict.fromkeys((span.start for span in column.spans), spelled)
    return f"({', '.join(fields[start] for start in sorted(fields))})"
