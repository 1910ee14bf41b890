"""An index lists products, with a row for each and a column for each label keyword."""

import json
from collections.abc import Sequence
from typing import Any

from ...base import frozen
from ...label import to_json_value
from ...layout import TEXT


@frozen
class IndexColumn:
    name: str
    values: list[Any]
    type: str = TEXT
    """The type of its keyword: a kind of value, or "list"."""

    def to_plain_values(self) -> list[Any]:
        """Return the values as numbers, text or None. A list becomes its JSON text."""
        return [_to_plain_value(value) for value in self.values]


def _to_plain_value(value: Any) -> Any:
    if isinstance(value, tuple):
        return json.dumps(to_json_value(value))
    return to_json_value(value)


def list_index_rows(columns: Sequence[IndexColumn]) -> list[Sequence[Any]]:
    """Return a row of the columns' names, and then a row of plain values for each product."""
    header = [column.name for column in columns]
    plain_columns = [column.to_plain_values() for column in columns]
    return [header, *zip(*plain_columns, strict=True)]
