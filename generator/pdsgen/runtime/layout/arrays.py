"""A table's values as arrays, and how a user's values get their column's type."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np

from ..base import (
    ANY_LENGTH_TEXT,
    Array,
    is_missing,
    limits,
    mask_missing,
    missing_value,
    unmask,
)
from .given import GivenValues, gather_values
from .kinds import TEXT
from .tables import Column


class Origin(NamedTuple):
    """Which stored rows a table holds, so that each keeps what its values do not show."""

    fingerprint: bytes
    """Identifies the bytes that the rows were read from."""
    rows: Array | range | None
    """The index of each row in the stored table. None once that is no longer known."""
    stored: Any = None
    """The stored table, if its rows hold more than values, for a product that was not read."""

    def take(self, selection: Any) -> "Origin":
        rows = self.rows
        if isinstance(rows, range) and not isinstance(selection, slice):
            rows = np.arange(rows.start, rows.stop, rows.step)
        return self._replace(rows=None if rows is None else rows[selection])


@dataclass(frozen=True)
class TableData:
    """A table's arrays, by column name. None is masked: each marks missing values within it."""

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
        arrays = {n: unmask(as_array(c, given[n], raw)) for n, c in columns.items() if n in given}
        check_lengths(arrays)
        return cls(columns, arrays, raw, origin)

    def __len__(self) -> int:
        return next(map(len, self.arrays.values()), 0)

    def items(self) -> list[tuple[Column, Array]]:
        return [(self.columns[name], values) for name, values in self.arrays.items()]

    def take(self, rows: slice) -> Self:
        arrays = {name: each[rows] for name, each in self.arrays.items()}
        return replace(self, arrays=arrays, origin=self.origin and self.origin.take(rows))

    def interpreted(self) -> Mapping[str, Array]:
        """The arrays with fills and scaling applied."""
        if not self.raw:
            return self.arrays
        return {column.name: interpret(column, values.copy()) for column, values in self.items()}


def check_lengths(arrays: Mapping[str, Array]) -> None:
    if len(set(map(len, arrays.values()))) > 1:
        listed = ", ".join(f"{name} has {len(values)}" for name, values in arrays.items())
        raise ValueError(f"the columns differ in length: {listed}")


def needs_mask(column: Column, values: Array, raw: bool) -> bool:
    """Whether users get these values as a masked array, as integers have no NaN."""
    return values.dtype.kind in "iu" and (
        (column.can_be_missing and not raw) or bool(is_missing(values).any())
    )


def interpret(column: Column, stored: Array) -> Array:
    """Apply fills and scaling to stored values, in place where the type allows."""
    for fill in column.fills:
        np.copyto(stored, missing_value(stored), where=stored == fill)
    if not column.is_scaled:
        return stored
    return np.where(is_missing(stored), np.nan, stored) * column.scale + column.offset


def as_array(column: Column, given: Any, raw: bool) -> Array:
    """Give values their column's type. Raises ValueError rather than change one."""
    dtype = column.stored_dtype if raw else column.dtype
    values = given
    if not _is_ready(column, given, dtype):
        try:
            values = _convert(column, gather_values(given), raw)
        except ValueError as error:
            raise ValueError(f"{column.name}: {error}") from None
    return mask_missing(values) if needs_mask(column, values, raw) else values


def _is_ready(column: Column, given: Any, dtype: np.dtype[Any]) -> bool:
    is_array = type(given) is np.ndarray and given.ndim > 0
    return is_array and given.dtype == dtype and given.shape == column.shape_for(len(given))


def _convert(column: Column, given: GivenValues, raw: bool) -> Array:
    shape = given.values.shape
    if not shape or shape != column.shape_for(shape[0]):
        if given.values.size:
            expected = f"(rows, {column.items})" if column.items else "(rows,)"
            raise ValueError(f"the array has shape {shape}, expected {expected}")
        given = GivenValues(given.values.reshape(column.shape_for(0)))
    if raw:
        values = column.cell.kind.convert(given, column.stored_dtype)
    else:
        values = column.kind.convert(given, column.dtype)
    return _pad_text(column, values) if column.kind == TEXT else values


def _pad_text(column: Column, texts: Array) -> Array:
    """Give texts the room of their column, unless it is delimited and that would waste memory."""
    if texts.dtype == ANY_LENGTH_TEXT:
        if column.field:
            return texts
        texts = np.array(texts.tolist(), str).reshape(texts.shape)
    padded = np.promote_types(texts.dtype, column.dtype)
    if column.field and padded != texts.dtype:
        text_bytes = int(np.strings.str_len(texts).sum()) + texts.size  # with their delimiters
        if padded.itemsize * texts.size > limits.padded_text_bytes(text_bytes):
            return texts.astype(ANY_LENGTH_TEXT)
    return texts.astype(padded, copy=False)
