"""The distribution, installed outside the checkout. This downloads packages."""

import os
import shutil
import subprocess
import sys
import tarfile
import zipfile

import kaguya_rs
import pytest
from support import (
    EXAMPLE,
    KAGUYA,
    ROOT,
    SMALL_SPEC,
    SPECS,
    edit,
    generate,
    pdsgen,
    python,
    spec_of,
    swapped,
)

NO_COMPILER = {"CC": shutil.which("false")}
PLAIN_PATH = {"PDSGEN_NO_KERNEL": "1"}
PRINT_EXAMPLE = f"import kaguya_rs; print(kaguya_rs.read({str(EXAMPLE)!r}).to_json())"


def run(*command, cwd, variables=None):
    environment = os.environ | (variables or {})
    done = subprocess.run(
        command, cwd=cwd, env=environment, capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def copy_checkout(folder):
    built = shutil.ignore_patterns(".venv", ".git", "*.egg-info", "*.so", "build", "dist")
    return shutil.copytree(ROOT, folder / "source", ignore=built)


def make_environment(folder):
    """Return the folder of its programs."""
    python("-m", "venv", folder / "venv")
    return folder / "venv" / "bin"


def install(programs, *requirements, variables=None):
    command = [programs / "pip", "install", "--quiet", "--no-cache-dir", *requirements]
    run(*command, cwd=programs.parents[1], variables=variables)


def uses_kernel(program):
    usual = run(program, "--version", cwd=program.parent)
    plain = run(program, "--version", cwd=program.parent, variables=PLAIN_PATH)
    return usual != plain and "NumPy" not in usual


def assert_reads_the_example(programs):
    printed = run(programs / "python", "-c", PRINT_EXAMPLE, cwd=programs)
    assert printed == f"{kaguya_rs.read(EXAMPLE).to_json()}\n"
    assert "1 of 1" in run(programs / "kaguya-rs", "validate", EXAMPLE, cwd=programs)


def build_wheel(project, folder):
    """Build it by way of the sdist, so that a source which the sdist lacks shows."""
    python("-m", "build", "--outdir", folder, project)
    [path] = folder.glob("*.whl")
    assert "-cp311-abi3-" in path.name
    return path


def wheel(folder):
    path = build_wheel(copy_checkout(folder), folder)
    with zipfile.ZipFile(path) as archive:
        tops = {name.partition("/")[0] for name in archive.namelist()}
    packages = {name for name in tops if not name.endswith("dist-info")}
    assert packages == {"pdsgen", "kaguya_rs", "kaguya_sp"}
    return path


def git_url(folder):
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize(
    ("source", "has_compiler"), [(wheel, True), (git_url, True), (copy_checkout, False)]
)
def test_pdsgen_works_with_the_base_dependencies(source, has_compiler, tmp_path):
    programs = make_environment(tmp_path)
    install(programs, source(tmp_path), variables=None if has_compiler else NO_COMPILER)
    assert uses_kernel(programs / "pdsgen") == has_compiler
    assert_reads_the_example(programs)

    (tmp_path / "small.yaml").write_text(SMALL_SPEC)
    run(programs / "pdsgen", "generate", "small.yaml", "--out", "out", cwd=tmp_path)
    assert "validate" in run(
        programs / "python", "-m", "small", "--help", cwd=tmp_path / "out/python"
    )
    # An installed pdsgen has every source that the checkout puts in a project.
    run(programs / "pdsgen", "package", "small.yaml", "-o", "project", cwd=tmp_path)
    checked = pdsgen("package", tmp_path / "small.yaml", "-o", tmp_path / "project", "--check")
    assert checked.status == 0, checked.out


@pytest.fixture(scope="module")
def from_wheel(tmp_path_factory):
    """The programs of an environment that has the wheel, with its base dependencies alone."""
    folder = tmp_path_factory.mktemp("from_wheel")
    programs = make_environment(folder)
    install(programs, wheel(folder))
    return programs


def print_read(programs, path, expression):
    script = f"import pdsgen; product = pdsgen.read({str(path)!r}); print({expression})"
    return run(programs / "python", "-c", script, cwd=programs).strip()


def test_read_finds_the_shipped_codecs(from_wheel):
    assert print_read(from_wheel, EXAMPLE, "product.codec") == "kaguya_rs"
    assert "the codec kaguya_rs" in run(from_wheel / "pdsgen", "read", EXAMPLE, cwd=from_wheel)
    assert "validate" in run(from_wheel / "kaguya-sp", "--help", cwd=from_wheel)


def test_read_uses_the_importer_until_a_packaged_codec_is_installed(from_wheel, tmp_path):
    small = generate(swapped(SMALL_SPEC, "F6.2", "F6.2, fill: -9"), tmp_path)
    table = small.Table(count=[1], level=[float("nan")])
    label = small.Product.create(table, stem="P").write(tmp_path / "product")
    edit(label, b"MISSING_CONSTANT", b"MINIMUM")  # so that only the spec knows the fill
    shown = "product.codec, product.table.level[0]"
    assert print_read(from_wheel, label, shown) == "None -9.0"

    run(from_wheel / "pdsgen", "package", spec_of(small), "-o", "project", cwd=tmp_path)
    install(from_wheel, tmp_path / "project", variables=NO_COMPILER)
    assert print_read(from_wheel, label, shown) == f"{small.__name__} nan"


@pytest.mark.parametrize(
    ("file", "counts"),
    [
        ("kaguya-sp/SP_2C_02_03860_S136_E3557.spc", 96_518_220),
        ("binary/kaguya-sp-v3/SP_2C_03_04184_N187_E0053.lbl", 102_069_259),
    ],
)
def test_real_spectra_are_read_from_the_wheel(corpus, from_wheel, file, counts):
    shown = "product.codec, int(product.tables['SP_SPECTRUM_RAW']['COUNTS'].sum())"
    assert print_read(from_wheel, corpus / file, shown) == f"kaguya_sp {counts}"
    said = run(from_wheel / "kaguya-sp", "validate", "--strict", corpus / file, cwd=from_wheel)
    assert "1 of 1" in said


def test_a_real_table_is_read_from_the_wheel_without_a_codec(corpus, from_wheel):
    label = corpus / "tables/voyager-pls-elemom/ELE_MOM.LBL"
    assert print_read(from_wheel, label, "product.codec, len(product.table)") == "None 2278"


def test_the_sdist_has_all_that_its_tests_need(tmp_path):
    python("-m", "build", "--sdist", "--outdir", tmp_path, copy_checkout(tmp_path))
    with tarfile.open(next(tmp_path.glob("*.tar.gz"))) as archive:
        shipped = {name.partition("/")[2] for name in archive.getnames()}
    tracked = set(run("git", "ls-files", cwd=ROOT).splitlines())
    assert tracked - shipped == {".gitattributes", ".gitignore"}


def test_a_failed_compile_leaves_no_earlier_kernel(tmp_path):
    source = copy_checkout(tmp_path)
    build = [sys.executable, "setup.py", "build_ext", "--inplace"]
    run(*build, cwd=source)
    assert list(source.glob("generator/**/_kernel*.so"))
    min(source.glob("generator/**/*.h")).write_text("#error a slip\n")
    run(*build, cwd=source)
    assert not list(source.rglob("_kernel*.so"))


def test_a_packaged_codec_installs_without_a_compiler(tmp_path):
    assert pdsgen("package", KAGUYA, "-o", tmp_path / "project").status == 0
    programs = make_environment(tmp_path)
    install(programs, "./project", variables=NO_COMPILER)
    assert not uses_kernel(programs / "kaguya-rs")
    assert_reads_the_example(programs)


def test_two_packaged_codecs_work_where_there_is_no_pdsgen(tmp_path):
    projects = {"kaguya_rs": KAGUYA, "voyager_pls": SPECS / "voyager_pls.yaml"}
    for name, spec in projects.items():
        options = ["--license", "MIT", "--version", "3.1"]
        assert pdsgen("package", spec, "-o", tmp_path / name, *options).status == 0
    programs = make_environment(tmp_path)
    install(programs, "./kaguya_rs[test]", build_wheel(tmp_path / "voyager_pls", tmp_path))
    installed = run(programs / "pip", "list", cwd=tmp_path).lower()
    assert not any(name in installed for name in ("pdsgen", "jinja2", "pyyaml", "pint"))
    for name in projects:
        said = run(programs / "pytest", "-q", "-o", "pythonpath=", "-rs", cwd=tmp_path / name)
        assert " passed" in said and "jsonschema" not in said
        program = programs / name.replace("_", "-")
        assert f"{program.name}, version 3.1," in run(program, "--version", cwd=tmp_path)
        assert uses_kernel(program)
    assert_reads_the_example(programs)
    script = f"""
import kaguya_rs, voyager_pls
assert not voyager_pls.validate({str(EXAMPLE)!r}).ok
try:
    kaguya_rs.read({str(EXAMPLE)!r}).to_pandas()
except ImportError as error:
    print(error)
"""
    assert 'pip install "kaguya-rs[pandas]"' in run(programs / "python", "-c", script, cwd=tmp_path)
