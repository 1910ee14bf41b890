"""Import makes tables of objects with LINES and LINE_SAMPLES, or says why it does not."""

import numpy as np
import pytest
import yaml
from support import contents, generate, pdsgen, swapped

LABEL = """\
PDS_VERSION_ID = PDS3
RECORD_TYPE = UNDEFINED
^COUNTS = ("A.DAT", 1 <BYTES>)
^SCANS = ("A.DAT", 19 <BYTES>)
OBJECT = COUNTS
  LINES = 3
  LINE_SAMPLES = 2
  SAMPLE_TYPE = LSB_INTEGER
  SAMPLE_BITS = 16
  LINE_PREFIX_BYTES = 1
  LINE_SUFFIX_BYTES = 1
  IMAGE_VALUE_TYPE = DN
  SCALING_FACTOR = 0.5
  OFFSET = "N/A"
  MISSING_CONSTANT = -1
END_OBJECT = COUNTS
OBJECT = SCANS
  INTERCHANGE_FORMAT = BINARY
  ROWS = 2
  ROW_BYTES = 1
  OBJECT = COLUMN
    NAME = SCAN
    DATA_TYPE = MSB_INTEGER
    START_BYTE = 1
    BYTES = 1
  END_OBJECT = COLUMN
END_OBJECT = SCANS
END
"""
LINES = [np.array(line, "<i2").tobytes() for line in ([1, 2], [3, -1], [5, 6])]
DATA = b"".join(b"<" + line + b">" for line in LINES) + bytes([7, 8])


def import_label(folder, text):
    """Return the label's path, the spec's text and what import printed."""
    path = folder / "product" / "A.LBL"
    path.parent.mkdir()
    path.write_text(text)
    path.with_suffix(".DAT").write_bytes(DATA)
    result = pdsgen("import", path, "--package", "scans", "-o", folder / "scans.yaml")
    assert result.status == 0, result.err
    return path, (folder / "scans.yaml").read_text(), result.out + result.err


def test_the_samples_are_a_table_beside_the_main_one(tmp_path):
    path, spec, remarks = import_label(tmp_path, LABEL)
    assert "warning" not in remarks
    assert yaml.safe_load(spec)["tables"]["COUNTS"]["keywords"] == {"IMAGE_VALUE_TYPE": "DN"}
    product = generate(spec, tmp_path).read(path)
    assert product.findings == ()
    assert product.table.scan.tolist() == [7, 8]
    counts = product.tables["COUNTS"]["COUNTS"]
    np.testing.assert_array_equal(counts, [[0.5, 1], [1.5, np.nan], [2.5, 3]])
    assert contents(product.write(tmp_path / "copy").parent) == contents(path.parent)


def test_samples_are_the_main_table_if_there_is_no_other(tmp_path):
    label = LABEL[: LABEL.index("OBJECT = SCANS")] + "END\n"
    _, spec, _ = import_label(tmp_path, label)
    assert list(yaml.safe_load(spec)["tables"]) == ["COUNTS"]


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("LINES = 3", "LINES = 0", "empty"),
        ("LINES = 3", "LINES = UNK", "LINES is no count"),
        ("LINES = 3", "LINES = 30", "takes 180 bytes by its label, but has 18"),
        ("LINES = 3", "LINES = 3\nBANDS = 2", "BANDS = 2"),
        ("LINES = 3", "LINES = 3\nENCODING_TYPE = HUFFMAN", "ENCODING_TYPE"),
        ("SAMPLE_BITS = 16", "SAMPLE_BITS = 12", "not whole bytes"),
        ("LSB_INTEGER", "PC_COMPLEX", "no binary number"),
        ("LINE_SAMPLES = 2", "LINE_SAMPLES = 999999999", "limit"),
        ('^COUNTS = ("A.DAT", 1 <BYTES>)\n', "", "without a pointer"),
        ('("A.DAT", 1 <BYTES>)', '"B.DAT"', "B.DAT is missing"),
    ],
)
def test_what_cannot_be_described_is_left_alone(tmp_path, old, new, reason):
    _, spec, remarks = import_label(tmp_path, swapped(LABEL, old, new))
    assert list(yaml.safe_load(spec)["tables"]) == ["SCANS"]
    [note] = [line for line in remarks.splitlines() if line.startswith("note: COUNTS")]
    assert reason in note
    assert "error" not in remarks


@pytest.mark.parametrize("name", ["IMAGE", "BROWSE_IMAGE"])
def test_an_image_is_left_alone(tmp_path, name):
    _, spec, remarks = import_label(tmp_path, LABEL.replace("COUNTS", name))
    assert list(yaml.safe_load(spec)["tables"]) == ["SCANS"]
    assert f"{name} is not a table of columns" in remarks
