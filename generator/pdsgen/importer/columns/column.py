"""Makes a column whose values are spelled out, from what the label says and its cells hold."""

import re
from typing import Literal

from ...runtime.base import PDS_TIME
from ...runtime.label import LabelColumn
from ...runtime.layout import INTEGER, TEXT, TIME, Cell, Column, parse_spelled_format
from ...runtime.odl import as_label_text, parse_number
from .cells import Cells, Shapes
from .fills import add_spelled_fills, find_missing_words
from .formats import choose_cell, choose_text_cell
from .kinds import judge_kind, keep_values
from .places import ColumnPlace
from .stated import add_stated_meaning, read_stated_constants

_ROUNDED_UP_TIME = re.compile(
    r"""
    T(?: (?:[01]\d|2[0-3]) :[0-5]\d :60 (?:\.\d*)?   # second 60 of any minute
       | 24:00 (?::00 (?:\.0*)?)?                    # the very end of a day
    )Z?$
    """,
    re.VERBOSE,
)


def make_column(stated: LabelColumn, place: ColumnPlace, cells: Cells, attribute: str) -> Column:
    constants = [constant.text for constant in read_stated_constants(stated)]
    cell = _judge_cells(cells, place, constants)
    refused = set() if cell.kind == TEXT else cells.find_refused_texts(cell)
    if cell.kind == INTEGER and _has_whole_number(refused):
        cell = choose_text_cell(cells, stated_format="")  # 64 bits would not keep every digit

    missing_words = find_missing_words(cell, refused, constants)
    impossible_times = _judge_impossible_times(refused) if cell.kind == TIME else None
    if impossible_times == "missing" and not missing_words:
        missing_words = ("UNK",)  # so that a missing time can be written

    is_as_wide_as_format = cell.room == parse_spelled_format(cell.format).width
    column = Column(
        name=as_label_text(stated.name),
        attribute=attribute,
        start=place.start + 1,
        format=cell.format,
        width=None if is_as_wide_as_format else cell.width,
        items=stated.items,
        item_offset=place.item_step if stated.items else None,
        groups=place.groups,
        missing=missing_words,
        loose=cell.loose,
        quoted=cell.quoted,
        exponent=cell.exponent,
        impossible_times=impossible_times,
    )
    return add_spelled_fills(add_stated_meaning(column, stated), stated, cells)


def _judge_cells(cells: Cells, place: ColumnPlace, constants: list[str]) -> Cell:
    """Choose the kind and the format that read the cells."""
    if place.stated_kind == TEXT:
        # The label is believed where it says text, which spares finding the cells' shapes.
        return choose_text_cell(cells, place.stated_format)
    shapes = _find_shapes_of_values(cells, constants)
    kind = judge_kind(shapes, place.stated_kind, place.stated_format)
    return choose_cell(kind, cells, shapes, place.stated_format)


def _find_shapes_of_values(cells: Cells, constants: list[str]) -> Shapes:
    """Leave out the usual words for a missing value, and any that the label gives as constants."""
    words = [text.encode(errors="replace") for text in constants if parse_number(text) is None]
    return keep_values(cells.without_words(words).shapes)


def _has_whole_number(texts: set[bytes]) -> bool:
    return any(text.strip(b" +-").isdigit() for text in texts)


def _judge_impossible_times(refused: set[bytes]) -> Literal["carry", "missing"] | None:
    """Choose how to read times that do not exist, or return None if there are none.

    Second 60 comes from rounding up, and can be carried. But 24:14 may mean either day.
    """
    texts = [text.strip().decode("latin-1") for text in refused]
    impossible = [text for text in texts if PDS_TIME.fullmatch(text)]
    if not impossible:
        return None
    are_all_rounded_up = all(_ROUNDED_UP_TIME.search(text) for text in impossible)
    return "carry" if are_all_rounded_up else "missing"
