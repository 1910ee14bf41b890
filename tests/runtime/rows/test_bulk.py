"""The C kernel and the plain path, against each other, the grammar of a cell and `float()`."""

import csv
import locale
import math
import struct
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pdsgen.runtime.layout import parse_spelled_format
from pdsgen.runtime.rows.bulk import Target, count_lines, plain, spell_cells
from strategies import cells, values_for


@pytest.fixture(scope="module")
def kernel():
    return pytest.importorskip("pdsgen.runtime.rows.bulk.compiled", exc_type=ImportError)


@pytest.fixture(scope="module", params=["kernel", "plain"])
def path(request):
    return plain if request.param == "plain" else request.getfixturevalue("kernel")


def as_fixed(path, cell, texts):
    """The value of each text, or None where the path is not sure."""
    values = np.empty(len(texts), cell.dtype)
    rows = np.frombuffer(b"".join(texts), np.uint8).reshape(-1, cell.width)
    flags = path.decode_fixed(rows, [Target(cell, cell.width, np.zeros(1, np.int64), values)])
    return sure_values(values, flags)


def as_delimited(path, cell, texts):
    values = np.empty(len(texts), cell.dtype)
    stops = np.cumsum([len(text) for text in texts], dtype=np.int64)[:, None]
    starts = stops - np.array([len(text) for text in texts], np.int64)[:, None]
    target = Target(cell, cell.width, np.zeros(1, np.int64), values)
    return sure_values(values, path.decode_delimited(b"".join(texts), starts, stops, [target]))


def sure_values(values, flags):
    return [None if flags is not None and flags[n, 0] else each for n, each in enumerate(values)]


def bits(value):
    return struct.pack("<d", value) if isinstance(value, float) else value


def by_grammar(cell, text):
    value = cell.decode(text)
    if cell.kind != "time":
        return value
    assert not value.leap
    return value.value


def assert_sure_values_are_right(path, cell, texts):
    padded = [text.rjust(cell.width) for text in texts if len(text) <= cell.width]
    for decode, given_texts in ((as_fixed, padded), (as_delimited, texts)):
        for text, value in zip(given_texts, decode(path, cell, given_texts), strict=True):
            assert value is None or bits(value) == bits(by_grammar(cell, text)), text


def spelled(cell, values):
    for value in values:
        try:
            yield cell.encode(value)
        except ValueError:
            continue


@given(st.data(), cells())
def test_values_and_near_misses_are_read_as_the_grammar_reads_them(path, data, cell):
    texts = list(spelled(cell, data.draw(st.lists(values_for(cell), min_size=5, max_size=20))))
    for text in texts[:8]:
        at = data.draw(st.integers(0, cell.width - 1))
        texts += [
            text[:at] + bytes([byte]) + text[at + 1 :] for byte in b' +-.0369:/eEdDTZ,"\0\xb1'
        ]
        texts += [text[:at], text[at:], text[:at] + text[at + 1 :]]
    assert_sure_values_are_right(path, cell, texts)


@pytest.mark.parametrize("loose", [False, True])
@pytest.mark.parametrize("format", ["I9", "F9.0", "F9.1", "E9.1", "D9.1", "A9"])
def test_random_strings_of_a_numbers_characters(path, format, loose):
    random = np.random.default_rng(1)
    alphabet = np.frombuffer(b"  +-..00112299eEdD", np.uint8)
    texts = [random.choice(alphabet, size).tobytes() for size in random.integers(0, 9, 8000)]
    assert_sure_values_are_right(path, parse_spelled_format(format, loose=loose), texts)


