"""Finding the values that a conversion has rounded. The noise of floats is no rounding."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from ..base import Array, Mask, is_missing, open_window
from ..layout import (
    INTEGER,
    REAL,
    SINGLE_NOISE,
    Column,
    TableData,
    TableLayout,
    changes_codes,
    convert_array,
    estimate_column_noise,
    require_conversion,
)
from ..rows import Place, TableBytes, decode_rows, encode_rows


def find_rounded_rows(old: Column, new: Column, old_values: Array, new_values: Array) -> Array:
    """Find the indices of the rows in which a value, as it will read back, was rounded."""
    if changes_codes(old, new):
        return np.array([], np.int64)  # A code is converted exactly, or refused.
    if old.kind.is_number:
        is_rounded = _flag_rounded_numbers(old, new, old_values, new_values)
    else:
        is_rounded = new_values != old_values
    is_rounded &= ~is_missing(old_values)
    cells_in_a_row = len(old.spans)
    return np.flatnonzero(is_rounded.reshape(-1, cells_in_a_row).any(axis=1))


def _flag_rounded_numbers(old: Column, new: Column, old_values: Array, new_values: Array) -> Mask:
    conversion = require_conversion(old, new)
    exact_values = conversion.apply_to_reals(old_values.astype(np.float64))
    noise = estimate_column_noise(old, new, exact_values)
    if _is_single_precision(old) and _is_single_precision(new):
        noise += SINGLE_NOISE * np.abs((old_values - old.offset) * float(conversion.factor))
    with np.errstate(invalid="ignore"):  # an infinity less itself is NaN, and so has not moved
        has_moved: Mask = np.abs(new_values - exact_values) > noise

    if _is_single_precision(old) or _is_single_precision(new):
        # Four bytes hold 0.1 as 0.100000001. That loses nothing of F8.2, but does of a double.
        has_moved &= _flag_unrecoverable(old, new, old_values, new_values)
    if old.cell.kind == INTEGER and _may_hide_a_count(old, conversion.factor, noise):
        has_moved |= _flag_unrecoverable(old, new, old_values, new_values)
    return has_moved


def _is_single_precision(column: Column) -> bool:
    return column.is_binary and column.cell.kind == REAL and column.cell.width == 4


def _may_hide_a_count(old: Column, factor: Fraction, noise: Array) -> bool:
    """Say whether stored integers are so long that one more or less would pass for noise."""
    half_a_count = abs(old.scale * float(factor)) / 2
    return bool((noise >= half_a_count).any())


def _flag_unrecoverable(old: Column, new: Column, old_values: Array, new_values: Array) -> Mask:
    """Flag the values that would differ if they were converted back."""
    converted_back = convert_array(new, old, new_values)
    in_old_type = TableData.of({old.name: old}, {old.name: converted_back})
    restored = in_old_type.arrays[old.name]
    # Compare the two as the old format holds them, unless a value was rounded beyond that format.
    with suppress(ValueError):
        rounded_restored = write_and_read_back(old, restored)
        rounded_old_values = write_and_read_back(old, old_values)
        restored = rounded_restored
        old_values = rounded_old_values
    return np.asarray(restored != old_values)


def write_and_read_back(column: Column, values: Any) -> Array:
    """Return the values as they will read back. Raises ValueError for one that does not fit."""
    layout = _lay_out_alone(column)
    data = TableData.of(layout.by_name, {column.name: values})
    content = encode_rows(layout, data)
    arrays = read_back(layout, column, content, row_count=len(data))
    if not arrays:
        return data.arrays[column.name]
    return np.concatenate(arrays)


def read_back(
    table: TableLayout, column: Column, content: bytes | memoryview, row_count: int
) -> list[Array]:
    """Decode rows that were just encoded, and give a column's values in each chunk of them."""
    place = Place(file="", start=0, end=len(content), rows=row_count, row_bytes=None)
    written = TableBytes(table, revision="", place=place, window=open_window(content), location="")
    return [chunk.arrays[column.name] for chunk in decode_rows(written, raw=False) if chunk.arrays]


def _lay_out_alone(column: Column) -> TableLayout:
    """Return a nameless table that has just this column."""
    column = replace(column, start=1, adjoins=True)
    return TableLayout(
        name="",
        attribute="",
        file_suffix="",
        line_ending="" if column.is_binary else "\n",
        columns=(column,),
        row_width=column.end,
        is_binary=column.is_binary,
    )
