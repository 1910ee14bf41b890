"""The data of a site's home page, whose words are in `templates/site/home.md.j2`.

A site is built without the specs, so each product's title and description are taken from its
generated overview.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from ..emit.rendering import fill_template


@dataclass(frozen=True)
class ProductEntry:
    folder: str
    """The place of its pages in the site."""
    title: str
    description: str
    """The Markdown between the overview's title and its first section."""
    overview: str
    """The Markdown of the whole overview."""

    def has_section(self, anchor: str) -> bool:
        return f"\n## {anchor.replace('-', ' ')}\n" in self.overview.lower()

    def link_to_section(self, anchor: str) -> str:
        """Link to a section of the overview, or to its top if an older pdsgen left that out."""
        if self.has_section(anchor):
            return f"{self.folder}/index.md#{anchor}"
        return f"{self.folder}/index.md"


def render_home_page(title: str, packages: Iterable[str], files: Mapping[str, bytes]) -> str:
    products = [_gather_product(package, files) for package in packages]
    return fill_template("site/home.md", title=title, products=products)


def _gather_product(package: str, files: Mapping[str, bytes]) -> ProductEntry:
    folder = f"generated/docs/{package}"
    overview = files[f"{folder}/index.md"].decode()
    # An overview has a notice, "# Title", the description, and then its first "## Section".
    _, _, from_title = overview.partition("\n# ")
    introduction, _, _ = from_title.partition("\n## ")
    title, _, description = introduction.partition("\n")
    return ProductEntry(folder, title, description.strip("\n"), overview)
