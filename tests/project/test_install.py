"""The distribution, installed outside the checkout. This downloads packages, so only CI runs it."""

import os
import shutil
import subprocess
import tarfile
import zipfile

import pytest
from support import EXAMPLE, ROOT, SMALL_SPEC, python

pytestmark = pytest.mark.skipif(not os.environ.get("CI"), reason="set CI=true to install packages")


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
