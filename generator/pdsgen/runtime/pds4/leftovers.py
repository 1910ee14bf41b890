"""Finds the products in a collection's folder that a new bundle does not have."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from .elements import compute_checksum
from .outdated import read_checksums

_IDENTIFIER = re.compile(r"<logical_identifier>(?P<identifier>[^<]+)<")
_PRIMARY_MEMBER = re.compile(r"^P,(.+)::", re.MULTILINE)


class Leftover(NamedTuple):
    label: Path
    files: list[Path]
    """The files that its label lists, apart from those that the new bundle has too."""
    is_as_bundled: bool
    """Whether the old inventory lists it, and its files are unchanged. Others are not ours."""


def find_leftovers(inventory: Path, new_paths: Iterable[Path]) -> list[Leftover]:
    """Search the folder of an inventory, which must not have been replaced yet."""
    old_identifiers = set()
    if inventory.is_file():
        old_identifiers = set(_PRIMARY_MEMBER.findall(inventory.read_text("latin-1")))
    # A write lets a file be that is there already in another letter case.
    kept = {str(path).upper() for path in new_paths}

    leftovers = []
    for label in sorted(inventory.parent.rglob("*.xml")):
        if str(label).upper() in kept or not label.is_file():
            continue
        text = label.read_text("latin-1")
        identity = _IDENTIFIER.search(text)
        if not identity:
            continue
        checksums = _find_listed_files(label.parent, text)
        files = [path for path in checksums if str(path).upper() not in kept]
        is_unchanged = all(compute_checksum(path.read_bytes()) == checksums[path] for path in files)
        was_member = identity["identifier"] in old_identifiers
        leftovers.append(Leftover(label, files, is_as_bundled=was_member and is_unchanged))
    return leftovers


def _find_listed_files(folder: Path, label_text: str) -> dict[Path, str]:
    """Find the files that a label lists beside itself, with the checksum that it states."""
    checksums = {}
    for name, checksum in read_checksums(label_text).items():
        path = folder / name
        if path.parent == folder and path.is_file():
            checksums[path] = checksum
    return checksums
