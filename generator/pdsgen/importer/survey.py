"""Opens a product for which there is no spec yet: its label, its tables and their rows."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from ..runtime.base import LABEL_HEAD, FormatError, find_line_ending, frozen, limits, make_refusal
from ..runtime.files import File, Folder, find_file
from ..runtime.label import (
    LabelObject,
    LabelTable,
    Pointer,
    gather_product_statements,
    read_count,
    read_pointer,
    read_record_bytes,
    read_row_bytes,
)
from ..runtime.odl import Block, Document, Statement
from ..runtime.reader import (
    DataFile,
    Extent,
    FormatFiles,
    Source,
    find_object_start,
    open_data_file,
    parse_label_file,
)
from .framing import Frame, TableText, count_fields, frame_rows, is_binary, is_said_to_be_delimited
from .miscounts import MiscountFinder, Miscounts
from .objects import (
    SortedObjects,
    flatten_object,
    has_variable_length_records,
    make_import_error,
    make_no_table_error,
    sort_objects,
)
from .samples import find_obstacle_in_file

_FILE_SUFFIX = re.compile(r"[A-Z0-9_-]*\.[A-Z0-9_]+")  # such as ".TAB" or "_HK.TAB"
_LABEL_HEAD_BYTES = 64  # enough to tell whether a file begins with a label
_FIRST_LINE_BYTES = 4096  # enough to hold a file's first line end


@frozen
class SurveyedTable:
    """One table of one product."""

    name: str
    block: Block
    stated: LabelTable
    """What the label and its format files say of the table."""
    file: File
    start: int
    """The table's offset in its file."""
    frame: Frame
    product_description: str
    """What the label says of the whole product in words."""
    pointer: str | None
    """The name by which the label points to the table, if that is not the table's."""
    miscounts: Miscounts

    def stated_count(self, keyword: str) -> int | None:
        return read_count(self.stated.statements.get(keyword))


@frozen
class Survey:
    """One product. Each mapping is by the name of an object of its label."""

    label: File
    document: Document
    objects: Mapping[str, LabelObject]
    tables: Mapping[str, SurveyedTable]
    left_alone: Mapping[str, str]
    """What each of the other objects is, in the words of a message."""

    def gather_statements(self, main_table: str) -> Mapping[str, Statement]:
        """Gather the statements that are about the product, rather than one of its objects."""
        return gather_product_statements(self.objects[main_table], self.document)

    def is_attached(self, table: str) -> bool:
        """Say whether a table lies in the label's file."""
        return self.tables[table].file.name == self.label.name

    def find_label_suffix(self) -> str | None:
        """Find how the label's file name ends, if a spec can hold that."""
        suffix = Path(self.label.name).suffix.upper()
        return suffix if _FILE_SUFFIX.fullmatch(suffix) else None

    def find_table_suffix(self, table: str) -> str:
        """Find what a table's file name adds to the label's stem: "_HK.TAB" for P_HK.TAB."""
        file_name = self.tables[table].file.name.upper()
        stem = Path(self.label.name).stem.upper()
        after_stem = file_name.removeprefix(stem)
        if file_name.startswith(stem) and _FILE_SUFFIX.fullmatch(after_stem):
            return after_stem
        extension = Path(file_name).suffix
        return extension if _FILE_SUFFIX.fullmatch(extension) else ".TAB"


def survey_product(path: Path) -> Survey:
    """Parse a product's label, and find the rows of each of its tables.

    Raises ValueError, naming the object, for a table that no spec can describe.
    """
    label = _find_label(path)
    formats = FormatFiles(Source(Folder(path.parent), label, Path(label.name).stem, label))
    document = parse_label_file(label)
    sorted_objects = sort_objects(document, formats)

    tables: dict[str, SurveyedTable] = {}
    left_alone = dict(sorted_objects.left_alone)
    files_by_name = {file.name: file for file in sorted_objects.table_files.values()}
    for file in files_by_name.values():
        surveyor = _FileSurveyor(file, sorted_objects, formats, document)
        left_alone |= surveyor.drop_misfit_samples()
        tables |= surveyor.survey_tables()
    if not tables:
        raise make_no_table_error(sorted_objects.objects, left_alone)

    in_label_order = {name: tables[name] for name in sorted_objects.table_files if name in tables}
    return Survey(label, document, sorted_objects.objects, in_label_order, left_alone)


