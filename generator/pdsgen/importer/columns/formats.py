"""Chooses the format that reads a column's cells, once their kind is known."""

import re
from collections.abc import Collection
from dataclasses import replace

from ...runtime.base import frozen
from ...runtime.layout import INTEGER, TEXT, TIME, Cell, Exponent, Kind, parse_spelled_format
from .cells import Cells, Shapes, can_read
from .kinds import SPELLINGS, keep_kind

_QUOTED = re.compile(rb' *".*" *')
_QUOTE_BYTES = len('""')

_WIDEST_NUMBER_FORMAT = 99
_FRACTION = re.compile(rb"\.(?P<digits>\d*)")
_EXPONENT = re.compile(rb"[\d.][-+eEdD]")
_NO_DIGIT_BEFORE_POINT = re.compile(rb" *[-+]?0?\.")
_BYTES_BESIDE_DECIMALS = len("1.E+00")

_USUAL_TIME_SHAPES = (b"1111-11-11T11:11:11.111", b"1111-11-11T11:11:11", b"1111-11-11")


def choose_cell(kind: Kind, cells: Cells, shapes: Shapes, stated_format: str) -> Cell:
    """Choose how cells are read. `shapes` are those of the cells that hold values."""
    if kind.is_number:
        return _choose_number_cell(kind, cells.width, keep_kind(shapes, kind), stated_format)
    if kind == TIME:
        time_format = _infer_time_format(shapes or _guess_time_shapes(cells.width))
        if cell := try_format(time_format, cells.width):
            return replace(cell, loose=True)
    return choose_text_cell(cells, stated_format)


def try_format(format: str, width: int | None = None) -> Cell | None:
    """Return a format's cell, or None if it is no format or does not fit the width."""
    try:
        return parse_spelled_format(format, width)
    except ValueError:
        return None


def choose_text_cell(cells: Cells, stated_format: str) -> Cell:
    quoted = cells.width > _QUOTE_BYTES and _are_all_quoted(cells)
    room = cells.width - _QUOTE_BYTES if quoted else cells.width
    stated = try_format(stated_format)
    if stated and stated.kind == TEXT and stated.width <= room:
        return parse_spelled_format(stated_format, cells.width, quoted=quoted)
    return parse_spelled_format(f"A{room}", cells.width, quoted=quoted)


def _are_all_quoted(cells: Cells) -> bool:
    # Text can have as many shapes as cells, and the first cell usually settles it.
    if not len(cells) or not _QUOTED.fullmatch(cells.text_at(0)):
        return False
    return all(_QUOTED.fullmatch(shape) for shape in cells.shapes)


def _choose_number_cell(kind: Kind, width: int, shapes: Shapes, stated_format: str) -> Cell:
    """Keep the label's format if it is of the right kind. It is loose unless all values obey it."""
    # A format that is too wide gets the column's width: F10.3 in 8 bytes is tried as F8.3.
    resized_format = re.sub(r"\d+", str(width), stated_format, count=1)
    cell = try_format(stated_format, width) or try_format(resized_format, width)
    if not cell or cell.kind != kind:
        return _infer_number_cell(kind, width, shapes)
    if cell.letter in ("E", "D"):
        cell = replace(cell, exponent=_infer_exponent_style(shapes))
    reads_all = all(can_read(cell, shape) for shape in shapes)
    return replace(cell, loose=not reads_all)


def _infer_number_cell(kind: Kind, width: int, shapes: Collection[bytes]) -> Cell:
    """Make up a format that reads any spelling, and writes as many decimals as any cell has."""
    size = min(width, _WIDEST_NUMBER_FORMAT)
    if kind == INTEGER:
        return parse_spelled_format(f"I{size}", width, loose=True)

    most_decimals = max(map(_count_decimals, shapes), default=0)
    room_for_decimals = size - _BYTES_BESIDE_DECIMALS
    if room_for_decimals > 0 and any(_EXPONENT.search(shape) for shape in shapes):
        decimals = max(min(most_decimals, room_for_decimals), 1)
        exponent = _infer_exponent_style(shapes)
        return parse_spelled_format(f"E{size}.{decimals}", width, loose=True, exponent=exponent)
    decimals = min(most_decimals, size - len("."))
    return parse_spelled_format(f"F{size}.{decimals}", width, loose=True)


def _count_decimals(shape: bytes) -> int:
    fraction = _FRACTION.search(shape)
    return len(fraction["digits"]) if fraction else 0


def _infer_exponent_style(shapes: Collection[bytes]) -> Exponent:
    if shapes and all(_NO_DIGIT_BEFORE_POINT.match(shape) for shape in shapes):
        return "fortran"
    if any(b"E" in shape or b"D" in shape for shape in shapes):
        return "c-upper"
    return "c"


@frozen
class _TimeParts:
    """Which parts a time is written with."""

    has_day_of_year: bool
    has_clock: bool
    has_seconds: bool
    decimals: int
    has_zone: bool

    @property
    def precision(self) -> tuple[int, bool, bool]:
        """A key by which the more precise time is the greater."""
        return self.decimals, self.has_seconds, self.has_clock

    @property
    def format(self) -> str:
        format = "YYYY-DDD" if self.has_day_of_year else "YYYY-MM-DD"
        if self.has_clock:
            format += "THH:MM"
        if self.has_seconds:
            format += ":SS"
        if self.decimals:
            format += "." + "s" * self.decimals
        if self.has_zone:
            format += "Z"
        return format


def _infer_time_format(shapes: Collection[bytes]) -> str:
    """Return the format of the most precise time, or nothing if there is no time."""
    matches = [SPELLINGS[TIME].fullmatch(shape) for shape in shapes]
    times = [_read_time_parts(match) for match in matches if match]
    if not times:
        return ""
    return max(times, key=lambda parts: parts.precision).format


def _read_time_parts(time: re.Match[bytes]) -> _TimeParts:
    _year, _month, _day, day_of_year, hour, _minute, second, fraction = time.groups(b"")
    return _TimeParts(
        has_day_of_year=bool(day_of_year),
        has_clock=bool(hour),
        has_seconds=bool(second),
        decimals=len(fraction),
        has_zone=time.group().rstrip().endswith(b"Z"),
    )


def _guess_time_shapes(width: int) -> list[bytes]:
    """Where no row shows a time, take the usual shapes that fit."""
    return [shape for shape in _USUAL_TIME_SHAPES if len(shape) <= width]
