"""The table of a section's keywords, which the label, catalog and file name pages each have."""

from dataclasses import dataclass
from typing import Any

from ...runtime.layout import Keyword
from ...spec.model import Spec
from .. import wording
from ..history import History, trace_keywords
from .phases import Phases, trace_detail, trace_detail_if_changed
from .ranges import ValueRange, has_physical_ranges, trace_range


@dataclass
class KeywordType:
    kind: str
    format: str


@dataclass
class AllowedValues:
    rule: str
    """The constant, the relation or the choices that bind the value, in words."""
    codes: tuple[tuple[str, Any], ...]
    """Pairs of the letters in a file name and the value for which they stand."""
    max_length: int | None
    is_optional: bool


@dataclass
class KeywordEntry:
    """A keyword's line in the table."""

    newest: Keyword
    when_present: str
    """The revisions that have the keyword, in words. It is empty if all do."""
    name: Phases[str]
    description: Phases[str]
    within: Phases[str]
    """The statement that opens the object or group in which the keyword stands."""
    type: Phases[KeywordType]
    unit: Phases[str]
    allowed_values: Phases[AllowedValues | None]
    range: Phases[ValueRange | None]
    default: Phases[str]
    has_erratum: Phases[bool]


@dataclass
class KeywordTable:
    entries: list[KeywordEntry]
    has_physical_ranges: bool


def gather_keyword_table(spec: Spec, section: str) -> KeywordTable:
    entries = [_gather_entry(spec, section, history) for history in trace_keywords(spec, section)]
    return KeywordTable(entries, has_physical_ranges(spec, section))


def _gather_entry(spec: Spec, section: str, history: History[Keyword]) -> KeywordEntry:
    return KeywordEntry(
        newest=history.newest,
        when_present=history.when_present,
        name=trace_detail_if_changed(history, lambda keyword: keyword.name),
        description=trace_detail_if_changed(history, lambda keyword: keyword.description),
        within=trace_detail(history, _spell_opening_statement),
        type=trace_detail(history, lambda keyword: KeywordType(keyword.type, keyword.format or "")),
        unit=trace_detail(history, lambda keyword: keyword.unit or ""),
        allowed_values=trace_detail(history, _find_allowed_values),
        range=trace_range(spec, section, history),
        default=trace_detail(history, wording.describe_default),
        has_erratum=trace_detail(history, lambda keyword: bool(keyword.label_says)),
    )


def _spell_opening_statement(keyword: Keyword) -> str:
    if not keyword.within:
        return ""
    object_or_group, name = keyword.within
    return f"{object_or_group} = {name}"


def _find_allowed_values(keyword: Keyword) -> AllowedValues | None:
    rule = wording.describe_value_rule(keyword)
    if rule or keyword.codes or keyword.max_length or keyword.optional:
        return AllowedValues(rule, keyword.codes, keyword.max_length, keyword.optional)
    return None
