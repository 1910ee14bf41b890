"""From a new or an edited product to the draft that the writer takes."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TypeVar

from .findings import Finding, warn
from .layout import Layout
from .product import BaseProduct, Dialect
from .row_rules import RowRules
from .section import Values
from .table import BaseTable
from .table_reader import plain_columns
from .writer import Draft, write_files

P = TypeVar("P", bound=BaseProduct)


def create(
    cls: type[P],
    tables: Mapping[str, BaseTable | None],
    values: Mapping[str, Values | None],
    revision: str,
    thumbnail: bytes | None,
) -> P:
    layout = cls._layout(revision)
    values = {"name": {}, "label": {}, "catalog": {}, **values}
    if not layout.catalog and all(each is None for each in (values["catalog"] or {}).values()):
        values = {**values, "catalog": None}
    draft = Draft(layout, _by_name(cls, layout, tables), values, thumbnail)
    origin = write_files(draft, encode=False).origin
    findings: list[Finding] = []
    for table in layout.tables:
        rules = RowRules(layout, table, origin.values["label"] or {}, table.name)
        columns = plain_columns(draft.tables[table.name], interpreted=True)
        rules.check(columns, range(1, len(draft.tables[table.name]) + 1))
        findings += rules.findings()
    warn(findings, stacklevel=4)
    fields = {"revision": revision, "thumbnail": thumbnail, "findings": tuple(findings)}
    return cls._assemble(origin.values, **tables, **fields, _origin=origin)


def draft_of(product: BaseProduct, dialect: Dialect | None = None) -> Draft:
    if dialect not in (None, "native", "pds3"):
        raise ValueError(f'no dialect {dialect!r}; there are "native" and "pds3"')
    layout, stored = product._layout(product.revision), product._origin.stored
    if (dialect or (stored and stored.layout.dialect)) == "pds3":
        layout = layout.standard
    converting = dialect is not None or bool(stored and stored.layout.revision != layout.revision)
    attributes = {table.attribute for each in product._layouts.values() for table in each.tables}
    tables = _by_name(type(product), layout, {name: getattr(product, name) for name in attributes})
    return Draft(layout, tables, product._values(), product.thumbnail, product._origin, converting)


def _by_name(
    cls: type[BaseProduct], layout: Layout, tables: Mapping[str, BaseTable | None]
) -> dict[str, BaseTable]:
    names = {table.attribute: table.name for table in layout.tables}
    named = {}
    for attribute, table in tables.items():
        if table is None:
            continue
        if not isinstance(table, expected := cls._classes[attribute]):
            found = type(table).__name__
            raise TypeError(f"{attribute} must be a {expected.__name__}, not a {found}")
        if attribute not in names:
            raise ValueError(f"revision {layout.revision} has no table {attribute}")
        named[names[attribute]] = table
    return named