def _find_label(path: Path) -> File:
    """Find the file itself, or the label beside it if it is a table."""
    file = find_file(path)
    if file is None:
        raise make_refusal("file-missing", str(path), "no such file")
    if path.suffix.upper() == ".LBL" or LABEL_HEAD.match(file.window(0, _LABEL_HEAD_BYTES)):
        return file
    return Folder(path.parent).find(f"{path.stem}.LBL") or file


class _FileSurveyor:
    """Finds the rows of the tables in one data file."""

    def __init__(
        self, file: File, sorted_objects: SortedObjects, formats: FormatFiles, document: Document
    ) -> None:
        self._file = file
        self._sorted_objects = sorted_objects
        self._formats = formats
        self._label_name = formats.source.label.name
        self._stated_tables = {
            name: flatten_object(sorted_objects.objects[name].block, formats)
            for name, table_file in sorted_objects.table_files.items()
            if table_file.name == file.name
        }
        has_binary_table = any(table.is_binary for table in self._stated_tables.values())
        self._data = open_data_file(file, load=True, is_binary=has_binary_table)
        self._content = _get_narrowed_content(self._data)
        self._label_bytes = 0
        if file.name == self._label_name and not self._data.is_narrowed:
            self._label_bytes = document.size
        self._miscounts: dict[str, Miscounts] = {}
        self._starts: dict[str, int] = {}
        self._texts: dict[tuple[int, int], TableText] = {}
        self._find_starts()

    def drop_misfit_samples(self) -> dict[str, str]:
        """Give up each object of samples that does not fit its bytes, and say why by its name."""
        obstacles = {}
        for name, stated in self._stated_tables.items():
            if not stated.lines_of_samples:
                continue
            start = self._starts[name]
            extent = Extent(self._data, start, self._find_end(start))
            rows_off_by = self._miscounts.get(name, Miscounts()).rows_off_by
            record_bytes = read_record_bytes(self._sorted_objects.objects[name].scopes)
            if start < self._label_bytes:
                obstacles[name] = "within the label itself, by its pointer"
            elif obstacle := find_obstacle_in_file(stated, extent, rows_off_by, record_bytes):
                obstacles[name] = obstacle
        for name in obstacles:
            del self._stated_tables[name]
        return obstacles

    def _find_end(self, start: int) -> int:
        later_starts = [other for other in self._starts.values() if other > start]
        return min([self._data.size, *later_starts])

    def _get_text(self, start: int, end: int) -> TableText:
        return self._texts.setdefault((start, end), TableText(self._content, start, end))

    def survey_tables(self) -> dict[str, SurveyedTable]:
        return {name: self._survey_table(name) for name in self._stated_tables}

    def _find_starts(self) -> None:
        """Find the offset of every object in the file, be it a table or not."""
        pointers = self._read_pointers()
        failures = {}
        for name, pointer in pointers.items():
            label_object = self._sorted_objects.objects[name]
            try:
                self._starts[name] = _find_start(pointer, label_object, self._data)
            except FormatError as error:
                failures[name] = error

        # A table ends where the next starts, so the later one is corrected first.
        table_names = sorted(self._stated_tables, key=lambda name: pointers[name].position)
        for name in reversed(table_names):
            self._correct_miscounts(name, pointers[name])
        for name, failure in failures.items():
            if name not in self._starts:
                raise failure

    def _read_pointers(self) -> dict[str, Pointer]:
        """Read the pointers that lead into this file, by the names of their objects."""
        pointers = {}
        for name, label_object in self._sorted_objects.objects.items():
            pointer = read_pointer(label_object.pointer) if label_object.pointer else None
            if not pointer:
                continue
            file_name = pointer.file or self._label_name
            if file_name.upper() == self._file.name.upper():
                pointers[name] = pointer
        return pointers

    def _correct_miscounts(self, name: str, pointer: Pointer) -> None:
        finder = MiscountFinder(
            self._sorted_objects.objects[name],
            self._stated_tables[name],
            pointer,
            self._data,
            stated_start=self._starts.get(name),
            other_starts=[start for other, start in self._starts.items() if other != name],
            label_bytes=self._label_bytes,
            get_text=self._get_text,
        )
        if correction := finder.find_correction():
            self._starts[name] = correction.start
            self._miscounts[name] = correction.miscounts

    def _survey_table(self, name: str) -> SurveyedTable:
        label_object = self._sorted_objects.objects[name]
        start = self._starts[name]
        end = self._find_end(start)
        content = self._content[:end]  # which is no copy if it is the whole file

        # A DATA_TYPE such as INTEGER means one thing in text and another in binary rows, so the
        # columns are read from the label again once the bytes have told which they are.
        has_binary_rows = is_binary(content, start, self._stated_tables[name])
        stated = flatten_object(label_object.block, self._formats, has_binary_rows)
        _refuse_unfit_label(name, label_object, stated)

        miscounts = self._miscounts.get(name, Miscounts())
        try:
            frame = frame_rows(content, self._get_text(start, end), stated, miscounts.rows_off_by)
        except ValueError as error:
            cause = f"{name} of {self._file.name}: {error}"
            raise make_import_error(label_object.block, cause) from None
        if self._follows_label_or_table(start):
            frame = replace(frame, header=())  # what lies before the rows is no header of theirs

        return SurveyedTable(
            name=name,
            block=label_object.block,
            stated=stated,
            file=self._file,
            start=start,
            frame=frame,
            product_description=_gather_descriptions(label_object),
            pointer=self._sorted_objects.pointer_names.get(name),
            miscounts=miscounts,
        )

    def _follows_label_or_table(self, start: int) -> bool:
        if self._file.name == self._label_name:
            return True
        return any(self._starts[name] < start for name in self._stated_tables)


