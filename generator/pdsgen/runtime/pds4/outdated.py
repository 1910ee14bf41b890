"""Noticing that a write has left a PDS4 label describing files as they were before."""

import re
from pathlib import Path

from ..base import Finding, make_finding
from ..writer import Written
from .elements import checksum_of

_LISTED = re.compile(r"(?s)<file_name>([^<]+)<(?:(?!</File>).)*?<md5_checksum>(\w+)<")


def check_pds4_label(written: Written, saved: Path) -> list[Finding]:
    """`saved` is the path that the write returned.

    The label may hold edits, so it is left alone.
    """
    path = saved.with_name(f"{written.stem}.xml")
    if saved.name.upper() != written.label.upper() or not path.is_file():
        return []
    changed = [
        name
        for name, checksum in _LISTED.findall(path.read_text("latin-1"))
        if name in written.files and checksum.lower() != checksum_of(bytes(written.files[name]))
    ]
    detail = (
        f"it no longer describes {', '.join(changed)}; write the "
        "product again with the pds4 dialect"
    )
    return [make_finding("pds4-outdated", str(path), detail)] if changed else []
