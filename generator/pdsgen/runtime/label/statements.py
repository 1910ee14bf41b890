"""Finds single statements, reads their values leniently, and makes findings about them."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from ..base import Finding, make_finding
from ..odl import Block, Quantity, Statement

NO_VALUE = ("N/A", "UNK", "NULL")
"""The words that PDS3 allows in place of any value."""

COUNT_DIGITS = 18
"""Any number of so many digits fits in 64 bits."""
_COUNT = re.compile(f"[0-9]{{1,{COUNT_DIGITS}}}")  # from one digit up to that many


def find_nearest(scopes: Sequence[Block], name: str) -> Statement | None:
    """Find a keyword in the first of these blocks that has it."""
    for scope in scopes:
        if name in scope.statements:
            return scope.statements[name]
    return None


def read_count(statement: Statement | None) -> int | None:
    """Return the value, if it is a count. A unit or quotation marks do no harm."""
    if statement is None:
        return None
    raw = statement.raw
    if raw.isdigit() and raw.isascii() and len(raw) <= COUNT_DIGITS:
        return int(raw)  # nearly all counts are plain digits, which need no parsing
    value = _remove_unit(statement.value)
    if isinstance(value, str) and _COUNT.fullmatch(value):
        return int(value)
    if isinstance(value, int) and value >= 0:
        return value
    return None


def read_bare_value(statement: Statement | None) -> Any:
    """Return the value without its unit, or None where the statement gives none."""
    if statement is None:
        return None
    value = _remove_unit(statement.value)
    if isinstance(value, str) and value.upper() in (*NO_VALUE, ""):
        return None
    return value


def _remove_unit(value: Any) -> Any:
    return value.value if isinstance(value, Quantity) else value


def read_text(statement: Statement | None) -> str:
    """Return the value as text on one line. It is empty if there is no statement."""
    if statement is None:
        return ""
    if statement.raw.isidentifier():
        return statement.raw
    return " ".join(statement.text.split())


def read_row_bytes(statements: Mapping[str, Statement]) -> int | None:
    """Return the length of a whole row, with its prefix and suffix, as a table's object states."""
    size = read_count(statements.get("ROW_BYTES"))
    if size is None:
        return None
    prefix = read_count(statements.get("ROW_PREFIX_BYTES")) or 0
    suffix = read_count(statements.get("ROW_SUFFIX_BYTES")) or 0
    return prefix + size + suffix


def make_finding_at(statement: Statement, code: str, detail: str = "", **fields: Any) -> Finding:
    """Make a finding at a statement's line. By default it names the statement's keyword."""
    fields.setdefault("column", statement.name)
    return make_finding(code, statement.file, detail, line=statement.line, **fields)
