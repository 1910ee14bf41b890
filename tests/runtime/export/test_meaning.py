"""An export means to its own tools what the label means."""

import json

import jsonschema
import kaguya_rs
import netCDF4
import numpy as np
import pytest
import xarray
from support import codec_command, output_of, put, set_keyword, toy


@pytest.mark.parametrize(
    ("unit", "expected"),
    [("S", "s"), ("KM/S**2", "km s-2"), ("mW", "mW"), ("seconds since J2000", None), ("DN", None)],
)
def test_netcdf_spells_units_for_udunits_and_keeps_the_labels(tmp_path, unit, expected):
    codec, label = toy(
        tmp_path, [("X", 1, 4, f'DATA_TYPE = ASCII_REAL; UNIT = "{unit}"')], [" 1.5"]
    )
    assert codec_command("export", label, "-o", tmp_path / "a.nc", codec=codec).status == 0
    x = xarray.load_dataset(tmp_path / "a.nc")["x"]
    assert (x.values.tolist(), x.attrs.get("units"), x.pds3_unit) == ([1.5], expected, unit)


def test_netcdf_declares_missing_times(table_file, tmp_path):
    put(table_file, 7, 1, b"XXXX")
    codec_command("export", table_file, "--salvage", "-o", tmp_path / "a.nc")
    with netCDF4.Dataset(tmp_path / "a.nc") as data:
        assert np.flatnonzero(data["time"][:].mask).tolist() == [6]
        assert data["time"].standard_name == data["altitude"].coordinates == "time"


@pytest.mark.parametrize("source", ["T.LBL", "."])
def test_csv_says_when_it_guards_text_and_can_be_told_not_to(tmp_path, source):
    codec, _ = toy(tmp_path, [("X", 1, 4, "DATA_TYPE = CHARACTER")], ["=1+2", "safe"])
    guarded = codec_command("export", tmp_path / source, codec=codec)
    assert "'=1+2" in guarded.out and "1 text value(s) got a leading apostrophe" in guarded.err
    plain = codec_command("export", tmp_path / source, "--no-formula-guard", codec=codec)
    assert plain.out == guarded.out.replace("'", "") and not plain.err


@pytest.mark.parametrize("word", ["N/A", "UNK"])
def test_a_required_keyword_that_is_not_known_has_valid_json(label, tmp_path, word):
    set_keyword(label, "LATITUDE", f'"{word}"')
    data = kaguya_rs.read(label).to_json()
    schema = output_of(kaguya_rs, "json-schema") / "2.2" / "product.schema.json"
    jsonschema.validate(data, json.loads(schema.read_text()))
    again = kaguya_rs.read(kaguya_rs.Product.from_json(data).write(tmp_path / "again"))
    assert again.label.latitude is None and again.to_json() == data
    assert data["label"]["latitude"] == word