@pytest.mark.parametrize("loose", [False, True])
@pytest.mark.parametrize(
    "format",
    [
        "YYYY-MM-DD",
        "YYYY-DDDZ",
        "YYYY-DDDTHH:MM",
        "YYYY-MM-DDTHH:MM:SS.s",
        "YYYY-DDDTHH:MM:SS.sssssssZ",
    ],
)
def test_times_at_the_edges_of_the_calendar_and_the_clock(path, format, loose):
    years = ["0000", "0001", "1677", "1678", "1900", "2000", "2008", "2262", "9999"]
    days = ["000", "001", "265", "365", "366", "00-01", "02-29", "04-12", "04-31", "12-31", "13-01"]
    clocks = ["", "T00", "T23:59", "T24:00", "T00:60", "T23:59:60.5", "T23:59:59.", "T23:59:59.9"]
    clocks += ["T23:59:59.9999999", "T00:00:00.1000000000", "T", "T1"]
    texts = [
        f"{y}-{d}{c}{z}".encode() for y in years for d in days for c in clocks for z in ("", "Z")
    ]
    assert_sure_values_are_right(path, parse_spelled_format(format, 32, loose=loose), texts)


def halfway_digits(value, digits):
    """The midpoint between a double and the next, cut to so many digits, and its neighbours."""
    middle = (Fraction(value) + Fraction(math.nextafter(value, math.inf))) / 2
    power = math.floor(math.log10(value)) - digits + 1
    whole = math.floor(middle / Fraction(10) ** power)
    return [(each, power) for each in (whole - 1, whole, whole + 1) if len(str(each)) == digits]


@given(
    st.integers(14, 30),
    st.lists(
        st.floats(5e-324, 1.7e308) | st.floats(2.0**52, 2.0**64) | st.floats(1e-9, 1e9),
        min_size=20,
        max_size=40,
    ),
)
def test_long_mantissas_halfway_cases_and_extreme_exponents_are_those_of_float(
    path, digits, values
):
    pairs = (pair for value in values for pair in halfway_digits(value, digits))
    texts = [f"{str(n)[0]}.{str(n)[1:]}E{power + digits - 1:+04d}".encode() for n, power in pairs]
    cell = parse_spelled_format(f"E{digits + 6}.{digits - 1}")
    assert as_fixed(path, cell, texts) == [float(each) for each in texts]


@pytest.mark.parametrize(
    ("format", "spellings"),
    [
        ("F12.3", ["1.5", "-12.25  ", "7", ".125", "1e5", "-2.5D-3", "+3."]),
        ("I20", ["170000000012345678", "-22337203685477580", "5    ", "+007"]),
        ("A9", ["", "a b", "  left", "x,y~"]),
        ("YYYY-DDDTHH:MM:SS.sss", ["2004-366", "1969-12-31T23:59:59.5", "2000-060T01Z"]),
    ],
)
def test_usual_spellings_are_decoded_in_bulk(path, format, spellings):
    cell = parse_spelled_format(format, loose=True)
    texts = [each.rjust(cell.width).encode() for each in spellings]
    expected = [by_grammar(cell, each) for each in texts]
    assert as_fixed(path, cell, texts) == as_delimited(path, cell, texts) == expected


def test_a_locale_with_a_decimal_comma_changes_nothing(path):
    before = locale.setlocale(locale.LC_NUMERIC)
    try:
        locale.setlocale(locale.LC_NUMERIC, "de_DE.UTF-8")
    except locale.Error:
        pytest.skip("this machine has no German locale")
    try:
        assert as_fixed(path, parse_spelled_format("E9.2"), [b"1.25E-100"]) == [1.25e-100]
    finally:
        locale.setlocale(locale.LC_NUMERIC, before)


def places_of(fields):
    return {name: array.tolist() for name, array in vars(fields).items()}


@pytest.mark.parametrize("delimiter", [",", "\t", " ", "|"])
def test_both_paths_split_any_bytes_alike(kernel, delimiter):
    random = np.random.default_rng(2)
    pieces = [b"a", b"1", b" ", b'"', b'"', b"\t", b"\r", b"\n", b"\r\n", *[delimiter.encode()] * 3]
    for size in random.integers(0, 25, 3000):
        content = b"".join(pieces[index] for index in random.integers(0, len(pieces), size))
        count = int(random.integers(1, 4))
        ours, theirs = (each.split_fields(content, delimiter, count) for each in (kernel, plain))
        assert places_of(ours) == places_of(theirs), content
        assert count_lines(content) == len(ours.counts)


