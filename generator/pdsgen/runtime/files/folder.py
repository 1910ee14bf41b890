"""Finding a product's loose files, in any letter case, and the products under a folder."""

import os
import stat
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ..base import FormatError, refusal
from ..layout import Layouts, stem_of, without_suffix


@dataclass(frozen=True)
class File:
    """A file on disk or in a data set, of which nothing is read until it is asked for."""

    name: str
    location: str
    """How messages name it."""
    size: int
    window: Callable[[int, int], bytes]

    def read(self, limit: int | None = None, kind: str = "") -> bytes:
        if limit is not None and self.size > limit:
            detail = f"{self.size} bytes is more than the limit of {limit} for a {kind}"
            raise refusal("limit", self.location, detail)
        return self.window(0, self.size)


def unreadable(location: str, error: OSError) -> FormatError:
    return refusal("file-unreadable", location, error.strerror or str(error))


def _read_at(path: str, offset: int, count: int) -> bytes:
    try:
        with open(path, "rb") as stream:
            stream.seek(offset)
            return stream.read(count)
    except OSError as error:
        raise unreadable(path, error) from None


def file_at(location: Path | str) -> File | None:
    path = str(location)
    try:
        status = os.stat(path)
    except (FileNotFoundError, NotADirectoryError, ValueError):
        return None
    except OSError as error:
        raise unreadable(path, error) from None
    if not stat.S_ISREG(status.st_mode):
        kind = "a folder" if stat.S_ISDIR(status.st_mode) else "not a regular file"
        raise refusal("file-unreadable", path, f"this is {kind}; give one of a product's files")
    return File(os.path.basename(path), path, status.st_size, partial(_read_at, path))


def names_like(folder: Path, name: str) -> list[str]:
    """The entries of a folder that have this name in some letter case."""
    try:
        return sorted(entry for entry in os.listdir(folder) if entry.upper() == name.upper())
    except OSError:
        return []


@dataclass(frozen=True)
class Folder:
    path: Path

    def locate(self, name: str) -> str:
        folder = str(self.path)
        return name if folder == "." else os.path.join(folder, name)

    def find(self, name: str, thorough: bool = True) -> File | None:
        """Listing a large folder is slow, so the likely spellings are tried first."""
        stem, suffix = os.path.splitext(name)
        if found := file_at(self.locate(name)):
            return found
        if not thorough:
            spellings = dict.fromkeys([stem + suffix.lower(), name.lower(), name.upper()])
            return next(filter(None, (file_at(self.locate(each)) for each in spellings)), None)
        names = names_like(self.path, name)
        if len(names) > 1:
            detail = f"it could be {' or '.join(names)}; remove all but one"
            raise refusal("file-ambiguous", self.locate(name), detail)
        return file_at(self.path / names[0]) if names else None

    def find_format_file(self, name: str) -> File | None:
        """Look beside the label, and then in the LABEL folder of the volume around it."""
        if found := self.find(name):
            return found
        here = Path(os.path.abspath(self.path))
        for parent in (here, *here.parents):
            for label in names_like(parent, "LABEL"):
                if found := Folder(parent / label).find(name):
                    return found
            if names_like(parent, "VOLDESC.CAT"):
                break
        return None


def find_products(layouts: Layouts, folder: Path) -> list[Path]:
    """A path for each product under a folder, and for each that has lost its label."""
    found: list[Path] = []

    def unlisted(error: OSError) -> None:
        found.append(Path(error.filename))  # opening it will say why

    for parent, folders, files in os.walk(folder, onerror=unlisted):
        folders[:] = [name for name in folders if not name.startswith((".", "__MACOSX"))]
        visible = sorted(name for name in files if not name.startswith("."))
        found += (Path(parent, name) for name in _products_among(layouts, visible))
    return sorted(found)


def _products_among(layouts: Layouts, files: list[str]) -> Iterator[str]:
    namings = [layout.naming for layout in layouts.values()]
    tables = {table.file_suffix for layout in layouts.values() for table in layout.tables}
    detached, packed = (
        {each.label for each in namings} - tables,
        {each.data_set for each in namings},
    )
    attached = {each.label for each in namings} & tables
    labelled = {stem.upper() for name in files if (stem := stem_of(name, detached))}
    others = tables if any(each.has_rule for each in namings) else attached
    for name in files:
        if stem_of(name, detached | packed):
            yield name
    # Of the table files of one product, the one with the shortest name stands for all.
    for name in sorted(files, key=len):
        stems = {stem.upper() for suffix in tables if (stem := without_suffix(name, suffix))}
        if stem_of(name, others) and not stems & labelled and not stem_of(name, detached | packed):
            labelled.add(str(stem_of(name, others)).upper())
            yield name
