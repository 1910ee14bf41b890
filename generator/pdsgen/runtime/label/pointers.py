"""Pointers: which file an object is in, and where in it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ..base import Window
from ..odl import Block, Quantity, Statement

_STEP = 65536
_SEPARATORS = frozenset("/\\:")
"""What parts a folder or a drive from a file's name, on any system."""


@dataclass(frozen=True)
class Pointer:
    file: str | None
    """None for the label's own file."""
    position: int = 1
    in_bytes: bool = False


def read_pointer(statement: Statement) -> Pointer | None:
    """Read a pointer in any of its forms, or return None if it is malformed."""
    value, file = statement.value, None
    if isinstance(value, str):
        return Pointer(value) if value else None
    if type(value) is tuple and len(value) in (1, 2) and isinstance(value[0], str):
        file, value = value[0], (*value, 1)[1]
    unit = "RECORDS"
    if isinstance(value, Quantity):
        value, unit = value.value, value.unit.upper()
    if isinstance(value, int) and value >= 1 and unit.rstrip("S") in ("BYTE", "RECORD"):
        return Pointer(file, value, unit.startswith("BYTE"))
    return None


def is_plain_name(name: str) -> bool:
    """Whether a name stays within its folder, on every system."""
    return bool(name.strip(". ")) and name.isprintable() and _SEPARATORS.isdisjoint(name)


def find_nearest(scopes: Sequence[Block], name: str) -> Statement | None:
    for scope in scopes:
        if name in scope.statements:
            return scope.statements[name]
    return None


def read_count(statement: Statement | None) -> int | None:
    """The value, if it is a count; a unit or quotes around it do no harm."""
    if statement is None:
        return None
    if (raw := statement.raw).isdigit() and raw.isascii() and len(raw) < 19:
        return int(raw)
    value = statement.value
    value = value.value if isinstance(value, Quantity) else value
    if isinstance(value, str) and re.fullmatch(r"[0-9]{1,18}", value):
        value = int(value)
    return value if isinstance(value, int) and value >= 0 else None


def read_record_bytes(scopes: Sequence[Block]) -> int | None:
    """The length of every record, or None where records are lines of any length."""
    kind = find_nearest(scopes, "RECORD_TYPE")
    if kind and kind.text.upper() != "FIXED_LENGTH":
        return None
    return read_count(find_nearest(scopes, "RECORD_BYTES")) or None


def find_offset(pointer: Pointer, record: int | None, window: Window, size: int) -> int:
    """The offset that a pointer states, which may lie past the end of the file."""
    if pointer.in_bytes or record:
        return (pointer.position - 1) * (1 if pointer.in_bytes else record or 1)
    return skip_lines(window, 0, pointer.position - 1, size)


def skip_lines(window: Window, position: int, lines: int, size: int) -> int:
    while lines and (data := bytes(window(position, _STEP))):
        rest = data.split(b"\n", min(lines, _STEP))
        lines -= len(rest) - 1
        position += len(data) - (0 if lines else len(rest[-1]))
    return size + 1 if lines else position


def find_converted_offset(stated: int, growth: int, window: Window) -> int | None:
    """Where a line that began at `stated` begins, now that each line end has grown or shrunk."""
    position = lines = 0
    while position - lines * growth < stated and (data := bytes(window(position, _STEP))):
        for match in re.finditer(b"\n", data):
            lines += 1
            if (before := position + match.end() - lines * growth) >= stated:
                return position + match.end() if before == stated else None
        position += len(data)
    return None


def spell_pointer(file: str | None, offset: int, record: int | None) -> str:
    whole = record and offset % record == 0
    position = str(offset // record + 1) if record and whole else f"{offset + 1} <BYTES>"
    if file is None:
        return position
    return f'("{file}", {position})' if offset else f'"{file}"'
