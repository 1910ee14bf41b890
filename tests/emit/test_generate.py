"""`pdsgen generate`: what it writes, what it leaves alone, and what one edit to a spec does."""

import html
import json
import os
import shutil

import kaguya_rs
import numpy as np
import pytest
from products import synthetic_product, synthetic_table
from support import (
    KAGUYA,
    ROOT,
    SMALL_SPEC,
    assert_generated_tests_pass,
    assert_passes_ruff_and_mypy,
    contents,
    generate,
    output_of,
    pdsgen,
    python,
    swapped,
    with_revision,
)

HOSTILE = 'a """ b \\ c | d <script>alert(1)</script> {{ 7*7 }} `e` [f](g) *h* \\N{x} é "'


@pytest.fixture
def spec(tmp_path):
    (tmp_path / "small.yaml").write_text(SMALL_SPEC)
    return tmp_path / "small.yaml"


@pytest.fixture
def out(spec, tmp_path):
    assert pdsgen("generate", spec, "--out", tmp_path / "out").status == 0
    return tmp_path / "out"


@pytest.mark.slow
def test_the_committed_output_is_current_and_the_same_on_every_run(tmp_path):
    shutil.copytree(ROOT / "schema", tmp_path / "schema")
    committed = {k: v for k, v in contents(ROOT / "generated").items() if "__pycache__" not in k}
    for seed in "12":
        environment = os.environ | {"PYTHONHASHSEED": seed, "LC_ALL": "C"}
        python("-m", "pdsgen", "generate", "--out", seed, cwd=tmp_path, env=environment)
        assert contents(tmp_path / seed) == committed


def test_check_writes_nothing_and_says_how_to_repair(spec, out):
    assert pdsgen("generate", spec, "--out", out, "--check").status == 0
    spec.write_text(swapped(SMALL_SPEC, "F6.2", "F7.2"))
    before = contents(out)
    result = pdsgen("generate", spec, "--out", out, "--check")
    assert result.status == 1
    assert any(line[0] == "+" and "F7.2" in line for line in result.out.splitlines())
    assert f"run: pdsgen generate {spec} --out {out}" in result.err
    assert contents(out) == before


def test_only_the_generators_own_stale_files_are_removed(spec, out):
    (out / "python/small/mine.py").write_text("mine")
    spec.write_text(swapped(SMALL_SPEC, "small", "renamed"))
    assert pdsgen("generate", spec, "--out", out).status == 0
    assert [name for name in contents(out) if "small" in name] == ["python/small/mine.py"]


def test_another_specs_package_is_kept(spec, out):
    other = spec.with_name("other.yaml")
    other.write_text(swapped(SMALL_SPEC, "small", "other"))
    assert pdsgen("generate", other, "--out", out).status == 0
    assert sorted(path.name for path in (out / "python").iterdir()) == ["other", "small"]


def test_a_users_file_is_never_replaced(spec, tmp_path):
    mine = tmp_path / "out/python/small/table.py"
    mine.parent.mkdir(parents=True)
    mine.write_text("mine")
    result = pdsgen("generate", spec, "--out", tmp_path / "out")
    assert (result.status, contents(tmp_path / "out")) == (1, {"python/small/table.py": b"mine"})
    assert "pdsgen did not make this file" in result.err


def test_a_failed_run_changes_nothing(spec, out):
    before, bad = contents(out), spec.with_name("bad.yaml")
    spec.write_text(swapped(SMALL_SPEC, "F6.2", "F7.2"))
    bad.write_text("language: 1\n")
    result = pdsgen("generate", spec, bad, spec.with_name("absent.yaml"), "--out", out)
    assert (result.status, contents(out)) == (1, before)
    assert "bad.yaml:1:1" in result.err
    assert "absent.yaml: No such file" in result.err


@pytest.mark.slow
def test_text_from_a_spec_stays_text(tmp_path):
    quoted = json.dumps(HOSTILE)
    text = swapped(SMALL_SPEC, "A synthetic product", f"{quoted}, description: {quoted}")
    text = swapped(text, "F6.2", f"F6.2, description: {quoted}, unit: {quoted}")
    text = swapped(text, "name: COUNT", "name: 'A|B<script>\\'")
    text = swapped(text, "constant: PDS3", f"constant: PDS3, description: {quoted}")
    text += f"errata: [{{title: {quoted}, document: {quoted}, decision: x, reason: {quoted}}}]\n"
    codec = generate(text, tmp_path)
    assert codec.__doc__.startswith(HOSTILE)
    assert_generated_tests_pass(codec)
    assert_passes_ruff_and_mypy(codec)
    row = json.loads((output_of(codec, "json-schema") / "1/row.schema.json").read_text())
    assert row["properties"]["level"]["description"].startswith(HOSTILE)

    assert pdsgen("site", tmp_path / "out", "-o", tmp_path / "site").status == 0
    pages = {
        path.stem: path.read_text() for path in (tmp_path / "site").glob("generated/docs/*/*.[hs]*")
    }
    assert not any("<script>alert" in page or "B<script" in page for page in pages.values())
    for name in ("index", "label", "errata"):
        assert HOSTILE in html.unescape(pages[name])


