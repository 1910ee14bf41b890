"""The columns of a delimited table. Its fields are judged as fixed-width cells are."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ..runtime.base import Array
from ..runtime.label import LabelColumn, LabelTable, sort_by_field
from ..runtime.layout import Column, TableLayout, spelled_cell
from .cell_kinds import WORDS
from .cells import Cells
from .columns import column_of, field_of, stated_kind
from .delimited_rows import DelimitedRows
from .lines import Lines

_ROOM = {"integer": 20, "real": 24}
"""Enough for any value, so that an edit loses no digit."""
_MOST_BYTES = 4096  # of one field
_BLANK_FIRST = tuple(sorted(WORDS, key=bool))  # the first word is the one that is written
_FIELD_PADDING = b' "'


def with_delimited_columns(
    layout: TableLayout, described: LabelTable, rows: DelimitedRows, attributes: Mapping[str, str]
) -> TableLayout:
    """The columns are given the places that they would have if each field had its full width."""
    columns = []
    first_field = row_width = 0
    for number, found in enumerate(sort_by_field(described.columns), 1):
        item_count = found.items or 1
        fields = slice(first_field, first_field + item_count)
        cells = _cells_of(found, rows, fields)
        column = _delimited_column(found, cells, attributes[found.name])
        item_offset = found.items and cells.width
        columns.append(replace(column, start=row_width + 1, field=number, item_offset=item_offset))
        first_field += item_count
        row_width += item_count * cells.width

    layout = replace(layout, columns=tuple(columns), row_width=row_width)
    if layout.delimiter != " " and _all_go_on_after(rows.lines, rows.stops[-1]):
        trailing_delimiter = (row_width + 1, layout.delimiter)
        return replace(layout, row_width=row_width + 1, gaps=(trailing_delimiter,))
    return layout


def _cells_of(found: LabelColumn, rows: DelimitedRows, fields: slice) -> Cells:
    """A column's cells, with a width that has room for its longest field and for any edit."""
    starts, stops = rows.starts[fields].ravel(), rows.stops[fields].ravel()
    longest = int((stops - starts).max(initial=1))
    if longest > _MOST_BYTES:
        raise ValueError(f"a field of {found.name} has {longest} bytes, more than {_MOST_BYTES}")
    stated_width = min(found.width or 1, _MOST_BYTES)
    room = _ROOM.get(str(stated_kind(found)), 1)
    return Cells(memoryview(rows.lines.content), starts, stops, max(longest, stated_width, room))


def _delimited_column(found: LabelColumn, cells: Cells, attribute: str) -> Column:
    width = cells.width
    placed = found._replace(start=1, width=width, item_offset=None, groups=None)
    column = column_of(found, field_of(placed, 0), cells, attribute)
    if column.kind == "text":
        return replace(column, format=f"A{width}", width=None, quoted=False)
    return replace(
        column,
        loose=True,
        missing=tuple(dict.fromkeys((*_BLANK_FIRST, *column.missing))),
        width=None if spelled_cell(column.format).width == width else width,
    )


def _all_go_on_after(lines: Lines, last_field_stops: Array) -> bool:
    """Whether every line has more than padding after its last field, which is a delimiter."""
    rests = Lines(lines.content, last_field_stops, lines.stops)
    if not rests.lengths.all():
        return False
    ends_in_padding = np.isin(rests.data[rests.stops - 1], list(_FIELD_PADDING))
    return all(rest.strip(_FIELD_PADDING) for rest in rests[ends_in_padding])
