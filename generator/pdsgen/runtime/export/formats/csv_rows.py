"""Spells a table's rows as CSV. Each value looks as `str` would give it, but is made in bulk.

Each column becomes an array of bytes with a row for each field, padded with NUL bytes. The arrays
are set side by side with commas between, and the padding is dropped. With _ for NUL:

    1.5__ , 7_   becomes   1.5,7
    10.25 , 12             10.25,12
"""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from ...base import UNIT_DECIMALS, Array, Bytes, Mask, is_missing, to_list
from ...layout import REAL, TEXT, Cell, Column, TableData, spelled_cell
from ...rows import spell_cells
from ..flattening import flatten_columns
from .formula_guard import FormulaGuard

_NEEDS_QUOTATION_MARKS = re.compile(r'[",\r\n]')
_EMPTY_LINE = re.compile(r"^\n", re.MULTILINE)
_FIELDS_AT_ONCE = 200_000
_FEWEST_ROWS_AT_ONCE = 100
_WIDEST_INTEGER = len(str(-(2**63)))
_TOO_WIDE_REAL = 90
"""A format's width has two digits at most, and a real's format is widened here."""
_SMALLEST_WITHOUT_EXPONENT = 1e-4
"""Python spells any smaller real with an exponent."""


def spell_rows(
    table: TableData, header: Sequence[str], guard: FormulaGuard, product_name: str | None = None
) -> Iterator[str]:
    """Yield many lines at a time, with a field for each name in `header`.

    A `product_name` goes before them, as the first field of every line.
    """
    rows_at_once = max(_FIELDS_AT_ONCE // len(header), _FEWEST_ROWS_AT_ONCE)
    for start in range(0, len(table), rows_at_once):
        part = table.take(slice(start, start + rows_at_once))
        columns = _spell_columns(part, header, guard)
        if product_name is not None:
            columns.insert(0, _spell_texts([product_name] * len(part), guard))
        yield _join_columns(columns, len(part))


def _spell_columns(table: TableData, header: Sequence[str], guard: FormulaGuard) -> list[Bytes]:
    fields_by_name = {}
    for name, column, values in flatten_columns(table):
        if column.kind == TEXT:
            fields_by_name[name] = _spell_texts(values.tolist(), guard)
        else:
            fields_by_name[name] = _spell_numbers_or_times(column, values)
    empty_fields = np.empty((len(table), 0), np.uint8)
    return [fields_by_name.get(name, empty_fields) for name in header]


def _join_columns(columns: list[Bytes], row_count: int) -> str:
    commas = np.full((row_count, 1), ord(","), np.uint8)
    pieces = []
    for fields in columns:
        pieces += [fields, commas]
    lines = np.hstack(pieces)
    lines[:, -1] = ord("\n")  # in place of the last comma

    unpadded = lines.tobytes().translate(None, delete=b"\0")
    text = unpadded.decode(errors="surrogateescape")
    if len(columns) == 1:
        # A row of one empty field would look like no row at all.
        return _EMPTY_LINE.sub('""\n', text)
    return text


def _spell_texts(texts: list[str], guard: FormulaGuard) -> Bytes:
    fields = []
    for text in map(guard.protect, texts):
        if _NEEDS_QUOTATION_MARKS.search(text):
            text = '"' + text.replace('"', '""') + '"'
        fields.append(text.encode(errors="surrogateescape"))
    return _pad_fields(fields)


def _spell_numbers_or_times(column: Column, values: Array) -> Bytes:
    fields = _spell_in_bulk(column, values)
    if fields is not None:
        return fields
    return _pad_fields([b"" if value is None else str(value).encode() for value in to_list(values)])


def _pad_fields(fields: list[bytes]) -> Bytes:
    """Return a matrix with a row of bytes for each field, padded with NUL to the longest."""
    padded = np.array(fields, "S")
    return padded[:, np.newaxis].view(np.uint8)


def _spell_in_bulk(column: Column, values: Array) -> Bytes | None:
    """Spell all values at once, or return None if Python might spell any of them otherwise."""
    cell = _choose_cell(column, values)
    if cell is None:
        return None
    # `is_sure` flags each value whose field is certain to be what Python would write.
    fields, is_sure = spell_cells(cell, values)
    if cell.kind == REAL:
        is_sure &= (np.abs(values) >= _SMALLEST_WITHOUT_EXPONENT) | (values == 0)
        _erase_trailing_zeros(fields, cell.decimals)

    missing = is_missing(values)
    if not (is_sure | missing).all():
        return None
    is_blank = fields == ord(" ")
    _erase(fields, is_blank | missing[:, np.newaxis])
    return fields


def _erase_trailing_zeros(fields: Bytes, decimals: int) -> None:
    """Turn 1.500 into 1.5, and 2.000 into 2.0. The first decimal always stays."""
    is_trailing_zero = np.ones(len(fields), bool)
    for place_from_end in range(1, decimals):
        digits = fields[:, -place_from_end]
        is_trailing_zero &= digits == ord("0")
        _erase(digits, is_trailing_zero)


def _erase(characters: Bytes, unwanted: Mask) -> None:
    """Set the unwanted bytes to NUL. NumPy multiplies faster than it assigns through a mask."""
    characters *= ~unwanted


def _choose_cell(column: Column, values: Array) -> Cell | None:
    """Choose a cell whose format is likely to spell these values as Python does."""
    if np.issubdtype(values.dtype, np.datetime64):
        return spelled_cell(_choose_time_format(values))

    stored = column.cell
    if np.issubdtype(values.dtype, np.signedinteger):
        # The width of a binary cell does not count digits.
        width = _WIDEST_INTEGER if column.is_binary else min(stored.width, _WIDEST_INTEGER)
        return spelled_cell(f"I{width}")

    has_fixed_point = np.issubdtype(values.dtype, np.floating) and stored.letter == "F"
    if has_fixed_point and stored.width < _TOO_WIDE_REAL:
        # Python writes a digit on both sides of the point, where the stored format may not.
        width = stored.width + 2
        decimals = max(stored.decimals, 1)
        return spelled_cell(f"F{width}.{decimals}", loose=True)
    return None


def _choose_time_format(times: Array) -> str:
    unit, _ = np.datetime_data(times.dtype)
    if unit not in UNIT_DECIMALS:
        return "YYYY-MM-DD"
    if decimals := UNIT_DECIMALS[unit]:
        return "YYYY-MM-DDTHH:MM:SS." + "s" * decimals
    return "YYYY-MM-DDTHH:MM:SS"
