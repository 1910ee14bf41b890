"""The data of the overview, which is `index.md`. A package's README shows much of it too."""

import shlex
from dataclasses import dataclass
from typing import Any

from ...runtime.base import escape_unprintable
from ...runtime.export import choose_panels
from ...spec.model import About, Spec
from ..literals import spell_string
from ..sample import choose_example_column, get_label_name
from .schema_links import SchemaLink, list_schema_links
from .tables import TableSummary, summarise_tables


@dataclass
class QuickStart:
    """What the example of reading a product needs."""

    path: str
    """The name of the sample's label, as a Python literal."""
    column: str
    """The attribute of the column to print."""
    has_plot: bool


@dataclass
class OverviewPage:
    about: About
    spec_argument: str
    """The name of the spec's file, as one would type it in a shell."""
    label_name: str
    quick_start: QuickStart
    tables: list[TableSummary]
    schema_links: list[SchemaLink]


def gather_overview_page(spec: Spec) -> OverviewPage:
    return OverviewPage(
        about=spec.newest.about,
        spec_argument=_quote_for_shell(spec.file_name),
        label_name=get_label_name(spec.newest),
        quick_start=_gather_quick_start(spec),
        tables=summarise_tables(spec),
        schema_links=list_schema_links(spec, spec.newest),
    )


def gather_overview(spec: Spec) -> dict[str, Any]:
    """Return the fields of the overview by name, as variables for a README's template."""
    return vars(gather_overview_page(spec))


def _gather_quick_start(spec: Spec) -> QuickStart:
    return QuickStart(
        path=spell_string(get_label_name(spec.newest)),
        column=choose_example_column(spec).attribute,
        has_plot=bool(choose_panels(spec.newest.layout)),
    )


def _quote_for_shell(file_name: str) -> str:
    # Backticks could end the fenced block in which the command stands.
    printable_name = escape_unprintable(file_name).replace("`", "'")
    return shlex.quote(printable_name)
