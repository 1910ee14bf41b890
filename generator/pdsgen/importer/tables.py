"""A table's layout, from its label and rows, with an erratum wherever the two disagree."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..runtime.base import Bytes, limits
from ..runtime.label import NO_VALUE, PLACE_KEYWORDS, TYPE_NAMES, departures, row_bytes_in
from ..runtime.layout import ANY_BYTE, ENDING_NAMES, FILL_KEYWORDS, Column, TableLayout
from ..runtime.odl import as_label_text
from ..spec.identifiers import attributes_for
from .columns import column_of, field_of
from .doubts import doubts_about
from .places import Field, owned_bytes, settle_fields
from .survey import SurveyedTable, cannot_describe


@dataclass(frozen=True)
class ImportedTable:
    layout: TableLayout
    rows: Bytes
    reasons: Mapping[str, str]
    """Of each erratum, by its column's name; the table's own is under the empty name."""
    doubts: tuple[str, ...]


def import_table(copies: Sequence[SurveyedTable], attribute: str, suffix: str) -> ImportedTable:
    """`copies` are the same table in each of the products."""
    first = max(copies, key=lambda each: len(each.frame.rows) > 0)
    for other in copies:
        _check_alike(first, other)
    filled = [each.frame.rows for each in copies if len(each.frame.rows)]
    rows, described = np.concatenate(filled or [first.frame.rows]), first.described
    prefix = first.count("ROW_PREFIX_BYTES") or 0
    try:
        if sum(each.items or 1 for each in described.columns) > limits.CELLS_IN_A_ROW:
            raise ValueError(f"a row has more than the limit of {limits.CELLS_IN_A_ROW} cells")
        stated = first.count("ROW_BYTES") if first.count("ROW_SUFFIX_BYTES") else None
        body = slice(prefix, stated and prefix + stated)
        fields = settle_fields([field_of(each, prefix) for each in described.columns], rows, body)
    except ValueError as error:
        raise cannot_describe(first.block, f"{first.name}: {error}") from None

    attributes = attributes_for((each.name for each in described.columns), "column")
    columns = _with_shared_words(
        [
            column_of(found, field, rows, attributes[found.name])
            for found, field in zip(described.columns, fields, strict=True)
        ]
    )
    gaps = _gaps(fields, rows)
    description = described.statements.get("DESCRIPTION")
    layout = TableLayout(
        name=first.name,
        attribute=attribute,
        file_suffix=suffix,
        line_ending=first.frame.ending,
        columns=tuple(columns),
        row_width=rows.shape[1],
        gaps=gaps,
        prefix_bytes=prefix,
        suffix_bytes=_suffix_bytes(first, prefix, max(each.end for each in fields)),
        header=first.frame.header,
        keywords=tuple(_other_keywords(copies)),
        description=" ".join(description.text.split()) if description else "",
    )
    layout, reasons = _with_errata(layout, first)
    return ImportedTable(layout, rows, reasons, tuple(doubts_about(layout, rows)))


def _check_alike(first: SurveyedTable, other: SurveyedTable) -> None:
    def shape(table: SurveyedTable) -> list[object]:
        columns = table.described.columns
        return [(c.name.upper(), c.start, c.width, c.items, c.item_offset) for c in columns]

    widths = {each.frame.rows.shape[1] for each in (first, other) if len(each.frame.rows)}
    if shape(first) != shape(other) or len(widths) > 1:
        cause = f"its columns or row length differ from those in {first.block.file}"
        raise cannot_describe(other.block, f"{other.name}: {cause}; import each on its own")


def _with_shared_words(columns: list[Column]) -> list[Column]:
    """A table that writes UNK in one column may do so in any, in another product."""
    if not any(word in NO_VALUE for column in columns for word in column.missing):
        return columns
    return [
        column
        if column.cell.kind == "text"
        else replace(column, missing=tuple(dict.fromkeys((*NO_VALUE, *column.missing))))
        for column in columns
    ]


def _gaps(fields: Sequence[Field], rows: Bytes) -> tuple[tuple[int, str], ...]:
    """Punctuation that every row has is checked. Letters and digits are data, and are not."""
    same = (rows == rows[:1]).all(axis=0) & (len(rows) > 0)
    row = rows[0].tobytes().decode("latin-1") if len(rows) else ANY_BYTE * rows.shape[1]
    template = "".join(
        "\0" if owned else char if fixed and re.match(r"[\t -/:-@\[-`{-~]", char) else ANY_BYTE
        for owned, fixed, char in zip(owned_bytes(fields, len(row)), same, row, strict=True)
    )
    return tuple(
        (gap.start() + 1, re.sub(r"[-+. ]", ANY_BYTE, gap[0]) if ANY_BYTE in gap[0] else gap[0])
        for gap in re.finditer(r"[^\0]+", template)
    )


def _suffix_bytes(table: SurveyedTable, prefix: int, last: int) -> int | None:
    if not table.count("ROW_SUFFIX_BYTES"):
        return None
    width = table.frame.rows.shape[1]
    return max(width - max(prefix + (table.count("ROW_BYTES") or 0), last), 0)


def _other_keywords(copies: Sequence[SurveyedTable]) -> Iterator[tuple[str, Any]]:
    """Those that name the kind of table, rather than describe one product's rows."""
    for name in ("NAME", "INDEX_TYPE", "SAMPLING_PARAMETER_NAME", "SAMPLING_PARAMETER_UNIT"):
        found = (each.described.statements.get(name) for each in copies)
        texts = {statement.text if statement else "" for statement in found}
        if len(texts) == 1 and (text := texts.pop()):
            yield name, as_label_text(text)


