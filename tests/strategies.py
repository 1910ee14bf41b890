"""Hypothesis strategies for formats, and for values that are hard on them."""

import numpy as np
from hypothesis import strategies as st
from pdsgen.runtime.layout import parse_spelled_format

TIME_FORMATS = [
    f"{date}{clock}"
    for date in ("YYYY-MM-DD", "YYYY-DDD")
    for clock in ("", "THH:MM", "THH:MM:SSZ", "THH:MM:SS.ss", "THH:MM:SS.sss", "THH:MM:SS.sssssss")
]


@st.composite
def formats(draw):
    letter, decimals, spare = draw(st.sampled_from("AIFFEEDT")), *draw(st.tuples(_SMALL, _SMALL))
    if letter == "T":
        return draw(st.sampled_from(TIME_FORMATS))
    if letter in "AI":
        return f"{letter}{spare + 1}" + (
            f".{min(decimals, spare)}" * (letter == "I" and decimals > 9)
        )
    if letter == "F":
        return f"F{decimals + 1 + spare // 2}.{decimals}"
    return f"{letter}{decimals + 7 + spare // 4}.{decimals + 1}"


_SMALL = st.integers(0, 6) | st.integers(0, 19)


@st.composite
def cells(draw):
    format = draw(formats())
    if format[0] == "A":
        return parse_spelled_format(format, quoted=draw(st.booleans()))
    width = parse_spelled_format(format).width + draw(st.sampled_from([0, 0, 2]))
    exponent = draw(st.sampled_from(["c", "c-upper", "fortran"]))
    return parse_spelled_format(format, width, loose=draw(st.booleans()), exponent=exponent)


def values_for(cell):
    """Many fit the cell, and some do not."""
    if cell.kind == "text":
        return st.text(st.characters(min_codepoint=32, max_codepoint=126), max_size=cell.room)
    if cell.kind == "time":
        years = st.sampled_from(["1700", "1970", "2000", "2007", "2100", "2260"])
        offsets = st.integers(0, 400 * 86400 * 10**9) | st.integers(0, 10**12)
        return st.builds(
            lambda y, n: (np.datetime64(y, "ns") + np.timedelta64(n, "ns")).astype(cell.dtype),
            years,
            offsets,
        )
    digits = st.integers(1, min(cell.width, 18)).flatmap(lambda n: st.integers(-(10**n), 10**n))
    if cell.kind == "integer":
        return digits
    ties = st.builds(lambda n: (n + 0.5) / 10**cell.decimals, digits)
    short = st.builds(lambda n, power: float(f"{n}e{power}"), digits, st.integers(-30, 30))
    exact = st.builds(lambda n: float(f"{n}e-{cell.decimals}"), digits)
    edges = st.sampled_from([0.0, -0.0, 5e-324, 1.7e308, 9.9995, 0.99995, 1e22, 1e23, 1e-99, 1e100])
    return ties | short | exact | edges | st.floats(allow_nan=False, allow_infinity=False)
