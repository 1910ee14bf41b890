"""The stored rows of a delimited table, with the place of each line and field."""

from functools import cached_property

import numpy as np

from ...base import Array, frozen
from ...layout import TIME, Column, TableLayout
from ..interface import ALL_ROWS, TableBytes
from ..stored import StoredRows
from .decode import decode_rows
from .empty_lines import RowSplitter
from .lines import LineCutter


@frozen
class Offsets:
    """Where the whole rows lie, counted from the start of their table."""

    line_starts: Array
    line_stops: Array
    """The offset of each line's end."""
    field_starts: Array
    """Rows by fields. A field takes in its quotation marks here."""
    field_stops: Array


class StoredLines(StoredRows):
    def __init__(self, table: TableBytes, raw: bool) -> None:
        chunks = list(decode_rows(table, raw, size=ALL_ROWS))
        super().__init__(table, chunks)
        self.has_stray_bytes = any(finding.code == "stray-bytes" for finding in chunks[-1].findings)

    @cached_property
    def content(self) -> bytes:
        place = self.table.place
        return self.table.read(place.start, place.end - place.start)

    @cached_property
    def offsets(self) -> Offsets:
        field_count = self.layout.field_count
        line_starts, line_stops = np.empty((2, self.count), np.int64)
        field_starts, field_stops = np.empty((2, self.count, field_count), np.int64)
        rows = slice(0, 0)
        splitter = RowSplitter(self.table)
        for stretch in LineCutter(self.table).stretches():
            fields = splitter.split(stretch)
            base = stretch.offset - self.table.place.start
            rows = slice(rows.stop, rows.stop + len(fields.starts))
            line_starts[rows] = base + fields.line_starts[fields.is_whole]
            line_stops[rows] = base + fields.line_stops[fields.is_whole]
            quote_bytes = fields.is_quoted  # True counts as 1
            field_starts[rows] = base + fields.starts - quote_bytes
            field_stops[rows] = base + fields.stops + quote_bytes

        # An empty last field lies before any NUL padding, so that an edit puts its text there.
        for row in np.flatnonzero(field_starts[:, -1] == line_stops).tolist():
            line = self.content[line_starts[row] : line_stops[row]]
            field_starts[row, -1] = line_starts[row] + len(line.rstrip(b"\0"))
            field_stops[row, -1] = field_starts[row, -1]
        return Offsets(line_starts, line_stops, field_starts, field_stops)

    def slices(self, starts: Array, stops: Array) -> list[bytes]:
        """Cut out the bytes between some offsets."""
        bounds = zip(starts.tolist(), stops.tolist(), strict=True)
        return [self.content[start:stop] for start, stop in bounds]

    def texts(self) -> list[bytes]:
        return self.slices(self.offsets.line_starts, self.offsets.line_stops)

    def can_lend_cells(self, old: Column, new: Column, layout: TableLayout) -> bool:
        """A field is read in any spelling, so only a time's format matters, for its precision."""
        if layout.delimiter != self.layout.delimiter:
            return False  # text, or an empty field, may then need quotation marks
        if new.kind == TIME and new.format != old.format:
            return False
        return new.kind == old.kind and new.interprets_like(old)
