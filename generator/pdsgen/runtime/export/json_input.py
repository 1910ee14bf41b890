"""Makes a product of the plain data that `to_json` gives, and refuses what the spec forbids."""

import base64
from collections.abc import Mapping
from collections.abc import Set as AbstractSet
from typing import Any

import numpy as np

from ..base import Array
from ..label import NO_VALUE, RELATIONS, keywords
from ..layout import (
    INTEGER,
    REAL,
    Column,
    Layout,
    Layouts,
    TableData,
    TableLayout,
    Values,
    find_layout,
)
from ..reader import Contents
from .json_infinities import read_infinities

ValuesBySection = Mapping[str, Values | None]


def from_json(layouts: Layouts, data: Any) -> Contents:
    from ..writer import create_product, write_product  # which a DataFrame need not wait for

    revision = str(data.get("revision")) if isinstance(data, Mapping) else ""
    layout = find_layout(layouts, revision)
    _check_product_keys(layout, data)
    tables = _read_tables(layout, data["tables"])
    given_values = _read_sections(layout, data)
    thumbnail = None
    if "thumbnail" in data:
        thumbnail = base64.b64decode(str(data["thumbnail"]), validate=True)

    writable_values = _make_writable(given_values)
    unknown_words = _pop_unknown_words(layout, writable_values)
    product = create_product(layout, tables, writable_values, thumbnail, unknown_words)
    write_product(product)  # refuses now a value that does not fit its cell
    _restore_unwritable_text(product, given_values)
    return product


def _check_object(
    data: Any, place: str, required: AbstractSet[str], optional: AbstractSet[str] = frozenset()
) -> None:
    """Refuse anything but a JSON object with these keys. `place` names it in the message."""
    if not isinstance(data, Mapping):
        raise ValueError(f"{place}: expected an object, not {type(data).__name__}")  # noqa: TRY004
    if lacking := sorted(required - data.keys()):
        raise ValueError(f"{place}: it lacks {', '.join(lacking)}")
    if unexpected := data.keys() - required - optional:
        listed = ", ".join(sorted(map(str, unexpected)))
        raise ValueError(f"{place}: it has no place for {listed}")


def _check_product_keys(layout: Layout, data: Any) -> None:
    required = {"revision", "name", "label", "tables"}
    if layout.catalog:
        required.add("catalog")
    optional = {"thumbnail"} if layout.naming.thumbnail else set()
    _check_object(data, "the product", required, optional)


def _read_tables(layout: Layout, data: Any) -> dict[str, TableData]:
    _check_object(data, "tables", required={table.name for table in layout.tables})
    return {table.name: _read_rows(table, data[table.name]) for table in layout.tables}


def _read_rows(table: TableLayout, rows: Any) -> TableData:
    if not isinstance(rows, list):
        raise ValueError(f"{table.name}: expected a list of rows")  # noqa: TRY004
    attributes = set(table.by_attribute)
    for number, row in enumerate(rows, 1):
        _check_object(row, f"row {number} of {table.name}", required=attributes)

    arrays = {}
    for column in table.columns:
        objects = np.array([row[column.attribute] for row in rows], object)
        if column.kind == INTEGER:  # A flag takes booleans, but its JSON Schema does not.
            _refuse_booleans(column, objects)
        arrays[column.name] = read_infinities(objects) if column.kind == REAL else objects
    return TableData.of(table.by_name, arrays)


def _refuse_booleans(column: Column, objects: Array) -> None:
    for (row_index, *_), value in np.ndenumerate(objects):
        if isinstance(value, bool):
            raise ValueError(  # noqa: TRY004
                f"{column.name}: row {row_index + 1} holds {value}, expected {INTEGER.noun}"
            )


def _read_sections(layout: Layout, data: Mapping[str, Any]) -> ValuesBySection:
    values: dict[str, Values | None] = {
        "label": _read_section(layout, "label", data["label"]),
        "name": {},
        "catalog": None,
    }
    for section in ("name", "catalog"):
        if data.get(section) is not None:
            values[section] = _read_section(layout, section, data[section])
    return values


def _read_section(layout: Layout, section: str, data: Any) -> Values:
    section_keywords = layout.sections[section]
    attributes = {keyword.attribute for keyword in section_keywords}
    optional = {keyword.attribute for keyword in section_keywords if keyword.optional}
    _check_object(data, section, attributes - optional, optional)

    values = {}
    for keyword in section_keywords:
        value = data.get(keyword.attribute)
        if value is None and not keyword.optional:
            raise ValueError(f"{section} {keyword.name}: it needs a value, not null")
        # Sizes and file names describe the files that the data came from, and are derived afresh.
        describes_files = keyword.equals and not RELATIONS[keyword.equals.kind].of_values
        if not describes_files:
            values[keyword.attribute] = value
    return values


def _make_writable(values: ValuesBySection) -> ValuesBySection:
    """Copy the values, with the nearest legal text for any that only an old label may hold."""
    writable = dict(values)
    for section, section_values in values.items():
        if section_values:
            writable[section] = {
                attribute: keywords.make_writable(value)
                for attribute, value in section_values.items()
            }
    return writable


def _pop_unknown_words(layout: Layout, values: ValuesBySection) -> dict[tuple[str, str], Any]:
    """Take words such as UNK out of the values, and return them by section and attribute."""
    words = {}
    for section in ("label", "catalog"):
        section_values = values[section]
        if not section_values:
            continue
        for keyword in layout.sections[section]:
            value = section_values.get(keyword.attribute)
            if keywords.may_be_unknown(keyword) and value in NO_VALUE:
                words[section, keyword.attribute] = section_values.pop(keyword.attribute)
    return words


def _restore_unwritable_text(product: Contents, given_values: ValuesBySection) -> None:
    """Put back the text that an old label had. As after a read, only a write changes it."""
    for section, section_values in given_values.items():
        product_values = product.values[section]
        if not section_values or not product_values:
            continue
        for attribute, value in section_values.items():
            was_replaced = keywords.make_writable(value) is not value
            if was_replaced:
                product_values[attribute] = value
