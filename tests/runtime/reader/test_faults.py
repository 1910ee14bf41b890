"""Ordinary faults give the same values; grave ones give one error with the place and cause."""

import codecs
import gzip
import shutil

import kaguya_rs
import numpy as np
import pytest
from products import create, synthetic_product, synthetic_table
from support import codes, contents, edit, grave, only_error, put, set_keyword

pytestmark = pytest.mark.filterwarnings("ignore::pdsgen.runtime.FormatWarning")

HARMLESS = {
    "crlf": lambda data: data.replace(b"\n", b"\r\n"),
    "crcrlf": lambda data: data.replace(b"\n", b"\r\r\n"),
    "cr": lambda data: data.replace(b"\n", b"\r"),
    "mixed": lambda data: data.replace(b"\n", b"\r\n", 3),
    "bom": lambda data: codecs.BOM_UTF8 + data,
    "utf-16": lambda data: data.decode().encode("utf-16"),
    "no last line end": lambda data: data[:-1],
    "blank lines": lambda data: data + b"\n \n\n",
    "ctrl-z": lambda data: data + b"\x1a",
    "nul padding": lambda data: data + b"\0" * 700,
}


@pytest.mark.parametrize("suffix", [".LBL", ".TAB", ".CTG"])
@pytest.mark.parametrize("fault", HARMLESS)
def test_an_ordinary_fault_changes_no_value_and_no_byte(label, fault, suffix, tmp_path):
    clean, path = kaguya_rs.read(label), label.with_suffix(suffix)
    path.write_bytes(HARMLESS[fault](path.read_bytes()))
    product = kaguya_rs.read(label)
    assert product == clean
    assert len(grave(product.findings)) <= 1 + (fault in ("utf-16", "mixed"))
    assert contents(product.write(tmp_path / "copy").parent) == contents(label.parent)


@pytest.mark.parametrize("suffix", [".lbl", ".Tab", ".ctg"])
def test_any_file_in_any_letter_case_opens_the_product(label, suffix):
    clean = kaguya_rs.read(label)
    for path in list(label.parent.iterdir()):
        path.rename(path.with_name(path.name.lower()))
    assert kaguya_rs.read(label.with_suffix(suffix)).table == clean.table
    assert codes(label.with_suffix(suffix)) == []


def test_a_bad_cell_is_named_and_can_be_salvaged(label, table_file):
    put(table_file, 7, 73, b"******")
    assert str(only_error(label)) == (
        f"{table_file}: row 7, SPACECRAFT-ANTENNA DISTANCE (bytes 73-78): "
        'found "******", expected an I6 integer [bad-cell]'
    )
    salvaged = kaguya_rs.read(label, salvage=True)
    assert list(np.flatnonzero(salvaged.table.spacecraft_antenna_distance.mask)) == [6]
    assert "left missing" in grave(salvaged.findings)[0].message


@pytest.mark.parametrize("rows", [20, 60_000])
def test_a_repeated_fault_is_counted(rows, tmp_path):
    label = synthetic_product(rows).write(tmp_path)
    table = np.fromfile(label.with_suffix(".TAB"), np.uint8).reshape(rows, 93)
    table[1::2, 40] = ord(",")
    table.tofile(label.with_suffix(".TAB"))
    finding = only_error(label)
    assert (finding.column, finding.count, finding.rows) == (
        "ALTITUDE",
        rows // 2,
        (2, 4, 6, 8, 10),
    )


@pytest.mark.parametrize("rows", [20, 600])
@pytest.mark.parametrize("columns", [None, ["time"]])
def test_a_sign_in_a_gap_is_never_dropped(rows, columns, tmp_path):
    label = synthetic_product(rows).write(tmp_path)
    put(label.with_suffix(".TAB"), 3, 79, b"-")
    with pytest.raises(kaguya_rs.FormatError, match=r"row 3, before ANTENNA AZ.*\[bad-gap\]"):
        kaguya_rs.read(label, columns=columns)
    table = kaguya_rs.read(label, salvage=True).table
    assert np.isnan(table.antenna_azimuth_angle[2])
    assert table.spacecraft_antenna_distance[2] is np.ma.masked


