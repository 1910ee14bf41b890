"""SVG pictures of a row's bytes, of the bits in some of them, and of the file name.

This module cuts each of those into stretches, and `drawing.py` finds their places in the picture.
"""

from dataclasses import dataclass, replace
from typing import Any

from ...runtime.layout import ENDING_NAMES, Column, TableLayout, names
from ...runtime.rows import split_fields
from ...spec.model import Revision, Spec
from .. import wording
from ..rendering import render
from .drawing import BYTES_IN_LINE, Drawing, Stretch, draw
from .tables import TableSummary, summarise_tables

# The picture of a longer row shows only so many of its bytes.
_MOST_TEXT_BYTES = 1500
_MOST_BINARY_BYTES = 256

_MOST_ITEMS_DRAWN_APART = 8
"""An array with more items, and nothing between them, is one box of at most one line."""

_CONTROLS_AS_ARROWS = str.maketrans("\r\n\t", "←↓→")


@dataclass
class Picture:
    file_name: str
    template: str
    drawing: Drawing
    is_continuation: bool
    """Whether it goes on from the picture before it."""
    variables: dict[str, Any]
    """What its template needs for the title."""


def render_pictures(spec: Spec) -> dict[str, str]:
    """Return each picture by the name of its file."""
    pictures = list_name_pictures(spec.newest)
    for table in summarise_tables(spec):
        pictures += list_row_pictures(table)
        pictures += list_bit_pictures(table.layout)
    return {
        picture.file_name: render(picture.template, spec, picture=picture, **picture.variables)
        for picture in pictures
    }


def list_name_pictures(revision: Revision) -> list[Picture]:
    if not revision.layout.naming.has_rule:
        return []
    return _make_pictures("file-name", "docs/file-name.svg", draw(_cut_file_name(revision)))


def list_row_pictures(table: TableSummary) -> list[Picture]:
    layout = table.layout
    is_text = layout.encoding.is_text
    stretches = _cut_row(layout, table.sample_rows[0])
    shown = _keep_first_bytes(stretches, _MOST_TEXT_BYTES if is_text else _MOST_BINARY_BYTES)
    is_cut_short = shown != stretches
    return _make_pictures(
        layout.attribute,
        "docs/row.svg",
        draw(shown, in_hexadecimal=not is_text),
        table_name=layout.name,
        row_size=wording.describe_row_size(layout),
        last_byte_shown=shown[-1].stop if is_cut_short else None,
    )


def list_bit_pictures(table: TableLayout) -> list[Picture]:
    """Draw the bits of each cell that bit columns share."""
    columns_by_start: dict[int, list[Column]] = {}
    for column in table.columns:
        if column.bits:
            columns_by_start.setdefault(column.start, []).append(column)

    pictures = []
    for start, columns in columns_by_start.items():
        pictures += _make_pictures(
            f"{table.attribute}-bits-at-{start}",
            "docs/bits.svg",
            draw(_cut_bits(columns)),
            cell_name=columns[0].part_of or columns[0].name,
            first_byte=start,
        )
    return pictures


def _make_pictures(
    stem: str, template: str, drawings: list[Drawing], **variables: Any
) -> list[Picture]:
    pictures = []
    for number, drawing in enumerate(drawings, start=1):
        is_continuation = number > 1
        file_name = f"{stem}-{number}.svg" if is_continuation else f"{stem}.svg"
        pictures.append(Picture(file_name, template, drawing, is_continuation, variables))
    return pictures


def _cut_bits(columns: list[Column]) -> list[Stretch]:
    """Cut a cell into its bit columns and its unused bits. A blank stands for each bit."""
    used = []
    for column in columns:
        assert column.bits
        first, last = column.bits
        blanks = " " * (last - first + 1)
        if column.items and column.bit_offset:
            for item in range(column.items):
                start = first - 1 + item * column.bit_offset
                used.append(Stretch(start, blanks, f"{column.name}[{item}]"))
        else:
            used.append(Stretch(first - 1, blanks, column.name))

    stretches = []
    position = 0
    for stretch in sorted(used, key=lambda stretch: stretch.start):
        stretches.append(Stretch(position, " " * (stretch.start - position)))
        stretches.append(stretch)
        position = stretch.stop
    bit_count = 8 * max(column.cell.width for column in columns)
    stretches.append(Stretch(position, " " * (bit_count - position)))
    return stretches


