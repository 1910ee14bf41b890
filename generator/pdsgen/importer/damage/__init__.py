"""Doubts about the few rows that differ from all the others.

Import fits a layout to every row, so one damaged byte can widen a column or change its type, and
the product then reads without an error. These doubts name the first such row. They change no spec.

`rows.py` looks at whole rows, `places.py` at the edges of columns, and `spellings.py` at cells.
None makes a pass over the rows unless the layout, the shapes or the first rows give it a reason.
"""

from collections.abc import Iterator, Mapping

from ...runtime.layout import FIXED_WIDTH, TableLayout
from ...runtime.odl import as_label_text
from ..columns import Cells
from ..survey import SurveyedTable
from .places import doubt_place
from .rows import doubt_rows
from .spellings import doubt_spellings


def doubt_odd_rows(
    layout: TableLayout, table: SurveyedTable, spelled_cells: Mapping[str, Cells]
) -> Iterator[str]:
    if not layout.encoding.is_text:
        return
    yield from doubt_rows(layout, table)
    stated_columns = {as_label_text(stated.name): stated for stated in table.stated.columns}
    for column in layout.columns:
        stated = stated_columns[column.name]
        doubt = None
        if layout.encoding == FIXED_WIDTH:
            doubt = doubt_place(column, stated, layout.prefix_bytes, table.frame.rows)
        # A stray byte that widens a column also spoils its cell's spelling, and is told of once.
        doubt = doubt or doubt_spellings(layout, column, stated, spelled_cells[column.name])
        if doubt:
            yield doubt
