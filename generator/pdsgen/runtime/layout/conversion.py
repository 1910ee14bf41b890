"""Takes values from the units, codes and types of one revision to those of another."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from ..base import Array, is_missing
from .code_conversion import changes_codes, convert_code
from .columns import Column
from .differences import differs_in_meaning
from .float_noise import estimate_column_noise
from .items import add_missing_items
from .keywords import Keyword, Values
from .kinds import INTEGER, REAL
from .long_integers import flag_long
from .model import Layout
from .table_data import TableData
from .unit_conversion import NO_CHANGE, UnitConversion, find_conversion, require_conversion


def convert_label(old: Layout, new: Layout, values: Values) -> Values:
    """Return a label's values in another revision's units, to stand beside that revision's."""
    if old is new:
        return dict(values)
    old_keywords = {keyword.attribute: keyword for keyword in old.label}
    converted = dict(values)
    for new_keyword in new.label:
        attribute = new_keyword.attribute
        if attribute not in old_keywords or attribute not in values:
            continue
        old_keyword = old_keywords[attribute]
        old_column = _find_copied_column(old, old_keyword)
        new_column = _find_copied_column(new, new_keyword)
        if old_column and new_column and _is_converted(old_column, new_column):
            converted[attribute] = convert_number(old_column, new_column, values[attribute])
        elif old_keyword is not new_keyword:
            converted[attribute] = convert_number(old_keyword, new_keyword, values[attribute])
    return converted


def _find_copied_column(layout: Layout, keyword: Keyword) -> Column | None:
    """Find the column whose first or last value a keyword repeats, in that column's unit."""
    relation = keyword.equals
    if relation is None or relation.table is None or relation.conversion:
        return None
    return layout.table(relation.table).by_name.get(relation.target)


def _is_converted(old: Column, new: Column) -> bool:
    """Say whether they are one column, whose values do not simply stay as they are."""
    return old.attribute == new.attribute and find_conversion(old, new) != NO_CHANGE


def convert_number(old: Keyword | Column, new: Keyword | Column, value: Any) -> Any:
    """Return one value in another revision's unit."""
    if value is None:
        return None
    conversion = require_conversion(old, new)
    if conversion == NO_CHANGE:
        return value
    try:
        exact_value = Fraction(str(value))
    except ValueError:
        raise _make_not_a_number_error(old) from None
    return float(conversion.apply_exactly(exact_value))


def convert_table_data(data: TableData, columns: Mapping[str, Column]) -> TableData:
    """Convert a table's values to another revision's columns. Any that it lacks are dropped."""
    new_by_attribute = {column.attribute: column for column in columns.values()}
    old_columns = [data.columns[name] for name in data.arrays]
    kept_columns = [column for column in old_columns if column.attribute in new_by_attribute]
    pairs = [(column, new_by_attribute[column.attribute]) for column in kept_columns]
    stays_raw = data.raw and all(_store_alike(old, new) for old, new in pairs)
    old_arrays = data.arrays if stays_raw else data.interpreted()
    new_arrays = {new.name: convert_array(old, new, old_arrays[old.name]) for old, new in pairs}
    return TableData.of(columns, new_arrays, stays_raw, data.origin)


def convert_for_joining(data: TableData, common_columns: Mapping[str, Column]) -> TableData:
    """Convert a table to the columns that it shares with other revisions' tables.

    Raises ValueError if long integers would be rounded, as another revision has reals there.
    """
    real_attributes = {
        column.attribute for column in common_columns.values() if column.kind == REAL
    }
    for name in data.arrays:
        column = data.columns[name]
        if column.kind == INTEGER and column.attribute in real_attributes:
            _refuse_long_integers(column, data.interpreted()[name])
    return convert_table_data(add_missing_items(data, common_columns), common_columns)


def _refuse_long_integers(column: Column, integers: Array) -> None:
    if (flag_long(integers) & ~is_missing(integers)).any():
        raise ValueError(
            f"{column.name} holds integers that would lose digits among the reals of another "
            "revision; take the products of one revision at a time"
        )


def _store_alike(old: Column, new: Column) -> bool:
    return old.reads_like(new) and not differs_in_meaning(old, new)


def convert_array(old: Column, new: Column, values: Array) -> Array:
    """Return a column's values in the unit, codes and type of another revision, as a new array.

    It may be an array of objects, with None for a missing value. `TableData.of` takes such arrays.
    """
    if old.items != new.items:
        raise ValueError(
            f"{old.name} goes from {old.items or 1} to {new.items or 1} values in a row; "
            f"give the new values as {new.attribute}"
        )
    if changes_codes(old, new):
        return _convert_codes(old, new, values)
    conversion = require_conversion(old, new)
    if conversion == NO_CHANGE and _have_same_type(old, new):
        return values.copy()
    if not old.kind.is_number:
        raise _make_not_a_number_error(old)
    if old.kind == INTEGER and new.kind == INTEGER:
        return _convert_integers(values, conversion)
    with np.errstate(over="ignore"):
        reals = conversion.apply_to_reals(np.where(is_missing(values), np.nan, values))
    if (np.isinf(reals) & np.isfinite(values)).any():
        raise ValueError(f"{old.name} has a value that is too large for a double in the new unit")
    if new.kind == INTEGER:
        return _round_to_integers(reals)
    if conversion != NO_CHANGE and (old.is_scaled or new.is_scaled):
        return _remove_noise(old, new, reals)
    return reals


def _remove_noise(old: Column, new: Column, reals: Array) -> Array:
    """Give a value that stands for a whole stored number just the bits that a read gives it.

    A count of 3, scaled by 0.1, reads as 0.30000000000000004, and may have been converted to 0.3.
    """
    with np.errstate(all="ignore"):
        whole_numbers = np.rint((reals - new.offset) / new.scale)
        as_read = whole_numbers * new.scale + new.offset
        is_noise = np.abs(as_read - reals) <= estimate_column_noise(old, new, reals)
    return np.where(is_noise, as_read, reals)


def _round_to_integers(reals: Array) -> Array:
    """Round reals. Long ones become Python's integers, as a table refuses them as floats."""
    rounded: Array = np.rint(reals)
    is_long = flag_long(rounded) & np.isfinite(rounded)
    if not is_long.any():
        return rounded
    objects = rounded.astype(object)
    objects[is_long] = [int(real) for real in rounded[is_long]]
    return objects


def _have_same_type(old: Column, new: Column) -> bool:
    if old.kind != new.kind:
        return False
    changes_signedness = old.kind == INTEGER and old.cell.dtype != new.cell.dtype
    return not changes_signedness


def _convert_integers(values: Array, conversion: UnitConversion) -> Array:
    """Convert integers one at a time, because a float would lose the digits of a large one."""
    missing = is_missing(values)
    integers = np.where(missing, 0, values).ravel().tolist()
    rounded = [round(conversion.apply_exactly(integer)) for integer in integers]
    converted: Array = np.array(rounded, object).reshape(values.shape)
    converted[missing] = None
    return converted


def _convert_codes(old: Column, new: Column, values: Array) -> Array:
    missing = is_missing(values)
    converted = values.astype(object)
    for code in np.unique(values[~missing]).tolist():
        converted[values == code] = convert_code(old, new, code)
    converted[missing] = None
    return converted


def _make_not_a_number_error(old: Keyword | Column) -> ValueError:
    return ValueError(f"{old.name} is not a number, so its unit cannot be converted")
