"""What import notices but will not decide, because only the user can know."""

import re
from collections.abc import Iterator, Mapping

import numpy as np

from ..runtime.base import Bytes, quote
from ..runtime.layout import ANY_BYTE, TIME, Column, TableLayout
from .binary_doubts import doubt_binary_columns
from .columns import SEPARATORS, Cells
from .constant_doubts import doubt_constants
from .damage import doubt_odd_rows
from .survey import SurveyedTable

_IS_DATA = ~np.isin(np.arange(256), list(SEPARATORS + b"\0"))
"""For each value of a byte, whether it is more than punctuation or padding."""
_MOST_BYTES_SHOWN = 12

_NUMBER = r"""
    (?<![\w.])
    (?P<number>
        -?\d+(?:\.\d*)?e[-+]?\d+   # with an exponent
      | -?\d{2,}(?:\.\d+)?         # with two digits or more
      | -\d(?:\.\d+)?              # with one digit, if it is negative
    )\b
"""
# The word and the number must stand near each other, in one sentence.
_WORD_THEN_NUMBER = re.compile(
    r"\b(?:fill(?:ed)?|missing|invalid|null|flag(?:ged)?|bad|no[ ]data|gaps?)\b [^.]{0,60}?"
    + _NUMBER,
    re.IGNORECASE | re.VERBOSE,
)
_NUMBER_THEN_WORD = re.compile(
    _NUMBER + r"[^.]{0,40}? \b(?:fill|missing|invalid|null|no[ ]data)\b",
    re.IGNORECASE | re.VERBOSE,
)
_LIKE_A_FILL = re.compile(
    r"""
        -.*                                           # negative
      | .*e.*                                         # with an exponent
      | (?P<digit>\d)(?P=digit)+ (?:\.\d*)? (?<!00)   # one digit over and over
      | .*99[.09]*                                    # ending in nines
      | 255 | 3276[78] | 65535                        # the limit of a binary integer
    """,
    re.IGNORECASE | re.VERBOSE,
)


def list_doubts(
    layout: TableLayout, table: SurveyedTable, spelled_cells: Mapping[str, Cells]
) -> list[str]:
    frame = table.frame
    doubts: list[str] = []
    description = f"{layout.description} {table.product_description}"
    if frame.row_count:
        doubts += doubt_odd_rows(layout, table, spelled_cells)
        doubts += _doubt_gaps(layout, frame.rows)
        doubts += _doubt_numbers(layout, frame.rows)
        doubts += _doubt_description(layout, description)
        told = _list_fills_told_of(layout, description)
        doubts += doubt_constants(layout, table, spelled_cells, told)
    else:
        doubts.append("it has no rows, so its label could not be checked")
    doubts += doubt_binary_columns(layout, table.stated, frame.rows)
    if frame.guessed_lines:
        doubts.append(
            f"the first {frame.guessed_lines} line(s) where the label points do not look like "
            'rows, and are taken as a header; if they are data, remove "header" from the spec'
        )
    return doubts


def _doubt_gaps(layout: TableLayout, rows: Bytes) -> Iterator[str]:
    """Tell of data that lies outside every column, but not in a row's prefix or suffix."""
    body_end = layout.row_width - (layout.suffix_bytes or 0)
    for gap in layout.gap_spans:
        span = slice(max(gap.start, layout.prefix_bytes), min(gap.stop, body_end))
        if ANY_BYTE not in layout.template[span]:
            continue
        is_data = _IS_DATA[rows[:, span]]
        if not is_data.any():
            continue
        fullest_row = is_data.sum(axis=1).argmax()
        sample = rows[fullest_row, span].tobytes()
        shown = quote(sample) if layout.encoding.is_text else sample[:_MOST_BYTES_SHOWN].hex(" ")
        yield (
            f"bytes {span.start + 1}-{span.stop} hold data that no column describes, such as "
            f"{shown}; they are kept, but not read"
        )


def _doubt_numbers(layout: TableLayout, rows: Bytes) -> Iterator[str]:
    for column in layout.columns:
        if not column.cell.kind.is_number:
            continue
        if layout.encoding.has_fixed_places and _lacks_decimal_points(column, rows):
            yield (
                f"{column.name} is {column.format}, but no cell has a decimal point; the cells are "
                'read as whole numbers, so add a "scale" if the point is implied'
            )
        if column.fills:
            continue
        if fills := _find_fills_in(column.description):
            yield (
                f"the description of {column.name} speaks of {fills[0]}, which the label does not "
                f'declare; add "fill: {fills[0]}" if it means missing'
            )


def _lacks_decimal_points(column: Column, rows: Bytes) -> bool:
    """Say whether a column's format has decimals, and its numbers have no point."""
    if column.cell.letter != "F" or not column.cell.decimals:
        return False
    cells = rows[:, column.spans[0]]
    if ord(".") in cells[0] or ord(".") in cells:  # the first row usually settles it
        return False
    is_digit = (cells >= ord("0")) & (cells <= ord("9"))
    return bool(is_digit.any())


def _doubt_description(layout: TableLayout, description: str) -> Iterator[str]:
    """Tell of fills that the label gives only in words, for the whole table or product."""
    columns = [column for column in layout.columns if column.kind != TIME]
    for fill in _find_fills_in(description):
        if not any(float(fill) in column.fills for column in columns):
            yield (
                f"the label's description speaks of {fill}, which no column declares; add "
                f'"fill: {fill}" to each column in which it means missing'
            )


def _list_fills_told_of(layout: TableLayout, description: str) -> dict[str, list[float]]:
    """List, by column, the numbers that are doubted for the words beside them."""
    declared = [fill for column in layout.columns if column.kind != TIME for fill in column.fills]
    shared = [fill for fill in map(float, _find_fills_in(description)) if fill not in declared]
    told = {}
    for column in layout.columns:
        described = [] if column.fills else _find_fills_in(column.description)[:1]
        told[column.name] = [*shared, *map(float, described)]
    return told


def _find_fills_in(description: str) -> list[str]:
    """Find the numbers that some text seems to give for missing values."""
    numbers = []
    for pattern in (_WORD_THEN_NUMBER, _NUMBER_THEN_WORD):
        numbers += [match["number"] for match in pattern.finditer(description)]
    return [number for number in dict.fromkeys(numbers) if _LIKE_A_FILL.fullmatch(number)]