def test_a_spec_with_every_feature(everything):
    assert_generated_tests_pass(everything)
    assert_passes_ruff_and_mypy(everything)


def revised(text, tmp_path, **more_columns):
    """Generate an edited KAGUYA spec, run its tests, and write a product with it."""
    codec = generate(text, tmp_path)
    assert_generated_tests_pass(codec)
    table, given = synthetic_table(), vars(synthetic_product().label)
    free = ("recorder", "sampling_interval", "occultation_time", "latitude", "longitude")
    product = codec.Product.create(
        codec.Table(**table.to_pandas(), **more_columns),
        **{name: given[name] for name in (*free, "solar_zenith_angle", "local_solar_time")},
    )
    return codec, product.write(tmp_path / "product")


def assert_rows_are(size, codec, label):
    newest = codec.REVISIONS[-1]
    assert label.with_suffix(".TAB").stat().st_size == 20 * size
    assert codec.read(label).label.record_bytes == size
    assert f"ROW_BYTES = {size}" in " ".join(label.read_text().split())
    schema = json.loads(
        (output_of(codec, "json-schema") / newest / "label.schema.json").read_text()
    )
    assert schema["properties"]["record_bytes"]["const"] == size
    assert f"a row is {size} bytes" in (output_of(codec, "docs") / "columns.md").read_text()


@pytest.mark.slow
def test_changing_the_one_lf_to_crlf(tmp_path):
    text = KAGUYA.read_text()
    assert text.count(" LF") == 1
    codec, label = revised(swapped(text, " LF", " CRLF"), tmp_path)
    assert_rows_are(94, codec, label)


@pytest.mark.slow
def test_widening_a_column(tmp_path, label):
    text = with_revision(("format: I6", 'format: {"1.0": I6, "2.3": I8}'))
    codec, widened = revised(text, tmp_path / "new")
    assert_rows_are(95, codec, widened)
    assert [codec.read(each).revision for each in (label, widened)] == ["2.2", "2.3"]
    assert codec.read(label).table == codec.read(widened).table
    with pytest.raises(kaguya_rs.FormatError, match="column-moved"):
        kaguya_rs.read(widened)


@pytest.mark.slow
def test_adding_a_column_in_a_new_revision(tmp_path, label):
    added = '      - {name: QUALITY, format: I2, since: "2.3"}\n    rules:\n'
    text = with_revision(("    rules:\n", added))
    codec, longer = revised(text, tmp_path / "new", quality=np.arange(20))
    assert_rows_are(96, codec, longer)
    assert list(codec.read(longer).table.quality) == list(range(20))
    old = codec.read(label)
    assert (old.revision, old.table.quality) == ("2.2", None)
    with pytest.raises(ValueError, match="needs the column QUALITY"):
        old.convert("2.3")
    newer = old.convert("2.3", quality=np.arange(20)).write(tmp_path / "converted")
    assert codec.read(newer).table == codec.read(longer).table
    assert codec.read(longer).convert("2.2").table == old.table


def test_generated_tests_can_be_pointed_at_a_folder(label, table_file):
    tests = ROOT / "generated/tests/kaguya_rs/test_kaguya_rs_own_products.py"
    options = {"env": os.environ | {"KAGUYA_RS_PRODUCTS": str(label.parent)}}
    assert "3 passed" in python("-m", "pytest", "-q", tests, **options)
    table_file.write_bytes(table_file.read_bytes()[:-93])
    with pytest.raises(AssertionError, match="row-count"):
        python("-m", "pytest", "-q", tests, **options)


def test_importing_a_codec_loads_only_numpy():
    loaded = set(python("-c", "import sys, kaguya_rs; print(*sys.modules)").split())
    heavy = {"jinja2", "yaml", "jsonschema", "pandas", "pyarrow", "xarray", "matplotlib", "click"}
    assert not loaded & heavy
    assert {name.split(".")[1] for name in loaded if name.startswith("pdsgen.")} == {"runtime"}
