"""An edit changes only itself and what derives from it, and a failed write changes nothing."""

import errno
import os
from dataclasses import replace
from pathlib import Path

import kaguya_rs
import numpy as np
import pytest
from products import create, in_fortran_style, synthetic_product, synthetic_table
from support import codes, contents, edit, grave, put, set_keyword


def changed_lines(before, after):
    """The new form of each line that differs, by suffix, without its padding."""
    changes = {}
    for old in sorted(before.parent.iterdir()):
        lines = (each.read_text().splitlines() for each in (old, after.with_suffix(old.suffix)))
        if differing := [" ".join(b.split()) for a, b in zip(*lines, strict=False) if a != b]:
            changes[old.suffix] = differing
    return changes


def test_an_edit_in_place_changes_one_cell(label, table_file, tmp_path):
    table_file.write_bytes(in_fortran_style(table_file.read_bytes()))
    product = kaguya_rs.read(label)
    product.table.altitude[2] = 242.05
    copy = product.write(tmp_path / "copy")
    put(table_file, 3, 36, b"  242.05")
    assert contents(copy.parent) == contents(label.parent)


def test_dropping_rows_updates_what_derives_from_them(label, tmp_path):
    product = kaguya_rs.read(label)
    copy = replace(product, table=product.table[:10]).write(tmp_path / "copy")
    assert changed_lines(label, copy) == {
        ".CTG": ["DataFileSize = 930", "EndDateTime = 2007-11-06T00:55:01.521000Z"],
        ".LBL": ["FILE_RECORDS = 10", "STOP_TIME = 2007-11-06T00:55:01.521", "ROWS = 10"],
    }


def test_dropping_every_row_is_refused_where_times_derive_from_them(label, tmp_path):
    product = kaguya_rs.read(label)
    with pytest.raises(ValueError, match="the first TIME, and there is none"):
        replace(product, table=product.table[:0]).write(tmp_path / "copy")


def test_a_label_edit_renames_the_files(label, tmp_path):
    product = kaguya_rs.read(label)
    edited = replace(product, label=replace(product.label, recorder="IPVLBI"))
    for number, each in enumerate([edited, product.convert("2.2", recorder="IPVLBI")]):
        copy = each.write(tmp_path / str(number))
        assert copy.name == "RS200711060055B.LBL"
        assert changed_lines(label, copy) == {
            ".CTG": ["DataFileName = RS200711060055B.TAB"],
            ".LBL": ['^TABLE = "RS200711060055B.TAB"', 'RECORDER = "IPVLBI"'],
        }


def test_an_edit_against_the_data_is_refused(label, tmp_path):
    product = kaguya_rs.read(label)
    with pytest.raises(ValueError, match=r"FILE_RECORDS: it is set to 5, but .* is 20"):
        replace(product, label=replace(product.label, file_records=5)).write(tmp_path / "copy")


def test_an_edit_to_a_new_product_is_written(tmp_path):
    product = synthetic_product()
    product.table.time[:] += np.timedelta64(1, "D")
    assert product.write(tmp_path).name == "RS200711070055A.LBL"
    assert codes(tmp_path / "RS200711070055A.LBL") == []


@pytest.mark.filterwarnings("ignore::pdsgen.runtime.FormatWarning")
@pytest.mark.parametrize("dialect", [None, "native", "pds3"])
def test_unknown_keywords_are_kept(label, dialect, tmp_path):
    edit(label, b"RECORDER", b"MISSION_PHASE = (A, 2 <m>)\nRECORDER")
    product = kaguya_rs.read(label)
    copy = replace(product, table=product.table[1:]).write(tmp_path / "copy", dialect=dialect)
    assert "MISSION_PHASE = (A, 2 <m>)" in " ".join(copy.read_text().split())


@pytest.mark.filterwarnings("ignore::pdsgen.runtime.FormatWarning")
def test_a_salvaged_product_becomes_a_clean_copy(label, table_file, tmp_path):
    table_file.write_bytes(table_file.read_bytes()[:-50])
    product = kaguya_rs.read(label, salvage=True)
    assert contents(product.write(tmp_path / "same").parent) == contents(label.parent)
    clean = product.write(tmp_path / "clean", dialect="native")
    assert (len(kaguya_rs.read(clean).table), codes(clean)) == (19, [])


@pytest.mark.parametrize("source", kaguya_rs.REVISIONS)
@pytest.mark.parametrize("target", kaguya_rs.REVISIONS)
def test_converting_gives_what_creating_would(source, target, tmp_path):
    product = kaguya_rs.read(synthetic_product(revision=source).write(tmp_path / "source"))
    lacking = {"sampling_interval": 0.065536} if source < "2.1" <= target else {}
    if lacking:
        with pytest.raises(ValueError, match="needs a value for sampling_interval"):
            product.convert(target)
    converted = product.convert(target, **lacking).write(tmp_path / "converted")
    created = synthetic_product(revision=target).write(tmp_path / "created")
    assert contents(converted.parent) == contents(created.parent)


