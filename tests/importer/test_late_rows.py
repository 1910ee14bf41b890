"""The importer's shortcuts miss no odd row, even late in a long synthetic table."""

from collections import Counter
from struct import pack

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pdsgen.importer.columns import Cells
from pdsgen.importer.columns.fixed_rows import FixedRows
from pdsgen.importer.survey import survey_product
from pdsgen.importer.tables import import_table
from pdsgen.runtime.base import FILLER
from pdsgen.runtime.files import File
from pdsgen.runtime.reader import Extent, extents, open_data_file
from pdsgen.runtime.rows import shape_of

ROWS = 70_000
LATE = ROWS - 3  # beyond the first block, and between the rows of the sample
USUAL = [10.25, 12.5, 17.75, 11.0]

LABEL = """PDS_VERSION_ID = PDS3
^TABLE = "T.TAB"
OBJECT = TABLE
ROWS = {rows}
ROW_BYTES = {row_bytes}
{table}
OBJECT = COLUMN
NAME = X
START_BYTE = 1
BYTES = 8
{column}
END_OBJECT
END_OBJECT
END
"""
SPELLED = 'DATA_TYPE = ASCII_REAL\nFORMAT = "F8.2"'
ENCODINGS = {
    "fixed-width": ("INTERCHANGE_FORMAT = ASCII", SPELLED, lambda x: b"%8.2f\r\n" % x),
    "delimited": ('FIELD_DELIMITER = "COMMA"', SPELLED, lambda x: b"%.2f\r\n" % x),
    "binary": ("INTERCHANGE_FORMAT = BINARY", "DATA_TYPE = IEEE_REAL", lambda x: pack(">d", x)),
}


def import_with_late_row(folder, encoding, late, keywords=""):
    """`late` is a number, or the very bytes of the row."""
    table, column, make_row = ENCODINGS[encoding]
    rows = [make_row(value) for value in USUAL] * (ROWS // len(USUAL))
    rows[LATE] = late if isinstance(late, bytes) else make_row(late)
    (folder / "T.TAB").write_bytes(b"".join(rows))
    column = f"{column}\n{keywords}"
    label = LABEL.format(rows=ROWS, row_bytes=len(rows[0]), table=table, column=column)
    (folder / "T.LBL").write_text(label)
    surveyed = survey_product(folder / "T.LBL").tables["TABLE"]
    assert surveyed.frame.row_count == ROWS
    return import_table([surveyed], "table", ".TAB")


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize(
    ("late", "named", "is_doubted"),
    [(500, 500, True), (-1, -1, True), (19, 19, False), (600, 500, False), (99, 99, True)],
)
def test_a_number_of_the_prose_is_found_in_one_row(tmp_path, encoding, late, named, is_doubted):
    table = import_with_late_row(tmp_path, encoding, late, f'DESCRIPTION = "Or else {named}"')
    assert any(f"prose names {named}," in doubt for doubt in table.doubts) == is_doubted


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_a_constant_with_the_other_sign_is_found_in_one_row(tmp_path, encoding):
    table = import_with_late_row(tmp_path, encoding, -999, "MISSING_CONSTANT = 999")
    assert any("cells hold it with the other sign" in doubt for doubt in table.doubts)


@pytest.mark.parametrize("ending", [b"\r\n", b"\n", b"\r", b"\r\r\n"])
def test_a_late_row_counts_whatever_its_line_end(tmp_path, ending):
    table = import_with_late_row(tmp_path, "fixed-width", b"    12.5" + ending)
    assert table.layout.columns[0].loose


def test_a_late_control_byte_is_named(tmp_path):
    with pytest.raises(ValueError, match=f"byte {10 * LATE + 3} is no text"):
        import_with_late_row(tmp_path, "fixed-width", b"  \x0112.50\r\n")


@given(st.floats(-1e6, 1e6), st.sampled_from(["%.2f", "%9.0f", "%+012.3f", "%.3E", "%-9d"]))
def test_the_shapes_never_rule_out_a_number_that_is_there(number, spelling):
    text = (spelling % number).encode()
    cells = Cells(memoryview(text), np.array([0]), np.array([len(text)]), len(text))
    assert cells.may_spell(float(text), tolerance=0)


@given(st.lists(st.text("0019 /:", min_size=2, max_size=2), min_size=1, max_size=4))
def test_cells_are_given_one_shape_only_if_they_all_have_it(texts):
    content = "".join(f"{text}\n" for text in texts).encode()
    rows = FixedRows(np.frombuffer(content, np.uint8).reshape(-1, 3)[:, :2])
    assert rows.gather_cells([0], 2).shapes == Counter(shape_of(text.encode()) for text in texts)


@given(st.text("\r\n a\0\x01", max_size=40), st.integers(1, 20), st.sampled_from([None, 2]))
def test_lines_are_counted_alike_wherever_a_chunk_ends(text, chunk_bytes, blank_row_width):
    content = text.encode() + b"\n"
    file = File("T", "T", len(content), lambda start, count: content[start : start + count])
    data = open_data_file(file, load=True, is_binary=True)
    lines = content.splitlines()
    expected = [line for line in lines if line.strip(FILLER) or len(line) == blank_row_width]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(extents, "_CHUNK_BYTES", chunk_bytes)
        assert Extent(data, 0, data.size).count_lines(blank_row_width) == len(expected)
