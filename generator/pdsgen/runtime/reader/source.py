"""From whichever of a product's files the user has, to its parsed label and catalog."""

import re
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path

from .. import odl
from ..base import FILLER, Finding, FormatError, finding, limits, quote, refusal
from ..files import DataSet, File, Folder, file_at, names_like, open_data_set
from ..label import LabelObject, LabelTable, objects_in, parse_catalog, repeats, table_in
from ..layout import Layout, without_suffix
from ..odl import Document

_END = re.compile(rb"(?i)[\r\n][ \t]*END[ \t]*\r{0,2}\n")

LABEL_HEAD = re.compile(rb"(?:\xef\xbb\xbf)?\s*(?:PDS_VERSION_ID|ODL_VERSION_ID|CCSD|NJPL)")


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
    opened = file_at(path)
    if opened is None and len(names := names_like(path.parent, path.name)) == 1:
        opened = file_at(path.with_name(names[0]))
    if opened is None:
        raise refusal("file-missing", str(path), "no such file")
    naming, folder = layouts[0].naming, Folder(path.parent)
    if without_suffix(opened.name, naming.data_set):
        data_set = open_data_set(opened, stack)
        label = data_set.label(naming.label)
        stem = label.name[: -len(naming.label)]
        return Source(data_set, label, stem, opened, data_set.findings)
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
    catalog_file: File | None
    catalog: Document | None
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
                raise refusal("limit", self.source.label.location, detail)
            self.parsed[key] = None
            if file := self.source.home.find_format_file(name):
                content = file.read(limits.LABEL_BYTES, "format file")
                self.parsed[key] = file, odl.parse(content, file.location)
        return found[1] if (found := self.parsed[key]) else None


def parse_label(source: Source, layouts: Sequence[Layout]) -> ParsedLabel:
    document, formats = label_document(source.label), FormatFiles(source)
    findings = [*source.findings, *document.findings]
    if not document.has_end and document.blocks:
        detail = "the label has no END; is it cut short?"
        findings.append(finding("label-repaired", document.file, detail))
    objects, wanted = objects_in(document), {t.name for each in layouts for t in each.tables}
    tables = {
        n: table_in(each.block, formats.include) for n, each in objects.items() if n in wanted
    }
    included = [each for each in formats.parsed.values() if each]
    findings += (each for _, parsed in included for each in parsed.findings)
    findings += repeats(document.walk())
    suffix, catalog = layouts[0].naming.catalog, None
    if file := source.home.find(source.stem + suffix) if suffix else None:
        catalog = parse_catalog(file.read(limits.CATALOG_BYTES, "catalog"), file.location)
        findings += [*catalog.findings, *repeats([catalog])]
    format_files = tuple(each for each, _ in included)
    return ParsedLabel(source, document, objects, tables, format_files, file, catalog, findings)


def label_document(file: File) -> Document:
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
        raise refusal("not-a-label", file.location, "not a PDS3 label: it is empty")
    return document
