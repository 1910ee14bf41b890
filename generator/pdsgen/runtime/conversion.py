"""A product from one revision to another. What the source lacks is asked for, never invented."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, TypeVar

from .drafts import draft_of
from .product import BaseProduct
from .table_reader import plain_columns
from .writer import write_files

P = TypeVar("P", bound=BaseProduct)


def convert(product: P, revision: str, given: dict[str, Any]) -> P:
    layout, given = product._layout(revision), dict(given)
    tables: dict[str, Any] = {
        table.attribute: None for table in product._layout(product.revision).tables
    }
    for table in layout.tables:
        source = given.pop(table.attribute, getattr(product, table.attribute))
        if source is not None:
            columns = plain_columns(source)
            columns |= {
                c.name: given.pop(c.attribute)
                for c in table.columns
                if c.attribute in given and c.name not in columns
            }
            kept = {name: values for name, values in columns.items() if name in table.by_name}
            tables[table.attribute] = source._of(kept, revision, source.raw)
    draft = draft_of(replace(product, revision=revision, **tables))
    values = dict(draft.values)
    for section, members in layout.sections.items():
        for keyword in members:
            if keyword.is_free and keyword.attribute in given:
                values[section] = {
                    **(values[section] or {}),
                    keyword.attribute: given.pop(keyword.attribute),
                }
    if given:
        raise ValueError(f"revision {revision} has nothing to set by the name {', '.join(given)}")
    settled = write_files(replace(draft, values=values), encode=False).origin
    converted = replace(product, revision=revision, **tables)
    parts: dict[str, Any] = {
        section: None if each is None else product._classes[section](**each)
        for section, each in settled.values.items()
    }
    return replace(converted, **parts, _origin=settled)
