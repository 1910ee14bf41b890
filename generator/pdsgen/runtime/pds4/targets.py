"""Finds what a product observed, and the type that PDS4 gives to such a target."""

import re

from ..layout import Layout, Pds4, Pds4Context

TARGET_TYPES = (
    "Asteroid",
    "Astrophysical",
    "Calibration",
    "Calibration Field",
    "Calibrator",
    "Centaur",
    "Comet",
    "Dust",
    "Dwarf Planet",
    "Equipment",
    "Exoplanet System",
    "Galaxy",
    "Globular Cluster",
    "Interstellar Object",
    "Laboratory Analog",
    "Lunar Sample",
    "Magnetic Field",
    "Meteorite",
    "Meteoroid",
    "Meteoroid Stream",
    "Nebula",
    "Open Cluster",
    "Planet",
    "Planetary Nebula",
    "Planetary System",
    "Plasma Cloud",
    "Plasma Stream",
    "Ring",
    "Sample",
    "Satellite",
    "Sky",
    "Star",
    "Star Cluster",
    "Synthetic Sample",
    "Terrestrial Sample",
    "Trans-Neptunian Object",
)
"""These are all the types that the PDS4 schema allows."""

_NAMES_BY_TYPE = {
    "Planet": "MERCURY VENUS EARTH MARS JUPITER SATURN URANUS NEPTUNE",
    "Satellite": "MOON PHOBOS DEIMOS IO EUROPA GANYMEDE CALLISTO TITAN ENCELADUS TRITON CHARON",
    "Dwarf Planet": "PLUTO CERES",
    "Star": "SUN",
    "Comet": "HALLEY BORRELLY ENCKE GIACOBINI-ZINNER GRIGG-SKJELLERUP HALE-BOPP HYAKUTAKE",
    "Asteroid": "VESTA EROS IDA GASPRA MATHILDE ITOKAWA LUTETIA STEINS BENNU RYUGU",
    "Plasma Stream": "SOLAR_WIND",
}
_COMET = re.compile(r"\d+P(?:\b|_)|[CDP]/\w|COMET_")
"""Matches the start of a name such as 67P/CHURYUMOV-GERASIMENKO, C/1995 O1 or COMET WILD 2."""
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
