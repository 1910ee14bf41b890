"""Reads what a label states of one column."""

import re
from dataclasses import replace
from typing import NamedTuple

from ...runtime.label import (
    STANDARD_FILL_KEYWORDS,
    LabelColumn,
    list_constants,
    may_be_decimal,
    read_bare_value,
)
from ...runtime.layout import INTEGER, REAL, TEXT, TIME, Column, Kind
from ...runtime.odl import as_label_text, parse_number
from .formats import try_format

_KINDS_BY_DATA_TYPE: dict[str, Kind] = {
    "INTEGER": INTEGER,
    "REAL|FLOAT": REAL,
    "TIME|DATE": TIME,
    "CHARACTER": TEXT,
}


class StatedConstant(NamedTuple):
    keyword: str
    text: str


def read_stated_text(stated: LabelColumn, keyword: str) -> str:
    """Return a keyword's value on one line, or nothing if it is absent or a word such as N/A."""
    statement = stated.block.statements.get(keyword)
    if not statement or read_bare_value(statement) is None:
        return ""
    return " ".join(statement.text.split())


def read_stated_format(stated: LabelColumn) -> str:
    return read_stated_text(stated, "FORMAT").upper().strip("()")


def read_stated_kind(stated: LabelColumn) -> Kind | None:
    """Tell the kind by DATA_TYPE, or else by a FORMAT for numbers or times."""
    data_type = read_stated_text(stated, "DATA_TYPE").upper()
    if not may_be_decimal(data_type):
        return TEXT  # under a type that is not known, digits may be of any base
    for pattern, kind in _KINDS_BY_DATA_TYPE.items():
        if re.search(pattern, data_type):
            return kind
    cell = try_format(read_stated_format(stated))
    if cell and cell.kind != TEXT:
        return cell.kind
    return None


def read_stated_constants(stated: LabelColumn) -> list[StatedConstant]:
    """Return the constants of MISSING_CONSTANT and its like."""
    constants = []
    for keyword in STANDARD_FILL_KEYWORDS:
        if read_stated_text(stated, keyword):
            texts = list_constants(stated.block.statements[keyword])
            constants += [StatedConstant(keyword, text) for text in texts]
    return constants


def add_stated_meaning(column: Column, stated: LabelColumn) -> Column:
    """Return the column with what only the label can give: its description, unit and scaling."""
    meaningful = replace(column, description=read_stated_text(stated, "DESCRIPTION"))
    unit = read_bare_value(stated.block.statements.get("UNIT"))
    if unit is not None:
        meaningful = replace(meaningful, unit=as_label_text(str(unit)))
    if column.cell.kind.is_number:
        scale = _read_stated_number(stated, "SCALING_FACTOR") or 1
        offset = _read_stated_number(stated, "OFFSET") or 0
        meaningful = replace(meaningful, scale=scale, offset=offset)
    return meaningful


def _read_stated_number(stated: LabelColumn, keyword: str) -> float | None:
    value = read_bare_value(stated.block.statements.get(keyword))
    if isinstance(value, str):
        value = parse_number(value)
    return value if isinstance(value, int | float) else None
