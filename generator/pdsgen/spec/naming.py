"""Resolves a spec's `name` section: the pattern of a product's file names, and its parts."""

import re

from ..runtime.label import RELATIONS
from ..runtime.layout import INTEGER, REAL, TEXT, TIME, Keyword, Kind, names
from .attributes import claim_attribute
from .keywords import settle_type
from .model import Member
from .nodes import Node
from .references import References
from .scope import Scope
from .values import LIST, read_as

_ANY_NAME = "{stem}"
_WHOLE_STEM = Keyword("stem", "stem", description="The name that the files share.")

_PLAIN_CHARACTERS = re.compile(r"[A-Za-z0-9_.+-]*")
_LETTER = re.compile(r"[A-Za-z]")
_FORMAT_OF_KIND = {
    TEXT: re.compile(r"A[1-9]\d?"),
    INTEGER: re.compile(r"I[1-9]\d?"),
    TIME: re.compile(
        r"""
        YYYY
        (?: [-_]? (?: DDD | MM (?:[-_]?DD)? )               # the day of the year, or the month
            (?: [-_T]?hh (?: [-_]?mm (?:[-_]?ss)? )? )?     # the time of day
        )?
        """,
        re.VERBOSE,
    ),
}


def resolve_name(references: References, root: Node) -> tuple[str, tuple[Keyword, ...]]:
    """Return the pattern, and the parts that it uses. A spec without one allows any name."""
    scope = references.scope
    section = root.get_section("name")
    pattern = scope.require(section, "pattern")
    if pattern is None:
        return _ANY_NAME, (_WHOLE_STEM,)
    used = names.PLACEHOLDER.findall(pattern.text)
    _check_pattern(scope, pattern, used)

    declared = {key.text: (key, node) for key, node in section.get_pairs("parts")}
    for name in used:
        if name not in declared and not section.is_damaged:
            scope.problems.add_unknown(pattern, "part", name, declared)
    parts = []
    for name in used:
        if name in declared:
            key, node = declared[name]
            parts.append(_resolve_part(references, key, node))
    return pattern.text, tuple(parts)


def _check_pattern(scope: Scope, pattern: Node, used: list[str]) -> None:
    fixed_text = names.PLACEHOLDER.sub("", pattern.text)
    if not _PLAIN_CHARACTERS.fullmatch(fixed_text):
        message = "outside its parts, a name may have letters, digits and _ . + -"
        scope.problems.add(pattern, message)
    if not used or _has_repeats(used):
        scope.problems.add(pattern, "a name needs at least one part, and takes each just once")


def _resolve_part(references: References, key: Node, node: Node) -> Keyword:
    scope = references.scope
    name = key.text
    relation, derived_type = references.resolve_derivation(node)
    if relation and not RELATIONS[relation.kind].of_values:
        scope.problems.add(node.value["equals"], "a name cannot derive from the files that bear it")
    format = scope.get_text(node, "format")
    codes = tuple((code.text, value.text) for code, value in scope.get_pairs(node, "codes"))
    decimals = scope.get_integer(node, "decimals") or 0
    signs = tuple(sign.text for sign in scope.get_list(node, "signs"))
    format_kind = REAL if decimals else _find_kind_of_format(format)
    implied_types = [format_kind, derived_type, TEXT if codes else None]
    value_type = settle_type(scope, node, name, implied_types)
    attribute = claim_attribute(
        scope, node, Member("name", name), place=key, role="keyword", value_type=value_type
    )
    part = Keyword(
        name=name,
        attribute=attribute,
        type=value_type,
        equals=relation,
        format=format or None,
        codes=codes,
        description=scope.get_prose(node, "description"),
        decimals=decimals,
        signs=signs,
    )
    if decimals or signs:
        _check_measure(scope, key, node, part)
    elif not _has_usable_format(part):
        expected = "a time such as YYYYMMDDhhmm or YYYYDDD, I5 or A3"
        place = node.get("format") or key
        scope.problems.add(place, f"the format of the part {name} must be {expected}")
    if codes:
        _check_codes(references, node.value["codes"], part)
    _note_example(scope, node, part)
    return part


def _find_kind_of_format(format: str) -> Kind | None:
    for kind, pattern in _FORMAT_OF_KIND.items():
        if pattern.fullmatch(format):
            return kind
    return None


def _has_usable_format(part: Keyword) -> bool:
    if part.type in (REAL, LIST):
        return False
    if part.format is None:
        return part.type != TIME
    return _find_kind_of_format(part.format) is not None


def _check_measure(scope: Scope, key: Node, node: Node, part: Keyword) -> None:
    """Check a part that has decimals or signs."""
    if _find_kind_of_format(part.format or "") != INTEGER:
        message = f"the part {part.name} has decimals or signs, so it needs a format such as I3"
        scope.problems.add(node.get("format") or key, message)
    if part.signs and not _are_two_letters(part.signs):
        message = "give two different letters, for plus and for minus, such as [N, S]"
        scope.problems.add(node.value["signs"], message)


def _are_two_letters(signs: tuple[str, ...]) -> bool:
    if len(signs) != 2 or _has_repeats([sign.upper() for sign in signs]):
        return False
    return all(_LETTER.fullmatch(sign) for sign in signs)


def _check_codes(references: References, place: Node, part: Keyword) -> None:
    problems = references.scope.problems
    codes = [code.upper() for code, _ in part.codes]
    values = [value for _, value in part.codes]
    if _has_repeats(codes) or _has_repeats(values):
        problems.add(place, "each code and each value may stand just once")

    source = references.find_source_keyword(part.equals) if part.equals else None
    if source is None:
        return
    uncoded = [value for value in source.one_of if value not in values]
    if uncoded:
        problems.add(place, f"{source.name} may be {uncoded[0]}, which has no code")


def _note_example(scope: Scope, node: Node, part: Keyword) -> None:
    example = scope.get(node, "example")
    if example is None:
        return
    try:
        scope.examples[Member("name", part.attribute)] = read_as(example, part.type)
    except ValueError as error:
        scope.problems.add(example, f'the value "{example.text}" of {part.name} {error}')


def _has_repeats(words: list[str]) -> bool:
    return len(set(words)) < len(words)
