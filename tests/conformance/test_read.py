"""`pdsgen.read` on every real product of the corpus."""

import json
import math
from dataclasses import replace

import kaguya_rs
import numpy as np
import pdsgen
import pytest
from real_products import KINDS
from support import CORPUS, contents, imported

CASES = {
    f"{kind}/{name}": case
    for kind in ((*KINDS, "awkward") if CORPUS.is_dir() else ())
    for name, case in json.loads((CORPUS / kind / "cases.json").read_text()).items()
}
each_real_product = pytest.mark.parametrize("name", CASES or ["absent"])
pytestmark = pytest.mark.filterwarnings("ignore::pdsgen.runtime.FormatWarning")


def summarise(column, keys):
    """Give those figures of a column that the corpus has recorded."""
    if "sum" in keys:
        present = np.ma.compressed(column).astype(float)
        values = present[np.isfinite(present)]
        return {"numbers": len(values), "sum": pytest.approx(math.fsum(values), rel=1e-12)}
    if "first_time" in keys:
        return {"first_time": column[0], "last_time": column[-1]}
    return {"first": column[0], "last": column[-1]}


@each_real_product
def test_the_values_are_the_expected_ones(corpus, name, tmp_path):
    case = CASES[name]
    label = corpus / name / case["label"]
    product = pdsgen.read(label, raw=True, salvage=case.get("salvage", False))
    for table_name, expected in case["tables"].items():
        table = product.tables[table_name]
        assert len(table) == expected["rows"]
        for column, figures in expected["columns"].items():
            if "first_time" in figures:
                figures = {key: np.datetime64(time) for key, time in figures.items()}
            assert summarise(table[column], figures) == figures, column

    written = contents(product.write(tmp_path).parent)
    assert written and written.items() <= contents(label.parent).items()


@each_real_product
def test_without_a_codec_it_equals_import_and_generate(corpus, name, tmp_path, monkeypatch):
    monkeypatch.setattr("pdsgen.reading.installed._list_packages", lambda stamp: [])
    label = corpus / name / CASES[name]["label"]
    salvage = CASES[name].get("salvage", False)
    product = pdsgen.read(label, salvage=salvage)
    codec = imported(label, tmp_path)
    generated = codec.read(label, salvage=salvage)

    assert product.codec is None
    assert product.to_json() == generated.to_json()
    # The layouts differ only in the PDS4 bundle, which is named after the package.
    layout = replace(product._layouts["1"], pds4=None)
    assert layout == replace(generated._layouts["1"], pds4=None)
    errata = [finding for finding in product.findings if finding.code == "erratum"]
    assert len(errata) == codec.remarks.count("erratum: ")
    assert len(set(product.findings)) == len(product.findings)


def tell_outcome(read, path):
    try:
        product = read(path)
    except kaguya_rs.FormatError as error:
        return [finding.code for finding in error.findings]
    return product, product.findings


def test_every_file_of_a_synthetic_rs_product_reads_as_with_its_codec(corpus):
    paths = sorted(corpus.glob("kaguya-rs/*/*"))
    assert paths
    for path in paths:
        assert tell_outcome(pdsgen.read, path) == tell_outcome(kaguya_rs.read, path), path
