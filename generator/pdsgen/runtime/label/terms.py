"""What a new label says of a table and its columns, derived from the layout."""

import re
from collections.abc import Callable, Mapping
from itertools import groupby
from typing import Any

from ..layout import DELIMITER_NAMES, FILL_KEYWORDS, BinaryCell, Column, Dialect, TableLayout
from ..odl import Node, as_label_text, spell_value

DATA_TYPES = {"integer": "ASCII_INTEGER", "real": "ASCII_REAL", "text": "CHARACTER"}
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
"""Those of a table object that derive from the layout."""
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
# Without these a label would misplace or misstate the values, so they are always written.
_ESSENTIAL = (
    "NAME START_BYTE BYTES ITEMS ITEM_BYTES ITEM_OFFSET SCALING_FACTOR OFFSET FIELD_NUMBER "
    "BIT_DATA_TYPE START_BIT BITS ITEM_BITS BIT_MASK"
)

_SYMBOLS = ("DATA_TYPE", "BIT_DATA_TYPE", "INTERCHANGE_FORMAT")


def _place_terms(table: TableLayout, column: Column) -> dict[str, Any]:
    """A column that comes in groups is placed within a CONTAINER."""
    width, step = column.cell.width, column.item_step
    items = 1 if column.bit_offset else (column.items or 1) // (column.groups or (1,))[0]
    terms = {
        "START_BYTE": 1 if column.groups else column.start - table.prefix_bytes,
        "BYTES": (items - 1) * step + width,
    }
    return terms | ({"ITEMS": items, "ITEM_BYTES": width, "ITEM_OFFSET": step} if items > 1 else {})


def text_data_type(column: Column) -> str:
    """The DATA_TYPE of a column whose cells are spelled out."""
    return column.cell.data_type


def text_format(column: Column) -> str:
    """The FORMAT of a column whose cells are spelled out."""
    return f"A{column.cell.width}" if column.cell.kind == "time" else column.format


def unit_term(column: Column) -> str:
    return as_label_text(column.unit or "N/A")


def list_true_keywords(table: TableLayout, column: Column) -> dict[str, Any]:
    """The keywords of a column's own object that describe it rightly, in standard PDS3."""
    cell = column.cell
    terms: dict[str, Any] = {"NAME": column.name}
    if column.bits:
        size, sign = column.bits[1] - column.bits[0] + 1, "UNSIGNED_" * ("UNSIGNED" in cell.format)
        terms |= {"BIT_DATA_TYPE": f"MSB_{sign}INTEGER", "START_BIT": column.bits[0], "BITS": size}
        if column.bit_offset and column.items:
            terms["BITS"] += (column.items - 1) * column.bit_offset
            terms |= {"ITEMS": column.items, "ITEM_BITS": size, "ITEM_OFFSET": column.bit_offset}
    elif isinstance(cell, BinaryCell):
        terms |= {"DATA_TYPE": cell.data_type, **_place_terms(table, column)}
        terms |= {"BIT_MASK": column.mask} if column.mask else {}
    else:
        terms["DATA_TYPE"] = text_data_type(column)
        terms |= _place_terms(table, column)
        terms["FORMAT"] = text_format(column)
    if column.field:
        terms = {k: v for k, v in terms.items() if k not in ("START_BYTE", "ITEM_OFFSET")}
        terms["FIELD_NUMBER"] = column.field
    terms["UNIT"] = unit_term(column)
    if column.is_scaled:
        terms |= {"SCALING_FACTOR": column.scale, "OFFSET": column.offset}
    return terms | dict(zip(FILL_KEYWORDS, column.fills, strict=False))


def describe_fills(column: Column) -> str:
    return f"A missing value is written as {' or '.join(map(column.cell.spell, column.fills))}."


