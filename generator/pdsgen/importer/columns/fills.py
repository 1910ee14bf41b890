"""Finds what stands for a missing value in a column: fills and words."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ...runtime.base import Bytes, times
from ...runtime.label import (
    STANDARD_FILL_KEYWORDS,
    WITH_OTHER_SIGN,
    LabelColumn,
    list_other_readings,
    read_as_stored,
    read_constant,
    remove_unit,
)
from ...runtime.layout import (
    FILL_KEYWORDS,
    FILL_ROLES,
    REAL,
    TEXT,
    TIME,
    BinaryNumber,
    Cell,
    Column,
    time_unit_of,
)
from ...runtime.odl import parse_number
from ...runtime.rows import read_word, view_cells
from ...spec.values import stored_exactly
from ..missing_words import MISSING_WORDS
from .cells import Cells
from .stated import read_stated_constants

SINGLE_PRECISION = 1e-7
"""How far, as a share of its size, a constant moves when it is held in four bytes."""
FEW_DIGITS = 1e-3
"""How far a constant may move when it is printed, if some cell shows it so."""
VAST = 1e20
"""No measurement is so near a constant of this size by chance."""


class _Fill(NamedTuple):
    value: Any
    keyword: str
    """The keyword of the constant that it stands for."""


def find_missing_words(cell: Cell, refused: set[bytes], constants: list[str]) -> tuple[str, ...]:
    """Find the usual words among the texts that a cell refuses, and the label's own words."""
    if cell.kind == TEXT:
        return ()
    stored_words = {read_word(text) for text in refused}
    words = [word for word in MISSING_WORDS if word in stored_words]
    for constant in constants:
        is_word = _read_constant(cell, constant) is None and parse_number(constant) is None
        if is_word and constant.isascii() and len(constant) <= cell.width:
            words.append(constant.upper())
    return tuple(dict.fromkeys(words))


def add_spelled_fills(column: Column, stated: LabelColumn, cells: Cells) -> Column:
    """Return the column with the values that the label's constants have once they are printed."""
    cell = column.cell
    if cell.kind == TEXT:
        return column

    def is_held(value: Any) -> bool:
        return cells.has_text(cell.encode(value))

    fills = []
    for keyword, constant in read_stated_constants(stated):
        values = _find_printings(cell, cells, constant)
        if not values:
            values = _choose_other_reading(column, constant, is_held)
        fills += [_Fill(value, keyword) for value in values]
    return _set_fills(column, fills)


def add_binary_fills(column: Column, stated: LabelColumn, rows: Bytes) -> Column:
    """Return the column with the values that the label's constants have once they are stored."""
    cell = column.cell
    if not isinstance(cell, BinaryNumber):
        return column

    def is_held(value: Any) -> bool:
        return value in cell.decode_all(view_cells(column, rows))

    fills = []
    for keyword, constant in read_stated_constants(stated):
        value = read_as_stored(cell, constant)
        if value is None:
            values = _choose_other_reading(column, constant, is_held)
            fills += [_Fill(value, keyword) for value in values]
        elif not math.isnan(value):  # NaN is missing in any column
            fills.append(_Fill(value, keyword))
    return _set_fills(column, fills)


def _choose_other_reading(
    column: Column, constant: str, is_held: Callable[[Any], bool]
) -> list[Any]:
    """Choose the one value, if any, that stands for a constant which fits no cell.

    One that the cells hold is best. Only the cells can show that a sign is wrong.
    """
    readings = list_other_readings(column, constant)
    held = [value for value, _manner in readings if is_held(value)]
    evident = [value for value, manner in readings if manner != WITH_OTHER_SIGN]
    return (held + evident)[:1]


def _set_fills(column: Column, fills: list[_Fill]) -> Column:
    """Give each distinct fill the role of its keyword, or a spare role if that one is taken."""
    roles_by_value: dict[Any, str] = {}
    for fill in fills:
        role = FILL_ROLES[FILL_KEYWORDS.index(STANDARD_FILL_KEYWORDS[fill.keyword])]
        if role not in roles_by_value.values():
            roles_by_value.setdefault(fill.value, role)
    for fill in fills:
        spare_roles = [role for role in FILL_ROLES if role not in roles_by_value.values()]
        if spare_roles:
            roles_by_value.setdefault(fill.value, spare_roles[0])

    roles = tuple(roles_by_value.values())
    are_usual = roles == FILL_ROLES[: len(roles)]
    return replace(column, fills=tuple(roles_by_value), fill_roles=() if are_usual else roles)


def _find_printings(cell: Cell, cells: Cells, constant: str) -> list[Any]:
    """Find the values that a constant has in spelled cells, as it stands."""
    value = _read_constant(cell, constant)
    if value is None or (cell.kind == REAL and not math.isfinite(value)):
        return []
    printings = []
    with suppress(ValueError):
        printings.append(stored_exactly(cell, value))
    if cell.kind == REAL:
        printings += _find_printings_in_format(cell, cells, value)
        printings += _find_loose_printings(cell, cells, value)
    return printings


def _read_constant(cell: Cell, constant: str) -> Any:
    """Return a constant's value, or None if it is not of the cell's kind."""
    if cell.kind != TIME:
        return read_constant(cell, remove_unit(constant))
    try:
        return times.parse(constant, time_unit_of(cell.format)).value
    except ValueError:
        return None


def _find_printings_in_format(cell: Cell, cells: Cells, constant: float) -> Iterator[float]:
    """Yield what a constant becomes when it is printed, from double precision or from single.

    For example, a program that held -1.0E31 in four bytes prints it in E15.8 as -9.99999985E+30.
    """
    with np.errstate(over="ignore"):
        in_single_precision = float(np.float32(constant))
    strict_cell = replace(cell, loose=False)
    for value in (constant, in_single_precision):
        try:
            text = strict_cell.encode(value)
            printed = cell.decode(text)
        except ValueError:
            continue
        is_same = math.isclose(printed, constant, rel_tol=SINGLE_PRECISION)
        is_rounded = math.isclose(printed, constant, rel_tol=FEW_DIGITS)
        if is_same or (is_rounded and cells.has_text(text)):
            yield printed


def _find_loose_printings(cell: Cell, cells: Cells, constant: float) -> Iterator[float]:
    """Yield the values in loose cells that stand for a vast constant.

    Cells with no fixed format may have any number of a vast constant's digits.
    """
    if not cell.loose or abs(constant) < VAST:
        return
    for text in cells.find_texts_near(constant, cell, tolerance=FEW_DIGITS):
        with suppress(ValueError):
            stored = cell.decode(text)
            if math.isclose(stored, constant, rel_tol=SINGLE_PRECISION):
                yield stored
