"""The columns of a delimited table. Its fields are judged as fixed-width cells are."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ...runtime.label import LabelColumn, sort_by_field
from ...runtime.layout import INTEGER, REAL, TEXT, Column, Kind, TableLayout, spelled_cell
from ..framing import DelimitedRows, Lines
from ..missing_words import MISSING_WORDS
from ..survey import SurveyedTable
from .cells import Cells
from .column import make_column
from .places import ColumnPlace
from .stated import read_stated_kind

_LEAST_WIDTHS: dict[Kind | None, int] = {INTEGER: 20, REAL: 24}
"""These are enough for any value, so that an edit loses no digit."""
_MOST_FIELD_BYTES = 4096
_FIELD_PADDING = b' "'


def add_delimited_columns(
    layout: TableLayout, table: SurveyedTable, attributes: Mapping[str, str]
) -> tuple[TableLayout, dict[str, Cells]]:
    """Return the layout with a column for each of the label's fields.

    The columns are given the places that they would have if each field had its full width.
    """
    rows = table.frame.delimited_rows
    assert rows is not None
    columns = []
    spelled_cells = {}
    first_field = 0
    row_width = 0
    for number, stated in enumerate(sort_by_field(table.stated.columns), 1):
        item_count = stated.items or 1
        cells = _gather_cells(stated, rows, slice(first_field, first_field + item_count))
        column = _make_delimited_column(stated, cells, attributes[stated.name])
        columns.append(replace(column, start=row_width + 1, field=number))
        spelled_cells[column.name] = cells
        first_field += item_count
        row_width += item_count * cells.width

    layout = replace(layout, columns=tuple(columns), row_width=row_width)
    if layout.delimiter != " " and _all_end_in_delimiter(rows):
        trailing_delimiter = (row_width + 1, layout.delimiter)
        layout = replace(layout, row_width=row_width + 1, gaps=(trailing_delimiter,))
    return layout, spelled_cells


def _gather_cells(stated: LabelColumn, rows: DelimitedRows, fields: slice) -> Cells:
    """Gather a column's cells, with a width that has room for its longest field and any edit."""
    starts = rows.starts[fields].ravel()
    stops = rows.stops[fields].ravel()
    longest = int((stops - starts).max(initial=1))
    if longest > _MOST_FIELD_BYTES:
        raise ValueError(
            f"a field of {stated.name} has {longest} bytes, past the limit of {_MOST_FIELD_BYTES}"
        )
    stated_width = min(stated.width or 1, _MOST_FIELD_BYTES)
    least_width = _LEAST_WIDTHS.get(read_stated_kind(stated), 1)
    width = max(longest, stated_width, least_width)
    return Cells(memoryview(rows.lines.content), starts, stops, width)


def _make_delimited_column(stated: LabelColumn, cells: Cells, attribute: str) -> Column:
    width = cells.width
    as_fixed_width = stated._replace(start=1, width=width, item_offset=None, groups=None)
    place = ColumnPlace.from_label(as_fixed_width, prefix_bytes=0)
    column = make_column(stated, place, cells, attribute)
    if column.kind == TEXT:
        return replace(column, format=f"A{width}", width=None, quoted=False)

    # The blank comes first, because the first word is the one that is written.
    words = dict.fromkeys(("", *MISSING_WORDS, *column.missing))
    is_as_wide_as_format = spelled_cell(column.format).width == width
    return replace(
        column, loose=True, missing=tuple(words), width=None if is_as_wide_as_format else width
    )


def _all_end_in_delimiter(rows: DelimitedRows) -> bool:
    """Say whether every line has a delimiter, and not just padding, after its last field."""
    rests = Lines(rows.lines.content, starts=rows.stops[-1], stops=rows.lines.stops)
    if not rests.lengths.all():
        return False
    ends_in_padding = np.isin(rests.data[rests.stops - 1], list(_FIELD_PADDING))
    return all(rest.strip(_FIELD_PADDING) for rest in rests[ends_in_padding])
