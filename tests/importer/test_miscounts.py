"""Errata for ROWS and for pointers, on synthetic products."""

import struct
from dataclasses import replace

import pytest
from pdsgen.runtime import FormatError, FormatWarning
from support import contents, generate, grave, imported, pdsgen, swapped

TITLE = b"COUNT \r\n"


def write_product(folder, data, *, rows, position="1", binary=False, record_bytes=8):
    """Write a table of one column, whose rows have 8 bytes. Return its label."""
    folder.mkdir()
    (folder / "T.TAB").write_bytes(data)
    lines = [
        f"PDS_VERSION_ID = PDS3; RECORD_TYPE = FIXED_LENGTH; RECORD_BYTES = {record_bytes}",
        f'FILE_RECORDS = {len(data) // record_bytes}; ^TABLE = ("T.TAB", {position})',
        f"OBJECT = TABLE; INTERCHANGE_FORMAT = {'BINARY' if binary else 'ASCII'}",
        f"ROWS = {rows}; ROW_BYTES = 8; COLUMNS = 1; OBJECT = COLUMN; NAME = COUNT",
        f"DATA_TYPE = {'MSB' if binary else 'ASCII'}_INTEGER; START_BYTE = 1",
        f"BYTES = {8 if binary else 6}; END_OBJECT; END_OBJECT; END; ",
    ]
    (folder / "T.LBL").write_bytes("; ".join(lines).replace("; ", "\r\n").encode())
    return folder / "T.LBL"


def make_rows(count, binary=False):
    numbers = range(1, count + 1)
    return b"".join(struct.pack(">q", n) if binary else b"%6d\r\n" % n for n in numbers)


def list_counts(product):
    return product.table["COUNT"].tolist()


def has_note(product):
    return any(finding.code == "erratum" for finding in product.findings)


def generate_with_erratum(folder, erratum, binary):
    label = write_product(folder / "sound", make_rows(3, binary), rows=3, binary=binary)
    assert pdsgen("import", label, "--package", "toy", "-o", folder / "plain.yaml").status == 0
    entry = f"    erratum: {{{erratum}, reason: Seen.}}\n    columns:"
    text = swapped((folder / "plain.yaml").read_text(), "    columns:", entry)
    (folder / "errata.yaml").write_text(text)
    return generate(text, folder)


# The erratum, the bytes before the rows, the surplus in ROWS, the stated and the true position.
DEFECTS = [
    ("rows_off_by: 2", False, b"", 2, "1", "1"),
    ("rows_off_by: -1", False, b"", -1, "1", "1"),
    ("rows_off_by: 1", True, b"", 1, "1", "1"),
    ("pointer_off_by: 1", False, TITLE, 0, "3", "2"),
    ("pointer_off_by: -1", False, TITLE * 2, 0, "2", "3"),
    ("pointer_off_by: -1", True, TITLE, 0, "8 <BYTES>", "9 <BYTES>"),
    ("pointer_unit: bytes", False, TITLE * 2, 0, "17", "3"),
    ("pointer_unit: bytes", True, TITLE * 2, 0, "17", "3"),
    ("pointer_unit: records", True, TITLE * 2, 0, "3 <BYTES>", "3"),
]


@pytest.mark.parametrize(("erratum", "binary", "head", "surplus", "stated", "true"), DEFECTS)
def test_an_imported_erratum_serves_siblings(
    tmp_path, erratum, binary, head, surplus, stated, true
):
    def write(name, count, surplus, position):
        data = head + make_rows(count, binary)
        rows = count + surplus
        return write_product(tmp_path / name, data, rows=rows, position=position, binary=binary)

    codec = imported(write("first", 4, surplus, stated), tmp_path)
    assert erratum in (tmp_path / "imported.yaml").read_text()

    sound = codec.read(write("sound", 6, 0, true))
    assert list_counts(sound) == [1, 2, 3, 4, 5, 6]
    assert not has_note(sound)

    product = codec.read(write("sibling", 5, surplus, stated))
    assert list_counts(product) == [1, 2, 3, 4, 5]
    assert has_note(product)
    assert not grave(product.findings)

    product.write(tmp_path / "same")
    assert contents(tmp_path / "same") == contents(tmp_path / "sibling")

    product.write(tmp_path / "standard", dialect="pds3")
    standard = codec.read(tmp_path / "standard/T.LBL")
    assert list_counts(standard) == [1, 2, 3, 4, 5]
    assert not has_note(standard)

    replace(product, table=product.table[:2]).write(tmp_path / "edited")
    edited = codec.read(tmp_path / "edited/T.LBL")
    assert list_counts(edited) == [1, 2]
    assert not grave(edited.findings)


def test_import_does_not_blame_the_label_for_a_file_that_is_cut_short(tmp_path):
    label = write_product(tmp_path / "cut", make_rows(5), rows=5)
    label.with_suffix(".TAB").write_bytes(make_rows(4))
    assert "damaged" in imported(label, tmp_path).remarks
    assert "off_by" not in (tmp_path / "imported.yaml").read_text()


def test_import_does_not_choose_between_rows_and_pointer_in_a_binary_table(tmp_path):
    data = TITLE + make_rows(4, binary=True)
    imported(write_product(tmp_path / "a", data, rows=4, position="3", binary=True), tmp_path)
    assert "off_by" not in (tmp_path / "imported.yaml").read_text()


@pytest.mark.parametrize("binary", [False, True])
@pytest.mark.parametrize("erratum", ["rows_off_by: 1", "pointer_off_by: 1"])
def test_a_file_that_fits_neither_way_is_refused(tmp_path, erratum, binary):
    codec = generate_with_erratum(tmp_path, erratum, binary)
    label = write_product(tmp_path / "a", make_rows(4, binary), rows=9, position="2", binary=binary)
    with pytest.raises(FormatError, match="erratum"):
        codec.read(label)


def test_a_last_row_that_may_be_padding_gives_a_warning(tmp_path):
    codec = generate_with_erratum(tmp_path, "rows_off_by: 1", binary=True)
    data = make_rows(2, binary=True) + bytes(16)
    label = write_product(tmp_path / "a", data, rows=3, binary=True, record_bytes=32)
    with pytest.warns(FormatWarning, match="padding"):
        codec.read(label)


def test_a_header_that_the_file_lacks_is_left_out_of_a_new_label(tmp_path):
    label = write_product(tmp_path / "a", make_rows(4), rows=4, position="2")
    header = '^HEADER = ("T.TAB", 1)\r\nOBJECT = HEADER\r\nBYTES = 8\r\nEND_OBJECT\r\n'
    label.write_bytes(label.read_bytes().replace(b"OBJECT", header.encode() + b"OBJECT", 1))
    product = imported(label, tmp_path).read(label)
    assert list_counts(product) == [1, 2, 3, 4]
    product.write(tmp_path / "standard", dialect="pds3")
    assert "HEADER" not in (tmp_path / "standard/T.LBL").read_text()


def test_the_diff_shows_the_erratum(tmp_path):
    generate_with_erratum(tmp_path, "pointer_unit: bytes", binary=False)
    report = pdsgen("diff", tmp_path / "plain.yaml", tmp_path / "errata.yaml").out
    assert "pointer's true unit: none → bytes" in report
