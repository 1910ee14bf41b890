"""Keeps what is noticed while a text table is cut into rows, and makes findings of it."""

from ...base import Finding, Tally, identify_foreign_file, make_finding
from ...layout import ENDING_NAMES
from ..interface import TableBytes
from .framing import Framing

_MOST_ENDINGS_NAMED = 3


class LineLog:
    def __init__(self, table: TableBytes, framing: Framing) -> None:
        self._table = table
        self._framing = framing
        self.row_count = 0
        """The rows met so far, whether or not they have the right length."""
        self.other_endings: set[str] = set()
        """The line ends that rows have, apart from the framing's."""
        self.cut_row_bytes = 0
        """How many bytes the last row has, if the file ends within it."""
        self._wrong_lengths = Tally()
        self._strays: list[str] = []
        if framing.start > table.place.start:
            is_padding = framing.head.startswith(b"\0")
            self.add_stray("NUL bytes before row 1" if is_padding else "a byte-order mark")

    def add_stray(self, description: str) -> None:
        """Note something that is passed over."""
        if description not in self._strays:
            self._strays.append(description)

    def add_wrong_length(self, width: int) -> None:
        """Count a row that has another width than the layout's."""
        self.row_count += 1
        ending_bytes = len(self._framing.ending.lstrip(" "))
        found = f"{width + ending_bytes} bytes"
        expected = self._table.layout.row_width + ending_bytes
        fault = make_finding("row-length", self._table.location, found=found, expected=expected)
        self._wrong_lengths.add(fault, [self.row_count], 1)

    def findings_so_far(self) -> list[Finding]:
        return self._wrong_lengths.findings()

    def final_findings(self, has_whole_rows: bool) -> list[Finding]:
        row_bytes_finding = self._check_row_bytes() if has_whole_rows else None
        faults = self._find_faults()
        if row_bytes_finding:
            return [row_bytes_finding, *faults]
        return faults

    def _find_faults(self) -> list[Finding]:
        """Report the gravest cause alone, as the lesser ones follow from it."""
        location = self._table.location
        stated_rows = self._table.place.rows
        faults = self._wrong_lengths.findings()
        has_broken_rows = bool(faults or self.cut_row_bytes)
        file_type = identify_foreign_file(self._framing.head) if has_broken_rows else None
        if file_type:
            return [make_finding("row-length", location, f"not a table: this is {file_type}")]
        if self.cut_row_bytes:
            return [*faults, self._describe_cut_short()]
        if faults:
            return faults
        if stated_rows not in (None, self.row_count):
            found = f"{self.row_count} rows"
            expected = f"the label's ROWS = {stated_rows}"
            return [make_finding("row-count", location, found=found, expected=expected)]
        if self._strays:
            return [make_finding("stray-bytes", location, "; ".join(self._strays))]
        return []

    def _describe_cut_short(self) -> Finding:
        return make_finding(
            "row-count",
            self._table.location,
            f"the file ends {self.cut_row_bytes} bytes into this row; is it cut short?",
            row=self.row_count + 1,
            found=f"{self.row_count} whole rows",
            expected=self._table.place.rows or "whole rows",
        )

    def _check_row_bytes(self) -> Finding | None:
        """Compare the length that the rows have with the layout's and the label's."""
        layout = self._table.layout
        location = self._table.location
        ending = self._framing.ending
        if self.other_endings:
            others = map(_name_ending, sorted(self.other_endings)[:_MOST_ENDINGS_NAMED])
            detail = f"rows end in both {_name_ending(ending)} and {' and '.join(others)}"
            return make_finding("row-bytes", location, detail)

        stated = self._table.place.row_bytes
        actual = layout.row_width + len(ending)
        states_erratum = stated == layout.stated_row_bytes and stated != layout.row_bytes
        if states_erratum and actual == layout.row_bytes:
            detail = f"the label gives rows {stated} bytes, a known defect; they have {actual}"
            return make_finding("erratum", location, detail)
        suits_layout = states_erratum or actual == layout.row_bytes
        suits_label = stated in (None, actual)
        if suits_layout and suits_label and " " not in ending:
            return None
        detail = (
            f"rows are {actual} bytes with {_name_ending(ending)}; the label gives "
            f"{stated or 'no length'}, and revision {self._table.revision} has {layout.row_bytes}"
        )
        return make_finding("row-bytes", location, detail)


def _name_ending(ending: str) -> str:
    name = ENDING_NAMES[ending.lstrip(" ")]
    blanks = ending.count(" ")
    return f"{blanks} trailing blank(s) before {name}" if blanks else name
