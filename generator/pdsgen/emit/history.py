"""Follows a keyword, column or table through all the revisions of a spec.

A spec has a separate layout for each revision, but a generated class or a page of the docs speaks
of them all at once. What has the same attribute in two revisions is taken to be the same member.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Generic, NamedTuple, TypeVar

from ..runtime.layout import Column, Keyword, TableLayout
from ..spec.model import Spec
from . import wording

T = TypeVar("T", Keyword, Column, TableLayout)


class Phase(NamedTuple):
    """What was true of a member during some successive revisions."""

    text: str
    when: str
    """Those revisions in words. It is empty if the text has always been true."""


@dataclass(frozen=True)
class History(Generic[T]):
    """One keyword, column or table, as each revision has it."""

    versions: dict[str, T]
    """The member, by the revisions that have it, oldest first."""
    revisions: tuple[str, ...]
    """All the revisions in which it could stand. For a column, they are those with its table."""

    @property
    def newest(self) -> T:
        return list(self.versions.values())[-1]

    @property
    def is_always(self) -> bool:
        """Whether it is in every revision in which it could stand."""
        return len(self.versions) == len(self.revisions)

    @property
    def span(self) -> str:
        """The revisions that have it, in words. It is empty if all do."""
        if self.is_always:
            return ""
        periods = []
        for is_present, run in groupby(self.revisions, lambda revision: revision in self.versions):
            if is_present:
                periods.append(self._describe_period(list(run)))
        return ", ".join(periods)

    @property
    def changes(self) -> str:
        """Sentences on how a value differs in other revisions: by its unit, or by being absent."""
        sentences = []
        _newest, *earlier_units = self.phases(_describe_unit)
        for unit, when in earlier_units:
            sentences.append(f"The unit is {unit} in revision {when.removeprefix('in ')}")
        lacking = [revision for revision in self.revisions if revision not in self.versions]
        if lacking:
            sentences.append(f"None in revision {', '.join(lacking)}")
        return wording.join_sentences(*sentences)

    def phases(self, describe: Callable[[str, T], str]) -> list[Phase]:
        """List what `describe(revision, member)` says and when it says so, newest first.

        For a unit that was m in 1.0 and 2.0, and is km from 2.1 on, the phases are
        ("km", "since 2.1") and ("m", "1.0 to 2.0").
        """
        texts = {revision: describe(revision, member) for revision, member in self.versions.items()}
        phases = []
        for text, run in groupby(self.revisions, texts.get):
            if text is None:  # these revisions lack the member
                continue
            revisions = list(run)
            is_unchanging = len(revisions) == len(self.versions)
            when = "" if is_unchanging else self._describe_period(revisions)
            phases.append(Phase(text, when))
        return list(reversed(phases))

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


def trace_columns(spec: Spec, table: str) -> list[History[Column]]:
    columns = {}
    for revision in spec.revisions:
        for candidate in revision.layout.tables:
            if candidate.name == table:
                columns[revision.id] = candidate.columns
    return _trace_members(columns)


def _trace_members(members_by_revision: Mapping[str, Sequence[T]]) -> list[History[T]]:
    """Make a history of each member, in the newest revision's order. Those it lacks come last."""
    revisions = tuple(members_by_revision)

    versions_by_attribute: dict[str, dict[str, T]] = {}
    for revision in reversed(revisions):
        for member in members_by_revision[revision]:
            versions_by_attribute.setdefault(member.attribute, {})

    for revision in revisions:
        for member in members_by_revision[revision]:
            versions_by_attribute[member.attribute][revision] = member

    return [History(versions, revisions) for versions in versions_by_attribute.values()]


def _describe_unit(revision: str, member: Keyword | Column | TableLayout) -> str:
    if isinstance(member, TableLayout) or not member.unit:
        return "no stated unit"
    return member.unit
