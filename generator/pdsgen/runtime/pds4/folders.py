"""Names the folders within a collection, for which PDS4 has stricter rules than PDS3."""

import re
from pathlib import Path

_COLLECTION_NAMES = (
    "browse calibration context document geometry miscellaneous spice_kernels xml_schema"
)
"""These may stand only at the top of a bundle."""
_SYSTEM_NAME = re.compile(r"aux|con|core|nul|prn|com[1-9]|lpt[1-9]")
_FORBIDDEN_CHARACTERS = re.compile(r"[^A-Za-z0-9_-]+")


def spell_folders(folders: Path, collection: str) -> Path:
    """Spell a relative path as it may stand within a collection's folder.

    A name that only repeats the collection's is left out: DATA/2001.123 becomes 2001_123.
    """
    names = [_spell_folder(name) for name in folders.parts]
    return Path(*(name for name in names if name.lower() not in ("data", collection)))


def _spell_folder(name: str) -> str:
    spelling = _FORBIDDEN_CHARACTERS.sub("_", name).strip("_-")
    if not spelling:
        return "files"
    lower_case = spelling.lower()
    if lower_case in _COLLECTION_NAMES.split() or _SYSTEM_NAME.fullmatch(lower_case):
        return f"{spelling}_files"
    return spelling
