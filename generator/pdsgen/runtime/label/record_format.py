"""Spells a whole row as a list of formats, such as (I4, 1X, F8.2)."""

import re

from ..layout import Column, Dialect, TableLayout


def spell_record_format(table: TableLayout, dialect: Dialect = "native") -> str:
    """List the format of each cell and each gap, in the order of the row."""
    formats_by_offset = {gap.start: f"{gap.stop - gap.start}X" for gap in table.gap_spans}
    for column in table.columns:
        format = _spell_fortran_format(column) if dialect == "pds3" else _spell_format(column)
        for span in column.spans:
            formats_by_offset[span.start] = format
    formats = [formats_by_offset[offset] for offset in sorted(formats_by_offset)]
    return f"({', '.join(formats)})"


def _spell_format(column: Column) -> str:
    """Return a number's own format. Text or a time of 23 bytes is 23s."""
    return column.format if column.cell.kind.is_number else f"{column.cell.width}s"


def _spell_fortran_format(column: Column) -> str:
    """Return a format with which Fortran reads the whole cell. Text of 23 bytes is A23."""
    width = column.cell.width
    if column.quoted or not column.cell.kind.is_number:
        return f"A{width}"
    return re.sub(r"\d+", str(width), column.format, count=1)
