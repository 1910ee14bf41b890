"""Reads units as labels spell them, and spells them as CF and PDS4 do.

Where the meaning of a unit is not sure, nothing here guesses it.
"""

import re
from typing import NamedTuple

# Each unit has its standard spelling here, and then its other spellings.
# PDS3 units ignore case, so S is a second and not a siemens. Words that could be either of two
# units in capitals, such as MW and MV, are left out.
_SPELLINGS = {
    "s": "sec secs second seconds",
    "ms": "msec millisecond milliseconds",
    "us": "usec microsecond microseconds",
    "ns": "nsec nanosecond nanoseconds",
    "minute": "min minutes",
    "hour": "h hr hours",
    "day": "d days",
    "year": "yr years",
    "km": "kilometer kilometers kilometre kilometres",
    "m": "meter meters metre metres",
    "cm": "centimeter centimeters",
    "mm": "millimeter millimeters",
    "um": "micron microns micrometer micrometers",
    "nm": "nanometer nanometers",
    "au": "",
    "degree": "deg degrees",
    "radian": "rad radians",
    "mrad": "milliradian milliradians",
    "arcsecond": "arcsec arcseconds",
    "sr": "ster steradian steradians",
    "kg": "kilogram kilograms",
    "gram": "grams",
    "K": "kelvin kelvins",
    "degC": "celsius",
    "Hz": "hertz",
    "kHz": "kilohertz",
    "MHz": "megahertz",
    "GHz": "gigahertz",
    "V": "volt volts",
    "A": "amp amps ampere amperes",
    "W": "watt watts",
    "J": "joule joules",
    "N": "newton newtons",
    "Pa": "pascal pascals",
    "bar": "bars",
    "mbar": "millibar millibars",
    "tesla": "",
    "nT": "nanotesla nanoteslas",
    "eV": "electronvolt electronvolts",
    "keV": "",
    "MeV": "",
    "percent": "%",
    "count": "counts",
    "byte": "bytes",
}


def _index_spellings() -> dict[str, str]:
    units = {}
    for unit, other_spellings in _SPELLINGS.items():
        for spelling in (unit.lower(), *other_spellings.split()):
            units[spelling] = unit
    return units


_UNIT_BY_LOWER_CASE = _index_spellings()

_PDS4_SPELLINGS = {
    "degree": "deg",
    "radian": "rad",
    "arcsecond": "arcsec",
    "au": "AU",
    "um": "micrometer",
    "us": "microseconds",
    "minute": "min",
    "hour": "hr",
    "year": "yr",
    "gram": "g",
    "tesla": "T",
}
_NO_UNIT = ("1", "none", "unitless", "dimensionless")

_SI_SYMBOL = re.compile(r"[pnumchkMG]?(?:m|s|g|V|A|W|J|N|T|K|Hz|Pa|eV|rad|bar)")
_LONGEST_SYMBOL = len("kHz")
_CAPITALIZED_WORDS = ("Sec", "Deg", "Km")
"""These are as short as symbols and have both cases, but their case means nothing."""

_PER = re.compile(r"\s+per\s+", re.IGNORECASE)
_TEMPERATURE = re.compile(
    r"""
    \b deg (?:rees?)? [ _]?
    (?: (?P<celsius> C (?:elsius)? ) | K (?:elvin)? ) \b
    """,
    re.IGNORECASE | re.VERBOSE,
)
_FACTOR = re.compile(
    r"""
    \s* (?P<operator> [*/.]? )
    \s* (?P<word> [A-Za-z_%]+ | 1 )
    \s* (?: \*\* | \^ )?              # A square is written m**2, m^2 or m2,
    \s* (?: (?P<power> [-+]?\d+ )     # and its power may be in brackets.
          | \( (?P<bracketed_power> [-+]?\d+ ) \)
        )?
    """,
    re.VERBOSE,
)


class UnitPower(NamedTuple):
    """One factor of a compound unit, such as s to the power of -2."""

    unit: str
    power: int


