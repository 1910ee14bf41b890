"""Reads the cells of a text row that their format refuses, but whose value is beyond doubt.

A program that has no room for 11938.0 in F10.5 may print 1.1938e+04 or 11938.0000. Such a number is
read if the gaps beside it show that it is whole. Those gaps are checked in every row, so a number
that has moved into one is still a fault. Digits without a point stay refused in a column of reals,
because the format may imply a point.
"""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...base import Array, make_finding
from ...layout import ANY_BYTE, INTEGER, REAL, TEXT, Column, TableLayout
from ..faults import BlockFaults
from ..unsure import Cells, OddCells, settle_cells

_DELIMITERS = ",;|\t"

# An exponent needs two digits, since 1.2e+0 may be what is left of 1.2e+04.
_WITH_EXPONENT = re.compile(rb" *[-+]?\d*\.\d*[eEdD][-+]\d{2,3}")
_WITH_POINT = re.compile(rb"[-+]?\d*\.(?P<decimals>\d*)")
_DIGITS = re.compile(rb"[-+]?\d+")


def reread_bad_cells(
    layout: TableLayout, cells: OddCells, values: Array, faults: BlockFaults
) -> list[OddCells]:
    """Put the values that are beyond doubt into their array, and return the cells still odd."""
    if cells.code != "bad-cell" or not layout.encoding.is_text:
        return [cells]
    if cells.column.cell.kind == TEXT:
        return _reread_padded_text(cells, values, faults)
    return _reread_numbers(layout, cells, values)


def _reread_padded_text(cells: OddCells, values: Array, faults: BlockFaults) -> list[OddCells]:
    """Read text that ends in NUL bytes. That is a warning, as they may have overwritten its end."""
    padded, still_bad = _split(cells, _is_padded_with_nuls)
    if not padded.texts:
        return still_bad
    detail = "NUL bytes after the text were taken as padding"
    fault = make_finding("encoding", faults.location, detail, column=cells.column.name)
    faults.add(fault, padded.rows)
    with_blanks = [text.replace(b"\0", b" ") for text in padded.texts]
    return still_bad + settle_cells(replace(padded, texts=with_blanks), values)


def _is_padded_with_nuls(text: bytes) -> bool:
    return b"\0" in text and b"\0" not in text.rstrip(b'\0 "')


def _reread_numbers(layout: TableLayout, cells: OddCells, values: Array) -> list[OddCells]:
    column = cells.column
    gaps = _find_gaps_beside(layout, column.spans[cells.item])
    if column.loose or gaps is None:
        return [cells]
    is_delimited = bool(gaps) and all(_has_delimiter(gap) for gap in gaps)
    is_whole = _is_whole_between_delimiters if is_delimited else _is_whole_between_blanks

    whole, still_bad = _split(cells, lambda text: is_whole(column, text))
    if not whole.texts:
        return still_bad
    loose_column = replace(column, loose=True)
    return still_bad + settle_cells(replace(whole, column=loose_column), values)


def _find_gaps_beside(layout: TableLayout, cell: slice) -> list[str] | None:
    """Find the gaps beside a cell, or None if it touches another cell or an undescribed byte."""
    before = [layout.template[gap] for gap in layout.gap_spans if gap.stop == cell.start]
    after = [layout.template[gap] for gap in layout.gap_spans if gap.start == cell.stop]
    is_closed_before = not before[0].endswith(ANY_BYTE) if before else cell.start == 0
    is_closed_after = not after[0].startswith(ANY_BYTE) if after else cell.stop == layout.row_width
    return before + after if is_closed_before and is_closed_after else None


def _has_delimiter(gap: str) -> bool:
    return any(character in _DELIMITERS for character in gap)


def _is_whole_between_blanks(column: Column, text: bytes) -> bool:
    """Accept a real that ends where its cell does, with an exponent or too large for its format."""
    if column.cell.kind != REAL:
        return False
    if _WITH_EXPONENT.fullmatch(text):
        return True
    filling_cell = _WITH_POINT.fullmatch(text)
    if not filling_cell or column.cell.letter != "F":
        return False
    return len(filling_cell["decimals"]) < column.cell.decimals


def _is_whole_between_delimiters(column: Column, text: bytes) -> bool:
    """Accept also a number that has room to spare, wherever in its cell it stands."""
    if _is_whole_between_blanks(column, text):
        return True
    number = text.strip(b" ")
    if number == text:
        return False  # it fills the cell, so it may have lost an exponent or a digit
    if column.cell.kind == REAL:
        return bool(_WITH_POINT.fullmatch(number) or _WITH_EXPONENT.fullmatch(number))
    return column.cell.kind == INTEGER and bool(_DIGITS.fullmatch(number))


def _split(cells: OddCells, is_readable: Callable[[bytes], bool]) -> tuple[Cells, list[OddCells]]:
    """Part the readable cells from the others. The list is empty if there are no others."""
    readable_texts = {text for text in set(cells.texts) if is_readable(text)}
    is_chosen = np.array([text in readable_texts for text in cells.texts], bool)
    chosen_texts = [text for text in cells.texts if text in readable_texts]
    other_texts = [text for text in cells.texts if text not in readable_texts]

    chosen = Cells(cells.column, cells.item, cells.rows[is_chosen], chosen_texts)
    others = replace(cells, rows=cells.rows[~is_chosen], texts=other_texts)
    return chosen, [others] if other_texts else []
