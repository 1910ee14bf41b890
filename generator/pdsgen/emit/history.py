"""A keyword, column or table across all the revisions of a spec."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

from ..runtime.layout import Column, Keyword, Layout, TableLayout
from ..spec.model import Spec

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

    @property
    def span(self) -> str:
        """The revisions that have it, such as "2.1" for that one on, or "1.0 to 2.0"."""
        first, last = next(iter(self.versions)), next(reversed(self.versions))
        return first if last == self.revisions[-1] else f"{first} to {last}"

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
    names = dict.fromkeys(thing.name for things in reversed(present.values()) for thing in things)
    versions: dict[str, dict[str, T]] = {name: {} for name in names}
    for revision, things in present.items():
        for thing in things:
            versions[thing.name][revision] = thing
    return [History(each, tuple(present)) for each in versions.values()]


def keywords_of(spec: Spec, section: str) -> list[History[Keyword]]:
    return histories(spec, lambda layout: layout.sections[section])


def tables_of(spec: Spec) -> list[History[TableLayout]]:
    return histories(spec, lambda layout: layout.tables)


def columns_of(spec: Spec, table: str) -> list[History[Column]]:
    return histories(
        spec, lambda layout: next((t.columns for t in layout.tables if t.name == table), None)
    )
