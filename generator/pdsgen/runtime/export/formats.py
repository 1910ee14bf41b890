"""Products to CSV, JSON, Parquet and netCDF files."""

import csv
import io
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..base import require, to_list
from ..layout import Column, TableData
from ..reader import Contents
from .frames import flat_columns, flat_names, to_arrow
from .json_form import to_json
from .netcdf import write_netcdf

SUFFIXES = {"csv": ".csv", "json": ".json", "parquet": ".parquet", "netcdf": ".nc"}
LIBRARIES = {"parquet": ("pyarrow.parquet",), "netcdf": ("netCDF4",)}
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_CSV_ROWS = 20_000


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
    for start in range(0, len(table), _CSV_ROWS):
        part = table.take(slice(start, start + _CSV_ROWS))
        cells = {
            name: list(map(guard, to_list(values))) if column.kind == "text" else to_list(values)
            for name, column, values in flat_columns(part)
        }
        leads = [list(map(guard, [each] * len(part))) for each in lead]
        columns = (cells.get(name) or [None] * len(part) for name in header)
        yield csv_text(zip(*leads, *columns, strict=True))


def text_of(product: Contents, form: str, table: str | None, guard: FormulaGuard) -> Iterator[str]:
    if form == "json":
        yield json.dumps(to_json(product), allow_nan=False) + "\n"
        return
    rows = product.table(table)
    header = [name for name, *_ in flat_columns(rows)]
    yield csv_text([header])
    yield from csv_rows(rows, header, guard)


def export_file(
    product: Contents, form: str, path: Path, table: str | None, guard: FormulaGuard, title: str
) -> None:
    if form == "parquet":
        require("pyarrow.parquet").write_table(to_arrow(product.table(table), product), path)
    elif form == "netcdf":
        write_netcdf(product, product.table(table), path, title)
    else:
        with path.open("w", encoding="utf-8", newline="") as stream:
            stream.writelines(text_of(product, form, table, guard))


def shared_schema(columns: Mapping[str, Column]) -> Any:
    """An Arrow schema for the rows of many products: their name, and all revisions' columns."""
    pyarrow = require("pyarrow")
    empty = TableData.of(columns, dict.fromkeys(columns, np.empty(0)))
    return to_arrow(empty).schema.insert(0, pyarrow.field("product", pyarrow.string()))


def arrow_rows(table: TableData, schema: Any, name: str) -> Any:
    pyarrow = require("pyarrow")
    own = to_arrow(table).append_column("product", pyarrow.repeat(name, len(table)))
    columns = [
        own[each.name] if each.name in own.column_names else pyarrow.nulls(len(table), each.type)
        for each in schema
    ]
    return pyarrow.table(columns, schema=schema)
