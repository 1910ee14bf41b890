"""What a column's cells hold, and the format that reads them."""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ..runtime.base import PDS_TIME, Bytes
from ..runtime.label import NO_VALUE
from ..runtime.layout import Cell, Exponent, Kind
from ..runtime.rows import decode_cells, word_in

WORDS = (*NO_VALUE, "NAN", "", "#N/A", "#NAME?", "#VALUE!", "#DIV/0!", "#NUM!", "#REF!")
"""What means missing in any table. Spreadsheets leave the last few."""

_DECLARED: dict[str, Kind] = {
    "INTEGER": "integer",
    "REAL|FLOAT": "real",
    "TIME|DATE": "time",
    "CHARACTER": "text",
}
_PATTERNS: dict[Kind, re.Pattern[bytes]] = {
    "integer": re.compile(rb" *[-+]?\d+ *"),
    "real": re.compile(rb" *[-+]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+|[-+]\d{3})? *"),
    "time": re.compile(rb" *%s *" % PDS_TIME.pattern.encode()),
}
_QUOTED = re.compile(rb' *".*" *')
_WIDEST = 99  # of a numeric format

Shapes = Counter[bytes]


def shapes_of(cells: Bytes) -> Shapes:
    """The spellings in a column and their counts, with 1 for every digit but 0 in first place."""
    digits = (cells >= ord("0")) & (cells <= ord("9"))
    leading = (cells == ord("0")) & (np.cumsum(digits, axis=1, dtype=np.int32) == 1)
    alike = np.ascontiguousarray(np.where(digits & ~leading, np.uint8(ord("1")), cells))
    return Counter(alike.view(f"V{cells.shape[1]}")[:, 0].tolist())


def values_among(shapes: Shapes) -> Shapes:
    """Leave out the words for a missing value, and the stars of a number that did not fit."""
    return Counter(
        {
            shape: count
            for shape, count in shapes.items()
            if word_in(shape) not in WORDS and shape.strip(b" *")
        }
    )


def count_of(kind: Kind, shapes: Shapes) -> int:
    return sum(count for shape, count in shapes.items() if _PATTERNS[kind].fullmatch(shape))


def declared_kind(data_type: str, format: str) -> Kind | None:
    kind = next((kind for words, kind in _DECLARED.items() if re.search(words, data_type)), None)
    if kind is None and (cell := _cell(format)):
        return None if cell.kind == "text" else cell.kind
    return kind


def kind_of(shapes: Shapes, declared: Kind | None, format: str) -> Kind:
    """The label is believed unless the cells contradict it. A few bad cells are damage."""
    if declared == "text" or not shapes:
        return declared or "text"
    counts = {kind: count_of(kind, shapes) for kind in _PATTERNS}
    if counts["integer"] == counts["real"]:
        integers = (each for each in shapes if _PATTERNS["integer"].fullmatch(each))
        if declared != "real" and any(len(each.strip(b" +-")) > 19 for each in integers):
            return "text"  # neither 64 bits nor a double would keep every digit
        del counts["real" if declared != "real" or format.startswith("I") else "integer"]
    kind = max(counts, key=counts.__getitem__)
    return kind if 2 * counts[kind] > shapes.total() else "text"


def unread(cell: Cell, cells: Bytes) -> set[bytes]:
    """The distinct cells that a format does not read."""
    _, todo = decode_cells(cell, cells)
    refused = set()
    for text in {row.tobytes() for row in cells[todo]}:
        try:
            cell.decode(text)
        except ValueError:
            refused.add(text)
    return refused


def cell_for(kind: Kind, cells: Bytes, shapes: Shapes, format: str) -> Cell:
    """The label's format if every value is written in it, and else one that reads any spelling."""
    width = cells.shape[1]
    if kind == "time" and (clock := _cell(_time_format(shapes), width)):
        return replace(clock, loose=True)
    if kind in ("text", "time"):
        return _text_cell(cells, format)
    shapes = Counter({each: n for each, n in shapes.items() if _PATTERNS[kind].fullmatch(each)})
    stated = _cell(format, width) or _cell(re.sub(r"\d+", str(width), format, count=1), width)
    if stated and stated.kind == kind:
        if stated.letter in "ED":
            stated = replace(stated, exponent=_exponent_style(shapes))
        return replace(stated, loose=not _reads_all(stated, shapes))
    return _inferred(kind, width, shapes)


def _cell(format: str, width: int | None = None) -> Cell | None:
    with suppress(ValueError):
        return Cell.of(format, width)
    return None


def _reads_all(cell: Cell, shapes: Iterable[bytes]) -> bool:
    try:
        for shape in shapes:
            cell.decode(shape)
    except ValueError:
        return False
    return True


def _text_cell(cells: Bytes, format: str) -> Cell:
    width, shapes = cells.shape[1], shapes_of(cells)
    quoted = width > 2 and bool(shapes) and all(map(_QUOTED.fullmatch, shapes))
    room, stated = width - 2 * quoted, _cell(format)
    fits = stated and stated.kind == "text" and stated.width <= room
    return Cell.of(format if fits else f"A{room}", width, quoted=quoted)


def _time_format(shapes: Collection[bytes]) -> str:
    """The format of the most precise time."""
    matches = [match for each in shapes if (match := _PATTERNS["time"].fullmatch(each))]
    if not matches:
        return ""
    finest = max(matches, key=lambda each: (len(each[8] or b""), bool(each[7]), bool(each[5])))
    parts = {
        "YYYY-DDD" if finest[4] else "YYYY-MM-DD": True,
        "THH:MM": finest[5],
        ":SS": finest[7],
        "." + "s" * len(finest[8] or b""): finest[8],
        "Z": finest[0].rstrip().endswith(b"Z"),
    }
    return "".join(text for text, present in parts.items() if present)


def _exponent_style(shapes: Collection[bytes]) -> Exponent:
    if shapes and all(re.match(rb" *[-+]?0?\.", each) for each in shapes):
        return "fortran"
    return "c-upper" if any(b"E" in each or b"D" in each for each in shapes) else "c"


def _inferred(kind: Kind, width: int, shapes: Collection[bytes]) -> Cell:
    size = min(width, _WIDEST)
    if kind == "integer":
        return Cell.of(f"I{size}", width, loose=True)
    fractions = (match[1] for each in shapes if (match := re.search(rb"\.(\d*)", each)))
    decimals = max(map(len, fractions), default=0)
    if size >= 7 and any(re.search(rb"[\d.][-+eEdD]", each) for each in shapes):
        format = f"E{size}.{max(min(decimals, size - 6), 1)}"
        return Cell.of(format, width, loose=True, exponent=_exponent_style(shapes))
    return Cell.of(f"F{size}.{min(decimals, size - 1)}", width, loose=True)
