"""How one detail of a column, keyword or table, such as its unit, changed over the revisions."""

from collections.abc import Callable, Mapping

from ..history import Described, History, Phase, Value

Phases = list[Phase[Value]]
"""The phases of one detail, newest first. There are none if no revision has anything to tell.

A phase's value is empty or None if there was nothing to tell in just those revisions.
"""


def trace_detail(
    history: History[Described], get_value: Callable[[Described], Value]
) -> Phases[Value]:
    """Follow a detail through the revisions.

    A unit that is km in revisions 1 and 2, and m in 3, has the phases ("m", "since 3") and
    ("km", "1 to 2").
    """
    values = {revision: get_value(version) for revision, version in history.versions.items()}
    return list_phases_to_tell(history, values)


def list_phases_to_tell(history: History[Described], values: Mapping[str, Value]) -> Phases[Value]:
    """Group a detail's values, which are given by revision, into phases, unless all are empty."""
    if not any(values.values()):
        return []
    return history.list_phases(values)


def trace_detail_if_changed(
    history: History[Described], get_value: Callable[[Described], Value]
) -> Phases[Value]:
    """Follow a detail whose newest value a page shows anyway, so that only a change is news."""
    distinct_values = {get_value(version) for version in history.versions.values()}
    if len(distinct_values) == 1:
        return []
    return trace_detail(history, get_value)
