"""Products to CSV, JSON, Parquet and netCDF files."""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ..base import require
from ..layout import Column, TableData
from ..reader import Contents
from .csv_form import FormulaGuard, csv_rows, csv_text
from .frames import flat_columns, to_arrow
from .json_form import to_json
from .netcdf import write_netcdf

SUFFIXES = {"csv": ".csv", "json": ".json", "parquet": ".parquet", "netcdf": ".nc"}
LIBRARIES = {"parquet": ("pyarrow.parquet",), "netcdf": ("netCDF4",)}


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
