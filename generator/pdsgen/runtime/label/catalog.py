"""The catalog file: a `Name = value` on each line."""

import re
from collections.abc import Iterable

from ..base import fold_findings, identify_foreign_file, limits, make_finding, quote
from ..odl import Document, SourceText, Statement

_LINE = re.compile(r"[^\r\n]+")
_FIELD = re.compile(r"[ \t\0]*+([A-Za-z][\w.:-]*+)[ \t]*+=[ \t]*+", re.ASCII)
_PADDING = " \t\f\0\x1a"


def parse_catalog(data: bytes, file: str) -> Document:
    """Read the fields as statements. What is not a field gives a finding, and is kept."""
    source = SourceText(data, file, limits.CATALOG_BYTES)
    document = Document("", "", source, 0, _end=len(source.text))
    if kind := identify_foreign_file(data):
        document.findings = (
            make_finding("catalog-syntax", file, f"not a catalog: this is {kind}"),
        )
        return document
    findings = source.inspect(len(source.text))
    strange = []
    for line in _LINE.finditer(source.text):
        content = line[0].rstrip(_PADDING)
        if field := _FIELD.match(content):
            span = line.start() + field.end(), line.start() + len(content)
            raw = source.decoded(content[field.end() :])
            statement = Statement(field[1].upper(), raw, source, line.start(), span)
            document.items.append(statement)
            document.statements.setdefault(statement.name, statement)
            if not raw:
                place = {"line": statement.line, "column": field[1]}
                findings.append(make_finding("empty-value", file, "no value", **place))
        elif content:
            strange.append(line)
    if strange:
        findings.append(
            make_finding(
                "catalog-syntax",
                file,
                f"{len(strange)} such lines" if len(strange) > 1 else "",
                line=source.line_at(strange[0].start()),
                found=quote(strange[0][0]),
                expected="Name = value",
                count=len(strange),
            )
        )
    document.findings = tuple(fold_findings(findings))
    return document


def render_catalog(fields: Iterable[tuple[str, str]]) -> bytes:
    return "".join(f"{name} = {raw}\n" for name, raw in fields).encode("ascii")
