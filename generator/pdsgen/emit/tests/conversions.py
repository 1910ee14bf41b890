"""Converting the sample products between successive revisions, to learn what tests can expect."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from ...runtime.reader import Contents
from ...runtime.writer import convert_product, write_product
from ...spec.model import Revision, Spec
from .creation import build_table_call
from .values import gather_values, spell_times

_CAUSE_LENGTH = 40
"""A test looks for only so many characters from the start of a refusal's message."""


@dataclass(frozen=True)
class Step:
    """One conversion that succeeds."""

    target: str
    given: dict[str, Any]
    """The arguments that `convert` needs."""
    changes: dict[str, Any]
    """The values that are new or different afterwards."""


@dataclass(frozen=True)
class Trip:
    """A conversion to the revision before or after, and back again if that is possible."""

    start: str
    steps: list[Step]


@dataclass(frozen=True)
class Refusal:
    """A conversion that fails."""

    start: str
    target: str
    given: dict[str, Any]
    cause: str


@dataclass(frozen=True)
class Conversions:
    trips: list[Trip]
    refusals: list[Refusal]


@dataclass(frozen=True)
class _Given:
    """What a conversion must be given, in two forms."""

    values: dict[str, Any]
    """The arguments as `convert_product` takes them."""
    in_test: dict[str, Any]
    """The same for a test: a time is text, and a table is the call that makes it."""


def try_conversions(spec: Spec) -> Conversions:
    """Try each way between successive revisions: first forward, and then backward."""
    forward = list(pairwise(spec.revisions))
    backward = [(newer, older) for older, newer in forward]
    trips = []
    refusals = []
    for start, target in forward + backward:
        outcome = _try_trip(spec, start, target)
        if isinstance(outcome, Refusal):
            refusals.append(outcome)
        else:
            trips.append(outcome)
    return Conversions(trips, refusals)


def _try_trip(spec: Spec, start: Revision, target: Revision) -> Trip | Refusal:
    given_there = _choose_given(spec, start, target)
    try:
        there = _convert(start.sample.contents, target, given_there)
    except ValueError as error:
        return Refusal(start.id, target.id, given_there.in_test, str(error)[:_CAUSE_LENGTH])
    step_there = Step(target.id, given_there.in_test, _find_changes(start.sample.contents, there))

    given_back = _choose_given(spec, target, start)
    try:
        back = _convert(there, start, given_back)
    except ValueError:
        return Trip(start.id, [step_there])
    step_back = Step(start.id, given_back.in_test, _find_changes(there, back))
    return Trip(start.id, [step_there, step_back])


def _convert(product: Contents, target: Revision, given: _Given) -> Contents:
    converted = convert_product(product, target.layout, given.values)
    write_product(converted)  # Only a write shows whether each value fits its cell.
    return converted


def _find_changes(before: Contents, after: Contents) -> dict[str, Any]:
    old_values = gather_values(before)
    new_values = gather_values(after)
    return {key: value for key, value in new_values.items() if value != old_values.get(key)}


def _choose_given(spec: Spec, start: Revision, target: Revision) -> _Given:
    """Take from the target's sample whatever the start's sample lacks."""
    values = _choose_given_keywords(start, target)
    table_calls = {}
    for table in target.layout.tables:
        start_columns = start.sample.columns.get(table.name)
        if start_columns:
            for attribute, column_values in target.sample.columns[table.name].items():
                if attribute not in start_columns:
                    values[attribute] = column_values
        else:
            values[table.attribute] = target.sample.contents.tables[table.name]
            table_calls[table.attribute] = build_table_call(spec, target, table)
    return _Given(values, in_test=spell_times(values) | table_calls)


def _choose_given_keywords(start: Revision, target: Revision) -> dict[str, Any]:
    """Take the free keywords that the start has no value for, and those that mark the target."""
    marked = {(mark.section, mark.attribute) for mark in target.layout.marks}
    given = {}
    for section, keywords in target.layout.sections.items():
        start_values = start.sample.values[section] or {}
        target_values = target.sample.values[section]
        if not target_values:
            continue
        for keyword in keywords:
            attribute = keyword.attribute
            if attribute not in target.sample.arguments:
                continue
            if start_values.get(attribute) is None or (section, attribute) in marked:
                given[attribute] = target_values[attribute]
    return given
