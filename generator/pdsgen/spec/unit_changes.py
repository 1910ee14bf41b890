"""Follows the unit and the scaling of a column or keyword through the revisions.

Each revision converts to the earliest unit that it can. If a height is in km, then in m and then in
cm, both later revisions convert to km. Any two revisions can then be compared by way of that unit.

A new scale changes no value, unless the spec says that the stored numbers carry over. It is then
one more step of the same kind: counts that are now scaled by 0.1 convert back by a factor of 10.
"""

from dataclasses import replace
from fractions import Fraction

from ..runtime.layout import UnitFactor
from .history import Measure, PastUnit
from .model import Member
from .nodes import Node
from .scope import Scope
from .units import UNCHANGED, ExactConversion, derive_conversion


def resolve_conversion(
    scope: Scope, node: Node, member: Member, name: str, measure: Measure
) -> UnitFactor | None:
    """Return the conversion from this revision's unit to an earlier one, if there is any."""
    stated_step = _read_stated_step(scope, node)
    past_units = scope.history.units.setdefault(member, [])
    if not past_units:
        past_units.append(PastUnit(measure, earliest_unit=measure.unit))
    elif past_units[-1].measure != measure:
        past_units.append(_follow_change(scope, node, name, measure, past_units, stated_step))

    latest = past_units[-1]
    conversion = latest.to_earliest.as_unit_factor(latest.earliest_unit)
    conversion = replace(conversion, undecided_in=latest.undecided_in)
    changes_nothing = conversion == UnitFactor(measure.unit)
    return None if changes_nothing and not _may_pass_for_first_unit(past_units) else conversion


def _may_pass_for_first_unit(past_units: list[PastUnit]) -> bool:
    """Say whether the latest unit needs a conversion just to show that it is not the first stated.

    If no unit is followed by DN and then by V, the values without a unit are DN, and not volts.
    """
    earliest_unit = past_units[-1].earliest_unit
    unitless = [past for past in past_units if not past.measure.unit]
    return any(past.earliest_unit != earliest_unit for past in unitless)


def _read_stated_step(scope: Scope, node: Node) -> ExactConversion | None:
    """Read `unit_factor` and `unit_offset`, which take a value from the previous unit to this."""
    factor = scope.get(node, "unit_factor")
    offset = scope.get(node, "unit_offset")
    unit_changes = "unit" in node.value and node.value["unit"].is_mapping
    if factor and (factor.value == 0 or not unit_changes):
        scope.problems.add(factor, '"unit_factor" must not be 0, and needs a "unit" that changes')
        return None
    if offset and not unit_changes:
        scope.problems.add(offset, '"unit_offset" needs a "unit" that changes')
        return None
    if factor is None and offset is None:
        return None
    return ExactConversion(
        factor=_as_written(factor.value if factor else 1),
        offset=_as_written(offset.value if offset else 0),
    )


def _follow_change(
    scope: Scope,
    node: Node,
    name: str,
    measure: Measure,
    past_units: list[PastUnit],
    stated_step: ExactConversion | None,
) -> PastUnit:
    """Relate a new unit or scaling to those before it."""
    previous = past_units[-1]
    changes_unit = measure.unit != previous.measure.unit
    carry_over = scope.get_text(node, "carry_over")

    if carry_over == "stored_numbers":
        _check_stored_numbers_are_meant(scope, node, name, bool(changes_unit and stated_step))
        to_previous = _find_scaling(measure).invert().chain(_find_scaling(previous.measure))
        return _convert_by_way_of(previous, measure, to_previous)
    if not changes_unit:
        return _convert_by_way_of(previous, measure, UNCHANGED)
    if stated_step:
        _warn_of_inherited_offset(scope, node, name)
        return _convert_by_way_of(previous, measure, stated_step.invert())
    if not carry_over and _gains_or_loses_calibration(previous.measure, measure):
        _warn_of_undecided_calibration(scope, node, name, measure)
        return PastUnit(measure, earliest_unit=measure.unit, undecided_in=scope.revision)
    if not measure.unit or not previous.measure.unit:
        # To state a unit where there was none, or the reverse, changes no value.
        return _convert_by_way_of(previous, measure, UNCHANGED)
    return _convert_by_known_units(measure, past_units)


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
    return ExactConversion(_as_written(measure.scale), _as_written(measure.offset))


def _gains_or_loses_calibration(old: Measure, new: Measure) -> bool:
    gains = old.is_bare_count and new.is_calibrated
    loses = old.is_calibrated and new.is_bare_count
    return gains or loses


def _warn_of_undecided_calibration(scope: Scope, node: Node, name: str, measure: Measure) -> None:
    change = "gains" if measure.is_calibrated else "loses"
    scope.problems.warn(
        node.keys["unit"],
        f"{name} {change} a calibration in revision {scope.revision}, so its values cannot be "
        'converted or joined with earlier ones; say "carry_over: stored_numbers" if the same '
        'stored number means the same in both, or "carry_over: values" if the same value does',
    )


def _check_stored_numbers_are_meant(
    scope: Scope, node: Node, name: str, has_stated_step: bool
) -> None:
    given = node.value["carry_over"]
    if has_stated_step:
        scope.problems.add(
            given,
            f'in revision {scope.revision}, {name} has "carry_over: stored_numbers" and a '
            '"unit_factor" or "unit_offset"; keep one, and give the other null in that revision',
        )
    elif given.is_mapping and not scope.is_set_here(node, "carry_over"):
        scope.problems.warn(
            given,
            f"the unit or scaling of {name} changes again in revision {scope.revision}, where its "
            'stored numbers still carry over; give "carry_over" a value for that revision too',
        )


def _warn_of_inherited_offset(scope: Scope, node: Node, name: str) -> None:
    """Warn where a new factor meets an offset that was stated for an earlier change."""
    offset = scope.get(node, "unit_offset")
    if offset is None or offset.value == 0 or scope.is_set_here(node, "unit_offset"):
        return
    if node.value["unit_offset"].is_mapping:
        scope.problems.warn(
            offset,
            f"the unit of {name} changes again in revision {scope.revision}, where this offset "
            'is still added; give "unit_offset" a value or null for that revision too',
        )


def _as_written(number: float) -> Fraction:
    """Take 0.001 for one thousandth, and not for the binary number that is nearest to that."""
    return Fraction(str(number))
