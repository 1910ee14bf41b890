"""Lists the packages that announce themselves as codecs.

`importlib.metadata` takes longer to load and to search than a small table takes to read. So where
all packages lie in plain folders, as pip puts them, their `entry_points.txt` are read directly.
"""

import os
import re
import sys
from importlib.machinery import PathFinder

_GROUP = "pdsgen.codecs"
_METADATA_SUFFIXES = (".dist-info", ".egg-info")


def list_codec_packages() -> list[str]:
    if _has_only_plain_folders():
        return sorted(_search_folders())

    from importlib import metadata

    return sorted({entry.value for entry in metadata.entry_points(group=_GROUP)})


def _has_only_plain_folders() -> bool:
    """Say whether no package can come from a zip file, an egg or a frozen program."""
    for finder in sys.meta_path:
        if finder is not PathFinder and hasattr(finder, "find_distributions"):
            return False
    return not any(os.path.isfile(entry) or str(entry).endswith(".egg") for entry in sys.path)


def _search_folders() -> set[str]:
    metadata_folders: dict[str, str] = {}
    for folder in sys.path:
        for name in _list_folder(folder):
            if name.lower().endswith(_METADATA_SUFFIXES):
                # Of two installs of a project, the first on the path hides the other.
                metadata_folders.setdefault(_name_project(name), os.path.join(folder, name))

    packages = set()
    for folder in metadata_folders.values():
        packages.update(_read_entry_points(os.path.join(folder, "entry_points.txt")))
    return packages


def _list_folder(folder: str) -> list[str]:
    try:
        return os.listdir(folder or ".")
    except OSError:
        return []


def _name_project(metadata_folder: str) -> str:
    """Give my_codec for My.Codec-1.0.dist-info."""
    stem, _ = os.path.splitext(metadata_folder)
    project, _, _ = stem.partition("-")
    return re.sub(r"[_.]+", "_", project).lower()


def _read_entry_points(path: str) -> list[str]:
    """Return the value of each line `name = value` in the section of the codecs."""
    try:
        with open(path, encoding="utf-8", errors="replace") as file:
            lines = [line.strip() for line in file]
    except OSError:
        return []

    values = []
    is_in_group = False
    for line in lines:
        if line.startswith("["):
            is_in_group = line == f"[{_GROUP}]"
        elif is_in_group and "=" in line and not line.startswith("#"):
            _, _, value = line.partition("=")
            values.append(value.strip())
    return values
