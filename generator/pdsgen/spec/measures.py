"""Lists the changes of a column's or keyword's unit and scaling, later ones included.

What a key says of one change can depend on the others. A plain `carry_over` is clear only if there
is no second change, and counts that are scaled in one revision may get their unit in the next.
"""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise, takewhile

from ..runtime.base import frozen
from .history import Measure
from .model import Member
from .nodes import Node
from .scope import Scope
from .units import UNCHANGED, derive_conversion


@frozen
class MeasureChange:
    """A revision gives a column or keyword another unit or scaling."""

    revision: str
    previous_revision: str
    old: Measure
    new: Measure
    is_of_calibration: bool
    """Whether a scaling comes or goes here, between bare counts and values that have a unit."""

    @property
    def changes_unit(self) -> bool:
        return self.old.unit != self.new.unit

    @property
    def has_both_units(self) -> bool:
        return bool(self.old.unit and self.new.unit)

    @property
    def keeps_numbers_and_values(self) -> bool:
        """Whether a unit is only stated, dropped or respelled, so that both carry over."""
        if (self.old.scale, self.old.offset) != (self.new.scale, self.new.offset):
            return False
        if not self.has_both_units:
            return True
        return derive_conversion(self.old.unit, self.new.unit) == UNCHANGED


def read_column_measure(scope: Scope, node: Node) -> Measure:
    unit = scope.get_prose(node, "unit")
    return Measure(
        unit="" if unit.upper() == "N/A" else unit,
        scale=scope.get_value(node, "scale") or 1,
        offset=scope.get_value(node, "offset", default=0),
    )


def read_keyword_measure(scope: Scope, node: Node) -> Measure:
    return Measure(scope.get_prose(node, "unit"))


def list_changes(
    scope: Scope, node: Node, member: Member, read_measure: Callable[[Scope, Node], Measure]
) -> list[MeasureChange]:
    """List the changes in all the revisions that have this node, oldest first."""
    measures = scope.history.measures.setdefault(member, {})
    if scope.revision not in measures:
        for revision in scope.revisions[scope.index :]:
            later_scope = replace(scope, revision=revision)
            if later_scope.includes(node):
                measures[revision] = read_measure(later_scope, node)

    all_measures = list(measures.values())
    changes = []
    for count_before, (previous, revision) in enumerate(pairwise(measures), start=1):
        old, new = measures[previous], measures[revision]
        if old != new and replace(scope, revision=revision).includes(node):
            before, after = all_measures[:count_before], all_measures[count_before:]
            is_of_calibration = _gains_or_loses_calibration(before, after)
            changes.append(MeasureChange(revision, previous, old, new, is_of_calibration))
    return changes


def find_current_change(scope: Scope, changes: list[MeasureChange]) -> MeasureChange | None:
    return next((change for change in changes if change.revision == scope.revision), None)


def _gains_or_loses_calibration(before: list[Measure], after: list[Measure]) -> bool:
    """Say whether a scaling comes or goes between two spans, and a unit does too, at any step."""
    backwards = before[::-1]
    if after[0].is_scaled:
        return _leads_to_bare_counts(backwards) and _leads_to_calibration(after)
    return _leads_to_calibration(backwards) and _leads_to_bare_counts(after)


def _leads_to_bare_counts(measures: list[Measure]) -> bool:
    unscaled = takewhile(lambda measure: not measure.is_scaled, measures)
    return any(not measure.unit for measure in unscaled)


def _leads_to_calibration(measures: list[Measure]) -> bool:
    scaled = takewhile(lambda measure: measure.is_scaled, measures)
    return any(measure.unit for measure in scaled)
