"""The JSON type of each kind of value."""

from typing import Any

from ...runtime.layout import INTEGER, REAL, TEXT, TIME

Schema = dict[str, Any]

_JSON_TYPES: dict[str, str] = {
    TEXT: "string",
    TIME: "string",
    INTEGER: "integer",
    REAL: "number",
    "list": "array",
}


def build_type_schema(kind: str, *, may_be_null: bool) -> Schema:
    json_type = _JSON_TYPES[kind]
    return {"type": [json_type, "null"] if may_be_null else json_type}
