"""Follows a keyword, column or table through all the revisions of a spec.

A spec has a separate layout for each revision, but a generated class or a page of the docs speaks
of them all at once. A keyword, column or table is here called a member. Two revisions are taken to
have the same member if they give it the same Python attribute.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Generic, TypeVar

from ..runtime.layout import Column, Keyword, TableLayout
from ..spec.model import Spec
from . import wording

Described = TypeVar("Described", Keyword, Column, TableLayout)
Value = TypeVar("Value")


@dataclass
class Phase(Generic[Value]):
    """A run of revisions in which one detail of a member, such as its unit, had one value."""

    value: Value
    when: str
    """The revisions in words, such as "since 2.1". It is empty if the value never changed."""


@dataclass(frozen=True)
class History(Generic[Described]):
    """One keyword, column or table, as each revision has it."""

    versions: dict[str, Described]
    """The member, by the revisions that have it, oldest first."""
    revisions: tuple[str, ...]
    """All the revisions in which it could stand. For a column, they are those with its table."""

    @property
    def newest(self) -> Described:
        return list(self.versions.values())[-1]

    @property
    def newest_revision(self) -> str:
        """The newest revision that has it."""
        return list(self.versions)[-1]

    @property
    def is_in_every_revision(self) -> bool:
        """Whether it is in every revision in which it could stand."""
        return len(self.versions) == len(self.revisions)

    @property
    def when_present(self) -> str:
        """The revisions that have it, in words. It is empty if all do."""
        if self.is_in_every_revision:
            return ""
        runs = self._find_runs(dict.fromkeys(self.versions, "present"))
        return ", ".join(self._describe_period(run) for run in runs)

    @property
    def changes(self) -> str:
        """Sentences on how a value differs in other revisions: by its unit, or by being absent."""
        units = {revision: _describe_unit(member) for revision, member in self.versions.items()}
        newest_phase, *earlier_phases = self.list_phases(units)
        sentences = []
        for phase in earlier_phases:
            revisions = phase.when.removeprefix("in ")
            if phase.value != newest_phase.value:  # a revision without the member ends a phase too
                sentences.append(f"The unit is {phase.value} in revision {revisions}")
        lacking = [revision for revision in self.revisions if revision not in self.versions]
        if lacking:
            sentences.append(f"None in revision {', '.join(lacking)}")
        return wording.join_sentences(*sentences)

    def list_phases(self, values: Mapping[str, Value]) -> list[Phase[Value]]:
        """Group the values of one detail, which are given by revision, into phases, newest first.

        For a unit that was m in 1.0 and 2.0, and is km from 2.1 on, the phases are
        ("km", "since 2.1") and ("m", "1.0 to 2.0").
        """
        # Values are told apart by their repr, because equality takes 1 and 1.0 for the same.
        reprs = {revision: repr(value) for revision, value in values.items()}
        phases = []
        for run in reversed(self._find_runs(reprs)):
            is_unchanging = len(run) == len(self.versions)
            when = "" if is_unchanging else self._describe_period(run)
            phases.append(Phase(values[run[0]], when))
        return phases

    def _find_runs(self, texts: Mapping[str, str]) -> list[list[str]]:
        """Find the runs of successive revisions with equal texts. A revision may have no text."""
        runs = []
        for text, run in groupby(self.revisions, key=texts.get):
            if text is not None:
                runs.append(list(run))
        return runs

    def _describe_period(self, revisions: Sequence[str]) -> str:
        """Put successive revisions into words, such as "since 2.1" or "1.0 to 2.0"."""
        first = revisions[0]
        last = revisions[-1]
        if last == self.revisions[-1]:
            return f"since {first}"
        if first == last:
            return f"in {first}"
        return f"{first} to {last}"


def trace_keywords(spec: Spec, section: str) -> list[History[Keyword]]:
    keywords = {revision.id: revision.layout.sections[section] for revision in spec.revisions}
    return _trace_members(keywords)


def trace_tables(spec: Spec) -> list[History[TableLayout]]:
    tables = {revision.id: revision.layout.tables for revision in spec.revisions}
    return _trace_members(tables)


def trace_columns(spec: Spec, table_name: str) -> list[History[Column]]:
    columns = {}
    for revision in spec.revisions:
        for table in revision.layout.tables:
            if table.name == table_name:
                columns[revision.id] = table.columns
    return _trace_members(columns)


def _trace_members(
    members_by_revision: Mapping[str, Sequence[Described]],
) -> list[History[Described]]:
    """Make a history of each member, in the newest revision's order. Those it lacks come last."""
    revisions = tuple(members_by_revision)

    # The first pass, from the newest revision back, only settles the order of the members.
    versions_by_attribute: dict[str, dict[str, Described]] = {}
    for revision in reversed(revisions):
        for member in members_by_revision[revision]:
            versions_by_attribute.setdefault(member.attribute, {})

    # The second fills in their versions, oldest first.
    for revision in revisions:
        for member in members_by_revision[revision]:
            versions_by_attribute[member.attribute][revision] = member

    return [History(versions, revisions) for versions in versions_by_attribute.values()]


def _describe_unit(member: Keyword | Column | TableLayout) -> str:
    if isinstance(member, TableLayout) or not member.unit:
        return "not stated"
    return member.unit
