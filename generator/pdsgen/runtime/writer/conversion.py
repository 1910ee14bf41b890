"""Making a product, or moving one to another revision. What is lacking is never invented."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..base import Finding
from ..layout import Layout, TableData, Values
from ..reader import Contents, RowRules
from ..rows import Chunk
from .steps import write_product


def create_product(
    layout: Layout,
    tables: Mapping[str, TableData],
    values: Mapping[str, Values | None],
    thumbnail: bytes | None = None,
) -> Contents:
    """Derive all the values that are not given, and hold the rows to their rules."""
    values = {"name": {}, "label": {}, "catalog": {}, **values}
    if not layout.catalog and all(each is None for each in (values["catalog"] or {}).values()):
        values = {**values, "catalog": None}
    product = _derived(Contents(layout, tables, values, thumbnail))
    findings: list[Finding] = []
    for table in layout.tables:
        data = tables[table.name]
        rules = RowRules(layout, table, product.values["label"] or {}, table.name)
        rules.check(Chunk(data.interpreted(), range(1, len(data) + 1)))
        findings += rules.findings()
    return replace(product, findings=tuple(findings))


def _derived(product: Contents) -> Contents:
    baseline = write_product(product, encode=False).baseline
    return replace(product, values=baseline.values, baseline=baseline)


def convert_product(product: Contents, layout: Layout, given: Mapping[str, Any]) -> Contents:
    """`given` has tables, columns and keywords by their attribute names."""
    given, tables, values = dict(given), {}, dict(product.values)
    for table in layout.tables:
        if (source := given.pop(table.attribute, product.tables.get(table.name))) is not None:
            lacking = (c for c in table.columns if c.name not in source.arrays)
            added = {c.name: given.pop(c.attribute) for c in lacking if c.attribute in given}
            tables[table.name] = TableData.of(table.by_name, {**source.arrays, **added}, source.raw)
    for section, members in layout.sections.items():
        for name in [each.attribute for each in members if each.is_free]:
            if name in given:
                values[section] = {**(values[section] or {}), name: given.pop(name)}
    if given:
        unused = ", ".join(given)
        raise ValueError(f"revision {layout.revision} has nothing to set by the name {unused}")
    return _derived(replace(product, layout=layout, tables=tables, values=values))
