"""Where two revisions give the same bytes other meanings, and values from one to the other."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from ..base import Array, is_missing
from .arrays import TableData
from .model import Keyword, Layout, Layouts, Values
from .tables import Column, TableLayout, merge_columns
from .units import NO_CHANGE, find_conversion, rescaled


def pair_columns(old: Layout, new: Layout) -> Iterator[tuple[Column, Column]]:
    tables = {table.name: table for table in old.tables}
    for table in new.tables:
        if (former := tables.get(table.name)) and former.columns is not table.columns:
            for column in table.columns:
                if column.attribute in former.by_attribute:
                    yield former.by_attribute[column.attribute], column


def pair_changed_keywords(old: Layout, new: Layout) -> Iterator[tuple[str, Keyword, Keyword]]:
    """The section, and the two forms, of each keyword, field or name part that has changed."""
    for section, members in new.sections.items():
        former = {keyword.attribute: keyword for keyword in old.sections[section]}
        for keyword in members:
            before = former.get(keyword.attribute, keyword)
            if before is not keyword and before != keyword:
                yield section, before, keyword


def differs_in_meaning(old: Column | Keyword, new: Column | Keyword) -> bool:
    """Whether one value stands for two things, through its unit or its code."""
    names: dict[Any, str] = dict(old.codes)
    is_recoded = any(names.get(code, name) != name for code, name in new.codes)
    return is_recoded or find_conversion(old, new) != NO_CHANGE


def varies_in_meaning(forms: Collection[TableLayout]) -> bool:
    """Whether any column of a table has other units or codes in some of these forms."""
    known = {column.attribute: column for column in merge_columns(forms).values()}
    return any(differs_in_meaning(known[c.attribute], c) for table in forms for c in table.columns)


def _decoding(column: Column) -> tuple[object, ...]:
    place = (column.field, column.items) if column.field else (column.spans, column.quoted)
    binary = column.is_binary and (column.cell, column.bit_offset)
    return place, binary, set(column.fills), column.scale, column.offset, column.impossible_times


def list_differently_read(old: Layout, new: Layout) -> list[str]:
    """The columns and keywords to which two revisions can give other values from the same files."""
    columns = [
        now.name
        for was, now in pair_columns(old, new)
        if _decoding(was) != _decoding(now) or differs_in_meaning(was, now)
    ]
    return columns + [
        now.name
        for section, was, now in pair_changed_keywords(old, new)
        if differs_in_meaning(was, now) or (section == "name" and was.format != now.format)
    ]


def required_factor(old: Column | Keyword, new: Column | Keyword) -> tuple[Fraction, Fraction]:
    if (found := find_conversion(old, new)) is None:
        raise ValueError(
            f"{old.name} cannot be converted from {old.unit} to {new.unit}, as no factor is known; "
            'state one in the spec, as "unit_factor"'
        )
    return found


def convert_number(old: Keyword | Column, new: Keyword | Column, value: Any) -> Any:
    """One value in another revision's unit."""
    if value is None or (found := required_factor(old, new)) == NO_CHANGE:
        return value
    try:
        return float(Fraction(str(value)) * found[0] + found[1])
    except ValueError:
        raise ValueError(f"{old.name} is not a number, so its unit cannot be converted") from None


def convert_array(old: Column, new: Column, values: Array) -> Array:
    """A column's values in the unit, codes and type of another revision, as a new array."""
    if old.items != new.items:
        raise ValueError(f"{old.name} goes from {old.items} items in a row to {new.items}")
    if old.codes and new.codes and old.codes != new.codes:
        return _recoded(old, new, values)
    factor, offset = required_factor(old, new)
    changes_sign = old.kind == "integer" and old.cell.dtype != new.cell.dtype
    if (factor, offset) == NO_CHANGE and old.kind == new.kind and not changes_sign:
        return values.copy()
    if old.kind in ("text", "time"):
        raise ValueError(f"{old.name} is not a number, so its unit cannot be converted")
    absent = is_missing(values)
    if old.kind == new.kind == "integer":  # a float would lose the digits of a large one
        exact = [
            round(each * factor + offset) for each in np.where(absent, 0, values).ravel().tolist()
        ]
        result: Array = np.array(exact, object).reshape(values.shape)
        result[absent] = None
        return result
    result = rescaled(np.where(absent, np.nan, values), factor, offset)
    return np.asarray(np.rint(result) if new.kind == "integer" else result)


def _recoded(old: Column, new: Column, values: Array) -> Array:
    names, codes = dict(old.codes), {name: code for code, name in new.codes}
    taken, result = dict(new.codes), values.astype(object)
    for code in np.unique(values[~is_missing(values)]).tolist():
        # A code without a name is carried as it is, unless it would gain one.
        if names.get(code) not in codes and (code in names or code in taken):
            meaning = f" ({names[code]})" if code in names else ""
            raise ValueError(
                f"{old.name} holds {code!r}{meaning}, which has no code in the other revision"
            )
        result[values == code] = codes[names[code]] if code in names else code
    result[is_missing(values)] = None
    return result


def convert_table_data(data: TableData, columns: Mapping[str, Column]) -> TableData:
    """A table's values as other columns mean them. It keeps only the columns that are in both."""
    targets = {column.attribute: column for column in columns.values()}
    pairs = [(old, targets[old.attribute]) for old, _ in data.items() if old.attribute in targets]
    raw = data.raw and all(a.reads_like(b) and not differs_in_meaning(a, b) for a, b in pairs)
    source = data.arrays if raw else data.interpreted()
    arrays = {new.name: convert_array(old, new, source[old.name]) for old, new in pairs}
    return TableData.of(columns, arrays, raw, data.origin)


def find_common_columns(forms: Sequence[TableLayout]) -> dict[str, Column]:
    """Columns that hold the rows of all these forms of a table, in the first form's units."""
    common = {}
    for name, column in merge_columns(forms).items():
        versions = [
            t.by_attribute[column.attribute] for t in forms if column.attribute in t.by_attribute
        ]
        if column.kind in ("time", "text"):
            widest = max(
                (each.cell for each in versions), key=lambda cell: (cell.decimals, cell.room)
            )
            column = replace(column, format=widest.format, width=widest.width, quoted=widest.quoted)
        elif any(
            each.kind == "real" or find_conversion(each, column) != NO_CHANGE for each in versions
        ):
            column = replace(
                column, format="E24.16", width=None, scale=1, offset=0, bits=None, mask=None
            )
        common[name] = column
    return common


def convert_label(old: Layout, new: Layout, values: Values) -> Values:
    """A label's values in another revision's units, to stand beside that revision's."""
    pairs = (pair for section, *pair in pair_changed_keywords(old, new) if section == "label")
    return values | {
        a.attribute: convert_number(a, b, values[a.attribute])
        for a, b in pairs
        if a.attribute in values
    }


def sort_newest_first(layouts: Layouts, revisions: Collection[str]) -> list[Layout]:
    """These revisions, of which the newest sets the units where products stand together."""
    return [layout for layout in reversed([*layouts.values()]) if layout.revision in revisions]


def find_table_revisions(layouts: Sequence[Layout], table: str | None) -> list[TableLayout]:
    """A table, by default the main one, in each of the revisions that have it."""
    name = table or layouts[0].tables[0].name
    return [each for layout in layouts for each in layout.tables if each.name == name]
