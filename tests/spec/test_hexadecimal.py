"""Hexadecimal integers are numbers where a spec takes one, and text everywhere else."""

import struct

import pytest
from support import generate, pdsgen

SPEC = """\
language: 1
package: hexes
product: {title: Synthetic words}
revisions: [{id: 0x1A}]
label:
  APID: {type: integer, constant: 0x2F, range: [0x0, 0x7FF]}
  SYNC: {constant: &sync 0xFFFF}
  MASK: {constant: 0x0F}
tables:
  TABLE:
    binary: true
    keywords: {PATTERN: 0x10}
    columns:
      - {name: WORD, format: MSB_UNSIGNED_INTEGER*2, fill: *sync, range: [0x10, 0xFF]}
      - {name: SIGNED, format: LSB_INTEGER*2, fill: {0x1A: [0x8000, -0x2]}}
      - {name: REAL, format: IEEE_REAL*4, fill: 0xFF7FFFFB}
      - {name: MODE, format: MSB_UNSIGNED_INTEGER*1, mask: 0x1F, codes: {0x0A: scan, 0x1f: idle}}
      - {name: SHIFTED, format: MSB_INTEGER*1, offset: 0x80}
      - {name: DIGITS, format: I3, fill: 0xFF}
      - {name: TAG, format: A4, codes: {0x0A: ten}}
"""


def test_numbers_and_texts(tmp_path):
    hexes = generate(SPEC, tmp_path)
    table = hexes.Table(
        word=[None],
        signed=[None],
        real=[None],
        mode=[31],
        shifted=[130],
        digits=[None],
        tag=["0x0A"],
    )
    assert table.encode() == bytes.fromhex("FFFF 0080 FF7FFFFB 1F 02") + b"2550x0A"
    row = struct.pack(">H", 16) + struct.pack("<h", -2) + table.encode()[4:]
    assert hexes.Table.decode(row).signed.tolist() == [None]

    path = hexes.Product.create(table, stem="H").write(tmp_path / "products")
    product = hexes.read(path)
    label = product.label
    assert (product.revision, label.apid, label.sync, label.mask) == ("0x1A", 47, "0xFFFF", "0x0F")
    assert '"0x10"' in path.read_text()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("0xFF7FFFFB", "0xFFFF", "give all its bits, with two digits for each byte, or its value"),
        ("0x8000", "0x10000", "is not a number that LSB_INTEGER*2 can hold"),
    ],
)
def test_a_fill_that_is_unclear_or_too_large(tmp_path, old, new, message):
    (tmp_path / "s.yaml").write_text(SPEC.replace(old, new))
    result = pdsgen("generate", tmp_path / "s.yaml", "--out", tmp_path / "out")
    assert result.status == 1 and message in result.err
