"""One cell's grammar, and the fast paths held equal to the plain one in both directions."""

import math
import struct
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pdsgen.runtime.layout import Cell
from pdsgen.runtime.rows.fixed_width.decode import decode_cells
from pdsgen.runtime.rows.fixed_width.fast_encode import encode_all
from pdsgen.runtime.rows.fixed_width.planes import planes_of, put_planes
from pdsgen.runtime.rows.fixed_width.scaling import scale_exactly
from strategies import cells, values_for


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
    assert Cell.of(format).decode(text.encode()) == value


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
        Cell.of(format).decode(text.encode("ascii"))


def bits(value):
    return struct.pack("<d", value) if isinstance(value, float) else value


def plainly(cell, text):
    try:
        value = cell.decode(text)
    except ValueError:
        return None
    return value.value if cell.kind == "time" else value


def spelled(cell, values):
    for value in values:
        try:
            yield cell.encode(value)
        except ValueError:
            continue


@given(st.data(), cells())
def test_fast_decoding_equals_plain(data, cell):
    texts = list(spelled(cell, data.draw(st.lists(values_for(cell), min_size=5, max_size=20))))
    for text in texts[:8]:  # near misses: one byte is another
        at = data.draw(st.integers(0, cell.width - 1))
        texts += [text[:at] + bytes([byte]) + text[at + 1 :] for byte in b" +-.0369:/eE,\xb1"]
    for copies in (1, 4000 // max(len(texts), 1) + 1):  # few cells and many go different ways
        values, todo = decode_cells(cell, as_cells(texts * copies, cell.width))
        for index in set(range(len(texts))) - set(todo):
            assert bits(values[index]) == bits(plainly(cell, texts[index])), texts[index]


def as_cells(texts, width):
    return np.frombuffer(b"".join(texts), np.uint8).reshape(-1, width)


def halfway_digits(value, digits):
    """The midpoint between a double and the next, cut to so many digits, and its neighbours."""
    middle = (Fraction(value) + Fraction(math.nextafter(value, math.inf))) / 2
    power = math.floor(math.log10(value)) - digits + 1
    whole = math.floor(middle / Fraction(10) ** power)
    return [(each, power) for each in (whole - 1, whole, whole + 1) if len(str(each)) == digits]


@given(
    st.integers(15, 21),
    st.lists(
        st.floats(5e-324, 1.7e308) | st.floats(2.0**52, 2.0**64) | st.floats(1e-9, 1e9),
        min_size=20,
        max_size=40,
    ),
)
def test_long_mantissas_halfway_cases_and_extreme_exponents_are_those_of_float(digits, values):
    pairs = (pair for value in values for pair in halfway_digits(value, digits))
    texts = [
        f"{str(whole)[0]}.{str(whole)[1:]}E{power + digits - 1:+04d}" for whole, power in pairs
    ]
    cell, copies = Cell.of(f"E{digits + 6}.{digits - 1}"), 4000 // len(texts) + 1
    decoded, todo = decode_cells(
        cell, as_cells([each.encode() for each in texts] * copies, cell.width)
    )
    assert len(todo) == 0 and decoded[: len(texts)].tolist() == [float(each) for each in texts]


def test_scaling_is_certain_of_nearly_all_long_mantissas_and_never_wrong():
    random = np.random.default_rng(1)
    whole = random.integers(10**16, 10**19, 50_000, np.uint64)
    power = random.integers(-260, 260, len(whole))
    values, is_certain = scale_exactly(whole, power)
    expected = np.array(
        [float(f"{w}e{p}") for w, p in zip(whole.tolist(), power.tolist(), strict=True)]
    )
    assert is_certain.mean() > 0.999 and np.array_equal(values[is_certain], expected[is_certain])


@pytest.mark.parametrize(
    ("format", "spellings"),
    [
        ("F12.3", ["1.5", "-12.25  ", "7", ".125", "1e5", "-2.5D-3", "+3."]),
        ("E12.3", ["0.123-100", "-.456+120"]),
        ("I20", ["1700000000123456789", "-9223372036854775807", "5    ", "+007"]),
    ],
)
def test_no_valid_spelling_is_left_to_the_plain_path(format, spellings):
    cell = Cell.of(format, loose=True)
    texts = [each.rjust(cell.width).encode() for each in spellings] * 3000
    values, todo = decode_cells(cell, as_cells(texts, cell.width))
    assert len(todo) == 0 and values.tolist() == [cell.decode(each) for each in texts]


@given(st.data(), cells())
def test_fast_encoding_equals_plain(data, cell):
    values = np.array(data.draw(st.lists(values_for(cell), min_size=1, max_size=40)), cell.dtype)
    planes = np.empty((cell.width, len(values)), np.uint8)
    for index in np.flatnonzero(encode_all(cell, values, planes)):
        assert planes[:, index].tobytes() == cell.encode(values[index])


@pytest.mark.parametrize("format", ["F8.2", "F12.6", "F18.9", "E10.3", "E14.6", "E20.12"])
def test_the_fast_paths_do_the_work_and_agree_with_python(format):
    cell, random = Cell.of(format), np.random.default_rng(5)
    spread = random.integers(-2, 4, 5000) if cell.letter == "F" else random.integers(-7, 16, 5000)
    values = random.uniform(-9, 9, 5000) * 10.0**spread
    values[:6] = [0.0, -0.0, 0.125, 0.375, -2.675, 1.0005]
    expected = [f"{each:{format[1:]}{cell.letter.lower()}}".encode() for each in values]
    planes = np.empty((cell.width, len(values)), np.uint8)
    sure = np.flatnonzero(encode_all(cell, values, planes))
    assert [planes[:, index].tobytes() for index in sure] == [expected[index] for index in sure]

    decoded, todo = decode_cells(cell, as_cells(expected, cell.width))
    done = np.setdiff1d(np.arange(len(values)), todo)
    assert decoded[done].tobytes() == np.array([float(each) for each in expected])[done].tobytes()
    assert min(len(sure), len(done)) > 3000


@given(st.integers(1, 20), st.sampled_from([0, 1, 511, 512, 700, 40_000]), st.data())
def test_turning_rows_on_their_side_and_back(width, count, data):
    start = data.draw(st.integers(0, width - 1))
    span = slice(start, data.draw(st.integers(start + 1, width)))
    rows = np.random.default_rng(0).integers(0, 256, (count, width + 1), np.uint8)[:, :width]
    planes = planes_of(rows[:, span])
    assert np.array_equal(planes, rows[:, span].T)
    again = np.zeros_like(rows)
    put_planes(planes, again[:, span])
    assert np.array_equal(again[:, span], rows[:, span])
