"""Cutting a binary table into rows. With no line ends to go by, the label's counts decide."""

from collections.abc import Iterator

import numpy as np

from ...base import Finding, finding, foreign_kind
from ..interface import TableBytes, block_rows
from .cut import RowBlock


def cut_records(table: TableBytes, size: int | None = None) -> Iterator[RowBlock]:
    place, width = table.place, table.layout.row_width
    room = (place.end - place.start) // width
    count, size = room if place.rows is None else min(place.rows, room), size or block_rows(width)
    if faults := _wrong_rows(table):
        count = 0
    stop = place.start
    for first in range(0, count, size):
        data = table.window(stop, min(size, count - first) * width)
        if not (whole := len(data) // width):
            break  # the file shrank while it was read
        rows = np.frombuffer(data, np.uint8, whole * width).reshape(whole, width)
        offsets, stop = range(stop, stop + rows.size, width), stop + rows.size
        yield RowBlock(rows, range(first + 1, first + whole + 1), offsets, stop, [])
    findings = faults or list(_check_end(table, stop))
    yield RowBlock(np.empty((0, width), np.uint8), (), (), stop, findings)


def _wrong_rows(table: TableBytes) -> list[Finding]:
    layout, stated = table.layout, table.place.row_bytes
    if stated not in (None, layout.row_bytes, layout.stated_row_bytes):
        detail = (
            f"the label gives rows {stated} bytes, and revision "
            f"{table.revision} has {layout.row_bytes}"
        )
        return [finding("row-length", table.location, detail)]
    # A few bytes of data could look like a gzip header by chance, so the size must be wrong too.
    is_short = table.place.end - table.place.start != (table.place.rows or 0) * layout.row_bytes
    if is_short and (kind := foreign_kind(bytes(table.window(0, 1024)))) and "gzip" not in kind:
        return [finding("row-length", table.location, f"not a table: this is {kind}")]
    return []


def _check_end(table: TableBytes, stop: int) -> Iterator[Finding]:
    place, width = table.place, table.layout.row_width
    count, left = (stop - place.start) // width, place.end - stop
    expected = "whole rows" if place.rows is None else f"the label's ROWS = {place.rows}"
    if count < (place.rows or 0):
        found = f"{count} whole rows"
        yield finding(
            "row-count", table.location, "is the file cut short?", found=found, expected=expected
        )
    elif left >= max(width, place.record_bytes or 0) or (left and place.rows is None):
        rest = bytes(table.window(stop, min(left, 65536)))
        if left % width and place.rows is None:
            yield finding(
                "row-count",
                table.location,
                found=f"{left} bytes after row {count}",
                expected=expected,
            )
        elif rest.strip(rest[:1]) and left % width == 0:
            yield finding(
                "row-count",
                table.location,
                found=f"{count + left // width} rows",
                expected=expected,
            )
        else:
            code = "extra-bytes" if rest.strip(rest[:1]) else "stray-bytes"
            yield finding(
                code, table.location, f"{left} bytes follow the last row of {table.layout.name}"
            )
