"""SVG pictures of a row's bytes and of the file name, each with an example laid over it.

This module cuts the example into stretches, and `drawing.py` finds their places in the picture.
"""

from dataclasses import replace

from ...runtime.layout import ENDING_NAMES, Column, TableLayout, names
from ...runtime.rows import split_fields
from ...spec.model import Revision, Spec
from .. import wording
from ..rendering import render
from .drawing import Stretch, draw
from .tables import summarise_tables

# The picture of a longer row shows only so many of its first bytes.
_MOST_TEXT_BYTES = 1500
_MOST_BINARY_BYTES = 256

_LINE_ENDS_AS_ARROWS = str.maketrans("\r\n", "←↓")


def render_pictures(spec: Spec) -> dict[str, str]:
    """Return each picture by the name of its file."""
    pictures = {}
    for table in summarise_tables(spec):
        pictures[table.picture_name] = _render_row(spec, table.layout, table.sample_rows[0])
    name_drawing = draw(_cut_file_name(spec.newest))
    pictures["file-name.svg"] = render("docs/file-name.svg", spec, drawing=name_drawing)
    return pictures


def _render_row(spec: Spec, table: TableLayout, row: str) -> str:
    is_text = table.encoding.is_text
    most_bytes = _MOST_TEXT_BYTES if is_text else _MOST_BINARY_BYTES
    stretches = _keep_first_bytes(_cut_row(table, row), most_bytes)
    return render(
        "docs/row.svg",
        spec,
        drawing=draw(stretches, in_hexadecimal=not is_text),
        table_name=table.name,
        row_size=wording.describe_row_size(table),
        is_cut_short=len(row) > most_bytes,
        most_bytes=most_bytes,
    )


def _cut_row(table: TableLayout, row: str) -> list[Stretch]:
    """Cut a row into its cells, the gaps around them, and its line ending."""
    stretches = []
    position = 0
    for cell in _list_cells(table, row):
        stretches.append(_make_gap(table, position, row[position : cell.start]))
        stretches.append(cell)
        position = cell.start + len(cell.text)
    stretches.append(_make_gap(table, position, row[position:]))

    if table.line_ending:
        arrows = table.line_ending.translate(_LINE_ENDS_AS_ARROWS)
        stretches.append(Stretch(len(row), arrows, caption=ENDING_NAMES[table.line_ending]))
    return stretches


def _make_gap(table: TableLayout, start: int, text: str) -> Stretch:
    if table.encoding.is_text:
        text = text.translate(_LINE_ENDS_AS_ARROWS)  # a row may have several lines
    return Stretch(start, text)


def _list_cells(table: TableLayout, row: str) -> list[Stretch]:
    """List a row's cells from left to right. Bytes that bit columns share are listed once."""
    captions = []
    for column in table.columns:
        captions += _list_captions(column)

    cells_by_start: dict[int, Stretch] = {}
    for caption, span in zip(captions, _find_cell_spans(table, row), strict=True):
        if span.start not in cells_by_start:
            cells_by_start[span.start] = Stretch(span.start, row[span], caption)
    return [cells_by_start[start] for start in sorted(cells_by_start)]


def _list_captions(column: Column) -> list[str]:
    """Name each cell of a column. The bytes of a bit column go by their name as a whole."""
    name = column.part_of or column.name
    cell_count = len(column.spans)
    items_have_separate_bytes = column.items and not column.bit_offset
    if items_have_separate_bytes:
        return [f"{name}[{item}]" for item in range(cell_count)]
    return [name] * cell_count


def _find_cell_spans(table: TableLayout, row: str) -> list[slice]:
    """Find where each cell lies in a row, in the order of the columns and their items."""
    if table.encoding.has_fixed_places:
        spans: list[slice] = []
        for column in table.columns:
            spans += column.spans
        return spans
    fields = split_fields(row.encode(), table.delimiter, table.field_count)
    starts = fields.starts[0].tolist()  # those of the one row that was split
    stops = fields.stops[0].tolist()
    return [slice(start, stop) for start, stop in zip(starts, stops, strict=True)]


def _keep_first_bytes(stretches: list[Stretch], count: int) -> list[Stretch]:
    kept = []
    for stretch in stretches:
        room = count - stretch.start
        if room > 0:
            kept.append(replace(stretch, text=stretch.text[:room]))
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
