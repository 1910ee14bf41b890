"""A keyword, column or table across all the revisions of a spec."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Generic, TypeVar

from ..runtime.layout import Column, Keyword, Layout, TableLayout
from ..spec.model import Spec
from . import wording

T = TypeVar("T", Keyword, Column, TableLayout)


@dataclass(frozen=True)
class History(Generic[T]):
    versions: dict[str, T]
    """By the revisions that have it, oldest first."""
    revisions: tuple[str, ...]
    """All the revisions in which it could stand."""

    @property
    def newest(self) -> T:
        return self.versions[next(reversed(self.versions))]

    @property
    def is_always(self) -> bool:
        return len(self.versions) == len(self.revisions)

    def during(self, ids: Sequence[str]) -> str:
        """Successive revisions in words, such as "since 2.1" or "1.0 to 2.0"."""
        if ids[-1] == self.revisions[-1]:
            return f"since {ids[0]}"
        return f"in {ids[0]}" if len(ids) == 1 else f"{ids[0]} to {ids[-1]}"

    def phases(self, fact: Callable[[str, T], str]) -> list[tuple[str, str]]:
        """What a fact was and when, newest first. The when is empty if it has always been so."""
        stated = [
            (
                revision,
                fact(revision, self.versions[revision]) if revision in self.versions else None,
            )
            for revision in self.revisions
        ]
        runs = [
            (text, [revision for revision, _ in run])
            for text, run in groupby(stated, lambda pair: pair[1])
        ]
        return [
            (text, "" if len(ids) == len(self.versions) else self.during(ids))
            for text, ids in reversed(runs)
            if text is not None
        ]

    @property
    def span(self) -> str:
        """The revisions that have it, unless all do."""
        runs = groupby(self.revisions, self.versions.__contains__)
        return (
            "" if self.is_always else ", ".join(self.during(list(ids)) for has, ids in runs if has)
        )

    @property
    def changes(self) -> str:
        """For a docstring: what earlier revisions have that changes the meaning of a value."""
        units = self.phases(lambda _, each: getattr(each, "unit", None) or "no stated unit")
        return wording.sentence(
            *(
                f"The unit is {unit} in revision {when.removeprefix('in ')}"
                for unit, when in units[1:]
            ),
            self.note,
        )

    @property
    def note(self) -> str:
        if self.is_always:
            return ""
        lacking = [each for each in self.revisions if each not in self.versions]
        return f"None in revision {', '.join(lacking)}."


def histories(spec: Spec, members: Callable[[Layout], Iterable[T] | None]) -> list[History[T]]:
    """In the newest revision's order, and then those that it no longer has."""
    by_revision = {each.id: members(each.layout) for each in spec.revisions}
    present = {
        revision: list(things) for revision, things in by_revision.items() if things is not None
    }
    order = (thing.attribute for things in reversed(present.values()) for thing in things)
    versions: dict[str, dict[str, T]] = {attribute: {} for attribute in order}
    for revision, things in present.items():
        for thing in things:
            versions[thing.attribute][revision] = thing
    return [History(each, tuple(present)) for each in versions.values()]


def keywords_of(spec: Spec, section: str) -> list[History[Keyword]]:
    return histories(spec, lambda layout: layout.sections[section])


def tables_of(spec: Spec) -> list[History[TableLayout]]:
    return histories(spec, lambda layout: layout.tables)


def columns_of(spec: Spec, table: str) -> list[History[Column]]:
    return histories(
        spec, lambda layout: next((t.columns for t in layout.tables if t.name == table), None)
    )
