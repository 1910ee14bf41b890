"""Parses a spec's bytes into nodes.

PyYAML gives the events, and the tree is built here. That keeps positions, reports repeated keys,
and limits what aliases can expand to. Scalars follow YAML 1.2, where 1e16 is a number and NO is not
a flag.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import yaml

from ..runtime.base import detect_charset, limits
from .hexadecimal import resolve_hexadecimals
from .nodes import Node
from .problems import Place, Problems, SpecError

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_START_OF_FILE = Place(line=1, column=1)

_NULLS = ("", "~", "null")  # NULL is left out, because it is a word of PDS3
_TRUES = ("true", "True", "TRUE")
_FALSES = ("false", "False", "FALSE")
_INTEGER = re.compile(r"[-+]?[0-9]{1,30}")
_REAL = re.compile(r"[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?")
_HARMLESS_TAGS = (None, "!", "tag:yaml.org,2002:str")
_MERGE_KEY = "<<"

_BYTES_THAT_SHOW_THE_CHARSET = 16
_TRAILING_PADDING = "\0\x1a"  # NUL, and the end-of-file mark of old editors
_CONTROL_CHARACTER = re.compile(r"[\0-\x08\v\f\x0e-\x1f\x7f-\x84\x86-\x9f\ufffe\uffff]")
_NO_BREAK_SPACE = "\xa0"
_NO_BREAK_SPACE_MESSAGE = "a no-break space stands where YAML needs a plain one; retype it"
_CHARACTERS_COUNTED_AS_A_NODE = 100
"""Long text counts towards the limit on nodes, because an alias can repeat it."""


def parse_yaml(data: bytes, problems: Problems) -> Node:
    """Return the document's root. Raises SpecError if the YAML cannot be read to its end."""
    if len(data) > limits.SPEC_BYTES:
        raise problems.fatal(_START_OF_FILE, f"larger than the limit of {limits.SPEC_BYTES} bytes")
    text = _decode(data, problems)
    try:
        events = yaml.parse(text, Loader=_LOADER)
        root = _TreeBuilder(events, problems).build_document()
    except yaml.MarkedYAMLError as error:
        raise _explain_syntax_error(error, text, problems) from None
    resolve_hexadecimals(root, problems)
    return root


def _decode(data: bytes, problems: Problems) -> str:
    byte_order_mark, charset = detect_charset(data[:_BYTES_THAT_SHOW_THE_CHARSET])
    if charset == "latin-1":  # which is the answer if nothing shows a charset
        charset = "utf-8"
    data = data.removeprefix(byte_order_mark)
    try:
        text = data.decode(charset)
    except UnicodeDecodeError as error:
        place = _place_after(data[: error.start])
        raise problems.fatal(place, "not UTF-8; save it as UTF-8") from None
    text = text.rstrip(_TRAILING_PADDING)
    if control := _CONTROL_CHARACTER.search(text):
        place = _place_after(text[: control.start()].encode())
        message = f"the control character {control.group()!r} cannot stand in YAML"
        raise problems.fatal(place, message)
    return text


def _place_after(data: bytes) -> Place:
    lines = data.split(b"\n")
    return Place(line=len(lines), column=len(lines[-1]) + 1)


def _explain_syntax_error(error: yaml.MarkedYAMLError, text: str, problems: Problems) -> SpecError:
    """Name the cause if it is a character that the author cannot see. Else quote PyYAML."""
    place = _START_OF_FILE
    if error.problem_mark:
        place = Place(error.problem_mark.line + 1, error.problem_mark.column + 1)
    lines = dict(enumerate(text.split("\n"), start=1))
    line = lines.get(place.line, "")
    previous_line = lines.get(place.line - 1, "")

    indentation = line.removesuffix(line.lstrip(" \t-"))
    character = line[place.column - 1 : place.column]
    if "\t" in indentation or character == "\t":
        return problems.fatal(place, "a tab, where YAML needs spaces; replace it")
    if _NO_BREAK_SPACE in line:
        return problems.fatal(place, _NO_BREAK_SPACE_MESSAGE)
    if _NO_BREAK_SPACE in previous_line:
        return problems.fatal(Place(place.line - 1, column=1), _NO_BREAK_SPACE_MESSAGE)
    context = f" {error.context}" if error.context else ""
    return problems.fatal(place, f"not valid YAML: {error.problem}{context}")


