"""Spelling the spec's keywords for a new label, and holding them until each has its place."""

from dataclasses import dataclass, field
from itertools import takewhile

from ..label import keywords
from ..layout import Keyword, Layout
from ..odl import Node, copy_as_node, spell_value
from .label_content import LabelContent
from .stored_label import StoredLabel
from .values import keeps_its_spelling

_OPENING_KEYWORDS = ("PDS_VERSION_ID", "RECORD_TYPE", "RECORD_BYTES", "FILE_RECORDS")


@dataclass
class SpecKeywords:
    keys: set[str]
    """The `Keyword.key` of each keyword of the new revision or the stored one. The spec decides
    what becomes of these, so their stored statements are not copied."""
    other_pointers: dict[str, str]
    """The spelling of each pointer that the spec does not list, by a name such as ^TABLE."""
    top_level: list[Node] = field(default_factory=list)
    waiting: dict[tuple[str, str], list[Node]] = field(default_factory=dict)
    """The keywords that are still to be placed, by the kind and name of their GROUP or OBJECT."""

    def covers(self, block_name: str, keyword_name: str) -> bool:
        return f"{block_name}/{keyword_name}" in self.keys

    def take_for_block(self, block_kind: str, block_name: str) -> list[Node]:
        """Return the keywords that go in a block. They then wait no longer."""
        return self.waiting.pop((block_kind, block_name), [])

    def build_remaining_blocks(self) -> list[Node]:
        """Make a block for the keywords that no carried block or table has taken."""
        return [Node(kind, name, nodes) for (kind, name), nodes in self.waiting.items()]


def spell_spec_keywords(
    layout: Layout, content: LabelContent, stored: StoredLabel | None
) -> SpecKeywords:
    keys = {keyword.key for keyword in layout.label} | content.record_keywords.keys()
    if stored:
        keys.update(keyword.key for keyword in stored.layout.label)
    pointers = {f"^{name}": spelling for name, spelling in content.pointers.items()}
    spelled = SpecKeywords(keys, other_pointers=pointers)

    for keyword in layout.label:
        spelling: str | None
        if keyword.name in spelled.other_pointers:
            spelling = spelled.other_pointers.pop(keyword.name)
        else:
            spelling = _spell_keyword(keyword, content, stored)
        if spelling is None:
            continue
        node = Node(keyword.name, spelling)
        if keyword.within:
            spelled.waiting.setdefault(keyword.within, []).append(node)
        else:
            spelled.top_level.append(node)
    spelled.top_level = _add_record_keywords(spelled.top_level, content)
    return spelled


def _add_record_keywords(nodes: list[Node], content: LabelContent) -> list[Node]:
    """Put the record keywords that the spec lacks after those that open a label."""
    added = [Node(name, spelling) for name, spelling in content.record_keywords.items() if spelling]
    opening = list(takewhile(lambda node: node.name in _OPENING_KEYWORDS, nodes))
    return [*opening, *added, *nodes[len(opening) :]]


def _spell_keyword(
    keyword: Keyword, content: LabelContent, stored: StoredLabel | None
) -> str | None:
    """Return the text of a keyword's value, or None if the label is to leave the keyword out."""
    if stored:
        stored_spelling = _find_stored_spelling(keyword, content, stored)
        if stored_spelling is not None:
            return stored_spelling
    value = content.values[keyword.attribute]
    if value is not None:
        return keywords.spell(keyword, keywords.make_writable(value))
    if keyword.attribute in content.unknown_words:
        return spell_value(content.unknown_words[keyword.attribute])
    return keywords.spell_absence(keyword)


def _find_stored_spelling(new: Keyword, content: LabelContent, stored: StoredLabel) -> str | None:
    """Return the text that the stored label has for a keyword, if that still serves."""
    for old in stored.layout.label:
        if old.attribute != new.attribute:
            continue
        statement = stored.statements.get(old.key)
        if statement and keeps_its_spelling(old, new, stored.values, content.values):
            return copy_as_node(statement).raw
    return None
