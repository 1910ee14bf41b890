"""A product as plain data, keyed by attribute names, with null for what is missing."""

from __future__ import annotations

import base64
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from . import times
from .arrays import to_list
from .drafts import draft_of
from .keywords import tamed
from .layout import Keyword, Layout, TableLayout
from .odl import Quantity
from .product import BaseProduct
from .relations import KINDS, Facts, truth_of
from .section import Values
from .table import BaseTable
from .writer import write_files

P = TypeVar("P", bound=BaseProduct)


def json_value(value: Any) -> Any:
    if isinstance(value, Quantity):
        return {"value": json_value(value.value), "unit": value.unit}
    if isinstance(value, tuple):
        return [json_value(each) for each in value]
    return times.iso(value) if isinstance(value, np.datetime64) else value


def section_to_json(members: tuple[Keyword, ...], values: Values | None) -> Values | None:
    if values is None:
        return None
    return {keyword.attribute: json_value(values[keyword.attribute]) for keyword in members}


def rows_to_json(table: BaseTable) -> list[Values]:
    columns = {column.attribute: to_list(values) for column, values in table._present()}
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def to_json(product: BaseProduct) -> dict[str, Any]:
    if any(table.raw for table in product.tables.values()):
        raise ValueError("the JSON form holds no raw values; read the product without raw=True")
    draft = draft_of(product)
    values = write_files(draft, encode=False).origin.values  # so that it follows any edit
    # The form holds no rows' bytes, so it gives the revision's own row length in any dialect.
    native = Facts(product._layout(product.revision))
    for section, members in draft.layout.sections.items():
        for keyword in members:
            if (own := values[section]) and keyword.equals and keyword.equals.kind == "row_bytes":
                own[keyword.attribute] = truth_of(keyword, native)
    data: dict[str, Any] = {"revision": product.revision}
    for section, members in draft.layout.sections.items():
        if members or section != "catalog":
            data[section] = section_to_json(members, values[section])
    data["tables"] = {name: rows_to_json(table) for name, table in product.tables.items()}
    if product.thumbnail is not None:
        data["thumbnail"] = base64.b64encode(product.thumbnail).decode()
    return data


def _object(data: Any, place: str, keys: set[str], optional: set[str]) -> Mapping[str, Any]:
    if not isinstance(data, Mapping):
        raise ValueError(f"{place}: expected an object, not {type(data).__name__}")  # noqa: TRY004
    if lacking := sorted(keys - optional - data.keys()):
        raise ValueError(f"{place}: it lacks {', '.join(lacking)}")
    if unknown := sorted(map(str, data.keys() - keys)):
        raise ValueError(f"{place}: it has no place for {', '.join(unknown)}")
    return data


def _table(cls: Any, layout: TableLayout, rows: Any, revision: str) -> Any:
    if not isinstance(rows, list):
        raise ValueError(f"{layout.name}: expected a list of rows")  # noqa: TRY004
    attributes = {column.attribute for column in layout.columns}
    for number, row in enumerate(rows, 1):
        _object(row, f"row {number} of {layout.name}", attributes, set())
    columns = {
        column.name: np.array([row[column.attribute] for row in rows], object)
        for column in layout.columns
    }
    return cls._of(columns, revision, raw=False)


def _section(layout: Layout, section: str, data: Any) -> Values:
    members = layout.sections[section]
    optional = {keyword.attribute for keyword in members if keyword.optional}
    given = _object(data, section, {keyword.attribute for keyword in members}, optional)
    for keyword in members:
        if given.get(keyword.attribute) is None and not keyword.optional:
            raise ValueError(f"{section} {keyword.name}: it needs a value, not null")
    # Sizes and file names describe the files that the data came from, and are derived afresh.
    return {
        keyword.attribute: given.get(keyword.attribute)
        for keyword in members
        if not keyword.equals or KINDS[keyword.equals.kind].of_values
    }


def from_json(cls: type[P], data: Any) -> P:
    layout = cls._layout(str(data.get("revision")) if isinstance(data, Mapping) else "")
    keys = {"revision", "name", "label", "tables"} | ({"catalog"} if layout.catalog else set())
    extras = {"thumbnail"} if layout.naming.thumbnail else set()
    _object(data, "the product", keys | extras, extras)
    rows = _object(data["tables"], "tables", {table.name for table in layout.tables}, set())
    tables = {
        each.attribute: _table(cls._classes[each.attribute], each, rows[each.name], layout.revision)
        for each in layout.tables
    }
    values = {
        "label": _section(layout, "label", data["label"]),
        "name": {} if data["name"] is None else _section(layout, "name", data["name"]),
        "catalog": None
        if data.get("catalog") is None
        else _section(layout, "catalog", data["catalog"]),
    }
    thumbnail = (
        base64.b64decode(str(data["thumbnail"]), validate=True) if "thumbnail" in data else None
    )
    tame = {
        section: own and {key: tamed(value) for key, value in own.items()}
        for section, own in values.items()
    }
    product = cls._create(tables, tame, layout.revision, thumbnail)
    write_files(draft_of(product))  # refuses now a value that does not fit its cell
    return _with_own_text(product, values)


def _with_own_text(product: P, given: Mapping[str, Values | None]) -> P:
    """Put back the text that an old label had. As after a read, it is tamed only on writing."""
    values = product._values()
    for section, own in given.items():
        if own and (settled := values[section]):
            settled |= {key: value for key, value in own.items() if tamed(value) is not value}
    parts: dict[str, Any] = {
        section: product._classes[section](**own) for section, own in values.items() if own
    }
    return replace(product, **parts, _origin=replace(product._origin, values=values))
