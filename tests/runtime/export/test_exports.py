"""Each export, read back by its own library, and the pds3 dialect in other people's readers."""

import json
import subprocess
import sys

import jsonschema
import kaguya_rs
import numpy as np
import pandas as pd
import pdr
import pdstable
import pvl
import pyarrow.parquet as pq
import pytest
import xarray as xr
from products import NUMBERS, assert_holds, synthetic_product
from support import ROOT, codec_command, set_keyword


@pytest.fixture
def table(label):
    return kaguya_rs.read(label).table


def assert_is_table(columns, table):
    assert set(columns) == {"time", *NUMBERS}
    assert_holds(table, {name: np.asarray(values) for name, values in columns.items()})


def exported(label, name, *options, codec=kaguya_rs):
    path = label.parents[1] / name
    result = codec_command("export", label, "-o", path, *options, codec=codec)
    assert result.status == 0, result.err
    return path


def test_pandas(label, table):
    frame = kaguya_rs.read(label).to_pandas()
    assert_is_table(dict(frame), table)
    assert (frame.attrs["units"]["altitude"], frame.attrs["label"]["recorder"]) == ("km", "OCCULT")
    assert kaguya_rs.Table.from_pandas(frame) == table
    zoned = frame.set_index("time").tz_localize("UTC").tz_convert("Asia/Tokyo")
    assert kaguya_rs.Table.from_pandas(zoned) == table
    with pytest.raises(ValueError, match="no column extra"):
        kaguya_rs.Table.from_pandas(frame.assign(extra=1))


def test_csv(label, table):
    path = exported(label, "t.csv")
    assert_is_table(dict(pd.read_csv(path, parse_dates=[0])), table)
    assert codec_command("export", label).out == path.read_text()


def test_json(label, table):
    data = json.loads(exported(label, "t.json").read_text())
    schema = ROOT / "generated/json-schema/kaguya_rs/2.2/product.schema.json"
    jsonschema.validate(data, json.loads(schema.read_text()))
    assert kaguya_rs.Product.from_json(data) == kaguya_rs.read(label)


def test_parquet(label, table):
    arrow = pq.read_table(exported(label, "t.parquet"))
    assert_is_table(dict(arrow.to_pandas()), table)
    assert arrow["altitude"].null_count == 5
    assert arrow.schema.field("altitude").metadata[b"unit"] == b"km"
    assert json.loads(arrow.schema.metadata[b"label"])["latitude"] == -86.02


def test_netcdf(label, table):
    dataset = xr.load_dataset(exported(label, "t.nc"))
    assert_is_table(dataset.variables, table)
    assert (dataset.altitude.attrs["units"], dataset.attrs["recorder"]) == ("km", "OCCULT")


def test_text_items_dates_and_missing_integers(everything, attached):
    table = everything.read(attached).table
    assert everything.Table.from_pandas(table.to_pandas()) == table
    frame = pd.read_csv(exported(attached, "t.csv", codec=everything), keep_default_na=False)
    assert list(frame["target"]) == ["IO", "", "'=1+1"]
    assert list(frame["count"]) == ["1", "", "3"]
    arrow = pq.read_table(exported(attached, "t.parquet", codec=everything)).to_pydict()
    assert (arrow["count"], arrow["spectrum"][0], arrow["day"][1]) == (
        [1, None, 3],
        [1, 1, 1],
        None,
    )
    dataset = xr.load_dataset(exported(attached, "t.nc", codec=everything))
    assert_holds(
        table, {name: dataset[name].values for name in ("when", "day", "target", "spectrum")}
    )
    pairs = exported(attached, "p.csv", "--table", "PAIRS_TABLE", codec=everything)
    assert pairs.read_text() == "x[0],x[1],y[0],y[1]\n1,3,2,4\n"


