"""Finding a table's rows in its bytes, whatever length the label gives them."""

import codecs
import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..runtime.base import FILLER, Bytes, foreign_kind, limits, quote
from ..runtime.label import (
    LabelTable,
    binary_type,
    count_in,
    in_field_order,
    plain_name,
    plain_type,
    row_bytes_in,
)
from ..runtime.layout import DELIMITER_NAMES
from ..runtime.rows import LINE_END, split_fields, word_in
from .cell_kinds import WORDS

_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_OPENS_FIELD = re.compile(rb'(?:^|[,;|\t ])"(?:[^"]|"")*+$')
_CLOSES_FIELD = re.compile(rb'(?:[^"]|"")*+"(?:[,;|\t ]|$)')
_MOST_HEADER_LINES = 40


@dataclass(frozen=True)
class Frame:
    rows: Bytes
    """Without their line ends."""
    ending: str
    header: tuple[str, ...] = ()
    """The lines of text that the file has before the rows."""
    is_binary: bool = False
    delimiter: str = ""
    lines: tuple[bytes, ...] = ()
    """The rows of a delimited table, which has no `rows`."""
    counts_header: bool = False
    """Whether the label's ROWS counts the header lines."""
    guessed_lines: int = 0
    """How many lines were taken as a header although the label points at them."""

    def __len__(self) -> int:
        return len(self.rows) or len(self.lines)


