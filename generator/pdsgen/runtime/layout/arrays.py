"""Makes a column's array, from its stored values or from those that a user gives."""

from typing import Any

import numpy as np

from ..base import ANY_LENGTH_TEXT, Array, Mask, is_missing, limits, mask_missing, missing_value
from .columns import Column
from .given import GivenValues, gather_values
from .kinds import INTEGER, TEXT
from .long_integers import LONG_INTEGER, flag_long, scale_long_integers

_UNSIGNED_OFFSET = 2**63  # which makes an unsigned count of a signed integer of 64 bits
_SHORTEST_LONG_CELL = 7  # bytes; fewer cannot hold a long integer, even in binary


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
    if column.is_scaled:
        return _scale(column, stored, _flag_missing(column, stored))
    for fill in column.fills:
        np.copyto(stored, missing_value(stored), where=stored == fill)
    return stored


def is_offset_count(column: Column) -> bool:
    """Say whether it stores an unsigned count as a signed one, whose lowest integer is 0.

    In any other column, the lowest integer of 64 bits stands for a missing value.
    """
    return column.is_binary and column.offset == _UNSIGNED_OFFSET * column.scale


def may_scale_long_integers(column: Column) -> bool:
    """Say whether a column scales integers that may be long, before or after its offset."""
    if not column.is_scaled or column.cell.kind != INTEGER:
        return False
    has_long_offset = abs(column.offset) >= abs(column.scale) * LONG_INTEGER / 2
    return column.cell.width >= _SHORTEST_LONG_CELL or has_long_offset


def _flag_missing(column: Column, stored: Array) -> Mask:
    missing = np.zeros(stored.shape, bool) if is_offset_count(column) else is_missing(stored)
    for fill in column.fills:
        missing |= stored == fill
    return missing


def _scale(column: Column, stored: Array, missing: Mask) -> Array:
    reals: Array = np.where(missing, np.nan, stored) * column.scale + column.offset
    if may_scale_long_integers(column):
        is_long = flag_long(stored) & ~missing
        if is_long.any():
            reals[is_long] = scale_long_integers(stored[is_long], column.scale, column.offset)
    return reals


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
    if given.values.dtype == bool and _is_flag(column):
        given = GivenValues(given.values.astype(np.int64), given.absent)
    if raw:
        values = column.cell.kind.convert(given, column.stored_dtype)
    else:
        values = column.kind.convert(given, column.dtype)
    return _pad_text(column, values) if column.kind == TEXT else values


def _is_flag(column: Column) -> bool:
    """Say whether False and True can stand for 0 and 1. In a measurement they are a mistake."""
    if column.kind != INTEGER:
        return False
    if column.codes:
        codes = {code for code, _ in column.codes}
        return codes <= {0, 1} or codes >= {0, 1}
    if column.bits:
        first_bit, last_bit = column.bits
        return first_bit == last_bit
    return column.cell.width == 1 or column.range == (0, 1)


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
