"""The columns of a fixed-width table of text, and the gaps between them."""

import re
import string
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby

from ...runtime.label import NO_VALUE
from ...runtime.layout import ANY_BYTE, TEXT, Column, TableLayout
from ...runtime.rows import find_cut_numbers
from ..survey import SurveyedTable
from .cells import Cells
from .column import make_column
from .fixed_rows import FixedRows
from .misplaced import move_misplaced
from .places import ColumnPlace, find_taken_bytes
from .trimming import trim_places
from .widening import widen_places

_PUNCTUATION = string.punctuation + " \t\r\n"
_MAY_BE_PART_OF_NUMBER = re.compile(r"[-+. ]")


def add_fixed_width_columns(
    layout: TableLayout, table: SurveyedTable, attributes: Mapping[str, str]
) -> tuple[TableLayout, dict[str, Cells]]:
    """Return the layout with its columns and gaps, placed where the rows show them to be.

    Raises ValueError if a column lies outside the row, or two of them collide.
    """
    rows = FixedRows(table.frame.rows)
    stated_columns = table.stated.columns
    places = [ColumnPlace.from_label(stated, layout.prefix_bytes) for stated in stated_columns]
    places = move_misplaced(places, rows)
    places = trim_places(places, rows)
    places = widen_places(places, rows, _find_body(layout, table))

    columns = []
    spelled_cells = {}
    for stated, place in zip(stated_columns, places, strict=True):
        cells = place.gather_cells(rows)
        column = make_column(stated, place, cells, attributes[stated.name])
        columns.append(column)
        spelled_cells[column.name] = cells
    layout = replace(layout, columns=_share_missing_words(columns), gaps=_find_gaps(places, rows))
    return _flag_adjoining_columns(layout, places, rows), spelled_cells


def _find_body(layout: TableLayout, table: SurveyedTable) -> slice:
    """Find the part of a row that lies between its prefix and its suffix."""
    row_bytes = table.stated_count("ROW_BYTES")
    if row_bytes is None or not table.stated_count("ROW_SUFFIX_BYTES"):
        return slice(layout.prefix_bytes, None)
    return slice(layout.prefix_bytes, layout.prefix_bytes + row_bytes)


def _share_missing_words(columns: Sequence[Column]) -> tuple[Column, ...]:
    """Give the usual missing words to every number and time, if any column has one of them.

    A table that writes UNK in one column may do so in any, in another product.
    """
    if all(set(column.missing).isdisjoint(NO_VALUE) for column in columns):
        return tuple(columns)
    shared = []
    for column in columns:
        if column.cell.kind == TEXT:
            shared.append(column)
        else:
            words = dict.fromkeys((*NO_VALUE, *column.missing))
            shared.append(replace(column, missing=tuple(words)))
    return tuple(shared)


def _find_gaps(places: Sequence[ColumnPlace], rows: FixedRows) -> tuple[tuple[int, str], ...]:
    """Return the first byte, from 1, and the text of each stretch outside the cells."""
    is_taken = find_taken_bytes(places, rows.width)
    gaps = []
    for is_cell, stretch in groupby(range(rows.width), key=lambda offset: is_taken[offset]):
        if not is_cell:
            offsets = list(stretch)
            gaps.append((offsets[0] + 1, _spell_gap(offsets, rows)))
    return tuple(gaps)


def _spell_gap(offsets: Sequence[int], rows: FixedRows) -> str:
    """Spell a gap as its constant punctuation, with `ANY_BYTE` for each other byte.

    Punctuation that every row has is checked. Letters and digits are data, and are not.
    """
    text = ""
    for offset in offsets:
        character = chr(rows.data[0, offset]) if rows.is_constant[offset] else ANY_BYTE
        text += character if character in _PUNCTUATION else ANY_BYTE
    if ANY_BYTE in text:
        # The gap holds data, whose signs, points and blanks may be elsewhere in another product.
        return _MAY_BE_PART_OF_NUMBER.sub(ANY_BYTE, text)
    return text


def _flag_adjoining_columns(
    layout: TableLayout, places: Sequence[ColumnPlace], rows: FixedRows
) -> TableLayout:
    """Set `adjoins` on the columns whose numbers only seem to be cut short.

    Digits that touch a column of its format's full width can only be another value's.
    """
    columns = []
    for column, place in zip(layout.columns, places, strict=True):
        has_full_width = re.match(rf"[IFED]{place.width}\b", place.stated_format)
        if has_full_width and find_cut_numbers(layout, column, rows.data):
            columns.append(replace(column, adjoins=True))
        else:
            columns.append(column)
    return replace(layout, columns=tuple(columns))
