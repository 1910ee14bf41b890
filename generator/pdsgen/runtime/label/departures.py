"""Finds what a label states of one column that the spec says is not so."""

import math
from typing import Any

from ..layout import INTEGER, REAL, TEXT, Column, TableLayout
from ..odl import Statement
from .comparison import Departure, is_same_value
from .constants import (
    STANDARD_FILL_KEYWORDS,
    list_constants,
    list_other_readings,
    read_as_stored,
    remove_unit,
)
from .data_types import read_constant
from .encodings import LABEL_RULES
from .flattening import LabelColumn
from .samples import find_storage_departures
from .statements import read_bare_value
from .table_keywords import list_fill_keywords, spell_unit

_UNSCALED = {"SCALING_FACTOR": 1, "OFFSET": 0}
"""What a label means by leaving these keywords out."""
_MEANING_KEYWORDS = (*_UNSCALED, "UNIT", *STANDARD_FILL_KEYWORDS)
_SPELLING_KEYWORDS = ("DATA_TYPE", "FORMAT")
_SPELLED_COLUMN_KEYWORDS = (*_SPELLING_KEYWORDS, *_MEANING_KEYWORDS)

_SINGLE_PRECISION = 1e-7
"""Many tables were printed from single precision, which has seven digits."""


def find_departures(
    layout: TableLayout, column: Column, stated: LabelColumn, prefix: int, field: int | None = None
) -> dict[str, Departure]:
    """Return, by keyword, what a label states of a column that is not so.

    `prefix` is the label's ROW_PREFIX_BYTES. `field` is the place that the label gives the column
    in a delimited row, if that is to be checked.
    """
    if stated.is_sample and layout.lines_of_samples:
        departures = find_storage_departures(layout, stated)
        return departures | _compare_keywords(column, stated, _MEANING_KEYWORDS)

    rules = LABEL_RULES[layout.encoding]
    departures = rules.find_place_departures(layout, column, stated, prefix, field)
    if is_binary_in_either(column, stated):
        names: tuple[str, ...] = _MEANING_KEYWORDS
        if not _has_true_binary_type(column, stated):
            departures["DATA_TYPE"] = Departure(_read_stated_type(stated), column.format)
    else:
        names = _SPELLED_COLUMN_KEYWORDS
    return departures | _compare_keywords(column, stated, names)


def _compare_keywords(
    column: Column, stated: LabelColumn, names: tuple[str, ...]
) -> dict[str, Departure]:
    statements = stated.block.statements
    departures = {}
    for name in names:
        if name in statements:
            departure = _compare_statement(column, statements[name])
            if departure is not None:
                departures[_name_departure(name, stated)] = departure
    if column.is_scaled:
        departures |= _find_omitted_scaling(column, stated)
    return departures


def list_errata(column: Column, keyword: str) -> list[Any]:
    """List the wrong values that the spec knows labels to give one keyword of a column."""
    return [value for name, value in column.label_said + column.label_says if name == keyword]


def _name_departure(keyword: str, stated: LabelColumn) -> str:
    """Give a keyword such as MISSING its standard name, by which a spec's errata know it."""
    standard = STANDARD_FILL_KEYWORDS.get(keyword, keyword)
    return keyword if standard in stated.block.statements else standard


def is_binary_in_either(column: Column, stated: LabelColumn) -> bool:
    """Say whether the spec or the label gives the column a binary type."""
    return column.is_binary or stated.format is not None


def _has_true_binary_type(column: Column, stated: LabelColumn) -> bool:
    """Say whether the label gives a column of a binary table the type that the spec does."""
    stated_type, _, _ = (stated.format or "").partition("*")
    true_type, _, _ = column.format.partition("*")
    if column.cell.width == 1:
        true_type = true_type.replace("LSB", "MSB")  # one byte has no order
    if stated_type == true_type:
        return True
    # A real, a time or a text that is spelled out may be stated as plain characters.
    may_be_characters = not column.is_binary and column.cell.kind != INTEGER
    return may_be_characters and stated.format == f"CHARACTER*{stated.width}"


def _read_stated_type(stated: LabelColumn) -> Any:
    name = "BIT_DATA_TYPE" if stated.bits else "DATA_TYPE"
    return read_bare_value(stated.block.statements.get(name)) or "none"


def _find_omitted_scaling(column: Column, stated: LabelColumn) -> dict[str, Departure]:
    departures = {}
    for name, implied in _UNSCALED.items():
        true_value = _find_true_value(column, name)
        if true_value != implied and read_bare_value(stated.block.statements.get(name)) is None:
            departures[name] = Departure(implied, true_value)
    return departures


def _find_true_value(column: Column, name: str) -> Any:
    """Return the value of one of `_SPELLED_COLUMN_KEYWORDS`, or None if the column has none."""
    if name == "DATA_TYPE":
        return column.cell.data_type
    if name == "FORMAT":
        return column.cell.label_format
    if name == "UNIT":
        return spell_unit(column)
    if name == "SCALING_FACTOR":
        return column.scale if column.is_scaled else _UNSCALED[name]
    if name == "OFFSET":
        return column.offset if column.is_scaled else _UNSCALED[name]
    return list_fill_keywords(column).get(STANDARD_FILL_KEYWORDS[name])


def _compare_statement(column: Column, statement: Statement) -> Departure | None:
    name = statement.name
    if name in STANDARD_FILL_KEYWORDS:
        return _compare_fill(column, statement)
    if name == "FORMAT" and (column.loose or column.field):
        return None  # its cells have no one format

    # Most labels spell a value as the spec does, and that can be seen with no parsing.
    spelling = statement.raw.strip('"')
    if name == "UNIT" and spelling == (column.unit or "N/A"):
        return None
    true_value = _find_true_value(column, name)
    if name in _SPELLING_KEYWORDS and spelling == true_value:
        return None

    value = read_bare_value(statement)
    if value is None or value == true_value or is_same_value(name, value, true_value):
        return None
    return Departure(value, true_value)


def _compare_fill(column: Column, statement: Statement) -> Departure | None:
    """Accept any of the column's fills and words, under any of the keywords for a fill."""
    if column.kind == TEXT:
        return None
    if all(_is_heeded(column, constant) for constant in list_constants(statement)):
        return None
    value = read_bare_value(statement)
    true_value = _find_true_value(column, statement.name)
    if value is None or value == true_value:
        return None
    for allowed in (*column.fills, *column.missing):
        if is_same_value(statement.name, value, allowed):
            return None
    return Departure(value, true_value)


def _is_heeded(column: Column, constant: str) -> bool:
    """Say whether a constant is a fill as it stands or, if it fits no cell, in another reading."""
    if states_a_fill(column, constant):
        return True
    if read_as_stored(column.cell, constant) is not None:
        return False
    return any(reading.value in column.fills for reading in list_other_readings(column, constant))


def states_a_fill(column: Column, constant: str) -> bool:
    """Say whether a constant is one of the fills, once it is rounded as the cells round it."""
    if constant.upper() == "NAN":
        return column.cell.kind == REAL and column.is_binary
    value = read_constant(column.cell, remove_unit(constant))
    if value is None:
        value = read_as_stored(column.cell, constant)  # it may be infinite
    if value is None:
        return False
    if column.cell.kind != REAL:
        return value in column.fills
    if math.isnan(value):
        return True  # NaN reads as missing, whatever the spec's fills are.
    tolerance = 0 if column.is_binary else _SINGLE_PRECISION
    return any(math.isclose(value, fill, rel_tol=tolerance) for fill in column.fills)
