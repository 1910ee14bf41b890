"""Holding a spec against the JSON Schema of the language, in a user's words."""

import json
from functools import cache
from importlib import resources
from typing import Any

from jsonschema import Draft202012Validator, ValidationError

from ..runtime.base import shorten
from .nodes import Node
from .problems import Problems, closest, suggestion

_TYPES = {
    "string": "text",
    "number": "a number",
    "integer": "a whole number",
    "boolean": "true or false",
    "array": "a list",
    "object": "a mapping",
    "null": "null",
}
_OWNERS = {
    "columns": "column",
    "tables": "table",
    "label": "keyword",
    "catalog": "field",
    "parts": "part",
}


@cache
def language_schema() -> dict[str, Any]:
    text = resources.files("pdsgen.schema").joinpath("spec.schema.json").read_text("utf-8")
    return dict(json.loads(text))


def check_shape(root: Node, problems: Problems) -> None:
    """Report each departure, and mark its node so that later checks pass it over."""
    errors = list(Draft202012Validator(language_schema()).iter_errors(root.plain()))
    located = [(error, *_locate(root, list(error.absolute_path))) for error in errors]
    # A misspelt key is read as the one meant, so that it is not reported as missing too.
    for error, node, owner in sorted(located, key=lambda each: each[0].validator == "required"):
        schema: Any = error.schema
        if error.validator == "additionalProperties":
            _unknown_keys(node, list(schema["properties"]), owner, problems)
        elif error.validator == "required":
            for key in schema["required"]:
                if key not in node.value:
                    problems.add(node, f'{owner} needs the key "{key}"')
                    node.value[key] = Node(node.line, node.column, invalid=True)
        else:
            path = error.absolute_path
            subject = f'"{path[-1]}" in ' if path and isinstance(path[-1], str) else ""
            if len(path) > 1 and path[-2] in _OWNERS:
                subject = ""
            problems.add(node, f"{subject}{owner}: {_complaint(error, node)}")
            node.invalid = True


def _locate(root: Node, path: list[Any]) -> tuple[Node, str]:
    """The node at a path, and the nearest thing around it that has a name."""
    node, owner, previous = root, "the spec", None
    for step in path:
        node = node.value[step]
        if previous is not None and previous in _OWNERS:
            name = (
                step
                if isinstance(step, str)
                else node.word("name") or _first_name(node) or str(step + 1)
            )
            owner, step = f"{_OWNERS[previous]} {name}", None
        elif owner == "the spec" and isinstance(node.value, dict | list) and step not in _OWNERS:
            owner = f'"{step}"'
        previous = step
    return node, owner


def _first_name(column: Node) -> str:
    return next((name.text for _, name in column.items("name")), "")


def _unknown_keys(node: Node, known: list[str], owner: str, problems: Problems) -> None:
    for key in [key for key in node.value if key not in known]:
        problems.add(node.keys[key], f'unknown key "{key}" in {owner}{suggestion(key, known)}')
        node.value[key].invalid = True
        if (meant := closest(key, known)) and meant not in node.value:
            node.value[meant], node.keys[meant] = node.value.pop(key), node.keys[key]


def _complaint(error: ValidationError, node: Node) -> str:
    found = {dict: "a mapping", list: "a list", type(None): "nothing"}.get(type(node.value))
    found = found or f'"{shorten(node.text)}"'
    schema: Any = error.schema
    limit: Any = error.validator_value
    if error.validator == "type":
        kinds = [limit] if isinstance(limit, str) else limit
        if {"string", "boolean"} <= set(kinds):
            kinds = [kind for kind in kinds if kind not in ("number", "boolean")]
        return f"found {found}, expected {' or '.join(_TYPES[kind] for kind in kinds)}"
    if error.validator == "enum":
        return f"found {found}{suggestion(node.text, limit)}"
    if error.validator == "const":
        return f"found {found}, but this pdsgen reads version {limit}"
    if error.validator == "pattern":
        shown = f'"{shorten(str(error.instance))}"'
        meaning = schema.get("description", "")
        return f"found {shown}, expected text that matches {limit}. {meaning}".strip()
    bound = "at least" if str(error.validator).startswith("min") else "at most"
    if error.validator in ("minimum", "maximum"):
        return f"found {found}, expected {bound} {limit}"
    return f"found {len(node.value)} entries, expected {bound} {limit}"