@given(st.lists(st.text(' ,"ab', max_size=6).map(str.strip), min_size=2, max_size=5))
def test_fields_are_those_that_csv_wrote(path, row):
    class Line:
        def write(self, text):
            self.content = text.encode()

    csv.writer(line := Line()).writerow(row)
    fields = path.split_fields(line.content, ",", len(row))
    texts = [line.content[a:b] for a, b in zip(fields.starts[0], fields.stops[0], strict=True)]
    assert [text.decode().replace('""', '"') for text in texts] == row


@pytest.mark.parametrize("width", [1, 15, 16, 17, 93])
def test_one_stray_byte_anywhere_fails_a_match_unless_it_is_masked(path, width):
    pattern, mask = b" " * width, b"\xff" * (width - 1) + b"\0"
    for place in range(width):
        rows = np.full((3, width + 2), ord(" "), np.uint8)[:, :width]
        rows[2, place] = ord("0")
        assert path.rows_match(rows, pattern, mask) == (place == width - 1)


ROWS = np.zeros((2, 4), np.uint8)
OFFSETS = np.array([[0], [2]])


def target(width=2, place=0, rows=2, dtype="i8", format="I2"):
    return Target(
        parse_spelled_format(format), width, np.array([place], np.int64), np.empty(rows, dtype)
    )


@pytest.mark.parametrize(
    "wrong",
    [
        target(place=3),
        target(place=-1),
        target(place=2**63 - 1),
        target(width=5),
        target(width=-1),
        target(rows=1),
        target(rows=3),
        target(dtype="i4"),
        target(format="A2", dtype="S3"),
    ],
)
def test_the_kernel_refuses_a_column_that_does_not_fit(kernel, wrong):
    assert kernel.decode_fixed(ROWS, [target()]).all()
    with pytest.raises(ValueError):
        kernel.decode_fixed(ROWS, [wrong])


@pytest.mark.parametrize(
    ("starts", "stops", "field"),
    [
        (OFFSETS - 1, OFFSETS, 0),
        (OFFSETS, OFFSETS + 3, 0),
        (OFFSETS + 1, OFFSETS, 0),
        (OFFSETS, OFFSETS[:1], 0),
        (OFFSETS, OFFSETS + 2, 1),
    ],
)
def test_the_kernel_refuses_a_field_outside_the_content(kernel, starts, stops, field):
    assert kernel.decode_delimited(b"1234", OFFSETS, OFFSETS + 2, [target()]) is None
    with pytest.raises(ValueError):
        kernel.decode_delimited(b"1234", starts, stops, [target(place=field)])


@given(st.data(), cells())
def test_spelling_in_bulk_equals_spelling_one_by_one(data, cell):
    values = np.array(data.draw(st.lists(values_for(cell), min_size=1, max_size=40)), cell.dtype)
    texts, sure = spell_cells(cell, values)
    for index in np.flatnonzero(sure):
        assert texts[index].tobytes() == cell.encode(values[index])


@pytest.mark.parametrize("format", ["F8.2", "F12.6", "F18.9", "E10.3", "E14.6", "E20.12"])
def test_most_reals_are_done_in_bulk_and_agree_with_python(path, format):
    cell, random = parse_spelled_format(format), np.random.default_rng(5)
    spread = random.integers(-2, 4, 5000) if cell.letter == "F" else random.integers(-7, 16, 5000)
    values = random.uniform(-9, 9, 5000) * 10.0**spread
    values[:6] = [0.0, -0.0, 0.125, 0.375, -2.675, 1.0005]
    expected = [f"{each:{format[1:]}{cell.letter.lower()}}".encode() for each in values]
    texts, sure = spell_cells(cell, values)
    indices = np.flatnonzero(sure)
    assert len(indices) > 3000
    assert [texts[index].tobytes() for index in indices] == [expected[index] for index in indices]
    assert list(map(bits, as_fixed(path, cell, expected))) == [bits(float(e)) for e in expected]
