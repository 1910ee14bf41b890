"""Resolving label keywords and catalog fields."""

import re
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ..runtime.base import shorten
from ..runtime.label import NOW, TABLE_KEYWORDS, Measures, derive_value, keywords
from ..runtime.layout import (
    NO_CHANGE,
    Keyword,
    Layout,
    Naming,
    Relation,
    convert_number,
    spelled_cell,
)
from ..runtime.odl import as_label_text
from .nodes import Node
from .scope import Scope
from .targets import Targets
from .units import as_factor, derive_factor
from .values import label_name, typed


def resolve_section(targets: Targets, root: Node, section: str) -> tuple[Keyword, ...]:
    scope, resolved = targets.scope, dict[str, Keyword]()
    absent = {f"^{name}" for name in targets.declared if name not in targets.tables}
    entries = [
        (k, n) for k, n in root.items(section) if scope.has(n) and k.text.upper() not in absent
    ]
    # Keywords that copy another come second, so that they can take its type.
    for key, node in sorted(entries, key=lambda entry: _copies_a_keyword(scope, entry[1])):
        keyword = _keyword(targets, section, key, node)
        if any(keyword.key == other.key for other in resolved.values()):
            scope.problems.add(key, f"{keyword.name} is repeated; names ignore case")
        resolved[key.text] = keyword
        if section == "label":
            aliases = dict.fromkeys((name.upper() for name in scope.names(node) if name), keyword)
            targets.label = aliases | targets.label | {key.text.upper(): keyword}
    return tuple(resolved[key.text] for key, _ in entries)


def _copies_a_keyword(scope: Scope, node: Node) -> bool:
    return any(key.text == "label" for key, _ in scope.pairs(node, "equals"))


def _within(scope: Scope, section: str, node: Node, name: str) -> tuple[str, str] | None:
    found = [(kind.upper(), at) for kind in ("group", "object") if (at := scope.get(node, kind))]
    if not found:
        return None
    kind, at = found[-1]
    block = label_name(scope, at)
    if len(found) > 1 or section != "label" or name.startswith("^"):
        scope.problems.add(
            at, "only a label's keyword, and no pointer, may be in one group or object"
        )
    elif kind == "OBJECT" and (block in ("COLUMN", "FILE") or block.endswith("_FILE")):
        scope.problems.add(at, f'the keywords of a {block} object cannot be listed with "object"')
    elif kind == "OBJECT" and name in TABLE_KEYWORDS:
        scope.problems.add(at, f"{name} is derived from the columns; leave it out")
    return kind, block


def type_of(scope: Scope, node: Node, name: str, implied: list[str | None]) -> Any:
    kinds = [kind for kind in (scope.text(node, "type") or None, *implied) if kind]
    if len(set(kinds)) > 1:
        scope.problems.add(node, f"{name} cannot be both {' and '.join(dict.fromkeys(kinds))}")
    return kinds[0] if kinds else "text"


