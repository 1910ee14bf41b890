"""A product's values, in the plain form in which a test states them."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ...runtime.base import times, to_list
from ...runtime.layout import Keyword, Layout
from ...runtime.reader import Contents

_RELATIONS_OF_FILE_SIZE = ("records", "label_records", "file_size")


def spell_times(values: Mapping[str, Any]) -> dict[str, Any]:
    """Return the values with each time as ISO text, which reads better in a test.

    Tables and `Product.create` take such text for a time.
    """
    return {name: _spell_if_time(value) for name, value in values.items()}


def _spell_if_time(value: Any) -> Any:
    if isinstance(value, list):
        return [_spell_if_time(item) for item in value]
    if isinstance(value, np.datetime64):
        return times.to_iso(value)
    return value


def gather_values(product: Contents) -> dict[str, Any]:
    """Return the values that a test can expect, by keys such as "label/start_time"."""
    return gather_keyword_values(product) | _gather_column_values(product)


def gather_keyword_values(product: Contents) -> dict[str, Any]:
    values = {}
    for section, keywords in product.layout.sections.items():
        section_values = product.values[section]
        if not section_values:
            continue
        for keyword in keywords:
            if keyword.type == "list" or _depends_on_label_length(product.layout, keyword):
                continue
            values[f"{section}/{keyword.attribute}"] = section_values[keyword.attribute]
    return spell_times(values)


def _depends_on_label_length(layout: Layout, keyword: Keyword) -> bool:
    """Say whether a keyword measures a file with an attached label, whose spacing may vary."""
    if not keyword.equals or keyword.equals.kind not in _RELATIONS_OF_FILE_SIZE:
        return False
    return any(table.file_suffix == layout.naming.label for table in layout.tables)


def _gather_column_values(product: Contents) -> dict[str, Any]:
    values = {}
    for table_name, data in product.tables.items():
        for column, array in data.items():
            values[f"{table_name}/{column.attribute}"] = to_list(array)
    return values
