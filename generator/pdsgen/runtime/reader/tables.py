"""Decoding one table, chunk by chunk, and holding its rows to their rules."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ..base import Array, Finding, frozen
from ..layout import TableData, TableLayout
from ..rows import ALL_ROWS, Chunk, TableBytes, decode_rows
from .label_reading import LabelReading
from .row_rules import RowRules


@frozen
class Scan:
    """What is known of a table after some of its rows, or after all."""

    rows: int
    ends: Mapping[str, tuple[Any, Any]]
    """The first and last value of each column that a relation needs."""
    findings: list[Finding]


def scan_table(
    stored: TableBytes,
    reading: LabelReading,
    raw: bool = False,
    column_names: Collection[str] | None = None,
    chunk_rows: int | None = None,
) -> Iterator[tuple[Chunk, Scan]]:
    """Yield each chunk with what is known up to its end. There is always a last, empty chunk."""
    rules = RowRules(reading.layout, stored.layout, reading.label.values, stored.location)
    rows = 0
    for chunk in decode_rows(stored, raw, column_names, chunk_rows):
        rules.check(_interpret_chunk(chunk, stored.layout) if raw else chunk)
        rows += len(chunk.numbers)
        yield chunk, Scan(rows, rules.ends, [*chunk.findings, *rules.findings()])


def _interpret_chunk(raw_chunk: Chunk, table: TableLayout) -> Chunk:
    """Apply the fills and the scaling, as the rules are about the values that result."""
    data = TableData(table.by_name, raw_chunk.arrays, raw=True)
    return replace(raw_chunk, arrays=data.interpreted())


def check_rows(stored: TableBytes, reading: LabelReading) -> Scan:
    """Decode every row, and keep only what was noticed."""
    for _chunk, scan in scan_table(stored, reading):
        last_scan = scan
    return last_scan


def decode_table(
    stored: TableBytes, reading: LabelReading, raw: bool, column_names: Collection[str] | None
) -> tuple[TableData, Scan]:
    """Decode a whole table. It comes as one chunk, unless some of its line ends are amiss."""
    table = stored.layout
    names = [column.name for column in table.columns_named(column_names)]
    pieces: dict[str, list[Array]] = {name: [] for name in names}
    for chunk, scan in scan_table(stored, reading, raw, column_names, ALL_ROWS):
        for name, values in chunk.arrays.items():
            pieces[name].append(values)
        last_scan = scan

    if last_scan.rows == 0:
        empty_arrays = dict.fromkeys(names, np.empty(0))
        return TableData.of(table.by_name, empty_arrays, raw), last_scan
    # `pop` frees each column's pieces once they are joined, so the table is never held twice.
    arrays = {name: _join_pieces(pieces.pop(name)) for name in names}
    return TableData(table.by_name, arrays, raw), last_scan


def _join_pieces(pieces: list[Array]) -> Array:
    return pieces[0] if len(pieces) == 1 else np.concatenate(pieces)
