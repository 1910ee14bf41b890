"""Reads and spells pointers, which say in which file an object is, and where in it."""

import re
from collections.abc import Sequence
from typing import Any

from ..base import Window, frozen
from ..odl import Block, Quantity, Statement
from .statements import find_nearest, read_count

_CHUNK_BYTES = 65536
"""How much of a file is searched for line ends at a time."""
_SEPARATORS = frozenset("/\\:")
"""What parts a folder or a drive from a file's name, on any system."""


@frozen
class Pointer:
    file: str | None
    """None stands for the label's own file."""
    position: int = 1
    """The record or the byte at which the object begins, counted from 1."""
    in_bytes: bool = False


def read_pointer(statement: Statement) -> Pointer | None:
    """Read a pointer, or return None if it is malformed.

    Its forms are `"A.TAB"`, `("A.TAB")`, `("A.TAB", 12)` and `12`. A position may have a unit.
    """
    value = statement.value
    if isinstance(value, str):
        return Pointer(value) if value else None
    if type(value) is not tuple:  # a Quantity is a kind of tuple, but it is only a position
        return _read_position(None, value)
    match value:
        case (str(file),):
            return Pointer(file)
        case (str(file), position):
            return _read_position(file, position)
    return None


def _read_position(file: str | None, position: Any) -> Pointer | None:
    unit = "RECORD"
    if isinstance(position, Quantity):
        unit = position.unit.upper().rstrip("S")  # <BYTES> and <BYTE> mean the same
        position = position.value
    if isinstance(position, int) and position >= 1 and unit in ("BYTE", "RECORD"):
        return Pointer(file, position, in_bytes=unit == "BYTE")
    return None


def spell_pointer(
    file: str | None, offset: int, record_bytes: int | None, *, always_in_bytes: bool = False
) -> str:
    """Point to an offset: by record if one begins there, or else by byte.

    `record_bytes` is the length of every record, if they have one.
    """
    if record_bytes and offset % record_bytes == 0 and not always_in_bytes:
        position = str(offset // record_bytes + 1)
    else:
        position = f"{offset + 1} <BYTES>"
    if file is None:
        return position
    if offset == 0 and not always_in_bytes:
        return f'"{file}"'
    return f'("{file}", {position})'


def is_plain_name(name: str) -> bool:
    """Say whether a file's name stays within its folder, on every system."""
    return bool(name.strip(". ")) and name.isprintable() and _SEPARATORS.isdisjoint(name)


def read_record_bytes(scopes: Sequence[Block]) -> int | None:
    """Return the length of every record, or None where records are lines of any length."""
    record_type = find_nearest(scopes, "RECORD_TYPE")
    if record_type and record_type.text.upper() != "FIXED_LENGTH":
        return None
    return read_count(find_nearest(scopes, "RECORD_BYTES")) or None


def find_offset(pointer: Pointer, record_bytes: int | None, window: Window, size: int) -> int:
    """Return the offset that a pointer states, which may lie past the end of the file.

    `record_bytes` is the length of every record. Without one, records are lines.
    """
    if pointer.in_bytes:
        return pointer.position - 1
    records_before = pointer.position - 1
    if record_bytes:
        return records_before * record_bytes
    return skip_lines(window, position=0, lines=records_before, size=size)


def skip_lines(window: Window, position: int, lines: int, size: int) -> int:
    """Return the offset so many lines after `position`, or one past `size` if there are fewer."""
    if lines == 0:
        return position
    line_end = _choose_line_end(window)
    while lines:
        chunk = bytes(window(position, _CHUNK_BYTES))
        if not chunk:
            return size + 1
        *skipped, rest = chunk.split(line_end, min(lines, _CHUNK_BYTES))
        lines -= len(skipped)
        if lines == 0:
            return position + len(chunk) - len(rest)
        position += len(chunk)
    return position


def _choose_line_end(window: Window) -> bytes:
    """Give the last byte of a file's line ends: LF, unless its first lines end in CR alone."""
    head = bytes(window(0, _CHUNK_BYTES + len(b"\r\n")))  # a CR in the chunk may lead up to a LF
    has_lone_returns = b"\n" not in head and b"\r" in head[:_CHUNK_BYTES]
    return b"\r" if has_lone_returns else b"\n"


def find_converted_offset(stated: int, growth: int, window: Window) -> int | None:
    """Find the line that began at `stated` before each line end grew by `growth` bytes.

    If CRLF became LF, the growth is -1, and a line that began at 160 after two others is at 158.
    Return None if no line began there.
    """
    position = 0
    total_growth = 0
    last_byte = _choose_line_end(window)
    while position - total_growth < stated:
        chunk = bytes(window(position, _CHUNK_BYTES))
        if not chunk:
            break
        for line_end in re.finditer(last_byte, chunk):
            total_growth += growth
            line_start = position + line_end.end()
            original_start = line_start - total_growth
            if original_start == stated:
                return line_start
            if original_start > stated:
                return None
        position += len(chunk)
    return None
