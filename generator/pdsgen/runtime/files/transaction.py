"""Changes files so that each is whole at every moment, and a failure undoes all the changes."""

import errno
import os
import stat
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from types import TracebackType
from typing import Self

from ..base import frozen
from .disk import duplicate, has_content, make_folders, make_random_name, remove_empty_folders, sync

_OWNER_ONLY_MODE = 0o600
_USUAL_MODE = 0o666


def make_exists_error(path: Path) -> FileExistsError:
    cause = (
        "it exists, and is replaced only if overwriting is asked for (overwrite=True, --overwrite)"
    )
    return FileExistsError(errno.EEXIST, cause, str(path))


@frozen
class _StagedFile:
    """New content that waits to be moved in."""

    temporary: Path
    given_path: Path
    """The path as the user gave it, which messages show."""
    target: Path
    """Where the content goes. It differs from the given path if that is a link."""
    overwrite: bool
    old_status: os.stat_result | None
    """The status of the file that is replaced, if there is one."""
    is_shared: bool = False
    """Whether other writers may bring the same file, and rely on it once it is there."""


class Transaction:
    """New content is written under a spare name, and moved in when the `with` block ends well.

    The old files keep spare names too until all is done, so that a failure can put them back.
    The spare names are in `workspace`, or else beside each file.
    """

    def __init__(self, workspace: Path | None = None) -> None:
        self._workspace = workspace
        self._staged_files: list[_StagedFile] = []
        self._removals: list[Path] = []
        self._spare_paths: list[Path] = []
        self._made_folders: list[Path] = []
        self._undo_steps: list[Callable[[], object]] = []
        self._current_path: Path | None = None
        """The user's file that is being worked on, for the message of a failure."""
        self.is_half_done = False
        """Whether a failure could not be undone."""

    def __enter__(self) -> Self:
        return self

    def stage(self, path: Path, overwrite: bool) -> Path:
        """Return a temporary path to write the file's content to. A link is followed."""
        self._current_path = path
        old_status = _check_replaceable(path, overwrite)
        target = Path(os.path.realpath(path)) if path.is_symlink() else path
        self._made_folders += make_folders(target.parent)

        temporary = self._choose_spare_path(target)
        # Until it gets the mode of the file that it replaces, it is its owner's alone.
        mode = _OWNER_ONLY_MODE if old_status else _USUAL_MODE
        temporary.touch(mode, exist_ok=False)
        self._staged_files.append(_StagedFile(temporary, path, target, overwrite, old_status))
        return temporary

    def write(self, path: Path, content: bytes | memoryview, overwrite: bool) -> None:
        self.stage(path, overwrite).write_bytes(content)

    def write_shared(self, path: Path, content: bytes | memoryview, overwrite: bool) -> None:
        """Write a new file that another writer may be bringing too, with the same content.

        Once it is moved in, a failure does not take it away, as that writer may rely on it.
        """
        self.write(path, content, overwrite=True)  # a rival's file is judged when ours is moved in
        staged_file = self._staged_files.pop()
        self._staged_files.append(replace(staged_file, overwrite=overwrite, is_shared=True))

    def remove(self, path: Path) -> None:
        self._removals.append(path)

    def __exit__(
        self,
        error_type: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        try:
            if error is not None:
                raise error  # a failure in the block is handled like one in the commit
            self._commit()
        except BaseException as failure:
            self._roll_back()
            if isinstance(failure, OSError):
                self._blame_current_path(failure)
            raise
        self._remove_spares()

    def _commit(self) -> None:
        # A file that replaces nothing is not synced: a power cut can lose no older data with it.
        for file in self._staged_files:
            self._current_path = file.given_path
            if file.old_status:
                sync(file.temporary)
                _copy_owner_and_mode(file.old_status, file.temporary)

        for path in self._removals:
            if os.path.lexists(path):
                self._move_out(path)
        for file in self._staged_files:
            self._move_in(file)

        replaced_files = [file for file in self._staged_files if file.old_status]
        for folder in {file.target.parent for file in replaced_files}:
            sync(folder)

    def _move_out(self, path: Path) -> None:
        self._current_path = path
        backup = self._choose_spare_path(path)
        os.replace(path, backup)
        self._undo_steps.append(partial(os.replace, backup, path))

    def _move_in(self, file: _StagedFile) -> None:
        self._current_path = file.given_path
        if file.is_shared and _try_to_share(file):
            return
        if file.old_status:
            backup = self._choose_spare_path(file.target)
            duplicate(file.target, backup)
            undo = partial(os.replace, backup, file.target)
        else:
            undo = partial(os.unlink, file.target)

        if file.overwrite:
            os.replace(file.temporary, file.target)
        else:
            _take_free_name(file)
        self._undo_steps.append(undo)

    def _roll_back(self) -> None:
        for undo in reversed(self._undo_steps):
            try:
                undo()
            except OSError:
                self.is_half_done = True
        self._remove_spares()
        remove_empty_folders(self._made_folders)

    def _blame_current_path(self, error: OSError) -> None:
        """Raise an error anew with the user's path, if it names a spare file or none at all."""
        names_no_file = error.filename is None and not isinstance(error, BrokenPipeError)
        names_spare = any(str(error.filename) == str(path) for path in self._spare_paths)
        if self._current_path and (names_no_file or names_spare):
            cause = os.strerror(error.errno) if error.errno else str(error)
            raise OSError(error.errno, cause, str(self._current_path)) from None

    def _choose_spare_path(self, path: Path) -> Path:
        folder = self._workspace or path.parent
        spare_path = folder / f".{make_random_name()}.tmp"
        self._spare_paths.append(spare_path)
        return spare_path

    def _remove_spares(self) -> None:
        for path in self._spare_paths:
            with suppress(OSError):
                path.unlink()


def _check_replaceable(path: Path, overwrite: bool) -> os.stat_result | None:
    """Raise OSError unless a file may be put here. Return the status of any that is there."""
    if path.is_dir():
        raise IsADirectoryError(errno.EISDIR, "a folder stands in the file's place", str(path))
    if not overwrite and os.path.lexists(path):
        raise make_exists_error(path)
    if not path.exists():
        return None
    status = path.stat()
    if not stat.S_ISREG(status.st_mode):
        raise OSError(errno.EINVAL, "not a regular file, so it is not replaced", str(path))
    return status


def _copy_owner_and_mode(status: os.stat_result, path: Path) -> None:
    if hasattr(os, "chown"):
        with suppress(OSError):  # only some users may give a file away
            os.chown(path, status.st_uid, status.st_gid)
    path.chmod(stat.S_IMODE(status.st_mode))


def _try_to_share(file: _StagedFile) -> bool:
    """Put a file in its place if that is free. Say whether the place now has its content."""
    try:
        _take_free_name(file)
    except FileExistsError:
        return has_content(file.target, file.temporary.read_bytes())
    return True


def _take_free_name(file: _StagedFile) -> None:
    """Put a file in a place that must be free. Unlike a rename, a hard link fails if it is not."""
    try:
        os.link(file.temporary, file.target)
    except OSError:
        if os.path.lexists(file.target):  # another process has taken the name meanwhile
            raise make_exists_error(file.given_path) from None
        os.replace(file.temporary, file.target)  # this file system has no hard links
