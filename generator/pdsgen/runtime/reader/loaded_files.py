"""Loading a data file, which `pdsgen.read` does only once for the importer and the reader."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from ..files import File

_Version = tuple[str | int, ...]
"""Tells a file from any other, and from itself after a change."""

_kept_files: ContextVar[dict[_Version, bytes] | None] = ContextVar("kept_files", default=None)


@contextmanager
def keep_loaded_files() -> Iterator[None]:
    """Within this block and thread, a file that has not changed is loaded only once."""
    token = _kept_files.set({})
    try:
        yield
    finally:
        _kept_files.reset(token)


def load_file(file: File) -> bytes:
    kept = _kept_files.get()
    if kept is None:
        return file.read()
    try:
        status = os.stat(file.location)
    except OSError:
        return file.read()  # which says what is wrong
    version = (file.location, status.st_ino, file.size, status.st_mtime_ns, status.st_ctime_ns)
    if version not in kept:
        kept[version] = file.read()
    return kept[version]
