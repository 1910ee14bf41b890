"""Builds a site from an output folder, with Zensical."""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

from ..emit.tree import read_manifest
from ..runtime.base import require
from .folders import check_replaceable, check_separate, replace_contents
from .pages import STYLE_SHEET
from .source import Manual, write_source

__all__ = ["Manual", "build_site"]

_TERMINAL_COLOUR = re.compile(r"\x1b\[[\d;]*m")


def build_site(
    out: Path, site: Path, title: str, manual: Manual | None = None, source: Path | None = None
) -> list[str]:
    """Build the site of the packages in `out`, in the folder `site`. Return any warnings.

    If `source` is given, the MkDocs project that the site is built from is kept in that folder.
    """
    require("zensical")
    packages = read_manifest(out)
    if not packages:
        raise ValueError(f"{out}: there is nothing generated here; run pdsgen generate first")
    check_replaceable(site, known_file=STYLE_SHEET)
    if source:
        check_replaceable(source, known_file=f"docs/{STYLE_SHEET}")
        check_separate(source, site)

    with tempfile.TemporaryDirectory() as folder_name:
        project = Path(folder_name)
        warnings = write_source(project, out, packages, title, manual)
        if source:
            replace_contents(source, project)
        _run_zensical(project)
        replace_contents(site, project / "site")
    return warnings


def _run_zensical(project: Path) -> None:
    command = [sys.executable, "-m", "zensical", "build", "--strict"]
    process = subprocess.run(command, cwd=project, capture_output=True, check=False)
    if process.returncode != 0:
        output = (process.stdout + process.stderr).decode(errors="replace")
        plain_output = _TERMINAL_COLOUR.sub("", output).strip()
        raise ValueError(f"the site could not be built:\n{plain_output}")
