"""Delimited files with empty lines, padding, and rows that do not fit."""

from dataclasses import replace

import pytest
from pdsgen.runtime.base import limits
from support import codes, pdsgen, spreadsheet

FIELDS = [("N", "ASCII_INTEGER"), ("M", "ASCII_INTEGER")]


@pytest.fixture(scope="module")
def pair(tmp_path_factory):
    return spreadsheet(tmp_path_factory.mktemp("pair"), FIELDS, "1,2\r\n,\r\n,\r\n", 1)


@pytest.fixture(scope="module")
def lone(tmp_path_factory):
    return spreadsheet(tmp_path_factory.mktemp("lone"), FIELDS[:1], "\r\n", 1)


def stored(sheet, folder, text, rows):
    (folder / "T.CSV").write_bytes(text.encode())
    (folder / "T.LBL").write_bytes(sheet[1].read_bytes().replace(b"ROWS = 1", b"ROWS = %d" % rows))
    return folder / "T.LBL"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1,2\n,\n3,4\n", [1, 3]),
        ("1,2\n,\n3,4\n", [1, None, 3]),
        ("1,2\n,\n3,4\n,\n , ,\n", [1, None, 3, None]),
        ("1,2\r\0\0\0\r3,4\r\0 \0", [1, 3]),
        ("1,2\0\0\r\n33,4\0\r\n555,6\r\n", [1, 33, 555]),
    ],
)
def test_the_labels_count_tells_which_empty_lines_are_rows(pair, tmp_path, text, expected):
    label = stored(pair, tmp_path, text, len(expected))
    product = pair[0].read(label)
    assert product.table.n.tolist() == expected
    chunks = pair[0].read_chunks(label, rows=1)
    assert [n for chunk in chunks for n in chunk.n.tolist()] == expected
    assert product.write(tmp_path / "copy").with_suffix(".CSV").read_bytes() == text.encode()


def test_it_is_not_guessed_which_of_two_empty_lines_is_a_row(pair, tmp_path):
    assert codes(stored(pair, tmp_path, "1,2\n,\n3,4\n,\n5,6\n", 4), pair[0]) == ["row-count"]


def test_a_nul_in_one_row_is_damage(pair, tmp_path):
    assert codes(stored(pair, tmp_path, "1,22\n3,4\0\n5,66\n", 3), pair[0]) == ["bad-cell"]


def test_an_edit_goes_before_the_padding(pair, tmp_path):
    product = pair[0].read(stored(pair, tmp_path, "1,\0\0\n3,4\0\n", 2))
    product.table.m[0] = 7
    assert product.write(tmp_path / "new").with_suffix(".CSV").read_bytes() == b"1,7\0\0\n3,4\0\n"


def test_a_row_that_is_emptied_is_not_lost_among_spare_lines(pair, tmp_path):
    product = pair[0].read(stored(pair, tmp_path, "1,2\n,\n3,4\n5,6\n", 3))
    emptied = replace(product, table=pair[0].Table(n=[1, None, 5], m=[2, None, 6]))
    assert pair[0].read(emptied.write(tmp_path / "new")).table.n.tolist() == [1, None, 5]


@pytest.mark.parametrize("expected", [[None, 4, None, 5, None], [4, 5]])
def test_a_blank_line_is_an_empty_lone_field_if_it_is_counted(lone, tmp_path, expected):
    product = lone[0].read(stored(lone, tmp_path, "\n4\n \n5\n\n\n", len(expected)))
    assert product.table.n.tolist() == expected
    product.table.n[0] = 9
    assert lone[0].read(product.write(tmp_path / "new")).table.n.tolist() == [9, *expected[1:]]


def test_a_field_past_its_limit_is_refused(pair, tmp_path):
    label = stored(pair, tmp_path, f"1,{'2' * (limits.FIELD_BYTES + 1)}\n", 1)
    assert codes(label, pair[0]) == ["limit"]


def test_import_names_the_row_that_does_not_fit(pair, tmp_path):
    label = stored(pair, tmp_path, "1,2\n3,4,5\n6,7\n", 3)
    result = pdsgen("import", label, "--package", "tried", "-o", tmp_path / "tried.yaml")
    assert 'row 2, "3,4,5", has 3 fields' in result.err
