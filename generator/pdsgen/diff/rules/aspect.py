"""What a rule of the diff is made of, and the ways in which it can show a value."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ...runtime.layout import Pairs
from ...spec.effects import Effects


def show_plainly(value: Any) -> str:
    if value is None:
        return "none"
    if isinstance(value, tuple):
        return ", ".join(show_plainly(member) for member in value) or "none"
    return str(value) or "none"


def show_yes_or_no(value: bool) -> str:
    return "yes" if value else "no"


def show_pairs(pairs: Pairs) -> str:
    return ", ".join(f"{name} = {value}" for name, value in pairs) or "none"


@dataclass(frozen=True)
class Aspect:
    """One thing that can change in a column, a table, a keyword or the product."""

    field: str
    """The field of the layout's class that it is about."""
    title: str
    """What a report calls it."""
    effects: Effects | Callable[[Any, Any], Effects]
    """What a change does, or a function that judges this from the old and the new thing.

    A change with no effects is left out of the report.
    """
    show: Callable[[Any], str] | None = show_plainly
    """It is None where the values are too long to show."""
    get: Callable[[Any], Any] | None = None
    """This gets the value to compare, where that is not simply the field."""
    remark: Callable[[Any, Any], str] | None = None
    """This makes the words that follow the values, from the old and the new thing."""

    def has_changed(self, old: object, new: object) -> bool:
        return bool(self._get_value(old) != self._get_value(new))

    def judge_change(self, old: object, new: object) -> Effects:
        if callable(self.effects):
            return self.effects(old, new)
        return self.effects

    def describe_change(self, old: object, new: object) -> str:
        """Return words such as "width: 8 → 9", or "description changed"."""
        if self.show is None:
            return f"{self.title} changed"
        before = self.show(self._get_value(old))
        after = self.show(self._get_value(new))
        remark = self.remark(old, new) if self.remark else ""
        return f"{self.title}: {before} → {after}{remark}"

    def _get_value(self, thing: object) -> Any:
        if self.get:
            return self.get(thing)
        return getattr(thing, self.field)
