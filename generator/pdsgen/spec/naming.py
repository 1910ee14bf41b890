"""Resolving the naming rule."""

import re

from ..runtime.label import RELATIONS
from ..runtime.layout import Keyword, names
from .keywords import type_of
from .nodes import Node
from .targets import Targets
from .values import typed

_NAME_TIME = re.compile(
    r"YYYY(?:[-_]?(?:DDD|MM(?:[-_]?DD)?)(?:[-_T]?hh(?:[-_]?mm(?:[-_]?ss)?)?)?)?"
)


def resolve_name(targets: Targets, root: Node) -> tuple[str, tuple[Keyword, ...]]:
    """The pattern, and the parts that it uses."""
    scope, node = targets.scope, root.get("name")
    pattern = scope.need(node, "pattern") if node else None
    if node is None or pattern is None:
        return "{stem}", (Keyword("stem", "stem", description="The name that the files share."),)
    declared = {key.text: (key, part) for key, part in node.items("parts")}
    used = names.PLACEHOLDER.findall(pattern.text)
    if not re.fullmatch(r"[A-Za-z0-9_.+-]*", names.PLACEHOLDER.sub("", pattern.text)):
        scope.problems.add(
            pattern, "outside its parts, a name may have letters, digits and _ . + -"
        )
    if len(set(used)) < len(used) or not used:
        scope.problems.add(pattern, "a name needs at least one part, and takes each just once")
    for name in used:
        if name not in declared and not node.is_damaged:
            scope.unknown(pattern, "part", name, list(declared))
    return pattern.text, tuple(_part(targets, *declared[name]) for name in used if name in declared)


def _part(targets: Targets, key: Node, node: Node) -> Keyword:
    scope, name = targets.scope, key.text
    relation, derived_type = targets.relation(node)
    if relation and not RELATIONS[relation.kind].of_values:
        scope.problems.add(node.value["equals"], "a name cannot derive from the files that bear it")
    format = scope.text(node, "format")
    format_type = "time" if _NAME_TIME.fullmatch(format) else None
    if re.fullmatch(r"[AI][1-9]\d?", format):
        format_type = "text" if format[0] == "A" else "integer"
    codes = tuple((code.text, value.text) for code, value in scope.pairs(node, "codes"))
    kind = type_of(scope, node, name, [format_type, derived_type, "text" if codes else None])
    if (format and not format_type) or (kind == "time" and not format) or kind in ("real", "list"):
        expected = "a time such as YYYYMMDDhhmm or YYYYDDD, I5 or A3"
        scope.problems.add(
            node.get("format") or key, f"the format of the part {name} must be {expected}"
        )
    if len({code.upper() for code, _ in codes}) < len(codes) or len(dict(codes).values()) > len(
        {*dict(codes).values()}
    ):
        scope.problems.add(node.value["codes"], "each code and each value may stand just once")
    part = Keyword(
        name=name,
        attribute=scope.attribute(node, key, "name", "keyword", name, kind),
        type=kind,
        equals=relation,
        format=format or None,
        codes=codes,
        description=scope.prose(node, "description"),
    )
    source = next(
        (k for k in targets.label.values() if relation and k.key == relation.target), None
    )
    if (
        source
        and relation
        and relation.kind == "label"
        and codes
        and (uncoded := [v for v in source.one_of if v not in dict(codes).values()])
    ):
        scope.problems.add(
            node.value["codes"], f"{source.name} may be {uncoded[0]}, which has no code"
        )
    if example := scope.get(node, "example"):
        try:
            scope.examples["name", part.attribute] = typed(example, kind)
        except ValueError as error:
            scope.problems.add(example, f'the value "{example.text}" of {name} {error}')
    return part
