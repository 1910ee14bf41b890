"""A table's values, as the inner layers of the runtime hand them to one another."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple, Self

import numpy as np

from ..base import Array, frozen, unmask
from .arrays import as_array, interpret
from .columns import Column


class Origin(NamedTuple):
    """Says which stored rows a table's rows were read from.

    A write can then keep what their values do not show, such as a leap second or undescribed bytes.
    """

    fingerprint: bytes
    """This identifies the bytes that the rows were read from."""
    rows: Array | range | None
    """The index of each row in the stored table. It is None once that is no longer known."""
    stored: Any = None
    """The stored table itself, if its rows hold more than their values.

    It is needed when the rows go into another product, which has no such file to take that from.
    """

    def take(self, selection: Any) -> "Origin":
        """Return the origin of the rows that a slice, a mask or some indices select."""
        rows = self.rows
        if rows is None:
            return self
        if isinstance(rows, range) and not isinstance(selection, slice):
            rows = np.arange(rows.start, rows.stop, rows.step)  # a range takes only a slice
        return self._replace(rows=rows[selection])


@frozen
class TableData:
    """A table's arrays, by column name. They are not masked, but hold their `missing_value`."""

    columns: Mapping[str, Column]
    """What each array means. It may list columns that were not read."""
    arrays: Mapping[str, Array]
    raw: bool = False
    """Whether the values are as stored, with neither fills nor scaling applied."""
    origin: Origin | None = None

    @classmethod
    def of(
        cls,
        columns: Mapping[str, Column],
        given: Mapping[str, Any],
        raw: bool = False,
        origin: Origin | None = None,
    ) -> Self:
        """Take values of any form. Raises ValueError if they do not suit their columns."""
        arrays = {}
        for name, column in columns.items():
            if name in given:
                arrays[name] = unmask(as_array(column, given[name], raw))
        check_lengths(arrays)
        return cls(columns, arrays, raw, origin)

    def __len__(self) -> int:
        for values in self.arrays.values():
            return len(values)  # all have the same length
        return 0

    def items(self) -> list[tuple[Column, Array]]:
        return [(self.columns[name], values) for name, values in self.arrays.items()]

    def take(self, rows: slice) -> Self:
        arrays = {name: values[rows] for name, values in self.arrays.items()}
        origin = None if self.origin is None else self.origin.take(rows)
        return replace(self, arrays=arrays, origin=origin)

    def interpreted(self) -> Mapping[str, Array]:
        """Return the arrays with fills and scaling applied."""
        if not self.raw:
            return self.arrays
        return {column.name: interpret(column, values.copy()) for column, values in self.items()}


def check_lengths(arrays: Mapping[str, Array]) -> None:
    lengths = {len(values) for values in arrays.values()}
    if len(lengths) > 1:
        listed = ", ".join(f"{name} has {len(values)}" for name, values in arrays.items())
        raise ValueError(f"the columns differ in length: {listed}")
