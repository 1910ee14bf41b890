"""`Table.decode` and `table.encode`, against synthetic rows that are typed out here."""
# ruff: noqa: E501

import pickle
from dataclasses import replace

import kaguya_rs
import numpy as np
import pytest
from kaguya_rs import FormatError, FormatWarning, Table
from products import synthetic_product
from support import (
    EXAMPLE,
    SMALL_SPEC,
    SPECS,
    assert_generated_tests_pass,
    assert_passes_ruff_and_mypy,
    generate,
    swapped,
)

pytestmark = pytest.mark.filterwarnings("error::kaguya_rs.FormatWarning")

ROWS = (
    b"2008-12-31T23:59:59.900  1.250e+15 99999.99 999.99 999.99 999.99 99.999 380123 120.50  45.25\n"
    b"2008-12-31T23:59:60.400 -2.500e+14    12.34  15.69 -86.02  91.91 21.878 380124 120.51  45.26\n"
    b"2009-01-01T00:00:00.100  0.000e+00    -0.50 359.99  90.00   0.00  0.001 380125 120.52  45.27\n"
)
CRLF_ROWS = ROWS.replace(b"\n", b"\r\n")
BINARY_ROW = bytes.fromhex(
    "aaaa 00000102 bd1b ff81 77 0003 0000c03f 80400000 0102ee0304 414200 323030342d303032"
)
SHEET_ROWS = b'"a, ""b""", 1.5,,7,2004-01-02T03:04:05\r\nc,2.125 ,3,#NAME?,2004-01-02T03:04:06\r\n'
SHEET_HEADER = b"name, level, counts, when\r\n"


@pytest.fixture(scope="module")
def encodings(tmp_path_factory):
    return generate((SPECS / "encodings.yaml").read_text(), tmp_path_factory.mktemp("encodings"))


def two_revisions(folder, level):
    """A small codec whose column LEVEL has these keys."""
    spec = swapped(SMALL_SPEC, "label:", 'revisions: [{id: "1"}, {id: "2"}]\nlabel:')
    return generate(swapped(spec, "format: F6.2", level), folder)


def refusal(call, *arguments, **options):
    with pytest.raises(FormatError) as caught:
        call(*arguments, **options)
    return caught.value


@pytest.mark.parametrize("kind", [bytes, bytearray, memoryview])
def test_rows_give_their_values_and_come_back_with_their_leap_second(kind):
    table = Table.decode(kind(ROWS))
    assert table.revision == "2.2"
    assert str(table.time[1]) == "2008-12-31T23:59:59.999"
    assert table.electron_column_density.tolist() == [1.25e15, -2.5e14, 0]
    np.testing.assert_array_equal(table.altitude, [np.nan, 12.34, -0.5])
    assert table.spacecraft_antenna_distance.tolist() == [380123, 380124, 380125]
    assert type(table.encode()) is bytes
    assert table.encode() == ROWS


def test_a_new_table_is_encoded_in_the_newest_revision_or_in_the_one_named():
    decoded = Table.decode(ROWS[:93])
    table = Table(**{name: value for name, value in vars(decoded).items() if name in decoded})
    assert table.revision is None
    assert table.encode() == ROWS[:93]
    assert table.encode(revision="1.0") == CRLF_ROWS[:94]


def test_the_rows_of_a_product_are_those_of_its_file():
    rows = EXAMPLE.with_suffix(".TAB").read_bytes()
    table = kaguya_rs.read(EXAMPLE).table
    assert table.encode() == rows
    assert Table.decode(rows) == table


def test_decoded_rows_go_into_a_product(tmp_path):
    label = replace(synthetic_product(), table=Table.decode(ROWS)).write(tmp_path)
    assert label.with_suffix(".TAB").read_bytes() == ROWS


def test_a_buffer_may_be_filled_again():
    buffer = bytearray(ROWS)
    table = Table.decode(memoryview(buffer))
    buffer[:] = b"x"
    assert table.encode() == ROWS


def test_an_edit_a_selection_and_a_pickle_change_nothing_else():
    table = pickle.loads(pickle.dumps(Table.decode(ROWS)))
    table.altitude[1] = 7
    edited = swapped(ROWS, b"   12.34", b"    7.00")
    assert table.encode() == edited
    assert table[1:].encode() == edited[93:]
    assert table[[1, 0]].encode() == edited[93:186] + edited[:93]
    assert table[:0].encode() == b""


def test_rows_get_the_line_ends_of_the_revision():
    assert Table.decode(ROWS).encode(revision="2.0") == CRLF_ROWS
    assert Table.decode(CRLF_ROWS, revision="2.0").encode() == CRLF_ROWS
    with pytest.warns(FormatWarning, match="94 bytes with CRLF"):
        assert Table.decode(CRLF_ROWS).encode() == ROWS
    assert Table.decode(ROWS[:-1]).encode() == ROWS


