"""Delimited rows against the `csv` module, and the ways in which archives write them."""

import csv
import io
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pdsgen.runtime.base import limits
from support import codes, spreadsheet

FIELDS = [("NAME", "CHARACTER"), ("N", "ASCII_INTEGER"), ("X", "ASCII_REAL")]
TEXT = st.text(' ,"ab;#', max_size=9).map(str.strip)
ROWS = st.lists(
    st.tuples(
        TEXT,
        st.none() | st.integers(-(2**62), 2**62),
        st.none() | st.floats(allow_nan=False, allow_infinity=False),
    ),
    max_size=40,
)


@pytest.fixture(scope="module")
def sheet(tmp_path_factory):
    return spreadsheet(tmp_path_factory.mktemp("sheet"), FIELDS, "a,1,1.5\r\n", 1)


def stored(sheet, folder, text, rows):
    (folder / "T.CSV").write_bytes(text.encode())
    (folder / "T.LBL").write_bytes(sheet[1].read_bytes().replace(b"ROWS = 1", b"ROWS = %d" % rows))
    return folder / "T.LBL"


def values_of(product):
    return [tuple(row.values()) for row in product.to_json()["tables"]["SPREADSHEET"]]


@given(
    ROWS,
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC]),
    st.sampled_from(["\n", "\r\n"]),
)
def test_what_csv_writes_is_read_and_what_is_written_csv_reads(
    sheet, tmp_path_factory, rows, quoting, ending
):
    codec, buffer = sheet[0], io.StringIO()
    csv.writer(buffer, quoting=quoting, lineterminator=ending).writerows(rows)
    folder = tmp_path_factory.mktemp("rows")
    product = codec.read(stored(sheet, folder, buffer.getvalue(), len(rows)))
    assert values_of(product) == rows
    assert (
        product.write(folder / "copy").with_suffix(".CSV").read_bytes()
        == buffer.getvalue().encode()
    )
    made = codec.Product.from_json(product.to_json()).write(folder / "made").with_suffix(".CSV")
    again = csv.reader(made.read_text().splitlines())
    assert [(t, int(n) if n else None, float(x) if x else None) for t, n, x in again] == rows


def test_an_edit_changes_one_field(sheet, tmp_path):
    text = ' "a,b" , 01 ,1.50,\r\n\r\n5" disk,,#NAME?,\r\n'
    product = sheet[0].read(stored(sheet, tmp_path, text, 2))
    assert values_of(product) == [("a,b", 1, 1.5), ('5" disk', None, None)]
    product.table.x[0], product.table.n[1] = 0.125, 7
    edited = text.replace("1.50", "0.125").replace(",,#", ",7,#")
    assert product.write(tmp_path / "a").with_suffix(".CSV").read_bytes() == edited.encode()
    turned = replace(product, table=product.table[::-1]).write(tmp_path / "b").with_suffix(".CSV")
    assert [*filter(None, turned.read_text().splitlines())] == edited.split("\r\n")[-2::-2]


@pytest.mark.parametrize(
    ("text", "code", "salvaged"),
    [
        ("a,1,2\r\nb,1\r\n", "row-length", 1),
        ("a,1,2\r\nb,1,2,3\r\n", "row-length", 1),
        ("a,1,2\r\n", "row-count", 1),
        ("a,1,2\r\nb,x,2\r\n", "bad-cell", 2),
        ("a,1,2\r\nb,1,2", "unended-row", 2),
        ("<html>a,1,2\r\n", "row-length", 0),
    ],
    ids=range(6),
)
@pytest.mark.filterwarnings("ignore::pdsgen.runtime.FormatWarning")
def test_damage_is_found(sheet, tmp_path, text, code, salvaged):
    label = stored(sheet, tmp_path, text, 2)
    assert codes(label, sheet[0]) == [code]
    assert len(sheet[0].read(label, salvage=True).table) == salvaged


def test_a_line_past_the_limit_is_refused(sheet, tmp_path):
    assert codes(stored(sheet, tmp_path, "a" * 2 * limits.ROW_BYTES, 1), sheet[0]) == ["limit"]


