"""What import notices but will not decide, because only the user can know."""

import re
from collections.abc import Iterator

import numpy as np

from ..runtime.base import Bytes, quote
from ..runtime.layout import ANY_BYTE, Column, TableLayout
from .places import SEPARATORS

_FILL = r"(-?\d+(?:\.\d*)?e[-+]?\d+|-?\d{2,}(?:\.\d+)?|-\d(?:\.\d+)?)\b"
_LIKE_A_FILL = re.compile(r"(?i)-.*|.*e.*|(\d)\1+(?:\.\d*)?(?<!00)|.*99[.09]*|255|3276[78]|65535")
_FILL_IN_PROSE = re.compile(
    r"(?i)\b(?:fill(?:ed)?|missing|invalid|null|flag(?:ged)?|bad|no "
    r"data|gaps?)\b[^.]{0,60}?(?<![\w.])" + _FILL
)
_FILL_FIRST = re.compile(
    rf"(?i)(?<![\w.]){_FILL}[^.]{{0,40}}?\b(?:fill|missing|invalid|null|no data)\b"
)


def doubts_about(layout: TableLayout, rows: Bytes, prose: str) -> Iterator[str]:
    """`prose` is what the label says of the table and the product."""
    if not len(rows):
        yield "it has no rows, so its label could not be checked"
        return
    last = layout.row_width - (layout.suffix_bytes or 0)
    for gap in layout.gap_spans:
        span = slice(max(gap.start, layout.prefix_bytes), min(gap.stop, last))
        is_data = ANY_BYTE in layout.template[span] and ~np.isin(
            rows[:, span], list(SEPARATORS + b"\0")
        )
        if np.any(is_data):
            sample = rows[np.sum(is_data, axis=1).argmax(), span].tobytes()
            shown = sample[:12].hex(" ") if layout.is_binary else quote(sample)
            yield (
                f"bytes {span.start + 1}-{span.stop} hold data that no column describes, such as "
                f"{shown}; they are kept, but not read"
            )
    for column in layout.columns:
        if column.cell.kind in ("integer", "real"):
            yield from _about_numbers(column, rows[:, column.spans[0]])
    for text in _fills_in(prose):
        if not any(
            float(text) in column.fills for column in layout.columns if column.kind != "time"
        ):
            yield (
                f"the label's description speaks of {text}, which no column declares; add "
                f'"fill: {text}" to each column in which it means missing'
            )


def _fills_in(prose: str) -> list[str]:
    """The numbers that some text seems to give for missing values."""
    found = (match[1] for each in (_FILL_IN_PROSE, _FILL_FIRST) for match in each.finditer(prose))
    return list(filter(_LIKE_A_FILL.fullmatch, dict.fromkeys(found)))


def _about_numbers(column: Column, cells: Bytes) -> Iterator[str]:
    has_digits = np.isin(cells, np.frombuffer(b"0123456789", np.uint8)).any()
    if (
        column.cell.letter == "F"
        and not column.field
        and column.cell.decimals
        and has_digits
        and ord(".") not in cells
    ):
        yield (
            f"{column.name} is {column.format}, but no cell has a decimal point; the cells are "
            'read as whole numbers, so add a "scale" if the point is implied'
        )
    if not column.fills and (fills := _fills_in(column.description)):
        yield (
            f"the description of {column.name} speaks of {fills[0]}, which the label does not "
            f'declare; add "fill: {fills[0]}" if it means missing'
        )
