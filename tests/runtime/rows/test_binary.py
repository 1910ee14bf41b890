"""Binary cells against `struct` and well-known bit patterns, and whole tables."""

import math
import struct
from dataclasses import replace

import numpy as np
import pytest
import vax
from hypothesis import given
from hypothesis import strategies as st
from pdsgen.runtime.layout import parse_format
from support import (
    SPECS,
    assert_generated_tests_pass,
    assert_passes_ruff_and_mypy,
    codes,
    edit,
    generate,
    imported,
    toy,
)

STRUCT = {
    f"{order}_{sign}INTEGER*{size}": mark + (letter.upper() if sign else letter)
    for order, mark in (("MSB", ">"), ("LSB", "<"))
    for sign in ("", "UNSIGNED_")
    for size, letter in ((1, "b"), (2, "h"), (4, "i"), (8, "q"))
} | {"IEEE_REAL*4": ">f", "IEEE_REAL*8": ">d", "PC_REAL*4": "<f", "PC_REAL*8": "<d"}


@given(st.sampled_from(sorted(STRUCT)), st.binary(min_size=8, max_size=8))
def test_a_cell_reads_and_writes_as_struct_does(format, data):
    cell = parse_format(format)
    [expected] = struct.unpack(STRUCT[format], data := data[: cell.width])
    assert repr(cell.decode(data)) == repr(expected)
    assert math.isnan(expected) or cell.encode(expected) == data


@given(st.binary(min_size=1, max_size=12), st.booleans(), st.booleans(), st.data())
def test_bits_are_those_of_the_whole_integer(data, is_low_first, is_signed, draw):
    first = draw.draw(st.integers(1, 8 * len(data)))
    last = draw.draw(st.integers(first, min(first + 63, 8 * len(data))))
    digits = f"{int.from_bytes(data, 'little' if is_low_first else 'big'):0{8 * len(data)}b}"[
        first - 1 : last
    ]
    expected = int(digits, 2) - (is_signed and digits[0] == "1") * 2 ** len(digits)
    name = f"{'LSB' if is_low_first else 'MSB'}_{'' if is_signed else 'UNSIGNED_'}INTEGER"
    cell = parse_format(f"{name}*{len(data)}", bits=(first, last))
    assert cell.decode(data) == expected
    assert cell.encode(expected) == (np.frombuffer(data, np.uint8) & cell.own_bits).tobytes()


@pytest.mark.parametrize(
    ("format", "digits", "value"),
    [
        ("VAX_REAL*4", "80400000", 1.0),
        ("VAX_REAL*4", "20c10000", -2.5),
        ("VAX_REAL*4", "00000000", 0.0),
        ("VAX_REAL*8", "4941da0f21a2c068", math.pi),
        ("VAXG_REAL*8", "1040000000000000", 1.0),
        ("VAXG_REAL*8", "2940fb214454182d", math.pi),
        ("IBM_REAL*4", "c276a000", -118.625),
        ("IBM_REAL*4", "41100000", 1.0),
        ("IBM_REAL*8", "413243f6a8885a30", math.pi),
        ("MSB_INTEGER*3", "fffffe", -2),
    ],
)
def test_old_machines(format, digits, value):
    cell = parse_format(format)
    assert (cell.decode(bytes.fromhex(digits)), cell.encode(value).hex()) == (value, digits)


@given(st.floats(2.0**-100, 2.0**100, width=32), st.booleans())
def test_vax_reals_agree_with_an_independent_library(size, is_negative):
    value = -size if is_negative else size
    data = parse_format("VAX_REAL*4").encode(value)
    assert float(vax.from_vax32(data)) == parse_format("VAX_REAL*4").decode(data) == value


@given(
    st.sampled_from(["VAX_REAL*4", "VAX_REAL*8", "IBM_REAL*4", "IBM_REAL*8"]),
    st.floats(1e-30, 1e30),
)
def test_an_old_real_is_rounded_to_the_nearest(format, value):
    cell = parse_format(format)
    assert cell.decode(cell.encode(value)) == pytest.approx(
        value, rel=2**-21 if cell.width == 4 else 0, abs=0
    )


@pytest.mark.parametrize(
    ("format", "value"),
    [
        ("MSB_INTEGER*1", 128),
        ("LSB_UNSIGNED_INTEGER*2", -1),
        ("IEEE_REAL*4", 1e39),
        ("VAX_REAL*8", 2e38),
        ("IBM_REAL*4", math.inf),
    ],
)
def test_a_value_that_does_not_fit_is_refused(format, value):
    with pytest.raises(ValueError, match="does not fit"):
        parse_format(format).encode(value)


@pytest.fixture(scope="module")
def codec(tmp_path_factory):
    return generate((SPECS / "encodings.yaml").read_text(), tmp_path_factory.mktemp("encodings"))


def test_a_spec_with_every_encoding_gets_a_whole_codec(codec):
    assert_generated_tests_pass(codec)
    assert_passes_ruff_and_mypy(codec)


def typed(name, start, size, kind, more=""):
    return name, start, size, f"DATA_TYPE = {kind}" + f"; {more}" * bool(more)


def bit(name, first, count):
    return (
        f"OBJECT = BIT_COLUMN; NAME = {name}; BIT_DATA_TYPE = "
        f"UNSIGNED_INTEGER; START_BIT = {first}; "
        f"BITS = {count}; END_OBJECT = BIT_COLUMN"
    )


