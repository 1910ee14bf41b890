"""Lists the files under a folder that may each stand for a product, by their names alone."""

import os
from collections import deque
from pathlib import Path

from ..base import frozen
from ..layout import Layouts, find_stem, remove_suffix
from .downloads import remove_added_suffixes
from .workspace import WORKSPACE_SUFFIX

_HIDDEN_PREFIXES = (".", "__MACOSX")


@frozen
class _Suffixes:
    """The suffixes of a product's files, in all revisions."""

    tables: set[str]
    detached_labels: set[str]
    whole_products: set[str | None]
    """A file with one of these always stands for a product: a detached label or a data set."""
    lone_tables: set[str]
    """A table file with one of these stands for a product, if no detached label does."""


def list_candidates(layouts: Layouts, folder: Path) -> list[Path]:
    """List each label, data set, table that has lost its label, and folder that cannot be read."""
    suffixes = _collect_suffixes(layouts)
    candidates: list[Path] = []
    waiting = deque([folder])
    visited = set()
    while waiting:
        parent = waiting.popleft()
        try:
            identity = _identify_folder(parent)
            if identity in visited:
                continue
            visited.add(identity)
            entries = _list_visible_entries(parent)
        except OSError:
            candidates.append(parent)  # opening it will say why
            continue

        file_names = []
        for entry in entries:
            path = parent / entry.name
            if entry.is_symlink() and _may_lead_to_folder(path):
                waiting.append(path)  # last, so that a folder goes by its own name where it can
            elif not entry.is_dir(follow_symlinks=False):
                file_names.append(entry.name)
            elif not entry.name.endswith(WORKSPACE_SUFFIX):
                waiting.appendleft(path)
        candidates.extend(parent / name for name in _pick_products(file_names, suffixes))
    return sorted(candidates)


def _collect_suffixes(layouts: Layouts) -> _Suffixes:
    namings = [layout.naming for layout in layouts.values()]
    labels = {naming.label for naming in namings}
    data_sets = {naming.data_set for naming in namings}
    tables: set[str] = set()
    for layout in layouts.values():
        tables.update(table.file_suffix for table in layout.tables)

    detached_labels = labels - tables
    attached_labels = labels & tables
    # Without a rule for names, nothing shows that a table with no label is of this format.
    has_name_rule = any(naming.has_rule for naming in namings)
    return _Suffixes(
        tables=tables,
        detached_labels=detached_labels,
        whole_products=detached_labels | data_sets,
        lone_tables=tables if has_name_rule else attached_labels,
    )


def _identify_folder(folder: Path) -> tuple[int, int | Path]:
    """Return a value that is the same for a folder, whichever link leads to it."""
    status = folder.stat()
    if status.st_ino:
        return status.st_dev, status.st_ino
    return status.st_dev, folder.resolve()  # some file systems do not number their files


def _list_visible_entries(folder: Path) -> list[os.DirEntry[str]]:
    entries = sorted(os.scandir(folder), key=lambda entry: entry.name)
    return [entry for entry in entries if not entry.name.startswith(_HIDDEN_PREFIXES)]


def _may_lead_to_folder(link: Path) -> bool:
    """Say whether a link leads to a folder, or is broken and named like one."""
    if os.path.isdir(link):
        return True
    return not link.suffix and not os.path.exists(link)


def _pick_products(file_names: list[str], suffixes: _Suffixes) -> list[str]:
    """Pick a file to stand for each product, among the files of one folder."""
    # A file that was renamed or packed counts as the file itself, unless that is there too.
    # So A.LBL.txt alone gives {"A.LBL": "A.LBL.txt", "A.LBL.txt": "A.LBL.txt"}.
    name_on_disk = {remove_added_suffixes(name): name for name in file_names}
    name_on_disk.update({name: name for name in file_names})

    names = list(name_on_disk)
    whole_products = {
        name_on_disk[name] for name in names if find_stem(name, suffixes.whole_products)
    }
    lone_tables = [name_on_disk[name] for name in _pick_lone_tables(names, suffixes)]
    return [*whole_products, *lone_tables]


def _pick_lone_tables(names: list[str], suffixes: _Suffixes) -> list[str]:
    """Pick a table file for each product that has no detached label.

    Of the table files of one product, the one with the shortest name stands for all. So A.TAB is
    picked, and then A_HK.TAB is not.
    """
    taken_stems = set()
    for name in names:
        if stem := find_stem(name, suffixes.detached_labels):
            taken_stems.add(stem.upper())

    picked = []
    for name in sorted(names, key=len):
        stem = find_stem(name, suffixes.lone_tables)
        if not stem or find_stem(name, suffixes.whole_products):
            continue
        if taken_stems.isdisjoint(_list_possible_stems(name, suffixes.tables)):
            taken_stems.add(stem.upper())
            picked.append(name)
    return picked


def _list_possible_stems(name: str, suffixes: set[str]) -> list[str]:
    stems = [remove_suffix(name, suffix) for suffix in suffixes]
    return [stem.upper() for stem in stems if stem]
