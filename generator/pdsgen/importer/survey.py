"""Opening a product for which there is no spec yet: its label, its tables and their rows."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from ..runtime.base import (
    LABEL_HEAD,
    escape_unprintable,
    find_line_ending,
    limits,
    make_refusal,
    quote,
)
from ..runtime.files import File, Folder, find_file
from ..runtime.label import (
    LabelObject,
    LabelTable,
    Pointer,
    find_nearest,
    find_objects,
    flatten_table,
    is_plain_name,
    normalize_type,
    read_count,
    read_pointer,
    read_row_bytes,
)
from ..runtime.odl import Block, Document, Statement
from ..runtime.reader import (
    DataFile,
    FormatFiles,
    Source,
    find_object_start,
    open_data_file,
    parse_label_file,
)
from .delimited_framing import count_fields, is_said_to_be_delimited
from .frame import Frame
from .framing import frame_rows, is_binary

_NOT_DATA = re.compile(r"DESC|STRUCTURE|CATALOG|PROJECTION|HEADER|DOCUMENT|TEXT")


@dataclass(frozen=True)
class SurveyedTable:
    name: str
    block: Block
    described: LabelTable
    file: File
    start: int
    frame: Frame
    prose: str
    """What the label says of the whole product."""
    pointer: str | None = None
    """The name by which the label points to it, if that is not its own."""

    def count(self, keyword: str) -> int | None:
        return read_count(self.described.statements.get(keyword))


@dataclass(frozen=True)
class Survey:
    label: File
    document: Document
    objects: Mapping[str, LabelObject]
    tables: Mapping[str, SurveyedTable]
    left_alone: Mapping[str, str]
    """What each of the other objects is."""


def cannot_describe(block: Block, cause: str) -> ValueError:
    return ValueError(escape_unprintable(f"{block.file}:{block.line}: cannot import {cause}"))


def survey(path: Path) -> Survey:
    """Raises ValueError, naming the object, for a table that no spec can describe."""
    label = _label_of(path)
    source = Source(Folder(path.parent), label, Path(label.name).stem, label)
    document = parse_label_file(label)
    objects, formats = find_objects(document), FormatFiles(source)
    if not objects:
        raise ValueError(escape_unprintable(f"{label.location}: the label describes no table"))
    others = {name: kind for name, each in objects.items() if (kind := _other_kind(each.block))}
    pointers = _pointers_by_other_names(objects, [name for name in objects if name not in others])
    objects = {
        name: replace(each, pointer=pointers.get(name, each.pointer))
        for name, each in objects.items()
    }
    files = {}
    for name in [each for each in objects if each not in others]:
        if absent := flatten_table(objects[name].block, formats.include).absent:
            others[name] = (
                f"a table whose format file {quote(absent[0].text)} is neither beside the label "
                "nor in a LABEL folder"
            )
        elif isinstance(file := _file_of(name, objects[name], source), File):
            files[name] = file
        else:
            others[name] = f"a table whose data file {file} is missing"
    if not files:
        listed = "; ".join(f"{name} is {kind}" for name, kind in others.items())
        block = next(iter(objects.values())).block
        raise cannot_describe(block, f"a product with no table that can be read: {listed}")
    tables: dict[str, SurveyedTable] = {}
    for file in {each.name: each for each in files.values()}.values():
        own = [name for name in files if files[name].name == file.name]
        tables |= _tables_in(file, own, objects, formats)
    for name in pointers.keys() & tables.keys():
        tables[name] = replace(tables[name], pointer=pointers[name].name[1:])
    return Survey(label, document, objects, {name: tables[name] for name in files}, others)


def _pointers_by_other_names(
    objects: Mapping[str, LabelObject], tables: list[str]
) -> dict[str, Statement]:
    """If one table has no pointer and one pointer to data has no object, they belong together."""
    lacking = [name for name in tables if objects[name].pointer is None]
    if len(lacking) != 1:
        return {}
    spare = [
        statement
        for name, statement in objects[lacking[0]].scopes[0].statements.items()
        if name.startswith("^") and name[1:] not in objects and not _NOT_DATA.search(name)
    ]
    return {lacking[0]: spare[0]} if len(spare) == 1 else {}


def _tables_in(
    file: File, names: list[str], objects: Mapping[str, LabelObject], formats: FormatFiles
) -> dict[str, SurveyedTable]:
    source = formats.source
    stated = {name: flatten_table(objects[name].block, formats.include) for name in names}
    data = open_data_file(
        file, load=True, is_binary=any(each.is_binary for each in stated.values())
    )
    starts = {
        name: _start(pointer, each, data)
        for name, each in objects.items()
        if each.pointer and (pointer := read_pointer(each.pointer))
        if (pointer.file or source.label.name).upper() == file.name.upper()
    }
    tables = {}
    for name in names:
        block, start = objects[name].block, starts[name]
        end = min([data.size, *(other for other in starts.values() if other > start)])
        content = bytes(data.window(0, end))
        described = flatten_table(block, formats.include, is_binary(content, start, stated[name]))
        _check_described(name, objects[name], described)
        try:
            frame = frame_rows(content, start, described)
        except ValueError as error:
            raise cannot_describe(block, f"{name} of {file.name}: {error}") from None
        if file.name == source.label.name or any(starts[other] < start for other in names):
            frame = replace(frame, header=())  # what stands before it is a label or a table
        around = (
            s.statements.get(key) for s in objects[name].scopes for key in ("DESCRIPTION", "NOTE")
        )
        prose = " ".join(each.text for each in around if each)
        tables[name] = SurveyedTable(name, block, described, file, start, frame, prose)
    return tables


def _label_of(path: Path) -> File:
    """The file itself, or the label beside it if it is a table."""
    if (file := find_file(path)) is None:
        raise make_refusal("file-missing", str(path), "no such file")
    if path.suffix.upper() == ".LBL" or LABEL_HEAD.match(file.window(0, 64)):
        return file
    return Folder(path.parent).find(f"{path.stem}.LBL") or file


def _other_kind(block: Block) -> str | None:
    """What an object is, unless it is a table that a spec can describe."""
    parts = {item.name for item in block.items}
    includes = any(name.startswith("^") and "STRUCTURE" in name for name in parts)
    if parts & {"COLUMN", "FIELD", "CONTAINER"} or (
        includes and (parts & {"ROWS", "ROW_BYTES"} or "TABLE" in block.name)
    ):
        return None
    if "ROWS" in parts:
        return (
            "a table whose label lists no columns, which needs a written "
            'spec with "label_lists_columns: false"'
        )
    return "not a table of columns"


def _check_described(name: str, found: LabelObject, table: LabelTable) -> None:
    kind, block = find_nearest(found.scopes, "RECORD_TYPE"), found.block
    if table.is_binary and kind and normalize_type(kind.text) == "VARIABLE_LENGTH":
        raise cannot_describe(block, f"{name}: variable-length records are not supported")
    if not table.columns:
        raise cannot_describe(block, f"{name}: it has no COLUMN")
    if count_fields(table) > limits.CELLS_IN_A_ROW:
        raise cannot_describe(
            block, f"{name}: a row has more than the limit of {limits.CELLS_IN_A_ROW} cells"
        )
    if is_said_to_be_delimited(table):
        return
    for column in table.columns:
        if not column.start or (column.width or 0) < 1:
            cause = f"the column {column.name} has no valid START_BYTE and BYTES"
            raise cannot_describe(column.block, f"{name}: {cause}")
    if not (read_row_bytes(table.statements) or read_count(table.statements.get("ROWS")) != 0):
        raise cannot_describe(block, f"{name}: it has neither rows nor ROW_BYTES")


def _file_of(name: str, found: LabelObject, source: Source) -> File | str:
    """The table's file, or its name if it is not there."""
    pointer = read_pointer(found.pointer) if found.pointer else None
    if pointer is None or not (pointer.file is None or is_plain_name(pointer.file)):
        raise cannot_describe(found.block, f"{name}: no ^{name} points to a file beside the label")
    if pointer.file is None or pointer.file.upper() == source.label.name.upper():
        return source.label
    return source.home.find(pointer.file) or pointer.file


def _start(pointer: Pointer, found: LabelObject, data: DataFile) -> int:
    """Where the object begins, whether its pointer was written for CRLF or for LF."""
    ending = len(find_line_ending(bytes(data.window(0, 4096)).decode("latin-1")))
    starts = [find_object_start(pointer, found, data, ending - was) for was in (2, 1)]
    on_a_line = (each for each in starts if each and bytes(data.window(each - 1, 1)) == b"\n")
    return next(on_a_line, starts[0])
