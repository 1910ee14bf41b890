"""A YAML document as a tree that keeps each value's position and spelling.

Where text is wanted the spelling is taken, so that 2.10 does not become 2.1.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

ONLY_REVISION = "1"
"""The revision of a spec that lists none."""


@dataclass(eq=False)
class Node:
    """One YAML value. Its methods pass over any part that is marked as invalid."""

    line: int
    column: int
    value: Any = None
    """A scalar, a list of nodes, or a dict of nodes."""
    text: str = ""
    """A scalar's spelling in the file."""
    keys: dict[str, Node] = field(default_factory=dict)
    """A mapping's keys as nodes, so that a message can point to one."""
    size: int = 1
    """The number of nodes within it, with aliases expanded."""
    depth: int = 0
    """The number of levels below it."""
    invalid: bool = False
    """Whether a mistake in it was reported, so that later checks pass it over."""

    @property
    def is_mapping(self) -> bool:
        return isinstance(self.value, dict)

    @property
    def is_list(self) -> bool:
        return isinstance(self.value, list)

    @property
    def is_scalar(self) -> bool:
        return not self.is_mapping and not self.is_list

    @property
    def is_damaged(self) -> bool:
        """Whether it, or anything within it, is invalid."""
        if self.invalid:
            return True
        if self.is_scalar:
            return False
        children = self.value.values() if self.is_mapping else self.value
        return any(child.is_damaged for child in children)

    def get(self, key: str) -> Node | None:
        """Return the value of a key, or None if that is absent, null or invalid."""
        if not self.is_mapping:
            return None
        child: Node | None = self.value.get(key)
        if child is None or child.invalid or child.value is None:
            return None
        return child

    def get_section(self, key: str) -> Node:
        """Return the mapping under a key, or an empty one that stands at this node's place."""
        return self.get(key) or Node(self.line, self.column, {})

    def get_text(self, key: str, default: str = "") -> str:
        child = self.get(key)
        return child.text.strip() if child else default

    def get_prose(self, key: str) -> str:
        return join_words(self.get_text(key))

    def get_pairs(self, key: str) -> list[tuple[Node, Node]]:
        """Return the keys and values of the mapping under a key."""
        child = self.get(key)
        return child.as_pairs() if child else []

    def get_list(self, key: str) -> list[Node]:
        """Return the members of the list under a key. A lone value counts as a list of one."""
        child = self.get(key)
        return child.as_list() if child else []

    def as_pairs(self) -> list[tuple[Node, Node]]:
        if not self.is_mapping:
            return []
        return [(self.keys[key], child) for key, child in self.value.items() if not child.invalid]

    def as_list(self) -> list[Node]:
        members = self.value if self.is_list else [self]
        return [member for member in members if not member.invalid]

    def as_plain_data(self) -> Any:
        """Return the dicts, lists and scalars that it stands for, invalid ones included."""
        if self.is_mapping:
            return {key: child.as_plain_data() for key, child in self.value.items()}
        if self.is_list:
            return [child.as_plain_data() for child in self.value]
        return self.value


def join_words(text: str) -> str:
    """Put text on one line, with one space between its words."""
    return " ".join(text.split())
