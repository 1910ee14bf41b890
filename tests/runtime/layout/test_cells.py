"""One cell's grammar, which defines what every faster path must give."""

import pytest
from pdsgen.runtime.layout import parse_spelled_format


@pytest.mark.parametrize(
    ("format", "text", "value"),
    [
        ("F6.2", "  -.50", -0.5),
        ("F6.2", " +1.50", 1.5),
        ("F6.0", "   12.", 12.0),
        ("I4", "-007", -7),
        ("E10.3", " 1.234e+15", 1.234e15),
        ("E10.3", "-0.123E-16", -1.23e-17),
        ("E10.3", " -.123E+16", -1.23e15),
        ("E10.3", " 0.123+105", 1.23e104),
        ("E10.3", "1.234e+105", 1.234e105),
        ("D12.4", "  0.1234D+02", 12.34),
    ],
)
def test_what_fortran_and_c_write_is_read(format, text, value):
    assert parse_spelled_format(format).decode(text.encode()) == value


@pytest.mark.parametrize(
    ("format", "text"),
    [
        *(("F6.2", each) for each in ("   nan", "   inf", "1_0.00", "  1234", " 1.5  ", "  1.5e0")),
        *(("F6.2", each) for each in ("      ", "******", "- 1.50", "--1.50", "\t 1.50", " 1,50 ")),
        *(("I4", each) for each in (" 1.0", "1 23", "0x1F", "12  ", "   -")),
        *(("E10.3", each) for each in ("     1.234", " 1.234e+1 ", "9.999e+999", "12.345e+15")),
        *(("YYYY-MM-DD", each) for each in ("2007-02-29", "2007-13-01", "0000-01-01")),
        *(("YYYY-DDDTHH:MM:SS", f"2007-{each}") for each in ("366T00:00:00", "100T23:59:60")),
    ],
)
def test_nothing_is_read_merely_because_float_would(format, text):
    with pytest.raises(ValueError):
        parse_spelled_format(format).decode(text.encode("ascii"))
