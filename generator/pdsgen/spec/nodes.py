"""YAML as a tree that keeps each value's position and spelling.

Scalars follow YAML 1.2, where 1e16 is a number and NO is not a flag. Where text is wanted the
spelling is taken, so that 2.10 does not become 2.1.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import yaml

from ..runtime.base import detect_encoding, limits
from .problems import Problems

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_WORDS: dict[str, bool | None] = {"": None, "~": None, "null": None}  # NULL is a word of PDS3
_WORDS |= dict.fromkeys(["true", "True", "TRUE"], True)
_WORDS |= dict.fromkeys(["false", "False", "FALSE"], False)
_NO_BREAK_SPACE = "a no-break space stands where YAML needs a plain one; retype it"
_INTEGER = re.compile(r"[-+]?[0-9]{1,30}")
_REAL = re.compile(r"[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?")


@dataclass(eq=False)
class Node:
    line: int
    column: int
    value: Any = None
    """A scalar, a list of nodes, or a dict of nodes."""
    text: str = ""
    keys: dict[str, Node] = field(default_factory=dict)
    """Of a mapping: where each key stands."""
    size: int = 1
    """The nodes within it, with aliases expanded."""
    depth: int = 0
    invalid: bool = False
    """Whether a mistake in it was reported, so that later checks pass it over."""

    def get(self, key: str) -> Node | None:
        child = self.value.get(key) if isinstance(self.value, dict) else None
        return None if child is None or child.invalid or child.value is None else child

    def word(self, key: str, default: str = "") -> str:
        child = self.get(key)
        return child.text.strip() if child else default

    def items(self, key: str) -> list[tuple[Node, Node]]:
        """The keys and valid values of the mapping under a key."""
        child = self.get(key)
        pairs = child.value.items() if child and isinstance(child.value, dict) else ()
        return [(child.keys[name], node) for name, node in pairs if child and not node.invalid]

    def members(self, key: str) -> list[Node]:
        child = self.get(key)
        return child.as_list() if child else []

    def as_list(self) -> list[Node]:
        nodes = self.value if isinstance(self.value, list) else [self]
        return [node for node in nodes if not node.invalid]

    @property
    def is_damaged(self) -> bool:
        children = self.value.values() if isinstance(self.value, dict) else self.value
        return self.invalid or (
            isinstance(self.value, dict | list) and any(c.is_damaged for c in children)
        )

    def plain(self) -> Any:
        if isinstance(self.value, dict):
            return {key: node.plain() for key, node in self.value.items()}
        return [node.plain() for node in self.value] if isinstance(self.value, list) else self.value


def parse_yaml(data: bytes, problems: Problems) -> Node:
    """Raises SpecError if the YAML cannot be read on."""
    if len(data) > limits.SPEC_BYTES:
        raise problems.fatal(Node(1, 1), f"larger than the limit of {limits.SPEC_BYTES} bytes")
    mark, codec = detect_encoding(data[:16])
    try:
        text = data[len(mark) :].decode("utf-8" if codec == "latin-1" else codec)
    except UnicodeDecodeError as error:
        raise problems.fatal(_at_offset(data, error.start), "not UTF-8; save it as UTF-8") from None
    text = text.rstrip("\0\x1a")
    if control := re.search(r"[^\t\n\r -~\x85\xa0-\ufffd\U00010000-\U0010ffff]", text):
        place = _at_offset(text[: control.start()].encode(), len(text.encode()))
        raise problems.fatal(place, f"the control character {control[0]!r} cannot stand in YAML")
    try:
        return _Builder(yaml.parse(text, Loader=_LOADER), problems).document()
    except yaml.MarkedYAMLError as error:
        where = error.problem_mark
        place = Node(where.line + 1, where.column + 1) if where else Node(1, 1)
        lines = text.split("\n")[max(place.line - 2, 0) : place.line]
        if (
            lines
            and "\t"
            in re.split(r"[^ \t-]", lines[-1])[0] + lines[-1][place.column - 1 : place.column]
        ):
            raise problems.fatal(place, "a tab, where YAML needs spaces; replace it") from None
        if any("\xa0" in line for line in lines):
            place = place if "\xa0" in lines[-1] else Node(place.line - 1, 1)
            raise problems.fatal(place, _NO_BREAK_SPACE) from None
        context = f" {error.context}" if error.context else ""
        raise problems.fatal(place, f"not valid YAML: {error.problem}{context}") from None


def _at_offset(data: bytes, offset: int) -> Node:
    lines = data[:offset].split(b"\n")
    return Node(len(lines), len(lines[-1]) + 1)


class _Builder:
    def __init__(self, events: Iterator[Any], problems: Problems) -> None:
        self.events, self.problems = events, problems
        self.anchors: dict[str, Node] = {}

    def document(self) -> Node:
        roots = [
            self.node(next(self.events), 0)
            for event in self.events
            if isinstance(event, yaml.DocumentStartEvent)
        ]
        if len(roots) > 1:
            raise self.problems.fatal(roots[1], "a second YAML document; a file holds one spec")
        if not roots or roots[0].value is None:
            raise self.problems.fatal(Node(1, 1), "the spec is empty")
        return roots[0]

    def node(self, event: Any, depth: int) -> Node:
        node = Node(event.start_mark.line + 1, event.start_mark.column + 1)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise self.problems.fatal(
                    node, f"no anchor &{event.anchor} is complete before here"
                )
            target = self.anchors[event.anchor]
            self.check_depth(node, depth + target.depth)
            return replace(target, line=node.line, column=node.column)
        self.check_depth(node, depth)
        if event.tag not in (None, "!", "tag:yaml.org,2002:str"):
            self.problems.add(node, f"the tag {event.tag} has no meaning in a spec")
        if isinstance(event, yaml.ScalarEvent):
            node.text = event.value
            node.value = event.value if event.style or event.tag else _scalar(event.value)
        elif isinstance(event, yaml.SequenceStartEvent):
            node.value = list(self.children(node, depth))
        else:
            children = list(self.children(node, depth))
            self.fill_mapping(node, children[::2], children[1::2])
        if event.anchor:
            self.anchors[event.anchor] = node
        return node

    def check_depth(self, node: Node, depth: int) -> None:
        if depth > limits.NESTING:
            raise self.problems.fatal(node, f"nested deeper than the limit of {limits.NESTING}")

    def children(self, parent: Node, depth: int) -> Iterator[Node]:
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            child = self.node(event, depth + 1)
            parent.size += child.size + len(child.text) // 100  # long text weighs more
            parent.depth = max(parent.depth, child.depth + 1)
            if parent.size > limits.SPEC_NODES:
                cause = f"with its aliases expanded, past the limit of {limits.SPEC_NODES} values"
                raise self.problems.fatal(child, cause)
            yield child

    def fill_mapping(self, node: Node, keys: list[Node], values: list[Node]) -> None:
        node.value, merged = {}, []
        for key, value in zip(keys, values, strict=True):
            if isinstance(key.value, dict | list):
                self.problems.add(key, "a key must be plain text; put text with braces in quotes")
            elif "\xa0" in key.text and (value.value is None or key.text != key.text.strip()):
                raise self.problems.fatal(key, _NO_BREAK_SPACE)
            elif key.text == "<<" and all(isinstance(each.value, dict) for each in value.as_list()):
                merged += value.as_list()
            elif key.text in node.value:
                first = node.keys[key.text].line
                self.problems.add(
                    key, f'the key "{key.text}" is repeated; it stands on line {first}'
                )
            else:
                node.value[key.text], node.keys[key.text] = value, key
        for other in merged:
            node.value = node.value | {k: v for k, v in other.value.items() if k not in node.value}
            node.keys = other.keys | node.keys


def _scalar(text: str) -> Any:
    if text in _WORDS:
        return _WORDS[text]
    if _INTEGER.fullmatch(text):
        return int(text)
    return float(text) if _REAL.fullmatch(text) and math.isfinite(float(text)) else text
