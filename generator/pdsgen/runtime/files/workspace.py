"""The folder beside a product in which one writer at a time works, `NAME.writing`.

It holds the lock file, the spare files of the write, and for a while the folder `before`.
"""

import errno
import os
import shutil
from contextlib import suppress
from pathlib import Path

from .disk import make_folders, remove_empty_folders
from .locks import release_and_remove_lock, wait_for_lock

WORKSPACE_SUFFIX = ".writing"
BACKUP_NAME = "before"
"""The name of the folder that holds the product as it was, while its files change."""
_LOCK_NAME = "lock"
_MOST_TRIES = 1000
"""Other writers can spoil a try at the lock, but what fails this often is a lasting fault."""


def locate_workspace(folder: Path | str, stem: str) -> str:
    """Give the path of a product's workspace. It is in upper case because a read ignores case."""
    return os.path.join(folder, f"{stem.upper()}{WORKSPACE_SUFFIX}")


class LockedWorkspace:
    """Makes and locks a product's workspace for a `with` block, and clears it away afterwards."""

    def __init__(self, folder: Path, stem: str) -> None:
        self._path = Path(locate_workspace(folder, stem))
        self._lock_path = self._path / _LOCK_NAME
        self._made_folders: list[Path] = []

    def __enter__(self) -> Path:
        try:
            self._lock_descriptor = self._lock()
        except OSError as error:
            remove_empty_folders(self._made_folders)
            raise OSError(error.errno, error.strerror, str(self._path.parent)) from None
        return self._path

    def __exit__(self, *exception: object) -> None:
        self._remove_leftovers()
        release_and_remove_lock(self._lock_descriptor, self._lock_path)
        remove_empty_folders([*self._made_folders, self._path])

    def _lock(self) -> int:
        for _ in range(_MOST_TRIES):
            descriptor = self._try_to_lock()
            if descriptor is not None:
                return descriptor
        raise OSError(errno.ENOLCK, f"the lock file in {self._path.name} keeps changing")

    def _try_to_lock(self) -> int | None:
        """Wait for the lock, and return the descriptor that holds it.

        Return None if the writer before us removed the lock file meanwhile. A lock on that file
        would keep nobody out, so we must begin again.
        """
        descriptor = self._open_lock_file()
        try:
            wait_for_lock(descriptor)
            with suppress(FileNotFoundError):
                if os.path.samestat(os.fstat(descriptor), os.stat(self._lock_path)):
                    return descriptor
        except BaseException:
            os.close(descriptor)
            raise
        os.close(descriptor)
        return None

    def _open_lock_file(self) -> int:
        """Open the lock file, and try again if another writer has just removed its folder.

        A drive that is not there, a broken link or too long a path gives the same error for ever.
        """
        if self._path.is_symlink():
            raise OSError(errno.EINVAL, f"{self._path.name} is a link; remove it")
        for _ in range(_MOST_TRIES):
            with suppress(FileNotFoundError):
                self._made_folders += make_folders(self._path)
                return os.open(self._lock_path, os.O_RDWR | os.O_CREAT, mode=0o666)
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT))

    def _remove_leftovers(self) -> None:
        """Remove all but the backup and the lock file, including what a killed writer left."""
        for path in self._path.iterdir():
            if path.is_dir() and path.name != BACKUP_NAME:
                shutil.rmtree(path, ignore_errors=True)
            elif path.name not in (BACKUP_NAME, _LOCK_NAME):
                path.unlink(missing_ok=True)
