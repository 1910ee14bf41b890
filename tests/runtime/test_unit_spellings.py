"""A unit is converted or respelled only if all of its text is understood."""

from fractions import Fraction

import pytest
from pdsgen.runtime.layout import is_same_unit, parse_unit, spell_pds4_unit, spell_udunits
from pdsgen.spec.units import derive_conversion


def listed(text):
    return [entry.strip() for entry in text.split(",")]


def pairs(text):
    return [pair.split("|") for pair in listed(text)]


@pytest.mark.parametrize(
    ("one", "other"),
    pairs(
        """mHz|MHz, mHz|MHZ, mHz|megahertz, meV|MeV, mm|Mm, ms|Ms, Ms|MSEC, mbar|Mbar, mW|MW,
        km/ms|km/Ms, counts/meV|COUNTS/MEV, W/mm**2|W/Mm**2, mJy/sr|MJy/sr, mPa|MPA, pA|Pa,
        mS|ms, Nm|nm, kb/s|kB/s, pc|pC, peV|PeV, m s|ms"""
    ),
)
def test_letter_case_tells_units_apart(one, other):
    assert not is_same_unit(one, other)
    assert not is_same_unit(other, one)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        *pairs(
            """KM|km, KM/S|km / s, MHZ|MHz, MEGAHERTZ|MHz, MEV|MeV, MS|ms, KV|kV, KeV|keV, NT|nT,
            Meters|m, Min|minute, PC|pC, DEG C|degC, %|PERCENT, Dn|DN, Mag|mag, 10 KM|10 km"""
        ),
        (None, "N/A"),
    ],
)
def test_letter_case_that_means_nothing_is_ignored(one, other):
    assert is_same_unit(one, other)
    assert is_same_unit(other, one)


@pytest.mark.parametrize(
    "unit",
    listed("""10 m, 1000 KM, 1e3 m, 0.1 s, 1.1 s, km/10, km/100 s, m 2, m**0.1, m**1/2, m^, J2000,
        *m, DEGREES N, deg S, DEG. W, km N, DEG MIN SEC, CELSIUS DEGREE, degrees -180,
        N/A, MW, mhz, Msec, MBar, n/cm2"""),
)
def test_what_is_not_understood_stays_as_written(unit):
    assert parse_unit(unit) is None
    assert spell_pds4_unit(unit) == unit
    assert spell_udunits(unit) is None


@pytest.mark.parametrize(
    ("unit", "spelled"),
    pairs(
        """KM/S|km/s, MHZ|MHz, mHz|mHz, Mrad|Mrad, 1/CM|cm**-1, W m-2 sr-1|W/m**2/sr, N m|N*m,
        m.s-1|m/s, KM ** 3/S^2|km**3/s**2, m**(-2)|m**-2, DEGREES PER DAY|deg/day"""
    ),
)
def test_what_is_understood_is_respelled(unit, spelled):
    assert spell_pds4_unit(unit) == spelled


@pytest.mark.parametrize(
    ("source", "target"), pairs("MHz|mHz, MeV|meV, Mm|mm, Ms|ms, Mbar|mbar, MHZ|mHz")
)
def test_mega_converts_to_milli(source, target):
    assert derive_conversion(source, target).factor == Fraction(10**9)


@pytest.mark.parametrize(("source", "target"), pairs("10 s|s, m|1000 m, deg N|deg W, mhz|mHz"))
def test_no_factor_is_guessed(source, target):
    assert derive_conversion(source, target) is None
