"""The files under a folder that may each stand for a product, judged by their names alone."""

import os
from collections import deque
from collections.abc import Iterator
from pathlib import Path

from ..layout import Layouts, find_stem, remove_suffix
from .folder import remove_added_suffixes
from .replacing import WORKSPACE_SUFFIX


def list_candidates(layouts: Layouts, folder: Path) -> list[Path]:
    """A path for each label, data set, or table that has lost its label, and each unread folder."""
    found: list[Path] = []
    waiting, seen = deque([folder]), set()
    while waiting:
        parent = waiting.popleft()
        try:
            status = parent.stat()
            if (identity := (status.st_dev, status.st_ino or parent.resolve())) in seen:
                continue
            seen.add(identity)
            entries = sorted(os.scandir(parent), key=lambda entry: entry.name)
        except OSError:
            found.append(parent)  # opening it will say why
            continue
        files = []
        for entry in (each for each in entries if not each.name.startswith((".", "__MACOSX"))):
            path = parent / entry.name
            if entry.is_symlink() and (
                os.path.isdir(path) or not (path.suffix or os.path.exists(path))
            ):
                waiting.append(path)  # last, so that a folder goes by its own name where it can
            elif not entry.is_dir(follow_symlinks=False):
                files.append(entry.name)
            elif not entry.name.endswith(WORKSPACE_SUFFIX):
                waiting.appendleft(path)
        found += (parent / name for name in _products_among(layouts, files))
    return sorted(found)


def _products_among(layouts: Layouts, files: list[str]) -> Iterator[str]:
    namings = [layout.naming for layout in layouts.values()]
    tables = {table.file_suffix for layout in layouts.values() for table in layout.tables}
    detached = {each.label for each in namings} - tables
    whole = detached | {each.data_set for each in namings}
    attached = {each.label for each in namings} & tables
    others = tables if any(each.has_rule for each in namings) else attached
    # A file that was renamed or packed counts as the file itself, unless that is there too.
    actual = {remove_added_suffixes(name): name for name in files} | {name: name for name in files}
    labelled = {stem.upper() for name in actual if (stem := find_stem(name, detached))}
    yield from {actual[name] for name in actual if find_stem(name, whole)}
    # Of the table files of one product, the one with the shortest name stands for all.
    for name in sorted(actual, key=len):
        stems = {stem.upper() for suffix in tables if (stem := remove_suffix(name, suffix))}
        if find_stem(name, others) and not stems & labelled and not find_stem(name, whole):
            labelled.add(str(find_stem(name, others)).upper())
            yield actual[name]
