"""JSON Schema (2020-12) for a product's JSON form, built as data, for each revision."""

from __future__ import annotations

import json
import re

from ..runtime.label import NO_VALUE, Measures, derive_value, keywords, to_json_value
from ..runtime.layout import Cell, Column, Keyword, Layout, Range, TableLayout, names, spelled_cell
from ..runtime.rows import encode_missing
from ..spec.model import Revision, Spec
from . import wording
from .number_bounds import Schema, writable
from .rendering import notice

_TYPES = {
    "text": "string",
    "time": "string",
    "integer": "integer",
    "real": "number",
    "list": "array",
}
_END = r"(?![\s\S])"  # in Python, $ would let a final line break pass
_LEAP_YEAR = r"(?:[0-9]{2}(?:0[48]|[2468][048]|[13579][26])|(?:0[48]|[2468][048]|[13579][26])00)"
_DATE = (
    r"(?!0000)(?:[0-9]{4}-(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1[0-9]|2[0-8])"
    rf"|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31)|{_LEAP_YEAR}-02-29)"
)
TIME_PATTERN = (
    rf"^{_DATE}(?:T(?:[01][0-9]|2[0-3]):[0-5][0-9](?::[0-5][0-9](?:\.[0-9]{{1,9}})?)?)?Z?{_END}"
)
_BASE64 = "A-Za-z0-9+/"
_JPEG = rf"^/9[g-j][{_BASE64}=](?:[{_BASE64}]{{4}})*(?:[{_BASE64}]{{2}}[{_BASE64}=]=)?{_END}"
_CELL_TEXT = rf"^(?:[!-~](?:[ -~]*[!-~])?)?{_END}"
_LABEL_TEXT = rf"^(?:\S(?:[\s\S]*\S)?)?{_END}"


def _bounds(cell: Cell | None, bounds: Range | None, column: Column | None = None) -> Schema:
    details = (column.fills, column.scale, column.offset) if column else ((), 1, 0)
    schema = dict(writable(cell, *details)) if cell else {}
    low, high = bounds or (None, None)
    if low is not None:
        schema["minimum"] = max(low, schema.get("minimum", low))
    if high is not None:
        schema["maximum"] = min(high, schema.get("maximum", high))
    return schema


def _column(column: Column) -> Schema:
    kind = _TYPES[column.kind]
    schema: Schema = {"type": [kind, "null"] if encode_missing(column) else kind}
    if column.codes:
        schema["enum"] = [*(code for code, _ in column.codes), *[None] * (kind != schema["type"])]
    elif column.kind == "text":
        schema |= {"maxLength": column.cell.room, "pattern": _CELL_TEXT}
    elif column.kind == "time":
        schema["pattern"] = TIME_PATTERN
        if column.fills:
            schema["not"] = {"enum": list(map(to_json_value, column.fills))}
    else:
        schema |= _bounds(column.cell, column.range, column)
    if column.items:
        schema = {
            "type": "array",
            "items": schema,
            "minItems": column.items,
            "maxItems": column.items,
        }
    return {"title": column.name, "description": wording.column_facts(column, "Null"), **schema}


