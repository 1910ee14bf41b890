"""Reads units as labels spell them, and spells them as CF and PDS4 do.

A unit is read only if all of its text is understood, numbers and letter case included. So
"100 km" and "DEGREES W" are not read, and they stay as they are written.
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
"""The symbols that CF and PDS4 take as they are."""
_ANY_SYMBOL = re.compile(
    r"""
    [fpnuµμmchkMGTP]?
    (?: m|s|g|V|A|W|J|N|T|K|Hz|Pa|eV|rad|bar
      | C|F|G|H|L|R|S|B|b|bit|bps|Bq|Gy|Jy|mol|Ohm|ohm|Ω|pc|Sv|Wb )
    """,
    re.VERBOSE,
)
"""The symbols in which another letter case may make another unit."""
_MILLI_OR_MEGA = re.compile(r"m(?:m|s|sec|rad|bar|Hz|eV)", re.IGNORECASE)
"""The words of `_SPELLINGS` whose first letter is a prefix, unlike that of "min"."""
_LOOKALIKES = ("mS", "uS", "nS", "mM", "uM", "nM", "Nm", "Ns", "pA")
"""These are other units than the ones in `_SPELLINGS` that have the same letters."""
_DOUBTFUL_WORDS = ("mhz", "mev", "a", "k", "n")
"""These may be mega or milli, an ampere or a year, kelvin or kilo, and newtons or neutrons."""
_COMPASS_POINTS = ("N", "S", "E", "W")

_WORD = re.compile(r"[^\W\d_]+|%")
_ONE_OVER = re.compile(r"^1\s*/")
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
    \s* (?P<word> [A-Za-z_%]+ )
    (?: (?: \s* (?: \*\* | \^ ) \s* )?   # A square is written m**2, m^2 or m2,
        (?P<power> [-+]?[1-9] )          # with one digit, since J2000 is no power of a joule.
      | \s* (?: \*\* | \^ )? \s*
        \( (?P<bracketed_power> [-+]?[1-9] ) \)
    )?
    """,
    re.VERBOSE,
)


class UnitPower(NamedTuple):
    """One factor of a compound unit, such as s to the power of -2."""

    unit: str
    power: int


def is_same_unit(one: str | None, other: str | None) -> bool:
    """Say whether two spellings name one unit. Having no unit is the same as N/A.

    Letter case is ignored, unless it tells two units apart: KM/S is km/s, but mHz is not MHz.
    """
    if one == other:
        return True
    if _normalize(one) != _normalize(other):
        return False
    if not one or not other:
        return True
    one_words = _WORD.findall(one)
    other_words = _WORD.findall(other)
    if len(one_words) != len(other_words):
        return parse_unit(one) == parse_unit(other)  # "deg C" is degC, but "m s" is not ms
    return all(map(_is_same_word, one_words, other_words))


def _is_same_word(one: str, other: str) -> bool:
    """Say whether two words that would be one unit in lower case are one unit as written."""
    if one == other:
        return True
    one_unit = _look_up_word(one)
    other_unit = _look_up_word(other)
    if one_unit or other_unit:
        return one_unit == other_unit

    symbols = [word for word in (one, other) if _ANY_SYMBOL.fullmatch(word)]
    if symbols and {one[0], other[0]} == {"m", "M"}:
        return False  # such as mW and MW
    if one.isupper() or other.isupper():
        return True  # PDS3 writes kV as KV
    return symbols != [one, other]  # two symbols, such as kb and kB, are two units


def _look_up_word(word: str) -> str | None:
    """Find a word's unit in `_SPELLINGS`. Letter case is heeded in a word that has both cases."""
    unit = _UNIT_BY_LOWER_CASE.get(word.lower())
    if unit is None or word.isupper() or word.islower():
        return unit
    has_other_prefix = _MILLI_OR_MEGA.fullmatch(word) and word[0] != unit[0]
    if has_other_prefix or word in _LOOKALIKES:
        return None
    return unit


def _normalize(unit: str | None) -> str:
    if not unit:
        return "n/a"
    without_blanks = "".join(unit.lower().split())
    return _UNIT_BY_LOWER_CASE.get(without_blanks, without_blanks)


def parse_unit(unit: str) -> list[UnitPower] | None:
    """Read KM/S**2 as km to the 1 and s to the -2. Return None where the meaning is not sure."""
    if _normalize(unit) == "n/a":
        return None  # it is not newtons per ampere
    text = _PER.sub("/", unit.strip())
    text = _ONE_OVER.sub("/", text)
    text = _TEMPERATURE.sub(_spell_temperature, text)
    factors = []
    position = 0
    previous = None
    while position < len(text):
        match = _FACTOR.match(text, position)
        if not match or not _can_follow(previous, match):
            return None
        word = _standardize_word(match["word"])
        if word is None:
            return None
        power = int(match["power"] or match["bracketed_power"] or 1)
        factors.append(UnitPower(word, -power if match["operator"] == "/" else power))
        position = match.end()
        previous = match
    return factors if factors else None


def _can_follow(previous: re.Match[str] | None, factor: re.Match[str]) -> bool:
    """Say whether it is sure that a factor multiplies or divides what stands before it."""
    if factor["operator"] == "/":
        return True
    if previous is None:
        return not factor["operator"]
    if previous["operator"] == "/":
        return False  # A/B*C is read in two ways
    if factor["operator"] == "*" or factor["power"] or factor["bracketed_power"]:
        return True
    # A blank or a dot multiplies in "N m", but not in "DEGREES W", "km N" or "DEG MIN SEC".
    if factor["word"] in _COMPASS_POINTS:
        return False
    return _is_si_symbol(previous["word"]) and _is_si_symbol(factor["word"])


def _is_si_symbol(word: str) -> bool:
    return word == "sr" or bool(_SI_SYMBOL.fullmatch(word))


def _spell_temperature(match: re.Match[str]) -> str:
    return "degC" if match["celsius"] else "K"


def _standardize_word(word: str) -> str | None:
    """Return a word's standard spelling, or the word itself, or None if its sense is in doubt."""
    if word in _DOUBTFUL_WORDS:
        return None
    if unit := _look_up_word(word):
        return unit
    if word.isupper():
        return None  # MW may be milliwatts
    resembles_listed_unit = word.lower() in _UNIT_BY_LOWER_CASE
    if resembles_listed_unit and not _ANY_SYMBOL.fullmatch(word):
        return None  # Mbar is a megabar, but Msec may be a millisecond
    return word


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
