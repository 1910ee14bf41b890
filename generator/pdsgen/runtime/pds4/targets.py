"""Finds what a product observed, and the type that PDS4 gives to such a target."""

import re

from ..layout import Layout, Pds4, Pds4Context

_NAMES_BY_TYPE = {
    "Planet": "MERCURY VENUS EARTH MARS JUPITER SATURN URANUS NEPTUNE",
    "Satellite": "MOON PHOBOS DEIMOS IO EUROPA GANYMEDE CALLISTO TITAN ENCELADUS TRITON CHARON",
    "Dwarf Planet": "PLUTO CERES",
    "Sun": "SUN",
    "Plasma Stream": "SOLAR_WIND",
}
_COMET = re.compile(r"\d+P\b|C/\d")
"""Matches the start of a name such as 67P/CHURYUMOV-GERASIMENKO or C/1995 O1."""
_NO_TARGET_WORDS = ("N/A", "UNK", "NULL", "")


def find_target_type(name: str) -> str | None:
    spelling = re.sub(r"\s+", "_", name.strip().upper())
    if _COMET.match(spelling):
        return "Comet"
    for target_type, names in _NAMES_BY_TYPE.items():
        if spelling in names.split():
            return target_type
    return None


def choose_target(layout: Layout, pds4: Pds4, stated_name: object) -> Pds4Context:
    """Return the spec's target, unless products may differ in theirs and this one does."""
    assert pds4.target
    keyword = layout.keyword("TARGET_NAME")
    may_differ = keyword is not None and keyword.is_free
    if not may_differ or not isinstance(stated_name, str):
        return pds4.target
    if stated_name.upper() in (pds4.target.name.upper(), *_NO_TARGET_WORDS):
        return pds4.target

    target_type = find_target_type(stated_name)
    if target_type is None:
        raise ValueError(
            f'the label has TARGET_NAME = "{stated_name}", whose PDS4 type is not known; the '
            f'"target" under "pds4" in the spec is {pds4.target.name}'
        )
    return Pds4Context(stated_name, target_type)
