"""Which revision a product is in, by all the evidence, and never by a guess.

The label, the name and the files that are there come first. The rows are read only where those
leave revisions that would treat the rows differently.
"""

from __future__ import annotations

import hashlib
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..base import Array, FormatError, filter_by_severity, make_finding
from ..layout import (
    NO_CHANGE,
    Column,
    Layout,
    TableData,
    find_conversion,
    list_differently_read,
    names,
    pair_changed_keywords,
    pair_columns,
)
from .checks import check_product
from .fit import Fit, fit_layout
from .placement import place_tables
from .source import ParsedLabel
from .tables import scan_table

# Values that nobody takes for a measurement. Any other fill, such as 0, may be a real value in a
# revision where it is no fill, and so says nothing of the revision.
_PLAINLY_A_FILL = re.compile(
    r"[-+]?(?:0\.)?9\.?9\.?9[9.]*0*(?:[eED].*)?|.*[eED]\+[3-9]\d|-?3276[78]"
)


@dataclass(frozen=True)
class _Trial:
    """A whole product read in one revision."""

    fit: Fit
    faults: tuple[float, int]
    """What speaks against the revision in the rows: errors, and then all else."""
    digests: Mapping[tuple[str, str], bytes]
    """Of the values of each column."""
    is_readable: bool

    def beats(self, other: _Trial) -> bool:
        own, theirs = ((each.fit.oddities, each.faults) for each in (self, other))
        return own != theirs and own[0] <= theirs[0] and own[1] <= theirs[1]


def choose_revision(label: ParsedLabel, layouts: Sequence[Layout], for_rows: bool = True) -> Fit:
    """`layouts` are newest first. Without `for_rows`, only the keywords need to come out right."""
    is_known = len(layouts) == 1
    best, *rivals = fits = (
        [fit_layout(label, layouts[0], layouts)] if is_known else _contenders(label, layouts)
    )
    differing: list[str] = []
    if rivals and (for_rows or any(_keywords_differ(best, each) for each in rivals)):
        trials = [_try(label, fit, [each.layout for each in fits]) for fit in fits]
        trials = [each for each in trials if each.is_readable] or trials
        first, *others = (each for each in trials if not any(t.beats(each) for t in trials))
        best, rivals = first.fit, []
        for other in others:
            found = _keywords_differ(best, other.fit) + _columns_differ(first, other) * for_rows
            differing, rivals = differing + found, rivals + [other.fit] * bool(found)
    findings = [*label.findings, *best.findings]
    if differing:
        revisions = [each.layout.revision for each in (best, *rivals)]
        detail = (
            f"it fits revisions {' and '.join(revisions)}, which give other values to "
            f"{', '.join(dict.fromkeys(differing))}; say which revision it is, with "
            'revision="..." in Python, or with --from-revision in a command'
        )
        raise FormatError(make_finding("revision-ambiguous", best.label.file, detail))
    return replace(best, findings=findings) if label.findings else best


def _contenders(label: ParsedLabel, layouts: Sequence[Layout]) -> list[Fit]:
    """The revision that the label fits best, and then those that the rows might favour."""
    fits: list[Fit] = []
    for layout in layouts:
        perfect = next(
            (fit.layout for fit in fits if not (any(fit.conflicts) or fit.oddities)), None
        )
        # Holding a label against a revision takes time, so one that cannot win is passed over.
        if not (
            perfect
            and _read_alike(perfect, layout)
            and (
                names.parse_stem(layout.naming, label.source.stem) is None
                or _checks(perfect) == _checks(layout)
            )
        ):
            fits.append(fit_layout(label, layout, layouts))
    least = min(fit.conflicts for fit in fits)
    kept: list[Fit] = []
    for fit in sorted((f for f in fits if f.conflicts == least), key=lambda each: each.oddities):
        if not any(
            _read_alike(better.layout, fit.layout)
            and (better.oddities < fit.oddities or _checks(better.layout) == _checks(fit.layout))
            for better in kept
        ):
            kept.append(fit)
    return kept[:1] if least[0] else kept


