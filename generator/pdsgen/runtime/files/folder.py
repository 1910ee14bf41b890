"""Finds a product's loose files, in any letter case."""

import os
from pathlib import Path

from ..base import frozen, make_refusal
from .downloads import is_packed, remove_added_suffixes, remove_copy_number
from .file import File, find_file


@frozen
class Folder:
    """The folder that holds a product's loose files."""

    path: Path

    def locate(self, name: str) -> str:
        """Give the path of a file in this folder, as messages show it."""
        folder = str(self.path)
        return name if folder == "." else os.path.join(folder, name)

    def find(self, name: str, thorough: bool = True) -> File | None:
        """Find a file by its name in any letter case.

        Listing a large folder is slow, so the name is first tried as it is. A search that is not
        `thorough` never lists the folder, and tries only the usual letter cases.
        """
        if file := find_file(self.locate(name)):
            return file
        if thorough:
            return self._find_in_any_case(name)
        return self._find_in_usual_cases(name)

    def _find_in_any_case(self, name: str) -> File | None:
        spellings = list_names_like(self.path, name)
        if not spellings:
            return None
        if len(spellings) > 1:
            detail = f"it could be {' or '.join(spellings)}; remove all but one"
            raise make_refusal("file-ambiguous", self.locate(name), detail)
        return find_file(self.path / spellings[0])

    def _find_in_usual_cases(self, name: str) -> File | None:
        """Try the other spellings that are common: A.tab, a.tab and A.TAB."""
        stem, suffix = os.path.splitext(name)
        tried = {name}
        for spelling in (stem + suffix.lower(), name.lower(), name.upper()):
            if spelling in tried:
                continue
            if file := find_file(self.locate(spelling)):
                return file
            tried.add(spelling)
        return None

    def find_format_file(self, name: str) -> File | None:
        """Look beside the label, and then in the LABEL folder of the volume around it."""
        if file := self.find(name):
            return file
        here = Path(os.path.abspath(self.path))
        for parent in (here, *here.parents):
            for label_folder in list_names_like(parent, "LABEL"):
                if file := Folder(parent / label_folder).find(name):
                    return file
            is_volume_root = bool(list_names_like(parent, "VOLDESC.CAT"))
            if is_volume_root:
                break
        return None

    def suggest_renamed(self, name: str) -> str:
        """Say what a missing file seems to have been renamed to, as the end of a message."""
        for entry in sorted(_list_names(self.path)):
            original_name = remove_added_suffixes(remove_copy_number(entry))
            if original_name.upper() == name.upper():
                remedy = "unpack" if is_packed(entry) else "rename"
                return f"; if {entry} is that file, {remedy} it"
        return ""


def list_names_like(folder: Path, name: str) -> list[str]:
    """List the entries of a folder that have this name in some letter case."""
    return sorted(entry for entry in _list_names(folder) if entry.upper() == name.upper())


def _list_names(folder: Path) -> list[str]:
    try:
        return os.listdir(folder)
    except OSError:
        return []
