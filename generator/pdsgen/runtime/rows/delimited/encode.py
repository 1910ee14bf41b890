"""Encodes arrays as delimited rows."""

from collections.abc import Iterable, Sequence

import numpy as np

from ...base import Array
from ...layout import TEXT, Column, TableData, TableLayout
from ..bulk import cut_into_parts
from ..values import encode_cells


def encode_rows(layout: TableLayout, data: TableData) -> bytes:
    """Encode all the rows of a new table, with their line ends."""
    all_rows = np.arange(len(data))
    fields = []
    for column in layout.columns:
        rows_by_items = data.arrays[column.name].reshape(len(data), len(column.spans))
        for item_values in rows_by_items.T:
            fields.append(encode_fields(layout, column, item_values, all_rows, data.raw))
    rows = zip(*fields, strict=True)
    return join_lines(join_fields(layout, rows), layout.line_ending)


def encode_fields(
    layout: TableLayout, column: Column, values: Array, rows: Array, raw: bool
) -> list[bytes]:
    """Encode some values of one item of a column. `rows` are their indices, for messages."""
    fields = []
    # Cells are padded to their full width, so all of them at once could take much memory.
    for part in cut_into_parts(len(values), column.cell.width):
        cells = encode_cells(column, values[part], rows[part] + 1, raw)
        texts = np.ascontiguousarray(cells).view(f"S{column.cell.width}").ravel().tolist()
        fields += [cell_as_field(layout, column, text) for text in texts]
    return fields


def cell_as_field(layout: TableLayout, column: Column, cell: bytes) -> bytes:
    """Make a field of a fixed-width cell. PDS3 puts all text in quotation marks."""
    text = cell.strip(b" ")
    would_vanish = not text and (layout.delimiter == " " or layout.field_count == 1)
    if column.kind == TEXT or would_vanish:
        return b'"%s"' % text.replace(b'"', b'""')
    return text


def join_fields(layout: TableLayout, rows: Iterable[Sequence[bytes]]) -> list[bytes]:
    """Make a line of each row's fields, without its line end."""
    delimiter = layout.delimiter.encode()
    after_last_field = layout.template[layout.columns[-1].end :].encode()
    return [delimiter.join(fields) + after_last_field for fields in rows]


def join_lines(lines: Iterable[bytes], ending: str) -> bytes:
    line_end = ending.encode()
    return b"".join(line + line_end for line in lines)
