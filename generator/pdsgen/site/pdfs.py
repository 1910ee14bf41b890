"""Typesets each revision's description for a site, and links the pages to those PDFs.

A generated page has only a comment where such a link belongs. So it has no broken link on a git
host, nor in a site that is built without the typesetter. A file's "place" is its path in the site.
"""

import posixpath
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from ..emit.docs import DESCRIPTION_PAGE
from ..emit.rendering import fill_template
from ..typeset.pdf import can_typeset, typeset

_LINK_COMMENT = re.compile(r"^<!-- PDF of (?P<folder>\S+) -->$", re.MULTILINE)


@dataclass
class Pdfs:
    contents: dict[str, bytes] = field(default_factory=dict)
    """Each PDF, by its place in the site."""
    warnings: list[str] = field(default_factory=list)

    def add_links(self, page_place: str, markdown: str) -> str:
        """Replace a page's comments "PDF of FOLDER" by links to the PDFs that were made."""
        page_folder = posixpath.dirname(page_place)

        def make_link(comment: re.Match[str]) -> str:
            folder = posixpath.normpath(posixpath.join(page_folder, comment["folder"]))
            place = _choose_pdf_place(PurePosixPath(folder))
            if place not in self.contents:
                return comment.group()
            return fill_template("site/pdf-link.md", path=posixpath.relpath(place, page_folder))

        return _LINK_COMMENT.sub(make_link, markdown)


def make_pdfs(site_files: Mapping[str, Path]) -> Pdfs:
    """Typeset the descriptions among a site's files. There are none without the extra "pdf"."""
    pdfs = Pdfs()
    if not can_typeset():
        return pdfs
    for folder, files in _gather_descriptions(site_files).items():
        pdf = typeset(files)
        place = _choose_pdf_place(folder)
        pdfs.contents[place] = pdf.content
        pdfs.warnings += [f"{place}: {warning}" for warning in pdf.warnings]
    return pdfs


def _gather_descriptions(site_files: Mapping[str, Path]) -> dict[PurePosixPath, dict[str, str]]:
    """Read the page and the pictures in each description's folder."""
    descriptions: dict[PurePosixPath, dict[str, str]] = {}
    for name, path in site_files.items():
        place = PurePosixPath(name)
        if place.match("generated/docs/*/revisions/*/*"):
            descriptions.setdefault(place.parent, {})[place.name] = path.read_text("utf-8")
    return {folder: files for folder, files in descriptions.items() if DESCRIPTION_PAGE in files}


def _choose_pdf_place(folder: PurePosixPath) -> str:
    """Name the PDF in the folder PACKAGE/revisions/REVISION, so that a download says what it is."""
    package = folder.parent.parent.name
    return f"{folder}/{package}-{folder.name}.pdf"
