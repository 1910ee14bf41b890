"""Replaces a product's loose files, so that they are never read as a mixture of old and new.

These are the steps, and what is on disk if the writer is killed during each:

1. It locks a workspace beside the product, `NAME.writing`, and writes the new files there under
   spare names. A kill leaves the old product whole, and the next writer clears the workspace.
2. It gathers the old files in a folder there, and renames that to `before`. So `before` is either
   absent or complete. From the moment that it exists, a reader refuses the product.
3. It moves the new files in, the label last. A kill leaves a mixture of whole files, which a reader
   refuses. The user can copy the old ones back from `before`, or write the product again.
4. It renames `before` away, and removes the workspace. A kill after the rename leaves the new
   product whole, beside a workspace that readers ignore.

Step 2 is left out where there can be no mixture: when only one file changes, or when nothing is
replaced. A new product has no label until it is whole.

Since the label changes last, a reader also knows of a whole write that happened while it was
reading. `interruptions.py` has the reader's checks.
"""

import errno
import os
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from ..base import frozen
from .disk import duplicate, has_content, make_random_name, sync
from .file import Files
from .transaction import Transaction, make_exists_error
from .workspace import BACKUP_NAME, LockedWorkspace


@frozen
class _Changes:
    """What a write does to a folder."""

    new_names: list[str]
    """The files to write, with the label first."""
    old_paths: list[Path]
    """The files that are replaced or removed, in whichever letter case they have."""

    def replaces(self, name: str) -> bool:
        return any(path.name.upper() == name.upper() for path in self.old_paths)

    @property
    def can_leave_mixture(self) -> bool:
        if not self.old_paths:
            return False  # with nothing to replace, it is enough that the label comes last
        old_names = [path.name for path in self.old_paths]
        return len({*self.new_names, *old_names}) > 1


def put_product(
    files: Files,
    folder: Path,
    stem: str,
    overwrite: bool,
    *,
    shared: Collection[str] = (),
    reusable: Collection[str] = (),
    unwanted: Collection[str] = (),
) -> None:
    """Write a product's files, of which the label is the first.

    `shared` files serve many products, whose writers hold other locks and may bring them too.
    A shared or `reusable` file that is there already and the same is let be.
    `unwanted` ones would be read as part of the product, so they go when its label is replaced.
    """
    with LockedWorkspace(folder, stem) as workspace:
        changes = _plan_changes(files, folder, overwrite, {*shared, *reusable}, unwanted)
        backup = workspace / BACKUP_NAME
        # The backup of an interrupted write is the last whole product, so it is not made anew.
        was_interrupted = backup.exists()
        transaction = Transaction(workspace)
        try:
            with transaction:  # the product's files change only when this block ends
                for path in changes.old_paths:
                    if path.name not in changes.new_names:
                        transaction.remove(path)
                for name in reversed(changes.new_names):  # so that the label comes last
                    if name in shared and not changes.replaces(name):
                        transaction.write_shared(folder / name, files[name], overwrite)
                    else:
                        transaction.write(folder / name, files[name], overwrite)
                if changes.can_leave_mixture and not was_interrupted:
                    _make_backup(changes.old_paths, backup)
        except BaseException:
            may_be_mixture = was_interrupted or transaction.is_half_done
            if not may_be_mixture:
                _discard_backup(backup)
            raise
        _discard_backup(backup)


def _plan_changes(
    files: Files,
    folder: Path,
    overwrite: bool,
    reusable: Collection[str],
    unwanted: Collection[str],
) -> _Changes:
    """Find what to write and what it replaces. Raises OSError for what may not be replaced."""
    new_names = {name.upper(): name for name in files}
    old_paths = []
    for path in _find_affected_paths(files, folder, overwrite, unwanted):
        name = new_names.get(path.name.upper())  # None for an unwanted file
        if name and name in reusable and has_content(path, files[name]):
            del new_names[name.upper()]  # it need not be written
        elif not overwrite:
            raise make_exists_error(path)
        elif path.is_symlink():
            cause = f"it is a link to {os.readlink(path)}; write to the folder that holds the files"
            raise OSError(errno.EINVAL, cause, str(path))
        elif path.is_file():
            old_paths.append(path)
    return _Changes(list(new_names.values()), old_paths)


def _find_affected_paths(
    files: Files, folder: Path, overwrite: bool, unwanted: Collection[str]
) -> list[Path]:
    """Find what the folder has under the name of a new or unwanted file, in any letter case."""
    entries = os.listdir(folder)
    label_name, *_ = files
    has_label = any(entry.upper() == label_name.upper() for entry in entries)

    affected_names = {name.upper() for name in files}
    if overwrite and has_label:
        affected_names.update(name.upper() for name in unwanted)
    return [folder / entry for entry in entries if entry.upper() in affected_names]


def _make_backup(paths: list[Path], backup: Path) -> None:
    """Make the backup appear in one step, and wait until it is on the disk."""
    workspace = backup.parent
    unfinished = workspace / make_random_name()
    unfinished.mkdir()
    for path in paths:
        duplicate(path, unfinished / path.name)
    unfinished.rename(backup)
    for folder in (backup, workspace, workspace.parent):
        sync(folder)


def _discard_backup(backup: Path) -> None:
    """Rename the backup away, so that it never holds only a part of the old product.

    Its files are then deleted with the rest of the workspace.
    """
    with suppress(FileNotFoundError):
        backup.rename(backup.with_name(make_random_name()))
