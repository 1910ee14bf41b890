"""A product as plain data, keyed by attribute names, with null for what is missing."""

import base64
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..base import to_list
from ..label import NO_VALUE, RELATIONS, Measures, derive_value, keywords, to_json_value
from ..layout import Keyword, Layout, Layouts, TableData, TableLayout, Values, find_layout
from ..reader import Contents
from ..writer import create_product, write_product


def section_to_json(members: tuple[Keyword, ...], values: Values | None) -> Values | None:
    if values is None:
        return None
    return {keyword.attribute: to_json_value(values[keyword.attribute]) for keyword in members}


def rows_to_json(table: TableData) -> list[Values]:
    columns = {column.attribute: to_list(values) for column, values in table.items()}
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def to_json(product: Contents) -> dict[str, Any]:
    if any(table.raw for table in product.tables.values()):
        raise ValueError("the JSON form holds no raw values; read the product without raw=True")
    layout = product.layout
    values = write_product(product, encode=False).baseline.values  # so that it follows any edit
    # The form holds no rows' bytes, so it describes them as the native dialect does.
    native, standard = Measures(layout), Measures(layout.standard)
    for section, members in layout.sections.items():
        own = values[section] or {}
        for keyword in (each for each in members if each.equals and own):
            kind = keyword.equals and keyword.equals.kind
            if kind == "row_bytes" or (
                kind == "record_format"
                and own[keyword.attribute] == derive_value(keyword, standard)
            ):
                own[keyword.attribute] = derive_value(keyword, native)
    for (section, attribute), word in product.baseline.unknown.items():
        if (own := values[section] or {}).get(attribute, word) is None:
            own[attribute] = word
    data: dict[str, Any] = {"revision": layout.revision}
    for section, members in layout.sections.items():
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


def _table(layout: TableLayout, rows: Any) -> TableData:
    if not isinstance(rows, list):
        raise ValueError(f"{layout.name}: expected a list of rows")  # noqa: TRY004
    attributes = {column.attribute for column in layout.columns}
    for number, row in enumerate(rows, 1):
        _object(row, f"row {number} of {layout.name}", attributes, set())
    columns = {
        column.name: np.array([row[column.attribute] for row in rows], object)
        for column in layout.columns
    }
    return TableData.of(layout.by_name, columns)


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
        if not keyword.equals or RELATIONS[keyword.equals.kind].of_values
    }


def from_json(layouts: Layouts, data: Any) -> Contents:
    layout = find_layout(layouts, str(data.get("revision")) if isinstance(data, Mapping) else "")
    keys = {"revision", "name", "label", "tables"} | ({"catalog"} if layout.catalog else set())
    extras = {"thumbnail"} if layout.naming.thumbnail else set()
    _object(data, "the product", keys | extras, extras)
    rows = _object(data["tables"], "tables", {table.name for table in layout.tables}, set())
    tables = {each.name: _table(each, rows[each.name]) for each in layout.tables}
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
        section: own and {key: keywords.make_writable(value) for key, value in own.items()}
        for section, own in values.items()
    }
    unknown = {
        (section, keyword.attribute): own.pop(keyword.attribute)
        for section, own in tame.items()
        for keyword in layout.sections[section]
        if own and section != "name" and keywords.may_be_unknown(keyword)
        if own.get(keyword.attribute) in NO_VALUE
    }
    product = create_product(layout, tables, tame, thumbnail, unknown)
    write_product(product)  # refuses now a value that does not fit its cell
    # Put back the text that an old label had. As after a read, it is tamed only on writing.
    for section, own in values.items():
        if own and (made := product.values[section]):
            made |= {
                key: value
                for key, value in own.items()
                if keywords.make_writable(value) is not value
            }
    return product
