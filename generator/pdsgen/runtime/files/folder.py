"""Finding a product's loose files, in any letter case."""

import os
import re
import stat
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ..base import FormatError, make_refusal

READ_AGAIN = "a write of this product interrupted the read; read it again"
_ADDED_SUFFIXES = re.compile(r"(?i)(\.(txt|html?|gz|bz2|xz|z|zip|tar|part|crdownload|\d\d?))+$")
_COPY_NUMBER = re.compile(r" ?\(\d+\)(?=\.|$)")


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
            raise make_refusal("limit", self.location, detail)
        return self.window(0, self.size)


def unreadable(location: str, error: OSError) -> FormatError:
    return make_refusal("file-unreadable", location, error.strerror or str(error))


def _read_at(path: str, found: os.stat_result, offset: int, count: int) -> bytes:
    try:
        with open(path, "rb", buffering=0) as stream:
            if not os.path.samestat(found, os.fstat(stream.fileno())):
                raise make_refusal("write-interrupted", path, READ_AGAIN)
            stream.seek(offset)
            data: bytes = stream.read(count)
            # One call may give less than was asked for, as Linux does beyond 2 GB.
            while len(data) < min(count, found.st_size - offset) and (
                more := stream.read(count - len(data))
            ):
                data += more
            return data
    except OSError as error:
        raise unreadable(path, error) from None


def find_file(location: Path | str) -> File | None:
    path = str(location)
    try:
        status = os.stat(path)
    except (FileNotFoundError, NotADirectoryError, ValueError):
        return None
    except OSError as error:
        raise unreadable(path, error) from None
    if not stat.S_ISREG(status.st_mode):
        if stat.S_ISDIR(status.st_mode):
            try:
                os.scandir(path).close()
            except OSError as error:
                detail = f"this folder may not be read: {error.strerror}"
                raise make_refusal("file-unreadable", path, detail) from None
        kind = "a folder" if stat.S_ISDIR(status.st_mode) else "not a regular file"
        raise make_refusal(
            "file-unreadable", path, f"this is {kind}; give one of a product's files"
        )
    return File(os.path.basename(path), path, status.st_size, partial(_read_at, path, status))


def list_names_like(folder: Path, name: str) -> list[str]:
    """The entries of a folder that have this name in some letter case."""
    try:
        return sorted(entry for entry in os.listdir(folder) if entry.upper() == name.upper())
    except OSError:
        return []


def remove_added_suffixes(name: str) -> str:
    """A name without the suffixes that a browser or a mirror adds, as in A.LBL.txt or A.TAB.gz."""
    bare = _ADDED_SUFFIXES.sub("", name)
    return bare if "." in bare else name


@dataclass(frozen=True)
class Folder:
    path: Path

    def locate(self, name: str) -> str:
        folder = str(self.path)
        return name if folder == "." else os.path.join(folder, name)

    def find(self, name: str, thorough: bool = True) -> File | None:
        """Listing a large folder is slow, so the likely spellings are tried first."""
        if found := find_file(self.locate(name)):
            return found
        if not thorough:
            return self._find_in_usual_cases(name)
        names = list_names_like(self.path, name)
        if len(names) > 1:
            detail = f"it could be {' or '.join(names)}; remove all but one"
            raise make_refusal("file-ambiguous", self.locate(name), detail)
        return find_file(self.path / names[0]) if names else None

    def _find_in_usual_cases(self, name: str) -> File | None:
        """Try the other spellings that are common: A.tab, a.tab and A.TAB."""
        stem, suffix = os.path.splitext(name)
        for spelling in dict.fromkeys([stem + suffix.lower(), name.lower(), name.upper()]):
            if spelling != name and (found := find_file(self.locate(spelling))):
                return found
        return None

    def hint_for(self, name: str) -> str:
        """For a message on a missing file: what it seems to have been renamed to."""
        with suppress(OSError):
            for entry in sorted(os.listdir(self.path)):
                if remove_added_suffixes(_COPY_NUMBER.sub("", entry)).upper() == name.upper():
                    is_packed = entry.lower().endswith((".gz", ".bz2", ".xz", ".z", ".zip"))
                    return f"; if {entry} is that file, {'unpack' if is_packed else 'rename'} it"
        return ""

    def find_format_file(self, name: str) -> File | None:
        """Look beside the label, and then in the LABEL folder of the volume around it."""
        if found := self.find(name):
            return found
        here = Path(os.path.abspath(self.path))
        for parent in (here, *here.parents):
            for label in list_names_like(parent, "LABEL"):
                if found := Folder(parent / label).find(name):
                    return found
            if list_names_like(parent, "VOLDESC.CAT"):
                break
        return None
