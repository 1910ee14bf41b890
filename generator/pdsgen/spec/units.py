"""Works out the conversion from one unit to another, with the Pint library."""

import math
from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from ..runtime.layout import UnitFactor, is_same_unit, parse_unit

_LARGEST_PLAIN_INTEGER = 10**15 - 1  # a larger factor reads better with an exponent


class ExactConversion(NamedTuple):
    """A value in one unit, times the factor and plus the offset, is the value in the other."""

    factor: Fraction = Fraction(1)
    offset: Fraction = Fraction(0)

    def invert(self) -> "ExactConversion":
        return ExactConversion(1 / self.factor, -self.offset / self.factor)

    def chain(self, second: "ExactConversion") -> "ExactConversion":
        """Return the conversion that does this one and then the second."""
        offset = self.offset * second.factor + second.offset
        return ExactConversion(self.factor * second.factor, offset)

    def as_unit_factor(self, unit: str) -> UnitFactor:
        """Round it to the numbers that a layout holds. `unit` is the one that it converts to."""
        return UnitFactor(unit, _as_plain_number(self.factor), _as_plain_number(self.offset))


UNCHANGED = ExactConversion()


def as_written(number: float) -> Fraction:
    """Take 0.001 for one thousandth, and not for the binary number that is nearest to that."""
    return Fraction(str(number))


@cache
def derive_conversion(source: str, target: str) -> ExactConversion | None:
    """Return the conversion between two units, or None if it is not known for sure."""
    if source == target:
        return UNCHANGED
    source_powers = parse_unit(source)
    target_powers = parse_unit(target)
    if not source_powers or not target_powers:
        return UNCHANGED if is_same_unit(source, target) else None
    if source_powers == target_powers:
        return UNCHANGED
    return _ask_pint(_spell_for_pint(source_powers), _spell_for_pint(target_powers))


def _spell_for_pint(powers: Iterable[tuple[str, Any]]) -> str:
    product = " * ".join(f"{word} ** {power}" for word, power in powers)
    return product.removesuffix(" ** 1")  # a unit with an offset, such as degC, must stand bare


@cache
def _load_pint() -> Any:
    import pint  # it is slow to load, and most specs never change a unit

    return pint.UnitRegistry(non_int_type=Fraction)


def _ask_pint(source: str, target: str) -> ExactConversion | None:
    registry = _load_pint()

    def convert(number: int) -> Any:
        return registry.Quantity(Fraction(number), source).to(target).magnitude

    try:
        # Pint takes an angle or a count for a plain number, and would make percent of degrees.
        _, source_root = registry.get_root_units(source)
        _, target_root = registry.get_root_units(target)
        if source_root != target_root:
            return None
        offset = convert(0)
        factor = convert(1) - offset
        next_step = convert(2) - convert(1)
    except (AttributeError, TypeError, ValueError, ArithmeticError):  # the bases of Pint's errors
        return None
    if not math.isclose(next_step, factor):  # it is not linear, as decibels are not
        return None
    return ExactConversion(Fraction(factor), Fraction(offset))


def _as_plain_number(number: Fraction) -> float:
    if number.denominator == 1 and abs(number) <= _LARGEST_PLAIN_INTEGER:
        return int(number)
    return float(number)
