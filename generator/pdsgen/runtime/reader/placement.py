"""Following a label's pointers to the bytes of each table.

A pointer says only where an object starts. The object ends where the next one in its file starts,
or at the end of the file.
"""

from collections.abc import Collection, Mapping
from contextlib import suppress
from typing import NamedTuple

from ..base import Finding, FormatError, find_line_ending, frozen, make_finding, make_refusal
from ..files import File
from ..label import (
    LabelObject,
    Pointer,
    make_finding_at,
    read_count,
    read_pointer,
    read_record_bytes,
    read_row_bytes,
    skip_lines,
)
from ..layout import Layout, TableLayout, remove_suffix
from ..odl import Statement
from ..rows import Place, TableBytes
from .data_file import DataFile, detect_file_charset, find_object_start, open_data_file
from .header_end import cuts_text, find_respelled_header_end
from .miscounts import Claim, ClaimJudge, add_corrected_rows, correct_pointer
from .parsing import ParsedLabel
from .source import Source
from .table_file import find_table_file, read_table_pointer

_LINE_ENDING_SAMPLE_BYTES = 4096
_LINE_ENDING_LENGTHS = (len("\n"), len("\r\n"))


@frozen
class Placement:
    files: dict[str, DataFile]
    """The files that hold tables, by their names."""
    places: dict[str, Place]
    """Where each table lies, and each other object that shares a file with one."""
    findings: list[Finding]

    def get_data_file(self, table_name: str) -> DataFile:
        return self.files[self.places[table_name].file]

    def get_table_bytes(self, layout: Layout, name: str) -> TableBytes:
        place = self.places[name]
        data = self.files[place.file]
        location = data.file.location
        return TableBytes(layout.table(name), layout.revision, place, data.window, location)


class _Start(NamedTuple):
    """Where an object starts."""

    file_name: str
    offset: int
    header_rows: int = 0
    """The number of header lines that were skipped, although the label's ROWS counts them."""
    rows_off_by: int = 0
    """The number of rows that the label's ROWS gives in error."""


def place_tables(label: ParsedLabel, layout: Layout, load: bool) -> Placement:
    """Find each table's bytes, or raise FormatError. `load` keeps each file in memory."""
    follower = _PointerFollower(label, layout, load)
    starts = {}
    # A file is opened for its first table. Binary tables sort first, so that a file that holds
    # one is opened as binary, and is never mistaken for UTF-16 text.
    for table in sorted(layout.tables, key=lambda table: table.encoding.is_text):
        starts[table.name] = follower.find_table_start(table)

    for name, label_object in label.objects.items():
        if name in starts:
            continue
        if start := follower.find_neighbour_start(label_object):
            starts[name] = start

    # A table ends where the next starts, so the errata of the later one are settled first.
    doubtful_tables = [table for table in layout.tables if table.miscounts]
    doubtful_tables.sort(key=lambda table: starts[table.name].offset, reverse=True)
    for table in doubtful_tables:
        del starts[table.name]
    for table in doubtful_tables:
        starts[table.name] = follower.settle_errata(table, starts)

    places = {}
    for name, start in starts.items():
        file_size = follower.files[start.file_name].size
        places[name] = _build_place(label, name, start, starts.values(), file_size)

    _refuse_if_named_table_is_unread(label.source, layout, follower.files)
    return Placement(follower.files, places, follower.findings)


