"""Replaces what an earlier build left in a folder, and refuses a folder of other files.

Hidden files are neither counted nor removed, as they may be those of a git checkout.
"""

import shutil
from pathlib import Path


def check_replaceable(folder: Path, known_file: str) -> None:
    """Refuse a folder unless it is new, is empty, or has a file that every build leaves in it."""
    if not folder.exists():
        return
    is_from_a_build = (folder / known_file).is_file()
    if not is_from_a_build and _list_visible(folder):
        raise ValueError(f"{folder}: this folder holds other files; give a new or empty one")


def check_separate(first: Path, second: Path) -> None:
    """Refuse two folders if replacing the contents of one would remove the other."""
    first_is_inside = first.resolve().is_relative_to(second.resolve())
    second_is_inside = second.resolve().is_relative_to(first.resolve())
    if first_is_inside or second_is_inside:
        raise ValueError(f"{first} and {second} must be separate folders")


def replace_contents(folder: Path, original: Path) -> None:
    """Empty a folder, and copy into it what `original` holds."""
    folder.mkdir(parents=True, exist_ok=True)
    for path in _list_visible(folder):
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        else:
            path.unlink()
    for path in _list_visible(original):
        if path.is_dir():
            shutil.copytree(path, folder / path.name)
        else:
            shutil.copyfile(path, folder / path.name)


def _list_visible(folder: Path) -> list[Path]:
    return [path for path in folder.iterdir() if not path.name.startswith(".")]
