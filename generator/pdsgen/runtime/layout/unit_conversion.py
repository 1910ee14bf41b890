"""Finds the factor between the units that two revisions give one column or keyword."""

from fractions import Fraction
from typing import NamedTuple

from ..base import Array
from .columns import Column, UnitFactor
from .keywords import Keyword
from .units import is_same_unit

_LARGEST_SIMPLE_DENOMINATOR = 10**6
"""So simple a fraction hardly matches all the digits of a float by chance."""


class UnitConversion(NamedTuple):
    """A value times `factor`, plus `offset`, is the same quantity in the new unit."""

    factor: Fraction
    offset: Fraction

    def apply_exactly(self, value: Fraction | int) -> Fraction:
        return value * self.factor + self.offset

    def apply_to_reals(self, values: Array) -> Array:
        """Convert an array, with a single rounding where the factor allows."""
        if self.factor.numerator == 1:
            # A float holds 1000 exactly, but not 0.001.
            scaled = values / float(1 / self.factor)
        else:
            scaled = values * float(self.factor)
        return scaled + float(self.offset) if self.offset else scaled


NO_CHANGE = UnitConversion(factor=Fraction(1), offset=Fraction(0))


def find_conversion(old: Column | Keyword, new: Column | Keyword) -> UnitConversion | None:
    """Find what takes a value from one revision's unit to another's, if that is known.

    Each revision says how to reach the unit of an earlier one, so the way leads through that unit.
    From km (1000 m) to cm (0.01 m), the factor is 1000 / 0.01.
    """
    if old.conversion is None and new.conversion is None:
        if not old.unit or not new.unit:
            return NO_CHANGE
        if old.unit == new.unit or is_same_unit(old.unit, new.unit):
            return NO_CHANGE
        return None
    source = _relate_to_earlier_unit(old)
    target = _relate_to_earlier_unit(new)
    if source.unit != target.unit or source.undecided_in != target.undecided_in:
        return None
    divisor = _to_fraction(target.factor)
    return UnitConversion(
        factor=_to_fraction(source.factor) / divisor,
        offset=(_to_fraction(source.offset) - _to_fraction(target.offset)) / divisor,
    )


def require_conversion(old: Column | Keyword, new: Column | Keyword) -> UnitConversion:
    """Find the conversion as `find_conversion` does. Raises ValueError if none is known."""
    conversion = find_conversion(old, new)
    if conversion is None:
        raise ValueError(_explain_refusal(old, new))
    return conversion


def _explain_refusal(old: Column | Keyword, new: Column | Keyword) -> str:
    source = _relate_to_earlier_unit(old)
    target = _relate_to_earlier_unit(new)
    if source.undecided_in != target.undecided_in:
        revisions = sorted(filter(None, [source.undecided_in, target.undecided_in]))
        return (
            f"{old.name} gains or loses a calibration in revision {' and '.join(revisions)}, and "
            "it is not known whether its stored numbers carry over or its values; say so in the "
            f'spec, as "carry_over: {{{revisions[0]}: stored_numbers}}" or '
            f'"carry_over: {{{revisions[0]}: values}}"'
        )
    message = (
        f"{old.name} cannot be converted from {old.unit or 'no unit'} to {new.unit or 'no unit'}, "
        'as no factor is known; state one in the spec, as "unit_factor"'
    )
    if isinstance(old, Column) and isinstance(new, Column) and old.is_scaled != new.is_scaled:
        message += ', or say "carry_over: stored_numbers" if only the calibration differs'
    return message


def _relate_to_earlier_unit(quantity: Column | Keyword) -> UnitFactor:
    if quantity.conversion is None:
        return UnitFactor(quantity.unit or "")  # it still has the earlier unit
    return quantity.conversion


def _to_fraction(number: float) -> Fraction:
    """Take 0.001 for a thousandth exactly, and 0.3333333333333333 for a third."""
    as_spelled = Fraction(repr(number))
    simple = as_spelled.limit_denominator(_LARGEST_SIMPLE_DENOMINATOR)
    return simple if float(simple) == number else as_spelled
