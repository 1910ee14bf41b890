"""Recognises what a browser or a mirror does to the name of a file."""

import re

_ADDED_SUFFIXES = re.compile(r"(?i)(\.(txt|html?|gz|bz2|xz|z|zip|tar|part|crdownload|\d\d?))+$")
_COPY_NUMBER = re.compile(r" ?\(\d+\)(?=\.|$)")
_PACKED_SUFFIXES = (".gz", ".bz2", ".xz", ".z", ".zip")


def remove_added_suffixes(name: str) -> str:
    """Remove the suffixes that were added after a file's own, as in A.LBL.txt or A.TAB.gz."""
    shortened = _ADDED_SUFFIXES.sub("", name)
    still_has_suffix = "." in shortened
    return shortened if still_has_suffix else name


def remove_copy_number(name: str) -> str:
    """Remove the number that a second download gets, as in "A (1).LBL"."""
    return _COPY_NUMBER.sub("", name)


def is_packed(name: str) -> bool:
    return name.lower().endswith(_PACKED_SUFFIXES)
