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
from .revisions_page import gather_revisions_page, has_history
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
    """Render the pages that speak of all revisions, and return each by the name of its file."""
    return {f"{page.name}.md": render_page(spec, page) for page in choose_pages(spec)}


def render_page(spec: Spec, page: Page, *, in_description: bool = False) -> str:
    """Render a page, either to stand alone or as a section of a revision's description."""
    return render(
        f"docs/{page.name}.md",
        spec,
        page=page.gather(spec) if page.gather else None,
        all_pages=choose_pages(spec),
        in_description=in_description,
    )


def choose_pages(spec: Spec) -> list[Page]:
    """Leave out the pages that would have nothing to say."""
    layout = spec.newest.layout
    has_something_to_say = {
        "catalog": bool(layout.catalog),
        "data-set": bool(layout.naming.data_set),
        "revisions": has_history(spec.revisions),
        "errata": bool(spec.errata),
        "pds4": bool(layout.pds4),
    }
    return [page for page in _ALL_PAGES if has_something_to_say.get(page.name, True)]
