"""An array grows or shrinks, or a single value becomes an array, by one edit."""

import numpy as np
import pandas as pd
import pytest
from support import codec_command, generate

SPEC = """\
language: 1
package: items
product: {title: A synthetic product}
revisions: [{id: a}, {id: b}, {id: c}]
label:
  PRODUCT_ID: {equals: {stem: TABLE}}
tables:
  TABLE:
    line_ending: CRLF
    columns:
      - {name: COUNTS, format: I4, items: {a: 2, b: 3, c: 2}}
      - {name: RANGE, format: F7.1, items: {b: 2}, unit: {a: km, c: m}}
      - {name: MODE, format: A4, items: {c: 2}}
"""
VALUES = {
    "a": {"counts": [[1, 2]], "range": [1.5], "mode": ["IDLE"]},
    "b": {"counts": [[3, 4, 5]], "range": [[2.5, 3.5]], "mode": ["SCAN"]},
    "c": {"counts": [[6, 7]], "range": [[10.0, 20.0]], "mode": [["ON", "OFF"]]},
}


@pytest.fixture(scope="module")
def codec(tmp_path_factory):
    return generate(SPEC, tmp_path_factory.mktemp("items"))


@pytest.fixture(scope="module")
def folder(codec, tmp_path_factory):
    folder = tmp_path_factory.mktemp("products")
    for revision, values in VALUES.items():
        product = codec.Product.create(
            codec.Table(**values), stem=revision.upper(), revision=revision
        )
        product.write(folder)
    return folder


def assert_all_revisions_are_joined(frame):
    assert frame["counts[1]"].tolist() == [2, 4, 7]
    assert frame["counts[2]"].isna().tolist() == [True, False, True]
    assert frame["range[0]"].tolist() == [1500, 2500, 10]
    assert frame["range[1]"].isna().tolist() == [True, False, False]
    assert frame["mode[0]"].tolist() == ["IDLE", "SCAN", "ON"]
    assert frame["mode[1]"].fillna("").tolist() == ["", "", "OFF"]


def test_an_archive_has_every_item_and_those_that_a_product_lacks_are_missing(codec, folder):
    assert_all_revisions_are_joined(codec.Archive(folder).to_pandas())


def test_a_folder_exports_every_item(codec, folder, tmp_path):
    result = codec_command("export", folder, "-o", tmp_path / "all.csv", codec=codec)
    assert result.status == 0, result.err
    assert_all_revisions_are_joined(pd.read_csv(tmp_path / "all.csv"))


def test_a_folder_exports_every_item_as_an_array(codec, folder, tmp_path):
    result = codec_command("export", folder, "-o", tmp_path / "all.parquet", codec=codec)
    assert result.status == 0, result.err
    counts = np.stack(pd.read_parquet(tmp_path / "all.parquet")["counts"].tolist()).astype(float)
    np.testing.assert_array_equal(counts, [[1, 2, np.nan], [3, 4, 5], [6, 7, np.nan]])


def test_a_table_takes_the_items_of_any_revision_but_a_product_only_its_own(codec):
    table = codec.Table(**VALUES["a"])
    assert list(table.to_pandas()) == ["counts[0]", "counts[1]", "range", "mode"]
    with pytest.raises(ValueError, match=r"COUNTS: .* expected \(rows, 3\)"):
        codec.Product.create(table, stem="B", revision="b")


def test_convert_asks_for_the_values_and_takes_them(codec, folder):
    product = codec.read(folder / "A.LBL")
    with pytest.raises(ValueError, match=r"COUNTS goes from 2 to 3 .* as counts"):
        product.convert("b", range=0.5)

    converted = product.convert("b", counts=[[1, 2, 9]], range=0.5)
    assert converted.table.counts.tolist() == [[1, 2, 9]]
    assert converted.table.range.tolist() == [[0.5, 0.5]]


def test_convert_does_not_drop_the_items_of_an_array_that_shrank(codec, folder):
    product = codec.read(folder / "B.LBL")
    with pytest.raises(ValueError, match="COUNTS goes from 3 to 2"):
        product.convert("c", mode="ON")

    converted = product.convert("c", counts=product.table.counts[:, :2], mode="ON")
    assert converted.table.counts.tolist() == [[3, 4]]
    assert converted.table.range.tolist() == [[2500, 3500]]


def test_the_command_names_the_options_and_takes_them(codec, folder, tmp_path):
    command = "convert", folder / "A.LBL", "--revision", "b", "-o", tmp_path
    refused = codec_command(*command, codec=codec)
    assert refused.status == 1
    assert "--set counts=VALUE --set range=VALUE" in refused.err

    done = codec_command(*command, "--set", "counts=8", "--set", "range=1", codec=codec)
    assert done.status == 0, done.err
    assert codec.read(tmp_path / "A.LBL").table.counts.tolist() == [[8, 8, 8]]
