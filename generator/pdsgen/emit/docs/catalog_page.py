"""The data of the page about the catalog file."""

from dataclasses import dataclass

from ...spec.model import Spec
from .keywords import KeywordTable, gather_keyword_table


@dataclass
class CatalogPage:
    suffix: str | None
    keywords: KeywordTable
    catalog_text: str


def gather_catalog_page(spec: Spec) -> CatalogPage:
    suffix = spec.newest.layout.naming.catalog
    sample = spec.newest.sample
    content = sample.files.get(f"{sample.stem}{suffix}", b"")
    return CatalogPage(suffix, gather_keyword_table(spec, "catalog"), content.decode())
