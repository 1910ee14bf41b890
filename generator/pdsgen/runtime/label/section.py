"""A label's or a catalog's statements, held against the keywords that the spec gives it."""

import os
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from ..base import Finding, fold_findings, make_finding, quote, shorten
from ..layout import Keyword, Values
from ..odl import Block, Statement
from .keywords import find_fault, is_erratum, read_value
from .pointers import read_pointer


@dataclass(frozen=True)
class Section:
    file: str
    values: Values
    statements: Mapping[str, Statement]
    findings: list[Finding]


def read_section(
    keywords: Iterable[Keyword],
    statements: Mapping[str, Statement],
    file: str,
    also_known: Collection[str] = (),
    may_have_more: bool = False,
) -> Section:
    values: Values = {}
    findings: list[Finding] = []
    absent, known = [], set(also_known)
    for keyword in keywords:
        known.add(keyword.key)
        statement = statements.get(keyword.key)
        values[keyword.attribute] = statement and _read(keyword, statement, findings)
        if statement is None and not keyword.optional and not keyword.name.startswith("^"):
            absent.append(keyword.key if keyword.within else keyword.name)
    if absent:
        detail = f"there is no {_listed(absent)}"
        findings.append(make_finding("keyword-missing", file, detail, count=len(absent)))
    if unknown := [each for name, each in statements.items() if name not in known]:
        detail = f"the spec has no {_listed([each.name for each in unknown])}"
        code = "keyword-unlisted" if may_have_more else "keyword-unknown"
        findings.append(make_finding(code, file, detail, line=unknown[0].line, count=len(unknown)))
    return Section(file, values, statements, findings)


def _listed(names: list[str]) -> str:
    more = f" and {len(names) - 12} more" if len(names) > 12 else ""
    return ", ".join(map(shorten, names[:12])) + more


def make_finding_at(statement: Statement, code: str, detail: str = "", **fields: Any) -> Finding:
    """A finding at a statement's line."""
    fields.setdefault("column", statement.name)
    return make_finding(code, statement.file, detail, line=statement.line, **fields)


def _read(keyword: Keyword, statement: Statement, findings: list[Finding]) -> Any:
    if not statement.raw:
        return None  # the parser has said so
    if keyword.equals and keyword.equals.kind == "pointer":
        pointer = read_pointer(statement)
        return pointer and (pointer.file or os.path.basename(statement.file))
    name = keyword.name
    try:
        value, leap = read_value(keyword, statement.raw)
    except ValueError as need:
        found = quote(statement.text)
        findings.append(
            make_finding_at(statement, "bad-value", column=name, found=found, expected=str(need))
        )
        return None
    if leap:
        detail = f"a leap second, read as {value}"
        findings.append(make_finding_at(statement, "leap-second", detail, column=name))
    if keyword.label_says and is_erratum(keyword, value):
        detail = f"the value {quote(value)} is a known defect"
        findings.append(make_finding_at(statement, "erratum", detail, column=name))
    if value is not None and (fault := find_fault(keyword, value)):
        findings.append(
            make_finding_at(statement, fault[0], column=name, found=quote(value), expected=fault[1])
        )
    return value


def report_repeats(blocks: Iterable[Block]) -> list[Finding]:
    """Find the keywords that stand twice in one block."""
    findings = []
    for block in blocks:
        if len(block.items) == len(block.statements):
            continue
        for item in block.items:
            if not isinstance(item, Statement) or item.name.endswith("STRUCTURE"):
                continue
            first = block.statements[item.name]
            if first is item:
                continue
            if first.raw == item.raw:
                findings.append(
                    make_finding_at(item, "keyword-repeated", f"as on line {first.line}")
                )
            else:
                expected = f"{quote(first.text)} as on line {first.line}, which counts"
                found = quote(item.text)
                findings.append(
                    make_finding_at(item, "keyword-conflict", found=found, expected=expected)
                )
    return fold_findings(findings)
