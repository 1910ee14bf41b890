"""Reading a whole product in one revision, to see what its rows say against that revision."""

from __future__ import annotations

import hashlib
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ..base import Array, FormatError, filter_by_severity, frozen
from ..layout import (
    TEXT,
    TIME,
    Column,
    Layout,
    TableData,
    TableLayout,
    differs_in_meaning,
    pair_columns,
)
from ..rows import Chunk
from .checks import check_product
from .label_reading import LabelReading
from .parsing import ParsedLabel
from .placement import place_tables
from .tables import scan_table

# Values that nobody takes for a measurement. Any other fill, such as 0, may be a real value in a
# revision where it is no fill, and so says nothing of the revision.
_PLAINLY_A_FILL = re.compile(
    r"""
      [-+]? (?:0\.)? 9\.?9\.?9 [9.]* 0* (?:[eED].*)?   # three or more nines, as in -999.90
    | .* [eED] \+ [3-9]\d                              # a huge exponent, as in 1.0E+32
    | -? 3276[78]                                      # the ends of a 16-bit integer
    """,
    re.VERBOSE,
)


class RowFaults(NamedTuple):
    """What the rows say against a revision. In a comparison, the errors come first."""

    errors: float
    """The number of errors, which is infinite if the rows could not even be found."""
    oddities: int
    """It counts the warnings, and the columns that hold another revision's fill."""


@frozen
class Trial:
    """The outcome of reading a whole product in one revision."""

    reading: LabelReading
    row_faults: RowFaults
    digests: Mapping[tuple[str, str], bytes]
    """A hash of each column's values, by the table's name and the column's attribute."""
    codes_held: Mapping[Column, set[Any]]
    """The values that occur in each column that has codes."""
    is_readable: bool
    """It is false if the rows were not found, or if one error occurs in all of them."""

    def beats(self, rival: Trial) -> bool:
        """Say whether it does better in the label or in the rows, and worse in neither."""
        if self.reading.oddities > rival.reading.oddities or self.row_faults > rival.row_faults:
            return False
        return self.reading.oddities < rival.reading.oddities or self.row_faults < rival.row_faults


def try_revision(label: ParsedLabel, reading: LabelReading, contenders: Sequence[Layout]) -> Trial:
    """Read every row in one revision. `contenders` are all those that are being tried."""
    layout = reading.layout
    try:
        placement = place_tables(label, layout, load=False)
    except FormatError:
        row_faults = RowFaults(errors=math.inf, oddities=0)
        return Trial(reading, row_faults, digests={}, codes_held={}, is_readable=False)

    summary = _ValueSummary(_gather_foreign_fills(layout, contenders))
    scans = {}
    for table in layout.tables:
        stored = placement.get_table_bytes(layout, table.name)
        for chunk, scan in scan_table(stored, reading, raw=True):
            summary.add(table, chunk)
            scans[table.name] = scan

    findings = check_product(label, reading, placement, scans)
    new_findings = [finding for finding in findings if finding not in reading.findings]
    error_counts = [error.count for error in filter_by_severity(new_findings, "error")]
    warnings = filter_by_severity(new_findings, "warning")
    row_faults = RowFaults(
        errors=sum(error_counts), oddities=len(warnings) + len(summary.columns_with_foreign_fills)
    )
    most_rows = max(scan.rows for scan in scans.values())
    # Three bad cells in a thousand rows are damage. A thousand show that the layout is wrong.
    is_readable = all(count < most_rows for count in error_counts)
    return Trial(reading, row_faults, summary.compute_digests(), summary.codes_held, is_readable)


class _ValueSummary:
    """Keeps what a trial needs to know of the values, so that the rows can be let go."""

    def __init__(self, foreign_fills: Mapping[Column, list[Any]]) -> None:
        self._foreign_fills = foreign_fills
        self._hashes: dict[tuple[str, str], Any] = {}
        self.columns_with_foreign_fills: set[Column] = set()
        self.codes_held: dict[Column, set[Any]] = {}

    def add(self, table: TableLayout, raw_chunk: Chunk) -> None:
        interpreted = TableData(table.by_name, raw_chunk.arrays, raw=True).interpreted()
        for name, values in interpreted.items():
            column = table.by_name[name]
            for fill in self._foreign_fills.get(column, []):
                if (raw_chunk.arrays[name] == fill).any():
                    self.columns_with_foreign_fills.add(column)
            if column.codes:
                self.codes_held.setdefault(column, set()).update(values.ravel().tolist())
            column_hash = self._hashes.setdefault((table.name, column.attribute), hashlib.sha256())
            column_hash.update(_serialize_values(column, values))

    def compute_digests(self) -> dict[tuple[str, str], bytes]:
        return {key: column_hash.digest() for key, column_hash in self._hashes.items()}


def _serialize_values(column: Column, values: Array) -> bytes:
    """Return bytes that are the same in two revisions if the values are the same in both."""
    if column.kind == TEXT:
        lines = [f"{value}\n" for value in values.ravel().tolist()]
        return "".join(lines).encode()
    if column.kind == TIME:
        return values.astype("datetime64[ns]").tobytes()
    return values.tobytes()


def _gather_foreign_fills(layout: Layout, contenders: Sequence[Layout]) -> dict[Column, list[Any]]:
    """Gather, for each column, the fills that other revisions have in place of this one's."""
    fills: dict[Column, list[Any]] = {}
    for rival in contenders:
        for rival_column, column in pair_columns(rival, layout):
            fills.setdefault(column, []).extend(_list_foreign_fills(column, rival_column))
    return fills


def _list_foreign_fills(column: Column, rival_column: Column) -> list[Any]:
    rival_keeps_our_fills = set(column.fills) <= set(rival_column.fills)
    if column.cell.kind == TIME or rival_keeps_our_fills:
        return []
    foreign = [fill for fill in rival_column.fills if fill not in column.fills]
    return [fill for fill in foreign if _PLAINLY_A_FILL.fullmatch(rival_column.cell.spell(fill))]


def list_differing_columns(best: Trial, rival: Trial) -> list[str]:
    """Name the columns to which two trials gave other meanings or values. A name may repeat."""
    if not best.digests or not rival.digests:
        return []  # No row was read, and the read will say why.
    differing = []
    for rival_column, column in pair_columns(rival.reading.layout, best.reading.layout):
        if differs_in_meaning(rival_column, _drop_unused_codes(best, column)):
            differing.append(column.name)
    return differing + _list_unmatched_columns(best, rival) + _list_unmatched_columns(rival, best)


def _drop_unused_codes(trial: Trial, column: Column) -> Column:
    """Leave out the codes that no row holds, as it does not matter what they are called."""
    held = trial.codes_held.get(column, set())
    return replace(column, codes=tuple((code, name) for code, name in column.codes if code in held))


def _list_unmatched_columns(trial: Trial, other: Trial) -> list[str]:
    """Name the columns of one trial that the other lacks, or has with other values."""
    unmatched = []
    for (table_name, attribute), digest in trial.digests.items():
        if other.digests.get((table_name, attribute)) != digest:
            table = trial.reading.layout.table(table_name)
            unmatched.append(table.by_attribute[attribute].name)
    return unmatched
