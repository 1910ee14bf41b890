"""The real products of the corpus, each with the codec that `pdsgen import` gives it."""

import json

import pytest
from support import CORPUS, imported

KINDS = ("tables", "more-tables", "binary", "delimited")
CASES = {
    f"{kind}/{name}": case
    for kind in (KINDS if CORPUS.is_dir() else ())
    for name, case in json.loads((CORPUS / kind / "cases.json").read_text()).items()
}
each_real_product = pytest.mark.parametrize("name", CASES or ["absent"])


def open_real(name, folder):
    """Return the codec, the label, and whether the product is damaged."""
    case = CASES[name]
    label = CORPUS / name / case["label"]
    codec = imported(label.with_name(case.get("import", label.name)), folder)
    return codec, label, case.get("salvage", False)
