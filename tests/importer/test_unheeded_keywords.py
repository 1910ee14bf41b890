"""No keyword within a table's object is passed over in silence. All products are synthetic."""

import pytest
from support import codes, grave, imported, pdsgen, spreadsheet, toy

UNSIGNED = "DATA_TYPE = MSB_UNSIGNED_INTEGER"


def two_bytes(folder, more="", table=""):
    columns = [("P", 1, 1, f"{UNSIGNED}; {more}"), ("Q", 2, 1, f"{UNSIGNED}; {more}")]
    return toy(folder, columns, [b"\7\x08", b"\x09\x0b"], table=table)


def bit_column(name, first, count, more="", data_type="MSB_UNSIGNED_INTEGER"):
    return (
        f"OBJECT = BIT_COLUMN; NAME = {name}; BIT_DATA_TYPE = {data_type}; START_BIT = {first}; "
        f"BITS = {count}; {more}; END_OBJECT = BIT_COLUMN"
    )


def status_word(folder, more):
    return toy(folder, [("STATUS", 1, 2, f"DATA_TYPE = MSB_BIT_STRING; {more}")], [b"\xbf\x6e"])


def replace_text(path, old, new):
    path.write_bytes(path.read_bytes().replace(old.encode(), new.encode()))


def test_import_warns_of_an_unknown_keyword_and_lists_it(tmp_path):
    codec, label = two_bytes(tmp_path, "X:GAIN = 4")
    assert codec.remarks.count("X:GAIN is not understood") == 1
    spec = (tmp_path / "codec" / "imported.yaml").read_text()
    assert 'changes a value.\n    harmless_keywords: ["X:GAIN"]' in spec
    assert codes(label, codec) == []


def test_a_siblings_unknown_keyword_gives_one_finding(tmp_path):
    codec, label = two_bytes(tmp_path, "VALID_MINIMUM = 4")
    replace_text(label, "VALID_MINIMUM", "EXPONENT_BIAS")
    [finding] = grave(codec.validate(label).findings)
    assert (finding.code, finding.column, finding.count) == ("keyword-unheeded", "EXPONENT_BIAS", 2)


def test_an_unknown_nested_object_is_reported(tmp_path):
    codec, label = two_bytes(tmp_path, "OBJECT = ALIAS; ALIAS_NAME = R; END_OBJECT")
    assert "warning" not in codec.remarks
    replace_text(label, "= ALIAS", "= LOOKUP")
    assert codes(label, codec) == ["keyword-unheeded"]


@pytest.mark.parametrize(
    "statement",
    ['TABLE_STORAGE_TYPE = "ROW MAJOR"', "SCALING_FACTOR = 1.0", 'GAIN = "N/A"', "MODE_DESC = X"],
)
def test_what_cannot_change_a_value_is_quiet(tmp_path, statement):
    codec, _ = two_bytes(tmp_path, table=statement)
    assert "warning" not in codec.remarks


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("INDEX_TYPE = SINGLE", "TABLE_STORAGE_TYPE = COLUMN_MAJOR"),
        ("INDEX_TYPE = SINGLE", "ENCODING_TYPE = HUFFMAN"),
        ("MINIMUM = 0", "ENCODING_TYPE = RICE"),
    ],
)
def test_an_unsupported_keyword_is_refused_by_name(tmp_path, old, new):
    codec, label = two_bytes(tmp_path, "MINIMUM = 0", table="INDEX_TYPE = SINGLE")
    replace_text(label, old, new)
    name, _, _ = new.partition(" ")
    with pytest.raises(codec.FormatError, match=rf"{name}.*\[unsupported\]"):
        codec.read(label)
    result = pdsgen("import", label, "--package", "other", "-o", tmp_path / "other.yaml")
    assert result.status != 0
    assert name in result.err


@pytest.mark.parametrize("statement", ["SCALING_FACTOR = 0.5", "MISSING_CONSTANT = 7"])
def test_a_columns_keyword_on_a_table_is_never_called_harmless(tmp_path, statement):
    codec, label = two_bytes(tmp_path, table=statement)
    assert "keyword-unheeded" in codec.remarks
    assert codes(label, codec) == ["keyword-unheeded"]


