"""Which generated files a site shows, where they go in it, and in what order."""

from pathlib import Path
from typing import Any

from ..emit.docs import PAGES

STYLE = "assets/pdsgen.css"


def site_files(out: Path, packages: dict[str, Any]) -> dict[str, Path]:
    """The files keep their places under `generated/`, so that their links hold in the site too."""
    files = {STYLE: Path(__file__).with_name("site.css")}
    for entry in packages.values():
        shown = (name for name in entry["files"] if name.startswith(("docs/", "json-schema/")))
        files |= {f"generated/{name}": out / name for name in shown}
    return files


def navigation(packages: dict[str, Any]) -> list[Any]:
    return [
        {
            package: [
                {title: f"generated/{path}"}
                for page, title in PAGES.items()
                if (path := f"docs/{package}/{page}.md") in entry["files"]
            ]
        }
        for package, entry in packages.items()
    ]


def relinked(markdown: str) -> str:
    """On a git host a manual lies beside `generated/`; in the site it lies around it."""
    return markdown.replace("](../generated/", "](generated/")
