"""Choosing the revision that a product is in, by all the evidence, and never by a guess.

The label, the name and the files that are there come first. The rows are read only where those
leave revisions that would treat the rows differently. If revisions that give different values
remain even then, the product is refused.

`pdsgen generate` and `pdsgen diff` warn of such revisions beforehand, by asking `is_told_from`.
"""

from collections.abc import Sequence
from dataclasses import replace

from ..base import FormatError, make_refusal
from ..layout import NO_CHANGE, Layout, find_conversion, names, pair_changed_keywords
from .evidence import Conflicts
from .label_reading import LabelReading, read_label_as
from .likeness import are_checked_alike, are_read_alike, list_moved_parts
from .parsing import ParsedLabel, parse_label
from .source import Source
from .trial import Trial, list_differing_columns, try_revision


def choose_revision(
    label: ParsedLabel, candidates: Sequence[Layout], needs_rows: bool = True
) -> LabelReading:
    """Return the label as it reads in the product's revision, with all the findings so far.

    `candidates` are newest first. Without `needs_rows`, only the keywords need to come out right.
    """
    if len(candidates) == 1:
        best = read_label_as(label, candidates[0], candidates)
    else:
        best = _choose_among_several(label, candidates, needs_rows)
    if not label.findings:
        return best
    return replace(best, findings=label.findings + best.findings)


def is_told_from(source: Source, layout: Layout, rival: Layout) -> bool:
    """Say whether a valid product of one revision shows that it is not of a rival revision.

    Values in its rows that break the rival's rules do not count, as other rows might keep them.
    """
    if _refuses_name(rival, source.stem):
        return True  # Reading the label would show this too, but takes far longer.

    candidates = [layout, rival]
    label = parse_label(source, candidates)
    reading = read_label_as(label, layout, candidates)
    rival_reading = read_label_as(label, rival, candidates)
    if _weigh_label(reading) < _weigh_label(rival_reading):
        return True
    return not try_revision(label, rival_reading, candidates).is_readable


def _weigh_label(reading: LabelReading) -> tuple[Conflicts, int]:
    """Return what speaks against a revision before any row is read. The least is the likeliest."""
    return reading.conflicts, reading.oddities


def _choose_among_several(
    label: ParsedLabel, candidates: Sequence[Layout], needs_rows: bool
) -> LabelReading:
    contenders = _select_contenders(_read_label_as_candidates(label, candidates))
    best, *rivals = contenders
    if not rivals:
        return best
    if not needs_rows and not any(_list_differing_keywords(best, rival) for rival in rivals):
        return best

    winner, *tied = _find_unbeaten_trials(label, contenders)
    _refuse_if_ambiguous(winner, tied, needs_rows)
    return winner.reading


def _read_label_as_candidates(
    label: ParsedLabel, candidates: Sequence[Layout]
) -> list[LabelReading]:
    """Read the label in each revision that may win. That takes time, so the others are skipped."""
    readings = []
    flawless = None
    for layout in candidates:
        if flawless and _cannot_beat(layout, flawless.layout, label.source.stem):
            continue
        reading = read_label_as(label, layout, candidates)
        readings.append(reading)
        if flawless is None and reading.is_flawless:
            flawless = reading
    return readings


def _cannot_beat(layout: Layout, leader: Layout, stem: str) -> bool:
    """Say whether a revision is sure to lose to a newer one that nothing speaks against."""
    if not are_read_alike(leader, layout):
        return False  # The rows may favour it, or it may make the product ambiguous.
    return _refuses_name(layout, stem) or are_checked_alike(leader, layout)


def _refuses_name(layout: Layout, stem: str) -> bool:
    return names.parse_stem(layout.naming, stem) is None


def _select_contenders(readings: Sequence[LabelReading]) -> list[LabelReading]:
    """Return the reading that the label favours, and then those that the rows might favour."""
    ranked = sorted(readings, key=_weigh_label)
    favourite = ranked[0]
    if favourite.conflicts.errors:
        return [favourite]  # The label has errors in every revision, whatever the rows hold.

    plausible = [reading for reading in ranked if reading.conflicts == favourite.conflicts]
    contenders: list[LabelReading] = []
    for reading in plausible:
        if not any(_outclasses(better, reading) for better in contenders):
            contenders.append(reading)
    return contenders


def _outclasses(better: LabelReading, reading: LabelReading) -> bool:
    """Say whether a better reading gives the same values, and no rows could overturn its lead."""
    if not are_read_alike(better.layout, reading.layout):
        return False
    return better.oddities < reading.oddities or are_checked_alike(better.layout, reading.layout)


def _find_unbeaten_trials(label: ParsedLabel, contenders: Sequence[LabelReading]) -> list[Trial]:
    """Read the whole product in each revision, and return the trials that no other one beats."""
    layouts = [reading.layout for reading in contenders]
    trials = [try_revision(label, reading, layouts) for reading in contenders]
    readable = [trial for trial in trials if trial.is_readable]
    if readable:
        trials = readable

    unbeaten = []
    for trial in trials:
        if not any(rival.beats(trial) for rival in trials):
            unbeaten.append(trial)
    return unbeaten


def _refuse_if_ambiguous(winner: Trial, tied: Sequence[Trial], needs_rows: bool) -> None:
    """Raise FormatError if a revision that does as well as the winner gives other values."""
    revisions = [winner.reading.layout.revision]
    differing_names = []
    for rival in tied:
        differences = _list_differing_keywords(winner.reading, rival.reading)
        if needs_rows:
            differences += list_differing_columns(winner, rival)
        if differences:
            revisions.append(rival.reading.layout.revision)
            differing_names += differences
    if differing_names:
        raise _make_ambiguity_error(winner.reading.label.file, revisions, differing_names)


def _make_ambiguity_error(
    file: str, revisions: Sequence[str], differing_names: Sequence[str]
) -> FormatError:
    distinct_names = dict.fromkeys(differing_names)
    detail = (
        f"it fits revisions {' and '.join(revisions)}, which give other values to "
        f"{', '.join(distinct_names)}; say which revision it is, with "
        'revision="..." in Python, or with --from-revision in a command'
    )
    return make_refusal("revision-ambiguous", file, detail)


def _list_differing_keywords(best: LabelReading, rival: LabelReading) -> list[str]:
    """Name the keywords that have a value in both readings, but not the same one."""
    differing = []
    for section, rival_keyword, keyword in pair_changed_keywords(rival.layout, best.layout):
        value = _get_value(best, section, keyword.attribute)
        rival_value = _get_value(rival, section, keyword.attribute)
        if value is None or rival_value is None:
            continue
        has_other_unit = find_conversion(rival_keyword, keyword) != NO_CHANGE
        # A label spells its values out, but the same letters of a name can stand for others.
        is_read_otherwise = section == "name" and value != rival_value
        if has_other_unit or is_read_otherwise:
            differing.append(keyword.name)

    if best.name and rival.name:
        for part in list_moved_parts(rival.layout.naming, best.layout.naming):
            if best.name[part.attribute] != rival.name[part.attribute]:
                differing.append(part.name)
    return differing


def _get_value(reading: LabelReading, section: str, attribute: str) -> object:
    values = reading.values[section] or {}
    return values.get(attribute)
