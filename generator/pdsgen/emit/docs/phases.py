"""How one detail of a column, keyword or table, such as its unit, changed over the revisions."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

from ...runtime.layout import Column, Keyword, TableLayout
from ..history import History

Described = TypeVar("Described", Keyword, Column, TableLayout)
Value = TypeVar("Value")


@dataclass
class Phase(Generic[Value]):
    """A run of revisions in which a detail had one value."""

    value: Value
    """The value, which is empty or None if there was nothing to tell in those revisions."""
    when: str
    """The revisions in words, such as "since 2.1". It is empty if the value never changed."""


Phases = list[Phase[Value]]
"""The phases of one detail, newest first. There are none if no revision has anything to tell."""


def trace(history: History[Described], get_value: Callable[[Described], Value]) -> Phases[Value]:
    """Follow a detail through the revisions.

    A unit that is km in revisions 1 and 2, and m in 3, has the phases ("m", "since 3") and
    ("km", "1 to 2").
    """
    values = {revision: get_value(version) for revision, version in history.versions.items()}
    return list_phases(history, values)


def list_phases(history: History[Described], values: Mapping[str, Value]) -> Phases[Value]:
    """Group a detail's values, which are given by revision, into phases."""
    if not any(values.values()):
        return []
    # A history compares texts, so each value goes through it as its repr.
    texts = {revision: repr(value) for revision, value in values.items()}
    values_by_text = {texts[revision]: value for revision, value in values.items()}
    text_phases = history.phases(lambda revision, _: texts[revision])
    return [Phase(values_by_text[text], when) for text, when in text_phases]


def trace_if_changed(
    history: History[Described], get_value: Callable[[Described], Value]
) -> Phases[Value]:
    """Follow a detail whose newest value a page shows anyway, so that only a change is news."""
    distinct_values = {get_value(version) for version in history.versions.values()}
    if len(distinct_values) == 1:
        return []
    return trace(history, get_value)
