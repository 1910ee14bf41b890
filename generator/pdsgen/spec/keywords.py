"""Resolves label keywords and catalog fields: their names, types, units and relations.

`keyword_values.py` adds the values that a spec gives them.
"""

import re
from collections.abc import Iterable
from dataclasses import replace

from ..runtime.label import TABLE_KEYWORDS
from ..runtime.layout import TEXT, Keyword, Kind, Relation, spelled_cell
from .attributes import claim_attribute
from .keyword_values import add_values
from .measures import list_changes, read_keyword_measure
from .model import Member
from .nodes import Node
from .references import Derivation, References
from .scope import Scope
from .unit_changes import resolve_conversion
from .units import UNCHANGED, derive_conversion
from .values import LIST, NUMBERS, read_label_name, read_range

_UNIT_THAT_CAN_BE_SHOWN = re.compile(r"[ -;=?-~]+")  # ASCII, without the < and > that enclose it


def resolve_section(references: References, root: Node, section: str) -> tuple[Keyword, ...]:
    """Resolve the keywords of the label or the catalog, in the spec's order."""
    scope = references.scope
    nodes = _find_keywords(references, root, section)
    empty_objects = _list_objects(scope, nodes.values()) - references.column_names.keys()
    # Keywords that copy another come second, so that they can take its type.
    originals = [key for key, node in nodes.items() if not _copies_a_keyword(scope, node)]
    copies = [key for key in nodes if key not in originals]

    resolved: dict[Node, Keyword] = {}
    for key in originals + copies:
        keyword = _resolve_keyword(references, section, key, nodes[key], empty_objects)
        if any(keyword.key == other.key for other in resolved.values()):
            scope.problems.add(key, f"{keyword.name} is repeated; names ignore case")
        resolved[key] = keyword
        if section == "label":
            references.add_keyword(key, nodes[key], keyword)
    return tuple(resolved[key] for key in nodes)


def settle_type(scope: Scope, node: Node, name: str, implied_types: list[str | None]) -> str:
    """Return the type that a keyword's keys state or imply, and report it if they disagree."""
    candidates = [scope.get_text(node, "type"), *implied_types]
    types = list(dict.fromkeys(candidate for candidate in candidates if candidate))
    if len(types) > 1:
        scope.problems.add(node, f"{name} cannot be both {' and '.join(types)}")
    return types[0] if types else TEXT


def _find_keywords(references: References, root: Node, section: str) -> dict[Node, Node]:
    """Find the keywords that this revision has. A pointer comes and goes with its table."""
    absent_tables = references.column_names.keys() - references.tables.keys()
    absent_pointers = {f"^{name}" for name in absent_tables}
    nodes = {}
    for key, node in root.get_pairs(section):
        if references.scope.includes(node) and key.text.upper() not in absent_pointers:
            nodes[key] = node
    return nodes


def _list_objects(scope: Scope, nodes: Iterable[Node]) -> set[str]:
    """Name the objects in which some of these keywords stand."""
    return {name.upper() for node in nodes if (name := scope.get_text(node, "object"))}


def _copies_a_keyword(scope: Scope, node: Node) -> bool:
    return any(key.text == "label" for key, _ in scope.get_pairs(node, "equals"))


def _resolve_keyword(
    references: References, section: str, key: Node, node: Node, empty_objects: set[str]
) -> Keyword:
    scope = references.scope
    first_name = _read_name(scope, section, key)
    name = _read_name(scope, section, scope.get(node, "name") or key)
    within = _resolve_enclosing_block(scope, section, node, name)
    relation, derived_type = _resolve_derivation(references, key, node, name, empty_objects)
    format, format_kind = _resolve_format(scope, node)
    value_type = settle_type(scope, node, name, [format_kind, derived_type])
    if value_type == LIST and section == "catalog":
        scope.problems.add(key, "a catalog field cannot be a list")

    # After a mistake the type may be wrong, and checks that depend on it would mislead.
    format_was_refused = scope.get(node, "format") is not None and format is None
    relation_was_refused = scope.get_mapping(node, "equals") is not None and relation is None
    type_is_unsure = node.is_damaged or format_was_refused or relation_was_refused
    may_be_number = value_type in NUMBERS or type_is_unsure

    attribute = claim_attribute(
        scope,
        node,
        Member(section, _qualify(name, within)),
        place=key,
        role="keyword",
        value_type=value_type,
        first_name=first_name,
    )
    unit = scope.get_prose(node, "unit") or None
    if relation and unit and value_type in NUMBERS:
        relation = _add_conversion(references, node, relation, unit)
    member = Member(section, attribute)
    changes = list_changes(scope, node, member, read_keyword_measure)
    keyword = Keyword(
        name=name,
        attribute=attribute,
        type=value_type,
        equals=relation,
        format=format,
        unit=unit,
        show_unit=scope.get_value(node, "show_unit", default=False),
        range=read_range(scope, node, Member(section, name), may_be_number),
        max_length=scope.get_integer(node, "max_length"),
        optional=scope.get_value(node, "optional", default=False),
        quoted=scope.get_value(node, "quoted", default=True),
        description=scope.get_prose(node, "description"),
        conversion=resolve_conversion(scope, node, member, name, changes),
        within=within,
        show_sign=scope.get_value(node, "show_sign", default=False),
        quoted_number=scope.get_value(node, "quoted_number", default=False),
        unit_on_each=scope.get_value(node, "unit_on_each", default=False),
    )
    shows_its_own_unit = keyword.show_unit and not name.startswith("^")
    if shows_its_own_unit and not _UNIT_THAT_CAN_BE_SHOWN.fullmatch(unit or ""):
        scope.problems.add(node.value["show_unit"], f"{name} needs a unit of plain ASCII to show")
    _check_one_source_of_value(scope, key, node, name)
    if type_is_unsure:
        return keyword
    _check_spelling_keys(scope, node, keyword)
    return add_values(references, section, node, keyword)


