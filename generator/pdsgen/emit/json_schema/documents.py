"""The schemas that get a file each: those of the sections, of the rows, and of the product."""

import json
from collections.abc import Collection

from ...runtime.layout import Layout, TableLayout
from ...spec.model import Revision, Spec
from .. import wording
from ..rendering import notice
from . import patterns
from .columns import build_column_schema
from .json_types import Schema
from .keywords import build_keyword_schema

_DIALECT = "https://json-schema.org/draft/2020-12/schema"


def emit_json_schema(spec: Spec) -> dict[str, str]:
    """Return the text of each schema's file, by its path."""
    head = {"$schema": _DIALECT, "$comment": notice(spec)}
    files = {}
    for revision in spec.revisions:
        for name, schema in build_schemas(revision).items():
            path = name_schema_file(revision.id, name)
            files[path] = json.dumps(head | schema, indent=2) + "\n"
    return files


def name_schema_file(revision: str, name: str) -> str:
    return f"{revision}/{name}.schema.json"


def build_schemas(revision: Revision) -> dict[str, Schema]:
    """Return the schemas by name. That of the product holds the others too, and so stands alone."""
    layout = revision.layout
    parts = {}
    for section in layout.sections:
        if section == "catalog" and not layout.catalog:
            continue
        parts[section] = _build_section_schema(layout, section)
    for table in layout.tables:
        parts[_name_row_schema(table)] = _build_row_schema(table)
    product = _build_product_schema(revision) | {"$defs": parts}
    return {**parts, "product": product}


def _name_row_schema(table: TableLayout) -> str:
    return "row" if table.attribute == "table" else f"{table.attribute}_row"


def _build_section_schema(layout: Layout, section: str) -> Schema:
    keywords = layout.sections[section]
    properties = {}
    for keyword in keywords:
        properties[keyword.attribute] = build_keyword_schema(layout, section, keyword)
    optional = [keyword.attribute for keyword in keywords if keyword.optional]
    return _build_object_schema(f"The {section}", properties, optional)


def _build_row_schema(table: TableLayout) -> Schema:
    properties = {column.attribute: build_column_schema(column) for column in table.columns}
    row = _build_object_schema(f"A row of {table.name}", properties)
    return {"description": f"In the file, a row is {wording.describe_row_size(table)}.", **row}


def _build_product_schema(revision: Revision) -> Schema:
    layout = revision.layout
    properties = {"revision": {"const": revision.id}, "label": _refer_to("label")}
    # A product may have been renamed, or have come without its catalog.
    properties["name"] = _allow_null(_refer_to("name"))
    if layout.catalog:
        properties["catalog"] = _allow_null(_refer_to("catalog"))
    properties["tables"] = _build_tables_schema(layout)
    if layout.naming.thumbnail:
        properties["thumbnail"] = {
            "type": "string",
            "contentEncoding": "base64",
            "contentMediaType": "image/jpeg",
            "pattern": patterns.BASE64_JPEG,
        }
    title = f"{revision.about.title}, revision {revision.id}"
    return _build_object_schema(title, properties, optional=["thumbnail"])


def _build_tables_schema(layout: Layout) -> Schema:
    properties = {}
    for table in layout.tables:
        properties[table.name] = {"type": "array", "items": _refer_to(_name_row_schema(table))}
    return _build_object_schema("The tables", properties)


def _build_object_schema(title: str, properties: Schema, optional: Collection[str] = ()) -> Schema:
    return {
        "title": title,
        "type": "object",
        "properties": properties,
        "required": [name for name in properties if name not in optional],
        "additionalProperties": False,
    }


def _refer_to(name: str) -> Schema:
    return {"$ref": f"#/$defs/{name}"}


def _allow_null(schema: Schema) -> Schema:
    return {"anyOf": [schema, {"type": "null"}]}
