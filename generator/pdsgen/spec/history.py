"""What the revisions resolved so far have settled, which later ones must keep to."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..runtime.layout import Column, Keyword
from .model import Member
from .nodes import Node
from .units import UNCHANGED, ExactConversion


class Claim(NamedTuple):
    """The column, keyword or table that first took a Python name."""

    first_name: str
    value_type: str
    line: int


class Measure(NamedTuple):
    """What a stored number stands for. A keyword has no scaling."""

    unit: str
    """It is empty if there is none."""
    scale: float = 1
    offset: float = 0

    @property
    def is_scaled(self) -> bool:
        return self.scale != 1 or self.offset != 0


class PastUnit(NamedTuple):
    measure: Measure
    earliest_unit: str
    """The earliest unit that this one can be converted to."""
    to_earliest: ExactConversion = UNCHANGED
    undecided_in: str | None = None
    """The revision that no value can be converted across, as in `UnitFactor`."""


class PastExample(NamedTuple):
    value: Any
    keyword: Keyword
    """The keyword as it was when the example was given. It may since have changed its unit."""


@dataclass
class History:
    claims: dict[Member, Claim] = field(default_factory=dict)
    """For each attribute, the column, keyword or table that first took it."""
    attributes: dict[Member, str] = field(default_factory=dict)
    """For each name of a column, keyword or table, the attribute that it was first given."""
    measures: dict[Member, dict[str, Measure]] = field(default_factory=dict)
    """For each attribute, its unit and scaling by revision, as far ahead as its node reaches."""
    units: dict[Member, list[PastUnit]] = field(default_factory=dict)
    """For each attribute, the units that its column or keyword has had, oldest first."""
    followed_changes: set[tuple[Member, str]] = field(default_factory=set)
    """The attributes and revisions whose change is already in `units`."""
    columns: dict[Member, Column] = field(default_factory=dict)
    """For each attribute, its column in the latest revision so far that has it."""
    examples: dict[Member, PastExample] = field(default_factory=dict)
    """By attribute, the latest example of a keyword."""
    _first_values: dict[tuple[Member, Node], Any] = field(default_factory=dict)

    def is_as_at_first(self, member: Member, node: Node, value: Any) -> bool:
        """Say whether a value is what it was in the first revision in which a node applied.

        An erratum corrects one value. Once a revision changes that value, the erratum has ended.
        """
        first_value = self._first_values.setdefault((member, node), value)
        return bool(first_value == value)
