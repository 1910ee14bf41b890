"""Changing files so that each is whole at every moment, and a failure undoes them all."""

import errno
import os
import shutil
import stat
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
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


@dataclass(frozen=True)
class _Staged:
    temporary: Path
    target: Path
    """The file itself, where the user named a link to it."""
    named: Path
    overwrite: bool
    former: os.stat_result | None


class Transaction:
    """New content is written under a spare name, and moved in when the `with` block ends well.

    The spare names are in `workspace`, or else beside each file.
    """

    def __init__(self, workspace: Path | None = None) -> None:
        self._workspace = workspace
        self._staged: list[_Staged] = []
        self._removals: list[Path] = []
        self._spares: list[Path] = []
        self._folders: list[Path] = []
        self._undo: list[Callable[[], object]] = []
        self._at_hand: Path | None = None
        self.is_half_done = False
        """Whether a failure could not be undone."""

    def __enter__(self) -> Self:
        return self

    def stage(self, path: Path, overwrite: bool) -> Path:
        """Return a temporary path to write the file's content to. A link is followed."""
        self._at_hand = path
        if path.is_dir():
            raise IsADirectoryError(errno.EISDIR, "a folder stands in the file's place", str(path))
        if not overwrite and os.path.lexists(path):
            raise refuse_to_replace(path)
        former = path.stat() if path.exists() else None
        if former and not stat.S_ISREG(former.st_mode):
            raise OSError(errno.EINVAL, "not a regular file, so it is not replaced", str(path))
        target = Path(os.path.realpath(path)) if path.is_symlink() else path
        self._folders += make_folders(target.parent)
        temporary = self._spare_name(target)
        # Until it gets the mode of the file that it replaces, it is its owner's alone.
        temporary.touch(0o600 if former else 0o666, exist_ok=False)
        self._staged.append(_Staged(temporary, target, path, overwrite, former))
        return temporary

    def write(self, path: Path, content: bytes | memoryview, overwrite: bool) -> None:
        self.stage(path, overwrite).write_bytes(content)

    def remove(self, path: Path) -> None:
        self._removals.append(path)

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        try:
            if error is not None:
                raise error
            self._commit()
        except BaseException as failure:
            self._roll_back()
            if isinstance(failure, OSError) and self._at_hand and self._is_about_a_spare(failure):
                cause = os.strerror(failure.errno) if failure.errno else str(failure)
                raise OSError(failure.errno, cause, str(self._at_hand)) from None
            raise
        self._remove_spares()

    def _is_about_a_spare(self, error: OSError) -> bool:
        is_unnamed = error.filename is None and not isinstance(error, BrokenPipeError)
        return is_unnamed or str(error.filename) in map(str, self._spares)

    def _commit(self) -> None:
        # A file that replaces nothing is not synced: a power cut can lose no older data with it.
        for each in self._staged:
            self._at_hand = each.named
            if each.former:
                sync(each.temporary)
                if hasattr(os, "chown"):
                    with suppress(OSError):  # only some users may give a file away
                        os.chown(each.temporary, each.former.st_uid, each.former.st_gid)
                each.temporary.chmod(stat.S_IMODE(each.former.st_mode))
        for path in filter(os.path.lexists, self._removals):
            self._at_hand, backup = path, self._spare_name(path)
            os.replace(path, backup)
            self._undo.append(partial(os.replace, backup, path))
        for each in self._staged:
            self._at_hand, undo = each.named, partial(os.unlink, each.target)
            if each.former:
                duplicate(each.target, backup := self._spare_name(each.target))
                undo = partial(os.replace, backup, each.target)
            if each.overwrite or not _put_if_absent(each):
                os.replace(each.temporary, each.target)
            self._undo.append(undo)
        for folder in {each.target.parent for each in self._staged if each.former}:
            sync(folder)

    def _roll_back(self) -> None:
        for step in reversed(self._undo):
            try:
                step()
            except OSError:
                self.is_half_done = True
        self._remove_spares()
        remove_folders(self._folders)

    def _spare_name(self, path: Path) -> Path:
        self._spares.append((self._workspace or path.parent) / f".{os.urandom(8).hex()}.tmp")
        return self._spares[-1]

    def _remove_spares(self) -> None:
        for spare in self._spares:
            with suppress(OSError):
                spare.unlink()


def _put_if_absent(file: _Staged) -> bool:
    """Take a name that must be free. Return False where the file system has no hard links."""
    try:
        os.link(file.temporary, file.target)
    except OSError:
        if os.path.lexists(file.target):  # another process has taken it meanwhile
            raise refuse_to_replace(file.named) from None
        return False
    return True


def duplicate(path: Path, copy: Path) -> None:
    try:
        os.link(path, copy)
    except OSError:
        shutil.copy2(path, copy)


def sync(path: Path) -> None:
    """Wait until a file, or a folder's list of names, is on the disk."""
    if path.is_dir():
        with suppress(OSError):  # Windows and some network file systems cannot sync a folder
            _sync(os.open(path, os.O_RDONLY))
    else:
        _sync(os.open(path, os.O_RDWR))


def _sync(descriptor: int) -> None:
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def make_folders(folder: Path) -> list[Path]:
    """Make a folder and those around it. Return the ones that were made, outermost first."""
    made = []
    for each in reversed([each for each in (folder, *folder.parents) if not each.exists()]):
        with suppress(FileExistsError):  # another process may make it first
            each.mkdir()
            made.append(each)
    return made


def remove_folders(made: list[Path]) -> None:
    for folder in reversed(made):
        with suppress(OSError):  # another process may have put something in it
            folder.rmdir()
