"""Parsing a product's label, the format files that it includes, and its catalog."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from .. import odl
from ..base import FILLER, Finding, FormatError, frozen, limits, make_finding, make_refusal
from ..files import File
from ..label import (
    LabelObject,
    LabelTable,
    find_objects,
    flatten_table,
    parse_catalog,
    report_repeats,
)
from ..layout import Layout, TableLayout
from ..odl import Document
from .source import Source

_END_LINE = re.compile(rb"\n[ \t]*+(?i:END)[ \t]*+\r{0,2}\n")

_FIRST_READ_BYTES = 32768
"""Most labels end within this much. Each further read takes twice as much as the last."""


class ParsedFile(NamedTuple):
    file: File
    document: Document


@frozen
class ParsedLabel:
    """All that a product says of itself, whichever revision it is in."""

    source: Source
    document: Document
    objects: Mapping[str, LabelObject]
    tables: Mapping[str, LabelTable]
    """The objects that are tables in some revision, with their format files included."""
    format_files: tuple[File, ...]
    catalogs: Mapping[str | None, ParsedFile]
    """The catalogs that are there, by their suffixes."""
    findings: list[Finding]


class FormatFiles:
    """Parses each format file of a label once."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.parsed: dict[str, ParsedFile | None] = {}
        """It is keyed by the name in capitals, and has None for a file that is not there."""

    def include(self, name: str) -> Document | None:
        key = name.upper()
        if key not in self.parsed:
            self._refuse_if_at_limit()
            self.parsed[key] = None  # It stays so if the file cannot be parsed.
            self.parsed[key] = self._parse(name)
        parsed = self.parsed[key]
        return parsed.document if parsed else None

    def list_included(self) -> list[ParsedFile]:
        return [parsed for parsed in self.parsed.values() if parsed]

    def _refuse_if_at_limit(self) -> None:
        if len(self.parsed) >= limits.FORMAT_FILES:
            detail = f"it includes more than the limit of {limits.FORMAT_FILES} format files"
            raise make_refusal("limit", self.source.label.location, detail)

    def _parse(self, name: str) -> ParsedFile | None:
        file = self.source.home.find_format_file(name)
        if file is None:
            return None
        content = file.read(limits.LABEL_BYTES, "format file")
        return ParsedFile(file, odl.parse(content, file.location))


def parse_label(source: Source, candidates: Sequence[Layout]) -> ParsedLabel:
    document = parse_label_file(source.label)
    known_tables: list[TableLayout] = []
    for layout in candidates:
        known_tables += layout.tables
    objects = find_objects(document, known_tables)

    format_files = FormatFiles(source)
    tables = _flatten_tables(objects, known_tables, format_files)
    included = format_files.list_included()
    return ParsedLabel(
        source,
        document,
        objects,
        tables,
        format_files=tuple(parsed.file for parsed in included),
        catalogs=_parse_catalogs(source, candidates),
        findings=_gather_findings(source, document, included),
    )


def _flatten_tables(
    objects: Mapping[str, LabelObject],
    known_tables: Sequence[TableLayout],
    format_files: FormatFiles,
) -> dict[str, LabelTable]:
    tables = {}
    for name, label_object in objects.items():
        revisions = [table for table in known_tables if table.name == name]
        if revisions:
            is_binary = _tell_whether_binary(revisions)
            may_be_samples = any(table.lines_of_samples for table in revisions)
            tables[name] = flatten_table(
                label_object.block, format_files.include, is_binary, may_be_samples
            )
    return tables


def _tell_whether_binary(revisions: Sequence[TableLayout]) -> bool | None:
    """Say whether a table is binary, or None if its revisions disagree and the label must say."""
    answers = {not table.encoding.is_text for table in revisions}
    return answers.pop() if len(answers) == 1 else None


def _parse_catalogs(source: Source, candidates: Sequence[Layout]) -> dict[str | None, ParsedFile]:
    catalogs: dict[str | None, ParsedFile] = {}
    for suffix in {layout.naming.catalog for layout in candidates}:
        if not suffix:
            continue
        if file := source.home.find(source.stem + suffix):
            content = file.read(limits.CATALOG_BYTES, "catalog")
            catalogs[suffix] = ParsedFile(file, parse_catalog(content, file.location))
    return catalogs


def _gather_findings(
    source: Source, document: Document, format_files: Sequence[ParsedFile]
) -> list[Finding]:
    findings = [*source.findings, *document.findings]
    if not document.has_end and document.blocks:
        detail = "the label has no END; is it cut short?"
        findings.append(make_finding("label-repaired", document.file, detail))
    for format_file in format_files:
        findings += format_file.document.findings
    if document.has_repeats:
        findings += report_repeats(document.walk())
    return findings


def parse_label_file(file: File) -> Document:
    """Parse a label, reading little more than it where a table follows in the same file."""
    head = b""
    piece_size = _FIRST_READ_BYTES
    while len(head) < file.size and len(head) <= limits.LABEL_BYTES:
        bytes_left = file.size - len(head)
        piece = file.window(len(head), min(piece_size, bytes_left))
        if not piece:
            break
        head += piece
        piece_size *= 2
        # Stop early if the label has ended, and the rest of the file is data.
        if len(head) < file.size:
            attached_label = _parse_attached_label(head, file.location)
            if attached_label is not None:
                return attached_label

    document = odl.parse(head, file.location)
    if not document.items:
        raise make_refusal("not-a-label", file.location, "not a PDS3 label: it is empty")
    return document


def _parse_attached_label(head: bytes, location: str) -> Document | None:
    """Parse the start of a file, if that holds a whole label and then some data."""
    if not _END_LINE.search(head):
        return None
    try:
        document = odl.parse(head, location)
    except FormatError:
        return None  # That END stood within text.
    if not document.has_end:
        return None
    data_after_label = head[document.size :].strip(FILLER)
    return document if data_after_label else None