@pytest.fixture
def flags(tmp_path):
    """The first row begins as UTF-16 text would. Byte 3 and some bits belong to no column."""
    columns = [
        typed("S", 1, 2, "LSB_BIT_STRING", f"{bit('A', 1, 4)}; {bit('B', 9, 4)}"),
        typed("N", 4, 8, "PC_UNSIGNED_INTEGER"),
    ]
    values = [(0xFEFF, 0x0A, 2**64 - 1), (0x1234, 0x0D, 2**63), (0, 0, 0)]
    return toy(tmp_path, columns, [struct.pack("<HBQ", *row) for row in values])


def test_an_edit_changes_its_own_bits_alone(flags, tmp_path):
    codec, label = flags
    product = codec.read(label)
    table = product.table
    assert (table.a.tolist(), table.b.tolist()) == ([15, 1, 0], [15, 3, 0])
    assert table.n.tolist() == [2**64 - 1, 2**63, 0] and table.n.dtype.isnative
    table.b[1] = 9
    expected = (
        struct.pack("<HBQ", 0x1294, 0x0D, 2**63) + label.with_suffix(".TAB").read_bytes()[:11]
    )
    for dialect in (None, "pds3"):
        written = replace(product, table=table[[1, 0]]).write(
            tmp_path / str(dialect), dialect=dialect
        )
        assert written.with_suffix(".TAB").read_bytes() == expected and codes(written, codec) == []
    table.b[2] = 16
    with pytest.raises(ValueError, match=r"row 3, B: the value 16 does not fit"):
        product.write(tmp_path / "refused")


def test_unsigned_values_are_exact_in_every_export(flags):
    codec, label = flags
    product, expected = codec.read(label), [2**64 - 1, 2**63, 0]
    assert product.to_pandas().n.tolist() == product.to_arrow()["n"].to_pylist() == expected
    assert codec.Product.from_json(product.to_json()).table.n.tolist() == expected


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        (b"PC_UNSIGNED", b"MSB_UNSIGNED", "column-type"),
        (b"LSB_BIT", b"MSB_BIT", "column-type"),
        (b"START_BIT = 9", b"START_BIT = 8", "column-moved"),
        (b"ROW_BYTES = 11", b"ROW_BYTES = 12", "row-length"),
        (b"ROWS = 3", b"ROWS = 4", "row-count"),
        (b"FIXED_LENGTH", b"VARIABLE_LENGTH", "variable-length"),
    ],
)
def test_a_label_that_would_give_other_values_is_refused(flags, old, new, code):
    codec, label = flags
    edit(label, old, new)
    with pytest.raises(codec.FormatError, match=code):
        codec.read(label)


@pytest.mark.parametrize(
    ("change", "code"),
    [
        (lambda data: data[:-1], "row-count"),
        (lambda data: data + data[:11], "row-count"),
        (lambda data: data + data[:12], "extra-bytes"),
    ],
)
def test_a_file_of_another_size_is_noticed(flags, change, code):
    codec, label = flags
    table = label.with_suffix(".TAB")
    table.write_bytes(change(table.read_bytes()))
    assert code in codes(label, codec)


@pytest.mark.parametrize(
    ("kind", "more", "form", "fill"),
    [
        ("REAL", "MISSING_CONSTANT = -1.0E32", ">f", -1e32),
        (
            "PC_REAL",
            "NULL_CONSTANT = 16#FF7FFFFB#",
            "<f",
            struct.unpack(">f", b"\xff\x7f\xff\xfb")[0],
        ),
        ('"SUN INTEGER"', "INVALID_CONSTANT = 16#FFFF#", ">h", -1),
        ("VAX_UNSIGNED_INTEGER", f"MISSING_CONSTANT = {2**64 - 1}", "<Q", 2**64 - 1),
    ],
)
def test_old_type_names_and_fills(tmp_path, kind, more, form, fill):
    rows = [struct.pack(form, each) for each in (7, fill)]
    codec, label = toy(tmp_path, [typed("X", 1, len(rows[0]), kind, more)], rows)
    product = codec.read(label)
    assert [row["x"] for row in product.to_json()["tables"]["TABLE"]] == [7, None]
    made = codec.Product.create(codec.Table(x=[7, None]), stem="T").write(tmp_path / "made")
    assert made.with_suffix(".TAB").read_bytes() == b"".join(rows)


def test_import_says_what_it_cannot_check_and_what_looks_wrong(tmp_path):
    columns = [
        typed("N", 1, 4, "MSB_INTEGER"),
        typed("R", 5, 8, "IEEE_REAL"),
        typed("Q", 13, 2, "BCD"),
        typed("LATE", 15, 2, "MSB_INTEGER"),
    ]
    codec, label = toy(tmp_path, columns, [struct.pack("<idh", n, n / 7, n) for n in range(1, 30)])
    for words in (
        "could not check",
        "N look wrong",
        "R look wrong",
        "Q has the type BCD",
        "LATE cannot be placed",
    ):
        assert words in codec.remarks
    assert codes(label, codec) == [] and codec.read(label).table.q[0].tolist() == [1, 0]


def test_a_table_whose_files_are_absent_is_named_and_the_others_are_read(tmp_path):
    others = (
        'END_OBJECT = TABLE; ^A_TABLE = "T.TAB"; ^B_TABLE = "B.DAT"; '
        'OBJECT = A_TABLE; ROWS = 1; ^STRUCTURE = "A.FMT"; END_OBJECT; '
        "OBJECT = B_TABLE; ROWS = 1; OBJECT = COLUMN; END_OBJECT; END_OBJECT"
    )
    _, label = toy(tmp_path, [typed("N", 1, 2, "MSB_INTEGER")], [b"\0\1"])
    edit(label, b"END_OBJECT = TABLE", others.replace("; ", "\r\n").encode())
    codec = imported(label, tmp_path / "again")
    assert '"A.FMT" is neither' in codec.remarks and "B.DAT is missing" in codec.remarks
    assert codec.read(label).table.n.tolist() == [1]
