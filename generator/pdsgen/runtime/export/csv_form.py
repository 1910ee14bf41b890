"""Tables as CSV. Values are spelled as Python spells them, but whole columns at a time."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..base import UNIT_DECIMALS, Array, Bytes, is_missing, to_list
from ..layout import Cell, Column, TableData, spelled_cell
from ..rows import spell_cells
from .frames import flat_columns, flat_names

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_NEEDS_QUOTES = re.compile(r'[",\r\n]')
_CELLS_AT_ONCE = 200_000


def csv_text(rows: Iterable[Sequence[Any]]) -> str:
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(rows)
    return buffer.getvalue()


@dataclass
class FormulaGuard:
    """Spreadsheets run text that looks like a formula, unless an apostrophe comes first."""

    is_on: bool = True
    count: int = 0
    """How many values it has changed."""

    def __call__(self, value: Any) -> Any:
        if not (self.is_on and isinstance(value, str) and value.startswith(_FORMULA_STARTS)):
            return value
        self.count += 1
        return f"'{value}"


def csv_header(columns: Mapping[str, Column]) -> list[str]:
    """The columns of all revisions, so that the rows of any product fit under it."""
    return [name for column in columns.values() for name in flat_names(column)]


def csv_rows(
    table: TableData, header: Sequence[str], guard: FormulaGuard, *lead: str
) -> Iterator[str]:
    """Fields are padded with NUL bytes to their column's width, which are dropped at the end."""
    step = max(_CELLS_AT_ONCE // len(header), 100)
    for start in range(0, len(table), step):
        part = table.take(slice(start, start + step))
        fields = {
            name: _fields(column, values, guard) for name, column, values in flat_columns(part)
        }
        empty, comma = (np.full((len(part), width), ord(","), np.uint8) for width in (0, 1))
        columns = [_text_fields([each] * len(part), guard) for each in lead]
        columns += [fields.get(name, empty) for name in header]
        rows = np.hstack([piece for column in columns for piece in (column, comma)])
        rows[:, -1] = ord("\n")
        text = rows.tobytes().translate(None, b"\0").decode(errors="surrogateescape")
        # A row of one empty field would look like no row at all.
        yield re.sub(r"(?m)^\n", '""\n', text) if len(columns) == 1 else text


def _padded(texts: list[bytes]) -> Bytes:
    return np.array(texts, "S")[:, None].view(np.uint8)


def _text_fields(values: list[str], guard: FormulaGuard) -> Bytes:
    texts = (
        '"{}"'.format(e.replace('"', '""')) if _NEEDS_QUOTES.search(e) else e
        for e in map(guard, values)
    )
    return _padded([each.encode(errors="surrogateescape") for each in texts])


def _fields(column: Column, values: Array, guard: FormulaGuard) -> Bytes:
    if column.kind == "text":
        return _text_fields(values.tolist(), guard)
    absent = is_missing(values)
    if cell := _plain_cell(column, values):
        cells, sure = spell_cells(cell, values)
        if cell.kind == "real":
            sure &= (np.abs(values) >= 1e-4) | (values == 0)  # or Python would give an exponent
            is_spare = np.ones(len(values), bool)
            for digits in cells.T[: -cell.decimals : -1]:
                is_spare &= digits == ord("0")
                digits *= ~is_spare
        if (sure | absent).all():
            cells *= (cells != ord(" ")) & ~absent[:, None]
            return cells
    return _padded([b"" if each is None else str(each).encode() for each in to_list(values)])


def _plain_cell(column: Column, values: Array) -> Cell | None:
    """A format that is likely to spell these values as Python does."""
    if values.dtype.kind == "M":
        unit = np.datetime_data(values.dtype)[0]
        clock = (
            f"THH:MM:SS.{'s' * UNIT_DECIMALS[unit]}".rstrip(".") if unit in UNIT_DECIMALS else ""
        )
        return spelled_cell(f"YYYY-MM-DD{clock}")
    if values.dtype.kind == "i":
        return spelled_cell(f"I{20 if column.is_binary else min(column.cell.width, 20)}")
    if values.dtype.kind == "f" and column.cell.letter == "F" and column.cell.width < 90:
        return spelled_cell(f"F{column.cell.width + 2}.{max(column.cell.decimals, 1)}", loose=True)
    return None
