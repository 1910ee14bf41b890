"""Builds in memory the classes that would be generated for a layout."""

import copyreg
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from types import MappingProxyType
from typing import Any

from ..runtime import BaseName, BaseProduct, BaseTable, Keyword, Layout, TableLayout
from ..spec.identifiers import class_name


class _BuiltClass(type):
    """The type of the classes here. No module holds them, so `pickle` stores how to build one."""

    _recipe: tuple[str, Layout, str | None]
    """The arguments of `_find_class`."""


@cache  # so that products of one layout can be compared, and can exchange their tables
def build_product_class(title: str, layout: Layout) -> type[BaseProduct]:
    classes = {
        "name": _build_section_class("Name", (BaseName,), layout.naming.parts),
        "label": _build_section_class("Label", (), layout.label),
    }
    classes["name"]._namings = (layout.naming,)
    for table in layout.tables:
        classes[table.attribute] = _build_table_class(table, layout.revision)
    for attribute, part_class in classes.items():
        part_class._recipe = (title, layout, attribute)

    members = {
        "__doc__": "One product, read by the layout that the importer gave it.",
        "_package": None,
        "_title": title,
        "_layouts": {layout.revision: layout},
        "_classes": MappingProxyType(classes),
        "_recipe": (title, layout, None),
    }
    bare_class = _declare_class("Product", (BaseProduct,), classes, members)
    return dataclass(frozen=True, kw_only=True, eq=False, repr=False)(bare_class)


def _build_section_class(name: str, bases: tuple[type, ...], keywords: Iterable[Keyword]) -> Any:
    attributes = [keyword.attribute for keyword in keywords]
    members = {"__doc__": f"The values of a product's {name.lower()}."} | dict.fromkeys(attributes)
    return dataclass(frozen=True, kw_only=True)(_declare_class(name, bases, attributes, members))


def _build_table_class(table: TableLayout, revision: str) -> Any:
    members = {
        "__doc__": table.description or f"The rows of {table.name}, as an array for each column.",
        "_layouts": {revision: table},
    }
    bare_class = _declare_class(
        class_name(table.attribute), (BaseTable,), table.by_attribute, members
    )
    return dataclass(frozen=True, kw_only=True, eq=False, repr=False)(bare_class)


def _declare_class(
    name: str, bases: tuple[type, ...], fields: Iterable[str], members: dict[str, Any]
) -> Any:
    """Do what a `class` statement with these fields and other members would do."""
    namespace = {"__module__": __name__, "__annotations__": dict.fromkeys(fields, Any), **members}
    return _BuiltClass(name, bases, namespace)


def _find_class(title: str, layout: Layout, attribute: str | None) -> Any:
    """Return the class of one of a product's attributes, or with None that of the product."""
    product_class = build_product_class(title, layout)
    return product_class if attribute is None else product_class._classes[attribute]


copyreg.pickle(_BuiltClass, lambda built_class: (_find_class, built_class._recipe))
