"""Turns a table into an Arrow table. Units and the label travel in the schema's metadata."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Any

from ..base import Array, is_missing, require
from ..layout import TEXT, Column, TableData
from ..reader import Contents
from .arrow_text import to_arrow_strings
from .frame_notes import write_notes
from .metadata import drop_empty, find_unit, identify_product, label_to_json

if TYPE_CHECKING:
    import pyarrow as pa  # type: ignore[import-untyped]


def to_arrow(
    table: TableData, product: Contents | None = None, revision: str | None = None
) -> pa.Table:
    """Make an Arrow table. `revision` is that of the values, and by default the product's."""
    pyarrow = require("pyarrow")
    arrays = []
    arrow_fields = []
    for column, values in table.items():
        array = _to_arrow_array(column, values)
        arrays.append(array)
        column_metadata = _describe_column(table, column)
        arrow_fields.append(pyarrow.field(column.attribute, array.type, metadata=column_metadata))

    metadata = _describe_for_pandas(write_notes(table, product, revision, for_each_item=False))
    if revision is not None:
        metadata["revision"] = revision
    if product is not None:
        metadata |= identify_product(product)
        metadata["label"] = json.dumps(label_to_json(product))
    return pyarrow.Table.from_arrays(arrays, schema=pyarrow.schema(arrow_fields, metadata))


def _describe_for_pandas(attrs: dict[Any, Any]) -> dict[str, str]:
    """Put a frame's `attrs` where `pandas.read_parquet` and Arrow's `to_pandas` look for them."""
    frame_description = {"index_columns": [], "columns": [], "attributes": attrs}
    return {"PANDAS_ATTRS": json.dumps(attrs), "pandas": json.dumps(frame_description)}


def _describe_column(table: TableData, column: Column) -> dict[str, Any]:
    metadata = {
        "name": column.name,
        "unit": find_unit(table, column),
        "description": column.description,
    }
    if column.codes:
        metadata["codes"] = json.dumps(dict(column.codes))
    return drop_empty(metadata)


def _to_arrow_array(column: Column, values: Array) -> pa.Array | pa.ChunkedArray:
    pyarrow = require("pyarrow")
    if column.kind == TEXT:
        array = to_arrow_strings(values.reshape(-1), pyarrow.string())
        if column.items:
            array = array.combine_chunks()  # lists cannot be made of chunks
    else:
        copied = values.flatten()  # or an edit in place would reach the Arrow table
        missing = is_missing(copied)
        array = pyarrow.array(copied, mask=missing if missing.any() else None)

    if column.items:
        return pyarrow.FixedSizeListArray.from_arrays(array, column.items)
    return array
