"""Reads the keys on a change of unit or scaling: `carry_over`, `unit_offset`, `unit_factor`.

The first two describe one change. Given by revision, they hold for that revision's change alone.
Given plainly, they hold for the only change, and are a mistake if there are several.

`unit_factor` holds until a later revision gives another value, as most keys do, since released
specs may rely on that. So a later change can inherit it.
"""

import math
from dataclasses import replace
from typing import Any

from .measures import MeasureChange, find_current_change
from .nodes import Node
from .scope import Scope
from .units import ExactConversion, as_written, derive_conversion

_TOLERANCE = 1e-4
"""A factor that was rounded to five digits, such as 57.296 from rad to deg, still agrees."""


def read_carry_over(scope: Scope, node: Node, name: str, changes: list[MeasureChange]) -> Any:
    """Return what carries over into this revision, or None if the spec does not say."""
    plain = node.get("carry_over")
    if plain and not plain.is_mapping:
        changes = [change for change in changes if not change.keeps_numbers_and_values] or changes
    given = _get_for_one_change(
        scope,
        node,
        name,
        "carry_over",
        changes,
        needs='a number whose "scale", "offset" or "unit" changes',
        usual_value="values",
    )
    return given.text if given else None


def read_stated_step(
    scope: Scope, node: Node, name: str, changes: list[MeasureChange], carry_over: str | None
) -> ExactConversion | None:
    """Read `unit_factor` and `unit_offset`, which take a value from the previous unit to this."""
    unit_changes = [change for change in changes if change.changes_unit]
    factor = _get_factor(scope, node, name, unit_changes, carry_over)
    offset = _get_for_one_change(
        scope, node, name, "unit_offset", unit_changes, needs='a "unit" that changes', usual_value=0
    )
    given = factor or offset
    change = find_current_change(scope, unit_changes)
    if given is None or change is None:
        return None

    step = ExactConversion(
        factor=as_written(factor.value if factor else 1),
        offset=as_written(offset.value if offset else 0),
    )
    if carry_over == "stored_numbers":
        scope.problems.add(
            node.value["carry_over"],
            f'in revision {scope.revision}, {name} has "carry_over: stored_numbers" and a '
            '"unit_factor" or "unit_offset"; keep one, or give each for the revision that it is of',
        )
    else:
        _warn_of_contradiction(scope, given, name, change, step)
    return step


def _get_for_one_change(
    scope: Scope,
    node: Node,
    name: str,
    key: str,
    changes: list[MeasureChange],
    needs: str,
    usual_value: object,
) -> Node | None:
    """Get a key if it is meant for this revision's change.

    `usual_value` is what a change is taken to have without the key. That may be given plainly for
    several changes, since it does not matter which of them is meant.
    """
    given = scope.get(node, key)
    if given is None:
        return None
    revisions = [change.revision for change in changes]

    if node.value[key].is_mapping:
        if not scope.is_set_here(node, key):
            return None
        if scope.revision not in revisions:
            message = f'"{key}" of {name} needs {needs} in revision {scope.revision}'
            if revisions:
                message += f"; name the revision that brings the change: {' or '.join(revisions)}"
            scope.problems.add(given, message)
    elif not revisions:
        scope.problems.add(given, f'"{key}" of {name} needs {needs}')
    elif len(revisions) > 1 and given.value != usual_value:
        example = f"{key}: {{{revisions[0]}: {given.text}}}"
        scope.problems.add(
            given,
            f'{name} changes in revisions {" and ".join(revisions)}, and "{key}" describes one '
            f'change; give it for each that is meant, as in "{example}"',
        )
        return None
    return given if scope.revision in revisions else None


def _get_factor(
    scope: Scope, node: Node, name: str, unit_changes: list[MeasureChange], carry_over: str | None
) -> Node | None:
    """Get `unit_factor`, unless it is only inherited and something better is known."""
    factor = scope.get(node, "unit_factor")
    if factor is None:
        return None
    unit = node.get("unit")
    if factor.value == 0 or unit is None or not unit.is_mapping:
        scope.problems.add(factor, '"unit_factor" must not be 0, and needs a "unit" that changes')
        return None
    change = find_current_change(scope, unit_changes)
    if change is None:
        return None
    if scope.is_set_here(node, "unit_factor"):
        return factor

    changes_with_factor = [
        other
        for other in unit_changes
        if replace(scope, revision=other.revision).get(node, "unit_factor") is factor
    ]
    is_inherited = change != changes_with_factor[0]
    if is_inherited and (carry_over == "stored_numbers" or _find_known_step(change)):
        return None
    may_be_for_later_change = len(changes_with_factor) > 1 and not change.has_both_units
    if is_inherited or may_be_for_later_change:
        scope.problems.warn(
            factor,
            f"the unit of {name} changes more than once, and its values are multiplied by "
            f'{factor.text} in revision {scope.revision} too; give "unit_factor" a value or null '
            f'for that revision, as in "{scope.revision}: {factor.text}"',
        )
    return factor


def _find_known_step(change: MeasureChange) -> ExactConversion | None:
    return derive_conversion(change.old.unit, change.new.unit) if change.has_both_units else None


def _warn_of_contradiction(
    scope: Scope, given: Node, name: str, change: MeasureChange, stated: ExactConversion
) -> None:
    known = _find_known_step(change)
    if known is None:
        return
    factors_agree = math.isclose(stated.factor, known.factor, rel_tol=_TOLERANCE)
    offsets_agree = math.isclose(stated.offset, known.offset, rel_tol=_TOLERANCE)
    if not factors_agree or not offsets_agree:
        scope.problems.warn(
            given,
            f"in revision {scope.revision}, {name} is converted {_describe(stated)} as stated, but "
            f"{change.old.unit} becomes {change.new.unit} {_describe(known)}; unless that is "
            'meant, leave out "unit_factor" and "unit_offset" for that revision',
        )


def _describe(step: ExactConversion) -> str:
    words = f"by a factor of {float(step.factor):.12g}"
    if step.offset:
        words += f" and then {float(step.offset):+.12g}"
    return words
