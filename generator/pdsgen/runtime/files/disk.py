"""Small operations on files and folders, for those that write."""

import errno
import os
import shutil
import sys
from contextlib import suppress
from pathlib import Path


def make_random_name() -> str:
    """Make a name that no other file has."""
    return os.urandom(8).hex()


def has_content(path: Path, content: bytes | memoryview) -> bool:
    return path.is_file() and path.read_bytes() == content


def duplicate(path: Path, copy: Path) -> None:
    """Give a file a second name, or copy it where the file system has no hard links."""
    try:
        os.link(path, copy)
    except OSError:
        shutil.copy2(path, copy)


def sync(path: Path) -> None:
    """Wait until a file, or a folder's list of names, is on the disk."""
    if path.is_dir():
        with suppress(OSError):  # Windows and some network file systems cannot sync a folder
            _open_and_sync(path, os.O_RDONLY)
    else:
        _open_and_sync(path, os.O_RDWR)


def _open_and_sync(path: Path, flags: int) -> None:
    descriptor = os.open(path, flags)
    try:
        os.fsync(descriptor)
        _flush_drive(descriptor)
    finally:
        os.close(descriptor)


def _flush_drive(descriptor: int) -> None:
    """Empty the drive's own cache on macOS, where `fsync` leaves the data in it."""
    if sys.platform == "darwin":
        import fcntl  # Windows has no such module

        try:
            fcntl.fcntl(descriptor, fcntl.F_FULLFSYNC)
        except OSError as error:
            # Some file systems, such as network shares, offer nothing more than `fsync`.
            if error.errno not in (errno.ENOTSUP, errno.EOPNOTSUPP, errno.ENOTTY, errno.EINVAL):
                raise


def make_folders(innermost: Path) -> list[Path]:
    """Make a folder and those around it. Return the ones that were made, outermost first."""
    absent = [folder for folder in (innermost, *innermost.parents) if not folder.exists()]
    made = []
    for folder in reversed(absent):
        with suppress(FileExistsError):  # another process may make it first
            folder.mkdir()
            made.append(folder)
    return made


def remove_empty_folders(outermost_first: list[Path]) -> None:
    for folder in reversed(outermost_first):
        with suppress(OSError):  # another process may have put something in it
            folder.rmdir()
