"""Finding a table's rows in its bytes, whatever length the label gives them.

`frame_rows` makes a list of attempts in turn. Each gives None if the table is not of its kind,
and raises ValueError if it is, but its rows cannot be found.
"""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

from ..runtime.base import FILLER, Array, Bytes, limits
from ..runtime.label import LabelTable, name_binary_type, read_count, read_row_bytes
from .delimited_framing import count_fields, find_delimited_rows, is_said_to_be_delimited
from .frame import END_PADDING, Frame, UnframedTable, make_header, no_rows
from .lines import Lines

_LF, _CRLF = "\n", "\r\n"
_TEXT_BYTES = b"\t\n\v\f\r\x1a" + bytes(range(ord(" "), 256))
_NOT_FILLER = re.compile(b"[^%s]" % FILLER)
_NUMBER = re.compile(rb" *[-+]?[\d.]*\d[-+\d.eEdD]* *")
_NO_ROWS = "there are no rows where the label points; is the file cut short?"


def frame_rows(data: bytes, start: int, label: LabelTable) -> Frame:
    """`data` ends where the table must. Raises ValueError if its rows cannot be found."""
    table = UnframedTable(data, start, label)
    if (table.stated_row_bytes or 0) > limits.ROW_BYTES:
        raise ValueError(f"ROW_BYTES is past the limit of {limits.ROW_BYTES}")

    # First the kinds of table that the label alone tells apart.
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
    rows = _cut_evenly(content, table.stated_row_bytes)[: table.stated_rows]
    if table.stated_rows and not len(rows):
        raise ValueError(_NO_ROWS)
    return Frame(rows, ending="", is_binary=True)


def _frame_stated_fields(table: UnframedTable) -> Frame | None:
    """Applies if the label says that the table is delimited."""
    if not is_said_to_be_delimited(table.label):
        return None
    table.refuse_foreign_file()
    if frame := find_delimited_rows(table, least_share=0.9):  # a few bad rows are damage
        return frame
    raise ValueError(
        f"no delimiter parts its rows into the label's {count_fields(table.label)} fields"
    )


def _frame_empty_table(table: UnframedTable) -> Frame | None:
    """Applies if the label says that there are no rows."""
    if table.stated_rows != 0:
        return None
    width = max((table.stated_row_bytes or 0) - len(_CRLF), 1)
    return Frame(no_rows(width), _CRLF)


def _refuse_all_but_text(table: UnframedTable) -> None:
    if not _NOT_FILLER.search(table.text):
        raise ValueError(_NO_ROWS)
    table.refuse_foreign_file()
    if controls := _control_bytes_in(table.text):
        place = table.start + table.text.index(controls[0]) + 1
        raise ValueError(f"byte {place} is no text, and the label gives no column a binary type")


def _frame_unbroken_rows(table: UnframedTable) -> Frame | None:
    """Applies if no line end lies among the rows, so that only ROW_BYTES can part them."""
    width, line_end = table.stated_row_bytes, table.first_line_end
    if not width or len(table.text) < width:
        return None
    rows_to_check = max(table.stated_rows or 0, 2)  # one row could just be longer than is stated
    if line_end and line_end.start() < width * rows_to_check:
        return None
    return Frame(_cut_evenly(memoryview(table.text), width)[: table.stated_rows], ending="")


