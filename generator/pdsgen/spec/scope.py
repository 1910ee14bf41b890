"""A spec as seen from one revision: which things exist in it, and which value each key has.

Most keys take either a plain value, or a map from revisions to values. `unit: {1: km, 3: m}` is km
in revisions 1 and 2, and m from 3 on.
"""

from dataclasses import dataclass, field
from typing import Any

from .history import History
from .model import Member
from .nodes import Node, join_words
from .problems import Problems


@dataclass
class Scope:
    """Its getters are those of `Node`, but give the value that a key has in this revision."""

    revision: str
    revisions: list[str]
    """All of the spec's revisions, oldest first."""
    problems: Problems
    history: History

    # Resolving gathers these beside the layout, which has no place for them.
    physical_ranges: set[Member] = field(default_factory=set)
    """The columns and keywords, by name, whose range is given as `physical_range`."""
    examples: dict[Member, Any] = field(default_factory=dict)
    """By attribute, the example of a keyword."""
    reasons: dict[Member, str] = field(default_factory=dict)
    """By attribute, the reason for an erratum."""

    @property
    def index(self) -> int:
        """The place of this revision among all, from 0."""
        return self.revisions.index(self.revision)

    def find_revision(self, node: Node) -> int | None:
        """Return the index of the revision that a node names, or report that there is none."""
        if node.text in self.revisions:
            return self.revisions.index(node.text)
        known = ", ".join(self.revisions)
        self.problems.add(node, f'unknown revision "{node.text}"; there are {known}')
        return None

    def includes(self, node: Node) -> bool:
        """Say whether a thing exists in this revision, going by its `since` and `until`."""
        first = self._find_bound(node, "since", default=0)
        last = self._find_bound(node, "until", default=len(self.revisions) - 1)
        if last < first:
            self.problems.add(node.value["until"], '"until" comes before "since"')
        return first <= self.index <= last

    def _find_bound(self, node: Node, key: str, default: int) -> int:
        bound = node.get(key)
        index = self.find_revision(bound) if bound else None
        return default if index is None else index

    def get(self, node: Node, key: str) -> Node | None:
        """Return a key's value. From a map of revisions, take the latest up to this one."""
        child = node.get(key)
        if child is None or not child.is_mapping:
            return child
        revisions_so_far = []
        for revision in child.value:
            index = self.find_revision(child.keys[revision])
            if index is not None and index <= self.index:
                revisions_so_far.append(revision)
        if not revisions_so_far:
            return None
        latest = max(revisions_so_far, key=self.revisions.index)
        return child.get(latest)

    def is_set_here(self, node: Node, key: str) -> bool:
        """Say whether a key has a map of revisions that names this very one."""
        return any(revision.text == self.revision for revision, _ in node.get_pairs(key))

    def require(self, node: Node, key: str) -> Node | None:
        """Get a key, and report it if its map of revisions gives this one no value."""
        value = self.get(node, key)
        by_revision = node.get(key)
        if value is not None or by_revision is None:
            return value
        unknown_revisions = set(by_revision.value) - set(self.revisions)
        if not unknown_revisions and not by_revision.is_damaged:
            self.problems.add(by_revision, f'"{key}" has no value in revision {self.revision}')
        return None

    def get_mapping(self, node: Node, key: str) -> Node | None:
        """Get a key whose plain value is itself a mapping, such as `equals`.

        What it holds tells the two forms apart: `{first: TIME}` is a plain value, and
        `{2: {first: TIME}}`, which holds only mappings or nulls, is a map of revisions.
        """
        child = node.get(key)
        if child is None or not child.is_mapping or not child.value:
            return child
        is_by_revision = all(
            value.is_mapping or value.value is None for value in child.value.values()
        )
        return self.get(node, key) if is_by_revision else child

    def get_pairs(self, node: Node, key: str) -> list[tuple[Node, Node]]:
        mapping = self.get_mapping(node, key)
        return mapping.as_pairs() if mapping else []

    def get_list(self, node: Node, key: str) -> list[Node]:
        child = self.get(node, key)
        return child.as_list() if child else []

    def get_value(self, node: Node, key: str, default: Any = None) -> Any:
        child = self.get(node, key)
        return child.value if child else default

    def get_integer(self, node: Node, key: str) -> int | None:
        value = self.get_value(node, key)
        return None if value is None else int(value)

    def get_two_integers(self, node: Node, key: str) -> tuple[int, int] | None:
        match self.get_list(node, key):
            case [first, second]:
                return int(first.value), int(second.value)
        return None

    def get_text(self, node: Node, key: str) -> str:
        child = self.get(node, key)
        return child.text.strip() if child else ""

    def get_prose(self, node: Node, key: str) -> str:
        return join_words(self.get_text(node, key))

    def list_names(self, node: Node) -> list[str]:
        """List all that a column or keyword is ever called under "name", oldest first."""
        by_revision = node.get_pairs("name")
        if not by_revision:
            return [node.get_prose("name")]
        by_revision.sort(key=self._order_by_revision)
        return [join_words(name.text) for _, name in by_revision if name.value is not None]

    def _order_by_revision(self, pair: tuple[Node, Node]) -> int:
        revision, _ = pair
        return self.find_revision(revision) or 0
