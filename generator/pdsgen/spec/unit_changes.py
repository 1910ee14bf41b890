"""Follows the unit and the scaling of a column or keyword through the revisions.

Each revision converts to the earliest unit that it can. If a height is in km, then in m and then in
cm, both later revisions convert to km. Any two revisions can then be compared by way of that unit.

A new scale changes no value, unless the spec says that the stored numbers carry over. It is then
one more step of the same kind: counts that are now scaled by 0.1 convert back by a factor of 10.
"""

from dataclasses import replace

from ..runtime.layout import INTEGER, UnitFactor
from .change_keys import read_stated_step
from .history import Measure, PastUnit
from .measures import MeasureChange, find_current_change
from .model import Member
from .nodes import Node
from .scope import Scope
from .units import UNCHANGED, ExactConversion, as_written, derive_conversion


def resolve_conversion(
    scope: Scope,
    node: Node,
    member: Member,
    name: str,
    changes: list[MeasureChange],
    carry_over: str | None = None,
) -> UnitFactor | None:
    """Return the conversion from this revision's unit to an earlier one, if there is any."""
    measure = scope.history.measures[member][scope.revision]
    past_units = scope.history.units.setdefault(member, [PastUnit(measure, measure.unit)])
    # A catalog field may have changed in a revision that has no catalog.
    for change in changes:
        is_past = scope.revisions.index(change.revision) < scope.index
        if is_past and (member, change.revision) not in scope.history.followed_changes:
            _add_past_unit(replace(scope, revision=change.revision), node, member, name, changes)
    _add_past_unit(scope, node, member, name, changes, carry_over)

    latest = past_units[-1]
    conversion = latest.to_earliest.as_unit_factor(latest.earliest_unit)
    conversion = replace(conversion, undecided_in=latest.undecided_in)
    changes_nothing = conversion == UnitFactor(measure.unit)
    return None if changes_nothing and not _may_pass_for_first_unit(past_units) else conversion


def _add_past_unit(
    scope: Scope,
    node: Node,
    member: Member,
    name: str,
    changes: list[MeasureChange],
    carry_over: str | None = None,
) -> None:
    """Add this revision's unit and scaling to the history, if they are new."""
    stated_step = read_stated_step(scope, node, name, changes, carry_over)
    change = find_current_change(scope, changes)
    if change is None:
        return
    scope.history.followed_changes.add((member, scope.revision))
    past_units = scope.history.units[member]
    if carry_over or stated_step:
        past_units.append(_follow_change(change, past_units, carry_over, stated_step))
    elif change.is_of_calibration:
        _warn_of_undecided_calibration(scope, node, name, change)
        past_units.append(PastUnit(change.new, change.new.unit, undecided_in=scope.revision))
    else:
        _warn_of_newly_scaled_counts(scope, node, member, name, change)
        past_units.append(_follow_change(change, past_units))


def _may_pass_for_first_unit(past_units: list[PastUnit]) -> bool:
    """Say whether the latest unit needs a conversion just to show that it is not the first stated.

    If no unit is followed by DN and then by V, the values without a unit are DN, and not volts.
    """
    earliest_unit = past_units[-1].earliest_unit
    unitless = [past for past in past_units if not past.measure.unit]
    return any(past.earliest_unit != earliest_unit for past in unitless)


def _follow_change(
    change: MeasureChange,
    past_units: list[PastUnit],
    carry_over: str | None = None,
    stated_step: ExactConversion | None = None,
) -> PastUnit:
    """Relate a new unit or scaling to those before it."""
    previous = past_units[-1]
    if carry_over == "stored_numbers":
        to_previous = _find_scaling(change.new).invert().chain(_find_scaling(change.old))
        return _convert_by_way_of(previous, change.new, to_previous)
    if stated_step:
        return _convert_by_way_of(previous, change.new, stated_step.invert())
    if change.changes_unit and change.has_both_units:
        return _convert_by_known_units(change.new, past_units)
    # To state a unit where there was none, or the reverse, changes no value.
    return _convert_by_way_of(previous, change.new, UNCHANGED)


def _convert_by_known_units(measure: Measure, past_units: list[PastUnit]) -> PastUnit:
    for past in reversed(past_units):
        if not past.measure.unit:
            continue
        if to_past := derive_conversion(measure.unit, past.measure.unit):
            return _convert_by_way_of(past, measure, to_past)
    return PastUnit(measure, earliest_unit=measure.unit)


def _convert_by_way_of(past: PastUnit, measure: Measure, to_past: ExactConversion) -> PastUnit:
    return past._replace(measure=measure, to_earliest=to_past.chain(past.to_earliest))


def _find_scaling(measure: Measure) -> ExactConversion:
    """Return what takes a stored number to its value."""
    return ExactConversion(as_written(measure.scale), as_written(measure.offset))


def _warn_of_undecided_calibration(
    scope: Scope, node: Node, name: str, change: MeasureChange
) -> None:
    verb = "gains" if change.new.is_scaled else "loses"
    scope.problems.warn(
        _find_place_of_scaling(node),
        f"{name} {verb} a calibration in revision {scope.revision}, so its values cannot be "
        f"converted or joined with earlier ones; {_ask_what_carries_over(scope)}",
    )


def _warn_of_newly_scaled_counts(
    scope: Scope, node: Node, member: Member, name: str, change: MeasureChange
) -> None:
    """Warn where integers gain a scaling, unless the spec shows that they were values all along."""
    gains_scaling = change.new.is_scaled and not change.old.is_scaled
    if not gains_scaling or (change.changes_unit and change.has_both_units):
        return
    previous = scope.history.columns.get(member)
    if previous is None or previous.cell.kind != INTEGER:
        return
    previous_scope = replace(scope, revision=change.previous_revision)
    states_earlier_scaling = previous_scope.get(node, "scale") or previous_scope.get(node, "offset")
    if states_earlier_scaling and previous_scope.includes(node):
        return
    scope.problems.warn(
        _find_place_of_scaling(node),
        f"{name} gains a scaling in revision {scope.revision}, and its earlier integers are taken "
        f"for values, not for counts that are yet to be scaled; {_ask_what_carries_over(scope)}",
    )


def _ask_what_carries_over(scope: Scope) -> str:
    return (
        f'say "carry_over: {{{scope.revision}: stored_numbers}}" if the same stored number means '
        f'the same in both, or "carry_over: {{{scope.revision}: values}}" if the same value does'
    )


def _find_place_of_scaling(node: Node) -> Node:
    return node.keys.get("scale") or node.keys.get("offset") or node
