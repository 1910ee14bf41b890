"""Finds the rows of a delimited table: its delimiter, and the lines of titles before them."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ...runtime.base import FILLER, Mask, frozen, quote
from ...runtime.label import LabelTable, normalize_name, normalize_type, sort_by_field
from ...runtime.layout import DELIMITED, DELIMITER_NAMES
from ...runtime.rows import blank_out_padding, count_empty_rows, read_word, split_fields
from ..missing_words import MISSING_WORDS
from .delimited_rows import DelimitedRows, count_line_fields, split_rows
from .frame import MOST_HEADER_LINES, Frame, UnframedTable, make_no_rows
from .lines import Lines

# A quoted field that is still open at the end of a line, and the rest of it on a later line.
_OPENS_FIELD = re.compile(rb'(?:^|[,;|\t ])"(?:[^"]|"")*+$')
_CLOSES_FIELD = re.compile(rb'(?:[^"]|"")*+"(?:[,;|\t ]|$)')
_STARTS_AS_NUMBER = re.compile(rb"[-+]?\.?\d")


def is_said_to_be_delimited(label: LabelTable) -> bool:
    has_fields = any(column.block.name == "FIELD" for column in label.columns)
    return has_fields or "FIELD_DELIMITER" in label.statements


def count_fields(label: LabelTable) -> int:
    return sum(column.items or 1 for column in label.columns)


@frozen
class _SortedLines:
    """A table's lines, sorted into titles and rows by one delimiter."""

    delimiter: str
    titles: Lines
    """The lines up to the last title. Blank ones are among them, since a read skips them too."""
    rows: Lines
    rows_count_header: bool


def find_delimited_rows(table: UnframedTable, least_share: float) -> Frame | None:
    """Find a delimiter that parts at least this share of the lines into the label's fields.

    If the label says that there is one, and none does, raise ValueError with what was found.
    """
    if b'"' in table.as_text:
        _refuse_line_ends_in_quotes(table.lines.where(~table.is_blank))
    field_count = count_fields(table.label)
    best: _SortedLines | None = None
    most_whole_rows = 0
    for delimiter in _list_delimiters(table.label):
        lines = _sort_lines(table, delimiter)
        if not len(lines.rows):
            return None
        rows = split_rows(lines.rows, delimiter, field_count)
        if len(rows.lines) >= least_share * len(lines.rows):
            return _make_frame(table, lines, rows)
        if best is None or len(rows.lines) > most_whole_rows:
            best = lines
            most_whole_rows = len(rows.lines)

    if best and is_said_to_be_delimited(table.label) and table.stated_rows != 0:
        misfit = _describe_first_misfit(best, field_count)
        if most_whole_rows:
            raise ValueError(f"{misfit}, where the label gives {field_count}")
        raise ValueError(
            f"no delimiter parts its rows into the label's {field_count} fields: {misfit}"
        )
    return None


def _make_frame(table: UnframedTable, lines: _SortedLines, rows: DelimitedRows) -> Frame:
    is_lf = b"\n" in table.as_text and b"\r\n" not in table.as_text
    return Frame(
        encoding=DELIMITED,
        rows=make_no_rows(0),
        ending="\n" if is_lf else "\r\n",
        header=table.make_header(titles=lines.titles),
        delimiter=lines.delimiter,
        delimited_rows=rows,
        rows_count_header=lines.rows_count_header,
        guessed_lines=len(lines.titles),
    )


def _sort_lines(table: UnframedTable, delimiter: str) -> _SortedLines:
    """Find the titles and the rows. Empty lines are rows or not by the rule that a read follows."""
    lines = table.lines
    if blanked := blank_out_padding(table.text):
        lines = replace(lines, content=blanked)
    is_empty = lines.find_blank(padding=FILLER + delimiter.encode())
    filled = np.flatnonzero(~is_empty)
    title_count = _count_titles(table, lines.where(~is_empty), delimiter)
    header_size = int(filled[title_count - 1]) + 1 if title_count else 0

    is_row = ~is_empty
    is_doubtful = is_empty & ~table.is_blank
    if count_fields(table.label) == 1 and table.stated_rows is not None:
        is_doubtful[:-1] = is_empty[:-1]  # the last of the lines has no line end
    is_row[:header_size] = False
    is_doubtful[:header_size] = False
    doubtful = np.flatnonzero(is_doubtful)

    filled_count = int(np.count_nonzero(is_row))
    line_count = header_size + filled_count + len(doubtful)
    rows_count_header = header_size > 0 and table.stated_rows == line_count
    if table.stated_rows is not None and not rows_count_header:
        last_filled = filled[-1] if len(filled) else 0
        inner_count = int((doubtful < last_filled).sum())
        doubtful = doubtful[: count_empty_rows(table.stated_rows - filled_count, inner_count)]
    is_row[doubtful] = True
    return _SortedLines(delimiter, lines[:header_size], lines.where(is_row), rows_count_header)


