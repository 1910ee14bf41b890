"""Revisions that make two changes at once. The expected values were worked out by hand."""

import json
import re

import numpy as np
import pandas as pd
import pytest
from support import codec_command, edit, generate, pdsgen, spec_of

SPEC = """\
language: 1
package: twice
product: {{title: A synthetic product}}
revisions: [{{id: a}}, {{id: b}}]
label: {{{label}}}
tables:
  TABLE: {{{table}, columns: [{columns}]}}
"""
BINARY = "binary: true"
DELIMITED = "delimiter: COMMA, line_ending: CRLF"
CALIBRATED = "scale: {b: 0.5}, offset: {b: 100}, unit: {b: K}, carry_over: stored_numbers"


@pytest.fixture
def make(tmp_path):
    def make(columns, table=BINARY, label=""):
        return generate(SPEC.format(columns=columns, table=table, label=label), tmp_path / "codec")

    return make


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "products"


def store(codec, folder, revision, **columns):
    product = codec.Product.create(codec.Table(**columns), stem=revision.upper(), revision=revision)
    return codec.read(product.write(folder))


def test_counts_gain_a_calibration_and_an_item(make, folder):
    codec = make(f"{{name: T, format: MSB_INTEGER*2, items: {{a: 2, b: 3}}, {CALIBRATED}}}")
    store(codec, folder, "a", t=[[10, 20]])
    store(codec, folder, "b", t=[[101, 102, 103]])
    values = codec.Archive(folder).to_pandas()[["t[0]", "t[1]", "t[2]"]].to_numpy(float)
    np.testing.assert_array_equal(values, [[105, 110, np.nan], [101, 102, 103]])


def test_counts_gain_a_calibration_and_another_fill(make, folder):
    codec = make(
        f"{{name: T, format: MSB_INTEGER*2, fill: {{a: 0xFFFF, b: 0x8000}}, {CALIBRATED}}}"
    )
    old = store(codec, folder, "a", t=[4, None])
    new = old.convert("b")
    np.testing.assert_array_equal(new.table.t, [102, np.nan])
    assert new.table.encode() == bytes.fromhex("0004 8000")
    assert new.convert("a").table.encode() == bytes.fromhex("0004 ffff")


def test_a_keyword_that_derives_from_counts_follows_their_calibration(make, folder):
    label = "FIRST_T: {equals: {first: T}}"
    codec = make(f"{{name: T, format: MSB_INTEGER*2, {CALIBRATED}}}", label=label)
    assert store(codec, folder, "a", t=[5, 6]).convert("b").label.first_t == 102.5


def test_a_calibrated_frame_comes_back_from_parquet_in_its_own_revision(make, folder, tmp_path):
    codec = make(f"{{name: T, format: MSB_INTEGER*2, items: {{a: 2, b: 3}}, {CALIBRATED}}}")
    store(codec, folder, "a", t=[[10, 20]]).to_pandas().to_parquet(tmp_path / "a.parquet")
    table = codec.Table.from_pandas(pd.read_parquet(tmp_path / "a.parquet"))
    assert (table.revision, table.t.tolist()) == ("a", [[10, 20]])
    with pytest.raises(ValueError, match="T"):
        codec.Product.create(table, stem="B", revision="b")


def test_a_flag_is_recoded_and_becomes_an_array(make, folder):
    codes = "codes: {a: {0: idle, 1: slow, 2: fast}, b: {0: idle, 1: busy}}, recode: {1: 1, 2: 1}"
    codec = make(f"{{name: F, format: MSB_INTEGER*1, items: {{b: 2}}, {codes}}}")
    store(codec, folder, "a", f=[2, 0])
    store(codec, folder, "b", f=[[True, False]])
    frame = codec.Archive(folder).to_pandas()
    assert frame["f[0]"].tolist() == [1, 0, 1]
    assert frame["f[1]"].isna().tolist() == [True, True, False]


