"""Following a label's pointers to the bytes of each object."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from .. import odl
from ..base import (
    Finding,
    FormatError,
    Window,
    detect_encoding,
    find_line_ending,
    make_finding,
    make_refusal,
    narrow_text,
    open_window,
    quote,
)
from ..files import File
from ..label import (
    LabelObject,
    Pointer,
    find_converted_offset,
    find_nearest,
    find_offset,
    is_plain_name,
    make_finding_at,
    read_count,
    read_pointer,
    read_record_bytes,
    read_row_bytes,
    skip_lines,
)
from ..layout import Layout, Naming, TableLayout, remove_suffix
from ..odl import Statement
from ..rows import Place, TableBytes
from .source import ParsedLabel


@dataclass(frozen=True)
class DataFile:
    file: File
    window: Window
    size: int
    """Of what the window shows, which is the file brought down to one byte a character."""
    content: bytes | None
    """The file's own bytes, if they were loaded."""
    is_binary: bool = False


@dataclass(frozen=True)
class Placement:
    files: dict[str, DataFile] = field(default_factory=dict)
    places: dict[str, Place] = field(default_factory=dict)
    """Where each table lies, and each other object that shares a file with one."""
    findings: list[Finding] = field(default_factory=list)

    def table(self, layout: Layout, name: str) -> TableBytes:
        place = self.places[name]
        data = self.files[place.file]
        return TableBytes(
            layout.table(name), layout.revision, place, data.window, data.file.location
        )


def open_data_file(file: File, load: bool, is_binary: bool = False) -> DataFile:
    if not load and (is_binary or detect_encoding(file.window(0, 16))[1] == "latin-1"):
        return DataFile(file, file.window, file.size, None, is_binary)
    content = file.read()
    narrow = content if is_binary else narrow_text(content)
    return DataFile(file, open_window(narrow), len(narrow), content, is_binary)


def place_tables(label: ParsedLabel, layout: Layout, load: bool) -> Placement:
    """`load` keeps each file in memory. Raises FormatError if a table cannot be found."""
    placement = Placement()
    starts: dict[str, tuple[str, int]] = {}
    growth: dict[str, int] = {}
    header_rows: dict[str, int] = {}
    # Binary tables come first, as a file that holds one is never taken for UTF-16.
    for table in sorted(layout.tables, key=lambda each: not each.is_binary):
        statement, pointer = _pointer_to(label, table)
        file = _file_of(label, layout.naming, table, statement, pointer, placement.findings)
        if file.name not in placement.files:
            placement.files[file.name] = data = open_data_file(file, load, table.is_binary)
            if data.size != file.size:
                codec = detect_encoding(file.window(0, 16))[1]
                encoding = make_finding("encoding", file.location, found=codec, expected="ASCII")
                placement.findings.append(encoding)
        data = placement.files[file.name]
        if file.name not in growth:
            is_plain = data.is_binary or (pointer.position == 1 and len(label.objects) == 1)
            growth[file.name] = 0 if is_plain else _growth(label, table, data)
        start = _start(label, table.name, pointer, data, growth[file.name])
        if start == 0 and table.header:
            start = skip_lines(data.window, 0, len(table.header), data.size)
            header_rows[table.name] = len(table.header) * table.rows_count_header
        _check_within(label, statement, data, start)
        starts[table.name] = file.name, start

    for name, other in label.objects.items():
        if name in starts or not other.pointer or not (target := read_pointer(other.pointer)):
            continue
        for data in placement.files.values():
            if (target.file or label.source.label.name).upper() == data.file.name.upper():
                start = _start(label, name, target, data, growth[data.file.name])
                starts[name] = data.file.name, min(start, data.size)

    for name, (file_name, start) in starts.items():
        stated = label.tables[name].statements if name in label.tables else {}
        header = header_rows.get(name, 0)
        rows = read_count(stated.get("ROWS"))
        if rows:
            rows = max(rows - header, 0)
        is_empty_beside_another = rows == 0 and [*starts.values()].count((file_name, start)) > 1
        if is_empty_beside_another:
            end = start
        else:
            end = _next_start(starts.values(), file_name, start) or placement.files[file_name].size
        record = read_record_bytes(label.objects[name].scopes)
        place = Place(file_name, start, end, rows, read_row_bytes(stated), record, header)
        placement.places[name] = place
    _check_opened(label, layout, placement)
    return placement


def _next_start(starts: Iterable[tuple[str, int]], file_name: str, start: int) -> int | None:
    """Where the next object in the same file begins, if there is one."""
    later = [offset for file, offset in starts if file == file_name and offset > start]
    return min(later) if later else None


