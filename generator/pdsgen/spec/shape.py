"""Checks a spec against the JSON Schema of the language, and reports in a user's words."""

import json
from functools import cache
from importlib import resources
from typing import Any

from jsonschema import Draft202012Validator, ValidationError

from ..runtime.base import frozen, shorten
from .nodes import Node
from .problems import Problems, find_closest, suggest

_TYPE_NOUNS = {
    "string": "text",
    "number": "a number",
    "integer": "a whole number",
    "boolean": "true or false",
    "array": "a list",
    "object": "a mapping",
    "null": "null",
}
_MEMBER_NOUNS = {
    "columns": "column",
    "tables": "table",
    "label": "keyword",
    "catalog": "field",
    "parts": "part",
}
"""The keys whose members have names, with what a message calls such a member."""

_WHOLE_SPEC = "the spec"


@cache
def load_language_schema() -> dict[str, Any]:
    text = resources.files("pdsgen.schema").joinpath("spec.schema.json").read_text("utf-8")
    return dict(json.loads(text))


@frozen
class _Departure:
    """A place where the spec departs from the schema."""

    error: ValidationError
    node: Node
    owner: str
    """The nearest thing around the node that has a name, such as "column ALTITUDE"."""

    @property
    def lacks_keys(self) -> bool:
        return self.error.validator == "required"


def check_shape(root: Node, problems: Problems) -> None:
    """Report each departure, and mark its node as invalid, so that later checks pass it over."""
    validator = Draft202012Validator(load_language_schema())
    departures = [_locate(error, root) for error in validator.iter_errors(root.as_plain_data())]
    # Missing keys come last. By then a misspelt key has been read as the one that was meant.
    for departure in sorted(departures, key=lambda departure: departure.lacks_keys):
        if departure.lacks_keys:
            _report_missing_keys(departure, problems)
        elif departure.error.validator == "additionalProperties":
            _report_unknown_keys(departure, problems)
        else:
            _report_wrong_value(departure, problems)


def _locate(error: ValidationError, root: Node) -> _Departure:
    """Follow an error's path to its node, and name the nearest thing around that.

    The path tables, TABLE, columns, 0, unit leads into the first column, such as "column TIME".
    """
    node = root
    owner = _WHOLE_SPEC
    member_noun = None  # is set while the next step leads to a member, such as a column
    for step in error.absolute_path:
        node = node.value[step]
        if member_noun:
            owner = f"{member_noun} {_name_member(node, step)}"
            member_noun = None
        elif step in _MEMBER_NOUNS:
            member_noun = _MEMBER_NOUNS[str(step)]
        elif owner == _WHOLE_SPEC and not node.is_scalar:
            owner = f'"{step}"'
    return _Departure(error, node, owner)


def _name_member(member: Node, key_or_index: str | int) -> str:
    if isinstance(key_or_index, str):
        return key_or_index
    name = member.get_text("name")
    names_by_revision = [node.text for _, node in member.get_pairs("name")]
    if names_by_revision:
        name = names_by_revision[0]
    return name or str(key_or_index + 1)


def _report_missing_keys(departure: _Departure, problems: Problems) -> None:
    mapping = departure.node
    required: Any = departure.error.validator_value
    for key in required:
        if key not in mapping.value:
            problems.add(mapping, f'{departure.owner} needs the key "{key}"')
            # An invalid stand-in marks the mapping as damaged, so later checks pass it over.
            mapping.value[key] = Node(mapping.line, mapping.column, invalid=True)


def _report_unknown_keys(departure: _Departure, problems: Problems) -> None:
    mapping = departure.node
    schema: Any = departure.error.schema
    known = list(schema["properties"])
    unknown = [key for key in mapping.value if key not in known]
    for key in unknown:
        message = f'unknown key "{key}" in {departure.owner}{suggest(key, known)}'
        problems.add(mapping.keys[key], message)
        mapping.value[key].invalid = True
        meant = find_closest(key, known)
        if meant and meant not in mapping.value:
            mapping.value[meant] = mapping.value.pop(key)
            mapping.keys[meant] = mapping.keys[key]


def _report_wrong_value(departure: _Departure, problems: Problems) -> None:
    subject = departure.owner
    if key := _find_key_to_name(list(departure.error.absolute_path)):
        subject = f"{key} in {subject}"
    problems.add(departure.node, f"{subject}: {_explain(departure.error, departure.node)}")
    departure.node.invalid = True


def _find_key_to_name(path: list[str | int]) -> str | None:
    """Return the last key of a path in quotes, unless it is a member's, which is named anyway."""
    if not path or not isinstance(path[-1], str):
        return None
    if len(path) > 1 and path[-2] in _MEMBER_NOUNS:
        return None
    return f'"{path[-1]}"'


def _explain(error: ValidationError, node: Node) -> str:
    """Say what was found, and what the schema expects."""
    value = _describe_value(node)
    expected: Any = error.validator_value
    match error.validator:
        case "type":
            return f"found {value}, expected {_describe_types(expected)}"
        case "enum":
            return f"found {value}{suggest(node.text, expected)}"
        case "const":
            return f"found {value}, but this pdsgen reads version {expected}"
        case "pattern":
            schema: Any = error.schema
            text = shorten(str(error.instance))
            meaning = schema.get("description", "")
            return f'found "{text}", expected text that matches {expected}. {meaning}'.strip()
        case "minimum":
            return f"found {value}, expected at least {expected}"
        case "maximum":
            return f"found {value}, expected at most {expected}"
        case "minItems" | "minProperties":
            return f"found {len(node.value)} entries, expected at least {expected}"
        case _:
            return f"found {len(node.value)} entries, expected at most {expected}"


def _describe_value(node: Node) -> str:
    if node.is_mapping:
        return "a mapping"
    if node.is_list:
        return "a list"
    if node.value is None:
        return "nothing"
    return f'"{shorten(node.text)}"'


def _describe_types(types: str | list[str]) -> str:
    if isinstance(types, str):
        types = [types]
    if "string" in types and "boolean" in types:
        # Such a key takes text, and allows the others only because it uses their spelling.
        types = [name for name in types if name not in ("number", "boolean")]
    return " or ".join(_TYPE_NOUNS[name] for name in types)