def test_a_long_table_whose_text_grows_is_read_whole_and_in_chunks(sheet, tmp_path):
    names = ["a"] * 90_000 + ["longer than the label says"]
    label = stored(
        sheet,
        tmp_path,
        "".join(f"{name},{n},{n / 8}\n" for n, name in enumerate(names)),
        len(names),
    )
    table = sheet[0].read(label).table
    assert table.name.tolist() == names and np.array_equal(table.x, np.arange(len(names)) / 8)
    chunks = list(sheet[0].read_chunks(label, rows=7000))
    assert max(map(len, chunks)) == 7000 and np.array_equal(
        np.concatenate([c.n for c in chunks]), table.n
    )


def test_a_label_that_reorders_the_fields_is_refused(sheet, tmp_path):
    label = stored(sheet, tmp_path, "a,1,2\r\n", 1)
    label.write_bytes(
        label.read_bytes()
        .replace(b"= N\r", b"= Q\r")
        .replace(b"= X\r", b"= N\r")
        .replace(b"= Q\r", b"= X\r")
    )
    assert "column-moved" in codes(label, sheet[0])


@pytest.mark.parametrize("delimiter", [",", "\t", ";", "|", "  "])
def test_a_table_that_claims_fixed_width_is_imported_as_delimited(tmp_path, delimiter):
    text = "a,1,1.5\r\nbb,22,-2.25\r\n".replace(",", delimiter)
    codec, label = spreadsheet(tmp_path, FIELDS, text, 2, "INTERCHANGE_FORMAT = ASCII", "COLUMN")
    product = codec.read(label)
    assert values_of(product) == [("a", 1, 1.5), ("bb", 22, -2.25)]
    assert "erratum" in codec.remarks and [each.code for each in product.findings] == ["erratum"]
    assert codec.read(product.write(tmp_path / "pds3", dialect="pds3")).findings == ()


@pytest.mark.parametrize("rows", [2, 3], ids=["not counted", "counted"])
def test_a_header_line_is_passed_over_and_kept(tmp_path, rows):
    codec, label = spreadsheet(tmp_path, FIELDS, "name,n,x\r\na,1,1.5\r\nb,2,2.5\r\n", rows)
    product = codec.read(label)
    assert product.table.n.tolist() == [1, 2]
    for dialect in (None, "pds3"):
        part = replace(product, table=product.table[1:]).write(
            tmp_path / str(dialect), dialect=dialect
        )
        assert codec.read(part).table.n.tolist() == [2]
        assert part.with_suffix(".CSV").read_text().startswith("name,n,x")


def test_one_field_that_is_empty_is_still_a_row(tmp_path):
    codec, _ = spreadsheet(tmp_path, FIELDS[2:], "1.5\r\n", 1)
    made = codec.Product.create(codec.Table(x=[None, 2]), stem="T").write(tmp_path / "made")
    assert np.isnan(codec.read(made).table.x).tolist() == [True, False]


def test_a_line_end_within_quotation_marks_is_refused(tmp_path):
    fields = [("NAME", "CHARACTER"), ("LEVEL", "ASCII_REAL")]
    with pytest.raises(AssertionError, match="a quoted field runs on past the end of the line"):
        spreadsheet(tmp_path / "broken", fields, '"a\r\nb",1.5\r\n"c",2.5\r\n', 2)
    codec, label = spreadsheet(tmp_path / "inches", fields, '3" disk,1.5\r\n5" disk,2.5\r\n', 2)
    assert codec.read(label).table.name.tolist() == ['3" disk', '5" disk']


def test_import_says_which_lines_it_took_for_a_header(tmp_path):
    fields = [("NAME", "CHARACTER"), ("LEVEL", "ASCII_REAL")]
    codec, _ = spreadsheet(tmp_path / "damaged", fields, "a\r\nb,1.5\r\nc,2.5\r\n", 3)
    assert "the first 1 line(s) where the label points" in codec.remarks
    codec, _ = spreadsheet(tmp_path / "plain", fields, "b,1.5\r\nc,2.5\r\n", 2)
    assert "header" not in codec.remarks
