"""ASCII tables whose labels mislead, and their siblings."""

from dataclasses import replace

import numpy as np
import pytest
from support import codes, edit, generate, imported, toy

STEP = "STEP", 1, 2, 'DATA_TYPE = INTEGER; FORMAT = "I2"'


def sibling(label, *rows):
    label.with_suffix(".TAB").write_bytes("".join(f"{row}\r\n" for row in rows).encode())
    return label


@pytest.mark.parametrize("first", ["       9", "    1234", "      -1"])
def test_a_column_takes_the_width_of_its_format(tmp_path, first):
    counts = "COUNTS", 4, 5, 'DATA_TYPE = INTEGER; FORMAT = "I8"'
    codec, label = toy(tmp_path, [STEP, counts], [f" 1 {first}  ", " 2        0  "])
    table = codec.read(sibling(label, " 1 16769024  ", " 2       -1  ")).table
    assert table.counts.tolist() == [16769024, -1]


def test_values_beside_a_blank_column_are_found_without_a_format(tmp_path):
    codec, label = toy(
        tmp_path, [STEP, ("N", 4, 3, "DATA_TYPE = INTEGER")], [" 1      9", " 2     10"]
    )
    assert codec.read(label).table.n.tolist() == [9, 10]


@pytest.mark.parametrize(
    ("row", "is_cut"),
    [("a 12 b", False), ("a 123b", True), ("a-12 b", False), ("-123 b", True), ("a   1b", True)],
)
def test_digits_that_run_into_undescribed_bytes_are_a_finding(tmp_path, row, is_cut):
    spec = (
        "language: 1\npackage: cut\nproduct: {title: T}\nlabel: {}\ntables:\n  TABLE:\n"
        "    "
        '{line_ending: CRLF, after: "??",\n'
        '     columns: [{name: N, format: I3, before: "?", missing: [""]%s}]}\n'
    )
    for more, expected in (("", ["cut-number"] * is_cut), (", adjoins: true", [])):
        codec = generate(spec % more, tmp_path)
        label = codec.Product.create(codec.Table(n=[1]), stem="T").write(tmp_path, overwrite=True)
        assert codes(sibling(label, row), codec) == expected


@pytest.mark.parametrize(
    ("constant", "cell"), [("-1.0E31", "-9.99999985E+30"), ("16#FF7FFFFB#", "-3.40282266E+38")]
)
def test_a_fill_printed_from_single_precision_is_missing(tmp_path, constant, cell):
    column = "X", 1, 15, f'DATA_TYPE = ASCII_REAL; FORMAT = "E15.8"; MISSING_CONSTANT = {constant}'
    codec, label = toy(tmp_path, [column], [" 1.50000000E+00"] * 2)
    assert np.isnan(codec.read(sibling(label, cell, " 1.50000000E+00")).table.x).tolist() == [
        True,
        False,
    ]


@pytest.mark.parametrize("cell", ["1700000000123456789", "9999999999999999999"])
def test_nineteen_digits_are_an_integer_if_they_fit_and_else_text(tmp_path, cell):
    codec, label = toy(
        tmp_path, [("X", 1, 19, 'DATA_TYPE = ASCII_INTEGER; FORMAT = "I19"')], [cell]
    )
    assert codec.read(label).table.x.tolist() == [int(cell) if int(cell) < 2**63 else cell]


def test_a_fill_in_the_labels_own_description_gets_a_warning(tmp_path):
    _, label = toy(tmp_path, [STEP], [" 1"])
    edit(label, b"^TABLE", b'DESCRIPTION = "A value of -9 marks missing data."\r\n^TABLE')
    assert "description speaks of -9" in imported(label, tmp_path / "again").remarks


