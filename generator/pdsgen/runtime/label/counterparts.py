"""Finds the column that a label has in the place of one that it lacks, and compares their units.

A spec that is a revision behind meets columns under names that it does not know. With the same
unit, such a column was probably renamed. With another unit, it holds something else.
"""

from collections.abc import Mapping

from ..layout import Column, is_same_unit, parse_unit, spell_udunits
from .departures import list_errata
from .flattening import LabelColumn
from .statements import read_text
from .table_keywords import spell_unit

_UNKNOWN_UNITS = ("", "UNK", "NULL")
"""These say nothing of a column's unit, whereas N/A says that it has none."""


def find_counterpart(place: range, stated_places: Mapping[str, range]) -> str | None:
    """Name the label's column that overlaps a place. Of several, it is the one to begin nearest."""
    distances = {}
    for name, stated in stated_places.items():
        if stated.start < place.stop and place.start < stated.stop:
            distances[name] = abs(stated.start - place.start)
    return min(distances, key=lambda name: distances[name], default=None)


def read_other_unit(column: Column, stated: LabelColumn) -> str | None:
    """Return the unit that the label states, unless it is the spec's or a known error."""
    stated_unit = read_text(stated.block.statements.get("UNIT"))
    if stated_unit.upper() in _UNKNOWN_UNITS:
        return None
    accepted = [spell_unit(column), *map(str, list_errata(column, "UNIT"))]
    if any(_is_respelling(stated_unit, unit) for unit in accepted):
        return None
    return stated_unit


def _is_respelling(one: str, other: str) -> bool:
    """Say whether two texts are one unit, as KM/SEC and km s-1 are, or N/A and NONE."""
    if is_same_unit(one, other) or (_is_no_unit(one) and _is_no_unit(other)):
        return True
    factors = parse_unit(one)
    other_factors = parse_unit(other)
    if factors is None or other_factors is None:
        return False
    return sorted(factors) == sorted(other_factors)


def _is_no_unit(unit: str) -> bool:
    return unit.upper() == "N/A" or spell_udunits(unit) == "1"
