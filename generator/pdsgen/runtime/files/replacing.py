"""Replacing a product's loose files: one writer at a time, and never read as a mixture.

A writer works in a folder beside the product, `NAME.writing`, and holds a lock on a file there.
While the files change, `NAME.writing/before` holds the product as it was. So a reader knows of a
write that was interrupted, and the user still has the old product. The label changes last, so a
reader also knows of a whole write that happened while it was reading.
"""

import errno
import os
import shutil
import sys
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..base import FormatError, make_refusal
from .folder import READ_AGAIN
from .transaction import (
    Files,
    Transaction,
    duplicate,
    make_folders,
    refuse_to_replace,
    remove_folders,
    sync,
)

WORKSPACE_SUFFIX = ".writing"
_BEFORE, _LOCK = "before", "lock"


def _workspace_of(folder: Path | str, stem: str) -> str:
    return os.path.join(folder, f"{stem.upper()}{WORKSPACE_SUFFIX}")  # a read ignores case


def put_product(
    files: Files,
    folder: Path,
    stem: str,
    overwrite: bool,
    shared: Collection[str] = (),
    unwanted: Collection[str] = (),
) -> None:
    """Write a product's files, of which the label is the first.

    `shared` files serve many products, so one that is there already and the same is let be.
    `unwanted` ones would be read as part of the product, so they go when its label is replaced.
    """
    with _locked(Path(_workspace_of(folder, stem))) as workspace:
        names, present = _changes(files, folder, overwrite, shared, unwanted)
        before, transaction = workspace / _BEFORE, Transaction(workspace)
        was_interrupted = before.exists()
        try:
            with transaction:
                for path in present:
                    if path.name not in names:
                        transaction.remove(path)
                for name in reversed(names):
                    transaction.write(folder / name, files[name], overwrite)
                # With nothing to replace, it is enough that the label comes last.
                if (
                    present
                    and not was_interrupted
                    and len({*names, *(path.name for path in present)}) > 1
                ):
                    _keep(present, before)
        except BaseException:
            if not (was_interrupted or transaction.is_half_done):
                _discard(before)
            raise
        _discard(before)


def _changes(
    files: Files, folder: Path, overwrite: bool, shared: Collection[str], unwanted: Collection[str]
) -> tuple[list[str], list[Path]]:
    """The names to write, and the files that they replace, in whichever letter case."""
    wanted, entries = {name.upper(): name for name in files}, os.listdir(folder)
    replaces = overwrite and next(iter(wanted)) in map(str.upper, entries)
    concerned = {*wanted, *(name.upper() for name in unwanted if replaces)}
    present = []
    for path in (folder / entry for entry in entries if entry.upper() in concerned):
        name = wanted.get(path.name.upper())
        if name and name in shared and path.is_file() and path.read_bytes() == files[name]:
            del wanted[name.upper()]
        elif not overwrite:
            raise refuse_to_replace(path)
        elif path.is_symlink():
            cause = f"it is a link to {os.readlink(path)}; write to the folder that holds the files"
            raise OSError(errno.EINVAL, cause, str(path))
        elif path.is_file():
            present.append(path)
    return list(wanted.values()), present


def _keep(present: list[Path], before: Path) -> None:
    gathering = before.with_name(os.urandom(8).hex())
    gathering.mkdir()
    for path in present:
        duplicate(path, gathering / path.name)
    gathering.rename(before)
    for folder in (before, *before.parents[:2]):
        sync(folder)


def _discard(before: Path) -> None:
    """In one step, so that it never holds a part of the old product."""
    with suppress(FileNotFoundError):
        before.rename(before.with_name(os.urandom(8).hex()))


@contextmanager
def _locked(workspace: Path) -> Iterator[Path]:
    """The system frees the lock when its holder dies, so a dead writer blocks nobody."""
    made: list[Path] = []
    try:
        while (descriptor := _acquire(workspace, made)) is None:
            pass
    except OSError as error:
        remove_folders(made)
        raise OSError(error.errno, error.strerror, str(workspace.parent)) from None
    try:
        yield workspace
    finally:
        for path in workspace.iterdir():
            if path.is_dir() and path.name != _BEFORE:
                shutil.rmtree(path, ignore_errors=True)
            elif path.name not in (_BEFORE, _LOCK):
                path.unlink(missing_ok=True)
        _release(descriptor, workspace / _LOCK)
        remove_folders([*made, workspace])


