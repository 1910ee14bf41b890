"""A table as a Table_Character, Table_Binary or Table_Delimited, true to the bytes of its file."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from ..base import Bytes, open_window
from ..layout import Column, TableLayout
from ..rows import Place, TableBytes, find_framing, split_fields, view_cells
from .elements import Element, in_bytes, leaf, node, record_delimiter
from .fields import Field, binary_field, text_field

_DELIMITERS = {",": "Comma", "\t": "Horizontal Tab", ";": "Semicolon", "|": "Vertical Bar"}
_IRREGULAR = 'its rows do not all end alike; write the product with dialect="pds3" first'


def table_node(
    table: TableLayout, rows: int, content: bytes, start: int, end: int
) -> tuple[Element, slice]:
    """Return the element, and the bytes of the file that it describes."""
    if table.delimiter:
        return _delimited(table, rows, content, start, end)
    place = Place("", start, end, rows, None)
    framing = find_framing(TableBytes(table, "", place, open_window(content), ""))
    ending, length = framing.ending.encode(), table.row_width + len(framing.ending)
    span = slice(framing.start, framing.start + rows * length)
    if span.stop > end:
        raise ValueError(_IRREGULAR)
    matrix = np.frombuffer(content[span], np.uint8).reshape(rows, length)
    if matrix[:, table.row_width :].tobytes() != ending * rows:
        raise ValueError(_IRREGULAR)
    # A Table_Character has one line to a row. Any other text can be described as binary.
    delimiter = ending.lstrip(b" ")
    is_lined = delimiter in (b"\n", b"\r\n") and "\n" not in table.template
    kind = "Character" if is_lined else "Binary"
    members = list(_members(kind, _placed(table, matrix), length - len(delimiter) * is_lined))
    element = node(
        f"Table_{kind}",
        leaf("name", table.name),
        in_bytes("offset", span.start),
        leaf("records", rows),
        leaf("description", table.description),
        record_delimiter(delimiter) if is_lined else None,
        node(f"Record_{kind}", *_counts(members), in_bytes("record_length", length), *members),
    )
    return element, span


def _counts(members: Sequence[Element]) -> list[Element | None]:
    groups = sum(each.tag.startswith("Group") for each in members)
    return [leaf("fields", len(members) - groups), leaf("groups", groups)]


@dataclass(frozen=True)
class _Placed:
    field: Field
    starts: list[int]
    """The offset in a row of each of its items."""

    @property
    def step(self) -> int | None:
        """None unless it has items, and they are evenly spaced."""
        steps = set(np.diff(self.starts).tolist())
        return steps.pop() if len(steps) == 1 else None


def _placed(table: TableLayout, rows: Bytes) -> list[_Placed]:
    placed = []
    for _, run in groupby(sorted(table.columns, key=lambda c: c.start), lambda c: c.start):
        columns = list(run)  # several only if they are bit columns
        first, cells = columns[0], view_cells(columns[0], rows)
        cells = cells.reshape(-1, first.cell.width)
        field = binary_field(columns, cells) if first.is_binary else text_field(first, cells)
        starts = dict.fromkeys(span.start + field.margin for span in first.spans)
        placed.append(_Placed(field, list(starts)))
    return placed


def _members(kind: str, placed: list[_Placed], width: int) -> Iterator[Element]:
    """Items become a group, with any columns that lie between them.

    PDS4 counts the gap after the last item too. Where there is no room for that, each item becomes
    a numbered field.
    """
    taken = np.zeros(width + 1, int)  # how many cells have each byte; the last is past the row
    taken[width] = 1
    for each in placed:
        for start in each.starts:
            taken[start : start + each.field.width] += 1
    elements: list[tuple[int, Element]] = []
    while placed:
        first, count, step = placed[0], len(placed[0].starts), placed[0].step or 0
        group = [
            e
            for e in placed
            if (len(e.starts), e.step) == (count, step) and e.starts[0] < first.starts[0] + step
        ] or [first]
        placed = [each for each in placed if not any(each is member for member in group)]
        if step and (origin := _room_for(group, count * step, taken)) is not None:
            inner = [each.field.element(kind, each.starts[0] - origin) for each in group]
            counts = leaf("repetitions", count), *_counts(inner)
            place = in_bytes("group_location", origin + 1), in_bytes("group_length", count * step)
            elements.append((origin, node(f"Group_Field_{kind}", *counts, *place, *inner)))
            taken[origin : origin + count * step] = 1
        else:
            elements += (
                (start, each.field.element(kind, start, number if count > 1 else None))
                for each in group
                for number, start in enumerate(each.starts, 1)
            )
    return (element for _, element in sorted(elements, key=lambda pair: pair[0]))


def _room_for(group: list[_Placed], length: int, taken: np.typing.NDArray[np.int_]) -> int | None:
    """The latest offset at which a group holds its own cells, and no others."""
    own = sum(len(each.starts) * each.field.width for each in group)
    first, end = group[0].starts[0], max(each.starts[-1] + each.field.width for each in group)
    origins = range(first, max(end - length, 0) - 1, -1)
    return next(
        (at for at in origins if at + length < len(taken) and taken[at : at + length].sum() == own),
        None,
    )


def _delimited(
    table: TableLayout, rows: int, content: bytes, start: int, end: int
) -> tuple[Element, slice]:
    if table.delimiter not in _DELIMITERS:
        raise ValueError("its fields are parted by blanks, which PDS4 does not allow")
    start += 3 * content.startswith(b"\xef\xbb\xbf", start)
    ending = b"\r\n" if b"\r\n" in content[start:end] else b"\n"
    body = content[start:end].rstrip(b"\r\n\0\x1a") + ending
    lines = body.count(ending), body.count(b"\n"), body.count(b"\r") + rows * (ending == b"\n")
    if not content.startswith(body, start) or set(lines) != {rows}:
        raise ValueError(_IRREGULAR)
    count = table.field_count
    fields = split_fields(body, table.delimiter, count)
    if not fields.is_whole.all():
        raise ValueError("some of its rows have another number of fields")
    stops = zip(fields.stops[:, -1].tolist(), fields.line_stops.tolist(), strict=True)
    spare = {body.count(table.delimiter.encode(), *pair) for pair in stops}
    if len(spare) > 1:
        raise ValueError("only some of its rows end in a delimiter")
    members = []
    for column in table.columns:
        starts = fields.starts[:, table.field_indices[column.name]].ravel().tolist()
        ends = fields.stops[:, table.field_indices[column.name]].ravel().tolist()
        texts = dict.fromkeys(body[first:last] for first, last in zip(starts, ends, strict=True))
        members.append(_delimited_field(column, list(texts)))
    empty = (Field(f"EMPTY_{number + 1}", "ASCII_String", 0) for number in range(spare.pop()))
    members += (each.element("Delimited") for each in empty)
    element = node(
        "Table_Delimited",
        leaf("name", table.name),
        in_bytes("offset", start),
        in_bytes("object_length", len(body)),
        leaf("parsing_standard_id", "PDS DSV 1"),
        leaf("description", table.description),
        leaf("records", rows),
        record_delimiter(ending),
        leaf("field_delimiter", _DELIMITERS[table.delimiter]),
        node("Record_Delimited", *_counts(members), *members),
    )
    return element, slice(start, start + len(body))


def _delimited_field(column: Column, texts: list[bytes]) -> Element:
    """`texts` are the distinct texts that the column holds."""
    width = max(map(len, texts)) or 1
    padded = b"".join(text.rjust(width) for text in texts)
    cells = np.frombuffer(padded, np.uint8).reshape(-1, width)
    if b'"' in padded:
        raise ValueError(f"{column.name} has a quotation mark within its text")
    field = text_field(column, cells).element("Delimited")
    if not column.items:
        return field
    return node(
        "Group_Field_Delimited", leaf("repetitions", column.items), *_counts([field]), field
    )