def test_a_bit_array_grows_and_is_renamed(make, folder):
    column = (
        "{name: {a: LAMPS, b: LIGHTS}, format: MSB_UNSIGNED_INTEGER*1, part_of: S, bits: [1, 1], "
        "bit_offset: 1, items: {a: 2, b: 3}}"
    )
    codec = make(column)
    old = store(codec, folder, "a", lamps=[[True, False]])
    store(codec, folder, "b", lamps=[[False, True, True]])
    assert codec.Archive(folder).to_pandas()["lamps[1]"].tolist() == [0, 1]
    assert old.convert("b", lamps=[[1, 0, 1]]).table.encode() == b"\xa0"


def test_an_unknown_unit_gets_an_offset_and_fewer_digits(make, folder):
    unit = "unit: {a: ticks, b: tocks}, unit_factor: 2, unit_offset: -10"
    codec = make(f"{{name: X, format: {{a: F9.3, b: F9.1}}, {unit}}}", "line_ending: CRLF")
    old = store(codec, folder, "a", x=[7.125])
    with pytest.warns(codec.FormatWarning, match="digits-lost"):
        path = old.convert("b").write(folder / "new")
    assert codec.read(path).table.x.tolist() == [4.2]
    assert sorted(codec.Archive(folder).to_pandas().x) == [4.2, 4.25]


def test_a_delimited_array_shrinks_and_changes_its_unit(make, folder, tmp_path):
    codec = make("{name: X, format: F9.1, items: {a: 3, b: 2}, unit: {a: km, b: m}}", DELIMITED)
    store(codec, folder, "a", x=[[1, 2, 3]])
    store(codec, folder, "b", x=[[4, 5]])
    result = codec_command("export", folder, "-o", tmp_path / "all.csv", codec=codec)
    assert result.status == 0, result.err
    values = pd.read_csv(tmp_path / "all.csv").drop(columns="product").to_numpy()
    np.testing.assert_array_equal(values, [[1000, 2000, 3000], [4, 5, np.nan]])


def test_an_array_that_grew_hides_no_undecided_calibration(make, folder):
    codec = make("{name: T, format: MSB_INTEGER*2, items: {b: 2}, scale: {b: 2}, unit: {b: K}}")
    store(codec, folder, "a", t=[1])
    store(codec, folder, "b", t=[[2, 4]])
    with pytest.raises(ValueError, match="carry_over"):
        codec.Archive(folder).to_pandas()
    assert codec.Archive(folder).select(revision="b").to_pandas()["t[1]"].tolist() == [4]

    spec = spec_of(codec)
    report = json.loads(pdsgen("diff", f"{spec}@a", f"{spec}@b", "--format", "json").out)
    assert [entry["name"] for entry in report["convert"]] == ["T"]


def test_a_new_unit_takes_a_value_out_of_a_narrower_range(make, folder):
    column = "{name: X, format: IEEE_REAL*8, unit: {a: km, b: m}, range: {a: [0, 9], b: [0, 5000]}}"
    codec = make(column)
    old = store(codec, folder, "a", x=[4, 6])
    with pytest.warns(codec.FormatWarning, match=r"row 2.*out-of-range"):
        assert old.convert("b").table.x.tolist() == [4000, 6000]


def test_a_new_unit_does_not_make_a_large_value_infinite(make, folder):
    codec = make("{name: X, format: IEEE_REAL*8, unit: {a: km, b: m}}")
    with pytest.raises(ValueError, match="X has a value that is too large"):
        store(codec, folder, "a", x=[1e308]).convert("b")


def test_a_negative_factor_turns_a_labels_minimum_into_its_maximum(make, folder):
    codec = make("{name: X, format: IEEE_REAL*8, unit: {a: up, b: down}, unit_factor: -2}")
    store(codec, folder, "a", x=[4, 6])
    edit(folder / "A.LBL", b"    START_BYTE", b"    MINIMUM = 4.0\r\n    START_BYTE")
    label = codec.read(folder / "A.LBL").convert("b").write(folder / "new").read_text()
    assert re.findall(r"(M..IMUM) *= (\S+)", label) == [("MAXIMUM", "-8.0")]