def _keyword(layout: Layout, section: str, keyword: Keyword) -> Schema:
    kind = _TYPES[keyword.type]
    schema: Schema = {"type": [kind, "null"] if keyword.optional else kind}
    fixed = derive_value(keyword, Measures(layout))
    choices = (
        [fixed] if fixed is not None else keyword.one_of or [value for _, value in keyword.codes]
    )
    choices = [*choices, *keyword.label_says] if choices else []
    if keyword.equals and keyword.equals.kind == "record_format":
        lists = (
            r"\s*".join(re.sub(r"[][(){}.*+?^$|\\]", r"\\\g<0>", c) for c in each if c != " ")
            for each in choices
        )
        schema["pattern"] = rf"^\s*(?:{'|'.join(lists)}){_END}"
    elif len(choices) == 1 and not keyword.optional:
        schema["const"] = to_json_value(choices[0])
    elif choices:
        schema["enum"] = [*map(to_json_value, choices), *[None] * keyword.optional]
    elif keyword.type == "time":
        schema["pattern"] = TIME_PATTERN
    elif keyword.type == "text":
        schema["pattern"] = (
            f"^(?:{names.part_pattern(keyword)}){_END}" if section == "name" else _LABEL_TEXT
        )
        schema |= {"maxLength": keyword.max_length} if keyword.max_length else {}
        schema |= {"minLength": 1} if section == "catalog" else {}
    elif keyword.type != "list":
        schema |= _bounds(
            spelled_cell(keyword.format) if keyword.format else None, _limits(section, keyword)
        )
    if section != "name" and keywords.may_be_unknown(keyword):
        schema = {"anyOf": [schema, {"enum": list(NO_VALUE)}]}
    return {"title": keyword.name, "description": wording.keyword_facts(keyword), **schema}


def _limits(section: str, keyword: Keyword) -> Range:
    low, high = keyword.range or (None, None)
    counts = section == "name" or (
        keyword.equals and keyword.equals.kind not in ("first", "last", "label")
    )
    if low is None and counts:
        low = 0
    if keyword.max_length and keyword.type == "integer":
        most, least = 10**keyword.max_length - 1, 1 - 10 ** (keyword.max_length - 1)
        low, high = (
            least if low is None else max(low, least),
            most if high is None else min(high, most),
        )
    return low, high


def _object(title: str, properties: Schema, optional: tuple[str, ...] = ()) -> Schema:
    return {
        "title": title,
        "type": "object",
        "properties": properties,
        "required": [name for name in properties if name not in optional],
        "additionalProperties": False,
    }


def row_schema_name(table: TableLayout) -> str:
    return "row" if table.attribute == "table" else f"{table.attribute}_row"


def schemas_of(revision: Revision) -> dict[str, Schema]:
    layout, parts = revision.layout, {}
    for section, members in layout.sections.items():
        if members or section != "catalog":
            properties = {each.attribute: _keyword(layout, section, each) for each in members}
            optional = tuple(each.attribute for each in members if each.optional)
            parts[section] = _object(f"The {section}", properties, optional)
    for table in layout.tables:
        row = _object(f"A row of {table.name}", {c.attribute: _column(c) for c in table.columns})
        parts[row_schema_name(table)] = {
            "description": f"In the file, a row is {wording.row_size(table)}.",
            **row,
        }

    def part(name: str) -> Schema:
        return {"$ref": f"#/$defs/{name}"}

    # A product may have been renamed, or have come without its catalog.
    whole: Schema = {"revision": {"const": revision.id}, "label": part("label")}
    whole |= {
        name: {"anyOf": [part(name), {"type": "null"}]}
        for name in ("name", "catalog")
        if name in parts
    }
    tables = {
        each.name: {"type": "array", "items": part(row_schema_name(each))} for each in layout.tables
    }
    whole["tables"] = _object("The tables", tables)
    if layout.naming.thumbnail:
        whole["thumbnail"] = {
            "type": "string",
            "contentEncoding": "base64",
            "contentMediaType": "image/jpeg",
            "pattern": _JPEG,
        }
    title = f"{revision.about.title}, revision {revision.id}"
    return {**parts, "product": {**_object(title, whole, ("thumbnail",)), "$defs": parts}}


def schema_path(revision: str, name: str) -> str:
    return f"{revision}/{name}.schema.json"


def emit_json_schema(spec: Spec) -> dict[str, str]:
    head = {"$schema": "https://json-schema.org/draft/2020-12/schema", "$comment": notice(spec)}
    return {
        schema_path(revision.id, name): json.dumps(head | schema, indent=2) + "\n"
        for revision in spec.revisions
        for name, schema in schemas_of(revision).items()
    }