def _pointer_to(label: ParsedLabel, table: TableLayout) -> tuple[Statement, Pointer]:
    statement = label.objects[table.name].pointer
    if statement is None and not table.is_listed:
        assumed = f'^{table.name} = "X"'.encode()
        statement = odl.parse(assumed, label.document.file).statements[f"^{table.name}"]
        return statement, Pointer(label.source.stem + table.file_suffix)
    if statement is None:
        raise make_refusal("bad-pointer", label.document.file, f"the label has no ^{table.name}")
    pointer = read_pointer(statement)
    if pointer is None or not (pointer.file is None or is_plain_name(pointer.file)):
        expected = "a file beside the label" if pointer else "a file name, a position, or both"
        found = quote(statement.text)
        raise FormatError(make_finding_at(statement, "bad-pointer", found=found, expected=expected))
    return statement, pointer


def _file_of(
    label: ParsedLabel,
    naming: Naming,
    table: TableLayout,
    statement: Statement,
    pointer: Pointer,
    findings: list[Finding],
) -> File:
    source = label.source
    if pointer.file is None or pointer.file.upper() == source.label.name.upper():
        return source.label
    usual = source.stem + table.file_suffix
    if pointer.file.upper() == usual.upper():
        # Of two files whose names differ in case alone, take the one that goes with the label.
        named = source.opened.name.upper() == usual.upper()
        lower = source.label.name.islower() and source.home.find(usual.lower(), thorough=False)
        file = source.opened if named else lower or source.home.find(pointer.file)
    else:
        file = source.home.find(pointer.file)
        if file is None or naming.has_rule:
            file = file or source.home.find(usual)  # the files were renamed, but not within
            if file and file.name != source.label.name:
                contrast = {"found": quote(pointer.file), "expected": quote(usual)}
                findings.append(
                    make_finding_at(statement, "mismatch", f"{file.name} is read", **contrast)
                )
            else:
                file = None
    if file is None:
        detail = f"no such file, though {statement.name} in {source.label.name} points to it"
        detail += source.home.hint_for(pointer.file)
        raise make_refusal("file-missing", source.home.locate(pointer.file), detail)
    return file


def _growth(label: ParsedLabel, table: TableLayout, data: DataFile) -> int:
    """The bytes that each line has gained since the label's pointers were written."""
    stated = (read_row_bytes(label.tables[table.name].statements) or 0) - table.row_width
    ending = find_line_ending(bytes(data.window(0, 4096)).decode("latin-1"))
    return len(ending) - (stated if stated in (1, 2) else len(table.line_ending))


def _start(label: ParsedLabel, name: str, pointer: Pointer, data: DataFile, growth: int) -> int:
    return find_object_start(pointer, label.objects[name], data, growth)


def find_object_start(pointer: Pointer, found: LabelObject, data: DataFile, growth: int) -> int:
    """The offset that a pointer means, even after the file's line ends were converted."""
    if pointer.position == 1:
        return 0
    record, kind = read_record_bytes(found.scopes), find_nearest(found.scopes, "RECORD_TYPE")
    if data.is_binary and not record and not (kind and kind.text.upper() == "STREAM"):
        record = read_count(find_nearest(found.scopes, "RECORD_BYTES"))
        if found.pointer and not (record or pointer.in_bytes):
            detail = "it counts records, but the label gives them no length; is <BYTES> missing?"
            raise FormatError(make_finding_at(found.pointer, "bad-pointer", detail))
    stated = find_offset(pointer, record, data.window, data.size)
    if data.is_binary or not stated or not (record or pointer.in_bytes) or stated > 2 * data.size:
        return stated
    if bytes(data.window(stated - 1, 1)) == b"\n":
        return stated
    if bytes(data.window(0, 3)) == b"\xef\xbb\xbf" and bytes(data.window(stated + 2, 1)) == b"\n":
        return stated + 3
    return (growth and find_converted_offset(stated, growth, data.window)) or stated


def _check_within(label: ParsedLabel, statement: Statement, data: DataFile, start: int) -> None:
    attached = data.file.name == label.source.label.name and data.size == data.file.size
    if start > data.size:
        detail = f"it points past the {data.size} bytes of {data.file.name}; is that cut short?"
    elif attached and start < label.document.size:
        detail = "it points into the label itself"
    else:
        return
    raise FormatError(make_finding_at(statement, "bad-pointer", detail))


def _check_opened(label: ParsedLabel, layout: Layout, placement: Placement) -> None:
    """A user who names a table must get that table, and not another that its label points to."""
    source, name = label.source, label.source.opened.name
    if name == source.label.name or name in placement.files:
        return
    if any(remove_suffix(name, table.file_suffix) for table in layout.tables):
        detail = f"it points to {', '.join(placement.files)}, and not to {name}"
        raise make_refusal("bad-pointer", source.label.location, detail)


def own_files(
    label: ParsedLabel, layout: Layout, placement: Placement, thumbnail: File | None
) -> list[File]:
    tables = (data.file for data in placement.files.values())
    catalog, _ = label.catalogs.get(layout.naming.catalog, (None, None))
    return [label.source.label, *tables, *filter(None, (catalog, thumbnail)), *label.format_files]