def test_raw_values_and_some_columns():
    raw = Table.decode(ROWS, raw=True)
    assert raw.raw and raw.altitude[0] == 99999.99
    assert raw.encode() == ROWS
    some = Table.decode(ROWS, columns=["altitude", "TIME"])
    assert some.columns == ("TIME", "ALTITUDE")
    with pytest.raises(ValueError, match="needs the column ELECTRON COLUMN DENSITY"):
        some.encode()
    with pytest.raises(ValueError, match="no column 'height'"):
        Table.decode(ROWS, columns=["height"])


@pytest.mark.parametrize(
    ("rows", "code", "message"),
    [
        (swapped(ROWS, b"380124", b"******"), "bad-cell", "row 2, SPACECRAFT-ANTENNA DISTANCE"),
        (swapped(ROWS, b"380124 ", b"3801240"), "bad-gap", "row 2"),
        (swapped(ROWS, b"380124 ", b"380124"), "row-length", "found 92 bytes, expected 93"),
        (ROWS[:-10], "row-count", "is it cut short?"),
        (ROWS[10:], "row-length", "row 1"),
        (b"<html><body>No such key</body></html>\n", "row-length", "an HTML page"),
    ],
)
def test_damaged_rows_are_refused(rows, code, message):
    error = refusal(Table.decode, rows)
    assert [finding.code for finding in error.findings] == [code]
    assert str(error).startswith("<bytes>: ") and message in str(error)


def test_salvage_keeps_the_whole_rows_and_an_encode_says_what_is_lost():
    with pytest.warns(FormatWarning, match="such a cell is left missing"):
        table = Table.decode(swapped(ROWS, b"380124", b"******")[:-10], salvage=True)
    assert table.spacecraft_antenna_distance.tolist() == [380123, None]
    with pytest.raises(ValueError, match="give the damaged cell a value"):
        table.encode()
    table.spacecraft_antenna_distance[1] = 380124
    with pytest.warns(FormatWarning, match="rows-dropped"):
        assert table.encode() == ROWS[:186]


def test_broken_rules_give_one_warning_at_the_callers_line():
    rows = swapped(swapped(ROWS, b"359.99", b"361.00"), b"   12.34", b"99999.99")
    with pytest.warns(FormatWarning) as caught:
        Table.decode(rows + ROWS[:93])
    (warning,) = caught
    assert warning.filename == __file__
    for code in ("out-of-range", "partly-filled", "not-increasing"):
        assert f"[{code}]" in str(warning.message)


def test_new_values_are_checked(tmp_path):
    codec = two_revisions(tmp_path, "format: F6.2, range: [0, 10]")
    with pytest.warns(FormatWarning, match="row 1, LEVEL.*out-of-range"):
        assert codec.Table(count=[1], level=[11]).encode() == b"   1  11.00\r\n"
    with pytest.raises(ValueError, match="row 2, COUNT"):
        codec.Table(count=[1, 12345], level=[1, 2]).encode()


@pytest.mark.parametrize("data", [ROWS.decode(), EXAMPLE, 93, None])
def test_only_bytes_are_taken(data):
    with pytest.raises(TypeError, match="must be bytes"):
        Table.decode(data)


def test_an_unknown_revision_is_refused():
    with pytest.raises(ValueError, match="no revision '9'"):
        Table.decode(ROWS, revision="9")
    with pytest.raises(ValueError, match="no revision '9'"):
        Table.decode(ROWS).encode(revision="9")


def test_no_bytes_are_an_empty_table(encodings):
    for table_class in (Table, encodings.Table, encodings.Sheet, encodings.Series):
        table = table_class.decode(b"")
        assert len(table) == 0 and table.columns
        assert table.encode() == b""
        assert table_class.from_pandas(table.to_pandas()).encode() == b""


def test_binary_rows_keep_the_bytes_and_bits_that_no_column_describes(encodings):
    table = encodings.Table.decode(BINARY_ROW * 2, revision="1")
    assert table.clock.tolist() == [258, 258]
    assert table.lamps.tolist() == [[0, 1, 2]] * 2
    assert table.encode() == BINARY_ROW * 2
    table.clock[1] = 259
    assert table.encode() == BINARY_ROW + swapped(BINARY_ROW, b"\1\2", b"\1\3")
    assert "row-count" in str(refusal(encodings.Table.decode, BINARY_ROW[:-1], revision="1"))
    with pytest.raises(ValueError, match="revision 2 has no column OLD"):
        table.encode(revision="2")
    with pytest.warns(FormatWarning, match="not-allowed"):
        encodings.Table.decode(swapped(BINARY_ROW, b"\xbd", b"\x3d"), revision="1")


