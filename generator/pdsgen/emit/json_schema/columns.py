"""The schema of one column's value in a row."""

import math

from ...runtime.export import JSON_INFINITIES
from ...runtime.label import to_json_value
from ...runtime.layout import REAL, TEXT, TIME, Column
from ...runtime.rows import encode_missing, encode_value
from .. import wording
from . import patterns
from .json_types import Schema, build_type_schema
from .number_bounds import bound_to_cell, narrow_to_range


def build_column_schema(column: Column) -> Schema:
    schema = _build_cell_schema(column)
    if column.items:
        schema = {
            "type": "array",
            "items": schema,
            "minItems": column.items,
            "maxItems": column.items,
        }
    description = wording.describe_column(column, missing_as="Null")
    return {"title": column.name, "description": description, **schema}


def _build_cell_schema(column: Column) -> Schema:
    may_be_null = bool(encode_missing(column))
    schema = build_type_schema(column.kind, may_be_null=may_be_null)
    if column.codes:
        schema["enum"] = [value for value, _ in column.codes]
        if may_be_null:
            schema["enum"].append(None)
    elif column.kind == TEXT:
        schema["maxLength"] = column.cell.room
        schema["pattern"] = patterns.CELL_TEXT
    elif column.kind == TIME:
        schema["pattern"] = patterns.ISO_TIME
        if column.fills:
            schema["not"] = {"enum": [to_json_value(fill) for fill in column.fills]}
    else:
        finite_fills = tuple(fill for fill in column.fills if math.isfinite(fill))
        bounds = bound_to_cell(column.cell, finite_fills, column.scale, column.offset)
        schema |= narrow_to_range(bounds, column.range)
        schema |= _allow_infinities(column, may_be_null=may_be_null)
    return schema


def _allow_infinities(column: Column, *, may_be_null: bool) -> Schema:
    """Allow the texts that stand for infinities, if the column can hold any."""
    texts = [text for text, infinity in JSON_INFINITIES.items() if _can_hold(column, infinity)]
    if not texts:
        return {}
    types = ["number", "string", "null"] if may_be_null else ["number", "string"]
    return {"type": types, "pattern": f"^({'|'.join(texts)})$"}


def _can_hold(column: Column, infinity: float) -> bool:
    lowest, highest = column.range or (None, None)
    bound = highest if infinity > 0 else lowest
    if column.cell.kind != REAL or bound is not None:
        return False
    try:
        encode_value(column, infinity)
    except ValueError:
        return False
    return True