def _keyword(targets: Targets, section: str, key: Node, node: Node) -> Keyword:
    scope, at = targets.scope, targets.scope.get(node, "name") or key
    first_name, name = label_name(scope, key), label_name(scope, at)
    if section != "label":
        first_name, name = key.text, at.text
    within = _within(scope, section, node, name)
    relation, derived_type = targets.relation(node)
    if name.startswith("^"):
        table = targets.table(key, name[1:], quiet=True)
        relation, derived_type = Relation("pointer", table.name) if table else None, "text"
    format, format_type = scope.get(node, "format"), None
    try:
        format_type = spelled_cell(format.text).kind if format else None
        if format_type == "text":
            raise ValueError('text takes "max_length", not a format')
    except ValueError as error:
        scope.problems.add(format or key, str(error))
        format = None
    is_unsure = (
        node.is_damaged
        or (scope.get(node, "format") and not format)
        or (scope.mapping(node, "equals") and not relation)
    )
    kind = type_of(scope, node, name, [format_type, derived_type])
    if kind == "list" and section == "catalog":
        scope.problems.add(key, "a catalog field cannot be a list")
    full_name = f"{within[1]}/{name}" if within else name
    attribute = scope.attribute(node, key, section, "keyword", full_name, kind, first_name)
    unit = scope.prose(node, "unit") or None
    if relation and unit and kind in ("integer", "real") and (theirs := targets.unit_of(relation)):
        factor = derive_factor(theirs, unit)
        if factor and factor != NO_CHANGE:
            relation = replace(relation, conversion=as_factor(unit, *factor))
    keyword = Keyword(
        name=name,
        attribute=attribute,
        type=kind,
        equals=relation,
        format=format.text if format else None,
        unit=unit,
        show_unit=scope.value(node, "show_unit", False),
        range=scope.range(node, section, name, kind in ("integer", "real") or bool(is_unsure)),
        max_length=scope.count(node, "max_length"),
        optional=scope.value(node, "optional", False),
        quoted=scope.value(node, "quoted", True),
        description=scope.prose(node, "description"),
        conversion=scope.conversion(node, section, attribute, unit),
        within=within,
    )
    if keyword.show_unit and not re.fullmatch(r"[ -;=?-~]+", keyword.unit or ""):
        scope.problems.add(node.value["show_unit"], f"{name} needs a unit of plain ASCII to show")
    sources = [
        each
        for each in ("constant", "default", "equals")
        if (scope.mapping if each == "equals" else scope.get)(node, each)
    ]
    if len(sources) > 1:
        scope.problems.add(key, f"{name} has both {' and '.join(sources)}; keep one")
    return keyword if is_unsure else _with_values(targets, section, node, keyword)


def _with_values(targets: Targets, section: str, node: Node, keyword: Keyword) -> Keyword:
    scope = targets.scope

    def value(at: Node | None, is_prose: bool = False) -> Any:
        if at is None:
            return None
        try:
            given = typed(at, keyword.type)
            if is_prose and keyword.type == "text":
                given = as_label_text(given)
            fitted = keywords.coerce(keyword, given)
            keywords.spell(keyword, fitted, in_catalog=section == "catalog")
            if fault := keywords.find_fault(keyword, fitted):
                raise ValueError(f"is not {fault[1]}")
        except ValueError as error:
            scope.problems.add(at, f'the value "{shorten(at.text)}" of {keyword.name} {error}')
            return None
        return fitted

    choices = [value(each) for each in scope.members(node, "one_of")]
    keyword = replace(keyword, one_of=tuple(each for each in choices if each is not None))
    default = scope.get(node, "default")
    is_now = default and keyword.type == "time" and default.text == NOW
    # A plain example is of the first revision. The samples of later ones use it as far as it fits.
    at = scope.get(node, "example")
    is_first = at and scope.still_holds(at, (section, keyword.attribute, "example"), scope.revision)
    if is_first and (example := value(at, is_prose=True)) is not None:
        scope.memory.examples[section, keyword.attribute] = keyword, example
    if at and (section, keyword.attribute) in scope.memory.examples:
        with suppress(ValueError):
            source, example = scope.memory.examples[section, keyword.attribute]
            example = keywords.coerce(keyword, convert_number(source, keyword, example))
            if not keywords.find_fault(keyword, example):
                scope.examples[section, keyword.attribute] = example
    constant = value(scope.get(node, "constant"))
    default_value = NOW if is_now else value(default, is_prose=True)
    keyword = replace(keyword, constant=constant, default=default_value)
    return replace(keyword, label_says=_wrong_values(targets, section, node, keyword))


def _wrong_values(targets: Targets, section: str, node: Node, keyword: Keyword) -> tuple[Any, ...]:
    scope, values = targets.scope, []
    if (erratum := scope.erratum(node, section, keyword.attribute)) is None:
        return ()
    if keyword.is_free:
        scope.problems.add(
            erratum, f'{keyword.name} needs "constant" or "equals" to have an erratum'
        )
    layout = Layout(scope.revision, Naming("", (), ""), (), tuple(targets.tables.values()))
    right = derive_value(keyword, Measures(layout))
    for at in scope.members(erratum, "label_says"):
        try:
            value = typed(at, keyword.type)
            keywords.spell(keyword, value, in_catalog=section == "catalog")
        except ValueError as error:
            scope.problems.add(at, f'the value "{shorten(at.text)}" of {keyword.name} {error}')
        else:
            if scope.still_holds(at, (section, keyword.attribute), right):
                values.append(value)
    return tuple(values)