def _acquire(workspace: Path, made: list[Path]) -> int | None:
    """Return None if the writer before us removed the lock's file while we waited."""
    if workspace.is_symlink():
        raise OSError(errno.EINVAL, f"{workspace.name} is a link; remove it")
    try:
        made += make_folders(workspace)
        descriptor = os.open(workspace / _LOCK, os.O_RDWR | os.O_CREAT, 0o666)
    except FileNotFoundError:
        if any(
            each.is_symlink() and not each.exists()
            for each in (workspace / _LOCK, *workspace.parents)
        ):
            raise
        return None
    try:
        _wait_for(descriptor)
        with suppress(FileNotFoundError):
            if os.path.samestat(os.fstat(descriptor), os.stat(workspace / _LOCK)):
                return descriptor
    except BaseException:
        os.close(descriptor)
        raise
    os.close(descriptor)
    return None


if sys.platform == "win32":
    import msvcrt

    def _wait_for(descriptor: int) -> None:
        while True:
            with suppress(OSError):  # it gives up after ten seconds
                return msvcrt.locking(descriptor, msvcrt.LK_LOCK, 1)

    def _release(descriptor: int, path: Path) -> None:
        os.close(descriptor)
        with suppress(OSError):  # the next writer has it open
            path.unlink()

else:
    import fcntl

    def _wait_for(descriptor: int) -> None:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX)
        except OSError as error:
            # Some clusters mount their disks without locks, and people must still write there.
            if error.errno not in (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP):
                raise

    def _release(descriptor: int, path: Path) -> None:
        path.unlink(missing_ok=True)
        os.close(descriptor)


def refuse_if_interrupted(label: str, stem: str, has_label: bool = True) -> None:
    for workspace in _workspaces_around(label, stem):
        _refuse_if_half_written(label, workspace)
        if not has_label and os.path.isdir(workspace):
            detail = "no such file; the write of this product was interrupted, or is still going on"
            raise make_refusal("write-interrupted", label, detail)


def _workspaces_around(label: str, stem: str) -> list[str]:
    """Where a write of this product works: beside the label, or beside the file it links to."""
    folder, name = os.path.split(label)
    workspaces = [_workspace_of(folder, stem)]
    if os.path.islink(label):
        real_folder, real_name = os.path.split(os.path.realpath(label))
        suffix_length = len(name) - len(stem)
        real_stem = real_name[: len(real_name) - suffix_length]
        workspaces.append(_workspace_of(real_folder, real_stem))
    return workspaces


def _refuse_if_half_written(label: str, workspace: str) -> None:
    before = workspace + os.sep + _BEFORE
    if os.access(before, os.F_OK):
        detail = (
            "a write of this product was interrupted, or is still going on, so its files may "
            f"not belong together; {before} holds the files as they were. Write the product "
            f"again, or copy those files back and delete {workspace}"
        )
        raise make_refusal("write-interrupted", label, detail)


def _version_of(path: str) -> tuple[int, int, int] | None:
    """A value that changes when the file is replaced or edited."""
    try:
        status = os.stat(path)
    except OSError:
        return None
    return status.st_ino, status.st_mtime_ns, status.st_size


@contextmanager
def guard_against_writes(label: str, stem: str) -> Iterator[None]:
    """Raises FormatError if a write changed the product's files while they were being read."""
    first_version = _version_of(label)
    workspaces = _workspaces_around(label, stem)

    def refuse_if_writing() -> None:
        for workspace in workspaces:
            _refuse_if_half_written(label, workspace)

    def refuse_if_disturbed() -> None:
        refuse_if_writing()
        if _version_of(label) != first_version:
            raise make_refusal("write-interrupted", label, READ_AGAIN) from None

    refuse_if_writing()
    try:
        yield
    except FormatError:
        refuse_if_disturbed()  # which is then the true cause
        raise
    refuse_if_disturbed()
