"""Decoding one table, chunk by chunk, and holding its rows to their rules."""

from collections import deque
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..base import Array, Finding
from ..layout import Layouts, TableData, TableLayout, find_table_revisions
from ..rows import ALL_ROWS, Chunk, TableBytes, decode_rows
from .fit import Fit
from .row_rules import RowRules


@dataclass(frozen=True)
class Scan:
    """What is known of a table after some of its rows, or after all."""

    rows: int
    ends: Mapping[str, tuple[Any, Any]]
    """The first and last value of each column that a relation needs."""
    findings: list[Finding]


def scan_table(
    table: TableBytes,
    fit: Fit,
    raw: bool = False,
    wanted: Collection[str] | None = None,
    size: int | None = None,
) -> Iterator[tuple[Chunk, Scan]]:
    rules, rows = RowRules(fit.layout, table.layout, fit.label.values, table.location), 0
    for chunk in decode_rows(table, raw, wanted, size):
        if raw:
            rules.check(
                replace(
                    chunk, arrays=TableData(table.layout.by_name, chunk.arrays, raw).interpreted()
                )
            )
        else:
            rules.check(chunk)
        rows += len(chunk.numbers)
        yield chunk, Scan(rows, dict(rules.ends), [*chunk.findings, *rules.findings()])


def check_rows(table: TableBytes, fit: Fit) -> Scan:
    """Decode every row, and keep only what was noticed."""
    return deque(scan_table(table, fit), maxlen=1)[0][1]


def decode_table(
    table: TableBytes, fit: Fit, raw: bool, wanted: Collection[str] | None
) -> tuple[TableData, Scan]:
    """Decode a whole table. It comes as one chunk, unless some of its line ends are amiss."""
    pieces: dict[str, list[Array]] = {c.name: [] for c in table.layout.columns_named(wanted)}
    for chunk, scan in scan_table(table, fit, raw, wanted, ALL_ROWS):  # noqa: B007
        for name, values in chunk.arrays.items():
            pieces[name].append(values)
    if not scan.rows:
        return TableData.of(table.layout.by_name, dict.fromkeys(pieces, np.empty(0)), raw), scan
    # Each column's pieces are let go as soon as they are joined.
    arrays = {name: _join(pieces.pop(name)) for name in list(pieces)}
    return TableData(table.layout.by_name, arrays, raw), scan


def _join(pieces: list[Array]) -> Array:
    return pieces[0] if len(pieces) == 1 else np.concatenate(pieces)


def chosen_columns(
    layouts: Layouts, layout: TableLayout, columns: Iterable[str] | None
) -> set[str] | None:
    if columns is None:
        return None
    # A column goes by its attribute, or by its name in any revision.
    known = {
        key: layout.by_attribute[column.attribute].name
        for form in find_table_revisions([*layouts.values()], layout.name)
        for column in form.columns
        for key in (column.name, column.attribute)
        if column.attribute in layout.by_attribute
    }
    asked = [columns] if isinstance(columns, str) else list(columns)
    unknown = [name for name in asked if name not in known]
    if unknown or not asked:
        wrong = f"no column {unknown[0]!r}" if unknown else "no column is asked for"
        raise ValueError(f"{wrong}; {layout.name} has {', '.join(layout.by_name)}")
    return {known[name] for name in asked}
