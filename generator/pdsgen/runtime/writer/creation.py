"""Making a product from its tables and from the values that do not derive from them."""

from collections.abc import Mapping
from dataclasses import replace

from ..base import Finding
from ..layout import Layout, TableData, Values
from ..reader import Baseline, Contents, RowRules
from ..rows import Chunk
from .columns import check_product_columns
from .steps import check_dimensions, rehearse_write


def create_product(
    layout: Layout,
    tables: Mapping[str, TableData],
    values: Mapping[str, Values | None],
    thumbnail: bytes | None = None,
    unknown: Mapping[tuple[str, str], str] | None = None,
) -> Contents:
    """Derive all the values that are not given, and hold the rows to their rules."""
    sections = _complete_sections(layout, values)
    baseline = Baseline(unknown=unknown or {})
    product = Contents(layout, tables, sections, thumbnail, baseline=baseline)
    product = check_product_columns(product)
    product = rehearse_write(product)
    return replace(product, findings=check_row_rules(product))


def _complete_sections(
    layout: Layout, values: Mapping[str, Values | None]
) -> dict[str, Values | None]:
    """Return the values of all three sections. A catalog is None if the revision has none."""
    sections: dict[str, Values | None] = {"name": {}, "label": {}, "catalog": {}, **values}
    catalog = sections["catalog"] or {}
    # A catalog that has values stays, so that the write can refuse them.
    if not layout.catalog and all(value is None for value in catalog.values()):
        sections["catalog"] = None
    return sections


def check_row_rules(product: Contents) -> tuple[Finding, ...]:
    label = product.values["label"] or {}
    findings: list[Finding] = []
    for table in product.layout.tables:
        data = product.tables[table.name]
        row_numbers = range(1, len(data) + 1)
        rules = RowRules(product.layout, table, label, table.name)
        rules.check(Chunk(data.interpreted(), row_numbers))
        findings += rules.findings()
    return (*findings, *check_dimensions(product))
