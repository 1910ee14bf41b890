"""Finding a table's rows in its bytes, whatever length the label gives them."""

import codecs
import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

from ..runtime.base import FILLER, Bytes, foreign_kind, limits
from ..runtime.label import LabelTable, count_in, row_bytes_in

_ENDING = re.compile(rb"\r{0,2}\n|\r")
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_MOST_HEADER_LINES = 40


@dataclass(frozen=True)
class Frame:
    rows: Bytes
    """Without their line ends."""
    ending: str
    header: tuple[str, ...] = ()
    """The lines of text that the file has before the rows."""


def frame_rows(data: bytes, start: int, table: LabelTable) -> Frame:
    """`data` ends where the table must. Raises ValueError if its rows are not of one width."""
    declared, stated = count_in(table.statements.get("ROWS")), row_bytes_in(table.statements)
    if (stated or 0) > limits.ROW_BYTES:
        raise ValueError(f"ROW_BYTES is past the limit of {limits.ROW_BYTES}")
    if declared == 0:
        return Frame(np.empty((0, max((stated or 0) - 2, 1)), np.uint8), "\r\n")
    body = data[start:].removeprefix(codecs.BOM_UTF8).rstrip(b"\0\x1a")
    if not body.strip(FILLER):
        raise ValueError("there are no rows where the label points; is the file cut short?")
    if kind := foreign_kind(body):
        raise ValueError(f"the file is {kind}")
    if control := _CONTROL.search(body):
        raise ValueError(f"it is a binary table: byte {start + control.start() + 1} is no text")

    ending = _ENDING.search(body)
    unbroken = stated and (not ending or ending.start() >= stated * max(declared or 2, 2))
    if stated and unbroken and len(body) >= stated:
        count = min(len(body) // stated, declared or len(body))
        return Frame(np.frombuffer(body, np.uint8, count * stated).reshape(count, stated), "")

    *lines, rest = _ENDING.split(body)
    if not lines or len(rest) >= len(lines[-1]):  # a shorter one is padding, or was cut
        lines.append(rest)
    numbered = [(number, line) for number, line in enumerate(lines, 1) if line.strip(FILLER)]
    surplus = len(numbered) - declared if declared and start == 0 else 0
    skipped = surplus if surplus > 0 and _is_header(numbered[:surplus], table) else 0
    width = Counter(len(line) for _, line in numbered[skipped:]).most_common(1)[0][0]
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
    before = lines[:first] if skipped else _ENDING.split(data[:start])[:-1]
    is_lf = ending is not None and ending[0] == b"\n"
    return Frame(rows.reshape(-1, width), "\n" if is_lf else "\r\n", _as_header(before))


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
