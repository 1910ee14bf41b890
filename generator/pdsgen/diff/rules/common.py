"""The rules that columns have in common with keywords or with tables."""

from ...runtime.label import PLACE_KEYWORDS, describe_range
from ...runtime.layout import Column, Keyword, Range, TableLayout, UnitFactor, find_conversion
from ...spec.effects import API, PROSE, READ, SAFE, VALIDATE, WRITE, Effects
from ...spec.units import derive_conversion
from .aspect import Aspect, show_pairs

_KEYWORDS_THAT_DECIDE_VALUES = {*PLACE_KEYWORDS, "SCALING_FACTOR", "OFFSET"}
"""A read refuses a label that is wrong in one of these, unless that is a known erratum."""


def lowers_limit(old: float | None, new: float | None) -> bool:
    """Say whether an upper limit allows less than it did. None is no limit."""
    if new is None:
        return False
    return old is None or new < old


def _raises_limit(old: float | None, new: float | None) -> bool:
    """Say whether a lower limit allows less than it did. None is no limit."""
    if new is None:
        return False
    return old is None or new > old


def _judge_range(old: Column | Keyword, new: Column | Keyword) -> Effects:
    old_low, old_high = old.range or (None, None)
    new_low, new_high = new.range or (None, None)
    if _raises_limit(old_low, new_low) or lowers_limit(old_high, new_high):
        return (VALIDATE,)
    return (SAFE,)


def _show_range(bounds: Range | None) -> str:
    return describe_range(bounds) if bounds else "none"


def _judge_erratum(old: Column | TableLayout, new: Column | TableLayout) -> Effects:
    dropped_errata = set(old.label_says) - set(new.label_says)
    if not dropped_errata:
        return (WRITE,)
    if any(keyword in _KEYWORDS_THAT_DECIDE_VALUES for keyword, _ in dropped_errata):
        return (READ,)
    return (VALIDATE,)


def _describe_conversion(old: Column | Keyword, new: Column | Keyword) -> str:
    """Say how `convert` gets from the old unit to the new, as the end of a sentence."""
    if not old.unit or not new.unit:
        return ""
    # Neither has a factor if they are of two specs, or if none is known.
    has_factor = old.conversion is not None or new.conversion is not None
    conversion = find_conversion(old, new) if has_factor else derive_conversion(old.unit, new.unit)
    if conversion is None:
        return ", with no known factor, so convert refuses"

    words = f", by a factor of {float(conversion.factor):.12g}"
    if conversion.offset:
        words += f" and then {float(conversion.offset):+.12g}"
    return words


def _judge_unit_factor(old: Column | Keyword, new: Column | Keyword) -> Effects:
    if old.unit != new.unit:
        return ()  # The unit is the change, and the factor only follows from it.
    return (API,)


def _show_unit_factor(conversion: UnitFactor | None) -> str:
    if conversion is None:
        return "none"
    if conversion.undecided_in:
        return f'unknown, for want of "carry_over" in revision {conversion.undecided_in}'
    words = f"{conversion.factor:.12g} {conversion.unit}".rstrip()
    if conversion.offset:
        words += f" and then {conversion.offset:+.12g}"
    return words


ATTRIBUTE = Aspect("attribute", "Python name", (API,))
DESCRIPTION = Aspect("description", "description", (PROSE,), show=None)
ERRATUM = Aspect("label_says", "erratum", _judge_erratum, show=show_pairs)
RANGE = Aspect("range", "range", _judge_range, show=_show_range)
UNIT = Aspect("unit", "unit", (VALIDATE, API), remark=_describe_conversion)
UNIT_FACTOR = Aspect("conversion", "unit factor", _judge_unit_factor, show=_show_unit_factor)
