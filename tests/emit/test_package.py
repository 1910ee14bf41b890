"""`pdsgen package`, and what a codec tells type checkers, `help` and an older pdsgen."""

import json
import os
import pydoc
import re
import subprocess
import sys
import tomllib

import kaguya_rs
import pytest
from support import EXAMPLE, KAGUYA, ROOT, SMALL_SPEC, contents, output_of, pdsgen, python, swapped


@pytest.fixture
def spec(tmp_path):
    text = swapped(SMALL_SPEC, "A synthetic product", """'A "synthetic" \\ product, é'""")
    (tmp_path / "small.yaml").write_text(
        text + "distribution: {version: 1.10, license: mit}\n", "utf-8"
    )
    return tmp_path / "small.yaml"


def project_of(folder):
    return tomllib.loads((folder / "pyproject.toml").read_text("utf-8"))["project"]


def test_the_project_names_its_command_version_licence_and_needs(spec, tmp_path):
    assert pdsgen("package", spec, "-o", tmp_path / "p").err == ""
    project = project_of(tmp_path / "p")
    assert (project["version"], project["license"]) == ("1.10", "MIT")
    assert project["description"].startswith('A "synthetic" \\ product, é')
    libraries = [re.match(r"\w+", requirement).group() for requirement in project["dependencies"]]
    assert libraries == ["click", "numpy", "tqdm"]
    assert project["optional-dependencies"]["plot"][0].startswith("matplotlib")
    assert (tmp_path / "p/src/small/schemas/1/row.schema.json").is_file()
    pdsgen("package", spec, "-o", tmp_path / "p", "--version", "2", "--license", "CC0-1.0")
    assert project_of(tmp_path / "p") == project | {"version": "2", "license": "CC0-1.0"}


@pytest.mark.parametrize("option", ["--version", "--license"])
def test_what_pip_would_refuse_is_refused(spec, tmp_path, option):
    result = pdsgen("package", spec, "-o", tmp_path / "p", option, "my own")
    assert result.status == 1 and '"my own"' in result.err and not (tmp_path / "p").exists()


def test_it_is_the_same_each_time_and_check_sees_a_change(spec, tmp_path):
    pdsgen("package", spec, "-o", tmp_path / "a")
    python("-m", "pdsgen", "package", spec, "-o", tmp_path / "b")
    assert contents(tmp_path / "a") == contents(tmp_path / "b")
    assert pdsgen("package", spec, "-o", tmp_path / "a", "--check").status == 0
    (tmp_path / "a/src/small/_runtime/table.py").write_text("")
    result = pdsgen("package", spec, "-o", tmp_path / "a", "--check")
    assert result.status == 1 and "run: pdsgen package" in result.err


def test_a_users_own_files_are_kept_and_stale_ones_go(spec, tmp_path):
    (tmp_path / "README.md").write_text("mine")
    assert "did not make this file" in pdsgen("package", spec, "-o", tmp_path).err
    pdsgen("package", spec, "-o", tmp_path / "p")
    (tmp_path / "p/LICENSE").write_text("mine")
    spec.write_text(swapped(SMALL_SPEC, "package: small", "package: other"))
    pdsgen("package", spec, "-o", tmp_path / "p")
    assert os.listdir(tmp_path / "p/src") == ["other"] and (tmp_path / "p/LICENSE").exists()


def test_a_project_from_before_the_kernel_is_brought_up_to_date(spec, tmp_path):
    old = tmp_path / "old"
    new = tmp_path / "new"
    pdsgen("package", spec, "-o", new)
    made_then = ["pyproject.toml", "src/small/_runtime/rows/fixed_width/planes.py"]
    for name in made_then:
        (old / name).parent.mkdir(parents=True, exist_ok=True)
        (old / name).write_text("# of an earlier release")
    (old / ".pdsgen-manifest.json").write_text(json.dumps({"files": made_then}))
    assert pdsgen("package", spec, "-o", old).status == 0
    assert contents(old) == contents(new)


