"""The columns of a delimited table: its fields are lined up, and judged as fixed-width cells."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ..runtime.base import Bytes
from ..runtime.label import LabelTable, in_field_order
from ..runtime.layout import Column, TableLayout, cell_of
from ..runtime.rows import field_matrix, split_fields
from .cell_kinds import WORDS
from .columns import column_of, field_of

_ROOM = {"integer": 20, "real": 24}
"""Enough for any value, so that an edit loses no digit."""
_MOST_BYTES = 4096  # of one field
_BLANK_FIRST = tuple(sorted(WORDS, key=bool))  # the first word is the one that is written


def with_delimited_columns(
    layout: TableLayout,
    described: LabelTable,
    lines: Sequence[bytes],
    attributes: Mapping[str, str],
) -> tuple[TableLayout, Bytes]:
    """Return the layout, and the rows as they would be if each field had its full width."""
    listed, content = in_field_order(described.columns), b"\n".join(lines)
    fields = split_fields(content, layout.delimiter, sum(each.items or 1 for each in listed))
    data = np.frombuffer(content + b" ", np.uint8)
    columns: list[Column] = []
    parts, first, end = [], 0, 0
    for number, found in enumerate(listed, 1):
        count = found.items or 1
        starts, stops = (each[:, first : first + count] for each in (fields.starts, fields.stops))
        stated = field_of(found._replace(start=1, width=1, groups=None), 0)
        longest = int((stops - starts).max(initial=1))
        if longest > _MOST_BYTES:
            raise ValueError(
                f"a field of {found.name} has {longest} bytes, more than {_MOST_BYTES}"
            )
        width = max(longest, min(found.width or 1, _MOST_BYTES), _ROOM.get(str(stated.declared), 1))
        rows = field_matrix(data, starts, stops, width).reshape(len(starts), count * width)
        column = column_of(
            found, replace(stated, width=width, step=width), rows, attributes[found.name]
        )
        if column.kind == "text":
            column = replace(column, format=f"A{width}", width=None, quoted=False)
        else:
            missing = tuple(dict.fromkeys((*_BLANK_FIRST, *column.missing)))
            own = None if cell_of(column.format).width == width else width
            column = replace(column, loose=True, missing=missing, width=own)
        columns.append(
            replace(column, start=end + 1, field=number, item_offset=found.items and width)
        )
        parts.append(rows)
        first, end = first + count, end + count * width
    is_trailing = (
        bool(lines)
        and layout.delimiter != " "
        and all(
            line[stop:].strip(b' "')
            for line, stop in zip(lines, fields.stops[:, -1] - fields.line_starts, strict=True)
        )
    )
    gaps = ((end + 1, layout.delimiter),) * is_trailing
    return replace(
        layout, columns=tuple(columns), row_width=end + is_trailing, gaps=gaps
    ), np.hstack(parts)
