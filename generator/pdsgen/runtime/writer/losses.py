"""Reporting what the stored tables held that the written ones do not."""

from collections.abc import Iterator, Sequence

from ..base import FIRST_ROWS, Finding, make_finding
from ..layout import TableLayout
from ..reader import Contents
from ..rows import Place
from .data_files import DataFiles


def report_losses(product: Contents, data_files: DataFiles) -> Iterator[Finding]:
    original = product.baseline.original
    if original is None:
        return
    for table_name, rewrite in data_files.rewrites.items():
        place = original.places[table_name]
        if rewrite.drops_damage:
            yield _report_dropped_rows(
                place, original.layout.table(table_name), len(product.tables[table_name])
            )
        if rewrite.unrecognised:
            yield report_lost_bytes(place, rewrite.unrecognised)


def _report_dropped_rows(place: Place, table: TableLayout, written_rows: int) -> Finding:
    detail = (
        f"the table was cut off or had damaged rows; its label gave {table.rows_keyword} = "
        f"{place.rows}, and the copy has {written_rows} rows and no longer shows that any "
        "were lost"
    )
    return make_finding("rows-dropped", place.file, detail)


def report_lost_bytes(place: Place, rows: Sequence[int]) -> Finding:
    detail = (
        f"{len(rows)} row(s) are not recognised as stored ones, so they are written without what "
        "the stored rows held beyond their values, such as undescribed bytes or a leap second; to "
        "keep that, edit or select from the table that was read"
    )
    first_rows = tuple(rows[:FIRST_ROWS])
    return make_finding(
        "bytes-lost", place.file, detail, row=rows[0], rows=first_rows, count=len(rows)
    )
