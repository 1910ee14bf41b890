"""Goes from whichever of a product's files the user has named to its label."""

import os
from contextlib import ExitStack
from pathlib import Path

from ..runtime.base import FormatError
from ..runtime.files import Folder, remove_added_suffixes
from ..runtime.layout import Layout, Naming, find_stem
from ..runtime.reader import Source, find_source
from .installed import InstalledCodecs

_LABEL_SUFFIX = ".LBL"


def find_label(path: Path, codecs: InstalledCodecs, stack: ExitStack) -> Source:
    """Try each way of naming files. If none leads to a label, raise the first one's error."""
    name = remove_added_suffixes(path.name)
    for codec in codecs.load(lambda identity: identity.knows_data_set(name)):
        if find_stem(name, {layout.naming.data_set for layout in codec.layouts}):
            return find_source(path, codec.layouts, stack)

    try:
        return find_source(path, [_make_usual_layout(name)], stack)
    except FormatError as error:
        first_error = error
    for codec in codecs.load(lambda identity: True):
        try:
            return find_source(path, codec.layouts, stack)
        except FormatError:
            continue
    if label_path := _find_label_with_shorter_stem(path):
        return find_source(label_path, [_make_usual_layout(label_path.name)], stack)
    raise first_error


def _make_usual_layout(file_name: str) -> Layout:
    """Make a layout by which a file is a label, begins with one, or has a .LBL of its stem."""
    suffix = Path(file_name).suffix.upper()
    # A layout with no tables has no table file, so the file is passed off as its catalog.
    naming = Naming("{stem}", (), label=_LABEL_SUFFIX, catalog=suffix or None)
    return Layout("", naming, label=(), tables=())


def _find_label_with_shorter_stem(path: Path) -> Path | None:
    """Find P.LBL for P_HK.TAB, provided that it names that file."""
    if not os.path.isfile(path):
        return None
    folder = Folder(path.parent)
    for length in reversed(range(1, len(path.stem))):
        label = folder.find(path.stem[:length] + _LABEL_SUFFIX, thorough=False)
        if label and os.fsencode(path.name).upper() in label.read().upper():
            return Path(label.location)
    return None
