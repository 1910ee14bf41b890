"""Follows the unit of a column or keyword through the revisions.

Each revision converts to the earliest unit that it can. If a height is in km, then in m and then in
cm, both later revisions convert to km. Any two revisions can then be compared by way of that unit.
"""

from fractions import Fraction

from ..runtime.layout import UnitFactor
from .history import PastUnit
from .model import Member
from .nodes import Node
from .scope import Scope
from .units import UNCHANGED, ExactConversion, derive_conversion


def resolve_conversion(
    scope: Scope, node: Node, member: Member, unit: str | None
) -> UnitFactor | None:
    """Return the conversion from this revision's unit to an earlier one, if there is any."""
    unit = unit or ""
    stated_factor = _read_stated_factor(scope, node)
    past_units = scope.history.units.setdefault(member, [])
    if not past_units or past_units[-1].unit != unit:
        past_units.append(PastUnit(unit, _convert_to_earliest(unit, past_units, stated_factor)))
    conversion = past_units[-1].conversion
    changes_nothing = conversion == UnitFactor(unit)
    return None if changes_nothing else conversion


def _read_stated_factor(scope: Scope, node: Node) -> Fraction | None:
    """Read `unit_factor`: what a value in the previous unit is multiplied by, to be in this one."""
    factor = scope.get(node, "unit_factor")
    if factor is None:
        return None
    unit_changes = "unit" in node.value and node.value["unit"].is_mapping
    if factor.value == 0 or not unit_changes:
        scope.problems.add(factor, '"unit_factor" must not be 0, and needs a "unit" that changes')
        return None
    return _as_written(factor.value)


def _convert_to_earliest(
    unit: str, past_units: list[PastUnit], stated_factor: Fraction | None
) -> UnitFactor:
    for past in reversed(past_units):
        if to_past := _find_step_back(unit, past.unit, stated_factor):
            return _chain(to_past, past.conversion)
    return UnitFactor(unit)


def _find_step_back(
    unit: str, past_unit: str, stated_factor: Fraction | None
) -> ExactConversion | None:
    if stated_factor:
        return ExactConversion(factor=1 / stated_factor)
    if not unit or not past_unit:
        return UNCHANGED  # to state a unit where there was none, or the reverse, changes no value
    return derive_conversion(unit, past_unit)


def _chain(first: ExactConversion, second: UnitFactor) -> UnitFactor:
    """Return the conversion that does what two do in turn."""
    factor = _as_written(second.factor)
    offset = _as_written(second.offset)
    both = ExactConversion(first.factor * factor, first.offset * factor + offset)
    return both.as_unit_factor(second.unit)


def _as_written(number: float) -> Fraction:
    """Take 0.001 for one thousandth, and not for the binary number that is nearest to that."""
    return Fraction(str(number))
