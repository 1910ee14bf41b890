"""A table's values as arrays, and how a user's values get their column's type."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np

from ..base import (
    ANY_LENGTH_TEXT,
    NO_TIME,
    Array,
    Mask,
    is_missing,
    limits,
    masked,
    missing_value,
    times,
    unmasked,
)
from .tables import Column


class Origin(NamedTuple):
    """Which stored rows a table holds, so that each keeps what its values do not show."""

    key: bytes
    """Tells one read from any other."""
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
        arrays = {n: unmasked(as_array(c, given[n], raw)) for n, c in columns.items() if n in given}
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
    kind = column.cell.kind if raw else column.kind
    is_ready = type(given) is np.ndarray and given.dtype == column.dtype and kind == column.kind
    if is_ready and given.ndim and given.shape[1:] == ((column.items,) if column.items else ()):
        return masked(given) if needs_mask(column, given, raw) else given
    try:
        values, absent = _split_missing(given)
        if values.ndim != (2 if column.items else 1) or values.shape[1:] not in (
            (),
            (column.items,),
        ):
            wanted = f"(rows, {column.items})" if column.items else "(rows,)"
            if values.size:
                raise ValueError(f"the array has shape {values.shape}, expected {wanted}")
            values, absent = values.reshape((0, column.items) if column.items else 0), None
        convert = {"real": _reals, "integer": _integers, "time": _times, "text": _text}[kind]
        values = convert(column, values, absent)
    except ValueError as error:
        raise ValueError(f"{column.name}: {error}") from None
    return masked(values) if needs_mask(column, values, raw) else values


def _split_missing(given: Any) -> tuple[Array, Mask | None]:
    if type(given) is np.ndarray and given.dtype != object:
        return given, None
    if isinstance(given, np.ma.MaskedArray):
        return np.asarray(given.data), np.ma.getmaskarray(given)
    if hasattr(given, "isna") and not isinstance(getattr(given, "dtype", None), np.dtype):
        given = given.to_numpy(object, na_value=None)  # pandas would give floats for integers
    values = np.asarray(given)
    if values.dtype.kind == "f" and isinstance(given, list | tuple):
        values = np.array(given, object)  # a NaN among integers would make floats of them
    elif values.dtype.kind == "M" and isinstance(given, list | tuple):
        return np.array(given, object), None  # NumPy would give all the finest unit, unchecked
    if values.dtype != object:
        return values, None
    absent = np.array([_is_nothing(value) for value in values.flat], bool).reshape(values.shape)
    members = values[~absent].tolist()
    if any(isinstance(each, np.datetime64) for each in members):
        return values, absent
    present = np.array(members)
    if present.dtype.kind == "f" and any(_is_rounded_by_a_float(each) for each in members):
        present = np.array(members, object)
    # NumPy would make a number of True, and text of a number.
    stranger = (
        bool if present.dtype.kind in "fiu" else (int, float) if present.dtype.kind == "U" else ()
    )
    if any(issubclass(kind, stranger) for kind in set(map(type, members))):
        wrong = np.array([isinstance(each, stranger) for each in values.flat]).reshape(values.shape)
        _refuse(values, wrong, "a value of the same type as the others")
    filled = np.zeros(values.shape, present.dtype)
    filled[~absent] = present
    return filled, absent


def _is_nothing(value: Any) -> bool:
    is_nan = isinstance(value, float) and math.isnan(value)
    return value is None or is_nan or type(value).__name__ in ("NAType", "NaTType")


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float | np.integer | np.floating) and type(value) is not bool


def _is_rounded_by_a_float(value: Any) -> bool:
    return isinstance(value, int | np.integer) and abs(int(value)) > 2**53


def _marked(values: Array, absent: Mask | None) -> Array:
    if absent is None or not absent.any():
        return values
    return np.where(absent, missing_value(values), values)


def _refuse(values: Array, wrong: Mask, expected: str) -> None:
    if wrong.any():
        row = np.argwhere(wrong)[0][0] + 1
        raise ValueError(f"row {row} holds {values[wrong][:1].tolist()[0]!r}, expected {expected}")


def _present(values: Array, absent: Mask | None) -> Mask:
    return np.ones(values.shape, bool) if absent is None else ~absent


def _reals(column: Column, values: Array, absent: Mask | None) -> Array:
    if values.dtype == object:  # such as integers past 64 bits
        is_number = [_is_number(each) and abs(each) < 1e308 for each in values.flat]
        _refuse(values, ~np.array(is_number, bool).reshape(values.shape), "a number")
    elif values.dtype.kind not in "fiu":
        _refuse(values, _present(values, absent), "a number")
    return _marked(values.astype(np.float64, copy=False), absent)


def _integers(column: Column, values: Array, absent: Mask | None) -> Array:
    dtype = column.cell.dtype if column.cell.kind == "integer" else np.dtype(np.int64)
    low, high = int(np.iinfo(dtype).min), int(np.iinfo(dtype).max)
    expected = "an integer of 64 bits" if low else "an unsigned integer of 64 bits"
    if values.dtype == object:
        is_whole = [_is_number(v) and low <= v <= high and v % 1 == 0 for v in values.flat]
        _refuse(values, ~np.array(is_whole, bool).reshape(values.shape), expected)
    elif values.dtype.kind not in "fiu":
        _refuse(values, _present(values, absent), expected)
    elif values.dtype.kind != dtype.kind:
        present = _present(values, absent) & ~np.isnan(values)
        wrong = (values < low) | (values >= high + 1)
        if values.dtype.kind == "f":
            wrong |= values != np.floor(values)
        _refuse(values, present & wrong, expected)
        values, absent = np.where(present, values, 0), ~present
    return _marked(values.astype(dtype, copy=False), absent)


def _times(column: Column, values: Array, absent: Mask | None) -> Array:
    if values.dtype.kind != "M":
        parsed = []
        for index, (value, present) in enumerate(
            zip(values.ravel().tolist(), _present(values, absent).flat, strict=True)
        ):
            try:
                parsed.append(times.coerce(value) if present else NO_TIME)
            except ValueError as error:
                row = index // (column.items or 1) + 1
                raise ValueError(f"row {row} holds {value!r}: {error}") from None
        values = _in_one_unit(column, parsed, values)
    # A finer unit is kept: a catalog may hold more digits of the first and last time than a row.
    if values.dtype != column.cell.dtype and np.can_cast(values.dtype, column.cell.dtype, "safe"):
        finer = values.astype(column.cell.dtype)
        if np.datetime_data(values.dtype)[0] != "generic":
            wrapped = (finer.astype(values.dtype) != values) & ~np.isnat(values)
            _refuse(values, wrapped, "a time that the column's unit can hold")
        values = finer
    return _marked(values, absent)


def _in_one_unit(column: Column, parsed: list[np.datetime64], given: Array) -> Array:
    """The finest unit among the times, or the column's own if some would wrap round in that."""
    seconds = np.array([each.astype("M8[s]") for each in parsed], "M8[s]")
    for unit in ("M8", column.cell.dtype):
        values = np.array(parsed, unit)
        wrapped = (values.astype("M8[D]") != seconds.astype("M8[D]")) & ~np.isnat(seconds)
        if not wrapped.any():
            break
    _refuse(given, wrapped.reshape(given.shape), "a time that the column's unit can hold")
    return values.reshape(given.shape)


def _text(column: Column, values: Array, absent: Mask | None) -> Array:
    if absent is not None:
        _refuse(np.full(values.shape, None), absent, "text")
    if values.dtype.kind not in "UT":
        _refuse(values, _present(values, None), "text")
    if column.field and values.dtype == ANY_LENGTH_TEXT:
        return values
    if values.dtype.kind != "U":
        values = np.array(values.tolist(), str).reshape(values.shape)
    padded = np.promote_types(values.dtype, column.dtype)
    if column.field and padded != values.dtype:
        text_bytes = int(np.strings.str_len(values).sum()) + values.size  # with their delimiters
        if padded.itemsize * values.size > limits.padded_text_bytes(text_bytes):
            return values.astype(ANY_LENGTH_TEXT)
    return values.astype(padded, copy=False)
