"""Pairing the things of two layouts by name, and putting each pair through the rules."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..runtime.label import Measures, derive_value
from ..runtime.layout import Keyword, Layout, Rule, TableLayout, find_conversion
from ..spec.effects import API, PROSE, READ, SAFE, VALIDATE, WRITE, Effects
from ..spec.model import Revision, Spec
from ..spec.units import derive_conversion
from . import rules
from .marks import Unmarked, all_unmarked, unmarked
from .rules import BREAKING, Aspect


@dataclass(frozen=True)
class Change:
    place: str
    """The part of the product: label, catalog, name, a table's name, or product."""
    text: str
    effects: Effects
    explanation: str = ""
    """What it does, where the usual words for its effects would not be true."""

    @property
    def is_breaking(self) -> bool:
        return bool(BREAKING.intersection(self.effects))

    @property
    def consequence(self) -> str:
        return self.explanation or "; ".join(rules.EFFECTS[effect] for effect in self.effects)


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
        if aspect.words == "unit" and old.unit and new.unit:
            text += _conversion(old, new)
        if effects := aspect.effects(old, new) if callable(aspect.effects) else aspect.effects:
            yield Change(place, text, effects)


def _conversion(old: Any, new: Any) -> str:
    found: Any
    if old.conversion is new.conversion is None:  # they are of two specs, or have no factor
        found = derive_conversion(old.unit, new.unit)
    else:
        found = find_conversion(old, new)
    if found is None:
        return ", with no known factor, so convert refuses"
    return f", by a factor of {float(found[0]):.12g}" + f" and then {float(found[1]):+.12g}" * bool(
        found[1]
    )


def _paired(old: Sequence[Any], new: Sequence[Any]) -> Iterator[tuple[str, Any, Any]]:
    """By attribute, which outlasts a new name, and what is left by name."""
    attributes, left = {each.attribute for each in new}, {each.attribute: each for each in old}
    for now in new:
        same_name = (k for k, each in left.items() if each.name == now.name and k not in attributes)
        was = left.get(now.attribute)
        is_kept = was and (was.name == now.name or not isinstance(now, TableLayout))
        yield now.name, left.pop(now.attribute if is_kept else next(same_name, ""), None), now
    yield from ((was.name, was, None) for was in left.values())


def _subjects(layout: Layout, table: TableLayout, rule: Rule) -> tuple[str, ...]:
    keyword = layout.keyword(rule.keyword or "")
    columns = (table.by_name[name].attribute for name in rule.columns)
    return rule.kind, *columns, keyword.attribute if keyword else ""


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
            if was.name != now.name:
                yield Change(place, f"{was.name} renamed to {now.name}", (VALIDATE,))
            yield from _aspects(
                place, name, rules.NAME_PART if place == "name" else rules.KEYWORD, was, now
            )
            truths = derive_value(was, Measures(old)), derive_value(now, Measures(new))
            if was.equals and was.equals == now.equals and truths[0] != truths[1]:
                shown = f": {truths[0]} → {truths[1]}" if now.type == "integer" else " changed"
                yield Change(place, f"{name}{shown} (derived)", (VALIDATE,))
    names = [[each.name for each in side] for side in (before, after)]
    shared = set(names[0]) & set(names[1])
    if place != "name" and len({tuple(n for n in side if n in shared) for side in names}) > 1:
        yield Change(place, "order changed", (WRITE,))


def _table(old: TableLayout, new: TableLayout, layouts: tuple[Layout, Layout]) -> Iterator[Change]:
    yield from _aspects(new.name, "", rules.TABLE, old, new)
    for name, was, now in _paired(old.columns, new.columns):
        if was and now:
            if was.name != now.name:
                yield Change(new.name, f"column {was.name} renamed to {now.name}", (VALIDATE,))
            yield from _aspects(new.name, name, rules.COLUMN, was, now)
        else:
            yield Change(new.name, f"column {name} {'added' if now else 'removed'}", (READ, API))
    # A rule stays the same when its columns or its keyword are renamed.
    before, after = (
        {_subjects(layout, table, rule): rule for rule in table.rules}
        for layout, table in zip(layouts, (old, new), strict=True)
    )
    for key, rule in (before | after).items():
        if key not in before:
            yield Change(new.name, f"rule added: {rule}", (VALIDATE,))
        elif key not in after:
            yield Change(new.name, f"rule removed: {rule}", (SAFE,))