def _cut_row(table: TableLayout, row: str) -> list[Stretch]:
    """Cut a row into its cells, the gaps around them, and its line ending."""
    stretches = []
    position = 0
    for cell in _list_cells(table, row):
        stretches.append(_make_gap(table, position, row[position : cell.start]))
        stretches.append(_shorten_if_array(cell))
        position = cell.stop
    stretches.append(_make_gap(table, position, row[position:]))

    if table.line_ending:
        arrows = table.line_ending.translate(_CONTROLS_AS_ARROWS)
        stretches.append(Stretch(len(row), arrows, caption=ENDING_NAMES[table.line_ending]))
    return [stretch for stretch in stretches if stretch.text]


def _shorten_if_array(cell: Stretch) -> Stretch:
    return replace(cell, text=cell.text[:BYTES_IN_LINE]) if cell.is_array else cell


def _make_gap(table: TableLayout, start: int, text: str) -> Stretch:
    if table.encoding.is_text:
        text = text.translate(_CONTROLS_AS_ARROWS)  # a row may have tabs, or several lines
    return Stretch(start, text)


def _list_cells(table: TableLayout, row: str) -> list[Stretch]:
    """List a row's cells from left to right. Bytes that bit columns share are listed once."""
    cells_by_start: dict[int, Stretch] = {}
    for column, spans in zip(table.columns, _find_cell_spans(table, row), strict=True):
        for cell in _cut_column(column, spans, row):
            cells_by_start.setdefault(cell.start, cell)
    return [cells_by_start[start] for start in sorted(cells_by_start)]


def _cut_column(column: Column, spans: list[slice], row: str) -> list[Stretch]:
    """Make a stretch of each of a column's cells, or a single one of a long array."""
    start = spans[0].start
    stop = spans[-1].stop
    has_no_gaps = sum(span.stop - span.start for span in spans) == stop - start
    if len(spans) > _MOST_ITEMS_DRAWN_APART and has_no_gaps:
        caption = f"{column.part_of or column.name}[0-{len(spans) - 1}], to byte {stop}"
        return [Stretch(start, row[start:stop], caption, is_array=True)]
    captions = _list_captions(column)
    return [
        Stretch(span.start, row[span], caption)
        for caption, span in zip(captions, spans, strict=True)
    ]


def _list_captions(column: Column) -> list[str]:
    """Name each cell of a column. The bytes of a bit column go by their name as a whole."""
    name = column.part_of or column.name
    cell_count = len(column.spans)
    items_have_separate_bytes = column.items and not column.bit_offset
    if items_have_separate_bytes:
        return [f"{name}[{item}]" for item in range(cell_count)]
    return [name] * cell_count


def _find_cell_spans(table: TableLayout, row: str) -> list[list[slice]]:
    """Find where each column's cells lie in a row."""
    if table.encoding.has_fixed_places:
        return [list(column.spans) for column in table.columns]
    fields = split_fields(row.encode(), table.delimiter, table.field_count)
    starts = fields.starts[0].tolist()  # those of the one row that was split
    stops = fields.stops[0].tolist()
    return [
        [slice(starts[field], stops[field]) for field in table.field_indices[column.name]]
        for column in table.columns
    ]


def _keep_first_bytes(stretches: list[Stretch], count: int) -> list[Stretch]:
    kept = []
    room = count
    for stretch in stretches:
        if room <= 0:
            break
        kept.append(replace(stretch, text=stretch.text[:room]))
        room -= len(stretch.text)
    return kept


def _cut_file_name(revision: Revision) -> list[Stretch]:
    """Cut the name of the sample's label into its parts, the letters around them and its suffix."""
    naming = revision.layout.naming
    values = revision.sample.values["name"] or {}
    parts_by_name = {part.name: part for part in naming.parts}

    stretches = []
    position = 0
    # The pattern "AB{date}_{recorder}" splits into "AB", "date", "_", "recorder" and "".
    for index, piece in enumerate(names.PLACEHOLDER.split(naming.pattern)):
        is_part_name = index % 2 == 1
        if is_part_name:
            part = parts_by_name[piece]
            letters = names.spell_part(part, values[part.attribute])
            stretch = Stretch(position, letters, caption=part.name)
        else:
            stretch = Stretch(position, piece)
        stretches.append(stretch)
        position += len(stretch.text)
    stretches.append(Stretch(position, naming.label, caption="suffix"))
    return stretches
