"""What import notices but will not decide, because only the user can know."""

import re
from collections.abc import Iterator

import numpy as np

from ..runtime.base import Bytes, quote
from ..runtime.layout import ANY_BYTE, Column, TableLayout

_FILL_IN_PROSE = re.compile(
    r"(?i)\b(?:fill|missing|invalid|null|flag)\b[^.]{0,60}?(?<![\w.])(-?\d{2,}(?:\.\d+)?)\b"
)


def doubts_about(layout: TableLayout, rows: Bytes) -> Iterator[str]:
    if not len(rows):
        yield "it has no rows, so its label could not be checked"
        return
    last = layout.row_width - (layout.suffix_bytes or 0)
    for gap in layout.gap_spans:
        span = slice(max(gap.start, layout.prefix_bytes), min(gap.stop, last))
        if ANY_BYTE in layout.template[span]:
            sample = rows[(rows[:, span] != ord(" ")).sum(axis=1).argmax(), span].tobytes()
            yield (
                f"bytes {span.start + 1}-{span.stop} hold data that no column describes, such as "
                f"{quote(sample)}; they are kept, but not read"
            )
    for column in layout.columns:
        if column.cell.kind in ("integer", "real"):
            yield from _about_numbers(column, rows[:, column.spans[0]])


def _about_numbers(column: Column, cells: Bytes) -> Iterator[str]:
    has_digits = np.isin(cells, np.frombuffer(b"0123456789", np.uint8)).any()
    if column.cell.letter == "F" and column.cell.decimals and has_digits and ord(".") not in cells:
        yield (
            f"{column.name} is {column.format}, but no cell has a decimal point; the cells are "
            'read as whole numbers, so add a "scale" if the point is implied'
        )
    if not column.fills and (fill := _FILL_IN_PROSE.search(column.description)):
        yield (
            f"the description of {column.name} speaks of {fill[1]}, which the label does not "
            f'declare; add "fill: {fill[1]}" if it means missing'
        )
