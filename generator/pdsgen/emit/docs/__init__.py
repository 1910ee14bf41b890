"""The Markdown docs of a product, which read well on a git host and in the site.

What a page says is in its template, in `templates/docs/`. The modules here only gather its data:
`columns_page.py` for `columns.md.j2`, and so on. Begin at `pages.py`, which lists the pages. The
modules without "page" in their names gather what several pages show, or make the pictures and the
example that the pages link to. `description.py` joins pages into the description of one revision.

The dataclasses here are not frozen, as defining so many frozen ones would slow every run.
"""

from ...spec.model import Spec
from .description import DESCRIPTION_PAGE, emit_description
from .example_zip import zip_sample_product
from .overview_page import gather_overview
from .pages import PAGE_TITLES, render_pages
from .pictures import render_pictures

__all__ = ["DESCRIPTION_PAGE", "PAGE_TITLES", "emit_description", "emit_docs", "gather_overview"]


def emit_docs(spec: Spec) -> dict[str, str | bytes]:
    """Return the content of each file of the docs, by its name."""
    files: dict[str, str | bytes] = {
        **render_pages(spec),
        **render_pictures(spec),
        "example.zip": zip_sample_product(spec),
    }
    for revision in spec.revisions:
        for name, text in emit_description(spec, revision).items():
            files[f"revisions/{revision.id}/{name}"] = text
    return files