class _PointerFollower:
    """Follows the pointers of one label, and opens each file that they lead to once."""

    def __init__(self, label: ParsedLabel, layout: Layout, load: bool) -> None:
        self._label = label
        self._naming = layout.naming
        self._load = load
        self._line_growth: dict[str, int] = {}
        """The bytes that each line has gained since the label was written, by file name."""
        self._table_files: dict[str, str] = {}
        """The name of each table's file, by the name of the table."""
        self.files: dict[str, DataFile] = {}
        self.findings: list[Finding] = []

    def find_table_start(self, table: TableLayout) -> _Start:
        label = self._label
        statement, pointer = read_table_pointer(label, table)
        file, mismatch = find_table_file(label.source, self._naming, table, statement, pointer)
        if mismatch:
            self.findings.append(mismatch)
        if file.name not in self.files:
            self._open(file, table, pointer)
        self._table_files[table.name] = file.name

        claim = self._list_claims(table, pointer)[0]
        offset = claim.offset
        if not table.miscounts:
            data = self.files[file.name]
            if table.header and pointer.position > 1:
                offset = self._allow_for_header(table, statement, data, offset)
            _refuse_impossible_offset(label, statement, data, offset)
        return _Start(file.name, offset, claim.header_rows)

    def _allow_for_header(
        self, table: TableLayout, statement: Statement, data: DataFile, offset: int
    ) -> int:
        """Return the offset of the rows, which a header of another length may have moved."""
        header_end = find_respelled_header_end(table, data, offset)
        if header_end is not None:
            detail = (
                f"the header is spelled otherwise, so {table.name} starts at byte "
                f"{header_end + 1}, not where this points"
            )
            self.findings.append(make_finding_at(statement, "header-respelled", detail))
            return header_end
        if table.delimiter and cuts_text(data, offset):
            detail = (
                f"it points into the middle of a line of {data.file.name}; if the header was "
                "edited, make it point to the first row"
            )
            raise FormatError(make_finding_at(statement, "bad-pointer", detail))
        return offset

    def settle_errata(self, table: TableLayout, other_starts: Mapping[str, _Start]) -> _Start:
        """Let the bytes decide whether the label has the table's errata in ROWS and its pointer."""
        label = self._label
        statement, pointer = read_table_pointer(label, table)
        file_name = self._table_files[table.name]
        data = self.files[file_name]
        neighbours = [start for start in other_starts.values() if start.file_name == file_name]
        judge = ClaimJudge(
            table,
            statement,
            stated_rows=label.tables[table.name].statements.get("ROWS"),
            data=data,
            other_offsets=[start.offset for start in neighbours],
            record_bytes=read_record_bytes(label.objects[table.name].scopes),
        )
        claims = self._list_claims(table, pointer)
        outside_label = [claim for claim in claims if not _is_in_label(label, data, claim.offset)]
        claims = add_corrected_rows(outside_label or claims, table.rows_off_by)
        claim, findings = judge.choose(claims)
        self.findings += findings

        _refuse_impossible_offset(label, statement, data, claim.offset)
        rows_off_by = table.rows_off_by if claim.corrects_rows else 0
        return _Start(file_name, claim.offset, claim.header_rows, rows_off_by)

    def _list_claims(self, table: TableLayout, pointer: Pointer) -> list[Claim]:
        """Follow a pointer as it stands, and then as the table's errata correct it."""
        corrected = correct_pointer(pointer, table.pointer_off_by, table.pointer_unit)
        if corrected is None:
            return [self._follow(table, pointer)]
        claims = []
        # One of the two may count records, although the label gives them no length.
        with suppress(FormatError):
            claims.append(self._follow(table, pointer))
        with suppress(FormatError):
            claim = self._follow(table, corrected)._replace(corrects_pointer=True)
            claims.append(claim)
            if corrected.position == 1 and table.header:  # The file may lack its header.
                rows = self._read_rows(table)
                claims.append(Claim(offset=0, rows=rows, corrects_pointer=True))

        claims_by_offset: dict[int, Claim] = {}
        for claim in claims:
            claims_by_offset.setdefault(claim.offset, claim)
        return list(claims_by_offset.values()) or [self._follow(table, pointer)]

    def _follow(self, table: TableLayout, pointer: Pointer) -> Claim:
        file_name = self._table_files[table.name]
        data = self.files[file_name]
        growth = self._line_growth[file_name]
        offset = find_object_start(pointer, self._label.objects[table.name], data, growth)
        header_rows = 0
        if offset == 0 and table.header:
            offset = skip_lines(data.window, 0, len(table.header), data.size)
            if table.rows_count_header:
                header_rows = len(table.header)
        rows = self._read_rows(table)
        if rows:
            rows = max(rows - header_rows, 0)
        return Claim(offset, rows, header_rows)

    def _read_rows(self, table: TableLayout) -> int | None:
        return read_count(self._label.tables[table.name].statements.get("ROWS"))

    def find_neighbour_start(self, label_object: LabelObject) -> _Start | None:
        """Find where an object starts that is none of our tables, if it shares a file with one."""
        pointer = read_pointer(label_object.pointer) if label_object.pointer else None
        if pointer is None:
            return None
        stated_name = pointer.file or self._label.source.label.name
        start = None
        for file_name, data in self.files.items():
            if file_name.upper() == stated_name.upper():
                growth = self._line_growth[file_name]
                offset = find_object_start(pointer, label_object, data, growth)
                start = _Start(file_name, min(offset, data.size))
        return start

    def _open(self, file: File, table: TableLayout, pointer: Pointer) -> None:
        data = open_data_file(file, self._load, is_binary=not table.encoding.is_text)
        self.files[file.name] = data
        if data.is_narrowed:
            charset = detect_file_charset(file)
            finding = make_finding("encoding", file.location, found=charset, expected="ASCII")
            self.findings.append(finding)

        has_no_offset_to_correct = pointer.position == 1 and len(self._label.objects) == 1
        if data.is_binary or has_no_offset_to_correct:
            self._line_growth[file.name] = 0
        else:
            self._line_growth[file.name] = _measure_line_growth(self._label, table, data)