def _with_errata(layout: TableLayout, table: SurveyedTable) -> tuple[TableLayout, dict[str, str]]:
    columns, reasons = [], {}
    for column, found in zip(layout.columns, table.described.columns, strict=True):
        said = departures(layout, column, found, layout.prefix_bytes)
        if said:
            reasons[column.name] = " ".join(dict.fromkeys(_reason(column, name) for name in said))
        pairs = (
            (name, value if isinstance(value, int | float) else as_label_text(str(value)))
            for name, (value, _) in said.items()
        )
        columns.append(replace(column, label_says=tuple(pairs)))

    own: dict[str, tuple[int, str]] = {}
    stated = row_bytes_in(table.described.statements)
    if stated and stated != layout.row_bytes and stated > layout.uncounted_bytes:
        counted = stated - layout.uncounted_bytes
        reason = f"Rows have {layout.row_bytes} bytes, with {ENDING_NAMES[layout.line_ending]}."
        if replace(layout, label_says=(("ROW_BYTES", counted),)).lost_returns:
            reason += " They may have lost a carriage return since the label was written."
        own["ROW_BYTES"] = counted, reason
    count = table.count("COLUMNS")
    is_plain = len(table.block.blocks) == len(columns) and not any(c.items for c in columns)
    if count and is_plain and count != len(columns):
        own["COLUMNS"] = count, f"The label describes {len(columns)} columns."
    if own:
        reasons[""] = " ".join(reason for _, reason in own.values())
    ordered = tuple(sorted(columns, key=lambda column: column.start))
    label_says = tuple((name, value) for name, (value, _) in own.items())
    return replace(layout, columns=ordered, label_says=label_says), reasons


def _reason(column: Column, keyword: str) -> str:
    if keyword in PLACE_KEYWORDS:
        return f"The values run from byte {column.start} to byte {column.end}."
    if keyword in FILL_KEYWORDS:
        return "The constant is not a value that a cell can hold."
    if keyword == "FORMAT":
        return f"The cells are written as {column.format}."
    return f"Each cell holds {TYPE_NAMES[column.cell.kind]} in ASCII."
