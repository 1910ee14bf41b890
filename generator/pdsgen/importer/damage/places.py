"""Doubts about the place of a fixed-width column, where only a few rows have decided it."""

import numpy as np

from ...runtime.base import Bytes, Mask
from ...runtime.label import LabelColumn
from ...runtime.layout import TEXT, Column
from ..columns.formats import try_format
from ..columns.places import IS_SEPARATOR, ColumnPlace
from .rarity import is_rare, name_rows

_PUNCTUATION = b'",'
_FIRST_ROWS = 3


def doubt_place(column: Column, stated: LabelColumn, prefix_bytes: int, rows: Bytes) -> str | None:
    stated_place = ColumnPlace.from_label(stated, prefix_bytes)
    return _doubt_widening(column, stated_place, rows) or _doubt_punctuation(column, rows)


def _doubt_widening(column: Column, stated: ColumnPlace, rows: Bytes) -> str | None:
    """Tell of a column that few rows have made wider than the label's BYTES and its FORMAT."""
    first_cell = column.spans[0]
    stated_format = try_format(stated.stated_format)
    width = first_cell.stop - first_cell.start
    if stated_format and stated.width < width <= stated_format.width:
        return None

    gained_edges = []
    if first_cell.start < stated.start:
        gained_edges.append([span.start for span in column.spans])
    if first_cell.stop > stated.start + stated.width:
        gained_edges.append([span.stop - 1 for span in column.spans])
    for offsets in gained_edges:
        edges = rows[:, offsets]
        reaches_edge = np.asarray(~IS_SEPARATOR[edges].all(axis=1))
        if _are_few(reaches_edge) and not _are_signs(edges[reaches_edge]):
            return (
                f"{column.name} is read from bytes {column.start}-{column.end}, past the label's "
                f"place, only because of {_name_rows(reaches_edge, column, rows)}; check that "
                "this is no stray byte"
            )
    return None


def _are_signs(edges: Bytes) -> bool:
    """Say whether several rows have a minus sign there, for which labels often leave no room."""
    return len(edges) > 1 and bool((edges == ord("-")).any(axis=1).all())


def _doubt_punctuation(column: Column, rows: Bytes) -> str | None:
    """Tell of text that keeps a quotation mark or a comma, only because few rows lack it."""
    if column.cell.kind != TEXT or column.quoted:
        return None
    first_cell = column.spans[0]
    for offset in (first_cell.start, first_cell.stop - 1):
        for mark in _PUNCTUATION:
            if np.count_nonzero(rows[:_FIRST_ROWS, offset] != mark) > 1:
                continue
            lacks_mark = rows[:, offset] != mark
            if _are_few(lacks_mark):
                return (
                    f"the text of {column.name} keeps the {chr(mark)} at byte {offset + 1}, only "
                    f"because it is lacking in {_name_rows(lacks_mark, column, rows)}; check "
                    "that this is no damage"
                )
    return None


def _are_few(is_odd: Mask) -> bool:
    return is_rare(int(np.count_nonzero(is_odd)), len(is_odd))


def _name_rows(is_odd: Mask, column: Column, rows: Bytes) -> str:
    return name_rows(is_odd, rows[is_odd.argmax(), column.start - 1 : column.end].tobytes())
