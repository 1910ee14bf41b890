"""One file to be read, and how one is found on disk by its exact path."""

import os
import stat
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from ..base import FormatError, frozen, make_refusal

Files = Mapping[str, bytes | memoryview]
"""The contents of some files, by file name."""

READ_AGAIN = "a write of this product interrupted the read; read it again"


@frozen
class File:
    """A file on disk or in a data set, of which nothing is read until it is asked for."""

    name: str
    location: str
    """How messages name the file."""
    size: int
    window: Callable[[int, int], bytes]
    """`window(offset, count)` reads so many bytes, or fewer if the file ends first."""

    def read(self, limit: int | None = None, kind: str = "") -> bytes:
        """Read the whole file, or refuse one beyond `limit`. The message calls it a `kind`."""
        if limit is not None and self.size > limit:
            detail = f"{self.size} bytes is more than the limit of {limit} for a {kind}"
            raise make_refusal("limit", self.location, detail)
        return self.window(0, self.size)


def find_file(location: Path | str) -> File | None:
    """Return the file at a path, or None if nothing is there. Anything but a file is refused."""
    path = str(location)
    try:
        status = os.stat(path)
    except (FileNotFoundError, NotADirectoryError, ValueError):
        return None
    except OSError as error:
        raise make_unreadable_refusal(path, error) from None

    if stat.S_ISREG(status.st_mode):
        window = partial(_read_window, path, status)
        return File(os.path.basename(path), path, status.st_size, window)
    if stat.S_ISDIR(status.st_mode):
        detail = _explain_folder(path)
    else:
        detail = "this is not a regular file; give one of a product's files"
    raise make_refusal("file-unreadable", path, detail)


def make_unreadable_refusal(location: str, error: OSError) -> FormatError:
    return make_refusal("file-unreadable", location, error.strerror or str(error))


def _explain_folder(path: str) -> str:
    """Say what is wrong with a folder that was given in place of a file."""
    try:
        os.scandir(path).close()
    except OSError as error:
        return f"this folder may not be read: {error.strerror}"
    return "this is a folder; give one of a product's files"


def _read_window(path: str, status_when_found: os.stat_result, offset: int, count: int) -> bytes:
    """Read part of a file, and refuse if another file has taken its name since it was found."""
    try:
        with open(path, "rb", buffering=0) as stream:
            if not os.path.samestat(status_when_found, os.fstat(stream.fileno())):
                raise make_refusal("write-interrupted", path, READ_AGAIN)
            stream.seek(offset)
            data: bytes = stream.read(count)

            # One call may give less than was asked for, as Linux does beyond 2 GB.
            expected_bytes = min(count, status_when_found.st_size - offset)
            while len(data) < expected_bytes:
                more = stream.read(count - len(data))
                if not more:
                    break
                data += more
            return data
    except OSError as error:
        raise make_unreadable_refusal(path, error) from None
