"""Synthetic tables with one damaged byte or line, whose values must not change in silence."""

import pytest
from loose_tables import list_codes, make_product
from pdsgen.reading import read_quietly
from pdsgen.runtime import FormatError
from support import edit, pdsgen

INTEGER_AND_TEXT = {"COUNT": "ASCII_INTEGER", "NOTE": "CHARACTER"}


def make_rows(count=30, **changed):
    """`row_3="..."` replaces the third row."""
    rows = [f"{100 + n:5} {10 + n / 4:5.2f}" for n in range(count)]
    for name, row in changed.items():
        rows[int(name.removeprefix("row_")) - 1] = row
    return rows


def damage(folder, rows, **options):
    """Write these rows under the label of sound ones."""
    label = make_product(folder, rows=make_rows(len(rows)), **options)
    (folder / "T.TAB").write_text("".join(f"{row}\r\n" for row in rows), newline="")
    return label


def list_doubts(label):
    return [str(finding) for finding in read_quietly(label).findings if finding.code == "doubt"]


@pytest.mark.parametrize("row", ["  12 10.50", "  1022 10.50"])
@pytest.mark.parametrize("number", [1, 3, 5])
def test_a_row_of_another_length_is_an_error_that_salvage_passes_over(row, number, tmp_path):
    label = damage(tmp_path, make_rows(5, **{f"row_{number}": row}))
    with pytest.raises(FormatError, match=rf"row {number}: .*\[row-length\]"):
        read_quietly(label)
    counts = read_quietly(label, salvage=True).table.count.tolist()
    assert counts == [99 + n for n in range(1, 6) if n != number]


def test_many_rows_of_another_length_are_read_as_fields_with_a_warning(tmp_path):
    label = damage(tmp_path, make_rows(9, row_2="1 2.5", row_4="2 3.5", row_6="3 4.5"))
    [doubt] = list_doubts(label)
    assert 'row 2 ("1 2.5") and 2 more' in doubt


@pytest.mark.parametrize(
    ("row", "told"),
    [
        ("  1.2 10.50", 'as reals, where the label gives integers, only because of row 3 ("1.2")'),
        ("  102  1050", 'decimal points, but none in row 3 ("1050")'),
        ("  102 10.5 ", 'spelled alike, but for row 3 ("10.5")'),
        ("  10  10.50", 'spelled alike, but for row 3 ("10")'),
    ],
)
def test_a_cell_unlike_the_others_is_named_by_read_and_by_import(row, told, tmp_path):
    label = damage(tmp_path, make_rows(row_3=row))
    [doubt] = list_doubts(label)
    assert told in doubt
    assert told in pdsgen("import", label, "--package", "odd", "-o", tmp_path / "spec.yaml").out


@pytest.mark.parametrize("level", ["    0", " -999", "  -77"])
def test_a_zero_or_a_fill_needs_no_point(level, tmp_path):
    label = damage(tmp_path, make_rows(row_3=f"  102 {level}"), more="MISSING_CONSTANT = -77")
    assert list_doubts(label) == []


def test_numbers_that_drop_their_final_zeros_may_be_short(tmp_path):
    rows = [f"  {100 + n} {10 + n}.25" for n in range(30)] + ["  130  40.5"]
    assert list_doubts(damage(tmp_path, rows)) == []


def test_a_column_is_widened_with_a_warning_unless_its_format_or_many_rows_agree(tmp_path):
    rows = ["    1   11 ", "    2   22 ", "    3   339", "    4   44 "]

    def write(rows, more=""):
        columns = {"COUNT": "ASCII_INTEGER", "SIZE": "ASCII_INTEGER"}
        label = make_product(tmp_path, columns=columns, rows=rows, more=more)
        edit(label, b"START_BYTE = 7\r\nBYTES = 5", b"START_BYTE = 7\r\nBYTES = 4")
        return label

    [doubt] = list_doubts(write(rows))
    assert 'only because of row 3 ("339")' in doubt
    assert list_codes(read_quietly(write(rows, "FORMAT = I5")).findings) == ["erratum"]
    assert list_codes(read_quietly(write([*rows, "    5   551"])).findings) == ["erratum"]


@pytest.mark.parametrize(("level", "doubt_count"), [("1275", 1), ("12", 0)])
def test_a_field_with_no_point_is_doubted_only_if_far_too_large(level, doubt_count, tmp_path):
    label = make_product(tmp_path, rows=["1,10.5", "2,9.25", f"3,{level}", "4,11.125"])
    edit(label, b"ROWS = 4", b'ROWS = 4\r\nFIELD_DELIMITER = "COMMA"')
    assert len(list_doubts(label)) == doubt_count


def test_a_lost_quotation_mark_is_named(tmp_path):
    rows = ['    1 "abc"', '    2 xdef"', '    3 "ghi"']
    [doubt] = list_doubts(make_product(tmp_path, columns=INTEGER_AND_TEXT, rows=rows))
    assert "lacking in row 2" in doubt


def test_a_doubled_line_is_named(tmp_path):
    rows = make_rows(4)
    label = make_product(tmp_path, rows=rows)
    edit(tmp_path / "T.TAB", rows[1].encode(), f"{rows[1]}\r\n{rows[1]}".encode())
    [doubt] = list_doubts(label)
    assert "row 3 repeats the one before" in doubt


def test_a_day_that_does_not_exist_is_named(tmp_path):
    rows = ["    1 2001-02-27", "    2 2001-02-78", "    3 2001-03-01"]
    label = make_product(tmp_path, columns={"COUNT": "ASCII_INTEGER", "DAY": "DATE"}, rows=rows)
    edit(label, b"START_BYTE = 7\r\nBYTES = 5", b"START_BYTE = 7\r\nBYTES = 10")
    [doubt] = list_doubts(label)
    assert 'does not exist in row 2 ("2001-02-78")' in doubt
