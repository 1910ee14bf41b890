"""Makes a column's array, from its stored values or from those that a user gives."""

from typing import Any

import numpy as np

from ..base import ANY_LENGTH_TEXT, Array, is_missing, limits, mask_missing, missing_value
from .columns import Column
from .given import GivenValues, gather_values
from .kinds import TEXT


def needs_mask(column: Column, values: Array, raw: bool) -> bool:
    """Say whether users get these values as a masked array, as integers have no NaN."""
    holds_integers = values.dtype.kind in "iu"
    if not holds_integers:
        return False
    if column.can_be_missing and not raw:
        return True
    return bool(is_missing(values).any())


def interpret(column: Column, stored: Array) -> Array:
    """Apply fills and scaling to stored values, in place where the type allows."""
    for fill in column.fills:
        np.copyto(stored, missing_value(stored), where=stored == fill)
    if not column.is_scaled:
        return stored
    reals = np.where(is_missing(stored), np.nan, stored)
    return reals * column.scale + column.offset


def as_array(column: Column, given: Any, raw: bool) -> Array:
    """Give values their column's type. Raises ValueError rather than change one."""
    dtype = column.stored_dtype if raw else column.dtype
    if _has_type_and_shape(column, given, dtype):
        values: Array = given
    else:
        try:
            values = _convert_values(column, gather_values(given), raw)
        except ValueError as error:
            raise ValueError(f"{column.name}: {error}") from None
    return mask_missing(values) if needs_mask(column, values, raw) else values


def _has_type_and_shape(column: Column, given: Any, dtype: np.dtype[Any]) -> bool:
    if type(given) is not np.ndarray or given.ndim == 0:
        return False
    return bool(given.dtype == dtype and given.shape == column.shape_for(len(given)))


def _convert_values(column: Column, given: GivenValues, raw: bool) -> Array:
    given = _require_shape(column, given)
    if raw:
        values = column.cell.kind.convert(given, column.stored_dtype)
    else:
        values = column.kind.convert(given, column.dtype)
    return _pad_text(column, values) if column.kind == TEXT else values


def _require_shape(column: Column, given: GivenValues) -> GivenValues:
    """Refuse values of the wrong shape. An empty array of any shape is taken as no rows."""
    values = given.values
    if values.ndim > 0 and values.shape == column.shape_for(len(values)):
        return given
    if values.size == 0:
        return GivenValues(values.reshape(column.shape_for(rows=0)))
    expected = f"(rows, {column.items})" if column.items else "(rows,)"
    raise ValueError(f"the array has shape {values.shape}, expected {expected}")


def _pad_text(column: Column, texts: Array) -> Array:
    """Give texts an array type that is wide enough for any text that their column can hold.

    In a delimited column they keep their own lengths instead, where padding would waste memory.
    """
    is_delimited = bool(column.field)
    if texts.dtype == ANY_LENGTH_TEXT:
        if is_delimited:
            return texts
        texts = np.array(texts.tolist(), str).reshape(texts.shape)
    padded_dtype = np.promote_types(texts.dtype, column.dtype)
    if is_delimited and _would_waste_memory(texts, padded_dtype):
        return texts.astype(ANY_LENGTH_TEXT)
    return texts.astype(padded_dtype, copy=False)


def _would_waste_memory(texts: Array, padded_dtype: np.dtype[Any]) -> bool:
    if padded_dtype == texts.dtype:
        return False
    text_bytes = int(np.strings.str_len(texts).sum()) + texts.size  # with a delimiter for each
    return padded_dtype.itemsize * texts.size > limits.padded_text_bytes(text_bytes)
