"""Doubts about the few cells of a column that are spelled unlike the others.

The shapes of the cells, which import has already counted, show whether there are any. Only then
are the cells searched, for the row.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from typing import NamedTuple

import numpy as np

from ...runtime.base import PDS_TIME, Array
from ...runtime.label import LabelColumn
from ...runtime.layout import INTEGER, REAL, TEXT, TIME, Column, TableLayout
from ...runtime.odl import parse_number
from ..columns import Cells
from ..columns.cells import Shapes
from ..columns.kinds import keep_kind, keep_values
from ..columns.stated import read_stated_format, read_stated_kind
from .rarity import is_rare, name_rows

_LEAST_CELLS_TO_SHOW_A_HABIT = 20  # fewer numbers may have the same decimals by chance
_SAMPLE_SIZE = 200
_WHOLE_PART = re.compile(rb"^ *[-+]?\d*")
_TO_ENDING = bytes.maketrans(b"0-edD", b"1+EEE")
_FORTRAN_LONG_EXPONENT = re.compile(rb"(?<=\d)\+111")  # 1.0-100 stands for 1.0E-100
_STARTS_WITH_POINT = re.compile(rb" *[-+]?\.")
_STARTS_WITH_ZERO = re.compile(rb" *[-+]?0\.")
_ENDS_IN_ZERO = re.compile(rb"\.\d*0(?!\d)")
_ZERO_OR_NINES = re.compile(rb" *[-+]?(?:[0.]+|99+(?:\.9*0*)?) *")
_RUNS_OVER = re.compile(rb"T2[4-9]:|:60(?:\.\d*)?Z? *$")  # past midnight, or rounded up


class _Oddity(NamedTuple):
    shapes: Collection[bytes]
    wording: str
    """A sentence, with {column} for the column's name and {rows} for the odd rows."""


def doubt_spellings(
    layout: TableLayout, column: Column, stated: LabelColumn, cells: Cells
) -> str | None:
    if column.cell.kind == TIME:
        return _doubt_times(column, cells)
    if column.cell.kind == TEXT:
        return _doubt_overlong_integers(column, stated, cells)

    numbers = keep_kind(keep_values(cells.shapes), REAL)
    if oddity := _find_retyping(column, stated, numbers):
        return _word_doubt(oddity.wording, column, cells, _find_shapes(cells, oddity.shapes))
    for oddity in _find_misspellings(layout, column, cells, numbers):
        indices = _find_shapes(cells, oddity.shapes)
        texts = cells[indices].find_distinct_texts()
        measurements = {text for text in texts if not _is_zero_or_fill(column, text)}
        if measurements:
            indices = _keep_texts(cells, indices, measurements)
            return _word_doubt(oddity.wording, column, cells, indices)
    return None


def _find_retyping(column: Column, stated: LabelColumn, numbers: Shapes) -> _Oddity | None:
    """Find the few cells that make reals of a column whose label speaks for integers."""
    stated_format = read_stated_format(stated)
    is_stated_integer = read_stated_kind(stated) == INTEGER or stated_format.startswith("I")
    if column.cell.kind != REAL or not is_stated_integer or stated_format.startswith(tuple("FED")):
        return None
    fractions = numbers - keep_kind(numbers, INTEGER)
    if not is_rare(fractions.total(), numbers.total()):
        return None
    wording = (
        "{column} is read as reals, where the label gives integers, only because of {rows}; "
        "check that this is no damage"
    )
    return _Oddity(fractions, wording)


def _find_misspellings(
    layout: TableLayout, column: Column, cells: Cells, numbers: Shapes
) -> Iterator[_Oddity]:
    whole = keep_kind(numbers, INTEGER)
    has_decimals = column.cell.kind == REAL and bool(column.cell.decimals)
    if has_decimals and is_rare(whole.total(), numbers.total()):
        if not layout.encoding.has_fixed_places:  # a field often has 12 for 12.0
            whole = _keep_far_larger(whole, numbers - whole)
        wording = (
            "{column} has decimal points, but none in {rows}; such a cell is read as a whole "
            "number, so check that its point is not lost or implied"
        )
        yield _Oddity(whole, wording)

    if numbers.total() >= _LEAST_CELLS_TO_SHOW_A_HABIT:
        wording = (
            "the numbers of {column} are spelled alike, but for {rows}; such a cell is read as it "
            "stands, so check that it is not damaged"
        )
        odd_endings = _find_odd_endings(column, numbers)
        if odd_endings and (column.cell.kind == INTEGER or _keeps_final_zeros(cells)):
            yield _Oddity(odd_endings, wording)
        yield _Oddity(_find_bare_points(numbers), wording)


def _keep_far_larger(whole: Shapes, others: Shapes) -> Shapes:
    """Keep the whole numbers that have at least two digits more than any other's whole part."""
    most_digits = max(_count_whole_digits(shape) for shape in others)
    larger = [shape for shape in whole if _count_whole_digits(shape) > most_digits + 1]
    return Shapes({shape: whole[shape] for shape in larger})


def _count_whole_digits(shape: bytes) -> int:
    digits_onward = shape.lstrip(b" +-")
    return len(digits_onward) - len(digits_onward.lstrip(b"01"))