def is_same_unit(one: str | None, other: str | None) -> bool:
    """Say whether two spellings name one unit. Having no unit is the same as N/A."""
    if one and other and _differ_as_milli_and_mega(one.strip(), other.strip()):
        return False
    return _normalize(one) == _normalize(other)


def _differ_as_milli_and_mega(one: str, other: str) -> bool:
    """Say whether the case of the first letter tells two units apart, as in mW and MW."""
    if {one[:1], other[:1]} != {"m", "M"}:
        return False
    return _is_symbol_with_capitals(one) or _is_symbol_with_capitals(other)


def _is_symbol_with_capitals(unit: str) -> bool:
    """Say whether it is an SI symbol whose capitals matter, such as MW.

    Those of MHz do not, because `_SPELLINGS` lists it, and so it is known in any letter case.
    """
    if unit.islower() or unit.lower() in _UNIT_BY_LOWER_CASE:
        return False
    return bool(_SI_SYMBOL.fullmatch(unit))


def _normalize(unit: str | None) -> str:
    if not unit:
        return "n/a"
    without_blanks = "".join(unit.lower().split())
    return _UNIT_BY_LOWER_CASE.get(without_blanks, without_blanks)


def parse_unit(unit: str) -> list[UnitPower] | None:
    """Read KM/S**2 as km to the 1 and s to the -2. Return None where the meaning is not sure."""
    text = _PER.sub("/", unit.strip())
    text = _TEMPERATURE.sub(_spell_temperature, text)
    factors = []
    position = 0
    is_divisor = False
    while position < len(text):
        match = _FACTOR.match(text, position)
        if not match:
            return None
        if is_divisor and match["operator"] != "/":
            return None  # A/B*C is read in two ways
        is_divisor = match["operator"] == "/"
        word = _standardize_word(match["word"])
        if word is None:
            return None
        if word != "1":
            power = int(match["power"] or match["bracketed_power"] or 1)
            factors.append(UnitPower(word, -power if is_divisor else power))
        position = match.end()
    return factors if factors else None


def _spell_temperature(match: re.Match[str]) -> str:
    return "degC" if match["celsius"] else "K"


def _standardize_word(word: str) -> str | None:
    """Return a word's standard spelling, or the word itself, or None if capitals hide its sense."""
    # Case is heeded in a symbol that has both, as mW and Mm do.
    has_both_cases = not word.isupper() and not word.islower()
    if has_both_cases and len(word) <= _LONGEST_SYMBOL and word not in _CAPITALIZED_WORDS:
        return word
    if word.lower() in _UNIT_BY_LOWER_CASE:
        return _UNIT_BY_LOWER_CASE[word.lower()]
    return None if word.isupper() else word


def _parse_known_unit(unit: str) -> list[UnitPower] | None:
    """Read a unit as `parse_unit` does, but only if each word in it is a known one."""
    factors = parse_unit(unit)
    if factors is None:
        return None
    for factor in factors:
        if factor.unit not in _SPELLINGS and not _SI_SYMBOL.fullmatch(factor.unit):
            return None
    return factors


def spell_udunits(unit: str) -> str | None:
    """Spell a unit as the CF conventions do, such as km s-2. Return None if it is not sure."""
    if unit.strip().lower() in _NO_UNIT:
        return "1"
    factors = _parse_known_unit(unit)
    if factors is None:
        return None
    return " ".join(_spell_power(word, power, operator="") for word, power in factors)


def spell_pds4_unit(unit: str) -> str:
    """Spell a unit as PDS4 does, such as km/s**2. One whose meaning is not sure stays as it is."""
    factors = _parse_known_unit(unit)
    if factors is None:
        return unit
    factors = [UnitPower(_PDS4_SPELLINGS.get(word, word), power) for word, power in factors]
    above = [_spell_power(word, power, operator="**") for word, power in factors if power > 0]
    below = [_spell_power(word, -power, operator="**") for word, power in factors if power < 0]
    if not above:
        return "*".join(f"{word}**{power}" for word, power in factors)
    numerator = "*".join(above)
    return "/".join([numerator, *below])


def _spell_power(word: str, power: int, operator: str) -> str:
    return word if power == 1 else f"{word}{operator}{power}"
