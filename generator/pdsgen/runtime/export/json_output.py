"""Turns a product into plain data, keyed by attribute names, with None for what is missing."""

import base64
from collections.abc import Mapping
from typing import Any

from ..base import Array, to_list
from ..label import NO_VALUE, Measures, derive_value, to_json_value
from ..label.keywords import coerce
from ..layout import Keyword, Layout, TableData, Values
from ..reader import Baseline, Contents
from .json_infinities import spell_infinities


def to_json(product: Contents) -> dict[str, Any]:
    if any(table.raw for table in product.tables.values()):
        raise ValueError("the JSON form holds no raw values; read the product without raw=True")
    layout = product.layout
    values = _derive_current_values(product)

    data: dict[str, Any] = {"revision": layout.revision}
    for section, keywords in layout.sections.items():
        if section == "catalog" and not keywords:
            continue
        data[section] = section_to_json(keywords, values[section])
    data["tables"] = {name: _rows_to_json(table) for name, table in product.tables.items()}
    if product.thumbnail is not None:
        data["thumbnail"] = base64.b64encode(product.thumbnail).decode()
    return data


def section_to_json(keywords: tuple[Keyword, ...], values: Values | None) -> Values | None:
    if values is None:
        return None
    return {keyword.attribute: to_json_value(values[keyword.attribute]) for keyword in keywords}


def _rows_to_json(table: TableData) -> list[Values]:
    columns = {column.attribute: _list_values(values) for column, values in table.items()}
    rows = zip(*columns.values(), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in rows]


def _list_values(values: Array) -> list[Any]:
    if values.dtype.kind == "f":
        return list(spell_infinities(values).tolist())
    return to_list(values)


def _derive_current_values(product: Contents) -> Mapping[str, Values | None]:
    """Return each section's values as a write would derive them, so that they follow any edit."""
    from ..writer import write_product  # which a DataFrame need not wait for

    baseline = write_product(product, encode=False).baseline
    for section in ("label", "catalog"):
        section_values = baseline.values[section] or {}
        for keyword in product.layout.sections[section]:
            if section_values and section_values[keyword.attribute] is None:
                section_values[keyword.attribute] = _choose_stand_in(section, keyword, baseline)
    _describe_rows_natively(product.layout, baseline.values)
    return baseline.values


def _choose_stand_in(section: str, keyword: Keyword, baseline: Baseline) -> Any:
    """Choose what stands for a keyword without a value: a word such as N/A, or what must hold.

    A default that is a real value is for new products, and may not be true of this one.
    """
    place = (section, keyword.attribute)
    if word := baseline.unknown.get(place) or keyword.default_word:
        return word
    if keyword.optional:
        return None
    if keyword.default in NO_VALUE:
        return keyword.default
    expected = baseline.expected.get(place)
    if expected is None:
        return None
    try:
        return coerce(keyword, expected)
    except ValueError:  # the rows give a value that the keyword cannot hold
        return None


def _describe_rows_natively(layout: Layout, values: Mapping[str, Values | None]) -> None:
    """Change the row length and the record format in `values` to those of the native dialect.

    JSON does not say which dialect a product was in, and one that is made from it is native.
    """
    native = Measures(layout)
    standard = Measures(layout.standard)
    for section, keywords in layout.sections.items():
        section_values = values[section]
        if not section_values:
            continue
        for keyword in keywords:
            if _depends_on_dialect(keyword, section_values, standard):
                section_values[keyword.attribute] = derive_value(keyword, native)


def _depends_on_dialect(keyword: Keyword, section_values: Values, standard: Measures) -> bool:
    if not keyword.equals:
        return False
    if keyword.equals.kind == "record_format":
        return bool(section_values[keyword.attribute] == derive_value(keyword, standard))
    return keyword.equals.kind == "row_bytes"
