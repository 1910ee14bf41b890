"""The types that PDS4 gives to targets, and the type of each well-known body."""

import re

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


def find_target_type(name: str) -> str | None:
    spelling = re.sub(r"\s+", "_", name.strip().upper())
    if _COMET.match(spelling):
        return "Comet"
    for target_type, names in _NAMES_BY_TYPE.items():
        if spelling in names.split():
            return target_type
    return None
