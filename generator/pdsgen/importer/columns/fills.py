"""Finds what stands for a missing value in a column that is spelled out: fills and words."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from ...runtime.base import times
from ...runtime.label import read_constant
from ...runtime.layout import FILL_KEYWORDS, REAL, TEXT, TIME, Cell, time_unit_of
from ...runtime.odl import parse_number
from ...runtime.rows import read_word
from ...spec.values import stored_exactly
from ..missing_words import MISSING_WORDS
from .cells import Cells
from .stated import remove_unit

_SINGLE_PRECISION = 1e-7
"""How far, as a share of its size, a constant moves when it is held in four bytes."""
_FEW_DIGITS = 1e-3
"""How far a constant may move when it is printed, if some cell shows it so."""
_VAST = 1e20
"""No measurement is so near a constant of this size by chance."""
_MOST_FILLS = len(FILL_KEYWORDS)  # a label has one keyword for each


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


def find_fills(cell: Cell, cells: Cells, constants: list[str]) -> tuple[Any, ...]:
    """Find the values that the label's constants have once they are stored in a cell."""
    if cell.kind == TEXT:
        return ()
    fills = []
    for constant in constants:
        value = _read_constant(cell, constant)
        if value is None:
            continue
        with suppress(ValueError):
            fills.append(stored_exactly(cell, value))
        if cell.kind == REAL:
            fills += _find_printings_in_format(cell, cells, value)
            fills += _find_loose_printings(cell, cells, value)
    distinct_fills = tuple(dict.fromkeys(fills))
    return distinct_fills[:_MOST_FILLS]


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
        is_same = math.isclose(printed, constant, rel_tol=_SINGLE_PRECISION)
        is_rounded = math.isclose(printed, constant, rel_tol=_FEW_DIGITS)
        if is_same or (is_rounded and cells.has_text(text)):
            yield printed


def _find_loose_printings(cell: Cell, cells: Cells, constant: float) -> Iterator[float]:
    """Yield the values in loose cells that stand for a vast constant.

    Cells with no fixed format may have any number of a vast constant's digits.
    """
    if not cell.loose or abs(constant) < _VAST:
        return
    for text in cells.find_texts_near(constant, cell, tolerance=_FEW_DIGITS):
        with suppress(ValueError):
            stored = cell.decode(text)
            if math.isclose(stored, constant, rel_tol=_SINGLE_PRECISION):
                yield stored