def _marks(old: Layout, new: Layout) -> Iterator[Change]:
    before, after = (
        ", ".join(f"{each.marked_keyword(mark).name} {mark}" for mark in each.marks) or "none"
        for each in (old, new)
    )
    # The mark of an added revision narrows those before it, which is its purpose.
    own = [
        {(m.attribute, m.one_of, m.start) for m in each.marks if m.one_of or m.start}
        for each in (old, new)
    ]
    is_rewritten = old.revision == new.revision and own[0] and own[0] != own[1]
    if before != after:
        yield Change("product", f"marks: {before} → {after}", (READ,) if is_rewritten else (SAFE,))


def compare_revisions(old: Revision, new: Revision) -> tuple[Change, ...]:
    before, after = old.layout, new.layout
    changes: list[Change] = []
    for name, was, now in _paired(before.tables, after.tables):
        if was and now:
            changes += _table(was, now, (before, after))
        else:
            changes.append(
                Change(name, f"table {name} {'added' if now else 'removed'}", (READ, API))
            )
    changes += _aspects("name", "", rules.NAMING, before.naming, after.naming)
    for section in after.sections:
        changes += _section(section, before, after)
    changes += _aspects("product", "", rules.ABOUT, old.about, new.about)
    # The title there is the product's, and has been compared as that.
    if len({each.pds4 and replace(each.pds4, title="") for each in (before, after)}) > 1:
        changes.append(Change("pds4", "PDS4 section changed", (WRITE,) if after.pds4 else (API,)))
    if before.has_more_keywords != after.has_more_keywords:
        text = f"more keywords {'allowed' if after.has_more_keywords else 'no longer allowed'}"
        changes.append(Change("label", text, (SAFE if after.has_more_keywords else VALIDATE,)))
    changes += _marks(before, after)
    if before.plot != after.plot:
        changes.append(Change("product", "quick look changed", (SAFE,)))
    return tuple(changes)


def compare_successive(old: Revision, new: Revision) -> tuple[Change, ...]:
    """Two revisions that one codec reads, so that old files keep to the old one."""
    changes = [
        replace(each, explanation="; ".join(rules.BETWEEN_REVISIONS[e] for e in each.effects))
        for each in compare_revisions(old, new)
    ]
    if found := unmarked(new, [old]):
        changes = [
            replace(c, explanation=rules.UNMARKED) if READ in c.effects else c for c in changes
        ]
        changes.append(_unmarked(found))
    return tuple(changes)


def _unmarked(found: Unmarked) -> Change:
    return Change("spec", str(found), (READ,), rules.UNMARKED)


def _only_for_new_files(change: Change) -> Change:
    return replace(change, effects=(WRITE,)) if change.is_breaking else change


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
            if index := list(after).index(name):
                previous = new.revisions[index - 1]
                added = tuple(map(_only_for_new_files, compare_revisions(previous, after[name])))
                comparisons.append(Comparison(f"Revision {previous.id} → {name}", added))
        else:
            comparisons.append(
                Comparison(f"Revision {name}", compare_revisions(before[name], after[name]))
            )
            if _log_entry(before[name]) != _log_entry(after[name]):
                changes.append(Change("spec", f"the entry of revision {name} changed", (PROSE,)))
    known = {(each.revision, like) for each in all_unmarked(old) for like in each.like}
    for each in all_unmarked(new):
        if any((each.revision, like) not in known for like in each.like):
            changes.append(_unmarked(each))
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
    return revision.date, revision.summary, revision.reconstructed, revision.physical_ranges
