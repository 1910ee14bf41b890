"""The distribution, installed outside the checkout. This downloads packages."""

import shutil
import subprocess
import tarfile
import zipfile

import pytest
from support import EXAMPLE, KAGUYA, ROOT, SMALL_SPEC, SPECS, pdsgen, python


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def wheel(folder):
    source = shutil.copytree(ROOT, folder / "source", ignore=shutil.ignore_patterns(".*"))
    python("-m", "build", "--outdir", folder, source)
    [path] = folder.glob("*.whl")
    with zipfile.ZipFile(path) as archive:
        tops = {name.partition("/")[0] for name in archive.namelist()}
    assert {name for name in tops if not name.endswith("dist-info")} == {"pdsgen", "kaguya_rs"}
    return path


def git_url(folder):
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_generate_and_read_work_with_the_base_dependencies(source, tmp_path):
    python("-m", "venv", tmp_path / "venv")
    programs = tmp_path / "venv" / "bin"
    run(programs / "pip", "install", "--quiet", source(tmp_path), cwd=tmp_path)
    (tmp_path / "small.yaml").write_text(SMALL_SPEC)
    run(programs / "pdsgen", "generate", "small.yaml", "--out", "out", cwd=tmp_path)
    assert "validate" in run(
        programs / "python", "-m", "small", "--help", cwd=tmp_path / "out/python"
    )
    script = f"import kaguya_rs; print(len(kaguya_rs.read({str(EXAMPLE)!r}).table))"
    assert run(programs / "python", "-c", script, cwd=tmp_path) == "1200\n"
    assert "1 of 1" in run(programs / "kaguya-rs", "validate", EXAMPLE, cwd=tmp_path)


def test_the_sdist_has_all_that_its_tests_need(tmp_path):
    shutil.copytree(ROOT, tmp_path / "source", ignore=shutil.ignore_patterns(".venv", "*.egg-info"))
    python("-m", "build", "--sdist", "--outdir", tmp_path, tmp_path / "source")
    with tarfile.open(next(tmp_path.glob("*.tar.gz"))) as archive:
        shipped = {name.partition("/")[2] for name in archive.getnames()}
    tracked = set(run("git", "ls-files", cwd=ROOT).splitlines())
    assert tracked - shipped == {".gitattributes", ".gitignore"}


def test_two_packaged_codecs_work_where_there_is_no_pdsgen(tmp_path):
    projects = {"kaguya_rs": KAGUYA, "voyager_pls": SPECS / "voyager_pls.yaml"}
    for name, spec in projects.items():
        assert pdsgen("package", spec, "-o", tmp_path / name, "--license", "MIT").status == 0
    python("-m", "build", "--outdir", tmp_path, tmp_path / "voyager_pls")  # by way of its sdist
    python("-m", "venv", tmp_path / "venv")
    programs, [built] = tmp_path / "venv" / "bin", tmp_path.glob("*.whl")
    run(programs / "pip", "install", "--quiet", "./kaguya_rs[test]", built, cwd=tmp_path)
    installed = run(programs / "pip", "list", cwd=tmp_path).lower()
    assert not any(name in installed for name in ("pdsgen", "jinja2", "pyyaml", "pint"))
    for name in projects:
        said = run(programs / "pytest", "-q", "-o", "pythonpath=", "-rs", cwd=tmp_path / name)
        assert " passed" in said and "jsonschema" not in said
        assert "validate" in run(programs / name.replace("_", "-"), "--help", cwd=tmp_path)
    assert "1 of 1" in run(programs / "kaguya-rs", "validate", EXAMPLE, cwd=tmp_path)
    script = f"""
import kaguya_rs, voyager_pls
assert not voyager_pls.validate({str(EXAMPLE)!r}).ok
try:
    kaguya_rs.read({str(EXAMPLE)!r}).to_pandas()
except ImportError as error:
    print(error)
"""
    assert 'pip install "kaguya-rs[pandas]"' in run(programs / "python", "-c", script, cwd=tmp_path)