def test_a_plain_zero_is_read_and_no_other_number_without_a_point(tmp_path):
    codec, label = toy(tmp_path, [("X", 1, 5, 'DATA_TYPE = REAL; FORMAT = "F5.2"')], [" 1.50"] * 40)
    assert codec.read(sibling(label, *["    0"] * 40)).table.x.tolist() == [0] * 40
    assert codes(sibling(label, *["    0"] * 39, "    5"), codec) == ["bad-cell"]


@pytest.mark.parametrize(
    ("clock", "read"),
    [("12:00:60", "2015-01-23T12:01:00"), ("24:00:00", "2015-01-24T00:00:00"), ("24:14:00", "NaT")],
)
def test_an_impossible_time_is_read_as_the_spec_records(tmp_path, clock, read):
    codec, label = toy(
        tmp_path, [("T", 1, 19, "DATA_TYPE = TIME")], ["2015-01-23T00:00:00", f"2015-01-23T{clock}"]
    )
    product = codec.read(label)
    assert str(product.table.t[1]) == read and "impossible_times" in codec.remarks
    assert [each.code for each in product.findings] == ["impossible-time"]
    assert clock in product.write(tmp_path / "pds3", dialect="pds3").with_suffix(".TAB").read_text()


def test_a_row_may_span_lines_whatever_becomes_of_their_ends(tmp_path):
    codec, label = toy(
        tmp_path, [STEP, ("N", 6, 3, "DATA_TYPE = INTEGER")], [" 1 \r\n 10", " 2 \r\n 20"]
    )
    product = codec.read(label)
    product.table.n[0] = 11
    assert (
        product.write(tmp_path / "a").with_suffix(".TAB").read_bytes()
        == b" 1 \r\n 11\r\n 2 \r\n 20\r\n"
    )
    label.with_suffix(".TAB").write_bytes(b" 1 \n 10\n 2 \n 20\n")
    with pytest.warns(codec.FormatWarning, match="row-bytes"):
        product = codec.read(label)
    product.table.n[0] = 11
    assert codec.read(product.write(tmp_path / "b")).table.n.tolist() == [11, 20]


def test_siblings_get_no_needless_warnings(tmp_path):
    codec, label = toy(tmp_path, [STEP, ("N", 5, 2, "DATA_TYPE = INTEGER")], [" 1,  1", " 2 , 2"])
    edit(label, b"^TABLE", b"ORBIT = 7\r\n^TABLE")
    assert "warning" not in codec.remarks and codes(label, codec) == []


def test_a_pointer_by_another_name_is_imported(tmp_path):
    _, label = toy(tmp_path, [STEP], [" 1"])
    edit(label, b"^TABLE", b"^SERIES")
    assert imported(label, tmp_path / "again").read(label).table.step.tolist() == [1]


@pytest.mark.parametrize(
    "lines",
    [
        '^TIME_SERIES = "T.TAB"; OBJECT = TABLE; ROWS = 2; END_OBJECT',
        '^TIME_SERIES = "T.TAB"',
        "OBJECT = TABLE; ROWS = 2; END_OBJECT",
        "A = 1",
    ],
)
def test_a_spec_alone_can_describe_the_row(tmp_path, lines):
    codec = generate(
        "language: 1\npackage: bare\nproduct: {title: T, more_keywords: true}\nlabel: "
        "{}\ntables:\n  TABLE:\n"
        "    "
        "{line_ending: CRLF, label_lists_columns: false, pointer: TIME_SERIES,\n"
        "     columns: [{name: N, format: I2}]}\n",
        tmp_path,
    )
    (label := tmp_path / "T.LBL").write_text(
        f"PDS_VERSION_ID = PDS3; {lines}; END; ".replace("; ", "\n")
    )
    product = codec.read(sibling(label, " 1", " 2"))
    for dialect in (None, "native", "pds3"):
        part = replace(product, table=product.table[1:]).write(
            tmp_path / str(dialect), dialect=dialect
        )
        assert codec.read(part).table.n.tolist() == [2]
        assert (b"OBJECT                = COLUMN" in part.read_bytes()) == (dialect == "pds3")
