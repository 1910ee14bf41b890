"""What a column's cells hold, and the format that reads them."""

import re
from collections import Counter
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace

from ..runtime.base import PDS_TIME
from ..runtime.label import NO_VALUE
from ..runtime.layout import Cell, Exponent, parse_spelled_format
from ..runtime.rows import read_word
from .cells import Cells, Shapes, can_read

WORDS = (*NO_VALUE, "NAN", "", "#N/A", "#NAME?", "#VALUE!", "#DIV/0!", "#NUM!", "#REF!")
"""What means missing in any table. Spreadsheets leave the last few."""

_DECLARED: dict[str, str] = {
    "INTEGER": "integer",
    "REAL|FLOAT": "real",
    "TIME|DATE": "time",
    "CHARACTER": "text",
}
_PATTERNS: dict[str, re.Pattern[bytes]] = {
    "integer": re.compile(rb" *[-+]?\d+ *"),
    "real": re.compile(rb" *[-+]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+|[-+]\d{3})? *"),
    "time": re.compile(rb" *%s *" % PDS_TIME.pattern.encode()),
}
_QUOTED = re.compile(rb' *".*" *')
_WIDEST = 99  # of a numeric format


def values_among(shapes: Shapes) -> Shapes:
    """Leave out the words for a missing value, and the stars of a number that did not fit."""
    return Counter(
        {
            shape: count
            for shape, count in shapes.items()
            if read_word(shape) not in WORDS and shape.strip(b" *")
        }
    )


def count_of(kind: str, shapes: Shapes) -> int:
    return sum(count for shape, count in shapes.items() if _PATTERNS[kind].fullmatch(shape))


def declared_kind(data_type: str, format: str) -> str | None:
    kind = next((kind for words, kind in _DECLARED.items() if re.search(words, data_type)), None)
    if kind is None and (cell := _cell(format)):
        return None if cell.kind == "text" else cell.kind
    return kind


def kind_of(shapes: Shapes, declared: str | None, format: str) -> str:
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


def cell_for(kind: str, cells: Cells, shapes: Shapes, format: str) -> Cell:
    """The label's format if every value is written in it, and else one that reads any spelling."""
    width = cells.width
    if kind == "time" and (clock := _cell(_time_format(shapes), width)):
        return replace(clock, loose=True)
    if kind in ("text", "time"):
        return _text_cell(cells, format)
    shapes = Counter({each: n for each, n in shapes.items() if _PATTERNS[kind].fullmatch(each)})
    stated = _cell(format, width) or _cell(re.sub(r"\d+", str(width), format, count=1), width)
    if stated and stated.kind == kind:
        if stated.letter in "ED":
            stated = replace(stated, exponent=_exponent_style(shapes))
        reads_all = all(can_read(stated, shape) for shape in shapes)
        return replace(stated, loose=not reads_all)
    return _inferred(kind, width, shapes)


def _cell(format: str, width: int | None = None) -> Cell | None:
    with suppress(ValueError):
        return parse_spelled_format(format, width)
    return None


def _text_cell(cells: Cells, format: str) -> Cell:
    width = cells.width
    quoted = width > 2 and _are_all_quoted(cells)
    room, stated = width - 2 * quoted, _cell(format)
    fits = stated and stated.kind == "text" and stated.width <= room
    return parse_spelled_format(format if fits else f"A{room}", width, quoted=quoted)


def _are_all_quoted(cells: Cells) -> bool:
    # Text can have as many shapes as cells, and the first cell usually settles it.
    if not len(cells) or not _QUOTED.fullmatch(cells.text_at(0)):
        return False
    return all(map(_QUOTED.fullmatch, cells.shapes))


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


def _inferred(kind: str, width: int, shapes: Collection[bytes]) -> Cell:
    size = min(width, _WIDEST)
    if kind == "integer":
        return parse_spelled_format(f"I{size}", width, loose=True)
    fractions = (match[1] for each in shapes if (match := re.search(rb"\.(\d*)", each)))
    decimals = max(map(len, fractions), default=0)
    if size >= 7 and any(re.search(rb"[\d.][-+eEdD]", each) for each in shapes):
        format = f"E{size}.{max(min(decimals, size - 6), 1)}"
        return parse_spelled_format(format, width, loose=True, exponent=_exponent_style(shapes))
    return parse_spelled_format(f"F{size}.{min(decimals, size - 1)}", width, loose=True)