def _check_spelling_keys(scope: Scope, node: Node, keyword: Keyword) -> None:
    """Report the keys that say how to write a value of another type than the keyword's."""
    if keyword.type not in NUMBERS:
        for key in ("show_sign", "quoted_number"):
            if scope.get_value(node, key, default=False):
                message = f'{keyword.name} is not a number, so it cannot have "{key}"'
                scope.problems.add(node.value[key], message)
    if keyword.unit_on_each and not (keyword.type == LIST and keyword.show_unit):
        message = f'{keyword.name} must be a list with "show_unit" to have "unit_on_each"'
        scope.problems.add(node.value["unit_on_each"], message)


def _read_name(scope: Scope, section: str, node: Node) -> str:
    """Read a keyword's name. A label's are in upper case, and a catalog's keep their own."""
    label_name = read_label_name(scope, node)
    return label_name if section == "label" else node.text


def _qualify(name: str, within: tuple[str, str] | None) -> str:
    if within is None:
        return name
    _, block_name = within
    return f"{block_name}/{name}"


def _resolve_enclosing_block(
    scope: Scope, section: str, node: Node, name: str
) -> tuple[str, str] | None:
    """Return GROUP or OBJECT, and the name of the one that a keyword stands in."""
    in_group = scope.get(node, "group")
    in_object = scope.get(node, "object")
    block = in_object or in_group
    if block is None:
        return None
    block_name = read_label_name(scope, block)
    is_special_object = block_name in ("COLUMN", "FILE") or block_name.endswith("_FILE")
    if (in_group and in_object) or section != "label" or name.startswith("^"):
        message = "only a label's keyword, and no pointer, may be in one group or object"
        scope.problems.add(block, message)
    elif in_object and is_special_object:
        message = f'the keywords of a {block_name} object cannot be listed with "object"'
        scope.problems.add(block, message)
    elif in_object and name in TABLE_KEYWORDS:
        scope.problems.add(block, f"{name} is derived from the columns; leave it out")
    return ("OBJECT" if in_object else "GROUP", block_name)


def _resolve_derivation(
    references: References, key: Node, node: Node, name: str, empty_objects: set[str]
) -> Derivation:
    """Resolve `equals`. A pointer needs none, because its name says what it points to.

    An object of which the spec gives only keywords has no bytes, and lies in the main table's file.
    """
    derivation = references.resolve_derivation(node)
    if not name.startswith("^"):
        return derivation
    target = name.removeprefix("^")
    if target in empty_objects:
        table = next(iter(references.tables.values()), None)
    else:
        table = references.find_table(key, target, may_be_absent=True)
    return Derivation(Relation("pointer", table.name) if table else None, TEXT)


def _resolve_format(scope: Scope, node: Node) -> tuple[str | None, Kind | None]:
    """Return a keyword's format if it is usable, and the kind of value that it is for."""
    format = scope.get(node, "format")
    if format is None:
        return None, None
    try:
        kind = spelled_cell(format.text).kind
    except ValueError as error:
        scope.problems.add(format, str(error))
        return None, None
    if kind == TEXT:
        scope.problems.add(format, 'text takes "max_length", not a format')
        return None, kind
    return format.text, kind


def _add_conversion(references: References, node: Node, relation: Relation, unit: str) -> Relation:
    """Let a relation convert its value, if what it derives from is in another unit."""
    source_unit = references.find_source_unit(relation)
    if not source_unit:
        return relation
    conversion = derive_conversion(source_unit, unit)
    if conversion is None:
        references.scope.problems.warn(
            node.value["unit"],
            f"no factor is known from {source_unit} to {unit}, "
            f"so the value of {relation.target} is taken as it is",
        )
    if conversion is None or conversion == UNCHANGED:
        return relation
    return replace(relation, conversion=conversion.as_unit_factor(unit))


def _check_one_source_of_value(scope: Scope, key: Node, node: Node, name: str) -> None:
    sources = [source for source in ("constant", "default") if scope.get(node, source)]
    if scope.get_mapping(node, "equals"):
        sources.append("equals")
    if len(sources) > 1:
        scope.problems.add(key, f"{name} has both {' and '.join(sources)}; keep one")
