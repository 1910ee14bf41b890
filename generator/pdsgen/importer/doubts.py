"""What import notices but will not decide, because only the user can know."""

import re
from collections.abc import Iterator

import numpy as np

from ..runtime.base import Bytes, quote
from ..runtime.layout import ANY_BYTE, Column, TableLayout
from .frame import Frame
from .places import SEPARATORS

_IS_DATA = ~np.isin(np.arange(256), list(SEPARATORS + b"\0"))
"""For each value of a byte, whether it is more than punctuation or padding."""
_FILL = r"(-?\d+(?:\.\d*)?e[-+]?\d+|-?\d{2,}(?:\.\d+)?|-\d(?:\.\d+)?)\b"
_LIKE_A_FILL = re.compile(r"(?i)-.*|.*e.*|(\d)\1+(?:\.\d*)?(?<!00)|.*99[.09]*|255|3276[78]|65535")
_FILL_IN_PROSE = re.compile(
    r"(?i)\b(?:fill(?:ed)?|missing|invalid|null|flag(?:ged)?|bad|no "
    r"data|gaps?)\b[^.]{0,60}?(?<![\w.])" + _FILL
)
_FILL_FIRST = re.compile(
    rf"(?i)(?<![\w.]){_FILL}[^.]{{0,40}}?\b(?:fill|missing|invalid|null|no data)\b"
)


def doubts_about(layout: TableLayout, frame: Frame, prose: str) -> Iterator[str]:
    """`prose` is what the label says of the table and the product."""
    if not frame.row_count:
        yield "it has no rows, so its label could not be checked"
        return
    yield from _about_gaps(layout, frame.rows)
    for column in layout.columns:
        if column.cell.kind in ("integer", "real"):
            yield from _about_numbers(column, frame.rows)
    for text in _fills_in(prose):
        if not any(
            float(text) in column.fills for column in layout.columns if column.kind != "time"
        ):
            yield (
                f"the label's description speaks of {text}, which no column declares; add "
                f'"fill: {text}" to each column in which it means missing'
            )


def _about_gaps(layout: TableLayout, rows: Bytes) -> Iterator[str]:
    body_end = layout.row_width - (layout.suffix_bytes or 0)
    for gap in layout.gap_spans:
        span = slice(max(gap.start, layout.prefix_bytes), min(gap.stop, body_end))
        if ANY_BYTE not in layout.template[span]:
            continue
        is_data = _IS_DATA[rows[:, span]]
        if is_data.any():
            fullest_row = is_data.sum(axis=1).argmax()
            sample = rows[fullest_row, span].tobytes()
            shown = sample[:12].hex(" ") if layout.is_binary else quote(sample)
            yield (
                f"bytes {span.start + 1}-{span.stop} hold data that no column describes, such as "
                f"{shown}; they are kept, but not read"
            )


def _fills_in(prose: str) -> list[str]:
    """The numbers that some text seems to give for missing values."""
    found = (match[1] for each in (_FILL_IN_PROSE, _FILL_FIRST) for match in each.finditer(prose))
    return list(filter(_LIKE_A_FILL.fullmatch, dict.fromkeys(found)))


def _lacks_decimal_points(column: Column, rows: Bytes) -> bool:
    """Whether a fixed-width column's format has decimals, and its numbers have no point."""
    if column.field or column.cell.letter != "F" or not column.cell.decimals:
        return False
    cells = rows[:, column.spans[0]]
    if ord(".") in cells[0] or ord(".") in cells:  # the first row usually settles it
        return False
    return bool(((cells >= ord("0")) & (cells <= ord("9"))).any())


def _about_numbers(column: Column, rows: Bytes) -> Iterator[str]:
    if _lacks_decimal_points(column, rows):
        yield (
            f"{column.name} is {column.format}, but no cell has a decimal point; the cells are "
            'read as whole numbers, so add a "scale" if the point is implied'
        )
    if not column.fills and (fills := _fills_in(column.description)):
        yield (
            f"the description of {column.name} speaks of {fills[0]}, which the label does not "
            f'declare; add "fill: {fills[0]}" if it means missing'
        )
