"""What an exported table says of its units, and of the product that it came from."""

from collections.abc import Mapping
from typing import Any

from ..layout import Column, TableData, Values
from ..reader import Contents
from .json_output import section_to_json


def find_unit(table: TableData, column: Column) -> str | None:
    """Return the unit of a column's values. Those that have yet to be scaled have none."""
    if table.raw and column.is_scaled:
        return None
    return column.unit


def identify_product(product: Contents) -> dict[str, str]:
    return {"product": product.stem, "revision": product.layout.revision}


def label_to_json(product: Contents) -> Values | None:
    return section_to_json(product.layout.label, product.values["label"])


def drop_empty(metadata: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in metadata.items() if value}
