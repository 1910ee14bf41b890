"""Decodes bare rows: a table's bytes that come with no label and in no file.

They are decoded and checked as those of a product are. What a label would say is worked out from
the bytes instead: where the rows begin, how many there are, and whether the revision is in doubt.
"""

import os
import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace

import numpy as np

from ..base import Array, Finding, filter_by_severity, frozen, is_missing, make_refusal, open_window
from ..layout import Column, Layout, Naming, Origin, TableData, TableLayout, differs_in_meaning
from ..rows import ALL_ROWS, Chunk, Place, TableBytes, decode_rows, find_framing
from .column_choice import resolve_column_names
from .row_rules import RowRules
from .salvage import add_salvage_outcomes, refuse_errors

_LOCATION = "<bytes>"
"""Stands in messages where a file's name would."""

_FRAMING_CODES = ("row-bytes", "stray-bytes", "unended-row")
"""These findings are no errors, but show that the bytes are not just rows and their line ends."""


class SoundRows(TableBytes):
    """Bare rows with no damage and nothing around them, which can be given back as they are."""


@frozen
class DecodedRows:
    revision: str
    data: TableData
    findings: list[Finding]

    @property
    def error_count(self) -> int:
        return sum(error.count for error in filter_by_severity(self.findings, "error"))


def decode_bare_rows(
    tables: Mapping[str, TableLayout],
    given: bytes | bytearray | memoryview,
    revision: str | None,
    raw: bool,
    salvage: bool,
    columns: Iterable[str] | None,
) -> DecodedRows:
    """Decode the rows, or raise FormatError as a read does.

    `tables` has the table's layout in each revision, oldest first.
    """
    content = _as_bytes(given)
    chosen = revision or list(tables)[-1]
    layouts = {name: _make_lone_table_layout(table, name) for name, table in tables.items()}
    wanted = resolve_column_names(layouts, tables[chosen], columns)

    rows = _decode(tables[chosen], chosen, content, raw, wanted)
    refuse_errors(rows.findings, salvage)
    if revision is None and len(rows.data):
        _refuse_ambiguity(tables, rows, content)
    return replace(rows, findings=add_salvage_outcomes(rows.findings))


def check_row_rules(table: TableLayout, revision: str, data: TableData) -> list[Finding]:
    """Hold the values of a new table to the rules that need no label."""
    rules = RowRules(_make_lone_table_layout(table, revision), table, label={}, location=table.name)
    rules.check(Chunk(data.interpreted(), range(1, len(data) + 1)))
    return rules.findings()


def _as_bytes(given: object) -> bytes:
    """Copy a buffer, as the table keeps its bytes and the caller may fill the buffer again."""
    if not isinstance(given, bytes | bytearray | memoryview):
        raise TypeError(
            f"the rows must be bytes, a bytearray or a memoryview, not {type(given).__name__}"
        )
    return bytes(given)


def _make_lone_table_layout(table: TableLayout, revision: str) -> Layout:
    """Make the layout of a product that has only this table. No rule that needs a label applies."""
    return Layout(revision, Naming("{stem}", parts=(), label=""), label=(), tables=(table,))


def _decode(
    table: TableLayout, revision: str, content: bytes, raw: bool, wanted: Collection[str] | None
) -> DecodedRows:
    stored = _place_rows(table, revision, content)
    rules = RowRules(_make_lone_table_layout(table, revision), table, label={}, location=_LOCATION)
    pieces: dict[str, list[Array]] = {column.name: [] for column in table.columns_named(wanted)}
    findings: list[Finding] = []
    for chunk in decode_rows(stored, raw, wanted, ALL_ROWS):
        values = TableData(table.by_name, chunk.arrays, raw).interpreted()
        rules.check(replace(chunk, arrays=values))
        for name, array in chunk.arrays.items():
            pieces[name].append(array)
        findings = list(chunk.findings)  # each chunk has all that was noticed so far
    findings += rules.findings()

    arrays = {name: _join(parts) for name, parts in pieces.items()}
    data = TableData.of(table.by_name, arrays, raw)
    if _are_sound(findings):
        stored = SoundRows(**vars(stored))  # The class tells `encode` to keep these very bytes.
    origin = Origin(stored.fingerprint, range(len(data)), stored)
    return DecodedRows(revision, replace(data, origin=origin), findings)


def _join(parts: list[Array]) -> Array:
    if not parts:
        return np.empty(0)
    return parts[0] if len(parts) == 1 else np.concatenate(parts)


