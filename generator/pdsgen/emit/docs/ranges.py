"""The range of a column or keyword, and whether it comes from the format description."""

from dataclasses import dataclass
from typing import TypeVar

from ...runtime.label import describe_range
from ...runtime.layout import Column, Keyword
from ...spec.model import Member, Spec
from ..history import History
from .phases import Phases, list_phases_to_tell

Ranged = TypeVar("Ranged", Keyword, Column)


@dataclass
class ValueRange:
    bounds: str
    """The bounds in words, such as "0 to 360" or "at least 0"."""
    is_physical: bool
    """Whether the range follows from physics, because the format description gives none."""


def trace_range(spec: Spec, owner: str, history: History[Ranged]) -> Phases[ValueRange | None]:
    """Follow the range of a member of `owner`, which is a table's name or a section."""
    ranges: dict[str, ValueRange | None] = {}
    for revision_id, version in history.versions.items():
        if version.range:
            is_physical = Member(owner, version.name) in spec.revision(revision_id).physical_ranges
            ranges[revision_id] = ValueRange(describe_range(version.range), is_physical)
        else:
            ranges[revision_id] = None
    return list_phases_to_tell(history, ranges)


def has_physical_ranges(spec: Spec, owner: str) -> bool:
    """Say whether a table or a section has a physical range in any revision."""
    for revision in spec.revisions:
        if any(member.owner == owner for member in revision.physical_ranges):
            return True
    return False
