"""A spec seen from one revision: which things exist in it, and which value each has."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from ..runtime.layout import NO_CHANGE, Keyword, Range, UnitFactor
from .identifiers import objection, snake_case
from .nodes import Node
from .problems import Problems, suggestion
from .units import as_factor, derive_factor


@dataclass
class Memory:
    """What the revisions so far have settled, which later ones must keep to."""

    owners: dict[tuple[str, str], tuple[str, str, int]] = field(default_factory=dict)
    """The first name, the type and the line of whatever has each attribute."""
    given: dict[tuple[str, str], str] = field(default_factory=dict)
    """The attribute of each name."""
    units: dict[tuple[str, str], list[tuple[str, UnitFactor]]] = field(default_factory=dict)
    """Each unit that an attribute has had, with its factor to the first that it is akin to."""
    examples: dict[tuple[str, str], tuple[Keyword, Any]] = field(default_factory=dict)
    """The latest example of each keyword, with the form of the keyword that it was given for."""
    corrected: dict[tuple[object, ...], Any] = field(default_factory=dict)
    """The fact that each erratum corrected, in the revision where it began."""


@dataclass
class Scope:
    revision: str
    revisions: list[str]
    problems: Problems
    memory: Memory
    own_ranges: set[tuple[str, str]] = field(default_factory=set)
    examples: dict[tuple[str, str], Any] = field(default_factory=dict)
    """By section and attribute."""
    reasons: dict[tuple[str, str], str] = field(default_factory=dict)
    """Of each erratum, by section or table and by attribute. A table's own has no attribute."""

    def index(self, node: Node) -> int | None:
        if node.text in self.revisions:
            return self.revisions.index(node.text)
        self.problems.add(
            node, f'unknown revision "{node.text}"; there are {", ".join(self.revisions)}'
        )
        return None

    def has(self, node: Node) -> bool:
        """Whether a thing with `since` and `until` exists in this revision."""
        since, until = (
            self.index(each) if each else None for each in map(node.get, ("since", "until"))
        )
        if since is not None and until is not None and until < since:
            self.problems.add(node.value["until"], '"until" comes before "since"')
        here = self.revisions.index(self.revision)
        return (since or 0) <= here and (until is None or here <= until)

    def get(self, node: Node, key: str) -> Node | None:
        """The value of a key, which a map from revisions to values gives as of this one."""
        child = node.get(key)
        if child is None or not isinstance(child.value, dict):
            return child
        here = self.revisions.index(self.revision)
        steps = ((self.index(child.keys[name]), name) for name in child.value)
        past = [(index, name) for index, name in steps if index is not None and index <= here]
        return child.get(max(past)[1]) if past else None

    def mapping(self, node: Node, key: str) -> Node | None:
        """As `get`, for a key whose plain value is a mapping too."""
        child = node.get(key)
        steps = child.value.values() if child and isinstance(child.value, dict) else ()
        is_history = steps and all(isinstance(each.value, dict | None) for each in steps)
        return self.get(node, key) if is_history else child

    def pairs(self, node: Node, key: str) -> list[tuple[Node, Node]]:
        """The keys and valid values of the mapping that a key has in this revision."""
        found = self.mapping(node, key)
        return Node(0, 0, {key: found}).items(key) if found else []

    def names(self, node: Node) -> list[str]:
        """All that a column or keyword is ever called under "name", oldest first."""
        if not (steps := node.items("name")):
            return [" ".join(node.word("name").split())]
        steps.sort(key=lambda step: self.index(step[0]) or 0)
        return [" ".join(name.text.split()) for _, name in steps if name.value is not None]

    def need(self, node: Node, key: str) -> Node | None:
        found = self.get(node, key)
        history = node.get(key)
        if (
            found is None
            and history
            and not history.is_damaged
            and set(history.value) <= set(self.revisions)
        ):
            self.problems.add(history, f'"{key}" has no value in revision {self.revision}')
        return found

    def value(self, node: Node, key: str, default: Any = None) -> Any:
        found = self.get(node, key)
        return found.value if found else default

    def count(self, node: Node, key: str) -> int | None:
        value = self.value(node, key)
        return None if value is None else int(value)

    def text(self, node: Node, key: str) -> str:
        found = self.get(node, key)
        return found.text.strip() if found else ""

    def prose(self, node: Node, key: str) -> str:
        return " ".join(self.text(node, key).split())

    def members(self, node: Node, key: str) -> list[Node]:
        found = self.get(node, key)
        return found.as_list() if found else []

    def range(self, node: Node, owner: str, name: str, is_number: bool) -> Range | None:
        given, own = self.get(node, "range"), self.get(node, "physical_range")
        found = given or own
        if found is None or found.is_damaged:
            return None
        low, high = found.plain()
        if given and own:
            self.problems.add(own, f'{name} has both "range" and "physical_range"; keep one')
        elif not is_number:
            self.problems.add(found, f"{name} is not a number, so it can have no range")
        elif (low is None and high is None) or (None not in (low, high) and low > high):
            self.problems.add(found, f"the range of {name} must go from lowest to highest")
        else:
            if own:
                self.own_ranges.add((owner, name))
            return low, high
        return None

    def attribute(
        self,
        node: Node,
        at: Node,
        owner: str,
        kind: str,
        name: str,
        type: str,
        first_name: str = "",
    ) -> str:
        """The Python name of a column, keyword or table, whose type must never change."""
        given, first_name = node.get("attribute"), first_name or name
        attribute, at = (given.text, given) if given else (snake_case(first_name), at)
        advice = 'give it another "attribute"'
        first = self.memory.owners.setdefault((owner, attribute), (first_name, type, at.line))
        if cause := objection(attribute, kind):
            self.problems.add(at, f'{name} would be "{attribute}", which {cause}; {advice}')
        elif first[0] != first_name:
            other = f"{first[0]} on line {first[2]}"
            self.problems.add(at, f'{name} and {other} would both be "{attribute}"; {advice}')
        elif first[1] != type and {first[1], type} != {"integer", "real"}:
            self.problems.add(at, f"{name} changes from {first[1]} to {type}; give it a new name")
        elif self.memory.given.setdefault((owner, name), attribute) != attribute:
            self.problems.add(
                at, f"{name} is the name of another {kind}, in this or another revision"
            )
        return attribute

    def conversion(
        self, node: Node, owner: str, attribute: str, unit: str | None
    ) -> UnitFactor | None:
        """The factor from this revision's unit to an earlier one, if there is such a one."""
        unit, history = unit or "", self.memory.units.setdefault((owner, attribute), [])
        at = self.get(node, "unit_factor")
        if at and not (at.value and isinstance(node.value.get("unit", at).value, dict)):
            self.problems.add(at, '"unit_factor" must not be 0, and needs a "unit" that changes')
            at = None
        if not history or history[-1][0] != unit:
            history.append((unit, _akin(unit, history, Fraction(str(at.value)) if at else None)))
        return None if history[-1][1] == UnitFactor(unit) else history[-1][1]

    def erratum(self, node: Node, owner: str, attribute: str) -> Node | None:
        found = self.mapping(node, "erratum")
        if found is None or not self.has(found):
            return None
        self.reasons[owner, attribute] = self.prose(found, "reason")
        return found

    def still_holds(self, said: Node, subject: tuple[str, ...], fact: Any) -> bool:
        """Whether the fact that an erratum corrects is as it was when the erratum began."""
        return bool(self.memory.corrected.setdefault((*subject, id(said)), fact) == fact)

    def unknown(self, at: Node, kind: str, name: str, known: list[str]) -> None:
        self.problems.add(at, f'unknown {kind} "{name}"{suggestion(name, known)}')


def _akin(unit: str, history: list[tuple[str, UnitFactor]], stated: Fraction | None) -> UnitFactor:
    for earlier, to_first in reversed(history):
        # To state a unit where there was none, or the reverse, changes no value.
        derived = derive_factor(unit, earlier) if unit and earlier and not stated else NO_CHANGE
        if found := (1 / stated, Fraction(0)) if stated else derived:
            factor, offset = (Fraction(repr(each)) for each in (to_first.factor, to_first.offset))
            return as_factor(to_first.unit, found[0] * factor, found[1] * factor + offset)
    return UnitFactor(unit)
