"""A site from an output folder: a plain folder of Markdown, which Zensical then builds."""

import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from ..emit.escape import markdown, xml
from ..emit.tree import read_manifest
from ..runtime.base import require
from .pages import STYLE, navigation, relinked, site_files

_QUESTIONS = {
    "How do I install it and read a file?": "index.md#quick-start",
    "What is in a row?": "columns.md",
    "What should I beware of?": "index.md#what-to-beware-of",
    "What is checked?": "rules.md",
}


@dataclass(frozen=True)
class Manual:
    """Written pages to put before the generated ones. Their index.md is the home page."""

    files: Sequence[Path]
    navigation: list[Any]


def build_site(
    out: Path, site: Path, title: str, manual: Manual | None = None, source: Path | None = None
) -> None:
    """`source` is a folder in which to keep what the site is built from."""
    require("zensical")
    if not (packages := read_manifest(out)):
        raise ValueError(f"{out}: there is nothing generated here; run pdsgen generate first")
    _check_replaceable(site, STYLE)
    if source:
        _check_replaceable(source, f"docs/{STYLE}")
        if site.resolve().is_relative_to(source.resolve()) or source.resolve().is_relative_to(
            site.resolve()
        ):
            raise ValueError(f"{source} and {site} must be separate folders")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        _assemble(folder, out, packages, title, manual)
        if source:
            _replace(source, folder)
        command = [sys.executable, "-m", "zensical", "build", "--strict"]
        run = subprocess.run(command, cwd=folder, capture_output=True, check=False)
        if run.returncode:
            said = re.sub(r"\x1b\[[\d;]*m", "", (run.stdout + run.stderr).decode(errors="replace"))
            raise ValueError(f"the site could not be built:\n{said.strip()}")
        _replace(site, folder / "site")


def _check_replaceable(folder: Path, mark: str) -> None:
    if folder.exists() and not (folder / mark).is_file() and _visible(folder):
        raise ValueError(f"{folder}: this folder holds other files; give a new or empty one")


def _visible(folder: Path) -> list[Path]:
    return [path for path in folder.iterdir() if not path.name.startswith(".")]


def _replace(folder: Path, new: Path) -> None:
    """Hidden files stay, as they may be those of a git checkout."""
    folder.mkdir(parents=True, exist_ok=True)
    for path in _visible(folder):
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        else:
            path.unlink()
    for path in _visible(new):
        (shutil.copytree if path.is_dir() else shutil.copyfile)(path, folder / path.name)


def _assemble(
    folder: Path, out: Path, packages: dict[str, Any], title: str, manual: Manual | None
) -> None:
    files = {name: path.read_bytes() for name, path in site_files(out, packages).items()}
    files["index.md"] = _home(title, packages, files).encode()
    for path in manual.files if manual else ():
        content = path.read_bytes()
        files[path.name] = relinked(content.decode()).encode() if path.suffix == ".md" else content
    for name, content in files.items():
        (folder / "docs" / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / "docs" / name).write_bytes(content)
    settings = {
        "site_name": xml(title),
        "nav": [
            {"Home": "index.md"},
            *(manual.navigation if manual else []),
            *navigation(packages),
        ],
        "extra_css": [STYLE],
        **yaml.safe_load(Path(__file__).with_name("base.yml").read_bytes()),
    }
    (folder / "mkdocs.yml").write_text(yaml.safe_dump(settings, sort_keys=False), "utf-8")


def _home(title: str, packages: dict[str, Any], files: dict[str, bytes]) -> str:
    """Each product's title and description, from its overview, and where to go from there."""
    lines = [f"# {markdown(title)}", ""]
    for package in packages:
        base = f"generated/docs/{package}"
        overview = files[f"{base}/index.md"].decode()
        heading, _, description = (
            overview.partition("\n# ")[2].partition("\n## ")[0].partition("\n")
        )
        lines += [f"## [{heading}]({base}/index.md)", description]
        for question, link in _QUESTIONS.items():
            # The pages of an older pdsgen may lack a section.
            page, _, anchor = link.partition("#")
            has_section = anchor.replace("-", " ") in overview.lower()
            lines.append(f"- [{question}]({base}/{link if has_section else page})")
        lines.append("")
    return "\n".join(lines)
