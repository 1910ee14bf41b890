"""Doubts about fills: constants that fit no cell, and numbers that only the label's prose names."""

import math
import re
from collections.abc import Collection, Iterator, Mapping

from ..runtime.label import (
    LabelColumn,
    list_other_readings,
    read_as_stored,
    remove_unit,
    states_a_fill,
)
from ..runtime.layout import INTEGER, Column, TableLayout
from ..runtime.odl import Statement, as_label_text, parse_number
from .columns import FEW_DIGITS, SINGLE_PRECISION, VAST, Cells, read_stated_constants
from .stored_values import StoredValues
from .survey import SurveyedTable

_PROSE_KEYWORD_ENDINGS = ("DESCRIPTION", "DESC", "NOTE")

_NUMBER = r"(?<![\w.]) [-+]? (?:\d+\.?\d*|\.\d+) (?:e[-+]?\d+)? (?!\w|\.\d)"
_ANY_NUMBER = re.compile(_NUMBER, re.IGNORECASE | re.VERBOSE)
_RANGE = re.compile(
    rf"""
        {_NUMBER} (?:\s*(?:to|through|\.\.+)\s* | - | \s-\s) {_NUMBER}
      | between \s+ {_NUMBER} \s+ and \s+ {_NUMBER}
    """,
    re.IGNORECASE | re.VERBOSE,
)
_PLAINLY_A_FILL = re.compile(r"-?(?:9\.?9\.?9.*|99|3276[78]|65535|214748364[78]|4294967295)")


def doubt_constants(
    layout: TableLayout,
    table: SurveyedTable,
    spelled_cells: Mapping[str, Cells],
    told: Mapping[str, Collection[float]],
) -> Iterator[str]:
    """Yield the doubts about each column of numbers.

    `told` has, by column, the numbers of the prose that another doubt tells of.
    """
    stated_columns = {as_label_text(stated.name): stated for stated in table.stated.columns}
    shared_prose = f"{_gather_prose(table.stated.statements)} {table.product_description}"
    # In prose that is about no one column, 0 is too common to mean anything.
    shared_numbers = _find_named_numbers(shared_prose) - {0}
    for column in layout.columns:
        if not column.cell.kind.is_number:
            continue
        stated = stated_columns[column.name]
        values = StoredValues(column, table.frame.rows, spelled_cells)
        yield from _doubt_stated_constants(column, stated, values)
        named = shared_numbers | _find_named_numbers(_gather_prose(stated.block.statements))
        yield from _doubt_named_numbers(column, named.difference(told[column.name]), values)


def _doubt_stated_constants(
    column: Column, stated: LabelColumn, values: StoredValues
) -> Iterator[str]:
    for keyword, constant in read_stated_constants(stated):
        if constant.upper() in column.missing or _is_rounded_to_a_fill(column, constant):
            continue
        subject = f"{keyword} = {constant} of {column.name}"
        readings = list_other_readings(column, constant)
        if states_a_fill(column, constant):
            for value, manner in readings:
                if not values.may_hold(value) or not values.may_stand_apart(value):
                    continue
                if value in values.extremes and values.stands_apart(value):
                    yield (
                        f"{subject} is taken as it stands, but cells hold it {manner}, as "
                        f'{value}; add that to "fill" if it means missing'
                    )
            continue

        chosen = [reading for reading in readings if reading.value in column.fills]
        if read_as_stored(column.cell, constant) is not None:
            yield f"{subject} is one more than a column can have, and is read as a measurement"
        elif chosen:
            yield (
                f"{subject} fits no cell of {column.format}, so it is read {chosen[0].manner}: "
                f'a stored {chosen[0].value} is missing; correct "fill" if that is not meant'
            )
        else:
            yield (
                f"{subject} fits no cell of {column.format} in any evident reading, and marks "
                'nothing as missing; give the stored value as "fill" if you know it'
            )


def _is_rounded_to_a_fill(column: Column, constant: str) -> bool:
    """Say whether the cells print a constant with fewer digits, and that is a fill."""
    number = parse_number(remove_unit(constant))
    if number is None or column.is_binary or column.cell.kind == INTEGER or number in column.fills:
        return False
    return any(math.isclose(number, fill, rel_tol=FEW_DIGITS) for fill in column.fills)


def _doubt_named_numbers(column: Column, named: set[float], values: StoredValues) -> Iterator[str]:
    """Tell of a number that the prose names, if it is the column's least or greatest, and odd."""
    if not any(_may_be_doubted(column, number, values) for number in named):
        return
    # Prose that names the least and the greatest value lists codes, which may lie far apart.
    lists_codes = named.issuperset(values.extremes)
    for extreme in values.extremes:
        scaled = extreme * column.scale + column.offset
        for number in sorted(named):
            if not _is_near(number, extreme) and not _is_near(number, scaled):
                continue
            if _is_plainly_a_fill(number) or (not lists_codes and values.stands_apart(extreme)):
                yield (
                    f"the label's prose names {number:.15g}, which {column.name} holds at its "
                    f'extreme; add "fill: {column.cell.spell(extreme)}" if it means missing'
                )
                break


def _may_be_doubted(column: Column, number: float, values: StoredValues) -> bool:
    """Rule out most numbers of the prose without decoding the column."""
    if column.scale != 1 or column.offset != 0:
        return True  # the prose may name a value as it is stored, or as it is scaled
    if not values.may_hold(number):
        return False
    return _is_plainly_a_fill(number) or values.may_stand_apart(number)


def _is_near(number: float, value: float) -> bool:
    return math.isclose(number, value, rel_tol=SINGLE_PRECISION)


def _is_plainly_a_fill(number: float) -> bool:
    return abs(number) >= VAST or bool(_PLAINLY_A_FILL.fullmatch(f"{number:.15g}"))


def _gather_prose(statements: Mapping[str, Statement]) -> str:
    names = [name for name in statements if name.endswith(_PROSE_KEYWORD_ENDINGS)]
    return " ".join(statements[name].text for name in names)


def _find_named_numbers(prose: str) -> set[float]:
    """Find the numbers in some text. The ends of a range, as in "0 to 360", are measurements."""
    return {float(number) for number in _ANY_NUMBER.findall(_RANGE.sub(" ", prose))}
