"""The three comparisons: of two specs, of any two revisions, and of two that one codec reads."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from ..spec.effects import API, PROSE, READ, SAFE, WRITE
from ..spec.model import Revision, Spec
from .changes import (
    EFFECT_OF_NO_MARK,
    EFFECT_ON_PROGRAMS,
    EFFECTS_BETWEEN_REVISIONS,
    Change,
    describe_effects,
)
from .forecast import Forecast, make_forecasts
from .marks import Unmarked, find_unmarked, list_unmarked
from .revisions import find_changes


@dataclass(frozen=True)
class Comparison:
    """The changes that a report lists under one heading."""

    title: str
    changes: tuple[Change, ...]
    forecasts: tuple[Forecast, ...] = ()
    """How programs and `convert` fare, where one codec has both revisions."""

    @property
    def reaches_programs(self) -> bool:
        return any(forecast.is_about_programs for forecast in self.forecasts)


def compare_revisions(old: Revision, new: Revision) -> tuple[Change, ...]:
    """Compare two revisions, as if the new one were to read the old one's files."""
    return tuple(find_changes(old, new))


def compare_successive(old: Revision, new: Revision) -> tuple[Change, ...]:
    """Compare two revisions that one codec reads, so that old files keep to the old one."""
    unmarked = find_unmarked(new, [old])
    changes = []
    for change in find_changes(old, new):
        if unmarked and READ in change.effects:
            explanation = EFFECT_OF_NO_MARK
        else:
            explanation = describe_effects(change.effects, EFFECTS_BETWEEN_REVISIONS)
        changes.append(replace(change, explanation=explanation))
    if unmarked:
        changes.append(_report_unmarked(unmarked))
    return tuple(changes)


def add_forecasts(changes: Sequence[Change], old: Revision, new: Revision) -> Comparison:
    """Complete the changes between two revisions of one spec with what follows from them."""
    forecasts = make_forecasts(old, new)
    reached = {forecast.subject for forecast in forecasts if forecast.is_about_programs}
    explained = [
        _mention_programs(change) if reached.intersection(change.subjects) else change
        for change in changes
    ]
    return Comparison(f"Revision {old.id} → {new.id}", tuple(explained), forecasts)


def _mention_programs(change: Change) -> Change:
    """Have a change say that it reaches programs. Its effects, and so the exit status, stay."""
    if API in change.effects:
        return change  # It speaks of programs already.
    if not change.is_breaking:
        return replace(change, explanation=EFFECT_ON_PROGRAMS)
    return replace(change, explanation=f"{change.consequence}; {EFFECT_ON_PROGRAMS}")


def compare_specs(old: Spec, new: Spec) -> list[Comparison]:
    """Compare each revision that two specs share, which finds an edit to a published one.

    A revision that was added is compared with the one before it.
    """
    added = dict(_compare_added_revisions(old, new))
    spec_changes = (
        *_compare_packages(old, new),
        *_compare_revision_lists(old, new),
        *_report_added_revisions(old, new, added),
        *_report_newly_unmarked(old, new),
        *_compare_prose(old, new),
    )
    return [
        Comparison("The spec", spec_changes),
        *_compare_shared_revisions(old, new),
        *added.values(),
    ]


def _list_revision_ids(spec: Spec) -> list[str]:
    return [revision.id for revision in spec.revisions]


def _compare_packages(old: Spec, new: Spec) -> Iterator[Change]:
    if old.package != new.package:
        yield Change("spec", f"package: {old.package} → {new.package}", (API,))


def _compare_revision_lists(old: Spec, new: Spec) -> Iterator[Change]:
    for revision in old.revisions:
        if revision.id not in _list_revision_ids(new):
            yield Change("spec", f"revision {revision.id} removed", (READ, API))
        elif not _have_same_entry(revision, new.revision(revision.id)):
            yield Change("spec", f"the entry of revision {revision.id} changed", (PROSE,))


def _report_added_revisions(
    old: Spec, new: Spec, comparisons: Mapping[str, Comparison]
) -> Iterator[Change]:
    for revision in new.revisions:
        if revision.id in _list_revision_ids(old):
            continue
        change = Change("spec", f"revision {revision.id} added", (SAFE,))
        comparison = comparisons.get(revision.id)  # a first revision has none
        yield _mention_programs(change) if comparison and comparison.reaches_programs else change


def _have_same_entry(old: Revision, new: Revision) -> bool:
    """Say whether the docs tell the same of a revision's history and sources."""
    return (
        old.date == new.date
        and old.summary == new.summary
        and old.reconstructed == new.reconstructed
        and old.physical_ranges == new.physical_ranges
    )


def _report_newly_unmarked(old: Spec, new: Spec) -> Iterator[Change]:
    """Report the revisions that a read cannot tell apart, unless the old spec had them so too."""
    known_lookalikes = {unmarked.revision: unmarked.lookalikes for unmarked in list_unmarked(old)}
    for unmarked in list_unmarked(new):
        known = known_lookalikes.get(unmarked.revision, ())
        if any(lookalike not in known for lookalike in unmarked.lookalikes):
            yield _report_unmarked(unmarked)


def _report_unmarked(unmarked: Unmarked) -> Change:
    return Change("spec", str(unmarked), (READ,), EFFECT_OF_NO_MARK)


def _compare_prose(old: Spec, new: Spec) -> Iterator[Change]:
    if _errata_differ(old, new):
        yield Change("spec", "errata changed", (PROSE,))
    if old.name_examples != new.name_examples:
        yield Change("spec", "example names changed", (PROSE,))
    if old.row_examples != new.row_examples:
        yield Change("spec", "example rows changed", (PROSE,))
    if old.holdings != new.holdings:
        yield Change("spec", "archive changed", (PROSE,))


def _errata_differ(old: Spec, new: Spec) -> bool:
    """Compare the errata of the two newest revisions, and of each revision that both specs have."""
    pairs = [(old.newest, new.newest), *_pair_shared_revisions(old, new)]
    return any(before.errata != after.errata for before, after in pairs)


def _compare_shared_revisions(old: Spec, new: Spec) -> Iterator[Comparison]:
    for before, after in _pair_shared_revisions(old, new):
        yield Comparison(f"Revision {before.id}", compare_revisions(before, after))


def _pair_shared_revisions(old: Spec, new: Spec) -> Iterator[tuple[Revision, Revision]]:
    for revision in old.revisions:
        if revision.id in _list_revision_ids(new):
            yield revision, new.revision(revision.id)


def _compare_added_revisions(old: Spec, new: Spec) -> Iterator[tuple[str, Comparison]]:
    """Yield the id of each added revision, and its comparison with the one before it."""
    for previous, revision in pairwise(new.revisions):
        if revision.id not in _list_revision_ids(old):
            changes = [_limit_to_new_files(change) for change in find_changes(previous, revision)]
            yield revision.id, add_forecasts(changes, previous, revision)


def _limit_to_new_files(change: Change) -> Change:
    """No existing file is of an added revision, so nothing in it can break one."""
    return replace(change, effects=(WRITE,)) if change.is_breaking else change