def _frame_multiline_rows(table: UnframedTable) -> Frame | None:
    """Applies if the columns reach past every line, and each row has its line ends alike."""
    row_count, line_end = table.stated_rows, table.first_line_end
    if not row_count or not line_end or line_end[0].decode() not in (_LF, _CRLF):
        return None
    last_column_end = max(column.end for column in table.label.columns)
    if last_column_end <= int(table.lines.lengths.max()) + len(_CRLF):
        return None

    ending = line_end[0]
    text = table.text if table.text.endswith(ending) else table.text + ending
    line_count = text.count(ending)
    if len(text) % row_count or line_count % row_count or line_count == row_count:
        return None
    rows = _cut_evenly(memoryview(text), len(text) // row_count)
    is_feed = rows == ord(_LF)
    if not (is_feed == is_feed[0]).all():
        return None
    if rows.shape[1] - len(ending) > limits.ROW_BYTES:
        raise ValueError(f"its rows are longer than the limit of {limits.ROW_BYTES} bytes")
    return Frame(rows[:, : -len(ending)], ending.decode())


def _frame_unstated_fields(table: UnframedTable) -> Frame | None:
    """Applies if the lines do not suit the label's places, but a delimiter parts every one."""
    if count_fields(table.label) == 1:
        return None
    lengths = _find_row_lines(table).lengths
    is_ragged = lengths.min() != lengths.max()
    is_short = any((column.start or 0) > lengths[0] for column in table.label.columns)
    return find_delimited_rows(table, least_share=1) if is_ragged or is_short else None


def _frame_fixed_width_lines(table: UnframedTable) -> Frame:
    """The last attempt: each line is a row, and all must be of one width."""
    found = _find_row_lines(table)
    width = _check_one_width(found)
    first = int(found.indices[0]) if found.title_count else 0
    # A row may be all blanks, so the label's count is taken too.
    stop = max(int(found.indices[-1]) + 1, first + (table.stated_rows or 0))
    lines = _without_unended_rest(table.lines)[first:stop]
    rows = lines[lines.lengths == width].as_matrix(width)

    header = make_header(table.lines[:first]) if found.title_count else table.header_before_start()
    line_end = table.first_line_end
    ending = _LF if line_end and line_end[0].decode() == _LF else _CRLF
    return Frame(rows, ending, header, guessed_lines=first)


@dataclass(frozen=True)
class _RowLines:
    """The lines of a table that are neither blank nor titles."""

    indices: Array
    """Among all the table's lines."""
    lengths: Array
    title_count: int


def _find_row_lines(table: UnframedTable) -> _RowLines:
    lines = _without_unended_rest(table.lines)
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


def _without_unended_rest(lines: Lines) -> Lines:
    """What follows the last line end is padding, or was cut, if it is shorter than a line."""
    is_shorter = len(lines) > 1 and lines.lengths[-1] < lines.lengths[-2]
    return lines[:-1] if is_shorter else lines


def _are_titles(lines: Lines, label: LabelTable) -> bool:
    """Whether lines that the label does not count have no number where a row would."""
    number_spans = []
    for column in label.columns:
        data_type = column.block.statements.get("DATA_TYPE")
        is_number = data_type and re.search("REAL|INTEGER", data_type.text.upper())
        if is_number and column.start and column.width:
            number_spans.append(slice(column.start - 1, column.start - 1 + column.width))
    if not number_spans:
        return False
    return not any(_NUMBER.fullmatch(line[span]) for line in lines for span in number_spans)


def _check_one_width(found: _RowLines) -> int:
    """Return the width of the rows. Raises ValueError, naming the first row that has another."""
    if found.lengths.min() == found.lengths.max():
        return int(found.lengths[0])
    [(usual, _count)] = Counter(found.lengths.tolist()).most_common(1)
    misfit = np.argmax(found.lengths != usual)
    row = found.indices[misfit] + 1 - found.title_count
    raise ValueError(
        f"its rows are not of fixed width: row {row} has {found.lengths[misfit]} bytes "
        f"before its line end, where others have {usual}"
    )


def _cut_evenly(content: memoryview, width: int) -> Bytes:
    """As many whole rows as there is room for."""
    count = len(content) // width
    return np.frombuffer(content, np.uint8, count * width).reshape(count, width)


def _control_bytes_in(content: bytes) -> bytes:
    return content.translate(None, delete=_TEXT_BYTES)


def is_binary(data: bytes, start: int, label: LabelTable) -> bool:
    """The label is believed, unless the bytes are plainly of the other kind."""
    width = read_row_bytes(label.statements)
    if not width:
        return label.is_binary
    row_count = read_count(label.statements.get("ROWS"))
    stop = start + width * row_count if row_count else len(data)
    content = memoryview(data)[start:stop]
    if label.is_binary:
        return not _is_plainly_text(content, width)
    return _has_binary_numbers(label) and _is_plainly_binary(content, width)


def _is_plainly_text(content: memoryview, width: int) -> bool:
    if width <= len(_CRLF) or not content:
        return False
    last_bytes = bytes(content[width - 1 :: width])
    if last_bytes.strip(b"\n"):
        return False
    text = bytes(content).rstrip(END_PADDING)
    return text.isascii() and not _control_bytes_in(text)


def _is_plainly_binary(content: memoryview, width: int) -> bool:
    if bytes(content[width - 1 : width]) == b"\n":
        return False
    return bool(_control_bytes_in(bytes(content).rstrip(END_PADDING)))


def _has_binary_numbers(label: LabelTable) -> bool:
    """Whether some column's DATA_TYPE could name a binary number, as INTEGER can."""
    data_types = (column.block.statements.get("DATA_TYPE") for column in label.columns)
    return any(
        name_binary_type(data_type.text, 4) not in (None, "CHARACTER")
        for data_type in data_types
        if data_type
    )
