"""Finds the revisions that need a mark, because a read may refuse their products as ambiguous.

That takes two things: the revisions give other values to the same bytes, and a product does not
show which of them it is in. The reader answers both questions, with the code by which it chooses a
revision. For the second, it is given each revision's sample product.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from ..runtime.files import DataSet, File
from ..runtime.reader import Source, is_told_from, list_disputed_names
from ..spec.model import Revision, Sample, Spec
from .closest_rival import make_closest_rival


@dataclass(frozen=True)
class Unmarked:
    """A revision that a read cannot always tell from some earlier ones."""

    revision: str
    lookalikes: tuple[str, ...]
    """The earlier revisions whose products can pass for its own, or the reverse."""
    names: tuple[str, ...]
    """The columns and keywords that would get other values."""

    def __str__(self) -> str:
        return (
            f"revision {self.revision} reads {', '.join(self.names)} differently from "
            f"{', '.join(self.lookalikes)}, and nothing in the label or the file names tells "
            "them apart"
        )


def list_unmarked(spec: Spec) -> list[Unmarked]:
    """List the revisions of a spec that a read cannot always tell from an earlier one."""
    unmarked_revisions = []
    for index, revision in enumerate(spec.revisions):
        if unmarked := find_unmarked(revision, earlier=spec.revisions[:index]):
            unmarked_revisions.append(unmarked)
    return unmarked_revisions


def find_unmarked(new: Revision, earlier: Iterable[Revision]) -> Unmarked | None:
    """Find the earlier revisions that a read cannot always tell from this one, if there are any."""
    lookalikes = []
    names = []
    for old in earlier:
        disputed_names = list_disputed_names(old.layout, new.layout)
        if disputed_names and not _are_told_apart(old, new):
            lookalikes.append(old.id)
            names += disputed_names
    if not lookalikes:
        return None
    distinct_names = dict.fromkeys(names)
    return Unmarked(new.id, tuple(lookalikes), tuple(distinct_names))


def _are_told_apart(old: Revision, new: Revision) -> bool:
    return rules_out(old, new) and rules_out(new, old)


def rules_out(revision: Revision, rival: Revision) -> bool:
    """Say whether every valid product of a revision shows that it is not of the rival."""
    source = _open_sample(revision.sample)
    return is_told_from(source, revision.layout, make_closest_rival(revision, rival))


def _open_sample(sample: Sample) -> Source:
    """Offer a sample's files to the reader, as the members of a data set that is in memory."""
    files = [_make_file(name, content) for name, content in sample.files.items()]
    label = files[0]
    members = {file.name.upper(): file for file in files}
    data_set = DataSet(label, members, offsets=None, findings=())
    return Source(data_set, label, sample.stem, opened=label)


def _make_file(name: str, content: bytes) -> File:
    def read_window(offset: int, count: int) -> bytes:
        return content[offset : offset + count]

    return File(name, location=name, size=len(content), window=read_window)