@pytest.mark.parametrize(
    ("column", "value", "cause"),
    [
        ("altitude", -12345.0, "row 4, ALTITUDE: the value -12345.0 needs 9 bytes"),
        ("altitude", 99999.991, "would print as 99999.99, which means missing"),
        ("altitude", np.inf, "is not a finite number"),
        ("electron_column_density", np.nan, "is missing, and the column has no fill"),
        ("spacecraft_antenna_distance", 10**6, "needs 7 bytes"),
        ("time", np.datetime64("NaT", "ms"), "row 4, TIME"),
    ],
)
def test_a_value_that_does_not_fit_is_refused(label, column, value, cause):
    before = contents(label.parent)
    for product in (kaguya_rs.read(label), synthetic_product()):
        product.table[column][3] = value
        with pytest.raises(ValueError, match=cause):
            product.write(label.parent, overwrite=True)
        assert contents(label.parent) == before


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"recorder": "TAPE"}, 'expected "OCCULT" or "IPVLBI"'),
        ({"latitude": 91}, "expected -90 to 90"),
        ({"note": 'a "quote"'}, "without quotation marks"),
        ({"sampling_interval": None}, "needs a value"),
        ({"revision": "2.0", "sampling_interval": 1}, "has no sampling_interval"),
    ],
)
def test_create_refuses_what_the_spec_forbids(values, cause):
    with pytest.raises(ValueError, match=cause):
        create(synthetic_table(), **values)


def test_a_table_refuses_what_it_would_have_to_change():
    columns = dict(synthetic_table().to_pandas())
    for name, values, cause in [
        ("spacecraft_antenna_distance", np.full(20, 1.5), "row 1 holds 1.5"),
        ("altitude", np.zeros(3), "differ in length"),
        ("altitude", ["high"] * 20, "expected a number"),
    ]:
        with pytest.raises(ValueError, match=cause):
            kaguya_rs.Table(**columns | {name: values})


def test_a_file_is_replaced_only_on_request(label):
    label.with_suffix(".CTG").rename(label.with_suffix(".ctg"))
    before, other = contents(label.parent), synthetic_product(latitude=1)
    with pytest.raises(FileExistsError, match="overwrite=True"):
        other.write(label.parent)
    assert contents(label.parent) == before
    assert kaguya_rs.read(other.write(label.parent, overwrite=True)).label.latitude == 1
    assert len(contents(label.parent)) == 3


@pytest.mark.parametrize(
    ("owner", "step", "nth"),
    [(*step, n) for step in ((Path, "write_bytes"), (os, "replace")) for n in range(3)],
)
def test_a_full_disk_leaves_the_folder_as_it_was(label, monkeypatch, owner, step, nth):
    before, real, calls = contents(label.parent), getattr(owner, step), []

    def failing(*arguments):
        calls.append(arguments)
        if len(calls) == nth + 1:
            raise OSError(errno.ENOSPC, "No space left on device")
        return real(*arguments)

    monkeypatch.setattr(owner, step, failing)
    with pytest.raises(OSError, match="No space"):
        synthetic_product(30).write(label.parent, overwrite=True)
    assert contents(label.parent) == before


@pytest.mark.parametrize("dialect", [None, "pds3"])
def test_edits_move_the_pointers_of_an_attached_label(everything, attached, dialect, tmp_path):
    assert sorted(contents(attached.parent)) == [
        "EV00042_2004366ABC.DAT",
        "EV00042_2004366ABC_HK.TAB",
    ]
    product = everything.read(attached)
    assert (product.table.volts[0], product.table.gain[1]) == (pytest.approx(7.34), 1.23456)
    filters = tuple(f"FILTER {n}" for n in range(40))
    edited = replace(
        product,
        table=product.table[[0, 2, 1, 2]],
        housekeeping=product.housekeeping[:0],
        label=replace(product.label, filters=filters, orbit_number=43),
    )
    again = everything.read(edited.write(tmp_path / "copy", dialect=dialect))
    assert (again.tables, grave(again.findings)) == (edited.tables, [])
    assert (again.label.filters, str(again.name)) == (filters, "EV00043_2004366ABC")


def test_text_too_long_for_its_cell_is_refused_rather_than_cut(everything, attached, tmp_path):
    product = everything.read(attached)
    product.table.target[0] = "GANYMEDE AND MORE"
    with pytest.raises(ValueError, match="row 1, TARGET"):
        product.write(tmp_path / "copy")


def test_raw_values_are_written_as_they_are(everything, attached, tmp_path):
    raw = everything.read(attached, raw=True)
    assert (raw.table.volts[0], raw.table.count[1]) == (1234, -1)
    raw.table.volts[0] = 500
    assert everything.read(raw.write(tmp_path / "copy")).table.volts[0] == 0


def test_a_stale_keyword_is_left_until_what_it_derives_from_changes(label, tmp_path):
    set_keyword(label, "STOP_TIME", "2007-11-06T00:56:00.000")
    with pytest.warns(kaguya_rs.FormatWarning):
        product = kaguya_rs.read(label)
    product.table.altitude[0] = 1
    assert list(changed_lines(label, product.write(tmp_path / "copy"))) == [".TAB"]


def test_a_table_may_have_no_rows_in_a_column_of_items(everything):
    assert everything.PairsTable(x=np.empty((0, 2), object), y=[]).x.shape == (0, 2)
