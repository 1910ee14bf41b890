"""Makes a table's layout from its label and from its rows in all the products."""

from collections.abc import Sequence
from dataclasses import replace

from ..runtime.base import frozen
from ..runtime.layout import BINARY, Pairs, TableLayout
from ..runtime.odl import as_label_text
from .columns import add_columns
from .doubts import list_doubts
from .errata import Reasons, add_errata
from .objects import make_import_error
from .survey import SurveyedTable

_MOST_EXAMPLE_ROWS = 100
_IDENTIFYING_KEYWORDS = ("NAME", "INDEX_TYPE", "SAMPLING_PARAMETER_NAME", "SAMPLING_PARAMETER_UNIT")
"""These say what sort of table it is, rather than describe one product's rows."""


@frozen
class ImportedTable:
    layout: TableLayout
    first_rows: Sequence[bytes]
    """The rows from which the spec's example is chosen."""
    reasons: Reasons
    doubts: Sequence[str]


def import_table(copies: Sequence[SurveyedTable], attribute: str, suffix: str) -> ImportedTable:
    """Import a table. `copies` are the same table in each of the products."""
    table = _merge_copies(copies)
    layout = _start_layout(table, attribute, suffix, _find_shared_keywords(copies))
    try:
        layout, spelled_cells = add_columns(layout, table)
    except ValueError as error:
        raise make_import_error(table.block, f"{table.name}: {error}") from None
    layout = replace(layout, suffix_bytes=_count_suffix_bytes(layout, table))
    layout = _add_miscounts(layout, copies)
    layout, reasons = add_errata(layout, table)

    first_rows = table.frame.copy_first_rows(_MOST_EXAMPLE_ROWS)
    doubts = list_doubts(layout, table, spelled_cells)
    return ImportedTable(layout, first_rows, reasons, doubts)


def _add_miscounts(layout: TableLayout, copies: Sequence[SurveyedTable]) -> TableLayout:
    """Add the erratum in ROWS or in the pointer, if all the copies that have one agree on it."""
    distinct = {copy.miscounts for copy in copies if any(copy.miscounts)}
    if len(distinct) != 1:
        return layout
    return replace(layout, **distinct.pop()._asdict())


def _merge_copies(copies: Sequence[SurveyedTable]) -> SurveyedTable:
    """Return the first copy that has rows, with the rows of all the copies."""
    with_rows = [copy for copy in copies if copy.frame.row_count]
    model = with_rows[0] if with_rows else copies[0]
    for copy in copies:
        if not _are_alike(model, copy):
            cause = f"its columns or row length differ from those in {model.block.file}"
            raise make_import_error(copy.block, f"{copy.name}: {cause}; import each on its own")
    return replace(model, frame=model.frame.with_rows_of([copy.frame for copy in copies]))


def _are_alike(table: SurveyedTable, other: SurveyedTable) -> bool:
    have_rows = len(table.frame.rows) and len(other.frame.rows)
    if have_rows and table.frame.row_width != other.frame.row_width:
        return False
    if table.frame.delimiter != other.frame.delimiter:
        return False
    return _outline_columns(table) == _outline_columns(other)


def _outline_columns(table: SurveyedTable) -> list[list[object]]:
    """List what the label says of each column that must be the same in every product."""
    outlines = []
    for column in table.stated.columns:
        outline: list[object] = [column.name.upper(), column.items]
        if table.frame.encoding.has_fixed_places:
            outline += [column.start, column.width, column.item_offset, column.format, column.bits]
        outlines.append(outline)
    return outlines


def _find_shared_keywords(copies: Sequence[SurveyedTable]) -> Pairs:
    """Find the identifying keywords to which every copy gives the same value."""
    shared = []
    for keyword in _IDENTIFYING_KEYWORDS:
        texts = [_read_stated_text(copy, keyword) for copy in copies]
        if texts[0] and len(set(texts)) == 1:
            shared.append((keyword, as_label_text(texts[0])))
    return tuple(shared)


def _read_stated_text(table: SurveyedTable, keyword: str) -> str:
    statement = table.stated.statements.get(keyword)
    return statement.text if statement else ""


def _start_layout(
    table: SurveyedTable, attribute: str, suffix: str, keywords: Pairs
) -> TableLayout:
    """Make a layout that has no columns yet."""
    frame = table.frame
    prefix_bytes = 0
    if frame.encoding.has_fixed_places:
        prefix_bytes = table.stated_count("ROW_PREFIX_BYTES") or 0
    description = _read_stated_text(table, "DESCRIPTION")
    return TableLayout(
        name=table.name,
        attribute=attribute,
        file_suffix=suffix,
        line_ending=frame.ending,
        columns=(),
        row_width=frame.row_width,
        prefix_bytes=prefix_bytes,
        header=frame.header,
        keywords=keywords,
        description=" ".join(description.split()),
        is_binary=frame.encoding == BINARY,
        delimiter=frame.delimiter,
        rows_count_header=frame.rows_count_header,
        pointer=table.pointer,
    )


def _count_suffix_bytes(layout: TableLayout, table: SurveyedTable) -> int | None:
    """Count the bytes after ROW_BYTES and the last column, if the label gives rows a suffix."""
    if not layout.encoding.has_fixed_places or not table.stated_count("ROW_SUFFIX_BYTES"):
        return None
    stated_end = layout.prefix_bytes + (table.stated_count("ROW_BYTES") or 0)
    last_column_end = max(column.end for column in layout.columns)
    suffix_start = max(stated_end, last_column_end)
    return max(layout.row_width - suffix_start, 0)
