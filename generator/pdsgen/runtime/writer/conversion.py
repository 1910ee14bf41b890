"""Moving a product to another revision. What is lacking is never invented."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from ..base import Finding
from ..layout import Layout
from ..reader import Contents
from .creation import check_row_rules
from .keyword_conversion import convert_section, report_rounded_keywords
from .steps import rehearse_write
from .table_conversion import convert_table, list_new_attributes


def convert_product(product: Contents, layout: Layout, given: Mapping[str, Any]) -> Contents:
    """Return the product in the revision of `layout`, with a finding wherever digits are lost.

    `given` has tables, new columns and keywords, by their attribute names.
    """
    unused = _UnusedValues(given)

    tables = {}
    losses: list[Finding] = []
    for table in layout.tables:
        given_tables = unused.take([table.attribute])
        existing_table = product.tables.get(table.name)
        source = given_tables.get(table.attribute, existing_table)
        if source is None:
            continue  # The write reports that the table is lacking.
        given_columns = unused.take(list_new_attributes(source, table))
        converted_table = convert_table(source, table, given_columns)
        tables[table.name] = converted_table.data
        losses += converted_table.losses

    values = {}
    baseline_values = {}
    for section, section_keywords in layout.sections.items():
        given_values = unused.take(
            keyword.attribute for keyword in section_keywords if keyword.is_free
        )
        converted_section = convert_section(product, layout, section, given_values)
        values[section] = converted_section.values
        baseline_values[section] = converted_section.baseline_values

    unused.refuse_leftovers(layout.revision)
    converted = replace(
        product,
        layout=layout,
        tables=tables,
        values=values,
        thumbnail=product.thumbnail if layout.naming.thumbnail else None,
        baseline=replace(product.baseline, values=baseline_values, layout=layout),
    )
    converted = rehearse_write(converted)
    losses += report_rounded_keywords(product, converted, given_attributes=set(given))
    breaches = _find_new_breaches(product, converted)
    return replace(converted, findings=(*product.findings, *losses, *breaches))


def _find_new_breaches(product: Contents, converted: Contents) -> list[Finding]:
    """Find the ranges, codes and rules that the rows break only in the new revision."""
    breaches = check_row_rules(converted)
    if not breaches:
        return []
    old_breaches = {(breach.code, breach.column) for breach in check_row_rules(product)}
    return [breach for breach in breaches if (breach.code, breach.column) not in old_breaches]


class _UnusedValues:
    """The given values that nothing has taken yet. Each goes to the first that asks for it."""

    def __init__(self, given: Mapping[str, Any]) -> None:
        self._values = dict(given)

    def take(self, attributes: Iterable[str]) -> dict[str, Any]:
        """Hand over those of these attributes that are given."""
        taken = {}
        for attribute in attributes:
            if attribute in self._values:
                taken[attribute] = self._values.pop(attribute)
        return taken

    def refuse_leftovers(self, revision: str) -> None:
        if self._values:
            names = ", ".join(self._values)
            raise ValueError(f"revision {revision} has nothing to set by the name {names}")