@pytest.mark.parametrize("name", ["all.csv", "all.parquet"])
def test_a_folder_goes_into_one_file_past_a_bad_product(label, name, tmp_path):
    synthetic_product(7, "2.0").write(label.parent / "older")
    label.with_name("RS200801010000A.LBL").write_text("<html>")
    result = codec_command("export", label.parent, "-o", tmp_path / name, "-j", 2)
    assert (result.status, "1 of 3 products failed" in result.err) == (1, True)
    frame = (pd.read_csv if name.endswith("csv") else pd.read_parquet)(tmp_path / name)
    assert frame["product"].value_counts().to_dict() == {"RS200711060055A": 20, "RS200711060055": 7}


def test_a_closed_pipe_does_not_pass_for_finished_work(tmp_path):
    command = [
        sys.executable,
        "-m",
        "kaguya_rs",
        "export",
        synthetic_product(30_000).write(tmp_path),
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline().startswith(b"time,")
        process.stdout.close()
        said = b"standard output: closed by its reader; the command did not finish\n"
        assert (process.stderr.read(), process.wait()) == (said, 1)


def test_a_missing_extra_says_how_to_install_it(label, monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "pyarrow.parquet", None)
    result = codec_command("export", label, "-o", tmp_path / "t.parquet")
    assert (result.status, 'pip install "pdsgen[arrow]"' in result.err) == (1, True)


@pytest.fixture
def standard(label, tmp_path):
    """A pds3 copy of a product that has all the defects of the documented label."""
    label.write_bytes(synthetic_product(note="X").write(tmp_path / "x").read_bytes())
    set_keyword(label, "NOTE", '"' + "At 138o 21' 54\" east. " * 9 + 'So."')
    return kaguya_rs.read(label).write(tmp_path / "standard", dialect="pds3")


def by_label_name(label):
    stored = kaguya_rs.read(label, raw=True).table
    return {name: stored[name] for name in stored.columns}


def test_the_pds3_dialect_is_standard(standard, table):
    lines = standard.read_bytes().splitlines(keepends=True)
    assert all(line.endswith(b"\r\n") and len(line) <= 80 for line in lines)
    product = kaguya_rs.read(standard)
    assert (product.table, product.findings, product.revision) == (table, (), "2.2")


def test_pvl_agrees(standard):
    module, ours = pvl.load(standard), kaguya_rs.read(standard).label
    for name, value in module.items():
        if name != "TABLE":
            own = getattr(ours, "table_pointer" if name == "^TABLE" else name.lower())
            assert own == (
                np.datetime64(value.replace(tzinfo=None)) if "date" in str(type(value)) else value
            )
    rows = standard.with_suffix(".TAB").read_text().splitlines()
    for column in module["TABLE"].getall("COLUMN"):
        values = by_label_name(standard)[column["NAME"]]
        cells = [row[column["START_BYTE"] - 1 :][: column["BYTES"]] for row in rows]
        assert np.array_equal(np.array(cells).astype(values.dtype), values)
    assert module["TABLE"].getall("COLUMN")[2]["MISSING_CONSTANT"] == 99999.99


def test_pdr_agrees(standard):
    frame = pdr.read(standard)["TABLE"]
    assert len(frame.columns) == 10
    for name, values in by_label_name(standard).items():
        assert np.array_equal(frame[name].to_numpy().astype(values.dtype), values), name


def test_rms_pdstable_agrees(standard, table):
    theirs = pdstable.PdsTable(str(standard))
    for (name, values), key in zip(by_label_name(standard).items(), theirs.get_keys(), strict=True):
        assert np.array_equal(np.array(theirs.get_column(key)).astype(values.dtype), values), name
    assert np.array_equal(theirs.get_column_mask("ALTITUDE"), np.isnan(table.altitude))


def test_a_suffix_of_another_format_is_not_taken_for_csv(label, tmp_path):
    result = codec_command("export", label, "-o", tmp_path / "table.xlsx")
    assert (result.status, "give --format" in result.err) == (2, True)
    assert codec_command("export", label, "-o", tmp_path / "t.txt", "--format", "csv").status == 0
    assert (tmp_path / "t.txt").read_text().startswith("time,")