class _TreeBuilder:
    """Takes PyYAML's events in turn, and builds a node of each value."""

    def __init__(self, events: Iterator[Any], problems: Problems) -> None:
        self.events = events
        self.problems = problems
        self.anchors: dict[str, Node] = {}

    def build_document(self) -> Node:
        documents = []
        for event in self.events:
            if isinstance(event, yaml.DocumentStartEvent):
                documents.append(self._build_node(next(self.events), depth=0))
        if len(documents) > 1:
            raise self.problems.fatal(documents[1], "a second YAML document; a file holds one spec")
        if not documents or documents[0].value is None:
            raise self.problems.fatal(_START_OF_FILE, "the spec is empty")
        return documents[0]

    def _build_node(self, event: Any, depth: int) -> Node:
        """Build the value that begins with this event."""
        node = Node(event.start_mark.line + 1, event.start_mark.column + 1)
        if isinstance(event, yaml.AliasEvent):
            return self._follow_alias(str(event.anchor), node, depth)
        self._check_depth(node, depth)
        if event.tag not in _HARMLESS_TAGS:
            self.problems.add(node, f"the tag {event.tag} has no meaning in a spec")

        if isinstance(event, yaml.ScalarEvent):
            is_surely_text = event.style or event.tag  # it has quotes, or is a block or tagged
            node.text = event.value
            node.value = event.value if is_surely_text else _read_scalar(event.value)
        elif isinstance(event, yaml.SequenceStartEvent):
            node.value = self._build_children(node, depth)
        else:
            self._fill_mapping(node, self._build_children(node, depth))

        if event.anchor:
            self.anchors[event.anchor] = node
        return node

    def _follow_alias(self, anchor: str, alias: Node, depth: int) -> Node:
        if anchor not in self.anchors:
            raise self.problems.fatal(alias, f"no anchor &{anchor} is complete before here")
        target = self.anchors[anchor]
        self._check_depth(alias, depth + target.depth)
        return replace(target, line=alias.line, column=alias.column)

    def _check_depth(self, node: Node, depth: int) -> None:
        if depth > limits.NESTING:
            raise self.problems.fatal(node, f"nested deeper than the limit of {limits.NESTING}")

    def _build_children(self, parent: Node, depth: int) -> list[Node]:
        """Build nodes up to the end of a list or mapping, and add them to its size and depth."""
        children = []
        for event in self.events:
            if isinstance(event, yaml.CollectionEndEvent):
                break
            child = self._build_node(event, depth + 1)
            parent.size += child.size + len(child.text) // _CHARACTERS_COUNTED_AS_A_NODE
            parent.depth = max(parent.depth, child.depth + 1)
            if parent.size > limits.SPEC_NODES:
                message = f"with its aliases expanded, past the limit of {limits.SPEC_NODES} values"
                raise self.problems.fatal(child, message)
            children.append(child)
        return children

    def _fill_mapping(self, mapping: Node, children: list[Node]) -> None:
        """Fill a mapping from its children, in which keys and values take turns."""
        mapping.value = {}
        merged = []
        keys = children[0::2]
        values = children[1::2]
        for key, value in zip(keys, values, strict=True):
            if not key.is_scalar:
                self.problems.add(key, "a key must be plain text; put text with braces in quotes")
            elif _has_stray_no_break_space(key, value):
                raise self.problems.fatal(key, _NO_BREAK_SPACE_MESSAGE)
            elif key.text == _MERGE_KEY and all(other.is_mapping for other in value.as_list()):
                merged += value.as_list()
            elif key.text in mapping.value:
                line = mapping.keys[key.text].line
                self.problems.add(
                    key, f'the key "{key.text}" is repeated; it stands on line {line}'
                )
            else:
                mapping.value[key.text] = value
                mapping.keys[key.text] = key

        # A mapping's own keys win over those that are merged into it.
        for other in merged:
            for name, value in other.value.items():
                mapping.value.setdefault(name, value)
                mapping.keys.setdefault(name, other.keys[name])


def _has_stray_no_break_space(key: Node, value: Node) -> bool:
    """Say whether YAML took a no-break space, as indentation or after a colon, into a key."""
    if _NO_BREAK_SPACE not in key.text:
        return False
    return value.value is None or key.text != key.text.strip()


def _read_scalar(text: str) -> Any:
    if text in _NULLS:
        return None
    if text in _TRUES:
        return True
    if text in _FALSES:
        return False
    if _INTEGER.fullmatch(text):
        return int(text)
    if _REAL.fullmatch(text) and math.isfinite(float(text)):
        return float(text)
    return text