def test_binary_rows_may_look_like_another_kind_of_file(encodings):
    row = b"%PDF-" + BINARY_ROW[5:]
    assert encodings.Table.decode(row, revision="1").encode() == row


def test_rows_that_lose_undescribed_bytes_say_so(encodings):
    table = encodings.Table.decode(BINARY_ROW, revision="1")
    twice = {name: np.concatenate([table[name]] * 2) for name in vars(table) if name in table}
    twice |= {"clock": [1, 2], "flux": [7, 8]}
    with pytest.warns(FormatWarning, match="bytes-lost"):
        replace(table, **twice).encode()


@pytest.mark.parametrize("header", [b"", SHEET_HEADER])
def test_delimited_rows_keep_their_spelling_and_leave_their_header(encodings, header):
    table = encodings.Sheet.decode(header + SHEET_ROWS, revision="1")
    assert table.name.tolist() == ['a, "b"', "c"]
    assert table.counts.tolist() == [[None, 7], [3, None]]
    assert table.encode() == SHEET_ROWS
    table.counts[0, 1] = 8
    assert table.encode() == swapped(SHEET_ROWS, b",7,", b",8,")
    assert table[:1].encode(revision="2") == b'"a, ""b"""|1.50||8|2004-01-02T03:04:05\r\n'


def test_another_header_is_a_bad_row(encodings):
    rows = SHEET_HEADER.upper() + SHEET_ROWS
    assert "row 1" in str(refusal(encodings.Sheet.decode, rows, revision="1"))


def test_last_rows_that_are_all_blank_are_rows(tmp_path):
    codec = generate(
        swapped(SMALL_SPEC, "    columns:", '    missing: [""]\n    columns:'), tmp_path
    )
    rows = b"   1   2.50\r\n           \r\n"
    assert codec.Table.decode(rows).count.tolist() == [1, None]
    assert codec.Table.decode(rows).encode() == rows


def test_a_revision_is_asked_for_where_units_differ(tmp_path):
    codec = two_revisions(tmp_path, 'format: F6.2, unit: {"1": km, "2": m}')
    rows = b"   1   2.50\r\n"
    for options in ({}, {"raw": True}, {"salvage": True}):
        message = str(refusal(codec.Table.decode, rows, **options))
        assert "revisions 2 and 1, which give other values to LEVEL" in message
    assert codec.Table.decode(rows, columns=["count"]).count.tolist() == [1]
    table = codec.Table.decode(rows, revision="1")
    assert table.encode() == rows
    with pytest.raises(ValueError, match="LEVEL mean something else than in revision 2"):
        table.encode(revision="2")


def test_a_revision_is_asked_for_only_if_these_rows_would_differ(tmp_path):
    codec = two_revisions(tmp_path, 'format: F6.2, fill: {"1": 999.99, "2": -99.99}')
    assert codec.Table.decode(b"   1   2.50\r\n").level.tolist() == [2.5]
    assert "revision-ambiguous" in str(refusal(codec.Table.decode, b"   1 999.99\r\n"))


def test_a_revision_that_the_rows_do_not_fit_is_no_rival(tmp_path):
    codec = two_revisions(tmp_path, 'format: {"1": F6.2, "2": F7.1}, unit: {"1": km, "2": m}')
    assert codec.Table.decode(b"   1  2500.0\r\n").level.tolist() == [2500]
    assert "bad-cell" in str(refusal(codec.Table.decode, b"   1   2.50\r\n"))


def test_columns_named_like_the_methods_win(tmp_path):
    codec = generate(swapped(swapped(SMALL_SPEC, "COUNT", "ENCODE"), "LEVEL", "DECODE"), tmp_path)
    label = codec.Product.create(codec.Table(encode=[1], decode=[2.5]), stem="A").write(tmp_path)
    table = codec.read(label).table
    assert (table.encode.tolist(), table.decode.tolist()) == ([1], [2.5])
    with pytest.raises(AttributeError, match="encode was not among the columns read"):
        _ = codec.read(label, columns=["decode"]).table.encode
    with pytest.raises(TypeError, match="missing 1 required keyword-only argument: 'decode'"):
        codec.Table(encode=[1])
    assert_passes_ruff_and_mypy(codec)
    assert_generated_tests_pass(codec)


def test_a_description_stands_twice_however_many_forms_its_column_has(tmp_path):
    codec = two_revisions(tmp_path, 'format: {"1": F6.2, "2": F7.1}, description: How high.')
    source = (tmp_path / "out" / "python" / codec.__name__ / "table.py").read_text()
    assert source.count("How high.") == 2
    assert "level: How high." in codec.Table.__doc__
