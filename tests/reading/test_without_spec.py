"""`pdsgen.read` on products that no codec claims."""

import copy
import json
import pickle
from dataclasses import replace

import numpy as np
import pdsgen
import pytest
from loose_tables import list_codes, make_product
from pdsgen.runtime import FormatError, FormatWarning
from support import EXAMPLE, contents, edit, imported
from support import pdsgen as command


def test_it_gives_what_import_and_generate_give_and_writes_nothing(tmp_path):
    label = make_product(tmp_path / "in", more="MISSING_CONSTANT = -99.0")
    files = contents(tmp_path)
    product = pdsgen.read(label)
    assert contents(tmp_path) == files
    assert (product.codec, product.findings) == (None, ())
    assert product.label.start_time == np.datetime64("2001-02-03T04:05:06")
    np.testing.assert_array_equal(product.to_pandas().level, [2.5, np.nan, 4.5])
    assert product.to_json() == imported(label, tmp_path).read(label).to_json()

    chosen = pdsgen.read(str(label), raw=True, columns=["level"]).table
    assert (chosen.columns, chosen.level[1]) == (("LEVEL",), -99)


def test_a_product_is_written_back_and_can_be_edited(tmp_path):
    label = make_product(tmp_path / "in")
    product = pdsgen.read(label)
    assert contents(product.write(tmp_path / "same").parent) == contents(label.parent)
    assert product.write(tmp_path / "pds4", dialect="pds4").exists()

    product.table.level[0] = 7.5
    later = replace(product.label, start_time=np.datetime64("2002-02-03T04:05:06"))
    edited = replace(product, label=later, table=product.table[:2])
    assert pdsgen.read(edited.write(tmp_path / "edited")).table.level.tolist() == [7.5, -99]
    assert b"2002-02-03T04:05:06" in (tmp_path / "edited/T.LBL").read_bytes()


def test_products_can_be_compared_and_pickled(tmp_path):
    label = make_product(tmp_path)
    product = pdsgen.read(label)
    assert product == pdsgen.read(label) == copy.deepcopy(product)
    for part in (product, product.table, product.label, product.name):
        assert pickle.loads(pickle.dumps(part)) == part


@pytest.mark.parametrize(
    ("file", "named"), [("T.TAB", "t.lbl"), ("T.TAB", "t.Tab"), ("T_HK.DAT", "T_HK.DAT")]
)
def test_any_file_of_the_product_will_do(file, named, tmp_path):
    make_product(tmp_path, file=file)
    assert len(pdsgen.read(tmp_path / named).table) == 3


def test_what_import_would_print_is_among_the_findings_once(tmp_path):
    others = (
        '^IMAGE = "T.IMG"; OBJECT = IMAGE; END_OBJECT; ^HK_TABLE = "GONE.TAB"; OBJECT = HK_TABLE; '
        "ROWS = 1; OBJECT = COLUMN; NAME = A; START_BYTE = 1; BYTES = 1; END_OBJECT; END_OBJECT"
    )
    label = make_product(tmp_path, others, more='DESCRIPTION = "Missing is -99.0."; WARP = 2')
    edit(label, b"ROW_BYTES = 13", b"ROW_BYTES = 11")
    with pytest.warns(FormatWarning, match="speaks of -99.0") as caught:
        product = pdsgen.read(label)
    assert [warning.filename for warning in caught] == [__file__]
    assert sorted((finding.code, finding.severity) for finding in product.findings) == [
        ("doubt", "warning"),
        ("erratum", "note"),
        ("keyword-unheeded", "warning"),
        ("object-unread", "note"),
        ("table-unread", "warning"),
    ]


@pytest.mark.parametrize(
    ("file", "content", "code"),
    [
        ("T.LBL", None, "file-missing"),
        ("T.TAB", None, "file-missing"),
        ("T.LBL", b"<html><body>Not found</body></html>", "not-a-label"),
        ("T.LBL", b"PDS_VERSION_ID = PDS3\r\nEND\r\n", "unsupported"),
        ("T.TAB", b"    1   2.5\r\n", "row-count"),
    ],
)
def test_a_product_that_cannot_be_read_raises_format_error(file, content, code, tmp_path):
    label = make_product(tmp_path)
    (tmp_path / file).unlink()
    if content:
        (tmp_path / file).write_bytes(content)
    with pytest.raises(FormatError, match=r"T\.(LBL|TAB)") as caught:
        pdsgen.read(label)
    assert list_codes(caught.value.findings)[0] == code


def test_the_command_summarises(tmp_path):
    label = make_product(tmp_path)
    assert "the importer" in command("read", label).out
    assert "the codec kaguya_rs" in command("read", EXAMPLE).out
    summary = json.loads(command("read", label, "--format", "json").out)
    assert (summary["codec"], summary["tables"]["TABLE"]["rows"]) == (None, 3)


def test_the_command_exports(tmp_path):
    label = make_product(tmp_path, more="MISSING_CONSTANT = -99.0")
    output = tmp_path / "t.csv"
    assert command("read", label, "-o", output).status == 0
    assert output.read_text().splitlines() == ["count,level", "1,2.5", "2,", "3,4.5"]
    assert command("read", label, "-o", output).status == 1
    assert command("read", label, "-o", output, "--raw", "--overwrite").status == 0
    assert "2,-99.0" in output.read_text()
    assert command("read", label, "-o", "-").out.startswith("count,level")


@pytest.mark.parametrize(
    "options", ["--raw", "--format csv", "-o - --format text", "-o - --table NO", "-o t.xlsx"]
)
def test_the_command_refuses_options_that_do_not_fit(options):
    assert command("read", EXAMPLE, *options.split()).status == 2