def _measure_line_growth(label: ParsedLabel, table: TableLayout, data: DataFile) -> int:
    """Return the bytes that each line has gained since the label's pointers were written.

    If ROW_BYTES is 82 for rows of 80 characters, lines ended in CRLF then.
    If they end in LF now, the growth is -1.
    """
    stated_row_bytes = read_row_bytes(label.tables[table.name].statements) or 0
    old_ending_bytes = stated_row_bytes - table.row_width
    if old_ending_bytes not in _LINE_ENDING_LENGTHS:
        old_ending_bytes = len(table.line_ending)
    sample = bytes(data.window(0, _LINE_ENDING_SAMPLE_BYTES)).decode("latin-1")
    return len(find_line_ending(sample)) - old_ending_bytes


def _refuse_impossible_offset(
    label: ParsedLabel, statement: Statement, data: DataFile, offset: int
) -> None:
    if offset > data.size:
        detail = f"it points past the {data.size} bytes of {data.file.name}; is that cut short?"
        raise FormatError(make_finding_at(statement, "bad-pointer", detail))
    if _is_in_label(label, data, offset):
        detail = "it points into the label itself"
        raise FormatError(make_finding_at(statement, "bad-pointer", detail))


def _is_in_label(label: ParsedLabel, data: DataFile, offset: int) -> bool:
    follows_label = data.file.name == label.source.label.name
    return follows_label and not data.is_narrowed and offset < label.document.size


def _build_place(
    label: ParsedLabel, name: str, start: _Start, all_starts: Collection[_Start], file_size: int
) -> Place:
    statements = label.tables[name].statements if name in label.tables else {}
    rows = read_count(statements.get("ROWS"))
    if rows is not None:
        rows = max(rows - start.header_rows, 0) - start.rows_off_by

    offsets = [other.offset for other in all_starts if other.file_name == start.file_name]
    shares_its_start = offsets.count(start.offset) > 1
    if rows == 0 and shares_its_start:
        end = start.offset  # The bytes there belong to the other object.
    else:
        later_offsets = [offset for offset in offsets if offset > start.offset]
        end = min(later_offsets, default=file_size)

    return Place(
        start.file_name,
        start.offset,
        end,
        rows,
        row_bytes=read_row_bytes(statements),
        record_bytes=read_record_bytes(label.objects[name].scopes),
        header_rows=start.header_rows,
    )


def _refuse_if_named_table_is_unread(
    source: Source, layout: Layout, data_file_names: Collection[str]
) -> None:
    """Refuse if the user opened one table's file, such as A.TAB, but the label leads to another."""
    name = source.opened.name
    if name == source.label.name or name in data_file_names:
        return
    if any(remove_suffix(name, table.file_suffix) for table in layout.tables):
        detail = f"it points to {', '.join(data_file_names)}, and not to {name}"
        raise make_refusal("bad-pointer", source.label.location, detail)


def list_product_files(
    label: ParsedLabel, layout: Layout, placement: Placement, thumbnail: File | None
) -> list[File]:
    """List the files that belong to a product. A label that has a table in it is listed twice."""
    files = [label.source.label]
    files += [data.file for data in placement.files.values()]
    if catalog := label.catalogs.get(layout.naming.catalog):
        files.append(catalog.file)
    if thumbnail:
        files.append(thumbnail)
    files += label.format_files
    return files
