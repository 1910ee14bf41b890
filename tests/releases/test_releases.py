"""What each release generated and wrote still works. `freeze.py` adds a release."""

import os
import tarfile
from pathlib import Path

import pytest
from support import pdsgen, python

RELEASES = sorted(Path(__file__).parent.glob("*.tar.gz"))
OPEN_PRODUCTS = """
import importlib, json, tempfile
from pathlib import Path

def files(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}

for form in Path("products").glob("*/*/product.json"):
    codec = importlib.import_module(form.parts[1])
    expected = codec.Product.from_json(json.loads(form.read_text()))
    for folder in (form.with_name("native"), form.with_name("pds3")):
        [entry] = codec.Archive(folder)
        product = entry.read()
        assert (product.tables, product.name) == (expected.tables, expected.name), folder
        with tempfile.TemporaryDirectory() as copy:
            product.write(copy)
            assert files(copy) == files(folder), folder
    print(form.parent)
"""


@pytest.fixture(params=RELEASES, ids=lambda path: path.name.partition(".")[0])
def release(request, tmp_path):
    with tarfile.open(request.param) as archive:
        archive.extractall(tmp_path, filter="data")
    return tmp_path


def assert_its_products_open(release):
    env = os.environ | {"PYTHONPATH": str(release / "out" / "python")}
    opened = python("-W", "error::UserWarning", "-c", OPEN_PRODUCTS, cwd=release, env=env)
    assert len(opened.split()) == len(list(release.glob("products/*/*"))) > 0


def test_every_release_is_among_them():
    assert {"70b0dcf.tar.gz", "d26df21.tar.gz"} <= {path.name for path in RELEASES}


@pytest.mark.slow
def test_its_codecs_run_on_todays_runtime(release):
    for tests in (release / "out" / "tests").iterdir():
        assert " passed" in python("-m", "pytest", "-q", "-x", tests, cwd=tests)
        assert "validate" in python("-m", tests.name, "--help", cwd=release / "out" / "python")
    assert_its_products_open(release)


def test_its_specs_generate_into_its_output_folder(release):
    result = pdsgen("generate", *(release / "specs").iterdir(), "--out", release / "out")
    assert (result.status, result.err) == (0, "")
    assert_its_products_open(release)
