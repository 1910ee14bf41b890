"""What the revisions resolved so far have settled, which later ones must keep to."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..runtime.layout import Keyword, UnitFactor
from .model import Member
from .nodes import Node


class Claim(NamedTuple):
    """The column, keyword or table that first took a Python name."""

    first_name: str
    value_type: str
    line: int


class PastUnit(NamedTuple):
    unit: str
    conversion: UnitFactor
    """Converts to the earliest unit that this one can be converted to."""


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
    units: dict[Member, list[PastUnit]] = field(default_factory=dict)
    """For each attribute, the units that its column or keyword has had, oldest first."""
    examples: dict[Member, PastExample] = field(default_factory=dict)
    """By attribute, the latest example of a keyword."""
    _first_values: dict[tuple[Member, Node], Any] = field(default_factory=dict)

    def is_as_at_first(self, member: Member, node: Node, value: Any) -> bool:
        """Say whether a value is what it was in the first revision in which a node applied.

        An erratum corrects one value. Once a revision changes that value, the erratum has ended.
        """
        first_value = self._first_values.setdefault((member, node), value)
        return bool(first_value == value)
