"""Counting what speaks against a revision, before any row is read.

A conflict plainly contradicts the revision. An oddity only makes it less likely. A thing is
foreign to a revision if only other revisions have it.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..base import Finding
from ..label import read_pointer, read_row_bytes
from ..layout import Layout, find_stem
from .foreign_formats import count_foreign_formats
from .parsing import ParsedLabel
from .source import Source, find_thumbnail


class Conflicts(NamedTuple):
    """How often the files contradict a revision. An earlier field outweighs the later ones."""

    errors: int
    failed_marks: int
    differing_columns: int


def count_conflicts(findings: Iterable[Finding], failed_marks: Sequence[Finding]) -> Conflicts:
    errors = 0
    differing_columns = 0
    for finding in findings:
        if finding.severity == "error":
            errors += finding.count
        elif finding.severity == "warning" and finding.code == "column-differs":
            differing_columns += finding.count
    return Conflicts(errors, len(failed_marks), differing_columns)


def count_oddities(
    label: ParsedLabel, layout: Layout, candidates: Sequence[Layout], findings: Iterable[Finding]
) -> int:
    """Count the warnings, the odd row lengths, and the things that only other candidates have."""
    oddities = sum(finding.count for finding in findings if finding.severity == "warning")
    oddities += count_odd_row_lengths(label, layout)
    if len(candidates) > 1:
        oddities += len(_find_foreign_tables(label, layout, candidates))
        oddities += len(_find_foreign_companions(label, layout, candidates))
        if _has_foreign_suffix(label.source, layout, candidates):
            oddities += 1
        for table in layout.tables:
            if described := label.tables.get(table.name):
                oddities += count_foreign_formats(table, described, candidates)
    return oddities


def count_odd_row_lengths(label: ParsedLabel, layout: Layout) -> int:
    """Count the tables whose rows all have one length, for which the label states another."""
    count = 0
    for table in layout.tables:
        if table.name not in label.objects or not table.encoding.has_fixed_places:
            continue
        stated = read_row_bytes(label.tables[table.name].statements)
        # A label may give the true length, or the wrong one that the spec knows as an erratum.
        if stated is not None and stated not in (table.row_bytes, table.stated_row_bytes):
            count += 1
    return count


def _find_foreign_tables(
    label: ParsedLabel, layout: Layout, candidates: Sequence[Layout]
) -> set[str]:
    """Find the label's tables that only other revisions have, or that lie in another file there."""
    suffixes = {table.name: table.file_suffix for table in layout.tables}
    foreign = set()
    for candidate in candidates:
        for table in candidate.tables:
            our_suffix = suffixes.get(table.name)
            if table.name not in label.objects or table.file_suffix == our_suffix:
                continue
            if our_suffix is None or not _points_to_suffix(label, table.name, our_suffix):
                foreign.add(table.name)
    return foreign


def _points_to_suffix(label: ParsedLabel, table_name: str, suffix: str) -> bool:
    """Say whether the label puts a table in the file that has the product's stem and a suffix."""
    statement = label.objects[table_name].pointer
    pointer = read_pointer(statement) if statement else None
    file_name = pointer.file if pointer and pointer.file else label.source.label.name
    return file_name.upper() == (label.source.stem + suffix).upper()


def _find_foreign_companions(
    label: ParsedLabel, layout: Layout, candidates: Sequence[Layout]
) -> set[str | None]:
    """Find the suffixes of the catalogs and thumbnails that are there, but not in this revision."""
    foreign = label.catalogs.keys() - {layout.naming.catalog}
    thumbnail_suffixes = {candidate.naming.thumbnail for candidate in candidates}
    for suffix in thumbnail_suffixes - {layout.naming.thumbnail}:
        if find_thumbnail(label.source, suffix):
            foreign.add(suffix)
    return foreign


def _has_foreign_suffix(source: Source, layout: Layout, candidates: Sequence[Layout]) -> bool:
    """Say whether the label or the data set has a suffix that only other revisions give it."""
    label_suffixes = {candidate.naming.label for candidate in candidates}
    if find_stem(source.label.name, label_suffixes - {layout.naming.label}):
        return True
    data_set_suffixes = {candidate.naming.data_set for candidate in candidates}
    return bool(find_stem(source.opened.name, data_set_suffixes - {layout.naming.data_set}))
