"""What can be foretold of one table, column or keyword."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from ...spec.model import Member


@dataclass(frozen=True)
class Outcome:
    about: str
    """It is "programs" or "convert"."""
    name: str
    """What the JSON report calls it."""
    words: str


PROGRAMS_FAIL = Outcome("programs", "fail", "programs that make products must change")
PROGRAMS_MAY_FAIL = Outcome("programs", "may_fail", "programs that make products may fail")
PROGRAMS_MAY_WARN = Outcome("programs", "may_warn", "programs may make invalid products")
PROGRAMS_MEAN_OTHERWISE = Outcome(
    "programs", "change_meaning", "programs still run, but their products mean something else"
)
CONVERT_REFUSES = Outcome("convert", "refuses", "convert refuses")
CONVERT_NEEDS_VALUES = Outcome("convert", "needs_values", "convert must be given values")
CONVERT_MAY_REFUSE = Outcome("convert", "may_refuse", "convert refuses some products")


@dataclass(frozen=True)
class Forecast:
    subject: Member
    """What it is about, by its latest name."""
    outcome: Outcome
    reason: str
    """Why that is. If only some values are at fault, it speaks of one of them."""

    @property
    def is_about_programs(self) -> bool:
        return self.outcome.about == "programs"


def list_refusals(attempt: Callable[[Any], object], values: Iterable[Any]) -> list[str]:
    """Make an attempt with each value, and list the runtime's reason for each that it refuses."""
    reasons = []
    for value in values:
        try:
            attempt(value)
        except ValueError as error:
            reasons.append(str(error))
    return reasons
