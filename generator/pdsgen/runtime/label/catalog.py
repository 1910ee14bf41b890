"""Reads and writes the catalog file, which has a `Name = value` on each line."""

import re
from collections.abc import Iterable

from ..base import Finding, fold_findings, identify_foreign_file, limits, make_finding, quote
from ..odl import Document, SourceText, Statement

_LINE = re.compile(r"[^\r\n]+")
_NAME_AND_EQUALS = re.compile(r"[ \t\0]*+(?P<name>[A-Za-z][\w.:-]*+)[ \t]*+=[ \t]*+", re.ASCII)
_PADDING = " \t\f\0\x1a"


def parse_catalog(data: bytes, file: str) -> Document:
    """Read each `Name = value` as a statement. Any other line gives a finding, and is kept."""
    source = SourceText(data, file, limits.CATALOG_BYTES)
    # Like the top level of a label, a catalog is a block with no kind and no name.
    document = Document("", "", source, 0, _end=len(source.text))
    if file_type := identify_foreign_file(data):
        detail = f"not a catalog: this is {file_type}"
        document.findings = (make_finding("catalog-syntax", file, detail),)
        return document

    findings = source.settle_charset(len(source.text))
    bad_lines = []
    for line in _LINE.finditer(source.text):
        content = line.group().rstrip(_PADDING)
        opening = _NAME_AND_EQUALS.match(content)
        if opening is None:
            if content:
                bad_lines.append(line)
            continue
        name = opening["name"]
        raw = source.decode_piece(content[opening.end() :])
        value_span = (line.start() + opening.end(), line.start() + len(content))
        statement = Statement(name.upper(), raw, source, line.start(), value_span)
        document.items.append(statement)
        document.statements.setdefault(statement.name, statement)
        if not raw:
            findings.append(
                make_finding("empty-value", file, "no value", line=statement.line, column=name)
            )
    if bad_lines:
        findings.append(_report_bad_lines(bad_lines, source, file))
    document.findings = tuple(fold_findings(findings))
    return document


def _report_bad_lines(lines: list[re.Match[str]], source: SourceText, file: str) -> Finding:
    first_line = lines[0]
    return make_finding(
        "catalog-syntax",
        file,
        f"{len(lines)} such lines" if len(lines) > 1 else "",
        line=source.line_at(first_line.start()),
        found=quote(first_line.group()),
        expected="Name = value",
        count=len(lines),
    )


def render_catalog(fields: Iterable[tuple[str, str]]) -> bytes:
    """Write a catalog from the name and the spelled value of each keyword."""
    return "".join(f"{name} = {raw}\n" for name, raw in fields).encode("ascii")
