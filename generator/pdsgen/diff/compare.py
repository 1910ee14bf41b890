"""Pairing the things of two layouts by name, and putting each pair through the rules."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ..runtime.label import Measures, expected_value
from ..runtime.layout import Keyword, Layout, TableLayout
from ..spec.model import Revision, Spec
from . import rules
from .rules import API, BREAKING, PROSE, READ, SAFE, VALIDATE, WRITE, Aspect, Effects


@dataclass(frozen=True)
class Change:
    place: str
    """The part of the product: label, catalog, name, a table's name, or product."""
    text: str
    effects: Effects

    @property
    def is_breaking(self) -> bool:
        return bool(BREAKING.intersection(self.effects))

    @property
    def consequence(self) -> str:
        return "; ".join(rules.EFFECTS[effect] for effect in self.effects)


@dataclass(frozen=True)
class Comparison:
    title: str
    changes: tuple[Change, ...]


def _aspects(
    place: str, subject: str, aspects: Iterable[Aspect], old: Any, new: Any
) -> Iterator[Change]:
    for aspect in aspects:
        before, after = aspect.get(old), aspect.get(new)
        if before == after:
            continue
        what = f"{subject} {aspect.words}".strip()
        text = (
            f"{what}: {aspect.show(before)} → {aspect.show(after)}{aspect.unit}"
            if aspect.show
            else f"{what} changed"
        )
        yield Change(
            place, text, aspect.effects(old, new) if callable(aspect.effects) else aspect.effects
        )


def _paired(old: Sequence[Any], new: Sequence[Any]) -> Iterator[tuple[str, Any, Any]]:
    before, after = ({each.name: each for each in things} for things in (old, new))
    return ((name, before.get(name), after.get(name)) for name in {**after, **before})


def _added(keyword: Keyword) -> Effects:
    return (SAFE,) if keyword.optional else (VALIDATE, API)


def _section(place: str, old: Layout, new: Layout) -> Iterator[Change]:
    before, after = old.sections[place], new.sections[place]
    for name, was, now in _paired(before, after):
        if was is None:
            yield Change(place, f"{name} added", _added(now))
        elif now is None:
            yield Change(place, f"{name} removed", (VALIDATE, API))
        else:
            yield from _aspects(
                place, name, rules.NAME_PART if place == "name" else rules.KEYWORD, was, now
            )
            truths = expected_value(was, Measures(old)), expected_value(now, Measures(new))
            if was.equals and was.equals == now.equals and truths[0] != truths[1]:
                shown = f": {truths[0]} → {truths[1]}" if now.type == "integer" else " changed"
                yield Change(place, f"{name}{shown} (derived)", (VALIDATE,))
    names = [[each.name for each in side] for side in (before, after)]
    shared = set(names[0]) & set(names[1])
    if place != "name" and len({tuple(n for n in side if n in shared) for side in names}) > 1:
        yield Change(place, "order changed", (WRITE,))


def _table(old: TableLayout, new: TableLayout) -> Iterator[Change]:
    yield from _aspects(new.name, "", rules.TABLE, old, new)
    for name, was, now in _paired(old.columns, new.columns):
        if was and now:
            yield from _aspects(new.name, name, rules.COLUMN, was, now)
        else:
            yield Change(new.name, f"column {name} {'added' if now else 'removed'}", (READ, API))
    for rule in dict.fromkeys((*old.rules, *new.rules)):
        if rule not in old.rules:
            yield Change(new.name, f"rule added: {rule}", (VALIDATE,))
        elif rule not in new.rules:
            yield Change(new.name, f"rule removed: {rule}", (SAFE,))


def compare_revisions(old: Revision, new: Revision) -> tuple[Change, ...]:
    before, after = old.layout, new.layout
    changes: list[Change] = []
    for name, was, now in _paired(before.tables, after.tables):
        if was and now:
            changes += _table(was, now)
        else:
            changes.append(
                Change(name, f"table {name} {'added' if now else 'removed'}", (READ, API))
            )
    changes += _aspects("name", "", rules.NAMING, before.naming, after.naming)
    for section in after.sections:
        changes += _section(section, before, after)
    changes += _aspects("product", "", rules.ABOUT, old.about, new.about)
    if before.plot != after.plot:
        changes.append(Change("product", "quick look changed", (SAFE,)))
    return tuple(changes)


def compare_specs(old: Spec, new: Spec) -> list[Comparison]:
    """Compare each revision that two specs share, which finds an edit to a published one."""
    before, after = ({each.id: each for each in spec.revisions} for spec in (old, new))
    changes = []
    if old.package != new.package:
        changes.append(Change("spec", f"package: {old.package} → {new.package}", (API,)))
    comparisons = []
    for name in {**before, **after}:
        if name not in after:
            changes.append(Change("spec", f"revision {name} removed", (READ, API)))
        elif name not in before:
            changes.append(Change("spec", f"revision {name} added", (SAFE,)))
        else:
            comparisons.append(
                Comparison(f"Revision {name}", compare_revisions(before[name], after[name]))
            )
            if _log_entry(before[name]) != _log_entry(after[name]):
                changes.append(Change("spec", f"the entry of revision {name} changed", (PROSE,)))
    for field, words in (
        ("errata", "errata"),
        ("name_examples", "example names"),
        ("row_examples", "example rows"),
        ("holdings", "archive"),
    ):
        if getattr(old, field) != getattr(new, field):
            changes.append(Change("spec", f"{words} changed", (PROSE,)))
    return [Comparison("The spec", tuple(changes)), *comparisons]


def _log_entry(revision: Revision) -> tuple[object, ...]:
    return revision.date, revision.summary, revision.reconstructed, revision.own_ranges
