"""A table's layout, from its label and rows, with an erratum wherever the two disagree."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..runtime.label import (
    NO_VALUE,
    PLACE_KEYWORDS,
    TYPE_NAMES,
    find_departures,
    normalize_type,
    read_row_bytes,
)
from ..runtime.layout import (
    ANY_BYTE,
    DELIMITER_NAMES,
    ENDING_NAMES,
    FILL_KEYWORDS,
    Column,
    TableLayout,
)
from ..runtime.odl import as_label_text
from ..runtime.rows import find_cut_numbers
from ..spec.identifiers import attributes_for
from .binary import binary_doubts, with_binary_columns
from .columns import column_of, field_of
from .delimited import with_delimited_columns
from .delimited_rows import join_rows
from .doubts import doubts_about
from .fixed_rows import FixedRows
from .frame import Frame
from .places import Field, owned_bytes, settle_fields
from .survey import SurveyedTable, cannot_describe

_MOST_EXAMPLES = 100


@dataclass(frozen=True)
class ImportedTable:
    layout: TableLayout
    examples: Sequence[bytes]
    """Its first rows."""
    reasons: Mapping[str, str]
    """Of each erratum, by its column's name; the table's own is under the empty name."""
    doubts: tuple[str, ...]


def import_table(copies: Sequence[SurveyedTable], attribute: str, suffix: str) -> ImportedTable:
    """`copies` are the same table in each of the products."""
    first = max(copies, key=lambda each: each.frame.row_count > 0)
    for other in copies:
        _check_alike(first, other)
    frame = _with_rows_of_all(first.frame, [copy.frame for copy in copies])
    described = first.described
    description = described.statements.get("DESCRIPTION")
    layout = TableLayout(
        name=first.name,
        attribute=attribute,
        file_suffix=suffix,
        line_ending=frame.ending,
        columns=(),
        row_width=frame.rows.shape[1],
        prefix_bytes=0 if frame.delimiter else first.count("ROW_PREFIX_BYTES") or 0,
        header=frame.header,
        keywords=tuple(_other_keywords(copies)),
        description=" ".join(description.text.split()) if description else "",
        is_binary=frame.is_binary,
        delimiter=frame.delimiter,
        rows_count_header=frame.counts_header,
        pointer=first.pointer,
    )
    attributes = attributes_for((each.name for each in described.columns), "column")
    try:
        if frame.delimited_rows:
            layout = with_delimited_columns(layout, described, frame.delimited_rows, attributes)
        elif frame.is_binary:
            layout = with_binary_columns(layout, described, frame.rows, attributes)
        else:
            layout = _with_fixed_width_columns(layout, first, FixedRows(frame.rows), attributes)
    except ValueError as error:
        raise cannot_describe(first.block, f"{first.name}: {error}") from None
    if not frame.delimiter:
        last = max(column.end for column in layout.columns)
        layout = replace(layout, suffix_bytes=_suffix_bytes(first, layout.prefix_bytes, last))
    layout, reasons = _with_errata(layout, first)
    prose = f"{layout.description} {first.prose}"
    doubts = [*doubts_about(layout, frame, prose), *binary_doubts(layout, described, frame.rows)]
    if frame.guessed_lines:
        doubts.append(
            f"the first {frame.guessed_lines} line(s) where the label points do not look like "
            'rows, and are taken as a header; if they are data, remove "header" from the spec'
        )
    return ImportedTable(layout, _first_rows(frame), reasons, tuple(doubts))


def _with_rows_of_all(frame: Frame, copies: Sequence[Frame]) -> Frame:
    """The frame, with the rows that the same table has in all the products."""
    if frame.delimited_rows:
        tables = [copy.delimited_rows for copy in copies if copy.delimited_rows]
        return replace(frame, delimited_rows=join_rows(tables))
    filled = [copy.rows for copy in copies if len(copy.rows)]
    return replace(frame, rows=np.concatenate(filled)) if len(filled) > 1 else frame


def _first_rows(frame: Frame) -> list[bytes]:
    if frame.delimited_rows:
        return list(frame.delimited_rows.lines[:_MOST_EXAMPLES])
    return [row.tobytes() for row in frame.rows[:_MOST_EXAMPLES]]


def _with_fixed_width_columns(
    layout: TableLayout, table: SurveyedTable, rows: FixedRows, attributes: Mapping[str, str]
) -> TableLayout:
    described, prefix = table.described.columns, layout.prefix_bytes
    stated = table.count("ROW_BYTES") if table.count("ROW_SUFFIX_BYTES") else None
    body = slice(prefix, stated and prefix + stated)
    fields = settle_fields([field_of(each, prefix) for each in described], rows, body)
    columns = [
        column_of(found, field, field.cells(rows), attributes[found.name])
        for found, field in zip(described, fields, strict=True)
    ]
    layout = replace(layout, columns=tuple(_with_shared_words(columns)), gaps=_gaps(fields, rows))
    marked = (
        replace(column, adjoins=True) if _adjoins_digits(layout, column, field, rows) else column
        for column, field in zip(layout.columns, fields, strict=True)
    )
    return replace(layout, columns=tuple(marked))


def _adjoins_digits(layout: TableLayout, column: Column, field: Field, rows: FixedRows) -> bool:
    """Digits that touch a column of its format's full width can only be another field's."""
    has_full_width = re.match(rf"[IFED]{field.width}\b", field.format)
    return bool(has_full_width and find_cut_numbers(layout, column, rows.data))


def _check_alike(first: SurveyedTable, other: SurveyedTable) -> None:
    def shape(table: SurveyedTable) -> list[object]:
        columns = table.described.columns
        if table.frame.delimiter:
            return [table.frame.delimiter, *((c.name.upper(), c.items) for c in columns)]
        return [
            (c.name.upper(), c.start, c.width, c.items, c.item_offset, c.format, c.bits)
            for c in columns
        ]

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


def _gaps(fields: Sequence[Field], rows: FixedRows) -> tuple[tuple[int, str], ...]:
    """Punctuation that every row has is checked. Letters and digits are data, and are not."""
    row = rows.data[0].tobytes().decode("latin-1") if len(rows) else ANY_BYTE * rows.width
    template = "".join(
        "\0" if owned else char if fixed and re.match(r"[\t\r\n -/:-@\[-`{-~]", char) else ANY_BYTE
        for owned, fixed, char in zip(
            owned_bytes(fields, len(row)), rows.is_constant, row, strict=True
        )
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
    listed = {as_label_text(each.name): each for each in table.described.columns}
    for column in layout.columns:
        found = listed[column.name]
        said = find_departures(layout, column, found, layout.prefix_bytes)
        if said:
            reasons[column.name] = " ".join(dict.fromkeys(_reason(column, name) for name in said))
        pairs = (
            (name, value if isinstance(value, int | float) else as_label_text(str(value)))
            for name, (value, _) in said.items()
        )
        columns.append(replace(column, label_says=tuple(pairs)))

    own: dict[str, tuple[int | str, str]] = dict(_encoding_errata(layout, table))
    stated = None if layout.delimiter else read_row_bytes(table.described.statements)
    if stated and stated != layout.row_bytes and stated > layout.uncounted_bytes:
        counted = stated - layout.uncounted_bytes
        reason = f"Rows have {layout.row_bytes} bytes, with {ENDING_NAMES[layout.line_ending]}."
        if replace(layout, label_says=(("ROW_BYTES", counted),)).lost_returns:
            reason += " They may have lost a carriage return since the label was written."
        own["ROW_BYTES"] = counted, reason
    count = table.count("COLUMNS")
    is_plain = len(table.block.blocks) == len(columns) and not any(c.items for c in columns)
    if count and is_plain and layout.encoding == "fixed-width" and count != len(columns):
        own["COLUMNS"] = count, f"The label describes {len(columns)} columns."
    if own:
        reasons[""] = " ".join(reason for _, reason in own.values())
    ordered = tuple(sorted(columns, key=lambda column: column.start))
    label_says = tuple((name, value) for name, (value, _) in own.items())
    return replace(layout, columns=ordered, label_says=label_says), reasons


def _encoding_errata(
    layout: TableLayout, table: SurveyedTable
) -> Iterator[tuple[str, tuple[str, str]]]:
    form, delimiter = (
        table.described.statements.get(n) for n in ("INTERCHANGE_FORMAT", "FIELD_DELIMITER")
    )
    true = "BINARY" if layout.is_binary else "ASCII"
    if form and form.text.upper() in {"ASCII", "BINARY"} - {true} and not layout.delimiter:
        yield (
            form.name,
            (form.text.upper(), f"The rows are {'binary' if layout.is_binary else 'text'}."),
        )
    said = (
        DELIMITER_NAMES.get(delimiter.raw.strip("\"'"), normalize_type(delimiter.text))
        if delimiter
        else "NONE"
    )
    if layout.delimiter and said != (name := DELIMITER_NAMES[layout.delimiter]):
        yield (
            "FIELD_DELIMITER",
            (said, f"The fields have no fixed places, and are parted by {name}."),
        )


def _reason(column: Column, keyword: str) -> str:
    if keyword in PLACE_KEYWORDS:
        return f"The values run from byte {column.start} to byte {column.end}."
    if keyword in FILL_KEYWORDS:
        return "The constant is not a value that a cell can hold."
    if keyword == "FORMAT":
        return f"The cells are written as {column.format}."
    return f"Each cell holds {TYPE_NAMES[column.cell.kind]} in ASCII."