def list_stated_keywords(table: TableLayout, column: Column, number: int) -> dict[str, Any]:
    """The keywords of a new COLUMN object, in order, with the product's errata."""
    errata = dict(column.label_says)
    names = table.column_keywords or COLUMN_KEYWORDS
    description = column.description
    if column.fills and FILL_KEYWORDS[0] not in names:
        description += f" {describe_fills(column)}"
    if column.codes:
        description += f" Codes: {', '.join(f'{code} = {name}' for code, name in column.codes)}."
    terms = list_true_keywords(table, column) | errata
    if not (table.is_binary or table.delimiter):
        terms["COLUMN_NUMBER"] = number
    if description:
        terms["DESCRIPTION"] = as_label_text(description)
    wanted = dict.fromkeys([*names, *_ESSENTIAL.split(), *errata, *["DATA_TYPE"] * table.is_binary])
    return {name: terms[name] for name in wanted if name in terms}


def list_table_keywords(table: TableLayout, rows: int | None) -> dict[str, Any]:
    """The keywords of a new table object, in order, with the product's errata."""
    if table.delimiter:
        # Any text may need quotation marks, and each mark within it a second one.
        quotes = sum((c.cell.width + 2) * (c.items or 1) for c in table.columns if c.kind == "text")
        own = {"ROWS": rows, "ROW_BYTES": table.row_bytes + quotes, "FIELDS": len(table.columns)}
        return own | {"FIELD_DELIMITER": DELIMITER_NAMES[table.delimiter]} | dict(table.keywords)
    terms: dict[str, Any] = {
        "COLUMNS": len({column.start for column in table.columns}),
        "INTERCHANGE_FORMAT": "BINARY" if table.is_binary else "ASCII",
        "ROW_BYTES": table.row_bytes - table.uncounted_bytes,
        "ROWS": rows,
    }
    if table.prefix_bytes:
        terms["ROW_PREFIX_BYTES"] = table.prefix_bytes
    if table.suffix_bytes is not None:
        terms["ROW_SUFFIX_BYTES"] = table.uncounted_bytes - table.prefix_bytes
    return terms | dict(table.label_says) | dict(table.keywords)


def spell_record_format(table: TableLayout, dialect: Dialect = "native") -> str:
    """The row as a list of formats. Text and times are `ns`, or for "pds3" Fortran's `An`."""
    fields = {gap.start: f"{gap.stop - gap.start}X" for gap in table.gap_spans}
    for column in table.columns:
        width, spelled = column.cell.width, column.format
        if column.cell.kind in ("text", "time") or (dialect == "pds3" and column.quoted):
            spelled = f"A{width}" if dialect == "pds3" else f"{width}s"
        elif dialect == "pds3":
            spelled = re.sub(r"\d+", str(width), spelled, count=1)
        fields |= dict.fromkeys((span.start for span in column.spans), spelled)
    return f"({', '.join(fields[start] for start in sorted(fields))})"


def build_keyword_nodes(terms: Mapping[str, Any]) -> list[Node]:
    def spelled(name: str, value: Any) -> str:
        if name == "BIT_MASK":
            return f"2#{value:b}#"
        return value if name in _SYMBOLS and value.isidentifier() else spell_value(value)

    return [Node(name, spelled(name, value)) for name, value in terms.items()]


def build_column_objects(
    table: TableLayout, statements: Callable[[Column, int], list[Node]]
) -> list[Node]:
    """The objects within a table's.

    `statements` gives those of a column, from it and its number.
    """
    objects = []
    numbered = enumerate(table.columns, 1)
    for _, run in groupby(numbered, lambda pair: (pair[1].start, pair[1].part_of or pair[0])):
        members = list(run)
        column = members[0][1]
        kind = "BIT_COLUMN" if column.bits else "FIELD" if table.delimiter else "COLUMN"
        own = [Node("OBJECT", kind, statements(*pair[::-1])) for pair in members]
        if column.bits:
            order = column.format[:3]
            whole = {"NAME": column.part_of, "DATA_TYPE": f"{order}_BIT_STRING"}
            own = [
                Node(
                    "OBJECT",
                    "COLUMN",
                    [*build_keyword_nodes(whole | _place_terms(table, column)), *own],
                )
            ]
        if column.groups:
            terms = {
                "NAME": f"{column.name} GROUP",
                "START_BYTE": column.start - table.prefix_bytes,
            }
            terms |= {"BYTES": column.groups[1], "REPETITIONS": column.groups[0]}
            own = [Node("OBJECT", "CONTAINER", [*build_keyword_nodes(terms), *own])]
        objects += own
    return objects
