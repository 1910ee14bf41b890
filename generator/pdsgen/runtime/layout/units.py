"""Units as labels spell them, and the factor between the units of two revisions."""

import re
from fractions import Fraction
from typing import Any

from .model import Keyword
from .tables import Column, UnitFactor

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
_WORDS = {
    word: unit for unit, words in _SPELLINGS.items() for word in (unit.lower(), *words.split())
}
_PDS4_WORDS = {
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
_PREFIXED = re.compile(r"[pnumchkMG]?(?:m|s|g|V|A|W|J|N|T|K|Hz|Pa|eV|rad|bar)")
_FACTOR = re.compile(
    r"\s*([*/.]?)\s*([A-Za-z_%]+|1)\s*(?:\*\*|\^)?\s*(?:([-+]?\d+)|\(([-+]?\d+)\))?"
)
Powers = list[tuple[str, int]]
NO_CHANGE = Fraction(1), Fraction(0)


def is_same_unit(one: str | None, other: str | None) -> bool:
    if one and other and {one.strip()[:1], other.strip()[:1]} == {"m", "M"}:
        cased = [each.strip() for each in (one, other) if _PREFIXED.fullmatch(each.strip())]
        if any(not each.islower() and each.lower() not in _WORDS for each in cased):
            return False  # milli and mega, as in mW and MW
    words = ("".join((unit or "n/a").lower().split()) for unit in (one, other))
    return len({_WORDS.get(word, word) for word in words}) == 1


def spell_udunits(unit: str) -> str | None:
    """A unit as the CF conventions spell it, or None where its meaning is not sure."""
    if unit.strip().lower() in ("1", "none", "unitless", "dimensionless"):
        return "1"
    powers = parse_unit(unit)
    if not powers or not all(w in _SPELLINGS or _PREFIXED.fullmatch(w) for w, _ in powers):
        return None
    return " ".join(word + (str(power) if power != 1 else "") for word, power in powers)


def spell_pds4_unit(unit: str) -> str:
    """A unit as PDS4 spells it, such as km/s**2. One whose meaning is not sure stays as it is."""
    if spell_udunits(unit) in (None, "1"):
        return unit
    powers = [(_PDS4_WORDS.get(word, word), power) for word, power in parse_unit(unit) or ()]
    above = [word + f"**{power}" * (power != 1) for word, power in powers if power > 0]
    if not above:
        return "*".join(f"{word}**{power}" for word, power in powers)
    below = (f"/{word}" + f"**{-power}" * (power != -1) for word, power in powers if power < 0)
    return "*".join(above) + "".join(below)


def parse_unit(unit: str) -> Powers | None:
    """Read KM/S**2 as km to the 1 and s to the -2. Return None where the meaning is not sure."""
    unit = re.sub(r"(?i)\s+per\s+", "/", unit.strip())
    unit = re.sub(r"(?i)\bdeg(?:rees?)?[ _]?(?:(C)(?:elsius)?|(K)(?:elvin)?)\b", _temperature, unit)
    powers, position, is_below = [], 0, False
    while match := _FACTOR.match(unit, position):
        sign, word, position = match[1], match[2], match.end()
        if is_below and sign != "/":
            return None  # A/B*C is read in two ways
        is_below = sign == "/"
        # Case is heeded in a word that has both, as mW and Mm do.
        is_cased = not (word.isupper() or word.islower()) and len(word) <= 3
        known = None if is_cased and word not in ("Sec", "Deg", "Km") else _WORDS.get(word.lower())
        if known is None and word.isupper():
            return None
        if word != "1":
            powers.append((known or word, int(match[3] or match[4] or 1) * (-1 if is_below else 1)))
    return powers if powers and position == len(unit) else None


def _temperature(match: re.Match[str]) -> str:
    return "degC" if match[1] else "K"


def find_conversion(
    old: Column | Keyword, new: Column | Keyword
) -> tuple[Fraction, Fraction] | None:
    """The factor and the offset that take a value from one revision's unit to another's."""
    if old.conversion is new.conversion is None:
        is_alike = old.unit == new.unit or not (old.unit and new.unit)
        return NO_CHANGE if is_alike or is_same_unit(old.unit, new.unit) else None
    source, target = (each.conversion or UnitFactor(each.unit or "") for each in (old, new))
    if source.unit != target.unit:
        return None
    # By way of their spelling, so that 0.001 is a thousandth exactly.
    a, b, c, d = (Fraction(repr(n)) for x in (source, target) for n in (x.factor, x.offset))
    return a / c, (b - d) / c


def rescaled(value: Any, factor: Fraction, offset: Fraction) -> Any:
    """A number or an array in another unit, with a single rounding where the factor allows."""
    value = value / float(1 / factor) if factor.numerator == 1 else value * float(factor)
    return value + float(offset) if offset else value
