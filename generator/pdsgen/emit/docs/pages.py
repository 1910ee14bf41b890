"""The list of pages. To add a page, write its template and give it an entry here."""

from collections.abc import Callable
from dataclasses import dataclass

from ...spec.model import Spec
from ..rendering import render
from .catalog_page import gather_catalog_page
from .columns_page import gather_columns_page
from .file_pages import gather_data_set_page, gather_naming_page
from .label_page import gather_label_page
from .overview_page import gather_overview_page
from .pds4_page import gather_pds4_page
from .python_page import gather_python_page
from .revisions_page import gather_revisions_page
from .rules_page import gather_rules_page


@dataclass
class Page:
    name: str
    """The stem of its file, and of its template."""
    title: str
    """What links to it say."""
    gather: Callable[[Spec], object] | None = None
    """Gathers the data that its template knows as `page`. Every template is also given `spec`."""


_ALL_PAGES = (
    Page("index", "Overview", gather_overview_page),
    Page("columns", "Columns", gather_columns_page),
    Page("label", "Label", gather_label_page),
    Page("naming", "File names", gather_naming_page),
    Page("catalog", "Catalog", gather_catalog_page),
    Page("data-set", "Data set", gather_data_set_page),
    Page("rules", "Validation rules", gather_rules_page),
    Page("revisions", "Revisions", gather_revisions_page),
    Page("errata", "Errata"),
    Page("pds4", "PDS4", gather_pds4_page),
    Page("python", "Python API", gather_python_page),
)

PAGE_TITLES = {page.name: page.title for page in _ALL_PAGES}
"""The title of every page that a product may have, by its name, in the order of a site's menu."""


def render_pages(spec: Spec) -> dict[str, str]:
    pages = _choose_pages(spec)
    texts = {}
    for page in pages:
        file_name = f"{page.name}.md"
        data = page.gather(spec) if page.gather else None
        texts[file_name] = render(f"docs/{file_name}", spec, page=data, all_pages=pages)
    return texts


def _choose_pages(spec: Spec) -> list[Page]:
    """Leave out the pages about what the newest revision does not have."""
    layout = spec.newest.layout
    left_out = set()
    if not layout.catalog:
        left_out.add("catalog")
    if not layout.naming.data_set:
        left_out.add("data-set")
    if not layout.pds4:
        left_out.add("pds4")
    return [page for page in _ALL_PAGES if page.name not in left_out]
