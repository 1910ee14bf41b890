"""Deciding whether a label has the errors in ROWS or in a pointer that its spec knows of.

Each way to take the label, with an erratum or without, gives a *claim*: that so many rows start at
such an offset. The claim that the bytes bear out is taken. If they bear out none, or more than one,
a finding says so.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..base import Finding, FormatError, frozen
from ..label import Pointer, make_finding_at
from ..layout import TableLayout
from ..odl import Statement
from .data_file import DataFile
from .extents import Extent


class Claim(NamedTuple):
    """Where a table starts and how many rows it has, by one way of taking its label."""

    offset: int
    rows: int | None
    header_rows: int = 0
    """The number of header lines that were skipped, although the label's ROWS counts them."""
    corrects_pointer: bool = False
    corrects_rows: bool = False


def correct_pointer(pointer: Pointer, off_by: int, unit: str | None) -> Pointer | None:
    """Return what a pointer with these errata means, or None if it cannot have them."""
    corrected = replace(pointer, position=pointer.position - off_by)
    if unit:
        corrected = replace(corrected, in_bytes=unit == "bytes")
    if corrected.position < 1 or corrected == pointer:
        return None
    return corrected


def add_corrected_rows(claims: Sequence[Claim], rows_off_by: int) -> list[Claim]:
    """Return the claims, and then each of them with the erratum in ROWS corrected."""
    all_claims = list(claims)
    for claim in claims:
        if rows_off_by and claim.rows is not None and claim.rows >= rows_off_by:
            all_claims.append(claim._replace(rows=claim.rows - rows_off_by, corrects_rows=True))
    return all_claims


@frozen
class ClaimJudge:
    """Holds the claims about one table against its file."""

    table: TableLayout
    pointer: Statement
    stated_rows: Statement | None
    data: DataFile
    other_offsets: Collection[int]
    """Where the file's other objects start."""
    record_bytes: int | None

    def choose(self, claims: Sequence[Claim]) -> tuple[Claim, list[Finding]]:
        """Choose among claims, of which the least corrected come first. Raises FormatError."""
        possible = [claim for claim in claims if self._has_possible_start(claim)] or claims[:1]
        borne_out = [claim for claim in possible if self._is_borne_out(claim)]
        candidates = borne_out or possible
        chosen = candidates[0]
        findings = self._note_errata(chosen)

        if len({claim.offset for claim in candidates}) > 1:
            findings.append(self._report_unsure_start(candidates))
        elif len(candidates) > 1:
            findings.append(self._report_unsure_rows(candidates, is_borne_out=bool(borne_out)))
        return chosen, findings

    def _find_extent(self, claim: Claim) -> Extent:
        later_offsets = [offset for offset in self.other_offsets if offset > claim.offset]
        return Extent(self.data, claim.offset, min(later_offsets, default=self.data.size))

    def _has_possible_start(self, claim: Claim) -> bool:
        if claim.offset > self.data.size:
            return False
        if self.table.line_ending and not self.data.is_binary:
            starts_a_record = self.record_bytes and claim.offset % self.record_bytes == 0
            return bool(starts_a_record) or self._find_extent(claim).starts_a_line
        return True

    def _is_borne_out(self, claim: Claim) -> bool:
        if claim.rows is None:
            return False
        table = self.table
        extent = self._find_extent(claim)
        if not table.line_ending:
            return extent.holds_unbroken_rows(claim.rows, table.row_bytes, self.record_bytes)
        if not table.encoding.has_fixed_places:
            return extent.count_lines() == claim.rows
        lines_per_row = table.template.count("\n") + 1
        return extent.count_lines(table.row_width) == claim.rows * lines_per_row

    def _note_errata(self, claim: Claim) -> list[Finding]:
        notes = []
        if claim.corrects_pointer:
            detail = f"{self.table.name} starts at byte {claim.offset + 1}, not where this points"
            notes.append(make_finding_at(self.pointer, "erratum", detail))
        if claim.corrects_rows and self.stated_rows:
            detail = f"{self.table.name} has {claim.rows} rows, not {self.stated_rows.text}"
            notes.append(make_finding_at(self.stated_rows, "erratum", detail))
        return notes

    def _report_unsure_start(self, claims: Sequence[Claim]) -> Finding:
        """Report an error. Only lines can be salvaged, as other rows would be cut out of step."""
        first_bytes = dict.fromkeys(str(claim.offset + 1) for claim in claims)
        detail = (
            f"by the spec's erratum {self.table.name} may start at byte "
            f"{' or '.join(first_bytes)}, and {self.table.rows_keyword} does not tell which; "
            "is the file cut short?"
        )
        if not self.table.line_ending:
            raise FormatError(make_finding_at(self.pointer, "bad-pointer", detail))
        return make_finding_at(self.pointer, "row-count", detail)

    def _report_unsure_rows(self, claims: Sequence[Claim], is_borne_out: bool) -> Finding:
        counts = " or ".join(str(claim.rows) for claim in claims)
        statement = self.stated_rows or self.pointer
        detail = f"by the spec's erratum {self.table.name} has {counts} rows"
        if is_borne_out:
            detail += "; the last rows look like padding, "
            detail += f"so {self.table.rows_keyword} is taken as it stands"
            return make_finding_at(statement, "mismatch", detail)
        return make_finding_at(statement, "row-count", f"{detail}, and the file fits neither")
