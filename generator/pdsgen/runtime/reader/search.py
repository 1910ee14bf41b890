"""Finding the products under a folder, and setting aside those that are plainly not ours.

In doubt, a file is ours: a read of it then says what is wrong.
"""

import re
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

from ..base import FormatError, frozen
from ..files import find_file, list_candidates, remove_added_suffixes
from ..label import LabelTable, normalize_name
from ..layout import Layout, Layouts, TableLayout, find_stem, names
from .parsing import parse_label
from .source import find_source

_NAME_IN_LABEL = re.compile(rb'(?:NAME|OBJECT) *= *"?(?P<name>[^"\r\n]+)')
_LINE_END = re.compile(rb"\r*\n")

_HEAD_BYTES = 65536
"""A quick look at a file takes this much of it."""

_COLUMNS_TO_SEEK = 20
"""A quick look seeks only the first columns, as the rest may lie beyond the head of the label."""


@frozen
class SearchResult:
    products: list[Path]
    """It has damaged products too, and the folders that could not be listed."""
    foreign: list[Path]


def find_products(layouts: Layouts, folder: Path) -> SearchResult:
    newest_first = list(layouts.values())[::-1]
    products = []
    foreign = []
    for path in list_candidates(layouts, folder):
        if _is_foreign(path, newest_first):
            foreign.append(path)
        else:
            products.append(path)
    return SearchResult(products, foreign)


def _is_foreign(path: Path, layouts: Sequence[Layout]) -> bool:
    """Say whether a file is plainly of another product. `layouts` are newest first."""
    if any(names.has_stem_within(layout.naming, path.name) for layout in layouts):
        return False  # It is named as ours are.
    try:
        if _mentions_our_columns(path, main_table=layouts[0].tables[0]):
            return False
        with ExitStack() as stack:
            source = find_source(path, layouts, stack)
            label = parse_label(source, layouts)
    except FormatError as error:
        has_no_label = error.findings[0].code == "file-missing"
        return has_no_label and _is_foreign_table(path, layouts)

    for name, described in label.tables.items():
        if _is_mostly_ours(name, described, layouts):
            return False
    # A label that is cut short may have lost the part that describes our tables.
    return label.document.has_end


def _mentions_our_columns(path: Path, main_table: TableLayout) -> bool:
    """Say whether the head of a file names our table and its first columns.

    This is quicker than parsing, which the read of the label would then do a second time.
    """
    mentioned = {name.strip() for name in _NAME_IN_LABEL.findall(_read_head(path))}
    first_columns = list(main_table.by_name)[:_COLUMNS_TO_SEEK]
    return all(name.encode() in mentioned for name in (main_table.name, *first_columns))


def _is_mostly_ours(table_name: str, described: LabelTable, layouts: Sequence[Layout]) -> bool:
    """Say whether at least half of the columns that a label gives a table are in our table."""
    our_names = set()
    for table in _list_tables(layouts):
        if table.name == table_name:
            our_names |= {normalize_name(column.name) for column in table.columns}
    stated_names = {normalize_name(column.name) for column in described.columns}
    return len(our_names & stated_names) >= len(described.columns) / 2


def _is_foreign_table(path: Path, layouts: Sequence[Layout]) -> bool:
    """Say whether a table without a label has rows of another length than any of ours."""
    if not all(layout.naming.has_rule for layout in layouts):
        return False
    tables = _list_tables(layouts)
    table_suffixes = {table.file_suffix for table in tables}
    if not find_stem(remove_added_suffixes(path.name), table_suffixes):
        return False
    try:
        head = _read_head(path)
    except FormatError:
        return False
    if not head:
        return False
    *whole_lines, _cut_line = _LINE_END.split(head)
    our_widths = {table.row_width for table in tables}
    return not any(len(line) in our_widths for line in whole_lines)


def _list_tables(layouts: Sequence[Layout]) -> list[TableLayout]:
    tables: list[TableLayout] = []
    for layout in layouts:
        tables += layout.tables
    return tables


def _read_head(path: Path) -> bytes:
    file = find_file(path)
    return file.window(0, _HEAD_BYTES) if file else b""
