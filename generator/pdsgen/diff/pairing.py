"""Matches the tables, columns or keywords of an old revision with those of a new one."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from ..runtime.layout import Column, Keyword, TableLayout

Member = TypeVar("Member", TableLayout, Column, Keyword)


@dataclass(frozen=True)
class Pair(Generic[Member]):
    """One table, column or keyword, as each of two revisions has it."""

    name: str
    """Its latest name."""
    old: Member | None
    """It is None for something that was added."""
    new: Member | None
    """It is None for something that was removed."""


def pair_members(
    old_members: Sequence[Member], new_members: Sequence[Member]
) -> list[Pair[Member]]:
    """Pair members by attribute, which outlasts a renaming, and those that are left by name.

    The pairs are in the new order, and the members that were removed come last.
    """
    new_attributes = {member.attribute for member in new_members}
    unpaired = {member.attribute: member for member in old_members}
    pairs = []
    for new in new_members:
        old = unpaired.get(new.attribute)
        if old is None or _is_another_table(old, new):
            old = _find_namesake(new.name, unpaired.values(), new_attributes)
        if old is not None:
            del unpaired[old.attribute]
        pairs.append(Pair(new.name, old, new))

    removed = [Pair(old.name, old, None) for old in unpaired.values()]
    return pairs + removed


def _is_another_table(old: Member, new: Member) -> bool:
    """A table cannot be renamed, because a read finds it by its name."""
    return isinstance(new, TableLayout) and old.name != new.name


def _find_namesake(
    name: str, old_members: Iterable[Member], new_attributes: Collection[str]
) -> Member | None:
    """Find the old member of this name, unless its attribute pairs it with a new one."""
    for old in old_members:
        if old.name == name and old.attribute not in new_attributes:
            return old
    return None
