"""Notices that a write has left a PDS4 label describing files as they were before."""

import re
from pathlib import Path

from ..base import Finding, make_finding
from ..writer import Written
from .elements import compute_checksum

_LISTED_FILE = re.compile(
    r"<file_name>(?P<name>[^<]+)<"
    r"(?:(?!</File>).)*?"  # anything else within the same File element
    r"<md5_checksum>(?P<checksum>\w+)<",
    re.DOTALL,
)


def read_checksums(label_text: str) -> dict[str, str]:
    """Return the checksum of each file that a PDS4 label lists, by the file's name."""
    listings = _LISTED_FILE.finditer(label_text)
    return {listed["name"]: listed["checksum"].lower() for listed in listings}


def check_pds4_label(written: Written, saved: Path) -> list[Finding]:
    """Report a PDS4 label whose checksums are now wrong. `saved` is the path of the write's result.

    The label may hold edits, so it is left alone.
    """
    path = saved.with_name(f"{written.stem}.xml")
    are_files_loose = saved.name.upper() == written.label.upper()
    if not are_files_loose or not path.is_file():
        return []

    changed_names = []
    for name, checksum in read_checksums(path.read_text("latin-1")).items():
        content = written.files.get(name)
        if content is not None and checksum != compute_checksum(bytes(content)):
            changed_names.append(name)
    if not changed_names:
        return []
    detail = (
        f"it no longer describes {', '.join(changed_names)}; write the "
        "product again with the pds4 dialect"
    )
    return [make_finding("pds4-outdated", str(path), detail)]
