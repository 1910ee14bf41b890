"""The pds3 dialect describes a file's records, even if the spec lists no keyword."""

from dataclasses import replace

import pdr
import pvl
import pytest
from support import codes, contents, generate

SPEC = """\
language: 1
package: bare
product: {title: A synthetic product, format: %s}
revisions: [{id: 1}, {id: 2}]
label: {}
tables:
  %s:
    {%s, columns: [{name: X, format: &format %s}, {name: Z, format: *format, since: 2}]}
"""
TABLES = {
    "fixed": ("TABLE", "line_ending: LF", "I5", "FIXED_LENGTH"),
    "headed": ("TABLE", "line_ending: CRLF, header: X and Y", "I5", "STREAM"),
    "binary": ("TABLE", "binary: true", "MSB_INTEGER*2", "FIXED_LENGTH"),
    "delimited": ("SPREADSHEET", "line_ending: CRLF, delimiter: COMMA", "I5", "STREAM"),
}


def assert_label_is_true(codec, path, record_type):
    assert codes(path, codec) == []
    grammar = pvl.grammar.PDSGrammar()
    parser = pvl.parser.ODLParser(grammar, pvl.decoder.PDSLabelDecoder(grammar))
    text = path.read_bytes().partition(b"\r\nEND\r\n")[0] + b"\r\nEND\r\n"
    label = pvl.loads(text.decode(), parser=parser)
    names = [name for name, _ in label.items()]
    assert names[:4] == ["PDS_VERSION_ID", "RECORD_TYPE", "RECORD_BYTES", "FILE_RECORDS"]
    assert len(names) == len(set(names))
    assert label["RECORD_TYPE"] == record_type

    data = path.with_suffix(".TAB").read_bytes()
    if record_type == "STREAM":
        lines = data.splitlines(keepends=True)
        assert (label["RECORD_BYTES"], label["FILE_RECORDS"]) == (max(map(len, lines)), len(lines))
        return
    assert label["RECORD_BYTES"] == label["TABLE"]["ROW_BYTES"]
    assert label["RECORD_BYTES"] * label["FILE_RECORDS"] == len(data)
    assert label["FILE_RECORDS"] == label.get("LABEL_RECORDS", 0) + label["TABLE"]["ROWS"]
    if path.suffix == ".TAB":
        assert label["^TABLE"] == label["LABEL_RECORDS"] + 1


@pytest.mark.parametrize("attached", ["detached", "attached"])
@pytest.mark.parametrize("kind", TABLES)
def test_the_records_are_described_and_stay_so(tmp_path, kind, attached):
    name, table_keys, format, record_type = TABLES[kind]
    codec = generate(SPEC % (attached, name, table_keys, format), tmp_path)
    table = codec.Table(x=[1, 22, 333])
    new = codec.Product.create(table, stem="A", revision="1")
    native = new.write(tmp_path / "native")
    assert b"RECORD_TYPE" not in native.read_bytes()

    for folder, product in {"new": new, "read": codec.read(native)}.items():
        path = product.write(tmp_path / folder, dialect="pds3")
        assert_label_is_true(codec, path, record_type)
        assert pdr.read(path)[name]["X"].tolist() == [1, 22, 333]

    standard = codec.read(path)
    assert contents(standard.write(tmp_path / "same").parent) == contents(path.parent)
    longer = replace(standard, table=standard.table[[0, 1] * 60])
    assert_label_is_true(codec, longer.write(tmp_path / "longer"), record_type)
    converted = standard.convert("2", z=7).write(tmp_path / "wider", dialect="pds3")
    assert_label_is_true(codec, converted, record_type)
    assert codec.read(converted).table.x.tolist() == [1, 22, 333]


def test_binary_rows_of_two_lengths_have_no_records(tmp_path):
    bits = "MSB_UNSIGNED_INTEGER*1, part_of: WORD, bits: [1, 4]"
    spec = SPEC % ("detached", "TABLE", "binary: true", bits)
    spec += "  HK_TABLE: {binary: true, columns: [{name: V, format: IEEE_REAL*4}]}\n"
    codec = generate(spec, tmp_path)
    table = codec.Table(x=[1], z=[3])
    product = codec.Product.create(table, hk_table=codec.HkTable(v=[0.5]), stem="A")
    path = product.write(tmp_path / "out", dialect="pds3")
    label = pvl.load(path)
    assert label["RECORD_TYPE"] == "UNDEFINED" and "RECORD_BYTES" not in label
    assert label["TABLE"]["COLUMN"]["BIT_COLUMN"]["DESCRIPTION"] == "N/A"
    assert codes(path, codec) == []
    assert pdr.read(path)["HK_TABLE"]["V"].tolist() == [0.5]
