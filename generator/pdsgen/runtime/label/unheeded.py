"""Finds whatever a label says within a table's object that a read would pass over."""

from collections.abc import Collection, Iterator, Mapping

from ..base import Finding, frozen, make_finding, quote
from ..layout import TableLayout
from ..odl import Block, Statement
from .data_types import name_binary_type, normalize_type
from .flattening import SAMPLES_ROLE, LabelColumn, LabelPart, LabelTable, is_mask_heeded
from .known_keywords import (
    HARMLESS,
    HARMLESS_BEGINNINGS,
    HARMLESS_ENDINGS,
    HEEDED,
    KNOWN_OF_SAMPLES,
    MEANING_KEYWORDS,
    NEUTRAL_VALUES,
    UNSUPPORTED,
    UNSUPPORTED_OF_SAMPLES,
)
from .names import normalize_name
from .statements import read_bare_value, read_count

KeysByBlock = Mapping[tuple[str, str], Collection[str]]
"""The label keywords that a spec lists within a GROUP or an OBJECT, as a `Layout` has them."""

_KNOWN = {role: heeded | HARMLESS for role, heeded in HEEDED.items()}
_KNOWN[SAMPLES_ROLE] = KNOWN_OF_SAMPLES | HARMLESS
_PLAIN_COLUMN_KEYWORDS = _KNOWN["column"] - {"BIT_MASK"}
"""A column that has only these needs no closer look."""


@frozen
class Unheeded:
    """A statement or a nested object that is neither heeded nor known to be harmless."""

    member: Statement | Block
    part: LabelPart
    """What it stands in."""

    @property
    def name(self) -> str:
        return self.member.name

    @property
    def is_unsupported(self) -> bool:
        return self.name in self._reasons_to_refuse

    @property
    def _reasons_to_refuse(self) -> Mapping[str, str]:
        return UNSUPPORTED_OF_SAMPLES if self.part.role == SAMPLES_ROLE else UNSUPPORTED

    @property
    def is_unknown(self) -> bool:
        """Whether it is a keyword that pdsgen heeds in no part of a table, and does not refuse."""
        is_heeded_elsewhere = any(self.name in heeded for heeded in HEEDED.values())
        is_heeded_elsewhere |= self.name in MEANING_KEYWORDS
        return not is_heeded_elsewhere and not self.is_unsupported

    def make_finding(self, count: int = 1) -> Finding:
        member = self.member
        if isinstance(member, Block):
            shown = f"{member.kind} = {member.name}"
        else:
            shown = f"{member.name} = {quote(member.text)}"
        subject = f"{shown} in a {self.part.role}"

        if self.is_unsupported:
            code = "unsupported"
            detail = f"{subject} is not supported; {self._reasons_to_refuse[self.name]}"
        else:
            code = "keyword-unheeded"
            effect = "is meant to" if self.name in MEANING_KEYWORDS else "might"
            detail = (
                f"{subject} is not heeded, and {effect} change the values. If it does not, "
                'list it under the table\'s "harmless_keywords"'
            )
        return make_finding(
            code, member.file, detail, column=self.name, line=member.line, count=count
        )


def check_unheeded(
    layout: TableLayout, described: LabelTable, keys_by_block: KeysByBlock
) -> list[Finding]:
    """Make one finding for each keyword that a read would pass over, unless the spec knows it."""
    by_name: dict[str, list[Unheeded]] = {}
    for unheeded in find_unheeded(described, layout.ignored):
        if unheeded.is_unsupported or not _is_known_to_spec(unheeded, layout, keys_by_block):
            by_name.setdefault(unheeded.name, []).append(unheeded)
    return [alike[0].make_finding(count=len(alike)) for alike in by_name.values()]


def _is_known_to_spec(unheeded: Unheeded, layout: TableLayout, keys_by_block: KeysByBlock) -> bool:
    if unheeded.name in layout.harmless_keywords:
        return True
    if unheeded.part.role in ("table", SAMPLES_ROLE) and unheeded.name in dict(layout.keywords):
        return True
    if isinstance(unheeded.member, Block):
        return (unheeded.member.kind, unheeded.name) in keys_by_block
    block = unheeded.part.block
    listed_keys = keys_by_block.get((block.kind, block.name), ())
    return f"{block.name}/{unheeded.name}" in listed_keys


def find_unheeded(described: LabelTable, ignored: Collection[str] = ()) -> Iterator[Unheeded]:
    """Yield all that a read would pass over. `ignored` names the columns that it leaves unread."""
    if described.lines_of_samples:
        yield from _search_samples(described)
        return
    for part in described.enclosing_parts:
        yield from _search_enclosing_part(part)
    ignored_names = {normalize_name(name) for name in ignored}
    for column in described.columns:
        if not _is_plain(column) and normalize_name(column.name) not in ignored_names:
            yield from _search_column(column)


def _search_samples(described: LabelTable) -> Iterator[Unheeded]:
    [part] = described.enclosing_parts
    [sample] = described.columns
    for unheeded in _search_enclosing_part(part):
        if unheeded.name != "SAMPLE_BIT_MASK" or not is_mask_heeded(sample):
            yield unheeded


def _is_plain(column: LabelColumn) -> bool:
    """Say whether a column has only the usual keywords, as nearly all have. This is quick."""
    block = column.block
    has_only_statements = len(block.items) == len(block.statements)
    if column.bits or not has_only_statements:
        return False
    return _PLAIN_COLUMN_KEYWORDS.issuperset(block.statements)


def _search_enclosing_part(part: LabelPart) -> Iterator[Unheeded]:
    known = _KNOWN[part.role]
    for member in part.members:
        if member.name in known or _changes_nothing(member):
            continue
        if member.name != "BIT_MASK" or not _has_full_mask(part.block):
            yield Unheeded(member, part)


def _has_full_mask(block: Block) -> bool:
    """Say whether the BIT_MASK of an object keeps every bit of its BYTES."""
    width = read_count(block.statements.get("BYTES"))
    return bool(width) and is_mask_heeded(LabelColumn(block.name, block, start=None, width=width))


def _search_column(column: LabelColumn) -> Iterator[Unheeded]:
    role = "bit column" if column.bits else "column"
    part = LabelPart(role, column.block, column.block.items)
    for member in part.members:
        is_known = member.name in _KNOWN[role] and _is_value_understood(member, column)
        if not is_known and not _changes_nothing(member):
            yield Unheeded(member, part)


def _is_value_understood(member: Statement | Block, column: LabelColumn) -> bool:
    """Look at the keywords that are heeded only if their value suits the column."""
    if member.name == "BIT_MASK":
        return is_mask_heeded(column)
    if member.name == "BIT_DATA_TYPE" and isinstance(member, Statement):
        type_name = name_binary_type(member.text, size=1) or ""
        return type_name.endswith("INTEGER")
    return True


def _changes_nothing(member: Statement | Block) -> bool:
    """Say whether a keyword is harmless by the form of its name, or by its value, such as N/A."""
    if member.name.endswith(HARMLESS_ENDINGS) or member.name.startswith(HARMLESS_BEGINNINGS):
        return True
    if isinstance(member, Block):
        return False
    value = read_bare_value(member)
    if isinstance(value, str):
        value = normalize_type(value)
    return value is None or value in NEUTRAL_VALUES.get(member.name, ())
