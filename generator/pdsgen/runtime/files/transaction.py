"""Changing several files as one: either all of them change, or the folder stays as it was."""

import errno
import os
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path
from types import TracebackType
from typing import Self

Files = Mapping[str, bytes | memoryview]
"""Contents by file name."""


def refuse_to_replace(path: Path) -> FileExistsError:
    cause = (
        "it exists, and is replaced only if overwriting is asked for (overwrite=True, --overwrite)"
    )
    return FileExistsError(errno.EEXIST, cause, str(path))


class Transaction:
    """New content is staged beside its place, and moved in when the `with` block ends well."""

    def __init__(self) -> None:
        self._staged: list[tuple[Path, Path, bool]] = []
        self._removals: list[Path] = []
        self._undo: list[Callable[[], object]] = []

    def __enter__(self) -> Self:
        return self

    def stage(self, path: Path, overwrite: bool) -> Path:
        """Return a temporary path to write the file's content to."""
        if path.is_dir():
            raise IsADirectoryError(errno.EISDIR, "a folder stands in the file's place", str(path))
        if not overwrite and os.path.lexists(path):
            raise refuse_to_replace(path)
        for folder in reversed([each for each in path.parents if not each.exists()]):
            with suppress(FileExistsError):  # another process may make it first
                folder.mkdir()
                self._undo.append(folder.rmdir)
        temporary = _spare_name(path)
        self._undo.append(temporary.unlink)
        self._staged.append((temporary, path, overwrite))
        return temporary

    def write(self, path: Path, content: bytes | memoryview, overwrite: bool) -> None:
        temporary = self.stage(path, overwrite)
        try:
            temporary.write_bytes(content)
        except OSError as error:
            raise OSError(error.errno, error.strerror or str(error), str(path)) from None

    def remove(self, path: Path) -> None:
        self._removals.append(path)

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        if error is not None:
            self._roll_back()
            return
        try:
            backups = self._commit()
        except BaseException:
            self._roll_back()
            raise
        for backup in backups:
            backup.unlink()

    def _commit(self) -> list[Path]:
        backups = []
        for path in [*self._removals, *(path for _, path, overwrite in self._staged if overwrite)]:
            if os.path.lexists(path):
                backups.append(backup := _spare_name(path))
                os.replace(path, backup)
                self._undo.append(partial(os.replace, backup, path))
        for temporary, path, _ in self._staged:
            path.touch(exist_ok=False)  # fails if another process has taken the name meanwhile
            self._undo.append(path.unlink)
            os.replace(temporary, path)
        return backups

    def _roll_back(self) -> None:
        for step in reversed(self._undo):
            with suppress(OSError):
                step()


def _spare_name(path: Path) -> Path:
    return path.with_name(f".{os.urandom(8).hex()}.tmp")


def put_files(files: Files, folder: Path, overwrite: bool, shared: Collection[str] = ()) -> None:
    """`shared` files serve many products, so one that is there already and the same is let be."""
    wanted = {name.upper(): name for name in files}
    entries = os.listdir(folder) if folder.exists() else []
    with Transaction() as transaction:
        # A read ignores case, so a name in another case is the same file.
        for entry in entries:
            name, path = wanted.get(entry.upper()), folder / entry
            if name and name in shared and path.is_file() and path.read_bytes() == files[name]:
                del wanted[entry.upper()]
            elif name and not overwrite:
                raise refuse_to_replace(path)
            elif name and name != entry and not path.is_dir():
                transaction.remove(path)
        for name in wanted.values():
            transaction.write(folder / name, files[name], overwrite)
