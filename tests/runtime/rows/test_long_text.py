"""Delimited text whose label allows far more bytes than its rows have."""

import tracemalloc
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from support import codec_command, spreadsheet

FIELDS = [("N", "ASCII_INTEGER"), ("NOTE", "CHARACTER")]
ROWS = 6000
NOTES = ["fine", "", "a, b", 'x"y', "long " * 150 + "end", *["ok"] * (ROWS - 5)]


def table_text(notes):
    quoted = (note.replace('"', '""') for note in notes)
    return "".join(f'{n},"{note}"\r\n' for n, note in enumerate(quoted))


@pytest.fixture(scope="module")
def sheet(tmp_path_factory):
    return spreadsheet(tmp_path_factory.mktemp("long"), FIELDS, table_text(NOTES), ROWS, size=900)


def test_memory_follows_the_bytes_that_are_there(sheet):
    codec, label = sheet
    tracemalloc.start()
    try:
        table = codec.read(label).table
        kept, _ = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert table.note.tolist() == NOTES
    assert kept < ROWS * 900 * 4 / 5  # a fifth of what padding would take


def test_one_long_text_does_not_pad_all_the_others(sheet, tmp_path):
    codec, _ = spreadsheet(tmp_path, FIELDS, "1,ok\r\n", 1, size=2)
    (tmp_path / "T.CSV").write_text(table_text(NOTES), newline="")
    label = (tmp_path / "T.LBL").read_bytes().replace(b"ROWS = 1", b"ROWS = %d" % ROWS)
    (tmp_path / "T.LBL").write_bytes(label)
    notes = codec.read(tmp_path / "T.LBL").table.note
    assert notes.tolist() == NOTES and notes.dtype.kind == "T"


def test_text_that_wastes_little_keeps_its_type(sheet):
    codec, label = sheet
    assert next(codec.read_chunks(label, rows=100)).note.dtype == "U901"
    assert codec.Table(n=[1], note=["ok"]).note.dtype == "U901"
    assert codec.Table(n=range(ROWS), note=NOTES).note.dtype.kind == "T"


def test_a_longer_text_assigned_in_place_is_written_whole_or_refused(sheet, tmp_path):
    codec, label = sheet
    product = codec.read(label)
    product.table.note[0] = "y" * 900
    assert codec.read(product.write(tmp_path / "fits")).table.note[0] == "y" * 900
    product.table.note[0] = "y" * 2000
    with pytest.raises(ValueError, match=r"row 1, NOTE.*needs 2000 bytes"):
        product.write(tmp_path / "too long")


def test_it_is_sorted_rebuilt_and_written_in_a_dialect(sheet, tmp_path):
    codec, label = sheet
    product = codec.read(label)
    ordered = product.table[np.argsort(product.table.note, kind="stable")]
    rebuilt = codec.Table.from_pandas(ordered.to_pandas())
    for name, table in {"sorted": ordered, "rebuilt": rebuilt}.items():
        for dialect in (None, "pds3"):
            path = replace(product, table=table).write(
                tmp_path / f"{name}{dialect}", dialect=dialect
            )
            assert codec.read(path).table.note.tolist() == sorted(NOTES)


def test_every_export_has_the_text(sheet, tmp_path):
    codec, label = sheet
    product = codec.read(label)
    assert product.to_pandas()["note"].tolist() == NOTES
    assert product.to_arrow()["note"].to_pylist() == NOTES
    assert product.to_xarray()["note"].values.tolist() == NOTES
    assert codec.Product.from_json(product.to_json()).table == product.table
    readers = {
        "a.csv": lambda path: pd.read_csv(path, keep_default_na=False),
        "a.parquet": pd.read_parquet,
        "a.nc": xr.load_dataset,
    }
    for name, read in readers.items():
        assert codec_command("export", label, "-o", tmp_path / name, codec=codec).status == 0
        assert read(tmp_path / name)["note"].values.tolist() == NOTES


@pytest.mark.parametrize("notes", [["a", "", "b c"], ["é", "", "月"], []])
def test_padded_text_reaches_pandas_and_arrow_without_its_padding(sheet, notes):
    table = sheet[0].Table(n=range(len(notes)), note=notes)
    frame = table.to_pandas()
    assert frame["note"].tolist() == table.to_arrow()["note"].to_pylist() == notes
    assert frame["note"].dtype == pd.DataFrame({"note": table.note})["note"].dtype
