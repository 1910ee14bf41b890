"""Compares generated files with what a folder holds, and changes the folder all at once.

A manifest in the folder lists the files that pdsgen made there, so that only those are ever
removed.
"""

import difflib
import json
import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any

from ..runtime.files import Transaction, remove_empty_folders
from .rendering import MARK

_BYTES_THAT_HOLD_THE_NOTICE = 300
_CONTROL_CHARACTER = re.compile(rb"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]")


@dataclass(frozen=True)
class Plan:
    """What brings a folder up to date. A file's name is its path within the folder."""

    folder: Path
    writes: dict[str, bytes]
    """The new content of each file that is absent or differs, the manifest included."""
    removals: list[str]
    file_count: int
    """How many generated files the folder will have, apart from the manifest."""
    manifest_name: str

    @property
    def changed_names(self) -> list[str]:
        return sorted([*self.writes, *self.removals])

    def apply(self) -> None:
        """Make all of the changes, or none if one fails."""
        with Transaction() as transaction:
            for name, content in self.writes.items():
                transaction.write(self.folder / name, content, overwrite=True)
            for name in self.removals:
                transaction.remove(self.folder / name)
        for name in self.changed_names:
            _remove_bytecode(self.folder / name)
        for name in self.removals:
            self._remove_empty_folders_above(name)

    def _remove_empty_folders_above(self, name: str) -> None:
        subfolders = PurePosixPath(name).parents[:-1]  # the last is the plan's folder, which stays
        for subfolder in subfolders:
            folder = self.folder / subfolder
            remove_empty_folders([folder, folder / "__pycache__"])

    def describe_differences(self) -> Iterator[str]:
        """Yield a line for each missing or stale file, and a diff of each that would change."""
        for name in self.changed_names:
            path = self.folder / name
            stored = read_if_present(path)
            if stored is None:
                yield f"missing: {path}"
            elif name in self.removals:
                yield f"stale: {path}"
            elif not _is_plain_text(stored) or not _is_plain_text(self.writes[name]):
                yield f"differs: {path}"
            else:
                yield from _diff_lines(path, stored, self.writes[name])


def make_plan(
    folder: Path,
    files: Mapping[str, bytes],
    made_before: Collection[str],
    manifest_name: str,
    manifest: Mapping[str, Any],
) -> Plan:
    """Plan to put `files` in place of those `made_before`, and to write the new manifest.

    Raises ValueError if that would replace a file of the user's.
    """
    writes = {}
    for name, content in files.items():
        path = folder / name
        stored = read_if_present(path)
        if stored == content:
            continue
        is_users_file = stored is not None and name not in made_before and not _has_notice(stored)
        if is_users_file:
            raise ValueError(f"{path}: pdsgen did not make this file, and will not replace it")
        writes[name] = content

    manifest_content = _encode_manifest(manifest)
    if manifest_content != read_if_present(folder / manifest_name):
        writes[manifest_name] = manifest_content

    no_longer_made = [name for name in made_before if name not in files]
    removals = sorted(name for name in no_longer_made if (folder / name).is_file())
    return Plan(folder, writes, removals, len(files), manifest_name)


class ForeignManifestError(ValueError):
    """A manifest is damaged, or lists a file that pdsgen would never make."""

    def __init__(self, path: Path) -> None:
        super().__init__(f"{path}: not a manifest that pdsgen wrote; restore or remove it")


def read_if_present(path: Path) -> bytes | None:
    return path.read_bytes() if path.is_file() else None


def _has_notice(content: bytes) -> bool:
    return MARK.encode() in content[:_BYTES_THAT_HOLD_THE_NOTICE]


def _encode_manifest(manifest: Mapping[str, Any]) -> bytes:
    with_notice = {"$comment": f"{MARK}. Do not edit.", **manifest}
    text = json.dumps(with_notice, indent=2) + "\n"
    return text.encode()


def _remove_bytecode(source: Path) -> None:
    """Remove what Python compiled, which it trusts if the source has the same size and second."""
    for compiled in source.parent.glob(f"__pycache__/{source.stem}.*.pyc"):
        compiled.unlink(missing_ok=True)


def _is_plain_text(content: bytes) -> bool:
    """Say whether a diff of the content can be printed. That of a binary table cannot."""
    return not _CONTROL_CHARACTER.search(content)


def _diff_lines(path: Path, old: bytes, new: bytes) -> Iterator[str]:
    return difflib.unified_diff(
        old.decode(errors="replace").split("\n"),
        new.decode(errors="replace").split("\n"),
        fromfile=str(path),
        tofile=f"{path} (regenerated)",
        n=1,  # lines of context
        lineterm="",
    )
