"""The lines before a table's rows, against the spec's header and the columns' names."""

import pytest
from support import codes, edit, generate, spreadsheet

FIELDS = [("DEPTH", "ASCII_REAL"), ("SPEED", "ASCII_REAL"), ("N", "ASCII_INTEGER")]
HEADER = ["Orbit 12, on 2009-03-01, Moon", "depth,speed,n", "km,m/s,count"]
FIXED_WIDTH_SPEC = """
language: 1
package: headed
product: {title: T}
label: {}
tables:
  TABLE:
    line_ending: CRLF
    header: ["  Low (K)  High (K)"]
    columns: [{name: MINIMUM, format: F9.1}, {name: MAXIMUM, format: F10.1}]
"""
TWO_ORDERS_SPEC = """
language: 1
package: reordered
product: {title: T}
label: {}
revisions: [{id: "1"}, {id: "2"}]
tables:
  TABLE:
    file: .CSV
    delimiter: COMMA
    line_ending: CRLF
    header: {"1": ["A,B"], "2": ["B,A"]}
    columns:
      - {name: A, format: I3, until: "1"}
      - {name: B, format: I3}
      - {name: A, format: I3, since: "2"}
"""


def text_of(header, ending="\r\n"):
    return "".join(line + ending for line in [*header, "1.5,2.5,3"])


@pytest.fixture(scope="module")
def sheet(tmp_path_factory):
    return spreadsheet(tmp_path_factory.mktemp("sheet"), FIELDS, text_of(HEADER), 1)


def sibling(sheet, folder, text):
    (folder / "T.CSV").write_bytes(text.encode())
    (folder / "T.LBL").write_bytes(sheet[1].read_bytes())
    return folder / "T.LBL"


@pytest.mark.parametrize(
    ("index", "line", "expected"),
    [
        (0, "Orbit 977, 2010-12-24, Earth", []),
        (1, '# "Depth" , "SPEED",N,,', []),
        (1, "speed,depth,n", ["column-moved"]),
        (1, '"N","Speed (m/s)","Depth (km, mean)"', ["column-moved"]),
        (1, "height,speed,n", ["header-differs"]),
        (2, "m,m/s,count", ["header-differs"]),
    ],
)
def test_only_a_difference_that_matters_is_a_finding(sheet, tmp_path, index, line, expected):
    header = HEADER.copy()
    header[index] = line
    assert codes(sibling(sheet, tmp_path, text_of(header)), sheet[0]) == expected


def test_no_chunk_is_given_under_a_reordered_header(sheet, tmp_path):
    label = sibling(sheet, tmp_path, text_of(HEADER).replace("depth,speed", "speed,depth"))
    with pytest.raises(sheet[0].FormatError, match="speed,depth,n"):
        next(iter(sheet[0].read_chunks(label, rows=1)))


def test_header_lines_may_end_in_carriage_returns(sheet, tmp_path):
    label = sibling(sheet, tmp_path, text_of(HEADER, "\r"))
    assert sheet[0].read(label).table.speed.tolist() == [2.5]


def test_a_header_that_contradicts_its_own_label_is_warned_of(tmp_path):
    codec, label = spreadsheet(tmp_path, FIELDS, text_of(["speed,depth,n"]), 1)
    assert codes(label, codec) == ["header-differs"]
    assert "another order" in codec.remarks


def test_a_blank_line_may_lie_between_titles(tmp_path):
    codec, label = spreadsheet(tmp_path, FIELDS, text_of(["Soundings", "", "depth,speed,n"]), 1)
    assert codec.read(label).table.n.tolist() == [3]


def test_headings_of_fixed_width_rows_are_compared_with_the_specs(tmp_path):
    codec = generate(FIXED_WIDTH_SPEC, tmp_path)
    table = codec.Table(minimum=[1.5], maximum=[2.5])
    label = codec.Product.create(table, stem="T").write(tmp_path / "made")
    assert codes(label, codec) == []
    edit(label.with_suffix(".TAB"), b"  Low (K)  High (K)", b" High (K)   Low (K)")
    assert codes(label, codec) == ["column-moved"]


def test_a_conversion_that_reorders_the_fields_reorders_the_header(tmp_path):
    codec = generate(TWO_ORDERS_SPEC, tmp_path)
    old = codec.Product.create(codec.Table(a=[1], b=[2]), stem="T", revision="1")
    stored = codec.read(old.write(tmp_path / "old"))
    label = stored.convert("2").write(tmp_path / "new")
    assert label.with_suffix(".CSV").read_bytes() == b"B,A\r\n2,1\r\n"
