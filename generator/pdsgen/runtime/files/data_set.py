"""A data set is a tar of one product's files. This finds them in it, as `Folder` does on disk."""

from collections.abc import Mapping, Sequence

from ..base import LABEL_HEAD, Finding, FormatError, frozen, make_refusal
from ..layout import remove_suffix
from .downloads import remove_added_suffixes
from .file import File

_LABEL_HEAD_BYTES = 64
"""So many bytes are enough to tell whether a file begins as a label does."""


@frozen
class DataSet:
    """The members of a tar, which are found by name alone and in any letter case."""

    file: File
    members: Mapping[str, File]
    """The members by their names in upper case, without any folders."""
    offsets: Mapping[str, int] | None
    """Where each member begins in the file, or None if the file is compressed."""
    findings: tuple[Finding, ...]

    def locate(self, name: str) -> str:
        """Give the path of a member, as messages show it."""
        return f"{self.file.location}/{name}"

    def find(self, name: str, thorough: bool = True) -> File | None:
        """Find a member. The members are listed already, so every search is thorough."""
        return self.members.get(name.upper())

    def find_format_file(self, name: str) -> File | None:
        return self.find(name)

    def suggest_renamed(self, name: str) -> str:
        """Say what a missing member seems to have been renamed to, as the end of a message."""
        for member in self.members.values():
            if remove_added_suffixes(member.name).upper() == name.upper():
                return f"; the data set has {member.name}, which is not read"
        return ""

    def label(self, suffixes: Sequence[str]) -> tuple[File, str]:
        """Return the label and its stem. The suffixes are tried in order."""
        for suffix in suffixes:
            if label := self._find_label(suffix):
                return label, label.name[: -len(suffix)]
        if self.findings:  # the tar is damaged, which is the likely cause
            raise FormatError(*self.findings)
        detail = f"no {' or '.join(suffixes)} member"
        raise make_refusal("bad-data-set", self.file.location, detail)

    def _find_label(self, suffix: str) -> File | None:
        """Find the one member that has this suffix, if any has."""
        candidates = [file for file in self.members.values() if remove_suffix(file.name, suffix)]
        if len(candidates) > 1:
            # Table files may have the suffix of an attached label.
            labels = [file for file in candidates if _begins_as_label(file)]
            if labels:
                candidates = labels
        if len(candidates) > 1:
            detail = f"it holds several labels: {', '.join(file.name for file in candidates)}"
            raise make_refusal("file-ambiguous", self.file.location, detail)
        return candidates[0] if candidates else None

    def packing(self) -> tuple[bytes | str, ...]:
        """Return the pieces from which a writer can make the very same tar again.

        A member's name stands for its content, as in (header, "A.LBL", header, "A.TAB", padding).
        A compressed tar is one piece.
        """
        if self.offsets is None:
            return (self.file.read(),)
        pieces: list[bytes | str] = []
        position = 0
        for name, start in self.offsets.items():
            pieces.append(self.file.window(position, start - position))
            pieces.append(name)
            position = start + self.members[name.upper()].size
        bytes_left = max(self.file.size - position, 0)
        pieces.append(self.file.window(position, bytes_left))
        return tuple(pieces)


def _begins_as_label(file: File) -> bool:
    return bool(LABEL_HEAD.match(file.window(0, _LABEL_HEAD_BYTES)))
