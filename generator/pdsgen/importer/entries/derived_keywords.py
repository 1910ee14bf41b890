"""Finds the label's counts that follow from the layout, so that a write can work them out.

A relation such as "FILE_RECORDS equals the rows" is taken only if it holds in every product.
"""

from collections.abc import Mapping, Sequence

from ...runtime.label import read_count, read_record_bytes
from ...runtime.layout import TableLayout
from ...runtime.odl import Statement
from ..survey import Survey
from .entry import Entry, drop_absent


def find_derived_keywords(
    surveys: Sequence[Survey],
    labels: Sequence[Mapping[str, Statement]],
    tables: Sequence[TableLayout],
) -> dict[str, Entry]:
    """Return the entries of those keywords. The first of `tables` is the main one."""
    finder = _RelationFinder(surveys, labels, tables)
    entries = {
        "RECORD_BYTES": finder.derive_record_bytes(),
        "FILE_RECORDS": finder.derive_file_records(),
        "LABEL_RECORDS": finder.derive_label_records(),
    }
    return drop_absent(entries)


class _RelationFinder:
    """Tries the relations that each count may have. Its lists have an element for each product."""

    def __init__(
        self,
        surveys: Sequence[Survey],
        labels: Sequence[Mapping[str, Statement]],
        tables: Sequence[TableLayout],
    ) -> None:
        self._surveys = surveys
        self._labels = labels
        self._main = tables[0]
        self._has_one_table = len(tables) == 1
        name = self._main.name
        self._copies = [survey.tables[name] for survey in surveys]
        self._record_sizes = [read_record_bytes(survey.objects[name].scopes) for survey in surveys]

    def derive_record_bytes(self) -> Entry | None:
        has_fixed_rows = self._main.encoding.has_fixed_places
        if has_fixed_rows and self._is_always("RECORD_BYTES", self._main.stated_row_bytes):
            return self._make_entry("row_bytes")
        first_size = self._record_sizes[0]
        if first_size and self._is_always("RECORD_BYTES", first_size):
            return {"type": "integer", "default": first_size}
        return None

    def derive_file_records(self) -> Entry | None:
        if self._is_file_records_the_row_count():
            return self._make_entry("rows")
        if self._is_file_records_the_line_count():
            return self._make_entry("lines")
        file_sizes = [copy.file.size for copy in self._copies]
        if self._is_stated_as("FILE_RECORDS", self._count_records(file_sizes)):
            return self._make_entry("records")
        return None

    def _is_file_records_the_row_count(self) -> bool:
        has_file_to_itself = self._has_one_table and all(copy.start == 0 for copy in self._copies)
        if not has_file_to_itself or self._main.rows_count_header:
            return False
        stated_rows = [copy.stated_count("ROWS") for copy in self._copies]
        return self._is_stated_as("FILE_RECORDS", stated_rows)

    def _is_file_records_the_line_count(self) -> bool:
        header = self._main.header
        if not header or self._record_sizes[0]:
            return False
        line_counts = [len(header) + copy.frame.row_count for copy in self._copies]
        return self._is_stated_as("FILE_RECORDS", line_counts)

    def derive_label_records(self) -> Entry | None:
        if not self._surveys[0].is_attached(self._main.name):
            return None
        label_sizes = [_find_first_table_start(survey) for survey in self._surveys]
        if self._is_stated_as("LABEL_RECORDS", self._count_records(label_sizes)):
            return self._make_entry("label_records")
        return None

    def _make_entry(self, relation: str) -> Entry:
        return {"equals": {relation: self._main.name}}

    def _is_stated_as(self, keyword: str, counts: Sequence[int | None]) -> bool:
        """Say whether each product's label gives the keyword that product's count."""
        stated = [read_count(label.get(keyword)) for label in self._labels]
        return None not in stated and stated == list(counts)

    def _is_always(self, keyword: str, count: int) -> bool:
        return all(read_count(label.get(keyword)) == count for label in self._labels)

    def _count_records(self, sizes: Sequence[int]) -> list[int | None]:
        """Count the records that so many bytes take, in each product whose records have a size."""
        counts: list[int | None] = []
        for size, record_size in zip(sizes, self._record_sizes, strict=True):
            if record_size:
                counts.append((size + record_size - 1) // record_size)
            else:
                counts.append(None)
        return counts


def _find_first_table_start(survey: Survey) -> int:
    return min(table.start for table in survey.tables.values())
