"""The spec's `label`: which keywords there are, and which of them are constant or optional."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from ...runtime.label import keywords, to_json_value
from ...runtime.layout import TEXT, Keyword, TableLayout
from ...runtime.odl import Statement, as_label_text
from ...spec.identifiers import attributes_for, snake_case
from ...spec.values import LABEL_NAME, LIST
from ..survey import Survey
from .derived_keywords import find_derived_keywords
from .entry import Entry
from .keyword_types import guess_type

_PINNED = ("PDS_VERSION_ID", "RECORD_TYPE", "DATA_SET_ID")
"""One label is enough to fix these for a whole data set."""
_SFDU_PREFIXES = ("CCSD", "NJPL")
"""These begin the line that wraps some old labels, which only looks like a statement."""
_LONGEST_EXACT_TEXT = 72  # longer text is a default and never a constant, as prose gets reworded


def make_label_entry(surveys: Sequence[Survey], tables: Sequence[TableLayout]) -> Entry:
    """Give an entry for each keyword of the labels. The first of `tables` is the main one."""
    labels = [survey.gather_statements(tables[0].name) for survey in surveys]
    table_pointers = {f"^{table.name}" for table in tables}
    names = _list_keywords(labels, table_pointers)
    taken_attributes = ["stem", *(table.attribute for table in tables)]
    attributes = attributes_for(names, "keyword", taken_attributes)
    derived = find_derived_keywords(surveys, labels, tables)

    entries = {}
    for name in names:
        if name in table_pointers:
            entry = {}
        elif name in derived:
            entry = derived[name]
        else:
            entry = _make_keyword_entry(name, labels)
        if attributes[name] != snake_case(name):
            entry["attribute"] = attributes[name]
        entries[name] = entry
    return entries


def _list_keywords(
    labels: Sequence[Mapping[str, Statement]], table_pointers: Collection[str]
) -> list[str]:
    """List the keywords that the spec should have, in the order in which they first occur."""
    names = []
    for label in labels:
        for name in label:
            is_other_pointer = name.startswith("^") and name not in table_pointers
            if is_other_pointer or name.startswith(_SFDU_PREFIXES):
                continue
            if LABEL_NAME.fullmatch(name):
                names.append(name)
    return list(dict.fromkeys(names))


def _make_keyword_entry(name: str, labels: Sequence[Mapping[str, Statement]]) -> Entry:
    statements = [label[name] for label in labels if name in label and label[name].raw]
    keyword = guess_type(name, statements, len(labels))

    entry: Entry = {}
    if keyword.type != TEXT:
        entry["type"] = keyword.type
    if keyword.unit:
        entry["unit"] = keyword.unit
        entry["show_unit"] = True
    entry |= _describe_values(keyword, _read_values(keyword, statements), len(labels))
    is_bare_word = bool(statements) and statements[0].raw.isidentifier()
    if keyword.type == TEXT and is_bare_word:
        entry["quoted"] = False
    return entry


def _read_values(keyword: Keyword, statements: Sequence[Statement]) -> list[Any]:
    """Read the statements' values, leaving out any that has none."""
    values = []
    for statement in statements:
        value, _is_leap_second = keywords.read_value(keyword, statement.raw)
        if value is not None:
            values.append(value)
    return values


def _describe_values(keyword: Keyword, values: Sequence[Any], label_count: int) -> Entry:
    """Give the keys that say whether a keyword always has one value, or may have any or none."""
    first_value = values[0] if values else None
    spec_value = _as_spec_value(keyword, first_value)
    is_short = len(str(spec_value)) <= _LONGEST_EXACT_TEXT
    is_in_every_label = len(values) == label_count
    is_always_same = is_in_every_label and all(value == first_value for value in values)
    has_enough_labels = label_count > 1 or keyword.name in _PINNED

    if is_always_same and has_enough_labels and spec_value is not None:
        is_altered_text = keyword.type == TEXT and spec_value != first_value
        is_exact = is_short and keyword.type != LIST and not is_altered_text
        return {"constant": spec_value} if is_exact else {"default": spec_value}

    entry: Entry = {}
    if label_count == 1 or not is_in_every_label:
        entry["optional"] = True
    if spec_value is not None and is_short:
        entry["example"] = spec_value
    return entry


def _as_spec_value(keyword: Keyword, value: Any) -> Any:
    """Return the value as a spec holds it, or None if a spec cannot."""
    if keyword.type == TEXT:
        return as_label_text(value or "") or None
    if keyword.type == LIST:
        return _as_spec_list(value)
    return to_json_value(value)


def _as_spec_list(items: Any) -> list[Any] | None:
    if not items or not all(isinstance(item, int | float | str) for item in items):
        return None
    return [as_label_text(item) if isinstance(item, str) else item for item in items]
