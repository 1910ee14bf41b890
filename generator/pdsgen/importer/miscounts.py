"""Finds the errors in a table's ROWS and in its pointer of which the bytes leave no doubt.

A file that was cut short also has too few rows. So a count that is too high is blamed on the label
only where something else shows that the file is whole.
"""

import re
from collections.abc import Callable, Collection
from functools import cached_property
from typing import NamedTuple

from ..runtime.base import FormatError, frozen
from ..runtime.label import (
    LabelObject,
    LabelTable,
    Pointer,
    find_nearest,
    read_count,
    read_record_bytes,
    read_row_bytes,
)
from ..runtime.reader import DataFile, Extent, correct_pointer, find_object_start
from .framing import TableText, is_said_to_be_delimited, list_number_columns

_LINE_SAMPLE_BYTES = 65536
_NUMBER = re.compile(rb"[-+]?[\d.]*\d(?:[eEdD][-+]?\d+)?")


class Miscounts(NamedTuple):
    """A table's errata in ROWS and in its pointer, by the names that a spec and a layout use."""

    rows_off_by: int = 0
    pointer_off_by: int = 0
    pointer_unit: str | None = None


class Correction(NamedTuple):
    start: int
    miscounts: Miscounts


_COMMON_POINTER_ERRATA = (
    Miscounts(pointer_unit="bytes"),
    Miscounts(pointer_unit="records"),
    Miscounts(pointer_off_by=1),
    Miscounts(pointer_off_by=-1),
)


