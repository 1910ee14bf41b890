"""The attempts to find a table's rows, in the order in which they are made.

An attempt gives None if it does not apply to the table. It raises ValueError if it does apply, but
the rows cannot be found.
"""

import re

import numpy as np

from ...runtime.base import FILLER, Array, frozen, limits
from ...runtime.label import LabelColumn, LabelTable
from ...runtime.layout import BINARY, FIXED_WIDTH
from ...runtime.rows import as_matrix
from .binary_or_text import find_control_bytes
from .delimited import count_fields, find_delimited_rows, is_said_to_be_delimited
from .frame import Frame, UnframedTable, make_no_rows
from .lines import Lines
from .row_lengths import find_stated_length, find_usual_length
from .table_text import TableText

_LF = "\n"
_CRLF = "\r\n"
_LEAST_SHARE_OF_WHOLE_ROWS = 0.9  # a few bad rows are damage
# So many rows of another length are damage, even if a delimiter parts them as it does the others.
_FEW_ROWS = 2
_SMALL_SHARE_OF_ROWS = 0.05
_NOT_FILLER = re.compile(b"[^%s]" % FILLER)
_NUMBER = re.compile(rb" *[-+]?[\d.]*\d[-+\d.eEdD]* *")
_NO_ROWS = "there are no rows where the label points; is the file cut short?"


def frame_rows(data: bytes, as_text: TableText, label: LabelTable, rows_off_by: int = 0) -> Frame:
    """Find the rows of a table.

    `data` is the file up to its next object. Raises ValueError if the rows cannot be found.
    """
    table = UnframedTable(data, as_text, label, rows_off_by)
    if (table.stated_row_bytes or 0) > limits.ROW_BYTES:
        raise ValueError(f"ROW_BYTES is past the limit of {limits.ROW_BYTES}")

    # First the tables that the label alone tells apart.
    frame = _frame_binary_rows(table) or _frame_stated_fields(table) or _frame_empty_table(table)
    if frame:
        return frame

    # The label says that the rest are text of fixed width, and the bytes decide.
    _refuse_all_but_text(table)
    return (
        _frame_unbroken_rows(table)
        or _frame_multiline_rows(table)
        or _frame_unstated_fields(table)
        or _frame_fixed_width_lines(table)
    )


def _frame_binary_rows(table: UnframedTable) -> Frame | None:
    """Applies if the table is binary."""
    if not table.label.is_binary:
        return None
    if not table.stated_row_bytes:
        raise ValueError("it is binary, and has no ROW_BYTES")
    content = memoryview(table.data)[table.start :]
    rows = as_matrix(content, table.stated_row_bytes)[: table.stated_rows]
    if table.stated_rows and not len(rows):
        raise ValueError(_NO_ROWS)
    return Frame(BINARY, rows, ending="")


def _frame_stated_fields(table: UnframedTable) -> Frame | None:
    """Applies if the label says that the table is delimited."""
    if not is_said_to_be_delimited(table.label):
        return None
    table.refuse_foreign_file()
    if frame := find_delimited_rows(table, _LEAST_SHARE_OF_WHOLE_ROWS):
        return frame
    if table.stated_rows == 0:
        raise ValueError(
            "it has no rows, so its delimiter and fields cannot be checked; "
            "import a product that has some"
        )
    if table.is_blank.all():
        raise ValueError(_NO_ROWS)
    raise ValueError(
        f"no delimiter parts its rows into the label's {count_fields(table.label)} fields"
    )


def _frame_empty_table(table: UnframedTable) -> Frame | None:
    """Applies if the label says that there are no rows."""
    if table.stated_rows != 0:
        return None
    width = max((table.stated_row_bytes or 0) - len(_CRLF), 1)
    return Frame(FIXED_WIDTH, make_no_rows(width), _CRLF)


def _refuse_all_but_text(table: UnframedTable) -> None:
    if not _NOT_FILLER.search(table.text):
        raise ValueError(_NO_ROWS)
    table.refuse_foreign_file()
    if table.as_text.even_lines:
        return  # they have no control bytes
    if controls := find_control_bytes(table.text):
        place = table.start + bytes(table.text).index(controls[0]) + 1
        raise ValueError(f"byte {place} is no text, and the label gives no column a binary type")


def _frame_unbroken_rows(table: UnframedTable) -> Frame | None:
    """Applies if no line end lies among the rows, so that only ROW_BYTES can part them."""
    width = table.stated_row_bytes
    line_end = table.first_line_end
    if not width or len(table.text) < width:
        return None
    rows_to_check = max(table.stated_rows or 0, 2)  # one row could just be longer than is stated
    if line_end and line_end.start() < width * rows_to_check:
        return None
    _refuse_lost_line_ends(table, width)
    rows = as_matrix(table.text, width)[: table.stated_rows]
    return Frame(FIXED_WIDTH, rows, ending="")


def _refuse_lost_line_ends(table: UnframedTable, stated_width: int) -> None:
    """Refuse a file that is too short by just the line ends that ROW_BYTES may count.

    To cut it by ROW_BYTES would shift every row but the first. But it may also have been cut short
    at that very size, so only the user can say how long its rows are.
    """
    row_count = table.stated_rows
    if not row_count:
        return
    last_column_end = max(column.end for column in table.label.columns)
    for ending in (_CRLF, _LF):
        width = stated_width - len(ending)
        if len(table.text) == row_count * width and last_column_end <= width:
            raise ValueError(
                f"it has no line ends, and room for {row_count} rows of {width} bytes where the "
                f"label gives them {stated_width}; if its line ends were removed, correct ROW_BYTES"
            )


