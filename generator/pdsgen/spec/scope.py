"""A spec seen from one revision: which things exist in it, and which value each has."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from ..runtime.layout import Range
from .identifiers import objection, snake_case
from .nodes import Node
from .problems import Problems, suggestion


@dataclass
class Attributes:
    """The Python names given so far, across revisions, so that no two things share one."""

    owners: dict[tuple[str, str], tuple[str, str, int]] = field(default_factory=dict)
    given: dict[tuple[str, str], str] = field(default_factory=dict)


@dataclass
class Scope:
    revision: str
    revisions: list[str]
    problems: Problems
    attributes: Attributes
    own_ranges: set[tuple[str, str]] = field(default_factory=set)
    examples: dict[tuple[str, str], Any] = field(default_factory=dict)
    """By section and attribute."""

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

    def attribute(self, node: Node, at: Node, owner: str, kind: str, name: str, type: str) -> str:
        """The Python name of a column, keyword or table, whose type must never change."""
        given = node.get("attribute")
        attribute, at = (given.text, given) if given else (snake_case(name), at)
        advice = 'give it another "attribute"'
        first = self.attributes.owners.setdefault((owner, attribute), (name, type, at.line))
        if cause := objection(attribute, kind):
            self.problems.add(at, f'{name} would be "{attribute}", which {cause}; {advice}')
        elif first[0] != name:
            other = f"{first[0]} on line {first[2]}"
            self.problems.add(at, f'{name} and {other} would both be "{attribute}"; {advice}')
        elif first[1] != type:
            self.problems.add(at, f"{name} changes from {first[1]} to {type}; give it a new name")
        elif self.attributes.given.setdefault((owner, name), attribute) != attribute:
            self.problems.add(at, f"{name} has another attribute in an earlier revision")
        return attribute

    def unknown(self, at: Node, kind: str, name: str, known: list[str]) -> None:
        self.problems.add(at, f'unknown {kind} "{name}"{suggestion(name, known)}')