@pytest.mark.parametrize(
    ("damage", "code", "salvaged"),
    [
        (lambda data: data[:-50], "row-count", 19),
        (lambda data: data[: -3 * 93], "row-count", 17),
        (lambda data: data + data[-93:], "row-count", 21),
        (lambda data: b"", "row-count", 0),
        (lambda data: data[:400] + data[401:], "row-length", 19),
        (lambda data: data.replace(b"\n", b"0\n"), "row-length", 0),
        (lambda data: b"<html>404</html>\n", "row-length", 0),
    ],
)
def test_a_damaged_table_is_refused_and_its_whole_rows_salvaged(
    label, table_file, damage, code, salvaged
):
    table_file.write_bytes(damage(table_file.read_bytes()))
    errors = [each for each in kaguya_rs.validate(label).findings if each.severity == "error"]
    assert [each.code for each in errors] == [code]
    with pytest.raises(kaguya_rs.FormatError, match=code):
        kaguya_rs.read(label)
    assert len(kaguya_rs.read(label, salvage=True).table) == salvaged


def test_a_label_that_moves_a_column_is_refused_even_for_salvage(label):
    edit(label, b"= 45\n", b"= 44\n")
    assert only_error(label).code == "column-moved"
    with pytest.raises(kaguya_rs.FormatError):
        kaguya_rs.read(label, salvage=True)


def test_a_label_may_give_altitude_its_true_width(label):
    edit(label, b'"ALTITUDE"\n    BYTES               = 6', b'"ALTITUDE"\n    BYTES = 8')
    assert "ALTITUDE" not in [each.column for each in kaguya_rs.read(label).findings]


@pytest.mark.filterwarnings("error")
def test_findings_above_a_note_raise_one_warning(label):
    set_keyword(label, "TARGET_NAME", '"MARS"')
    set_keyword(label, "LATITUDE", "91")
    with pytest.warns(kaguya_rs.FormatWarning) as caught:
        product = kaguya_rs.read(label)
    assert [each.filename for each in caught] == [__file__]
    assert [each.code for each in grave(product.findings)] == ["wrong-constant", "out-of-range"]


@pytest.mark.parametrize("row", [2, 48_001, 48_002, 50_000])
def test_order_and_cadence_are_checked_across_blocks(row, tmp_path):
    table = synthetic_table(50_000)
    table.time[row - 1 :] += np.timedelta64(30, "ms")
    label = create(table).write(tmp_path / "late")
    assert [(f.code, f.rows) for f in grave(kaguya_rs.read(label).findings)] == [
        ("cadence", (row,))
    ]
    table.time[row - 1] = table.time[row - 2]
    label = create(table).write(tmp_path / "twice")
    assert [(f.code, f.row) for f in grave(kaguya_rs.read(label).findings)] == [
        ("not-increasing", row)
    ]


def test_a_slow_drift_from_the_interval_is_found(tmp_path):
    assert codes(synthetic_product(2000, sampling_interval=0.0656).write(tmp_path)) == ["cadence"]


def test_a_leap_second(tmp_path):
    table = synthetic_table(3, "2008-12-31T23:59:59.500", interval=1)
    table.time[2] = "2009-01-01T00:00:00.500"
    table.time[1] = "2008-12-31T23:59:59.999"
    label = create(table, sampling_interval=1).write(tmp_path / "a")
    edit(label.with_suffix(".TAB"), b"59:59.999", b"59:60.500")
    product = kaguya_rs.read(label)
    assert (product.table, grave(product.findings)) == (kaguya_rs.read(label).table, [])
    assert np.array_equal(product.table.time, table.time)
    assert "leap-second" in [each.code for each in product.findings]
    product.table.antenna_azimuth_angle[1] = 1
    assert b"59:60.500" in product.write(tmp_path / "b").with_suffix(".TAB").read_bytes()


def test_validate_never_raises(label, table_file, tmp_path):
    assert codes(tmp_path / "absent.LBL") == ["file-missing"]
    assert codes(tmp_path) == ["file-unreadable"]
    label.with_suffix(".CTG").unlink()
    assert codes(label) == ["catalog-missing"]
    table_file.unlink()
    assert codes(label) == ["catalog-missing", "file-missing"]
    label.write_bytes(gzip.compress(b"x"))
    assert codes(label) == ["not-a-label"]


@pytest.mark.parametrize("pointer", ['"../X.TAB"', '"/X.TAB"', '"..\\X.TAB"', "0", "(1, 2)"])
def test_a_pointer_cannot_lead_outside(label, table_file, pointer):
    shutil.copy(table_file, label.parents[1] / "X.TAB")
    set_keyword(label, "^TABLE", pointer)
    assert only_error(label).code == "bad-pointer"


def test_control_characters_do_not_reach_the_terminal(label, table_file):
    put(table_file, 1, 36, b"\x1b[2J\x07\x9b")
    set_keyword(label, "TARGET_NAME", '"\x1b]0;x\x07"')
    messages = list(map(str, grave(kaguya_rs.validate(label).findings)))
    assert len(messages) == 2
    assert all(each.isprintable() and "\\x1b" in each for each in messages)
