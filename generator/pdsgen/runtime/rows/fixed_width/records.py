"""Cuts a binary table into rows. With no line ends to go by, the label's counts decide."""

from collections.abc import Iterator

from ...base import Finding, identify_foreign_file, make_finding
from ..interface import TableBytes, rows_per_block
from .blocks import RowBlock, as_matrix

_HEAD_BYTES = 1024  # enough to tell what kind of file it is
_SAMPLE_BYTES = 65536  # of what follows the last row; enough to tell padding from data


def cut_records(table: TableBytes, size: int | None) -> Iterator[RowBlock]:
    """Yield the whole rows, at most `size` at a time."""
    place = table.place
    width = table.layout.row_width
    if fault := _check_row_bytes(table) or _check_file_type(table):
        yield RowBlock.last(width, place.start, [fault])
        return

    rows_in_file = (place.end - place.start) // width
    count = rows_in_file if place.rows is None else min(place.rows, rows_in_file)
    size = size or rows_per_block(width)
    position = place.start
    for first in range(0, count, size):
        block_bytes = min(size, count - first) * width
        rows = as_matrix(table.window(position, block_bytes), width)
        if not len(rows):
            break  # the file shrank while it was read
        numbers = range(first + 1, first + len(rows) + 1)
        offsets = range(position, position + rows.size, width)
        position = offsets.stop
        yield RowBlock(rows, numbers, offsets, position, [])
    fault = _check_end(table, position)
    yield RowBlock.last(width, position, [fault] if fault else [])


def _check_row_bytes(table: TableBytes) -> Finding | None:
    layout = table.layout
    stated = table.place.row_bytes
    if stated in (None, layout.row_bytes, layout.stated_row_bytes):
        return None
    detail = (
        f"the label gives rows {stated} bytes, and revision {table.revision} has {layout.row_bytes}"
    )
    return make_finding("row-length", table.location, detail)


def _check_file_type(table: TableBytes) -> Finding | None:
    """Notice a web page or the like. Data could look like one by chance, so the size counts too."""
    place = table.place
    if place.end - place.start == (place.rows or 0) * table.layout.row_bytes:
        return None
    file_type = identify_foreign_file(bytes(table.window(0, _HEAD_BYTES)))
    if not file_type:
        return None
    if "gzip" in file_type:
        return None  # its signature has only two bytes, which data may well begin with
    return make_finding("row-length", table.location, f"not a table: this is {file_type}")


def _check_end(table: TableBytes, stop: int) -> Finding | None:
    """Compare the rows that end at `stop`, and what follows them, with the label's ROWS."""
    place = table.place
    width = table.layout.row_width
    count = (stop - place.start) // width
    bytes_left = place.end - stop
    if place.rows is None:
        if bytes_left % width:
            found = f"{bytes_left} bytes after row {count}"
            return make_finding("row-count", table.location, found=found, expected="whole rows")
        return None

    expected = f"the label's {table.layout.rows_keyword} = {place.rows}"
    if count < place.rows:
        found = f"{count} whole rows"
        detail = "is the file cut short?"
        return make_finding("row-count", table.location, detail, found=found, expected=expected)
    if bytes_left < max(width, place.record_bytes or 0):
        return None  # it only fills the last record
    is_padding = len(set(table.read(stop, _SAMPLE_BYTES))) <= 1  # one byte, over and over
    if not is_padding and bytes_left % width == 0:
        found = f"{count + bytes_left // width} rows"
        return make_finding("row-count", table.location, found=found, expected=expected)
    detail = f"{bytes_left} bytes follow the last row of {table.layout.name}"
    return make_finding("stray-bytes" if is_padding else "extra-bytes", table.location, detail)
