"""Counts the faults that repeat, so that one cause does not give thousands of findings."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from .findings import Finding

FIRST_ROWS = 5
"""A finding lists no more than this many of the rows in which its fault occurs."""


class Tally:
    """Counts the faults that repeat from row to row, so that one cause gives one finding."""

    def __init__(self) -> None:
        self._findings_by_cause: dict[object, Finding] = {}

    def add(self, first: Finding, rows: Sequence[int], count: int, cause: object = None) -> None:
        """Record `count` faults like `first`; `rows` holds at least the first few of them.

        Faults with the same code and column count as one cause, unless a `cause` is given.
        """
        if not cause:
            cause = (first.code, first.column)
        so_far = self._findings_by_cause.get(cause)
        if so_far is None:
            so_far = replace(first, count=0, row=rows[0])
        known_rows = (*so_far.rows, *rows[:FIRST_ROWS])
        self._findings_by_cause[cause] = replace(
            so_far, count=so_far.count + count, rows=known_rows[:FIRST_ROWS]
        )

    def findings(self) -> list[Finding]:
        return [_add_count_to_message(finding) for finding in self._findings_by_cause.values()]


def _add_count_to_message(finding: Finding) -> Finding:
    if finding.count == 1:
        return finding
    rows = ", ".join(map(str, finding.rows))
    if finding.count > len(finding.rows):
        rows += ", ..."
    return replace(finding, message=f"{finding.message}; in {finding.count} rows ({rows})")


def fold_findings(findings: Iterable[Finding], most: int = 10) -> list[Finding]:
    """Keep the first few findings of each code in each file, and count the rest in the last."""
    kept = []
    groups: dict[tuple[str, str], list[Finding]] = {}
    for finding in findings:
        group = groups.setdefault((finding.code, finding.file), [])
        group.append(finding)
        if len(group) <= most:
            kept.append(finding)

    for group in groups.values():
        dropped = len(group) - most
        if dropped > 0:
            last = group[most - 1]
            message = f"{last.message}; and {dropped} more like it"
            kept[kept.index(last)] = replace(last, count=last.count + dropped, message=message)
    return kept