def _frame_multiline_rows(table: UnframedTable) -> Frame | None:
    """Applies if the columns reach past every line, and each row has its line ends alike."""
    row_count = table.stated_rows
    if not row_count or table.first_ending not in (_LF, _CRLF):
        return None
    last_column_end = max(column.end for column in table.label.columns)
    longest_line = int(table.lines.lengths.max())
    columns_reach_past_line = last_column_end > longest_line + len(_CRLF)
    if not columns_reach_past_line:
        return None

    ending = table.first_ending.encode()
    text = bytes(table.text).removesuffix(ending) + ending
    line_count = text.count(ending)
    divides_evenly = len(text) % row_count == 0 and line_count % row_count == 0
    if not divides_evenly or line_count == row_count:
        return None
    rows = as_matrix(text, len(text) // row_count)
    is_feed = rows == ord(_LF)
    line_ends_are_alike = (is_feed == is_feed[0]).all()
    if not line_ends_are_alike:
        return None
    if rows.shape[1] - len(ending) > limits.ROW_BYTES:
        raise ValueError(f"its rows are longer than the limit of {limits.ROW_BYTES} bytes")
    return Frame(FIXED_WIDTH, rows[:, : -len(ending)], ending.decode())


def _frame_unstated_fields(table: UnframedTable) -> Frame | None:
    """Applies if the lines do not suit the label's places, but a delimiter parts every one."""
    if count_fields(table.label) == 1:
        return None
    lengths = _find_row_lines(table).lengths
    is_ragged = lengths.min() != lengths.max()
    if is_ragged and _are_fixed_but_for_damage(lengths, table.label):
        return None
    # If only an earlier column starts past the line's end, its START_BYTE is mistyped.
    last_start = table.label.columns[-1].start or 0
    is_short = last_start > lengths[0]
    return find_delimited_rows(table, least_share=1) if is_ragged or is_short else None


def _are_fixed_but_for_damage(lengths: Array, label: LabelTable) -> bool:
    width = find_stated_length(lengths, label)
    most_damaged_rows = max(_FEW_ROWS, _SMALL_SHARE_OF_ROWS * len(lengths))
    return width is not None and int(np.count_nonzero(lengths != width)) <= most_damaged_rows


def _frame_fixed_width_lines(table: UnframedTable) -> Frame:
    """The last attempt: each line is a row. A read reports those that have another width."""
    row_lines = _find_row_lines(table)
    width = find_stated_length(row_lines.lengths, table.label) or _check_one_width(row_lines)
    first = int(row_lines.indices[0]) if row_lines.title_count else 0
    # A row may be all blanks, so the label's count is taken too.
    stop = max(int(row_lines.indices[-1]) + 1, first + (table.stated_rows or 0))
    lines = _drop_unended_rest(table.lines)[first:stop]
    rows = lines.where(lines.lengths == width).as_matrix(width)

    header = table.make_header(titles=table.lines[:first])
    ending = _LF if table.first_ending == _LF else _CRLF
    return Frame(FIXED_WIDTH, rows, ending, header, guessed_lines=first)


@frozen
class _RowLines:
    """The lines of a table that are neither blank nor titles."""

    indices: Array
    """The index of each among all the table's lines."""
    lengths: Array
    title_count: int


def _find_row_lines(table: UnframedTable) -> _RowLines:
    lines = _drop_unended_rest(table.lines)
    filled = np.flatnonzero(~table.is_blank[: len(lines)])
    if not len(filled):
        raise ValueError(_NO_ROWS)
    title_count = 0
    if table.stated_rows and table.start == 0:
        surplus = len(filled) - table.stated_rows
        if surplus > 0 and _are_titles(lines[filled[:surplus]], table.label):
            title_count = surplus
    indices = filled[title_count:]
    return _RowLines(indices, table.lines.lengths[indices], title_count)


def _drop_unended_rest(lines: Lines) -> Lines:
    """Drop the last line if it is shorter than the one before.

    What follows the last line end is padding, or was cut, if it is shorter than a line.
    """
    is_shorter = len(lines) > 1 and lines.lengths[-1] < lines.lengths[-2]
    return lines[:-1] if is_shorter else lines


def list_number_columns(label: LabelTable) -> list[LabelColumn]:
    """List the columns to which the label gives a type of number."""
    columns = []
    for column in label.columns:
        data_type = column.block.statements.get("DATA_TYPE")
        if data_type and re.search("REAL|INTEGER", data_type.text.upper()):
            columns.append(column)
    return columns


def _are_titles(lines: Lines, label: LabelTable) -> bool:
    """Say whether lines that the label does not count have no number where a row would."""
    number_spans = []
    for column in list_number_columns(label):
        if column.start and column.width:
            number_spans.append(slice(column.start - 1, column.start - 1 + column.width))
    if not number_spans:
        return False

    def has_number(line: bytes) -> bool:
        return any(_NUMBER.fullmatch(line[span]) for span in number_spans)

    return not any(has_number(line) for line in lines)


def _check_one_width(row_lines: _RowLines) -> int:
    """Return the width of the rows. Raises ValueError, naming the first row that has another."""
    if row_lines.lengths.min() == row_lines.lengths.max():
        return int(row_lines.lengths[0])
    usual = find_usual_length(row_lines.lengths)
    misfit = np.argmax(row_lines.lengths != usual)
    row = row_lines.indices[misfit] + 1 - row_lines.title_count
    raise ValueError(
        f"its rows are not of fixed width: row {row} has {row_lines.lengths[misfit]} bytes "
        f"before its line end, where others have {usual}"
    )
