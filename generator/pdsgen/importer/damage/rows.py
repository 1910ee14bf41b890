"""Doubts about whole rows: a few of another length, or one that the file holds twice."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ...runtime.layout import DELIMITER_NAMES, TableLayout
from ..framing import Lines, is_said_to_be_delimited
from ..framing.row_lengths import find_stated_length, find_usual_length
from ..survey import SurveyedTable
from .rarity import is_rare, name_rows

_LEAST_ROWS_TO_SHOW_A_LENGTH = 10  # fewer delimited rows may be of one length by chance


def doubt_rows(layout: TableLayout, table: SurveyedTable) -> Iterator[str]:
    delimited_rows = table.frame.delimited_rows
    if delimited_rows and not is_said_to_be_delimited(table.stated):
        yield from _doubt_delimiter(layout, table, delimited_rows.lines)
    if layout.rows_off_by < 0:
        yield from _doubt_surplus(table)


def _doubt_delimiter(layout: TableLayout, table: SurveyedTable, lines: Lines) -> Iterator[str]:
    """Tell of a table that is taken as delimited, though most rows look of fixed width."""
    usual = find_usual_length(lines.lengths)
    is_odd = lines.lengths != usual
    odd_count = int(np.count_nonzero(is_odd))
    if not odd_count:
        return
    are_few = len(lines) >= _LEAST_ROWS_TO_SHOW_A_LENGTH and is_rare(odd_count, len(lines))
    is_one_of_two = len(lines) == 2 and find_stated_length(np.array([usual]), table.stated)
    if are_few or is_one_of_two or find_stated_length(lines.lengths, table.stated):
        first_text = next(iter(lines[is_odd]))
        yield (
            f"the label gives its columns fixed places and rows have {usual} bytes, but for "
            f"{name_rows(is_odd, first_text)}, so they are read as fields parted by "
            f"{DELIMITER_NAMES[layout.delimiter]}; check that no byte was lost or gained"
        )


def _doubt_surplus(table: SurveyedTable) -> Iterator[str]:
    """Tell of a repeated row, where the file has more rows than the label counts."""
    rows = table.frame.copy_first_rows(table.frame.row_count)
    for number, (previous, row) in enumerate(pairwise(rows), 2):
        if row == previous:
            yield (
                f"it has more rows than ROWS says, and row {number} repeats the one before; all "
                "are read, so check that no line was doubled"
            )
            return