def frame_rows(data: bytes, start: int, table: LabelTable) -> Frame:
    """`data` ends where the table must. Raises ValueError if its rows are not of one width."""
    declared, stated = count_in(table.statements.get("ROWS")), row_bytes_in(table.statements)
    if (stated or 0) > limits.ROW_BYTES:
        raise ValueError(f"ROW_BYTES is past the limit of {limits.ROW_BYTES}")
    if table.is_binary:
        return _records(data[start:], declared, stated)
    if "FIELD_DELIMITER" in table.statements or any(c.block.name == "FIELD" for c in table.columns):
        if frame := _delimited(data, start, table, is_stated=True):
            return frame
        raise ValueError(
            f"no delimiter parts its rows into the label's {_field_count(table)} fields"
        )
    if declared == 0:
        return Frame(np.empty((0, max((stated or 0) - 2, 1)), np.uint8), "\r\n")
    body = data[start:].removeprefix(codecs.BOM_UTF8).rstrip(b"\0\x1a")
    if not body.strip(FILLER):
        raise ValueError("there are no rows where the label points; is the file cut short?")
    if kind := foreign_kind(body):
        raise ValueError(f"the file is {kind}")
    if control := _CONTROL.search(body):
        place = start + control.start() + 1
        raise ValueError(f"byte {place} is no text, and the label gives no column a binary type")

    ending = LINE_END.search(body)
    unbroken = stated and (not ending or ending.start() >= stated * max(declared or 2, 2))
    if stated and unbroken and len(body) >= stated:
        count = min(len(body) // stated, declared or len(body))
        return Frame(np.frombuffer(body, np.uint8, count * stated).reshape(count, stated), "")

    *lines, rest = LINE_END.split(body)
    if not lines or len(rest) >= len(lines[-1]):  # a shorter one is padding, or was cut
        lines.append(rest)
    numbered = [(number, line) for number, line in enumerate(lines, 1) if line.strip(FILLER)]
    reach, longest = max(column.end for column in table.columns), max(map(len, lines))
    if (
        ending
        and declared
        and reach > longest + 2
        and (frame := _several_lines(body, declared, ending[0]))
    ):
        return frame
    surplus = len(numbered) - declared if declared and start == 0 else 0
    skipped = surplus if surplus > 0 and _is_header(numbered[:surplus], table) else 0
    width = Counter(len(line) for _, line in numbered[skipped:]).most_common(1)[0][0]
    is_ragged = any(len(line) != width for _, line in numbered[skipped:])
    is_short = any((column.start or 0) > width for column in table.columns)
    if (is_ragged or is_short) and (frame := _delimited(data, start, table, is_stated=False)):
        return frame
    for number, line in numbered[skipped:]:
        if len(line) != width:
            raise ValueError(
                f"its rows are not of fixed width: row {number - skipped} has {len(line)} bytes "
                f"before its line end, where others have {width}"
            )
    first = numbered[skipped][0] - 1 if skipped else 0
    last = max(numbered[-1][0], first + (declared or 0))  # a row may be all blanks
    rows = np.frombuffer(
        b"".join(line for line in lines[first:last] if len(line) == width), np.uint8
    )
    before = lines[:first] if skipped else LINE_END.split(data[:start])[:-1]
    is_lf = ending is not None and ending[0] == b"\n"
    return Frame(
        rows.reshape(-1, width), "\n" if is_lf else "\r\n", _as_header(before), guessed_lines=first
    )


def _records(body: bytes, declared: int | None, size: int | None) -> Frame:
    if not size:
        raise ValueError("it is binary, and has no ROW_BYTES")
    count = len(body) // size if declared is None else min(len(body) // size, declared)
    if declared and not count:
        raise ValueError("there are no rows where the label points; is the file cut short?")
    return Frame(
        np.frombuffer(body, np.uint8, count * size).reshape(count, size), "", is_binary=True
    )


def is_binary(data: bytes, start: int, table: LabelTable) -> bool:
    """The label is believed, unless the bytes are plainly of the other kind."""
    size, rows = row_bytes_in(table.statements) or 0, count_in(table.statements.get("ROWS"))
    body = data[start : start + size * rows] if size and rows else data[start:]
    types = [each.text for c in table.columns if (each := c.block.statements.get("DATA_TYPE"))]
    has_numbers = any(binary_type(each, 4) not in (None, "CHARACTER") for each in types)
    has_control = bool(_CONTROL.search(body.rstrip(b"\0\x1a")))
    if table.is_binary:
        is_text = (
            size > 2 and bool(body) and not has_control and not body[size - 1 :: size].strip(b"\n")
        )
        return not (is_text and body.isascii())
    is_lined = size and body[size - 1 : size] == b"\n"
    return has_numbers and has_control and bool(size) and not is_lined


def _several_lines(body: bytes, rows: int, ending: bytes) -> Frame | None:
    """Rows that each take the same number of lines, with the line ends between them."""
    body = body if body.endswith(ending) else body + ending
    size, lines = len(body) // rows, body.count(ending)
    if len(body) % rows or lines % rows or lines == rows or ending not in (b"\n", b"\r\n"):
        return None
    matrix = np.frombuffer(body, np.uint8).reshape(rows, size)
    is_end = matrix == ord("\n")
    return (
        Frame(matrix[:, : -len(ending)], ending.decode()) if (is_end == is_end[0]).all() else None
    )


def _field_count(table: LabelTable) -> int:
    return sum(column.items or 1 for column in table.columns)


def _delimited(data: bytes, start: int, table: LabelTable, is_stated: bool) -> Frame | None:
    """Try the label's delimiter and then the others. Only a stated one may miss a few rows."""
    body = data[start:].removeprefix(codecs.BOM_UTF8).rstrip(b"\0\x1a")
    if kind := foreign_kind(body):
        raise ValueError(f"the file is {kind}")
    said = table.statements.get("FIELD_DELIMITER")
    names = {said.raw.strip("\"'"), plain_type(said.text)} if said else set()
    ending = "\n" if b"\n" in body and b"\r\n" not in body else "\r\n"
    lines, declared = (
        [e for e in LINE_END.split(body) if e.strip(FILLER)],
        count_in(table.statements.get("ROWS")),
    )
    _refuse_line_ends_in_quotes(lines)
    for delimiter in sorted(
        DELIMITER_NAMES, key=lambda each: not names & {each, DELIMITER_NAMES[each]}
    ):
        titles = 0
        if start == 0 and lines:
            numeric = _numeric_fields(table)
            titles = next(
                (
                    n
                    for n, line in enumerate(lines[:_MOST_HEADER_LINES])
                    if not _is_a_title(line, delimiter, table, numeric)
                ),
                min(len(lines), 1),
            )
            surplus = max(len(lines) - declared, 0) if declared is not None else titles
            titles = surplus if surplus and (surplus <= titles or not numeric) else titles
        rows = lines[titles:]
        whole = split_fields(b"\n".join(rows), delimiter, _field_count(table)).is_whole[: len(rows)]
        if whole.sum() >= (0.9 if is_stated else 1) * len(rows) and (
            is_stated or _field_count(table) > 1
        ):
            before = lines[:titles] if start == 0 else LINE_END.split(data[:start])[:-1]
            return Frame(
                np.empty((0, 0), np.uint8),
                ending,
                _as_header(before),
                delimiter=delimiter,
                lines=tuple(row for row, is_whole in zip(rows, whole, strict=True) if is_whole),
                counts_header=bool(titles) and declared == len(lines),
                guessed_lines=titles,
            )
    return None


def _refuse_line_ends_in_quotes(lines: list[bytes]) -> None:
    """A codec ends a row at each line end, and would take the rest of such a field for a row."""
    unpaired = [line for line in lines if line.count(b'"') % 2]
    for line, later in pairwise(unpaired):
        if _OPENS_FIELD.search(line) and _CLOSES_FIELD.match(later):
            raise ValueError(
                f"a quoted field runs on past the end of the line {quote(line)}, "
                "and a delimited row must be one line"
            )


def _numeric_fields(table: LabelTable) -> list[int]:
    """The fields that the label says are numbers or times."""
    kinds = (
        c.block.statements.get("DATA_TYPE")
        for c in in_field_order(table.columns)
        for _ in range(c.items or 1)
    )
    return [
        n
        for n, kind in enumerate(kinds)
        if kind and re.search("REAL|INTEGER|TIME|DATE", kind.text.upper())
    ]


def _is_a_title(line: bytes, delimiter: str, table: LabelTable, numeric: list[int]) -> bool:
    fields = split_fields(line, delimiter, _field_count(table))
    if not fields.is_whole[0]:
        return True
    texts = [line[a:b] for a, b in zip(fields.starts[0], fields.stops[0], strict=True)]
    names = [plain_name(column.name) for column in in_field_order(table.columns)]
    words = [texts[n] for n in numeric if word_in(texts[n]) not in WORDS]
    is_named = [plain_name(each.decode("latin-1")) for each in texts] == names
    return is_named or (bool(words) and not any(re.match(rb"[-+]?\.?\d", each) for each in words))


def _is_header(lines: list[tuple[int, bytes]], table: LabelTable) -> bool:
    """Whether lines that the label does not count are titles, rather than rows."""
    numeric = [
        slice(column.start - 1, column.start - 1 + column.width)
        for column in table.columns
        if column.start and column.width and (kind := column.block.statements.get("DATA_TYPE"))
        if re.search("REAL|INTEGER", kind.text.upper())
    ]
    return bool(numeric) and not any(
        re.fullmatch(rb" *[-+]?[\d.]*\d[-+\d.eEdD]* *", line[span])
        for _, line in lines
        for span in numeric
    )


def _as_header(lines: list[bytes]) -> tuple[str, ...]:
    if len(lines) > _MOST_HEADER_LINES:
        return ()
    return tuple(re.sub(rb"[^\t -~]", b"?", line).decode() for line in lines)
