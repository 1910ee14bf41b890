"""The examples in the README, the manual and the generated docs run, and say what happens."""

import doctest
import os
import re
import runpy
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path
from xml.etree import ElementTree

import pytest
from pdsgen.diff.changes import BREAKING, EFFECTS
from pdsgen.runtime.base import limits
from support import ROOT, contents, python, swapped

FENCE = re.compile(r"(?ms)^```(\w*)\n(.*?)^```$")
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
PAGES += sorted(ROOT.glob("generated/docs/*/*.md"))


def shell(command):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    return subprocess.run(
        command,
        shell=True,
        env=os.environ | {"PATH": path},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        check=False,
    )


def run_sh(block, names):
    for command in block.splitlines():
        if command.startswith("pip "):  # `make installs` installs; here the extras must exist
            project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
            assert set(re.findall(r"\[(\w+)]", command)) <= set(project["optional-dependencies"])
            continue
        done = shell(re.sub(r"^make\b", f"make --dry-run -C '{ROOT}'", command))
        assert done.returncode == 0, f"{command}\n{done.stdout}"


def run_console(block, names):
    command, _, shown = block.removeprefix("$ ").partition("\n")
    printed = shell(command).stdout
    assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), printed


def run_pycon(block, names):
    test = doctest.DocTestParser().get_doctest(block, names, "example", None, 0)
    assert not doctest.DocTestRunner().run(test, clear_globs=False).failed
    names |= test.globs


def save(block, names):
    """The first line is a comment that names the file."""
    Path(block.partition("\n")[0].removeprefix("# ")).write_text(block)


def apply_diff(block, names):
    head, *lines = block.splitlines(keepends=True)
    path = Path(head.removeprefix("--- ").strip())
    old, new = ("".join(line[1:] for line in lines if line[0] != other) for other in "+-")
    if new not in path.read_text():  # the README shows an edit that the spec has had
        path.write_text(swapped(path.read_text(), old, new))


def parse_xml(block, names):
    """A long label is shown only in part, so the XML must be sound as far as it goes."""
    parser = ElementTree.XMLPullParser()
    parser.feed(block)
    assert list(parser.read_events())


RUNNERS = {"python": exec, "pycon": run_pycon, "sh": run_sh, "console": run_console}
RUNNERS |= {"yaml": save, "toml": save, "diff": apply_diff, "xml": parse_xml}


def examples_in(page):
    return [block for block in FENCE.findall(page.read_text("utf-8")) if block[0] != "text"]


@pytest.mark.parametrize(
    "page", list(filter(examples_in, PAGES)), ids=lambda page: str(page.relative_to(ROOT))
)
@pytest.mark.slow
def test_the_examples_of_a_page_run_in_order(page, tmp_path, monkeypatch):
    for folder in ("examples", "schema", "generated/tests/kaguya_sp/synthetic"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    if "kaguya_sp.yaml" not in page.read_text("utf-8"):
        (tmp_path / "schema/kaguya_sp.yaml").unlink()  # or each `pdsgen generate` would be slow
    if (example := page.with_name("example.zip")).exists():
        shutil.unpack_archive(example, tmp_path)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", sys.path.copy())
    names = {"__name__": "__main__"}
    for language, block in examples_in(page):
        RUNNERS[language](block, names)


def test_links_hold_on_a_git_host():
    for page in {*PAGES, *ROOT.glob("generated/docs/**/*.md")}:
        for target in re.findall(r"]\(([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), f"{page}: {target}"


def test_the_page_on_the_spec_language_is_current():
    script = runpy.run_path(str(ROOT / "docs" / "spec_language.py"))
    assert script["PAGE"].read_text("utf-8") == script["page"](), "run: make docs"


def test_the_limits_are_those_of_the_code():
    rows = re.findall(r"\| ([\d,]+) ?(KiB|MiB)? \|", (ROOT / "docs" / "limits.md").read_text())
    stated = [int(n.replace(",", "")) * {"": 1, "KiB": 2**10, "MiB": 2**20}[u] for n, u in rows]
    assert stated == [n for name, n in vars(limits).items() if name.isupper() and name != "MIB"]


def test_the_effects_are_those_of_the_diff():
    page = (ROOT / "docs" / "revising.md").read_text("utf-8").lower()
    for effect, words in EFFECTS.items():
        assert f"| {words.lower()} | `{effect}` | {'yes' if effect in BREAKING else 'no'} |" in page


def test_the_script_writes_the_committed_example(tmp_path):
    python(ROOT / "examples" / "make_example.py", tmp_path)
    committed = {path.name: path.read_bytes() for path in ROOT.glob("examples/RS*")}
    assert contents(tmp_path) == committed