def test_scaling_on_a_container_is_reported(tmp_path):
    container = (
        "OBJECT = CONTAINER; NAME = C; START_BYTE = 2; BYTES = 1; REPETITIONS = 2; OFFSET = 3; "
        f"OBJECT = COLUMN; NAME = R; {UNSIGNED}; START_BYTE = 1; BYTES = 1; END_OBJECT; END_OBJECT"
    )
    codec, label = toy(tmp_path, [("P", 1, 1, UNSIGNED)], [b"\1\2\3"], table=container)
    assert codes(label, codec) == ["keyword-unheeded"]


@pytest.mark.parametrize(
    ("more", "is_reported"),
    [
        (f"SCALING_FACTOR = 2; {bit_column('A', 1, 4)}", True),
        (f"BIT_MASK = 16#0FFF#; {bit_column('A', 1, 4)}", True),
        (f"BIT_MASK = 16#FFFF#; {bit_column('A', 1, 4)}", False),
        (bit_column("A", 5, 4, "BIT_MASK = 16#0F00#"), False),
        (bit_column("A", 5, 4, "BIT_MASK = 16#0300#"), True),
        (bit_column("A", 1, 8, data_type="BINARY_CODED_DECIMAL"), True),
    ],
)
def test_keywords_around_bit_columns(tmp_path, more, is_reported):
    codec, label = status_word(tmp_path, more)
    assert codes(label, codec) == ["keyword-unheeded"] * is_reported


def test_a_bit_columns_mask_is_read_and_written(tmp_path):
    codec, label = status_word(tmp_path, bit_column("A", 3, 6, "BIT_MASK = 2#011010#"))
    assert codec.read(label).table.a.tolist() == [0b011010]
    new_label = codec.Product.create(codec.Table(a=[0b010010]), stem="N").write(tmp_path / "new")
    assert "2#11010#" in new_label.read_text()
    assert codec.read(new_label).table.a.tolist() == [0b010010]


def test_a_mask_on_a_real_is_reported(tmp_path):
    column = ("R", 1, 4, "DATA_TYPE = IEEE_REAL; BIT_MASK = 16#FFFF#")
    codec, label = toy(tmp_path, [column], [b"\x40\0\0\0"])
    assert codes(label, codec) == ["keyword-unheeded"]


@pytest.mark.parametrize("data_type", ["ASCII_NUMERIC_BASE8", "PACKED_ANGLE"])
def test_a_read_takes_no_unknown_type_for_decimal(tmp_path, data_type):
    fields = [("N", "ASCII_INTEGER"), ("X", "ASCII_REAL")]
    codec, label = spreadsheet(tmp_path, fields, "17,2.5\r\n", 1)
    replace_text(label, "ASCII_INTEGER", data_type)
    assert codes(label, codec) == ["unsupported"]


def test_a_format_file_may_put_an_object_around_its_columns(tmp_path):
    _, label = two_bytes(tmp_path)
    text = label.read_text()
    start = text.index("OBJECT = COLUMN")
    end = text.index("END_OBJECT = TABLE")
    wrapped = f"OBJECT = HK_TABLE\nROWS = 99\n{text[start:end]}END_OBJECT\n"
    (tmp_path / "HK.FMT").write_text(wrapped)
    head = text[:start].replace("ROWS =", '^STRUCTURE = "HK.FMT"\nROWS =')
    label.write_text(head + text[end:])
    (tmp_path / "again").mkdir()
    codec = imported(label, tmp_path / "again")
    assert codec.read(label).table.q.tolist() == [8, 11]


@pytest.mark.parametrize("data_type", ["ASCII_NUMERIC_BASE2", "PACKED_ANGLE"])
def test_import_keeps_the_digits_of_an_unknown_type_as_text(tmp_path, data_type):
    fields = [("N", data_type), ("X", "ASCII_REAL")]
    codec, label = spreadsheet(tmp_path, fields, "0110,2.5\r\n", 1)
    assert codec.read(label).table.n.tolist() == ["0110"]