def _read_alike(one: Layout, other: Layout) -> bool:
    rows = (
        [(t.name, t.encoding, t.delimiter, t.template, len(t.header)) for t in each.tables]
        for each in (one, other)
    )
    return next(rows) == next(rows) and not list_differently_read(one, other)


def _checks(layout: Layout) -> list[object]:
    """All that a product is checked for once its rows are read."""
    columns = (column for table in layout.tables for column in table.columns)
    return [
        [(table.rules, table.line_ending) for table in layout.tables],
        [(c.format, c.loose, c.missing, c.range, c.codes) for c in columns],
        {(k.key, k.equals) for each in layout.sections.values() for k in each if k.equals},
    ]


def _try(label: ParsedLabel, fit: Fit, others: Sequence[Layout]) -> _Trial:
    try:
        placement = place_tables(label, fit.layout, load=False)
    except FormatError:
        return _Trial(fit, (math.inf, 0), {}, is_readable=False)
    foreign: dict[Column, list[Any]] = {}
    for theirs, own in (pair for other in others for pair in pair_columns(other, fit.layout)):
        foreign.setdefault(own, []).extend(_foreign_fills(own, theirs))
    digests: dict[tuple[str, str], Any] = {}
    scans, filled = {}, set()
    for table in fit.layout.tables:
        for chunk, scan in scan_table(placement.table(fit.layout, table.name), fit, raw=True):
            scans[table.name], data = scan, TableData(table.by_name, chunk.arrays, raw=True)
            for name, values in data.interpreted().items():
                column = table.by_name[name]
                if any((chunk.arrays[name] == fill).any() for fill in foreign.get(column, [])):
                    filled.add(column)
                digest = digests.setdefault((table.name, column.attribute), hashlib.sha256())
                digest.update(_comparable(column, values))
    found = [
        each for each in check_product(label, fit, placement, scans) if each not in fit.findings
    ]
    errors = [each.count for each in filter_by_severity(found, "error")]
    faults = sum(errors), len(filter_by_severity(found, "warning")) + len(filled)
    is_readable = not errors or max(errors) < max(scan.rows for scan in scans.values())
    return _Trial(fit, faults, {key: each.digest() for key, each in digests.items()}, is_readable)


def _foreign_fills(own: Column, theirs: Column) -> list[Any]:
    """The fills that another revision has in place of this one's."""
    if own.cell.kind == "time" or set(own.fills) <= set(theirs.fills):
        return []
    fills = (fill for fill in theirs.fills if fill not in own.fills)
    return [fill for fill in fills if _PLAINLY_A_FILL.fullmatch(theirs.cell.spell(fill))]


def _comparable(column: Column, values: Array) -> bytes:
    if column.codes or column.kind == "text":
        meanings = dict(column.codes)
        return "".join(f"{meanings.get(each, each)}\n" for each in values.ravel().tolist()).encode()
    return values.astype("M8[ns]" if column.kind == "time" else values.dtype).tobytes()


def _keywords_differ(one: Fit, other: Fit) -> list[str]:
    return [
        now.name
        for section, was, now in pair_changed_keywords(other.layout, one.layout)
        if (own := (one.values[section] or {}).get(now.attribute)) is not None
        and (theirs := (other.values[section] or {}).get(now.attribute)) is not None
        and (find_conversion(was, now) != NO_CHANGE or (section == "name" and own != theirs))
    ]


def _columns_differ(one: _Trial, other: _Trial) -> list[str]:
    if not (one.digests and other.digests):
        return []  # no row was read, and the read will say why
    pairs = pair_columns(other.fit.layout, one.fit.layout)
    differing = [now.name for was, now in pairs if find_conversion(was, now) != NO_CHANGE]
    for each, rival in ((one, other), (other, one)):
        for (table, attribute), digest in each.digests.items():
            if rival.digests.get((table, attribute)) != digest:
                differing.append(each.fit.layout.table(table).by_attribute[attribute].name)
    return differing
