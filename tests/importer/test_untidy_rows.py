"""Fixed-width rows with NUL padding, a mistyped START_BYTE, or numbers spelled another way."""

import pytest
from support import codes, toy

STEP = "STEP", 1, 2, 'DATA_TYPE = ASCII_INTEGER; FORMAT = "I2"'
DEPTH = "DEPTH", 4, 8, 'DATA_TYPE = ASCII_REAL; FORMAT = "F8.3"'
SITE = "SITE", 13, 4, 'DATA_TYPE = CHARACTER; FORMAT = "A4"'
COLUMNS = [STEP, DEPTH, SITE]


def replace_rows(label, *rows, ending="\r\n"):
    label.with_suffix(".TAB").write_bytes("".join(row + ending for row in rows).encode())


def make_sibling(folder, gap, cell):
    first_row = gap.join([" 1", "   2.500", "GALE"])
    codec, label = toy(folder, COLUMNS, [first_row, gap.join([" 2", "  13.250", "EOS "])])
    replace_rows(label, first_row, gap.join([" 2", cell, "EOS "]))
    return codec, label


@pytest.mark.parametrize(
    ("gap", "cell"), [(" ", "2.75e+05"), (" ", "275000.5"), (",", " 2.7E-05"), (",", "13.25   ")]
)
def test_a_whole_number_is_read_in_another_spelling(tmp_path, gap, cell):
    codec, label = make_sibling(tmp_path, gap, cell)
    assert codec.read(label).table.depth.tolist() == [2.5, float(cell)]
    assert codes(label, codec) == []


@pytest.mark.parametrize(
    ("gap", "cell"), [(",", "2.755e+0"), (",", "2.755123"), (",", "   13250"), (" ", "  13.25 ")]
)
def test_a_number_that_may_be_cut_or_shifted_is_refused(tmp_path, gap, cell):
    codec, label = make_sibling(tmp_path, gap, cell)
    assert codes(label, codec) == ["bad-cell"]


def test_another_spelling_that_spills_into_a_gap_is_refused(tmp_path):
    codec, label = make_sibling(tmp_path, " ", "  13.250")
    replace_rows(label, " 1    2.500 GALE", " 2-2.75e+05 EOS ")
    assert codes(label, codec) == ["bad-gap"]


def test_nuls_between_and_after_columns_are_padding(tmp_path):
    codec, label = toy(tmp_path, COLUMNS, [" 1\0   2.500 GALE\0\0", " 2\0  13.250 EOS \0\0"])
    assert codec.read(label).table.site.tolist() == ["GALE", "EOS"]
    assert codes(label, codec) == []


@pytest.mark.filterwarnings("ignore:.*NUL bytes")
@pytest.mark.parametrize(
    ("site", "ending", "code"),
    [
        ("EOS\0", "\r\n", "encoding"),
        ("EOS ", "\0\0\r\n", "stray-bytes"),
        ("EOS ", "\r\n\0\0", "stray-bytes"),
    ],
)
def test_nuls_that_the_spec_does_not_expect_are_reported(tmp_path, site, ending, code):
    codec, label = make_sibling(tmp_path, ",", "  13.250")
    replace_rows(label, " 1,   2.500,GALE", f" 2,  13.250,{site}", ending=ending)
    assert codec.read(label).table.site.tolist() == ["GALE", "EOS"]
    assert code in [finding.code for finding in codec.validate(label).findings]


@pytest.mark.parametrize("start", [1, 7, 13, 14, 40])
def test_commas_show_the_place_of_a_mistyped_column(tmp_path, start):
    mistyped = "DEPTH", start, *DEPTH[2:]
    codec, label = toy(tmp_path, [STEP, mistyped, SITE], [" 1,   2.500,GALE", " 2,1013.250,EOS "])
    table = codec.read(label).table
    assert table.depth.tolist() == [2.5, 1013.25]
    assert table.site.tolist() == ["GALE", "EOS"]
