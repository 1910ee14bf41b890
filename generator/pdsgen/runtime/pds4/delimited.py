"""Describes a delimited table as a Table_Delimited."""

import codecs

import numpy as np

from ..base import Array
from ..layout import Column, TableLayout
from ..rows import split_fields
from .cells import choose_field
from .elements import (
    DELIMITED_STANDARD,
    Element,
    describe_line_ending,
    make_byte_leaf,
    make_leaf,
    make_node,
)
from .fields import Field, StoredCells, describe_field
from .tables import IRREGULAR_ROWS, DescribedTable, StoredTable, describe_counts

_DELIMITER_NAMES = {",": "Comma", "\t": "Horizontal Tab", ";": "Semicolon", "|": "Vertical Bar"}
_PADDING = b"\r\n\0\x1a"


def describe_delimited_table(table: StoredTable) -> DescribedTable:
    layout = table.layout
    if layout.delimiter not in _DELIMITER_NAMES:
        raise ValueError("its fields are parted by blanks, which PDS4 does not allow")

    start = table.start
    if table.content.startswith(codecs.BOM_UTF8, start):
        start += len(codecs.BOM_UTF8)
    padded_rows = table.content[start : table.end]
    line_ending = b"\r\n" if b"\r\n" in padded_rows else b"\n"
    rows = padded_rows.rstrip(_PADDING) + line_ending
    # That line end was put back by hand, so see whether the file really has it.
    has_last_line_ending = table.content.startswith(rows, start)
    if not has_last_line_ending or not _all_end_alike(rows, line_ending, table.row_count):
        raise ValueError(IRREGULAR_ROWS)

    children = _describe_fields(layout, rows)
    element = make_node(
        "Table_Delimited",
        make_leaf("name", layout.name),
        make_byte_leaf("offset", start),
        make_byte_leaf("object_length", len(rows)),
        make_leaf("parsing_standard_id", DELIMITED_STANDARD),
        make_leaf("description", layout.description),
        make_leaf("records", table.row_count),
        describe_line_ending(line_ending),
        make_leaf("field_delimiter", _DELIMITER_NAMES[layout.delimiter]),
        make_node("Record_Delimited", *describe_counts(children), *children),
    )
    return DescribedTable(element, start, stop=start + len(rows))


def _all_end_alike(rows: bytes, line_ending: bytes, row_count: int) -> bool:
    """Say whether each row has this line end, and no CR or LF stands anywhere else."""
    line_end_bytes = rows.count(b"\r") + rows.count(b"\n")
    return rows.count(line_ending) == row_count and line_end_bytes == row_count * len(line_ending)


def _describe_fields(layout: TableLayout, rows: bytes) -> list[Element]:
    """Describe each column, and then any empty fields that all rows end in."""
    fields = split_fields(rows, layout.delimiter, layout.field_count)
    if not fields.is_whole.all():
        raise ValueError("some of its rows have another number of fields")
    last_field_stops = fields.stops[:, -1]
    row_tails = _collect_distinct_texts(rows, last_field_stops, fields.line_stops)
    empty_field_count = _count_empty_fields(row_tails, layout.delimiter)

    children = []
    for column in layout.columns:
        indices = layout.field_indices[column.name]
        starts = fields.starts[:, indices]
        stops = fields.stops[:, indices]
        is_quoted = fields.is_quoted[:, indices]
        if _has_padded_quotation(rows, layout.delimiter, starts[is_quoted], stops[is_quoted]):
            raise ValueError(f"{column.name} has blanks outside its quotation marks")
        texts = _collect_distinct_texts(rows, starts, stops)
        if _has_field_of_blanks(rows, starts, stops):
            texts.add(b" ")
        children.append(_describe_column(column, texts))
    for number in range(1, empty_field_count + 1):
        empty_field = Field(f"EMPTY_{number}", "ASCII_String", width=0)
        children.append(describe_field(empty_field, "Delimited"))
    return children


def _collect_distinct_texts(rows: bytes, starts: Array, stops: Array) -> set[bytes]:
    spans = zip(starts.ravel().tolist(), stops.ravel().tolist(), strict=True)
    return {rows[start:stop] for start, stop in spans}


def _has_padded_quotation(rows: bytes, delimiter: str, starts: Array, stops: Array) -> bool:
    """Say whether anything stands between a quoted text's marks and the delimiters beside it.

    PDS4 heeds quotation marks only as a field's first and last byte.
    """
    content = np.frombuffer(rows, np.uint8)
    # Before the very first byte, the index -1 finds the last line end, which serves as well.
    before_opening_marks = content[starts - 2]
    after_closing_marks = content[stops + 1]
    neighbours = np.concatenate([before_opening_marks, after_closing_marks])
    field_ends = list(delimiter.encode() + b"\r\n")
    return not np.isin(neighbours, field_ends).all()


def _has_field_of_blanks(rows: bytes, starts: Array, stops: Array) -> bool:
    """Say whether a field is empty only because the split has left out the blanks around it."""
    content = np.frombuffer(rows, np.uint8)
    places = starts[starts == stops]
    neighbours = np.concatenate([content[places - 1], content[places]])
    return ord(" ") in neighbours


def _count_empty_fields(row_tails: set[bytes], delimiter: str) -> int:
    """Count the delimiters that follow the last column. Raises ValueError if rows differ in it."""
    counts = {tail.count(delimiter.encode()) for tail in row_tails}
    if len(counts) > 1:
        raise ValueError("only some of its rows end in a delimiter")
    return counts.pop()


def _describe_column(column: Column, texts: set[bytes]) -> Element:
    """Describe a column that holds these texts as a field, or as a group if it has items."""
    if any(b'"' in text for text in texts):
        raise ValueError(f"{column.name} has a quotation mark within its text")

    # Padded to one width, the texts can be judged like cells with fixed places.
    longest = max(len(text) for text in texts)
    width = max(longest, 1)
    padded = b"".join(text.rjust(width) for text in texts)
    cells = np.frombuffer(padded, np.uint8).reshape(-1, width)
    has_field_of_blanks = any(text.isspace() for text in texts)
    stored = StoredCells([column], cells, may_be_blank=not has_field_of_blanks)
    field = describe_field(choose_field(stored), "Delimited")
    if not column.items:
        return field
    return make_node(
        "Group_Field_Delimited",
        make_leaf("repetitions", column.items),
        *describe_counts([field]),
        field,
    )
