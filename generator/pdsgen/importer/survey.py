"""Opening a product for which there is no spec yet: its label, its tables and their rows."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from ..runtime.base import LABEL_HEAD, line_ending_of, printable, quote, refusal
from ..runtime.files import File, Folder, file_at
from ..runtime.label import (
    LabelObject,
    LabelTable,
    Pointer,
    count_in,
    is_plain_name,
    objects_in,
    pointer_in,
    record_bytes,
    row_bytes_in,
    table_in,
)
from ..runtime.odl import Block, Document
from ..runtime.reader import DataFile, FormatFiles, Source, label_document, open_data, start_of
from .framing import Frame, frame_rows


@dataclass(frozen=True)
class SurveyedTable:
    name: str
    block: Block
    described: LabelTable
    file: File
    start: int
    frame: Frame

    def count(self, keyword: str) -> int | None:
        return count_in(self.described.statements.get(keyword))


@dataclass(frozen=True)
class Survey:
    label: File
    document: Document
    objects: Mapping[str, LabelObject]
    tables: Mapping[str, SurveyedTable]
    left_alone: Mapping[str, str]
    """What each of the other objects is."""


def cannot_describe(block: Block, cause: str) -> ValueError:
    return ValueError(printable(f"{block.file}:{block.line}: cannot import {cause}"))


def survey(path: Path) -> Survey:
    """Raises ValueError, naming the object, for a table that no spec can describe."""
    label = _label_of(path)
    source = Source(Folder(path.parent), label, Path(label.name).stem, label)
    document = label_document(label)
    objects, formats = objects_in(document), FormatFiles(source)
    others = {name: kind for name, each in objects.items() if (kind := _other_kind(each.block))}
    if not objects:
        raise ValueError(printable(f"{label.location}: the label describes no table"))
    if len(others) == len(objects):
        listed = "; ".join(f"{name} is {kind}" for name, kind in others.items())
        block = next(iter(objects.values())).block
        raise cannot_describe(block, f"a product with no fixed-width ASCII table: {listed}")

    files = {name: _file_of(name, objects[name], source) for name in objects if name not in others}
    tables: dict[str, SurveyedTable] = {}
    for file in {each.name: each for each in files.values()}.values():
        own = [name for name in files if files[name].name == file.name]
        tables |= _tables_in(file, own, objects, formats)
    return Survey(label, document, objects, {name: tables[name] for name in files}, others)


def _tables_in(
    file: File, names: list[str], objects: Mapping[str, LabelObject], formats: FormatFiles
) -> dict[str, SurveyedTable]:
    source, data = formats.source, open_data(file, load=True)
    starts = {
        name: _start(pointer, each, data)
        for name, each in objects.items()
        if each.pointer and (pointer := pointer_in(each.pointer))
        if (pointer.file or source.label.name).upper() == file.name.upper()
    }
    tables = {}
    for name in names:
        block, start = objects[name].block, starts[name]
        described = _described(name, block, formats)
        end = min([data.size, *(other for other in starts.values() if other > start)])
        try:
            frame = frame_rows(bytes(data.window(0, end)), start, described)
        except ValueError as error:
            raise cannot_describe(block, f"{name} of {file.name}: {error}") from None
        if file.name == source.label.name or any(starts[other] < start for other in names):
            frame = replace(frame, header=())  # what stands before it is a label or a table
        tables[name] = SurveyedTable(name, block, described, file, start, frame)
    return tables


def _label_of(path: Path) -> File:
    """The file itself, or the label beside it if it is a table."""
    if (file := file_at(path)) is None:
        raise refusal("file-missing", str(path), "no such file")
    if path.suffix.upper() == ".LBL" or LABEL_HEAD.match(file.window(0, 64)):
        return file
    return Folder(path.parent).find(f"{path.stem}.LBL") or file


def _other_kind(block: Block) -> str | None:
    """What an object is, unless it is a table that a spec can describe."""
    parts = {item.name for item in block.items}
    if "FIELD_DELIMITER" in parts or "FIELD" in parts:
        return "a delimited table, whose rows are not of fixed width"
    includes = any(name.startswith("^") and "STRUCTURE" in name for name in parts)
    if not (parts & {"COLUMN", "CONTAINER"} or (includes and parts & {"ROWS", "ROW_BYTES"})):
        return "not a table of columns"
    form = block.statements.get("INTERCHANGE_FORMAT")
    return "a binary table" if form and form.text.upper() == "BINARY" else None


def _described(name: str, block: Block, formats: FormatFiles) -> LabelTable:
    table = table_in(block, formats.include)
    if table.absent:
        file = quote(table.absent[0].text)
        cause = f"its format file {file} is neither beside the label nor in a LABEL folder"
        raise cannot_describe(block, f"{name}: {cause}")
    form = table.statements.get("INTERCHANGE_FORMAT")
    if form and form.text.upper() == "BINARY":
        raise cannot_describe(block, f"{name}: it is a binary table")
    if not table.columns:
        raise cannot_describe(block, f"{name}: it has no COLUMN")
    for column in table.columns:
        if not column.start or (column.width or 0) < 1:
            cause = f"the column {column.name} has no valid START_BYTE and BYTES"
            raise cannot_describe(column.block, f"{name}: {cause}")
    if not (row_bytes_in(table.statements) or count_in(table.statements.get("ROWS")) != 0):
        raise cannot_describe(block, f"{name}: it has neither rows nor ROW_BYTES")
    return table


def _file_of(name: str, found: LabelObject, source: Source) -> File:
    pointer = pointer_in(found.pointer) if found.pointer else None
    if pointer is None or not (pointer.file is None or is_plain_name(pointer.file)):
        raise cannot_describe(found.block, f"{name}: no ^{name} points to a file beside the label")
    if pointer.file is None or pointer.file.upper() == source.label.name.upper():
        return source.label
    if file := source.home.find(pointer.file):
        return file
    detail = f"no such file, and {name} cannot be imported without its rows"
    raise refusal("file-missing", source.home.locate(pointer.file), detail)


def _start(pointer: Pointer, found: LabelObject, data: DataFile) -> int:
    """Where the object begins, whether its pointer was written for CRLF or for LF."""
    ending = len(line_ending_of(bytes(data.window(0, 4096)).decode("latin-1")))
    starts = [start_of(pointer, record_bytes(found.scopes), data, ending - was) for was in (2, 1)]
    on_a_line = (each for each in starts if each and bytes(data.window(each - 1, 1)) == b"\n")
    return next(on_a_line, starts[0])
