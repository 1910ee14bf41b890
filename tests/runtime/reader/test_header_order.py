"""Headers that have the columns in another order, where the headings are hard to pick out."""

import json

import pytest
from support import codes, generate, grave

SPEC = """
language: 1
package: ordered
product: {title: T}
label: {}
tables:
  TABLE:
    line_ending: CRLF
    header: %s
    %s
    columns: [{name: NEAR, format: I4}, {name: FAR_SIDE, format: I4}]
"""
COMMA = "delimiter: COMMA"
MOVED = ["column-moved"]
CASES = {
    "numbered": (
        COMMA,
        ["Day 1 of 2", "Probe 1,Probe 2"],
        {
            "Day 1 of 2\nProbe 2,Probe 1": MOVED,
            "Day 2 of 1\nProbe 1,Probe 2": [],
            'Day 1 of 2\n"PROBE 1" , "probe  2"': [],
        },
    ),
    "numbers": (COMMA, ["450,700"], {"700,450": ["header-differs"]}),
    "remarks": (
        COMMA,
        ["Near to far side", "NEAR,FAR_SIDE", "Lap 1,Leg 2"],
        {"Far side to near\nNEAR,FAR_SIDE\nLap 2,Leg 1": []},
    ),
    "units": (COMMA, ["T (K),T (C)"], {"T (C),T (K)": MOVED, "t(K), t(C)": []}),
    "blanks": (COMMA, ["# left right"], {"# right left": MOVED, "#LEFT  RIGHT": []}),
    "several words": (
        "",
        ["Low temp High temp"],
        {"High temp Low temp": MOVED, "'low temp'   'high temp'": []},
    ),
    "a line each": (
        "",
        ["1: near (m)", "2: far side (m)"],
        {"1: far side (m)\n2: near (m)": ["header-differs"], "1:  NEAR (m)\n2: FAR_SIDE (m)": []},
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_another_order_is_reported_and_another_spelling_is_not(tmp_path, case):
    setting, header, expected = CASES[case]
    codec = generate(SPEC % (json.dumps(header), setting), tmp_path)
    product = codec.Product.create(codec.Table(near=[1], far_side=[2]), stem="T")
    label = product.write(tmp_path / "made")
    table_file = label.with_suffix(".TAB")
    row = table_file.read_text().splitlines()[-1]
    found = {}
    for text in expected:
        table_file.write_text(f"{text}\n{row}\n", newline="\r\n")
        found[text] = codes(label, codec)
    assert found == expected


@pytest.fixture(scope="module")
def spaced(tmp_path_factory):
    return generate(SPEC % ('"NEAR, FAR_SIDE"', COMMA), tmp_path_factory.mktemp("spaced"))


def write_under(codec, folder, header):
    """Write a product, and change its header without telling the label's pointer."""
    label = codec.Product.create(codec.Table(near=[1234], far_side=[5]), stem="T").write(folder)
    label.with_suffix(".TAB").write_bytes(header + b"\r\n1234,5\r\n")
    return label


@pytest.mark.parametrize("header", [b"near,far_side", b'"NEAR","FAR SIDE"', b"NEAR,  FAR_SIDE"])
@pytest.mark.parametrize("dialect", ["native", "pds3"])
def test_rows_start_after_a_respelled_header(spaced, tmp_path, header, dialect):
    product = spaced.read(write_under(spaced, tmp_path / "old", header))
    assert product.table.near.tolist() == [1234]
    assert [finding.code for finding in product.findings] == ["header-respelled"]

    product.table.far_side[0] = 67
    copy = spaced.read(product.write(tmp_path / "new", dialect=dialect))
    assert (copy.table.near[0], copy.table.far_side[0], grave(copy.findings)) == (1234, 67, [])


def test_a_pointer_into_the_first_value_is_refused(spaced, tmp_path):
    with pytest.raises(spaced.FormatError, match="middle of a line"):
        spaced.read(write_under(spaced, tmp_path, b"NEAR,FARTHER"))
