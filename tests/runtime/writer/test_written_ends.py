"""A keyword that derives from a column gives the value that the file holds."""

from dataclasses import replace

import numpy as np
import pytest
from support import codes, edit, generate

SPEC = """\
language: 1
package: ends
product: {title: Synthetic ends}
revisions: [{id: 1}, {id: 2}]
files: {catalog: .CTG}
name:
  pattern: "E{step}"
  parts:
    step: {format: I3, equals: {first: STEP}}
label:
  VERSION: {constant: {1: ONE, 2: TWO}}
  START_TIME: {equals: {first: TIME}}
  DEPTH: {equals: {first: DEPTH}}
  GAIN: {equals: {last: GAIN}}
  FLUX: {equals: {last: FLUX}}
  LOOSE: {equals: {first: LOOSE}}
catalog:
  Begin: {format: YYYY-MM-DDTHH:MM:SS.ssssss, equals: {first: TIME}}
  Copy: {equals: {label: START_TIME}}
tables:
  TABLE:
    binary: true
    columns:
      - {name: TIME, format: {1: YYYY-MM-DDTHH:MM:SS.ss, 2: YYYY-MM-DDTHH:MM:SS}}
      - {name: STEP, format: I3}
      - {name: DEPTH, format: {1: F6.2, 2: F6.1}, fill: -99}
      - {name: GAIN, format: MSB_INTEGER*2, scale: 0.25}
      - {name: FLUX, format: IEEE_REAL*4}
      - {name: LOOSE, format: E9.2, loose: true}
"""
pytestmark = pytest.mark.filterwarnings("ignore:.*digits-lost")


@pytest.fixture(scope="module")
def ends(tmp_path_factory):
    return generate(SPEC, tmp_path_factory.mktemp("ends"))


@pytest.fixture
def created(ends):
    table = ends.Table(
        time=["2031-04-01T10:00:00.456789", "2031-04-01T10:00:09"],
        step=[1, 2],
        depth=[None, 1.2345],
        gain=[0, 1.3],
        flux=[0, 0.1],
        loose=[7.5, 1.0],
    )
    return ends.Product.create(table, revision="1")


def read_back(ends, product, folder):
    path = product.write(folder)
    assert codes(path, ends) == []
    copy = ends.read(path)
    label, table = copy.label, copy.table
    assert label.start_time == copy.catalog.begin == copy.catalog.copy == table.time[0]
    assert (label.depth, label.gain) == (table.depth[1], table.gain[1])
    assert (label.flux, label.loose) == (table.flux[1], table.loose[0])
    return copy


def test_a_new_product(ends, created, tmp_path):
    assert created.label.start_time == np.datetime64("2031-04-01T10:00:00.45")
    assert (created.label.depth, created.label.gain) == (1.23, 1.25)
    assert created.label.flux == float(np.float32(0.1))
    assert read_back(ends, created, tmp_path).label == created.label


def test_an_edited_product(ends, created, tmp_path):
    product = read_back(ends, created, tmp_path / "first")
    product.table.time[0] = np.datetime64("2031-04-01T10:00:01.239")
    product.table.depth[1] = 4.567
    product.table.gain[1] = 2.1
    product.table.flux[1] = 0.3
    product.table.loose[0] = 1.23456789012
    assert read_back(ends, product, tmp_path / "second").label.depth == 4.57


def test_a_converted_product(ends, created, tmp_path):
    stored = read_back(ends, created, tmp_path / "first")
    for name, product in {"new": created, "stored": stored}.items():
        label = read_back(ends, product.convert("2"), tmp_path / name).label
        assert (label.start_time, label.depth) == (np.datetime64("2031-04-01T10:00:00"), 1.2)


def test_a_stored_cell_keeps_digits_that_a_new_one_would_lose(ends, created, tmp_path):
    path = created.write(tmp_path / "first")
    edit(path.with_suffix(".TAB"), b" 1.00e+00", b".12345678")
    product = ends.read(path)
    product = replace(product, table=product.table[::-1])
    copy = ends.read(product.write(tmp_path / "second"))
    assert copy.label.loose == copy.table.loose[0] == 0.12345678
