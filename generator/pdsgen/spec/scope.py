"""A spec seen from one revision: which things exist in it, their values, and references to them."""

import re
from dataclasses import dataclass, field
from typing import Any

from ..runtime.base import times
from ..runtime.label import RELATIONS, TYPE_NAMES
from ..runtime.layout import Column, Keyword, Range, Relation, TableLayout
from ..runtime.odl import number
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


@dataclass
class Targets:
    """What a relation may refer to in one revision."""

    scope: Scope
    tables: dict[str, TableLayout]
    declared: dict[str, list[str]]
    """The columns of each table in any revision, valid or not."""
    label: dict[str, Keyword] = field(default_factory=dict)
    declared_label: list[str] = field(default_factory=list)

    def _absent(self, at: Node, kind: str, name: str, declared: list[str], quiet: bool) -> None:
        if name not in declared:
            self.scope.unknown(at, kind, name, declared)
        elif not quiet and not self.scope.problems.found:
            self.scope.problems.add(at, f"revision {self.scope.revision} has no {kind} {name}")

    def table(self, at: Node, name: str, quiet: bool = False) -> TableLayout | None:
        if name not in self.tables:
            self._absent(at, "table", name, list(self.declared), quiet)
        return self.tables.get(name)

    def column(self, at: Node, quiet: bool = False) -> tuple[TableLayout, Column] | None:
        """Follow COLUMN or TABLE/COLUMN."""
        owner, _, name = at.text.partition("/")
        if owner not in self.declared or not name:
            owner, name = next(iter(self.declared), ""), at.text
        table = self.tables.get(owner)
        if table is None or name not in table.by_name:
            self._absent(at, "column", name, self.declared.get(owner, [name]), quiet)
            return None
        if table.by_name[name].items:
            self.scope.problems.add(at, f"{name} has several items; one cell is needed here")
            return None
        return table, table.by_name[name]

    def keyword(self, at: Node, quiet: bool = False) -> Keyword | None:
        name = at.text.upper()
        if name not in self.label:
            self._absent(at, "keyword", name, self.declared_label, quiet)
        return self.label.get(name)

    def relation(self, node: Node) -> tuple[Relation | None, str | None]:
        """The relation under `equals`, and the type of its value."""
        if not (pairs := node.items("equals")):
            return None, None
        (key, at), *_ = pairs
        if key.text in ("first", "last"):
            found = self.column(at)
            return (
                (Relation(key.text, found[1].name, found[0].name), found[1].kind)
                if found
                else (None, None)
            )
        if key.text == "label":
            source = self.keyword(at)
            if (
                source
                and source.equals
                and (source.equals.kind == "label" or RELATIONS[source.equals.kind].of_files)
            ):
                self.scope.problems.add(
                    at, f"{source.name} is itself derived; name what it derives from"
                )
            return (Relation("label", source.name), source.type) if source else (None, None)
        table = self.table(at, at.text.upper())
        return Relation(key.text, table.name) if table else None, RELATIONS[key.text].type


LABEL_NAME = re.compile(r"\^?[A-Za-z][A-Za-z0-9_:.-]*")
_STRUCTURAL = re.compile(r"END|(BEGIN_|END_)?(OBJECT|GROUP)")


def typed(node: Node, kind: str) -> Any:
    """Raises ValueError, saying what the value is not."""
    if kind == "list":
        return tuple(map(_member, node.as_list()))
    if not isinstance(node.value, list | dict):
        value = number(node.text)
        if kind == "text":
            return node.text
        if kind == "real" and value is not None:
            return float(value)
        if kind == "integer" and value is not None and value == int(value):
            return int(value)
        if kind == "time":
            try:
                return times.coerce(node.text)
            except ValueError:
                pass
    raise ValueError(f"is not {TYPE_NAMES[kind]}")


def _member(node: Node) -> Any:
    if isinstance(node.value, list):
        return typed(node, "list")
    return node.value if type(node.value) in (int, float) else node.text


def label_name(scope: Scope, key: Node) -> str:
    if not LABEL_NAME.fullmatch(key.text) or _STRUCTURAL.fullmatch(key.text.upper()):
        scope.problems.add(key, f'"{key.text}" cannot be a name in a label')
    return key.text.upper()