def test_it_has_the_kernels_sources_and_nothing_compiled(spec, tmp_path):
    pdsgen("package", spec, "-o", tmp_path / "p")
    copied = contents(tmp_path / "p/src/small/_runtime/rows/bulk")
    original = contents(ROOT / "generator/pdsgen/runtime/rows/bulk")
    sources = {name: data for name, data in original.items() if not name.endswith((".so", ".pyc"))}
    assert copied == sources
    assert any(name.endswith(".c") for name in copied)


def test_it_builds_the_kernel_as_pdsgen_does(spec, tmp_path):
    pdsgen("package", spec, "-o", tmp_path / "p")
    expected = swapped((ROOT / "setup.py").read_text(), "generator/pdsgen/", "src/small/_")
    expected = swapped(expected, "pdsgen.runtime", "small._runtime")
    assert (tmp_path / "p/setup.py").read_text().endswith(expected)


def test_a_kernel_compiled_in_place_goes_when_its_source_changes(spec, tmp_path):
    pdsgen("package", spec, "-o", tmp_path / "p")
    bulk = tmp_path / "p/src/small/_runtime/rows/bulk"
    (bulk / "_kernel.abi3.so").write_text("compiled")
    pdsgen("package", spec, "-o", tmp_path / "p", "--version", "2")
    assert (bulk / "_kernel.abi3.so").exists()
    min(bulk.glob("*.c")).write_text("/* of an earlier release */")
    pdsgen("package", spec, "-o", tmp_path / "p")
    assert [path.name for path in bulk.glob("_kernel.[ap]*")] == ["_kernel.pyi"]


def test_the_name_that_pdsgen_installs_itself_gets_a_warning(tmp_path):
    result = pdsgen("package", KAGUYA, "-o", tmp_path)
    assert result.status == 0 and "silently overwrites" in result.err


def test_a_packaged_codec_loads_nothing_of_pdsgen_and_works_beside_it(tmp_path):
    (tmp_path / "rs.yaml").write_text(swapped(KAGUYA.read_text(), "kaguya_rs", "own_rs"))
    pdsgen("package", tmp_path / "rs.yaml", "-o", tmp_path / "p")
    script = f"""
import sys, own_rs
product = own_rs.read({str(EXAMPLE)!r})
product.write("copy", dialect="pds3")
product.to_json()
assert "pdsgen" not in sys.modules
import kaguya_rs
assert kaguya_rs.read({str(EXAMPLE)!r}).to_json() == product.to_json()
"""
    python("-c", script, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(tmp_path / "p/src")})


@pytest.mark.parametrize("change", ["runtime.__version__ = '0.1.9'", "del runtime.__version__"])
def test_an_older_runtime_says_so(change):
    script = f"from pdsgen import runtime; {change}; del runtime.Keyword; import kaguya_rs"
    run = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=False
    )
    assert re.search(r"kaguya_rs needs pdsgen [\d.]+ or later, but pdsgen 0\.1\.\d is", run.stderr)


def test_the_examples_of_the_generated_pages_pass_mypy(everything, tmp_path):
    for codec in (kaguya_rs, everything):
        blocks = []
        for page in ("index.md", "python.md"):
            text = (output_of(codec, "docs") / page).read_text("utf-8")
            blocks += re.findall(r"(?s)```python\n(.*?)```", text)
        assert len(blocks) == 2
        (tmp_path / f"use_{codec.__name__}.py").write_text("\n".join(blocks), "utf-8")
    (tmp_path / "slips.py").write_text(
        "import kaguya_rs\n"
        'kaguya_rs.Name(start="2007-11-06T00:55")\n'
        "kaguya_rs.Name(start=1)  # type: ignore[arg-type]\n"
        'kaguya_rs.Table(altitude=["high"])  # type: ignore[call-arg, arg-type]\n'
    )
    env = os.environ | {"MYPYPATH": str(output_of(everything, "python").parent)}
    python("-m", "mypy", "--strict", *tmp_path.glob("*.py"), cwd=ROOT, env=env)


def test_help_gives_meanings_and_units():
    assert "altitude (km): Height of the tangent point" in pydoc.render_doc(kaguya_rs.Table)
    assert "sampling_interval (s): The time from one" in pydoc.render_doc(kaguya_rs.Label)
