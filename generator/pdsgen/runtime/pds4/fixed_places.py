"""Describes a table whose cells have fixed places, as a Table_Character or a Table_Binary."""

import numpy as np

from ..base import Bytes, open_window
from ..layout import Column, TableLayout
from ..rows import Place, TableBytes, find_framing, view_cells
from .cells import choose_field
from .elements import describe_line_ending, make_byte_leaf, make_leaf, make_node
from .fields import StoredCells
from .groups import PlacedField, describe_fields_and_groups
from .tables import IRREGULAR_ROWS, DescribedTable, StoredTable, describe_counts


def describe_table_with_fixed_places(table: StoredTable) -> DescribedTable:
    layout = table.layout
    start, row_ending = _find_start_and_row_ending(table)
    rows = _view_rows(table, start, row_ending)
    record_length = layout.row_width + len(row_ending)

    # A Table_Character has one line to a row. Any other text can be described as binary.
    line_ending = row_ending.lstrip(b" ")
    is_one_line = line_ending in (b"\n", b"\r\n") and "\n" not in layout.template
    if is_one_line:
        table_type = "Character"
        record_delimiter = describe_line_ending(line_ending)
        usable_width = record_length - len(line_ending)
    else:
        table_type = "Binary"
        record_delimiter = None
        usable_width = record_length

    children = describe_fields_and_groups(_place_fields(layout, rows), table_type, usable_width)
    element = make_node(
        f"Table_{table_type}",
        make_leaf("name", layout.name),
        make_byte_leaf("offset", start),
        make_leaf("records", table.row_count),
        make_leaf("description", layout.description),
        record_delimiter,
        make_node(
            f"Record_{table_type}",
            *describe_counts(children),
            make_byte_leaf("record_length", record_length),
            *children,
        ),
    )
    return DescribedTable(element, start, stop=start + rows.size)


def _find_start_and_row_ending(table: StoredTable) -> tuple[int, bytes]:
    """Find where the first row really begins, and the blanks and line end that follow its cells."""
    # The names of the file and the revision serve only findings, which are not wanted here.
    place = Place(file="", start=table.start, end=table.end, rows=table.row_count, row_bytes=None)
    window = open_window(table.content)
    table_bytes = TableBytes(table.layout, revision="", place=place, window=window, location="")
    framing = find_framing(table_bytes)
    return framing.start, framing.ending.encode()


def _view_rows(table: StoredTable, start: int, row_ending: bytes) -> Bytes:
    """View the rows as a matrix of bytes. Raises ValueError unless all have this ending."""
    row_width = table.layout.row_width
    record_length = row_width + len(row_ending)
    stop = start + table.row_count * record_length
    if stop > table.end:
        raise ValueError(IRREGULAR_ROWS)
    rows = np.frombuffer(table.content[start:stop], np.uint8)
    rows = rows.reshape(table.row_count, record_length)
    if rows[:, row_width:].tobytes() != row_ending * table.row_count:
        raise ValueError(IRREGULAR_ROWS)
    return rows


def _place_fields(layout: TableLayout, rows: Bytes) -> list[PlacedField]:
    """Make a field of each column, in the order of the row. Bit columns share one."""
    columns_by_start: dict[int, list[Column]] = {}
    for column in layout.columns:
        columns_by_start.setdefault(column.start, []).append(column)

    placed_fields = []
    for _, columns in sorted(columns_by_start.items()):
        column = columns[0]
        cells = view_cells(column, rows).reshape(-1, column.cell.width)
        field = choose_field(StoredCells(columns, cells))
        # The items of a bit column have the same start, which counts once.
        starts = dict.fromkeys(span.start + field.margin for span in column.spans)
        placed_fields.append(PlacedField(field, list(starts)))
    return placed_fields
