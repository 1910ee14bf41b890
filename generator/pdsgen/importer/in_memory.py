"""Gives one product its layout without writing a spec, for `pdsgen.read`.

The entries and their resolving are those of `pdsgen import`. Only what checks a person's edits is
left out, as it is slow to load: the YAML text, the schema of the language, and the sample products.
"""

from pathlib import Path

from ..runtime.base import Finding, frozen
from ..runtime.layout import Layout
from ..spec.history import History
from ..spec.layouts import resolve_layout
from ..spec.nodes import ONLY_REVISION
from ..spec.problems import Problems
from ..spec.scope import Scope
from .entries import make_format_entry, make_node
from .product_tables import import_tables
from .remarks import list_findings
from .survey import survey_product

_TITLE_OF_A_NAMELESS_PRODUCT = "PDS3 product"
_PACKAGE = "product"  # shows only in the placeholder for the name of a PDS4 bundle


@frozen
class ImportedLayout:
    title: str
    layout: Layout
    findings: list[Finding]
    """What import would print, apart from what a read of the product finds anyway."""


def import_layout(label: Path) -> ImportedLayout:
    """Raises ValueError with the cause if no spec can describe the product."""
    survey = survey_product(label)
    tables = import_tables([survey])
    entry = make_format_entry(_TITLE_OF_A_NAMELESS_PRODUCT, [survey], tables)

    problems = Problems(str(label))
    scope = Scope(ONLY_REVISION, [ONLY_REVISION], problems, History())
    layout = resolve_layout(scope, make_node({"package": _PACKAGE} | entry))
    if problems.mistakes:
        causes = "; ".join(sorted(mistake.message for mistake in problems.mistakes))
        raise ValueError(f"{label}: no spec can describe this product: {causes}")
    return ImportedLayout(entry["product"]["title"], layout, list_findings(survey, tables))
