"""One file to write, as its stored bytes and the stretches of them that are replaced."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ..rows import Splice


class Part(NamedTuple):
    """What a splice replaces: an attached label, or the header lines or the rows of a table."""

    role: Literal["label", "header", "rows"]
    table_name: str | None = None


LABEL = Part("label")


@dataclass
class FilePlan:
    """A file that holds tables. A new file is planned as splices into no stored bytes at all."""

    stored: bytes = b""
    """The stored bytes that offsets refer to. Any UTF-16 or UTF-32 text is narrowed in them."""
    untouched: bytes | None = None
    """The stored file exactly as it was, until a part of it is replaced."""
    stored_starts: dict[str, int] = field(default_factory=dict)
    """The offset of each object within `stored`, by the object's name."""
    splices: dict[Part, Splice] = field(default_factory=dict)

    def replace_part(self, part: Part, splice: Splice) -> None:
        self.splices[part] = splice
        self.untouched = None

    def restore_part(self, part: Part) -> None:
        self.splices.pop(part, None)

    @property
    def size(self) -> int:
        if self.untouched is not None:
            return len(self.untouched)
        return len(self.stored) + sum(_measure_growth(splice) for splice in self.splices.values())

    def find_start(self, object_name: str) -> int:
        """Find the offset at which an object will lie.

        A table that was at 100 will be at 120 if the label before it grows by 20 bytes.
        """
        stored_start = self.stored_starts[object_name]
        shift = 0
        for part in self._sort_parts():
            splice = self.splices[part]
            is_the_object_itself = part == Part("rows", object_name)
            if is_the_object_itself or splice.stop > stored_start:
                break  # Only what comes before the object can move it.
            shift += _measure_growth(splice)
        return stored_start + shift

    def find_first_start(self) -> int:
        """Find the offset at which the first object will lie, after any attached label."""
        return min(self.find_start(object_name) for object_name in self.stored_starts)

    def build_content(self) -> bytes | memoryview:
        if self.untouched is not None:
            return self.untouched
        stored = memoryview(self.stored)
        pieces: list[bytes | memoryview] = []
        position = 0
        for part in self._sort_parts():
            splice = self.splices[part]
            pieces.append(stored[position : splice.start])
            pieces.append(splice.content)
            position = splice.stop
        pieces.append(stored[position:])

        pieces = [piece for piece in pieces if len(piece)]
        if len(pieces) == 1:
            return pieces[0]  # A file of nothing but new rows needs no copy of them.
        return b"".join(pieces)

    def _sort_parts(self) -> list[Part]:
        """Put the replaced parts in the order of the file.

        In a new file they all lie at 0. The label then comes first, and the others stay in the
        order in which they were added.
        """

        def rank(part: Part) -> tuple[int, bool, int]:
            splice = self.splices[part]
            follows_label = part != LABEL
            return splice.start, follows_label, splice.stop

        return sorted(self.splices, key=rank)


def _measure_growth(splice: Splice) -> int:
    return len(splice.content) - (splice.stop - splice.start)
