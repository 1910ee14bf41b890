"""The factor from one unit to another, by the Pint library."""

import math
from fractions import Fraction
from functools import cache
from typing import Any

from ..runtime.layout import NO_CHANGE, UnitFactor, is_same_unit, parse_unit


@cache
def _registry() -> Any:
    import pint  # it is slow to load, and most specs never change a unit

    return pint.UnitRegistry(non_int_type=Fraction)


@cache
def derive_factor(old: str, new: str) -> tuple[Fraction, Fraction] | None:
    """What to multiply a value by and then add, or None if that is not known for sure."""
    if old == new:
        return NO_CHANGE
    parsed = [parse_unit(unit) for unit in (old, new)]
    if parsed[0] and parsed[1] and parsed[0] != parsed[1]:
        source, target = (" * ".join(f"{word} ** {n}" for word, n in each or ()) for each in parsed)
        return _by_pint(source.removesuffix(" ** 1"), target.removesuffix(" ** 1"))
    return NO_CHANGE if is_same_unit(old, new) or (parsed[0] and parsed[1]) else None


def _by_pint(source: str, target: str) -> tuple[Fraction, Fraction] | None:
    registry = _registry()
    try:
        # Pint takes an angle or a count for a plain number, and would make percent of degrees.
        if registry.get_root_units(source)[1] != registry.get_root_units(target)[1]:
            return None
        zero, one, two = (
            registry.Quantity(Fraction(number), source).to(target).magnitude for number in range(3)
        )
    except (AttributeError, TypeError, ValueError, ArithmeticError):  # the bases of Pint's errors
        return None
    is_linear = math.isclose(two - one, one - zero)  # decibels are not
    return (Fraction(one - zero), Fraction(zero)) if is_linear else None


def as_factor(unit: str, factor: Fraction, offset: Fraction) -> UnitFactor:
    numbers = (
        int(n) if n.denominator == 1 and abs(n) < 10**15 else float(n) for n in (factor, offset)
    )
    return UnitFactor(unit, *numbers)
