"""Going from whichever of a product's files the user has named to the product's label."""

import codecs
import os
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

from ..base import (
    LABEL_HEAD,
    Finding,
    FormatError,
    frozen,
    identify_foreign_file,
    make_refusal,
    quote,
)
from ..files import (
    DataSet,
    File,
    Folder,
    find_file,
    guard_against_writes,
    list_names_like,
    open_data_set,
    refuse_if_interrupted,
    remove_added_suffixes,
)
from ..layout import Layout, find_stem

PathLike = str | os.PathLike[str]

_HEAD_BYTES = 1024
"""This much of a file shows whether it is a label, or something like an HTML page."""

_SHORTEST_LABEL = 64
"""A label of a table has more bytes than this, so any zero byte before then is not part of one."""

_PDS4_LABEL_SUFFIX = ".XML"

_BYTE_ORDER_MARKS = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)
"""Text that begins with one of these has zero bytes, as binary rows do."""


@frozen
class Source:
    """Where one product's files lie."""

    home: Folder | DataSet
    """The folder or the tar in which the product's other files are to be found."""
    label: File
    stem: str
    opened: File
    """The file that the user named."""
    findings: tuple[Finding, ...] = ()


class _Suffixes:
    """How a product's file names may end, in any of its revisions."""

    def __init__(self, layouts: Sequence[Layout]) -> None:
        self.labels: list[str] = []
        """Those of detached labels come first."""
        self.data_sets: set[str | None] = set()
        self.tables: set[str] = set()
        self.beside_label: set[str | None] = {_PDS4_LABEL_SUFFIX}
        """A file with one of these leads to a label beside it, as a table does."""

        for layout in layouts:
            naming = layout.naming
            if naming.label not in self.labels:
                self.labels.append(naming.label)
            self.data_sets.add(naming.data_set)
            self.beside_label.update((naming.catalog, naming.thumbnail))
            for table in layout.tables:
                self.tables.add(table.file_suffix)
        self.beside_label.update(self.tables)
        # An attached label has its table's suffix. Such suffixes go last.
        self.labels.sort(key=lambda suffix: suffix in self.tables)

    @property
    def detached_labels(self) -> set[str]:
        return set(self.labels) - self.tables

    @property
    def all(self) -> set[str | None]:
        return {*self.labels, *self.data_sets, *self.beside_label}


def find_source(path: PathLike, candidates: Sequence[Layout], stack: ExitStack) -> Source:
    """Find a product's label. `candidates` are its possible revisions, whose suffixes may differ.

    When `stack` closes, it raises FormatError if a write has changed the files meanwhile.
    """
    source = _open_named_file(_expand_path(path), _Suffixes(candidates), stack)
    guarded = source.label if isinstance(source.home, Folder) else source.opened
    stack.enter_context(guard_against_writes(guarded.location, source.stem))
    return source


def _expand_path(path: PathLike) -> Path:
    if not isinstance(path, Path):
        path = Path(path)
    if str(path).startswith("~"):
        return Path(os.path.expanduser(path))
    return path


def _open_named_file(path: Path, suffixes: _Suffixes, stack: ExitStack) -> Source:
    """Tell what the named file is: a data set, a label, or a file that has a label beside it."""
    folder = Folder(path.parent)
    opened = _find_named_file(path)
    if opened is None:
        stem = find_stem(path.name, {*suffixes.labels, *suffixes.beside_label}) or path.stem
        refuse_if_interrupted(str(path), stem, has_label=False)
        raise _make_missing_file_error(path, folder)

    has_usual_suffix = bool(find_stem(opened.name, suffixes.all))
    name = opened.name if has_usual_suffix else remove_added_suffixes(opened.name)

    # A data set has its label within it.
    if find_stem(name, suffixes.data_sets):
        data_set = open_data_set(opened, stack)
        label, label_stem = data_set.label(suffixes.labels)
        return Source(data_set, label, label_stem, opened, data_set.findings)

    # A detached label is known by its suffix.
    if detached_stem := find_stem(name, suffixes.detached_labels):
        return Source(folder, label=opened, stem=detached_stem, opened=opened)

    # A file of any other name may begin with a label.
    known_stem = find_stem(name, suffixes.beside_label)
    head = opened.window(0, _HEAD_BYTES)
    if LABEL_HEAD.match(head):
        return Source(folder, label=opened, stem=known_stem or path.stem, opened=opened)

    if not has_usual_suffix:
        better_name = name if known_stem else None
        raise _make_not_a_label_error(path, opened, head, better_name, suffixes)

    # What is left is a table, a catalog or the like, whose label lies beside it.
    assert known_stem
    label = _find_label_beside(opened, known_stem, folder, _list_label_suffixes(head, suffixes))
    stem = label.name[: len(known_stem)]  # in upper or lower case, as the label's name has it
    return Source(folder, label, stem, opened)


def _find_named_file(path: Path) -> File | None:
    """Find the file at a path, or else the only one beside it that has nearly that name."""
    if file := find_file(path):
        return file
    similar_names = list_names_like(path.parent, path.name)
    if len(similar_names) != 1:
        return None
    return find_file(path.with_name(similar_names[0]))


def _list_label_suffixes(head: bytes, suffixes: _Suffixes) -> list[str]:
    """List the suffixes that the label of a file with this head may have.

    Where only some revisions attach the label, binary rows alone have lost their detached one.
    """
    detached = [suffix for suffix in suffixes.labels if suffix in suffixes.detached_labels]

    may_begin_with_label = b"\0" not in head[:_SHORTEST_LABEL] or head.startswith(_BYTE_ORDER_MARKS)
    if may_begin_with_label or identify_foreign_file(head) or not detached:
        return suffixes.labels
    return detached


def _find_label_beside(
    opened: File, stem: str, folder: Folder, label_suffixes: Sequence[str]
) -> File:
    for suffix in label_suffixes:
        if label := folder.find(stem + suffix):
            return label
    usual_name = stem + label_suffixes[0]
    location = folder.locate(usual_name)
    refuse_if_interrupted(location, stem, has_label=False)
    detail = f"no such file, and {opened.name} cannot be read without its label"
    raise make_refusal("file-missing", location, detail + folder.suggest_renamed(usual_name))


def _make_missing_file_error(path: Path, folder: Folder) -> FormatError:
    if os.path.islink(path):
        detail = f"it is a link to {os.readlink(path)}, which is not there"
    else:
        detail = f"no such file{folder.suggest_renamed(path.name)}"
    return make_refusal("file-missing", str(path), detail)


def _make_not_a_label_error(
    path: Path, opened: File, head: bytes, better_name: str | None, suffixes: _Suffixes
) -> FormatError:
    if description := identify_foreign_file(head):
        detail = f"this is {description}"
    elif better_name:
        detail = f"rename it to {better_name}"
    else:
        detail = ""
    usual_suffixes = sorted(suffix for suffix in suffixes.all if suffix)
    expected = f"a {' or '.join(usual_suffixes)} file"
    return make_refusal(
        "not-a-label", str(path), detail, found=quote(opened.name), expected=expected
    )


def find_thumbnail(source: Source, suffix: str | None) -> File | None:
    """Find a product's thumbnail. In a data set, the only JPEG image will do, under any name."""
    if suffix is None:
        return None
    thumbnail = source.home.find(source.stem + suffix, thorough=False)
    if thumbnail or isinstance(source.home, Folder):
        return thumbnail
    members = source.home.members
    images = [file for name, file in members.items() if name.endswith((".JPG", ".JPEG"))]
    return images[0] if len(images) == 1 else None