@frozen
class MiscountFinder:
    """Holds one table's ROWS and pointer against its file."""

    label_object: LabelObject
    stated: LabelTable
    pointer: Pointer
    data: DataFile
    stated_start: int | None
    """It is None if the pointer cannot be followed as it stands."""
    other_starts: Collection[int]
    label_bytes: int
    """The size of the label if it is in this file, or else 0."""
    get_text: Callable[[int, int], TableText]
    """Gives the text between two offsets, in which the table's rows will be sought."""

    def find_correction(self) -> Correction | None:
        """Find the one erratum that makes the label true of the file, if it needs one."""
        if not self._rows or (self.stated.is_binary and not self._row_bytes):
            return None
        if self.stated_start is not None and self._holds_stated_rows(self.stated_start):
            return None
        corrections = self._list_pointer_corrections()
        if not corrections:
            return self._correct_rows()
        has_one_start = len({correction.start for correction in corrections}) == 1
        return corrections[0] if has_one_start else None

    @cached_property
    def _rows(self) -> int:
        return read_count(self.stated.statements.get("ROWS")) or 0

    @cached_property
    def _row_bytes(self) -> int:
        return read_row_bytes(self.stated.statements) or 0

    @cached_property
    def _record_bytes(self) -> int | None:
        return read_record_bytes(self.label_object.scopes)

    def _find_extent(self, start: int) -> Extent:
        later_starts = [other for other in self.other_starts if other > start]
        return Extent(self.data, start, min([self.data.size, *later_starts]))

    def _holds_stated_rows(self, start: int) -> bool:
        if not self.label_bytes <= start <= self.data.size:
            return False
        extent = self._find_extent(start)
        if self.stated.is_binary:
            return extent.holds_unbroken_rows(self._rows, self._row_bytes, self._record_bytes)
        return extent.starts_a_line and self._count_lines(extent) == self._rows

    def _count_lines(self, extent: Extent) -> int:
        if extent.start == self.stated_start:  # these lines will most likely be needed anyway
            return self.get_text(extent.start, extent.end).count_lines()
        return extent.count_lines()

    def _list_pointer_corrections(self) -> list[Correction]:
        corrections = []
        for errata in _COMMON_POINTER_ERRATA:
            pointer = correct_pointer(self.pointer, errata.pointer_off_by, errata.pointer_unit)
            if pointer is None:
                continue
            try:
                start = find_object_start(pointer, self.label_object, self.data, growth=0)
            except FormatError:
                continue  # It would count records that have no length.
            if self._holds_stated_rows(start) and self._is_sure_start(start, errata):
                corrections.append(Correction(start, errata))
        return corrections

    def _is_sure_start(self, start: int, errata: Miscounts) -> bool:
        """Say whether more than the number of rows speaks for a corrected start."""
        if self.stated_start is None:
            return True
        if self.stated.is_binary:
            return self._is_sure_binary_start(start, errata)
        if self.stated_start == 0 or not self._starts_a_row(start):
            return False  # Titles at the head of a file are a header, and need no erratum.
        passes_over_a_row = start > self.stated_start and self._starts_a_row(self.stated_start)
        return not passes_over_a_row

    def _is_sure_binary_start(self, start: int, errata: Miscounts) -> bool:
        """Any bytes look like rows, and a start that is a whole row off looks like a wrong ROWS."""
        assert self.stated_start is not None
        if errata.pointer_unit:
            is_impossible = not self.label_bytes <= self.stated_start < self.data.size
            return is_impossible or (start - self.stated_start) % self._row_bytes != 0
        if not self.pointer.in_bytes:
            return self.stated_start < self.label_bytes
        is_at_record = self._record_bytes and start % self._record_bytes == 0
        return bool(is_at_record) and self._row_bytes > 1

    def _correct_rows(self) -> Correction | None:
        start = self.stated_start
        if start is None or not self.label_bytes <= start < self.data.size:
            return None
        extent = self._find_extent(start)
        if self.stated.is_binary:
            rows = self._count_sure_binary_rows(extent)
        else:
            rows = self._count_sure_lines(extent)
        return Correction(start, Miscounts(rows_off_by=self._rows - rows)) if rows else None

    def _count_sure_binary_rows(self, extent: Extent) -> int | None:
        rows, bytes_left = divmod(extent.end - extent.start, self._row_bytes)
        if bytes_left or extent.start > 0 or not self._is_file_whole():
            return None  # Within a file, it may as well be the pointer that is wrong.
        last_row = bytes(self.data.window(extent.end - self._row_bytes, self._row_bytes))
        may_be_padding = len(set(last_row)) == 1
        # What follows the stated rows may be anything, unless the label counts it as records.
        has_unexplained_surplus = rows > self._rows and self._record_bytes != self._row_bytes
        return None if may_be_padding or has_unexplained_surplus else rows

    def _count_sure_lines(self, extent: Extent) -> int | None:
        if not self._starts_a_row(extent.start):
            return None
        lines = bytes(self.data.window(extent.start, extent.end - extent.start)).splitlines()
        rows = self._count_lines(extent)
        if rows != len(lines) or not self._is_a_row(lines[-1]):
            return None
        if rows < self._rows and not self._is_file_whole():
            return None
        if self._starts_a_row(self._find_previous_line(extent.start)):
            return None  # The pointer may pass over rows.
        return rows

    def _is_file_whole(self) -> bool:
        """Say whether the file has the size that FILE_RECORDS gives it."""
        records = read_count(find_nearest(self.label_object.scopes, "FILE_RECORDS"))
        if not records:
            return False
        if self._record_bytes:
            return records * self._record_bytes == self.data.size
        if self.stated.is_binary:
            return False
        return records == Extent(self.data, 0, self.data.size).count_lines()

    def _find_previous_line(self, start: int) -> int | None:
        if start == 0:
            return None
        return bytes(self.data.window(0, start - 1)).rfind(b"\n") + 1

    def _starts_a_row(self, start: int | None) -> bool:
        if start is None or not self.label_bytes <= start < self.data.size:
            return False
        if not self._find_extent(start).starts_a_line:
            return False
        first_line, *_ = bytes(self.data.window(start, _LINE_SAMPLE_BYTES)).splitlines()
        return self._is_a_row(first_line)

    def _is_a_row(self, line: bytes) -> bool:
        """Say whether the label has columns of numbers, and a line has a number for each."""
        number_columns = list_number_columns(self.stated)
        if not number_columns:
            return False

        if is_said_to_be_delimited(self.stated):
            fields = re.split(rb'[,;|\s"]+', line)
            numbers = [field for field in fields if _NUMBER.fullmatch(field)]
            return len(numbers) >= len(number_columns)
        for column in number_columns:
            offset = (column.start or 1) - 1
            cell = line[offset : offset + (column.width or 0)]
            if not _NUMBER.fullmatch(cell.strip()):
                return False
        return True
