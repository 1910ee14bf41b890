"""The products under a folder, apart from those that are plainly of another kind."""

import re
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

from ..base import FormatError
from ..files import find_file, list_candidates, remove_added_suffixes
from ..label import normalize_name
from ..layout import Layout, Layouts, find_stem, names
from .source import find_files, parse_label

_NAMED = re.compile(rb'(?:NAME|OBJECT) *= *"?([^"\r\n]+)')


@dataclass(frozen=True)
class Found:
    products: list[Path]
    """Damaged ones too, and the folders that could not be listed."""
    foreign: list[Path]


def find_products(layouts: Layouts, folder: Path) -> Found:
    found, revisions = Found([], []), [*layouts.values()][::-1]
    for path in list_candidates(layouts, folder):
        (found.foreign if _is_foreign(path, revisions) else found.products).append(path)
    return found


def _is_foreign(path: Path, layouts: Sequence[Layout]) -> bool:
    """In doubt, a file is ours: a read of it then says what is wrong."""
    if any(names.has_stem_within(each.naming, path.name) for each in layouts):
        return False
    try:
        if _names_our_columns(path, layouts):
            return False
        with ExitStack() as stack:
            label = parse_label(find_files(path, layouts, stack), layouts)
    except FormatError as error:
        return error.findings[0].code == "file-missing" and _is_foreign_table(path, layouts)
    tables = [table for layout in layouts for table in layout.tables]
    for name, described in label.tables.items():
        ours = {
            normalize_name(c.name) for table in tables if table.name == name for c in table.columns
        }
        shared = ours & {normalize_name(column.name) for column in described.columns}
        if 2 * len(shared) >= len(described.columns):
            return False
    return label.document.has_end


def _names_our_columns(path: Path, layouts: Sequence[Layout]) -> bool:
    """A quick look, which saves parsing every label of an archive twice."""
    head = file.window(0, 65536) if (file := find_file(path)) else b""
    table, named = layouts[0].tables[0], {each.strip() for each in _NAMED.findall(head)}
    return all(name.encode() in named for name in (table.name, *list(table.by_name)[:20]))


def _is_foreign_table(path: Path, layouts: Sequence[Layout]) -> bool:
    """Whether a table without a label has rows of another length than any of ours."""
    tables = [table for layout in layouts for table in layout.tables]
    if not find_stem(remove_added_suffixes(path.name), {table.file_suffix for table in tables}):
        return False
    try:
        head = file.window(0, 65536) if (file := find_file(path)) else b""
    except FormatError:
        return False
    lengths = {len(line) for line in re.split(rb"\r*\n", head)[:-1]}
    is_ruled = all(each.naming.has_rule for each in layouts)
    return is_ruled and bool(head) and not lengths & {table.row_width for table in tables}
