"""Resolving label keywords and catalog fields."""

import re
from dataclasses import replace
from typing import Any

from ..runtime.base import shorten
from ..runtime.label import NOW, keywords
from ..runtime.layout import Keyword, Relation, cell_of
from ..runtime.odl import as_label_text
from .nodes import Node
from .scope import Scope, Targets, label_name, typed


def resolve_section(targets: Targets, root: Node, section: str) -> tuple[Keyword, ...]:
    scope, resolved = targets.scope, {}
    entries = [(key, node) for key, node in root.items(section) if scope.has(node)]
    # Keywords that copy another come second, so that they can take its type.
    for key, node in sorted(entries, key=lambda entry: "label" in dict(_relation_keys(entry[1]))):
        name = label_name(scope, key)
        if name in resolved:
            scope.problems.add(key, f"{key.text} is repeated; names ignore case")
        resolved[name] = _keyword(
            targets, section, key, node, name if section == "label" else key.text
        )
        if section == "label":
            targets.label[name] = resolved[name]
    return tuple(resolved[name] for name in dict.fromkeys(key.text.upper() for key, _ in entries))


def _relation_keys(node: Node) -> list[tuple[str, Node]]:
    return [(key.text, value) for key, value in node.items("equals")]


def type_of(scope: Scope, node: Node, name: str, implied: list[str | None]) -> Any:
    kinds = [kind for kind in (node.word("type") or None, *implied) if kind]
    if len(set(kinds)) > 1:
        scope.problems.add(node, f"{name} cannot be both {' and '.join(dict.fromkeys(kinds))}")
    return kinds[0] if kinds else "text"


def _keyword(targets: Targets, section: str, key: Node, node: Node, name: str) -> Keyword:
    scope = targets.scope
    relation, derived_type = targets.relation(node)
    if name.startswith("^"):
        table = targets.table(key, name[1:], quiet=True)
        relation, derived_type = Relation("pointer", table.name) if table else None, "text"
    format, format_type = scope.get(node, "format"), None
    try:
        format_type = cell_of(format.text).kind if format else None
        if format_type == "text":
            raise ValueError('text takes "max_length", not a format')
    except ValueError as error:
        scope.problems.add(format or key, str(error))
        format = None
    is_unsure = (
        node.is_damaged
        or (scope.get(node, "format") and not format)
        or (node.get("equals") and not relation)
    )
    kind = type_of(scope, node, name, [format_type, derived_type])
    if kind == "list" and section == "catalog":
        scope.problems.add(key, "a catalog field cannot be a list")
    keyword = Keyword(
        name=name,
        attribute=scope.attribute(node, key, section, "keyword", name, kind),
        type=kind,
        equals=relation,
        format=format.text if format else None,
        unit=scope.prose(node, "unit") or None,
        show_unit=scope.value(node, "show_unit", False),
        range=scope.range(node, section, name, kind in ("integer", "real") or bool(is_unsure)),
        max_length=scope.count(node, "max_length"),
        optional=scope.value(node, "optional", False),
        quoted=scope.value(node, "quoted", True),
        description=scope.prose(node, "description"),
    )
    if keyword.show_unit and not re.fullmatch(r"[ -;=?-~]+", keyword.unit or ""):
        scope.problems.add(node.value["show_unit"], f"{name} needs a unit of plain ASCII to show")
    sources = [
        each
        for each in ("constant", "default", "equals")
        if node.get(each) and (each == "equals" or scope.get(node, each))
    ]
    if len(sources) > 1:
        scope.problems.add(key, f"{name} has both {' and '.join(sources)}; keep one")
    return keyword if is_unsure else _with_values(scope, section, node, keyword)


def _with_values(scope: Scope, section: str, node: Node, keyword: Keyword) -> Keyword:
    def value(at: Node | None, is_prose: bool = False) -> Any:
        if at is None:
            return None
        try:
            given = typed(at, keyword.type)
            if is_prose and keyword.type == "text":
                given = as_label_text(given)
            fitted = keywords.coerce(keyword, given)
            keywords.spell(keyword, fitted, in_catalog=section == "catalog")
            if fault := keywords.fault_in(keyword, fitted):
                raise ValueError(f"is not {fault[1]}")
        except ValueError as error:
            scope.problems.add(at, f'the value "{shorten(at.text)}" of {keyword.name} {error}')
            return None
        return fitted

    choices = [value(each) for each in scope.members(node, "one_of")]
    keyword = replace(keyword, one_of=tuple(each for each in choices if each is not None))
    default = scope.get(node, "default")
    is_now = default and keyword.type == "time" and default.text == NOW
    if (example := value(node.get("example"), is_prose=True)) is not None:
        scope.examples[section, keyword.attribute] = example
    constant = value(scope.get(node, "constant"))
    return replace(
        keyword, constant=constant, default=NOW if is_now else value(default, is_prose=True)
    )
