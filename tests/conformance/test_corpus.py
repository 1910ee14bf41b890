"""The project against the corpus of real and synthetic files, which is kept outside it."""

import json
import math
import subprocess
import sys

import kaguya_rs
import numpy as np
import pytest
from products import assert_holds, slice_rows
from support import (
    SPECS,
    assert_generated_tests_pass,
    contents,
    generate,
    pdsgen,
    python,
)


def cases(corpus, kind):
    return json.loads((corpus / kind / "cases.json").read_text())


def failures(corpus, kind):
    command = [sys.executable, corpus.parent / "tools/check_corpus.py", kind, corpus / kind]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    *lines, verdict = run.stdout.splitlines()
    total = len(cases(corpus, kind))
    assert verdict == f"{kind}: {total - len(lines)} of {total} hold"
    return lines


@pytest.mark.parametrize(
    "kind", ["kaguya-rs", "labels", "tables", "more-tables", "binary", "delimited", "awkward"]
)
def test_every_case_holds(corpus, kind):
    assert failures(corpus, kind) == []


def import_and_generate(label, package, folder):
    folder.mkdir(exist_ok=True)
    result = pdsgen(
        "import", label, "--package", package, "-o", folder / "spec.yaml", "--overwrite"
    )
    assert result.status == 0, result.err
    return generate((folder / "spec.yaml").read_text(), folder), result.out


def test_the_signs_that_a_label_cuts_off_are_read(corpus, tmp_path):
    label = corpus / "tables/sakigake-imf/imf00001.lbl"
    table = import_and_generate(label, "imf", tmp_path)[0].read(label).table
    rows = label.with_suffix(".tab").read_text().splitlines()
    signed = {"IMF_X_COMPONENT": (17, 24, 4), "IMF_Y_COMPONENT": (24, 31, 31)}
    for name, case in cases(corpus, "tables")["sakigake-imf"]["tables"]["TABLE"]["columns"].items():
        if name not in signed:
            values = np.ma.asarray(table[name]).compressed()
            assert (len(values), math.fsum(values)) == pytest.approx(
                (case["numbers"], case["sum"]), rel=1e-14
            )
            continue
        start, stop, count = signed[name]
        assert list(table[name]) == [float(row[start:stop]) for row in rows]
        assert sum(row[start] == "-" for row in rows) == count
        assert math.fsum(float(row[start:stop]) for row in rows) == pytest.approx(case["sum"])


def test_importing_the_documented_label_finds_the_altitude_erratum(corpus, tmp_path):
    [label] = (corpus / "kaguya-rs/clean").glob("*.LBL")
    assert "ALTITUDE: the label says BYTES = 6" in import_and_generate(label, "rs", tmp_path)[1]


def test_a_written_spec_reads_a_real_product(corpus, tmp_path):
    codec = generate((SPECS / "voyager_pls.yaml").read_text(), tmp_path)
    label = corpus / "tables/voyager-pls-elemom/ELE_MOM.LBL"
    product = codec.read(label, raw=True)
    case = cases(corpus, "tables")["voyager-pls-elemom"]["tables"]["TABLE"]
    assert (len(product.table), product.findings) == (case["rows"], ())
    ends = case["columns"].pop("TIME")
    assert list(map(str, product.table.time[[0, -1]])) == [ends["first_time"], ends["last_time"]]
    for name, column in case["columns"].items():
        assert math.fsum(product.table[name]) == pytest.approx(column["sum"], rel=1e-14)
    assert contents(product.write(tmp_path / "copy").parent) == contents(label.parent)
    assert_generated_tests_pass(codec)


@pytest.mark.parametrize("options", [[], ["--fortran"], ["--revision", "2.0"]])
def test_a_full_size_product_of_an_independent_producer(corpus, options, tmp_path):
    python(corpus.parent / "tools/make_rs_product.py", tmp_path, *options)
    [path] = tmp_path.glob("*.TAB")
    table = kaguya_rs.read(path).table
    assert len(table) == 39_424
    assert_holds(table, slice_rows(path.read_bytes()))
