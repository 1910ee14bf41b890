"""Which generated files a site shows, where they go in it, and in what order."""

from collections.abc import Mapping
from pathlib import Path, PurePosixPath
from typing import Any

from ..emit.docs import DESCRIPTION_PAGE, PAGE_TITLES

STYLE_SHEET = "assets/pdsgen.css"
_SHOWN_FOLDERS = ("docs/", "json-schema/")

Packages = Mapping[str, Any]
"""The entries of an output folder's manifest, by package. Each lists its "files"."""

Menu = list[dict[str, Any]]
"""A menu as MkDocs takes it. Each item maps its title to a page, or to another menu."""


def find_site_files(out: Path, packages: Packages) -> dict[str, Path]:
    """Return the files to show, by their places in the site.

    They keep their places under `generated/`, so that their links hold in the site too.
    """
    files = {STYLE_SHEET: Path(__file__).with_name("site.css")}
    for entry in packages.values():
        for name in entry["files"]:
            if name.startswith(_SHOWN_FOLDERS):
                files[f"generated/{name}"] = out / name
    return files


def build_menu(packages: Packages) -> Menu:
    """Make a menu with a section for each package."""
    return [
        {package: _build_package_menu(package, entry["files"])}
        for package, entry in packages.items()
    ]


def _build_package_menu(package: str, file_names: list[str]) -> Menu:
    menu: Menu = []
    for page, title in PAGE_TITLES.items():
        name = f"docs/{package}/{page}.md"
        if name in file_names:
            menu.append({title: f"generated/{name}"})
    if descriptions := _build_descriptions_menu(file_names):
        menu.append({"Format descriptions": descriptions})
    return menu


def _build_descriptions_menu(file_names: list[str]) -> Menu:
    menu: Menu = []
    for name in file_names:
        path = PurePosixPath(name)
        if path.match(f"docs/*/revisions/*/{DESCRIPTION_PAGE}"):
            menu.append({f"Revision {path.parent.name}": f"generated/{name}"})
    return menu


def redirect_links(markdown: str) -> str:
    """Make a manual's links to generated pages hold in the site.

    On a git host a manual's folder lies beside `generated/`. In the site, its pages do.
    """
    return markdown.replace("](../generated/", "](generated/")
