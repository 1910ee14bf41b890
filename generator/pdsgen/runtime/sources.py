"""From whichever of a product's files the user has, to its label and the files around it."""

from __future__ import annotations

import re
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from . import limits, odl
from .findings import Finding, FormatError, finding, quote, refusal
from .folder import File, Folder, file_at, names_like
from .layout import Layout
from .names import without_suffix
from .text import FILLER

if TYPE_CHECKING:
    from .data_set import DataSet

_END = re.compile(rb"(?i)[\r\n][ \t]*END[ \t]*\r{0,2}\n")
LABEL_HEAD = re.compile(rb"(?:\xef\xbb\xbf)?\s*(?:PDS_VERSION_ID|ODL_VERSION_ID|CCSD|NJPL)")


@dataclass
class Source:
    """One product's files, wherever they lie."""

    home: Folder | DataSet
    label: File
    stem: str
    opened: File
    """The file that the user named."""
    findings: list[Finding] = field(default_factory=list)
    format_files: dict[str, odl.Document | None] = field(default_factory=dict)
    used: dict[str, File] = field(default_factory=dict)
    """The format files that were found."""

    def include(self, name: str) -> odl.Document | None:
        key = name.upper()
        if key not in self.format_files:
            if len(self.format_files) >= limits.FORMAT_FILES:
                detail = f"it includes more than the limit of {limits.FORMAT_FILES} format files"
                raise refusal("limit", self.label.location, detail)
            self.format_files[key] = None
            if file := self.home.find_format_file(name):
                document = odl.parse(file.read(limits.LABEL_BYTES, "format file"), file.location)
                self.format_files[key], self.used[file.name] = document, file
                self.findings += document.findings
        return self.format_files[key]

    def read_label(self) -> odl.Document:
        document = read_label(self.label)
        if not document.items:
            raise refusal("not-a-label", self.label.location, "not a PDS3 label: it is empty")
        self.findings += document.findings
        if not document.has_end and document.blocks:
            detail = "the label has no END; is it cut short?"
            self.findings.append(finding("label-repaired", self.label.location, detail))
        return document


def read_label(file: File) -> odl.Document:
    """Parse a label, reading little more than it where a table follows in the same file."""
    data, step = b"", 32768
    while len(data) < file.size and len(data) <= limits.LABEL_BYTES:
        if not (more := file.window(len(data), min(step, file.size - len(data)))):
            break
        data, step = data + more, step * 2
        if len(data) < file.size and _END.search(data):
            try:
                document = odl.parse(data, file.location)
            except FormatError:
                continue  # that END stood within text
            if document.has_end and data[document.size :].strip(FILLER):
                return document
    return odl.parse(data, file.location)


def open_source(path: Path, layouts: list[Layout], stack: ExitStack) -> Source:
    opened = file_at(path)
    if opened is None and len(names := names_like(path.parent, path.name)) == 1:
        opened = file_at(path.with_name(names[0]))
    if opened is None:
        raise refusal("file-missing", str(path), "no such file")
    naming, folder = layouts[0].naming, Folder(path.parent)
    if without_suffix(opened.name, naming.data_set):
        from .data_set import DataSet

        data_set = DataSet(opened, stack)
        label = data_set.label(naming.label)
        stem = label.name[: -len(naming.label)]
        return Source(data_set, label, stem, opened, list(data_set.findings))
    if own := without_suffix(opened.name, naming.label):
        return Source(folder, opened, own, opened)

    suffixes = {table.file_suffix for layout in layouts for table in layout.tables}
    suffixes |= {suffix for suffix in (naming.catalog, naming.thumbnail) if suffix}
    known = [suffix for suffix in suffixes if without_suffix(opened.name, suffix)]
    stem = opened.name[: -max(map(len, known))] if known else path.stem
    if LABEL_HEAD.match(opened.window(0, 64)):
        return Source(folder, opened, stem, opened)
    if not known:
        expected = " or ".join(sorted(filter(None, {naming.label, naming.data_set, *suffixes})))
        found = quote(opened.name)
        raise refusal("not-a-label", str(path), found=found, expected=f"a {expected} file")
    if beside := folder.find(stem + naming.label):
        return Source(folder, beside, beside.name[: len(stem)], opened)
    detail = f"no such file, and {opened.name} cannot be read without its label"
    raise refusal("file-missing", folder.locate(stem + naming.label), detail)
