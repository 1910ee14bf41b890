"""CSV files, which begin with a line of column names. `csv_rows.py` spells a table's rows."""

import csv
import io
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path
from typing import Any, TextIO

from ...layout import Column, TableData
from ...reader import Contents
from ..flattening import flat_names, flatten_columns
from .csv_rows import spell_rows
from .formula_guard import FormulaGuard
from .index_columns import IndexColumn, list_index_rows
from .interface import Combiner, ExportFormat, ExportOptions


def _spell_product(product: Contents, options: ExportOptions) -> Iterator[str]:
    table = product.table(options.table)
    header = [flat_column.name for flat_column in flatten_columns(table)]
    yield _spell_line(header)
    yield from spell_rows(table, header, options.guard)


def _write_product(product: Contents, path: Path, options: ExportOptions) -> None:
    with _open_output(path) as stream:
        stream.writelines(_spell_product(product, options))


class _CsvCombiner(Combiner):
    def __init__(self, columns: Mapping[str, Column], revision: str | None) -> None:
        self._header: list[str] = []
        for column in columns.values():
            self._header += flat_names(column)

    def encode_rows(self, table: TableData, product_name: str, guard: FormulaGuard) -> str:
        return "".join(spell_rows(table, self._header, guard, product_name))

    @contextmanager
    def open(self, path: Path | None) -> Iterator[Callable[[str], object]]:
        with _open_output(path) as stream:
            stream.write(_spell_line(["product", *self._header]))
            yield stream.write


def _spell_index(columns: Sequence[IndexColumn], guard: FormulaGuard) -> str:
    lines = [_spell_line(map(guard.protect, row)) for row in list_index_rows(columns)]
    return "".join(lines)


def _write_index(columns: Sequence[IndexColumn], path: Path, guard: FormulaGuard) -> None:
    path.write_bytes(_spell_index(columns, guard).encode(errors="replace"))


def _spell_line(values: Iterable[Any]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="\n").writerow(values)
    return line.getvalue()


def _open_output(path: Path | None) -> AbstractContextManager[TextIO]:
    if path is None:
        return nullcontext(sys.stdout)
    return path.open("w", encoding="utf-8", newline="")


CSV = ExportFormat(
    name="csv",
    title="CSV",
    suffix=".csv",
    write_product=_write_product,
    spell_product=_spell_product,
    create_combiner=_CsvCombiner,
    write_index=_write_index,
    spell_index=_spell_index,
)
