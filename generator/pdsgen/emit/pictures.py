"""SVG pictures of a row's bytes and of the file name, each with an example laid over it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..runtime.layout import ENDING_NAMES, TableLayout, names
from ..runtime.rows import split_fields
from ..spec.model import Revision, Spec
from . import wording
from .rendering import render

_CELL = 13  # pixels for each byte
_LINE_BYTES = 32  # so that a picture can still be read on a phone
_MOST_BYTES = 1500
_MOST_BINARY_BYTES = 256
_LINE_ENDS = str.maketrans("\r\n", "←↓")
_CAPTION_LINE = 16
_LETTER = 6.8  # the width of a caption's letter, at most
_MARGIN = 12


@dataclass(frozen=True)
class Stretch:
    start: int
    text: str
    caption: str = ""
    """Empty for a gap."""


def row_picture(spec: Spec, table: TableLayout, row: str) -> str:
    spans = iter(
        _field_spans(table, row) if table.delimiter else (s for c in table.columns for s in c.spans)
    )
    cells: dict[int, Stretch] = {}
    for column in table.columns:
        for item, span in zip(range(len(column.spans)), spans, strict=False):
            name = column.part_of or column.name  # bit columns share their bytes
            caption = f"{name}[{item}]" if column.items and not column.bit_offset else name
            cells.setdefault(span.start, Stretch(span.start, row[span], caption))
    stretches, position = [], 0
    for cell in [*sorted(cells.values(), key=lambda each: each.start), Stretch(len(row), "")]:
        stretches += [
            Stretch(
                position,
                row[position : cell.start].translate({} if table.is_binary else _LINE_ENDS),
            ),
            cell,
        ]
        position = cell.start + len(cell.text)
    if table.line_ending:
        marks = table.line_ending.translate(_LINE_ENDS)
        stretches.append(Stretch(len(row), marks, ENDING_NAMES[table.line_ending]))
    most = _MOST_BINARY_BYTES if table.is_binary else _MOST_BYTES
    shown = [
        Stretch(e.start, e.text[: most - e.start], e.caption) for e in stretches if e.start < most
    ]
    cut = f" (the first {most} bytes)" if len(row) > most else ""
    title = f"A row of {table.name}: {wording.row_size(table)}{cut}"
    return _picture(spec, title, shown, table.is_binary)


def _field_spans(table: TableLayout, row: str) -> Iterator[slice]:
    fields = split_fields(row.encode(), table.delimiter, table.field_count)
    return map(slice, fields.starts[0].tolist(), fields.stops[0].tolist())


def name_picture(spec: Spec, revision: Revision) -> str:
    naming, values = revision.layout.naming, revision.sample.values["name"] or {}
    parts = {part.name: part for part in naming.parts}
    pieces = [
        (names.spell_part(parts[piece], values[parts[piece].attribute]), piece)
        if index % 2
        else (piece, "")
        for index, piece in enumerate(names.PLACEHOLDER.split(naming.pattern))
    ]
    stretches, position = [], 0
    for text, caption in [*pieces, (naming.label, "suffix")]:
        stretches.append(Stretch(position, text, caption))
        position += len(text)
    return _picture(spec, "A file name", stretches)


def _lines(stretches: Sequence[Stretch]) -> list[list[Stretch]]:
    """Break between fields where they allow it, and within those longer than a line."""
    lines: list[list[Stretch]] = [[]]
    for each in stretches:
        for offset in range(0, len(each.text), _LINE_BYTES):
            piece = Stretch(
                each.start + offset, each.text[offset : offset + _LINE_BYTES], each.caption
            )
            if sum(len(other.text) for other in [*lines[-1], piece]) > _LINE_BYTES:
                lines.append([])
            lines[-1].append(piece)
    return lines


def _picture(
    spec: Spec, title: str, stretches: Sequence[Stretch], in_hexadecimal: bool = False
) -> str:
    boxes, top, right, fields = [], 34, len(title) * 7.5, 0
    for line in _lines(stretches):
        # A caption drops below those to its right that it would run into.
        levels: dict[int, int] = {}
        captioned = [each for each in line if each.caption]
        for each in reversed(captioned):
            end = each.start + (len(each.caption) * _LETTER + 8) / _CELL
            levels[each.start] = max(
                (level + 1 for start, level in levels.items() if start < end), default=0
            )
        numbered_to = 0.0
        for each in line:
            x = _MARGIN + (each.start - line[0].start) * _CELL
            # The numbers of narrow fields would run together, so some are left out.
            number = str(each.start + 1) if each.caption and x >= numbered_to else ""
            if number:
                numbered_to = x + (len(number) + 0.5) * _LETTER
            fields += bool(each.caption)
            boxes.append(
                {
                    "x": x,
                    "y": top + 14,
                    "width": len(each.text) * _CELL,
                    "kind": "ab"[fields % 2] if each.caption else "gap",
                    "letters": [
                        (
                            x + n * _CELL + _CELL // 2,
                            f"{ord(char) % 256:02x}" if in_hexadecimal else char,
                        )
                        for n, char in enumerate(each.text)
                        if char != " " or in_hexadecimal
                    ],
                    "ticks": "".join(
                        f"M{x + n * _CELL} {top + 34}v4" for n in range(1, len(each.text))
                    ),
                    "number": number,
                    "caption": each.caption,
                    "drop": 16 + levels.get(each.start, 0) * _CAPTION_LINE,
                }
            )
            right = max(right, x + len(each.text) * _CELL, x + 4 + len(each.caption) * _LETTER)
        top += 66 + max(levels.values(), default=0) * _CAPTION_LINE
    return render(
        "docs/picture.svg",
        spec,
        title=title,
        letter_size=9 if in_hexadecimal else 15,
        boxes=boxes,
        width=round(right) + _MARGIN,
        height=top + 2,
    )
