"""Following a label's pointers to the bytes of each table.

A pointer says only where an object starts. The object ends where the next one in its file starts,
or at the end of the file.
"""

from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

from ..base import Finding, FormatError, find_line_ending, make_finding, make_refusal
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
from .parsing import ParsedLabel
from .source import Source
from .table_file import find_table_file, read_table_pointer

_LINE_ENDING_SAMPLE_BYTES = 4096
_LINE_ENDING_LENGTHS = (len("\n"), len("\r\n"))


@dataclass(frozen=True)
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
        data = self.files[file.name]

        growth = self._line_growth[file.name]
        offset = find_object_start(pointer, label.objects[table.name], data, growth)
        header_rows = 0
        if offset == 0 and table.header:
            offset = skip_lines(data.window, 0, len(table.header), data.size)
            if table.rows_count_header:
                header_rows = len(table.header)
        _refuse_impossible_offset(label, statement, data, offset)
        return _Start(file.name, offset, header_rows)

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
    follows_label = data.file.name == label.source.label.name
    if follows_label and not data.is_narrowed and offset < label.document.size:
        detail = "it points into the label itself"
        raise FormatError(make_finding_at(statement, "bad-pointer", detail))


def _build_place(
    label: ParsedLabel, name: str, start: _Start, all_starts: Collection[_Start], file_size: int
) -> Place:
    statements = label.tables[name].statements if name in label.tables else {}
    rows = read_count(statements.get("ROWS"))
    if rows:
        rows = max(rows - start.header_rows, 0)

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
