"""From whichever of a product's files the user has, to its parsed label and catalog."""

import os
import re
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from .. import odl
from ..base import (
    FILLER,
    LABEL_HEAD,
    Finding,
    FormatError,
    identify_foreign_file,
    limits,
    make_finding,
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
from ..label import (
    LabelObject,
    LabelTable,
    find_objects,
    flatten_table,
    parse_catalog,
    report_repeats,
)
from ..layout import Layout, find_stem
from ..odl import Document

_END = re.compile(rb"\n[ \t]*+(?i:END)[ \t]*+\r{0,2}\n")


@dataclass(frozen=True)
class Source:
    """Where one product's files lie."""

    home: Folder | DataSet
    label: File
    stem: str
    opened: File
    """The file that the user named."""
    findings: tuple[Finding, ...] = ()


def find_files(path: Path, layouts: Sequence[Layout], stack: ExitStack) -> Source:
    """`layouts` are the revisions that the product may be in, whose suffixes may differ.

    When `stack` closes, it raises FormatError if a write has changed the files meanwhile.
    """
    path = Path(os.path.expanduser(path)) if str(path).startswith("~") else path
    source = _source_of(path, layouts, stack)
    named = source.label if isinstance(source.home, Folder) else source.opened
    stack.enter_context(guard_against_writes(named.location, source.stem))
    return source


class _Suffixes(NamedTuple):
    """How a product's file names may end, in any of its revisions."""

    labels: list[str]
    """Those of detached labels come first."""
    data_sets: set[str | None]
    tables: set[str]
    beside_label: set[str | None]
    """Of all the files that lead to a label beside them, as a table or a PDS4 label does."""


def _suffixes_of(layouts: Sequence[Layout]) -> _Suffixes:
    suffixes = _Suffixes([], set(), set(), {".XML"})
    for layout in layouts:
        naming = layout.naming
        if naming.label not in suffixes.labels:
            suffixes.labels.append(naming.label)
        suffixes.data_sets.add(naming.data_set)
        suffixes.beside_label.update((naming.catalog, naming.thumbnail))
        for table in layout.tables:
            suffixes.tables.add(table.file_suffix)
    suffixes.beside_label.update(suffixes.tables)
    suffixes.labels.sort(key=suffixes.tables.__contains__)
    return suffixes


def _source_of(path: Path, layouts: Sequence[Layout], stack: ExitStack) -> Source:
    folder = Folder(path.parent)
    labels, packed, tables, suffixes = _suffixes_of(layouts)
    opened = find_file(path)
    if opened is None and len(alike := list_names_like(path.parent, path.name)) == 1:
        opened = find_file(path.with_name(alike[0]))
    if opened is None:
        refuse_if_interrupted(
            str(path), find_stem(path.name, {*labels, *suffixes}) or path.stem, has_label=False
        )
        cause = f"it is a link to {os.readlink(path)}, which" if os.path.islink(path) else ""
        detail = f"{cause} is not there" if cause else f"no such file{folder.hint_for(path.name)}"
        raise make_refusal("file-missing", str(path), detail)
    is_usual = find_stem(opened.name, {*labels, *packed, *suffixes})
    name = opened.name if is_usual else remove_added_suffixes(opened.name)
    if find_stem(name, packed):
        data_set = open_data_set(opened, stack)
        label, stem = data_set.label(labels)
        return Source(data_set, label, stem, opened, data_set.findings)
    if own := find_stem(name, set(labels) - tables):
        return Source(folder, opened, own, opened)
    known = find_stem(name, suffixes)
    if LABEL_HEAD.match(head := opened.window(0, 1024)):
        return Source(folder, opened, known or path.stem, opened)
    if not is_usual:
        expected = f"a {' or '.join(sorted(filter(None, {*labels, *packed, *suffixes})))} file"
        advice = f"rename it to {name}" if known else ""
        detail = f"this is {kind}" if (kind := identify_foreign_file(head)) else advice
        raise make_refusal(
            "not-a-label", str(path), detail, found=quote(opened.name), expected=expected
        )
    assert known
    for suffix in labels:
        if beside := folder.find(known + suffix):
            return Source(folder, beside, beside.name[: len(known)], opened)
    sought = known + labels[0]
    refuse_if_interrupted(folder.locate(sought), known, has_label=False)
    detail = f"no such file, and {opened.name} cannot be read without its label"
    raise make_refusal("file-missing", folder.locate(sought), detail + folder.hint_for(sought))


def find_thumbnail(source: Source, suffix: str | None) -> File | None:
    if suffix is None:
        return None
    found = source.home.find(source.stem + suffix, thorough=False)
    if found or isinstance(source.home, Folder):
        return found
    images = [f for name, f in source.home.members.items() if name.endswith((".JPG", ".JPEG"))]
    return images[0] if len(images) == 1 else None


@dataclass(frozen=True)
class ParsedLabel:
    """All that a product says of itself, whichever revision it is in."""

    source: Source
    document: Document
    objects: Mapping[str, LabelObject]
    tables: Mapping[str, LabelTable]
    format_files: tuple[File, ...]
    catalogs: Mapping[str | None, tuple[File, Document]]
    """By suffix."""
    findings: list[Finding]


@dataclass(frozen=True)
class FormatFiles:
    """Parses each format file of a label once."""

    source: Source
    parsed: dict[str, tuple[File, Document] | None] = field(default_factory=dict)

    def include(self, name: str) -> Document | None:
        key = name.upper()
        if key not in self.parsed:
            if len(self.parsed) >= limits.FORMAT_FILES:
                detail = f"it includes more than the limit of {limits.FORMAT_FILES} format files"
                raise make_refusal("limit", self.source.label.location, detail)
            self.parsed[key] = None
            if file := self.source.home.find_format_file(name):
                content = file.read(limits.LABEL_BYTES, "format file")
                self.parsed[key] = file, odl.parse(content, file.location)
        return found[1] if (found := self.parsed[key]) else None


def parse_label(source: Source, layouts: Sequence[Layout]) -> ParsedLabel:
    document, formats = parse_label_file(source.label), FormatFiles(source)
    findings = [*source.findings, *document.findings]
    if not document.has_end and document.blocks:
        detail = "the label has no END; is it cut short?"
        findings.append(make_finding("label-repaired", document.file, detail))
    forms = [table for layout in layouts for table in layout.tables]
    objects, tables = find_objects(document, forms), {}
    for name, each in objects.items():
        if kinds := {table.is_binary for table in forms if table.name == name}:
            tables[name] = flatten_table(
                each.block, formats.include, kinds.pop() if len(kinds) == 1 else None
            )
    format_files = []
    for file, format_document in filter(None, formats.parsed.values()):
        format_files.append(file)
        findings += format_document.findings
    findings += report_repeats(document.walk()) if document.has_repeats else ()
    catalogs: dict[str | None, tuple[File, Document]] = {}
    for suffix in {layout.naming.catalog for layout in layouts}:
        if suffix and (catalog := source.home.find(source.stem + suffix)):
            content = catalog.read(limits.CATALOG_BYTES, "catalog")
            catalogs[suffix] = catalog, parse_catalog(content, catalog.location)
    return ParsedLabel(source, document, objects, tables, tuple(format_files), catalogs, findings)


def parse_label_file(file: File) -> Document:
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
    if not (document := odl.parse(data, file.location)).items:
        raise make_refusal("not-a-label", file.location, "not a PDS3 label: it is empty")
    return document
