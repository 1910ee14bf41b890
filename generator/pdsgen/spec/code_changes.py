"""Resolves `recode`, which says what a flag's old codes become in a new revision."""

from typing import Any

from ..runtime.layout import Column, Pairs
from .nodes import Node
from .scope import Scope
from .values import read_as


def resolve_recode(scope: Scope, node: Node, column: Column, previous: Column | None) -> Pairs:
    """Return what the old codes' names become in this revision, if the spec says."""
    given = scope.get_mapping(node, "recode")
    if given is None or given.is_damaged or node.get_section("codes").is_damaged:
        return ()

    names_no_revision = given is node.get("recode")
    if names_no_revision:
        if not _is_the_one_change(scope, node, given, column):
            return ()
    elif not scope.is_set_here(node, "recode"):
        return ()

    if previous is None or not previous.codes or not column.codes:
        scope.problems.add(
            given,
            f'"recode" of {column.name} needs "codes" in revision {scope.revision}, '
            "and in the one before",
        )
        return ()
    return _read_step(scope, given, previous, column)


def _is_the_one_change(scope: Scope, node: Node, given: Node, column: Column) -> bool:
    """Say whether a `recode` that names no revision is meant for this one."""
    codes = node.get("codes")
    is_by_revision = codes is not None and scope.get_mapping(node, "codes") is not codes
    listed = [revision.text for revision, _ in node.get_pairs("codes")] if is_by_revision else []
    changes = [revision for revision in scope.revisions if revision in listed][1:]
    if not changes:
        scope.problems.add(given, f'"recode" of {column.name} needs "codes" that change')
    elif len(changes) > 1:
        scope.problems.add(
            given,
            f"the codes of {column.name} change in revisions {' and '.join(changes)}; "
            f'say which is meant, as in "recode: {{{changes[-1]}: {{OLD: NEW}}}}"',
        )
    return changes == [scope.revision]


def _read_step(scope: Scope, given: Node, previous: Column, column: Column) -> Pairs:
    """Pair the name of each old code with that of the code which it becomes."""
    new_names: dict[str, str] = {}
    for old_code, new_code in given.as_pairs():
        old_name = _find_name(scope, old_code, previous, f"before revision {scope.revision}")
        new_name = _find_name(scope, new_code, column, f"in revision {scope.revision}")
        if old_name in new_names:
            message = f'"recode" of {column.name} has the code {old_code.text} twice'
            scope.problems.add(old_code, message)
        elif old_name is not None and new_name is not None:
            new_names[old_name] = new_name
    return tuple(new_names.items())


def _find_name(scope: Scope, code: Node, column: Column, when: str) -> str | None:
    """Return the name of a code, or report that the column has no such code."""
    names: dict[Any, str] = dict(column.codes)
    try:
        return names[read_as(code, column.kind)]
    except (KeyError, ValueError):
        known = ", ".join(f"{known_code} ({name})" for known_code, name in column.codes)
        message = f"{column.name} has no code {code.text} {when}; there are {known}"
        scope.problems.add(code, message)
        return None
