"""Parquet files, which PyArrow writes from Arrow tables."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from ...base import require
from ...layout import INTEGER, REAL, TIME, Column, TableData
from ...reader import Contents
from ..arrow_tables import to_arrow
from .formula_guard import FormulaGuard
from .index_columns import IndexColumn
from .interface import Combiner, ExportFormat, ExportOptions


def _write_product(product: Contents, path: Path, options: ExportOptions) -> None:
    arrow_table = to_arrow(product.table(options.table), product, options.revision)
    require("pyarrow.parquet").write_table(arrow_table, path)


class _ParquetCombiner(Combiner):
    def __init__(self, columns: Mapping[str, Column], revision: str | None) -> None:
        pyarrow = require("pyarrow")
        empty_table = TableData.of(columns, dict.fromkeys(columns, np.empty(0)))
        product_field = pyarrow.field("product", pyarrow.string())
        self._schema = to_arrow(empty_table, revision=revision).schema.insert(0, product_field)

    def encode_rows(self, table: TableData, product_name: str, guard: FormulaGuard) -> Any:
        pyarrow = require("pyarrow")
        product_names = pyarrow.repeat(product_name, len(table))
        arrow_table = to_arrow(table).append_column("product", product_names)
        arrays = []
        for arrow_field in self._schema:
            if arrow_field.name in arrow_table.column_names:
                arrays.append(arrow_table[arrow_field.name])
            else:
                arrays.append(pyarrow.nulls(len(table), arrow_field.type))
        return pyarrow.table(arrays, schema=self._schema)

    @contextmanager
    def open(self, path: Path | None) -> Iterator[Callable[[Any], object]]:
        with require("pyarrow.parquet").ParquetWriter(path, self._schema) as writer:
            yield writer.write_table


def _write_index(columns: Sequence[IndexColumn], path: Path, guard: FormulaGuard) -> None:
    arrays = {column.name: _to_arrow_array(column) for column in columns}
    arrow_table = require("pyarrow").table(arrays)
    require("pyarrow.parquet").write_table(arrow_table, path)


def _to_arrow_array(column: IndexColumn) -> Any:
    pyarrow = require("pyarrow")
    if column.type == TIME:
        times = np.array(column.values, "datetime64[us]")
        return pyarrow.array(times, from_pandas=True)  # which makes nulls of NaT
    number_types: dict[str, Any] = {INTEGER: pyarrow.int64(), REAL: pyarrow.float64()}
    arrow_type = number_types.get(column.type, pyarrow.string())
    return pyarrow.array(column.to_plain_values(), arrow_type)


PARQUET = ExportFormat(
    name="parquet",
    title="Parquet",
    suffix=".parquet",
    libraries=("pyarrow.parquet",),
    write_product=_write_product,
    create_combiner=_ParquetCombiner,
    write_index=_write_index,
)
