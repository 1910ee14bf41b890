"""Finds where two revisions would give the same bytes other values, or other meanings."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from .code_conversion import changes_codes, list_codes_with_other_meaning
from .columns import Column
from .keywords import Keyword
from .model import Layout
from .tables import TableLayout
from .unit_conversion import NO_CHANGE, find_conversion


class KeywordChange(NamedTuple):
    """One keyword, or one part of the name, as two revisions have it."""

    section: str
    old: Keyword
    new: Keyword


def pair_columns(old: Layout, new: Layout) -> Iterator[tuple[Column, Column]]:
    """Yield each column that both revisions have, as the old and as the new one has it.

    A table is left out if the two share its very columns, as nothing in them can differ.
    """
    old_tables = {table.name: table for table in old.tables}
    for new_table in new.tables:
        old_table = old_tables.get(new_table.name)
        if old_table is None or old_table.columns is new_table.columns:
            continue
        for column in new_table.columns:
            if column.attribute in old_table.by_attribute:
                yield old_table.by_attribute[column.attribute], column


def pair_changed_keywords(old: Layout, new: Layout) -> Iterator[KeywordChange]:
    """Yield each keyword and part of the name that both revisions have, but not alike."""
    for section, new_keywords in new.sections.items():
        old_keywords = {keyword.attribute: keyword for keyword in old.sections[section]}
        for new_keyword in new_keywords:
            old_keyword = old_keywords.get(new_keyword.attribute)
            # Most keywords are the very same object in both, which is quick to see.
            if old_keyword is None or old_keyword is new_keyword:
                continue
            if old_keyword != new_keyword:
                yield KeywordChange(section, old_keyword, new_keyword)


def differs_in_meaning(old: Column | Keyword, new: Column | Keyword) -> bool:
    """Say whether one value stands for two things, through its unit or its code."""
    if isinstance(old, Column) and isinstance(new, Column):
        has_other_codes = bool(list_codes_with_other_meaning(old, new))
    else:
        old_meanings = dict(old.codes)
        has_other_codes = any(old_meanings.get(code, name) != name for code, name in new.codes)
    return has_other_codes or find_conversion(old, new) != NO_CHANGE


def varies_in_meaning(tables: Collection[TableLayout]) -> bool:
    """Say whether any column has other units or codes in some of these revisions of a table."""
    versions: dict[str, list[Column]] = {}
    for table in tables:
        for column in table.columns:
            others = versions.setdefault(column.attribute, [])
            if column in others:
                continue
            for other in others:
                if changes_codes(other, column) or differs_in_meaning(other, column):
                    return True
            others.append(column)
    return False


def list_differently_read(old: Layout, new: Layout) -> list[str]:
    """Name the columns and keywords to which two revisions can give other values from one file."""
    names = []
    for old_column, new_column in pair_columns(old, new):
        if not _decode_alike(old_column, new_column) or differs_in_meaning(old_column, new_column):
            names.append(new_column.name)
    for change in pair_changed_keywords(old, new):
        is_respelled_in_name = change.section == "name" and change.old.format != change.new.format
        if is_respelled_in_name or differs_in_meaning(change.old, change.new):
            names.append(change.new.name)
    return names


def _decode_alike(old: Column, new: Column) -> bool:
    """Say whether two columns get the same values from any row that both of them can read."""
    return (
        _have_same_place(old, new)
        and _read_bytes_alike(old, new)
        and set(old.fills) == set(new.fills)
        and (old.scale, old.offset) == (new.scale, new.offset)
        and old.impossible_times == new.impossible_times
    )


def _have_same_place(old: Column, new: Column) -> bool:
    if old.field or new.field:
        return old.field == new.field and old.items == new.items
    return old.spans == new.spans and old.quoted == new.quoted


def _read_bytes_alike(old: Column, new: Column) -> bool:
    if old.is_binary or new.is_binary:
        return old.cell == new.cell and old.bit_offset == new.bit_offset
    return True  # a value that is spelled out is the same whatever format reads it
