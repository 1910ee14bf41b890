"""Reads the values that a spec gives a keyword: choices, constant, default, example and errata."""

from dataclasses import replace
from typing import Any

from ..runtime.base import shorten
from ..runtime.label import NO_VALUE, NOW, Measures, derive_value, keywords
from ..runtime.layout import TEXT, TIME, Keyword, Layout, Naming, convert_number
from ..runtime.odl import as_label_text
from .errata import find_erratum
from .history import PastExample
from .model import Member
from .nodes import Node
from .references import References
from .scope import Scope
from .values import read_as


def add_values(references: References, section: str, node: Node, keyword: Keyword) -> Keyword:
    """Return the keyword with its values. Its choices are read first, as they limit the others."""
    scope = references.scope
    choices = []
    for choice in scope.get_list(node, "one_of"):
        value = _read_value(scope, section, keyword, choice)
        if value is not None:
            choices.append(value)
    keyword = replace(keyword, one_of=tuple(choices))

    _note_example(scope, section, node, keyword)
    constant = _read_value(scope, section, keyword, scope.get(node, "constant"))
    default = scope.get(node, "default")
    if default and _is_word_for_no_value(section, keyword, default):
        keyword = replace(keyword, default_word=default.text)
    else:
        keyword = replace(keyword, default=_read_default(scope, section, keyword, default))
    keyword = replace(keyword, constant=constant)
    return replace(keyword, label_says=_read_wrong_values(references, section, node, keyword))


def _read_value(
    scope: Scope, section: str, keyword: Keyword, node: Node | None, *, is_prose: bool = False
) -> Any:
    """Read a value that the keyword can have. Report one that it cannot, and return None."""
    if node is None:
        return None
    try:
        value = read_as(node, keyword.type)
        if is_prose and keyword.type == TEXT:
            value = as_label_text(value)
        value = keywords.coerce(keyword, value)
        _check_spelling(section, keyword, value)
        if fault := keywords.find_fault(keyword, value):
            _, expected = fault
            raise ValueError(f"is not {expected}")
    except ValueError as error:
        _report(scope, keyword, node, error)
        return None
    return value


def _check_spelling(section: str, keyword: Keyword, value: Any) -> None:
    """Raise ValueError if the value cannot be written in its section."""
    keywords.spell(keyword, value, in_catalog=section == "catalog")


def _report(scope: Scope, keyword: Keyword, node: Node, error: ValueError) -> None:
    scope.problems.add(node, f'the value "{shorten(node.text)}" of {keyword.name} {error}')


def _is_word_for_no_value(section: str, keyword: Keyword, node: Node) -> bool:
    """Say whether a word such as N/A stands where a label has a number, a time or a list."""
    return section == "label" and keyword.type != TEXT and node.is_scalar and node.text in NO_VALUE


def _read_default(scope: Scope, section: str, keyword: Keyword, node: Node | None) -> Any:
    if node and keyword.type == TIME and node.text == NOW:
        return NOW
    return _read_value(scope, section, keyword, node, is_prose=True)


def _note_example(scope: Scope, section: str, node: Node, keyword: Keyword) -> None:
    """Keep the keyword's example for this revision's sample.

    An example must suit the revision in which it first applies. Later ones convert it to their
    unit, and use it if it still suits.
    """
    example = scope.get(node, "example")
    if example is None:
        return
    member = Member(section, keyword.attribute)
    # The history remembers the revision in which it first met this example.
    first_applies_here = scope.history.is_as_at_first(member, example, scope.revision)
    if first_applies_here:
        value = _read_value(scope, section, keyword, example, is_prose=True)
        if value is not None:
            scope.history.examples[member] = PastExample(value, keyword)

    latest = scope.history.examples.get(member)
    if latest is None:
        return
    try:
        value = keywords.coerce(keyword, convert_number(latest.keyword, keyword, latest.value))
    except ValueError:
        return
    if not keywords.find_fault(keyword, value):
        scope.examples[member] = value


def _read_wrong_values(
    references: References, section: str, node: Node, keyword: Keyword
) -> tuple[Any, ...]:
    """Read the values that the keyword's erratum says that labels give in error."""
    scope = references.scope
    member = Member(section, keyword.attribute)
    erratum = find_erratum(scope, node, member)
    if erratum is None:
        return ()
    if keyword.is_free:
        message = f'{keyword.name} needs "constant" or "equals" to have an erratum'
        scope.problems.add(erratum, message)

    right_value = _derive_from_tables_alone(references, keyword)
    wrong_values = []
    for stated in scope.get_list(erratum, "label_says"):
        try:
            value = read_as(stated, keyword.type)
            _check_spelling(section, keyword, value)
        except ValueError as error:
            _report(scope, keyword, stated, error)
            continue
        if scope.history.is_as_at_first(member, stated, right_value):
            wrong_values.append(value)
    return tuple(wrong_values)


def _derive_from_tables_alone(references: References, keyword: Keyword) -> Any:
    """Return a keyword's value if the layouts of the tables decide it, as they do a row's size."""
    no_naming = Naming(pattern="", parts=(), label="")
    tables = tuple(references.tables.values())
    layout = Layout(references.scope.revision, no_naming, label=(), tables=tables)
    return derive_value(keyword, Measures(layout))
