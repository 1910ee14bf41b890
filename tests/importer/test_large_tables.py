"""Import judges every row of a synthetic table that spans many blocks, within its limits."""

import tracemalloc

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pdsgen.importer.framing import lines
from pdsgen.importer.product import import_products
from pdsgen.runtime.base import FILLER, limits
from pdsgen.runtime.rows import LINE_END
from support import pdsgen, spreadsheet, toy

ROWS = 150_000
FIELDS = [("N", "ASCII_INTEGER"), ("X", "ASCII_REAL")]
COLUMNS = [("N", 2, 3, "DATA_TYPE = INTEGER"), ("X", 6, 6, 'DATA_TYPE = REAL; FORMAT = "F6.2"')]
HUGE = limits.ROW_BYTES + 1


def try_import(label):
    return pdsgen("import", label, "--package", "again", "-o", label.with_name("again.yaml"))


@given(st.text("\r\n a\0\x01", max_size=40), st.integers(1, 9))
def test_lines_are_those_of_the_reader_wherever_a_block_ends(text, block_bytes):
    expected = LINE_END.split(text.encode())
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(lines, "_BLOCK_BYTES", block_bytes)
        found = lines.find_lines(text.encode())
        assert [line for block in found.blocks() for line in found[block]] == expected
    assert found.find_blank().tolist() == [not line.strip(FILLER) for line in expected]


@pytest.mark.parametrize(
    ("last_row", "n", "x"),
    [("1234  12.50", 1234, "12.5"), ("   7   12.5", 7, "12.5"), ("   7    UNK", 7, "nan")],
)
def test_an_unusual_last_row_of_fixed_width_is_provided_for(tmp_path, last_row, n, x):
    codec, label = toy(tmp_path, COLUMNS, ["  12  -1.25"] * ROWS + [last_row])
    table = codec.read(label).table
    assert (table.n[-1], str(table.x[-1])) == (n, x)


@pytest.mark.parametrize("ending", ["\r\n", "\n", "\r", "\r\n\r\n"])
def test_an_unusual_last_delimited_row_is_provided_for(tmp_path, ending):
    text = ending.join(["12,-1.25"] * ROWS + ["7.5,3", ""])
    codec, label = spreadsheet(tmp_path, FIELDS, text, ROWS + 1)
    assert codec.read(label).table.n[-2:].tolist() == [12, 7.5]


def test_a_last_row_of_another_width_is_named(tmp_path):
    _, label = toy(tmp_path, COLUMNS, ["  12  -1.25"])
    label.with_suffix(".TAB").write_bytes(b"  12  -1.25\r\n" * ROWS + b"1 2 3\r\n")
    assert f"row {ROWS + 1}: found 7 bytes" in try_import(label).out


@pytest.mark.parametrize(
    "line", [b"x" * HUGE, b"3;" * HUGE + b"\r\n4,5\r\n"], ids=["last", "inner"]
)
def test_a_huge_delimited_line_is_refused_by_the_limit(tmp_path, line):
    _, label = spreadsheet(tmp_path, FIELDS, "1,2.5\r\n", 1)
    label.with_suffix(".CSV").write_bytes(b"1,2.5\r\n" + line)
    result = try_import(label)
    assert result.status != 0
    assert f"the line at byte 8 is longer than the limit of {limits.ROW_BYTES}" in result.err


def test_a_huge_line_of_fixed_width_is_refused_by_the_limit(tmp_path):
    _, label = toy(tmp_path, COLUMNS, ["  12  -1.25"] * 2)
    label.with_suffix(".TAB").write_bytes(b"  12  -1.25\r\n" + b"7" * HUGE + b"\r\n")
    result = try_import(label)
    assert result.status != 0
    assert f"the line at byte 14 is longer than the limit of {limits.ROW_BYTES}" in result.err


def test_one_long_field_does_not_take_room_in_every_row(tmp_path):
    text = "1,a\r\n" * 20_000 + "2," + "b" * 4000 + "\r\n"
    _, label = spreadsheet(tmp_path, [FIELDS[0], ("NOTE", "CHARACTER")], "1,a\r\n", 1)
    label.with_suffix(".CSV").write_bytes(text.encode())
    label.write_bytes(label.read_bytes().replace(b"ROWS = 1", b"ROWS = 20001"))
    tracemalloc.start()
    try:
        spec, _ = import_products([label], "notes", tmp_path / "notes.yaml")
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert "format: A4000" in spec
    assert peak < 20_000 * 4000 / 2


def test_a_field_with_no_place_in_a_binary_row_is_refused(tmp_path):
    _, label = spreadsheet(tmp_path, FIELDS, "1,2.5\r\n", 1)
    label.write_bytes(label.read_bytes().replace(b"ROWS", b"INTERCHANGE_FORMAT = BINARY\r\nROWS"))
    label.with_suffix(".CSV").write_bytes(bytes(range(22)))
    assert "none of its columns lies within a row" in try_import(label).err