def _find_odd_endings(column: Column, numbers: Shapes) -> list[bytes]:
    """Find the rare shapes that end unlike the others, as "11.1 " among " 1.11" and "11.11"."""
    padded_count = sum(count for shape, count in numbers.items() if shape.endswith(b" "))
    is_indented = any(shape.startswith(b" ") for shape in numbers)
    is_flush_left = not is_indented and not is_rare(padded_count, numbers.total())
    endings = {}
    counts: Counter[bytes] = Counter()
    for shape, count in numbers.items():
        endings[shape] = _find_ending(shape.rstrip() if is_flush_left else shape)
        counts[endings[shape]] += count

    [(usual, _count)] = counts.most_common(1)
    rare = {ending for ending, count in counts.items() if is_rare(count, numbers.total())}
    others = [shape for shape, ending in endings.items() if ending != usual and ending not in rare]
    # A fill may be spelled in a way of its own. With any more ways, the spelling is free.
    if len(others) > (1 if column.fills else 0):
        return []
    damaged = {ending for ending in rare if _may_be_one_byte_off(ending, usual)}
    return [shape for shape, ending in endings.items() if ending in damaged]


def _may_be_one_byte_off(ending: bytes, usual: bytes) -> bool:
    """Tell damage from another notation, such as an exponent for a number that would not fit."""
    has_lost_point = b"." in usual and b"." not in ending
    length_change = abs(len(ending) - len(usual))
    digit_change = abs(ending.count(b"1") - usual.count(b"1"))
    return has_lost_point or (length_change <= 1 and digit_change <= 1)


def _keeps_final_zeros(cells: Cells) -> bool:
    """Say whether 2.50 is written so. Where it is written 2.5, a short cell is no surprise."""
    sample = cells[:_SAMPLE_SIZE].find_distinct_texts()
    return any(_ENDS_IN_ZERO.search(text) for text in sample)


def _find_ending(shape: bytes) -> bytes:
    """Give what follows a number's whole part: ".11E+11" for "-1.11e-11"."""
    ending = _WHOLE_PART.sub(b"", shape).translate(_TO_ENDING)
    return _FORTRAN_LONG_EXPONENT.sub(b"E+11", ending)


def _find_bare_points(numbers: Shapes) -> list[bytes]:
    """Find the rare shapes such as " .11", in a column that writes a zero before the point."""
    bare = [shape for shape in numbers if _STARTS_WITH_POINT.match(shape)]
    bare_count = sum(numbers[shape] for shape in bare)
    writes_zero = any(_STARTS_WITH_ZERO.match(shape) for shape in numbers)
    return bare if writes_zero and is_rare(bare_count, numbers.total()) else []


def _is_zero_or_fill(column: Column, text: bytes) -> bool:
    number = parse_number(text.decode("latin-1").strip())
    is_infinite = b"inf" in text.lower()
    return number in column.fills or is_infinite or bool(_ZERO_OR_NINES.fullmatch(text))


def _doubt_overlong_integers(column: Column, stated: LabelColumn, cells: Cells) -> str | None:
    """Tell of integers that are read as text, because a few are too large for 64 bits."""
    if read_stated_kind(stated) != INTEGER:
        return None
    integers = keep_kind(cells.shapes, INTEGER)
    sure_digits = len(str(np.iinfo(np.int64).max)) - 1
    overlong = [shape for shape in integers if len(shape.strip(b" +-")) > sure_digits]
    if not is_rare(sum(integers[shape] for shape in overlong), integers.total()):
        return None
    wording = "{column} is read as text only because of {rows}; check that this is no damage"
    return _word_doubt(wording, column, cells, _find_shapes(cells, overlong))


def _doubt_times(column: Column, cells: Cells) -> str | None:
    """Tell of times that do not exist, other than those of a clock that has run over."""
    if column.impossible_times != "missing":
        return None
    impossible = set()
    for text in cells.find_refused_texts(column.cell):
        if PDS_TIME.fullmatch(text.strip().decode("latin-1")) and not _RUNS_OVER.search(text):
            impossible.add(text)
    if not impossible:
        return None
    wording = (
        "{column} has a time that does not exist in {rows}; it is read as missing, so check that "
        "this is no damage"
    )
    return _word_doubt(
        wording, column, cells, _keep_texts(cells, np.arange(len(cells)), impossible)
    )


def _find_shapes(cells: Cells, shapes: Collection[bytes]) -> Array:
    """Find the indices of the cells that have one of the shapes, whatever their digits."""
    if not shapes:
        return np.empty(0, int)
    data = np.frombuffer(cells.content, np.uint8)
    to_ones = np.frombuffer(bytes.maketrans(b"0123456789", b"1111111111"), np.uint8)
    found = []
    for shape in {shape.replace(b"0", b"1") for shape in shapes}:
        matches = np.flatnonzero(cells.stops - cells.starts == len(shape))
        for place in reversed(range(len(shape))):
            matches = matches[to_ones[data[cells.starts[matches] + place]] == shape[place]]
        found.append(matches)
    return np.sort(np.concatenate(found))


def _keep_texts(cells: Cells, indices: Array, texts: Collection[bytes]) -> Array:
    return np.array([index for index in indices.tolist() if cells.text_at(index) in texts])


def _word_doubt(wording: str, column: Column, cells: Cells, indices: Array) -> str:
    row_count = len(cells) // (column.items or 1)
    rows = indices % row_count  # the cells of one item lie together
    is_odd = np.zeros(row_count, bool)
    is_odd[rows] = True
    first_text = cells.text_at(int(indices[rows.argmin()]))
    return wording.format(column=column.name, rows=name_rows(is_odd, first_text))
