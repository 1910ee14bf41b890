"""Lets a reader notice a write that was interrupted, or that went on while it was reading.

`replacing.py` tells what a write leaves on disk at each step.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from ..base import FormatError, make_refusal
from .file import READ_AGAIN
from .workspace import BACKUP_NAME, locate_workspace


def refuse_if_interrupted(label: str, stem: str, has_label: bool = True) -> None:
    """Raise FormatError if an unfinished write has left the product mixed, or with no label."""
    for workspace in _locate_workspaces(label, stem):
        _refuse_if_half_written(label, workspace)
        if not has_label and os.path.isdir(workspace):
            detail = "no such file; the write of this product was interrupted, or is still going on"
            raise make_refusal("write-interrupted", label, detail)


@contextmanager
def guard_against_writes(label: str, stem: str) -> Iterator[None]:
    """Raise FormatError if a write changes the product's files while the block reads them."""
    first_version = _identify_version(label)
    workspaces = _locate_workspaces(label, stem)

    def refuse_if_writing() -> None:
        for workspace in workspaces:
            _refuse_if_half_written(label, workspace)

    def refuse_if_changed() -> None:
        refuse_if_writing()
        if _identify_version(label) != first_version:
            raise make_refusal("write-interrupted", label, READ_AGAIN) from None

    refuse_if_writing()
    try:
        yield
    except FormatError:
        refuse_if_changed()  # a write is then the true cause of the error
        raise
    refuse_if_changed()


def _locate_workspaces(label: str, stem: str) -> list[str]:
    """List where a write of this product works: beside the label, or the file that it links to."""
    folder, name = os.path.split(label)
    workspaces = [locate_workspace(folder, stem)]
    if os.path.islink(label):
        real_folder, real_name = os.path.split(os.path.realpath(label))
        suffix_length = len(name) - len(stem)
        real_stem = real_name[: len(real_name) - suffix_length]
        workspaces.append(locate_workspace(real_folder, real_stem))
    return workspaces


def _refuse_if_half_written(label: str, workspace: str) -> None:
    backup = workspace + os.sep + BACKUP_NAME
    if os.access(backup, os.F_OK):
        detail = (
            "a write of this product was interrupted, or is still going on, so its files may "
            f"not belong together; {backup} holds the files as they were. Write the product "
            f"again, or copy those files back and delete {workspace}"
        )
        raise make_refusal("write-interrupted", label, detail)


def _identify_version(path: str) -> object:
    """Return a value that changes when the file is replaced or edited."""
    try:
        status = os.stat(path)
    except OSError:
        return None
    return status.st_ino, status.st_mtime_ns, status.st_size