def _get_narrowed_content(data: DataFile) -> bytes:
    if data.content is not None and not data.is_narrowed:
        return data.content
    return bytes(data.window(0, data.size))


def _find_start(pointer: Pointer, label_object: LabelObject, data: DataFile) -> int:
    """Find where an object begins, whether its pointer was written for CRLF or for LF."""
    head = bytes(data.window(0, _FIRST_LINE_BYTES)).decode("latin-1")
    stored_ending = find_line_ending(head)
    candidates = []
    for original_ending in ("\r\n", "\n"):
        growth = len(stored_ending) - len(original_ending)
        candidates.append(find_object_start(pointer, label_object, data, growth))

    # The right one is that which begins a line.
    for start in candidates:
        if start and bytes(data.window(start - 1, 1)) == b"\n":
            return start
    return candidates[0]


def _gather_descriptions(table: LabelObject) -> str:
    """Join the descriptions and notes of the blocks around a table."""
    texts = []
    for scope in table.scopes:
        for keyword in ("DESCRIPTION", "NOTE"):
            if statement := scope.statements.get(keyword):
                texts.append(statement.text)
    return " ".join(texts)


def _refuse_unfit_label(name: str, table: LabelObject, stated: LabelTable) -> None:
    """Raise ValueError if the label alone shows that no spec can describe a table."""
    if stated.is_binary and has_variable_length_records(table):
        raise make_import_error(table.block, f"{name}: variable-length records are not supported")
    if not stated.columns:
        raise make_import_error(table.block, f"{name}: it has no COLUMN")
    if count_fields(stated) > limits.CELLS_IN_A_ROW:
        cause = f"a row has more than the limit of {limits.CELLS_IN_A_ROW} cells"
        raise make_import_error(table.block, f"{name}: {cause}")
    if is_said_to_be_delimited(stated):
        return

    for column in stated.columns:
        if not column.start or (column.width or 0) < 1:
            cause = f"the column {column.name} has no valid START_BYTE and BYTES"
            raise make_import_error(column.block, f"{name}: {cause}")
    is_empty = read_count(stated.statements.get("ROWS")) == 0
    if is_empty and not read_row_bytes(stated.statements):
        raise make_import_error(table.block, f"{name}: it has neither rows nor ROW_BYTES")
