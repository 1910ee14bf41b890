"""A Python name for each of a label's names, whatever those are."""

from __future__ import annotations

from collections.abc import Iterable

from ..spec.identifiers import class_name, objection, snake_case

_LONGEST = 48  # leaves room for the name within a line of generated code


def attributes_for(names: Iterable[str], kind: str, taken: Iterable[str] = ()) -> dict[str, str]:
    """`kind` is column, keyword or table."""
    spelled = class_name if kind == "table" else str
    used, attributes = set(map(spelled, taken)), {}
    for name in names:
        stem = snake_case(name)[:_LONGEST].rstrip("_")
        if not stem[:1].isalpha():
            stem = f"{kind}_{stem}".rstrip("_")
        attribute = stem + ("_rows" if kind == "table" else "_") * bool(objection(stem, kind))
        copy = 1
        while spelled(attribute) in used:
            copy += 1
            attribute = f"{stem}_{copy}"
        used.add(spelled(attribute))
        attributes[name] = attribute
    return attributes
