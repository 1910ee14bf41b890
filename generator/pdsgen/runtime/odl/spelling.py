"""Spells Python values as a label does. `values.py` does the reverse."""

import math
from datetime import date
from typing import Any

import numpy as np

from ..base import times
from .values import Quantity


def spell_value(value: Any) -> str:
    """Write a value as a label does. Raises ValueError if no label can hold it."""
    if isinstance(value, Quantity):
        return _spell_quantity(value)
    if isinstance(value, str):
        if not can_be_quoted(value):
            raise ValueError("label text must be printable ASCII, without quotation marks")
        return f'"{value}"'
    if isinstance(value, int | np.integer) and not isinstance(value, bool):
        return str(value)
    if isinstance(value, float | np.floating) and math.isfinite(value):
        return _spell_real(float(value))
    if isinstance(value, date | np.datetime64):
        time = times.coerce(value)
        if not np.isnat(time):
            return times.to_iso(time)
    if isinstance(value, tuple | list):
        members = [spell_value(member) for member in value]
        return "(" + ", ".join(members) + ")"
    if isinstance(value, set | frozenset):
        members = sorted(spell_value(member) for member in value)
        return "{" + ", ".join(members) + "}"
    raise ValueError(f"a label cannot hold {value!r}")


def can_be_quoted(text: str) -> bool:
    """Say whether text can stand between quotation marks just as it is."""
    return text.isascii() and text.isprintable() and '"' not in text


def _spell_quantity(quantity: Quantity) -> str:
    unit = quantity.unit
    is_printable_ascii = unit.isascii() and unit.isprintable()
    if not unit or not is_printable_ascii or "<" in unit or ">" in unit:
        raise ValueError(f"the unit {unit!r} cannot stand between angle brackets")
    return f"{spell_value(quantity.value)} <{unit}>"


def _spell_real(real: float) -> str:
    """Spell a real with the fewest digits that read back the same, and always with a point."""
    mantissa, _, exponent = repr(real).partition("e")
    if "." not in mantissa:
        mantissa += ".0"
    return f"{mantissa}E{exponent}" if exponent else mantissa
