"""Reads one row that is given as text, a cell at a time, with a character for each byte."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from ..runtime.base import quote, times
from ..runtime.layout import ANY_BYTE, Column, TableLayout
from ..runtime.rows import read_word, split_fields


class _CellText(NamedTuple):
    place: str
    """Where it is, in words such as "bytes 3-8"."""
    text: str


def read_row(table: TableLayout, text: str) -> Mapping[str, list[Any]]:
    """Return the items of each column. Raises ValueError, naming the place that is wrong."""
    if table.encoding.has_fixed_places:
        cells = iter(_cut_cells(table, text))
    else:
        cells = iter(_split_fields(table, text))
    values = {}
    for column in table.columns:
        item_count = len(column.spans)
        values[column.name] = [_read_item(column, item, next(cells)) for item in range(item_count)]
    return values


def read_cell(column: Column, cell: bytes, item: int = 0) -> Any:
    """Return a cell's value as a user gets it, or None if it is missing. Raises ValueError."""
    if read_word(cell) in column.missing:
        return None
    value = column.item_cell(item).decode(cell)
    if isinstance(value, times.Instant):
        value = value.value
    is_nan = isinstance(value, float) and math.isnan(value)
    if is_nan or value in column.fills:
        return None
    if column.is_scaled:
        return float(value) * column.scale + column.offset
    return value


def _read_item(column: Column, item: int, cell: _CellText) -> Any:
    try:
        return read_cell(column, cell.text.encode("latin-1"), item)
    except ValueError:
        subject = f"{column.name} ({cell.place})"
        expected = column.cell.expectation
        raise ValueError(f"{subject} is {quote(cell.text)}, expected {expected}") from None


def _split_fields(table: TableLayout, text: str) -> list[_CellText]:
    fields = split_fields(text.encode(), table.delimiter, table.field_count)
    is_one_whole_line = fields.is_whole.tolist() == [True]
    if not text.isascii() or not is_one_whole_line:
        raise ValueError(f"it is not one line of {table.field_count} fields in ASCII")
    [starts] = fields.starts
    [stops] = fields.stops
    [is_quoted] = fields.is_quoted
    cells = []
    for index in range(len(starts)):
        field = text[starts[index] : stops[index]]
        if is_quoted[index]:
            field = field.replace('""', '"')
        cells.append(_CellText(f"field {index + 1}", field))
    return cells


def _cut_cells(table: TableLayout, text: str) -> list[_CellText]:
    _check_length(table, text)
    _check_gaps(table, text)
    cells = []
    for column in table.columns:
        for span in column.spans:
            cells.append(_CellText(f"bytes {span.start + 1}-{span.stop}", text[span]))
    return cells


def _check_length(table: TableLayout, text: str) -> None:
    width = table.row_width
    if not table.encoding.is_text:
        if len(text) != width:
            raise ValueError(f"it has {len(text)} bytes, where a row has {width}")
    elif len(text) != width or not text.isascii():
        size = len(text.encode())
        raise ValueError(
            f"it has {size} bytes, where a row has {width} of ASCII before its line end"
        )


def _check_gaps(table: TableLayout, text: str) -> None:
    for gap in table.gap_spans:
        actual = text[gap]
        expected = table.template[gap]
        for character, wanted in zip(actual, expected, strict=True):
            if wanted not in (ANY_BYTE, character):
                message = f"byte {gap.start + 1} begins {quote(actual)}, expected {quote(expected)}"
                raise ValueError(message)