def _are_sound(findings: Iterable[Finding]) -> bool:
    return not any(
        finding.severity == "error" or finding.code in _FRAMING_CODES for finding in findings
    )


def _place_rows(table: TableLayout, revision: str, content: bytes) -> TableBytes:
    start = _measure_header(table, content)
    place = Place(_LOCATION, start, len(content), rows=None, row_bytes=None)
    fingerprint = os.urandom(16)  # tells these bytes from those of any other read
    stored = TableBytes(table, revision, place, open_window(content), _LOCATION, fingerprint)
    counted_place = replace(place, rows=_count_regular_rows(stored, content))
    return replace(stored, place=counted_place)


def _measure_header(table: TableLayout, content: bytes) -> int:
    """Count the bytes of the spec's header lines, if the content begins with just those."""
    pattern = b"".join(re.escape(line.encode()) + rb"(?:\r*\n|\r)" for line in table.header)
    header = re.match(pattern, content)
    return header.end() if header else 0


def _count_regular_rows(stored: TableBytes, content: bytes) -> int | None:
    """Count the rows, if the bytes divide into rows of one length, each with its line end.

    Without a count, last rows whose cells are all blank would be taken for padding.
    """
    if not stored.layout.encoding.has_fixed_places:
        return None
    framing = find_framing(stored)
    width = stored.layout.row_width
    row_bytes = width + len(framing.ending)
    count, surplus = divmod(len(content) - framing.start, row_bytes)
    if surplus:
        return None
    # For rows of 80 characters and CRLF, bytes 80, 162, ... must be CR, and 81, 163, ... be LF.
    first_ending_offset = framing.start + width
    for offset, byte in enumerate(framing.ending.encode(), start=first_ending_offset):
        byte_of_every_row = content[offset::row_bytes]
        if byte_of_every_row.count(byte) != count:
            return None
    return count


def _refuse_ambiguity(tables: Mapping[str, TableLayout], rows: DecodedRows, content: bytes) -> None:
    """Refuse rows that fit another revision as well, if it would give them other values."""
    table = tables[rows.revision]
    rivals = {name: other for name, other in tables.items() if not _are_read_alike(table, other)}
    if not rivals:
        return

    # Every column has a say in which revisions fit, but only those that were asked for can differ.
    with_all_columns = rows
    if len(rows.data.arrays) < len(table.columns):
        with_all_columns = _decode(table, rows.revision, content, raw=False, wanted=None)
    fitting = [rows.revision]
    differing: list[str] = []
    for revision, rival in reversed(rivals.items()):
        rival_rows = _decode(rival, revision, content, raw=False, wanted=None)
        fits_worse = rival_rows.error_count > with_all_columns.error_count
        if fits_worse or not len(rival_rows.data):
            continue
        if names := _list_differing_columns(rows.data, rival, rival_rows.data):
            fitting.append(revision)
            differing += names

    if differing:
        detail = (
            f"the rows fit revisions {' and '.join(fitting)}, which give other values to "
            f"{', '.join(dict.fromkeys(differing))}; say which revision they are, with "
            'revision="..."'
        )
        raise make_refusal("revision-ambiguous", _LOCATION, detail)


def _are_read_alike(table: TableLayout, other: TableLayout) -> bool:
    return (
        table.columns == other.columns
        and table.row_width == other.row_width
        and table.delimiter == other.delimiter
        and table.header == other.header
    )


def _list_differing_columns(
    data: TableData, rival: TableLayout, rival_data: TableData
) -> list[str]:
    """Name the columns that the rival revision lacks, or to which it gives other values."""
    differing = []
    for name, values in data.interpreted().items():
        column = data.columns[name]
        rival_column = rival.by_attribute.get(column.attribute)
        is_same = (
            rival_column is not None
            and _are_comparable(column, rival_column)
            and _are_equal(values, rival_data.arrays[rival_column.name])
        )
        if not is_same:
            differing.append(name)
    return differing


def _are_comparable(column: Column, other: Column) -> bool:
    """Say whether equal values of the two columns stand for the same thing."""
    are_numbers = column.kind.is_number and other.kind.is_number
    return (are_numbers or column.kind == other.kind) and not differs_in_meaning(other, column)


def _are_equal(values: Array, other_values: Array) -> bool:
    """Compare arrays whose types may differ, as each type marks missing values in its own way."""
    missing = is_missing(values)
    if not np.array_equal(missing, is_missing(other_values)):
        return False
    return np.array_equal(values[~missing], other_values[~missing])
