"""The source of a site: a plain MkDocs project, with `mkdocs.yml` and the pages in `docs/`."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import yaml

from ..emit.escape import xml
from .home_page import render_home_page
from .pages import STYLE_SHEET, Menu, Packages, build_menu, find_site_files, redirect_links
from .pdfs import make_pdfs


@dataclass(frozen=True)
class Manual:
    """Written pages to put before the generated ones. Their index.md is the home page."""

    files: Sequence[Path]
    menu: Menu


def write_source(
    project: Path, out: Path, packages: Packages, title: str, manual: Manual | None
) -> list[str]:
    """Write the project that shows the packages of `out` into `project`. Return any warnings."""
    site_files = find_site_files(out, packages)
    files = {name: path.read_bytes() for name, path in site_files.items()}
    files["index.md"] = render_home_page(title, packages, files).encode()

    pdfs = make_pdfs(site_files)
    for name in site_files:
        if name.endswith(".md"):
            files[name] = pdfs.add_links(name, files[name].decode()).encode()
    files |= pdfs.contents

    menu: Menu = [{"Home": "index.md"}]
    if manual:
        files |= {path.name: _read_manual_file(path) for path in manual.files}
        menu += manual.menu
    menu += build_menu(packages)

    _write_files(project / "docs", files)
    _write_settings(project / "mkdocs.yml", title, menu)
    return pdfs.warnings


def _read_manual_file(path: Path) -> bytes:
    content = path.read_bytes()
    if path.suffix == ".md":
        return redirect_links(content.decode()).encode()
    return content


def _write_files(folder: Path, files: dict[str, bytes]) -> None:
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)


def _write_settings(path: Path, title: str, menu: Menu) -> None:
    shared_settings = yaml.safe_load(Path(__file__).with_name("base.yml").read_bytes())
    settings = {"site_name": xml(title), "nav": menu, "extra_css": [STYLE_SHEET], **shared_settings}
    path.write_text(yaml.safe_dump(settings, sort_keys=False), "utf-8")
