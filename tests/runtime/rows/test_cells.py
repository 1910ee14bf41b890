"""One cell's grammar, and the fast paths held equal to the plain one in both directions."""

import struct

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pdsgen.runtime.layout import Cell
from pdsgen.runtime.rows.fixed_width.decode import decode_cells
from pdsgen.runtime.rows.fixed_width.fast_encode import encode_all
from pdsgen.runtime.rows.fixed_width.planes import Transposer, put_planes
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
    texts *= 17
    planes = np.frombuffer(b"".join(texts), np.uint8).reshape(-1, cell.width).T.copy()
    values, todo = decode_cells(cell, planes)
    for index in set(range(len(texts) // 17)) - set(todo):
        assert bits(values[index]) == bits(plainly(cell, texts[index])), texts[index]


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

    planes = np.frombuffer(b"".join(expected), np.uint8).reshape(-1, cell.width).T.copy()
    decoded, todo = decode_cells(cell, planes)
    done = np.setdiff1d(np.arange(len(values)), todo)
    assert decoded[done].tobytes() == np.array([float(each) for each in expected])[done].tobytes()
    assert min(len(sure), len(done)) > 3000


@given(st.integers(1, 20), st.sampled_from([0, 1, 511, 512, 700]), st.data())
def test_turning_rows_on_their_side_and_back(width, count, data):
    start = data.draw(st.integers(0, width - 1))
    span = slice(start, data.draw(st.integers(start + 1, width)))
    rows = np.random.default_rng(0).integers(0, 256, (count, width + 1), np.uint8)[:, :width]
    planes = Transposer(rows, [span]).take(span)
    assert np.array_equal(planes, rows[:, span].T)
    again = np.zeros_like(rows)
    put_planes(planes, again[:, span])
    assert np.array_equal(again[:, span], rows[:, span])