def _describe_first_misfit(lines: _SortedLines, field_count: int) -> str:
    counts = count_line_fields(lines.rows, lines.delimiter, field_count)
    index = int(np.argmax(counts != field_count))
    [line] = lines.rows[index : index + 1]
    fields = "1 field" if counts[index] == 1 else f"{counts[index]} fields"
    return f"row {index + 1}, {quote(line)}, has {fields} by {DELIMITER_NAMES[lines.delimiter]}"


def _list_delimiters(label: LabelTable) -> list[str]:
    """List the label's delimiter, and then the others."""
    stated = []
    if statement := label.statements.get("FIELD_DELIMITER"):
        spellings = {statement.raw.strip("\"'"), normalize_type(statement.text)}
        for delimiter, name in DELIMITER_NAMES.items():
            if delimiter in spellings or name in spellings:
                stated.append(delimiter)
    others = [delimiter for delimiter in DELIMITER_NAMES if delimiter not in stated]
    return stated + others


def _refuse_line_ends_in_quotes(lines: Lines) -> None:
    """A codec ends a row at each line end, and would take the rest of such a field for a row."""
    has_lone_quote = np.concatenate([_find_lone_quotes(lines[block]) for block in lines.blocks()])
    for line, later in pairwise(lines[has_lone_quote]):
        if _OPENS_FIELD.search(line) and _CLOSES_FIELD.match(later):
            raise ValueError(
                f"a quoted field runs on past the end of the line {quote(line)}, "
                "and a delimited row must be one line"
            )


def _find_lone_quotes(lines: Lines) -> Mask:
    """Flag the lines that have an odd number of quotation marks. None lies between the lines."""
    start = lines.starts[0]
    stop = lines.stops[-1]
    is_quote = lines.data[start:stop] == ord('"')
    return np.asarray(np.logical_xor.reduceat(is_quote, lines.starts - start))


def _count_titles(table: UnframedTable, lines: Lines, delimiter: str) -> int:
    """Count the first lines that are no rows, by their look and by the label's ROWS."""
    if table.start > 0 or not len(lines):
        return 0  # a pointer into the file has passed over any titles
    number_fields = _find_number_fields(table.label)
    apparent_titles = 1  # assume one if every line looks like a title
    for index, line in enumerate(lines[:MOST_HEADER_LINES]):
        if not _is_a_title(line, delimiter, table.label, number_fields):
            apparent_titles = index
            break
    if table.stated_rows is None:
        return apparent_titles
    surplus = len(lines) - table.stated_rows
    # With no numbers in a row, a title looks like one, and only the count can tell.
    if surplus > 0 and (surplus <= apparent_titles or not number_fields):
        return surplus
    return apparent_titles


def _find_number_fields(label: LabelTable) -> list[int]:
    """Find the indices of the fields that the label says are numbers or times."""
    indices: list[int] = []
    first_field = 0
    for column in sort_by_field(label.columns):
        item_count = column.items or 1
        data_type = column.block.statements.get("DATA_TYPE")
        if data_type and re.search("REAL|INTEGER|TIME|DATE", data_type.text.upper()):
            indices += range(first_field, first_field + item_count)
        first_field += item_count
    return indices


def _is_a_title(line: bytes, delimiter: str, label: LabelTable, number_fields: list[int]) -> bool:
    """Say whether a line has the wrong number of fields, column names, or words for numbers."""
    fields = split_fields(line, delimiter, count_fields(label))
    if not fields.is_whole[0]:
        return True
    spans = zip(fields.starts[0], fields.stops[0], strict=True)
    texts = [line[start:stop] for start, stop in spans]
    names = [normalize_name(column.name) for column in sort_by_field(label.columns)]
    if [normalize_name(text.decode("latin-1")) for text in texts] == names:
        return True
    number_texts = [texts[index] for index in number_fields]
    values = [text for text in number_texts if read_word(text) not in MISSING_WORDS]
    has_number = any(_STARTS_AS_NUMBER.match(value) for value in values)
    return bool(values) and not has_number
