"""Tells which empty lines are rows. A line is empty if it has only delimiters and padding.

The line ",," may be a row whose values are all missing, or one that a spreadsheet left behind. In a
table of one field, the same goes for a blank line. Only the label's ROWS can tell, so the lines of
the whole table are counted when the first such line is met. One that is no row is *spare*.
"""

from dataclasses import replace
from threading import Lock

import numpy as np

from ...base import FILLER, Array, Finding, Mask, make_finding
from ..bulk import Fields, split_fields
from ..interface import TableBytes
from .lines import LineCutter, Stretch


def count_empty_rows(missing_rows: int, inner_count: int) -> int | None:
    """Say how many of the empty lines are rows, from the first on, or None if that is not certain.

    The lines that have text fall short of ROWS by `missing_rows`, and `inner_count` empty lines lie
    before the last of them. Those must all be rows, unless no row is missing.
    """
    if missing_rows == 0 or missing_rows >= inner_count:
        return missing_rows
    return None


class RowSplitter:
    """Splits a table's stretches into fields. Threads may share it."""

    def __init__(self, table: TableBytes) -> None:
        self._table = table
        self._has_lone_field = table.layout.field_count == 1
        self._lock = Lock()
        self._spare_start: int | None = None
        """The offset in the file from which empty lines are spare, once that is known."""
        self.has_spare_lines = False
        """Whether any were met that have more than blanks."""

    def split(self, stretch: Stretch) -> Fields:
        """Split a stretch so that spare lines have no fields, and each empty row has its own."""
        fields = self._split_as_stored(stretch)
        if self._table.place.rows is None or not _may_have_empty_lines(fields):
            return fields
        is_doubtful = self._find_doubtful_lines(stretch, fields)
        if not is_doubtful.any():
            return fields

        with self._lock:
            if self._spare_start is None:
                self._spare_start = self._find_spare_start(self._table.place.rows)
        is_spare = is_doubtful & (stretch.offset + fields.line_starts >= self._spare_start)
        if fields.counts[is_spare].any():
            self.has_spare_lines = True
            fields = _drop_lines(fields, is_spare)
        if self._has_lone_field:
            fields = add_empty_fields(fields, is_doubtful & ~is_spare)
        return fields

    def findings(self) -> list[Finding]:
        if not self.has_spare_lines:
            return []
        detail = "lines of bare delimiters or padding, which the label's ROWS does not count"
        return [make_finding("stray-bytes", self._table.location, detail)]

    def _split_as_stored(self, stretch: Stretch) -> Fields:
        layout = self._table.layout
        return split_fields(stretch.content, layout.delimiter, layout.field_count)

    def _find_doubtful_lines(self, stretch: Stretch, fields: Fields) -> Mask:
        """Flag the empty lines that might be rows."""
        could_be_row = fields.counts > 0
        if self._has_lone_field:
            has_line_end = fields.line_stops < len(stretch.content)
            could_be_row |= has_line_end
        delimiter = self._table.layout.delimiter
        return could_be_row & _find_empty_lines(stretch.content, fields.line_starts, delimiter)

    def _find_spare_start(self, stated_rows: int) -> int:
        place = self._table.place
        filled_count = 0
        last_filled_offset = 0
        doubtful_offsets: list[int] = []
        for stretch in LineCutter(self._table).stretches():
            fields = self._split_as_stored(stretch)
            offsets = stretch.offset + fields.line_starts
            is_doubtful = self._find_doubtful_lines(stretch, fields)
            filled_offsets = offsets[(fields.counts > 0) & ~is_doubtful]
            filled_count += len(filled_offsets)
            last_filled_offset = int(filled_offsets.max(initial=last_filled_offset))
            if len(doubtful_offsets) <= stated_rows:  # more could change nothing
                doubtful_offsets += offsets[is_doubtful].tolist()

        inner_count = sum(offset < last_filled_offset for offset in doubtful_offsets)
        empty_rows = count_empty_rows(stated_rows - filled_count, inner_count)
        if empty_rows is None:
            # The lines are taken as they look, and the count of rows will be reported as wrong.
            return place.start if self._has_lone_field else place.end
        return doubtful_offsets[empty_rows] if empty_rows < len(doubtful_offsets) else place.end


def _find_empty_lines(content: bytes | memoryview, line_starts: Array, delimiter: str) -> Mask:
    """Flag the empty ones among all the lines of some content."""
    is_text_byte = np.ones(256, bool)
    is_text_byte[list(FILLER + delimiter.encode())] = False
    # One more entry serves a last line that starts at the very end.
    is_text = np.append(is_text_byte[np.frombuffer(content, np.uint8)], False)
    return np.asarray(~np.logical_or.reduceat(is_text, line_starts))


def _may_have_empty_lines(fields: Fields) -> bool:
    """Rule out most stretches quickly: their lines are whole, and have a first field."""
    if len(fields.starts) < len(fields.counts):
        return True
    if fields.starts.shape[1] == 1:
        return True  # a line of padding is whole too
    lacks_first = fields.starts[:, 0] == fields.stops[:, 0]
    return bool(lacks_first.any())


def _drop_lines(fields: Fields, is_dropped: Mask) -> Fields:
    """Make some lines count as blank."""
    is_kept = ~is_dropped[fields.is_whole]
    return replace(
        fields,
        counts=np.where(is_dropped, 0, fields.counts),
        starts=fields.starts[is_kept],
        stops=fields.stops[is_kept],
        is_quoted=fields.is_quoted[is_kept],
    )


def add_empty_fields(fields: Fields, is_row: Mask) -> Fields:
    """Give an empty field to each blank line that is a row, in a table of one field."""
    is_added = is_row & (fields.counts == 0)
    places = np.cumsum(fields.is_whole)[is_added]  # the number of whole lines before each
    offsets = fields.line_stops[is_added, None]
    return replace(
        fields,
        counts=np.where(is_added, 1, fields.counts),
        starts=np.insert(fields.starts, places, offsets, axis=0),
        stops=np.insert(fields.stops, places, offsets, axis=0),
        is_quoted=np.insert(fields.is_quoted, places, values=False, axis=0),
    )
